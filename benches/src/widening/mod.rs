//! Widthpot Stereo beside other wideners: what each does to the sound, and what it costs.

mod ffmpeg;
mod figures;
pub mod lv2;

use crate::host::Plugin;
use crate::timing::{Contender, PASSES, Process, race};
use figures::ClickResponse;

type Stereo = [Vec<f32>; 2];
type Settings = &'static [(&'static str, &'static str)];

const RATE: f64 = 48_000.0;
const BLOCK: usize = 128;
pub const SONG: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../crates/files/assets/song.ogg");
/// A flute, a violin and a guitar.
const INSTRUMENTS: [&str; 3] = ["winds/ll.ogg", "quintet/ll.ogg", "band/rr.ogg"];

const AT_60: Settings = &[("Width Pot", "60")];
const FULL: Settings = &[("Width Pot", "60"), ("Added Width", "100")];
const BANDS: Settings =
    &[("Low Width", "60"), ("Mid Width", "120"), ("High Width", "150"), ("Mono Below", "120")];
const UNSTEADY: Settings = &[("Steady", "Off")];
const LINEAR: Settings = &[("Mode", "Linear")];
const SOURCES: Settings = &[("Mode", "Sources")];
const CLASSIC: Settings = &[("Widening", "Classic")];

const AT_30: (&str, Widener) = ("Widthpot at 30", Widener::Widthpot(&[]));
const EVERYTHING: (&str, Widener) = ("Widthpot, everything on", Widener::Widthpot(&[FULL, BANDS]));
const SPREAD_DEFAULT: (&str, Widener) =
    ("MultiSpread, default: Filters 2, amounts 1", Widener::MultiSpread { filters: 2.0, amount: 1.0 });
const SPREAD_FULL: (&str, Widener) =
    ("MultiSpread, full: Filters 16, amounts 64", Widener::MultiSpread { filters: 16.0, amount: 64.0 });
/// The side gain of `stereotools` is that of the pot at 60. `adecorrelate` is random without a seed.
const FILTERS: [&str; 4] =
    ["stereotools=slev=1.848", "haas", "adecorrelate=seed=1", "adecorrelate=seed=1:stages=16"];

enum Widener {
    /// What differs from a newly inserted Widthpot Stereo.
    Widthpot(&'static [Settings]),
    MultiSpread {
        filters: f32,
        amount: f32,
    },
}

pub fn stereo_insert(settings: &[(&str, &str)]) -> Process {
    let (mut plugin, mut buffers) = (Plugin::stereo(settings), Box::new([[[0.0; 1024]; 2]; 2]));
    Box::new(move |inputs, outputs| {
        plugin.process([inputs[0], inputs[1]], &mut buffers);
        for (output, buffer) in outputs.into_iter().zip(&buffers[1]) {
            output.copy_from_slice(&buffer[..output.len()]);
        }
    })
}

impl Widener {
    /// In step with the input.
    fn render(&self, input: &Stereo) -> Stereo {
        let latency = match self {
            Self::Widthpot(settings) => Plugin::stereo(&settings.concat()).latency(),
            Self::MultiSpread { .. } => 0,
        };
        let padded = input.each_ref().map(|channel| [&channel[..], &vec![0.0; latency]].concat());
        play(&mut self.start(), &padded).map(|channel| channel[latency..].to_vec())
    }

    /// An instance that has had a second of silence, in which its settings glide into place.
    fn start(&self) -> Process {
        let mut process: Process = match *self {
            Self::Widthpot(settings) => stereo_insert(&settings.concat()),
            Self::MultiSpread { filters, amount } => lv2::multi_spread(filters, amount),
        };
        play(&mut process, &[(); 2].map(|()| vec![0.0; RATE as usize]));
        process
    }
}

fn play(process: &mut Process, [left, right]: &Stereo) -> Stereo {
    let mut output = [(); 2].map(|()| vec![0.0; left.len()]);
    for start in (0..left.len()).step_by(BLOCK) {
        let block = start..left.len().min(start + BLOCK);
        let inputs = [&left[block.clone()], &right[block.clone()], &[], &[], &[]];
        process(inputs, output.each_mut().map(|channel| &mut channel[block.clone()]));
    }
    output
}

fn level(decibels: f64) -> String {
    if decibels == f64::NEG_INFINITY { "none".into() } else { format!("{decibels:.1}").replace('-', "−") }
}

fn sound_row(name: &str, song: &Stereo, render: impl Fn(&Stereo) -> Stereo) {
    let (output, click) = (render(song), ClickResponse::new(&render(&figures::mono_click())));
    let instrument = |name| ffmpeg::decode(&SONG.replace("song.ogg", name));
    let swing =
        INSTRUMENTS.map(|name| figures::swing(&render(&instrument(name)))).into_iter().fold(0.0, f64::max);
    println!(
        "| {name} | {swing:.2} | {} | {} | {} | {:.2} | {:.2} | ±{:.2} | {:.1} | {} |",
        level(figures::null(song, &output)),
        level(figures::mono_sum_error(song, &output)),
        level(figures::side_gain(song, &output)),
        click.correlation(),
        click.lean(),
        click.ripple(),
        click.duration(),
        level(figures::side_over_mid(&render(&figures::mono_pink_noise()))),
    );
}

fn sound_table() {
    println!(
        "\n| Widener | Swing, dB | Song: null, dB | Mono-sum error, dB | Side gain, dB | Click: correlation | Lean, dB \
         | Ripple, dB | 95 %, ms | Pink noise: side over mid, dB |\n{}|",
        "| --- ".repeat(10)
    );
    let song = ffmpeg::decode(SONG);
    let plugins = [
        ("Widthpot at 1", Widener::Widthpot(&[&[("Width Pot", "1")]])),
        AT_30,
        ("Widthpot at 60", Widener::Widthpot(&[AT_60])),
        ("Widthpot at 60, Added Width 100 %", Widener::Widthpot(&[FULL])),
        ("The same with Steady off", Widener::Widthpot(&[FULL, UNSTEADY])),
        ("The same, linear", Widener::Widthpot(&[FULL, LINEAR])),
        ("The same, sources", Widener::Widthpot(&[FULL, SOURCES])),
        EVERYTHING,
        ("Widthpot, Classic at 30", Widener::Widthpot(&[CLASSIC])),
        ("Widthpot, Classic at 60", Widener::Widthpot(&[CLASSIC, AT_60])),
        SPREAD_DEFAULT,
        ("MultiSpread: Filters 16, amounts 4", Widener::MultiSpread { filters: 16.0, amount: 4.0 }),
        SPREAD_FULL,
    ];
    for (name, widener) in plugins {
        sound_row(name, &song, |input| widener.render(input));
    }
    for filter in ["stereotools=slev=0.015625", "stereotools"].into_iter().chain(FILTERS) {
        sound_row(&format!("`{filter}`"), &song, |input| ffmpeg::render(filter, input));
    }
}

fn speed_table() {
    let plugins = [
        ("Widthpot, bypassed", Widener::Widthpot(&[&[("Bypass", "On")]])),
        AT_30,
        ("Widthpot at 45", Widener::Widthpot(&[&[("Width Pot", "45")]])),
        EVERYTHING,
        ("The same with Loudness Match", Widener::Widthpot(&[FULL, BANDS, &[("Loudness Match", "On")]])),
        ("At 45 with Steady off", Widener::Widthpot(&[&[("Width Pot", "45")], UNSTEADY])),
        ("Everything on with Steady off", Widener::Widthpot(&[FULL, BANDS, UNSTEADY])),
        ("Everything on, linear", Widener::Widthpot(&[FULL, BANDS, LINEAR])),
        ("Everything on, sources", Widener::Widthpot(&[FULL, BANDS, SOURCES])),
        SPREAD_DEFAULT,
        SPREAD_FULL,
    ];
    let times = race(&mut plugins.each_ref().map(|(_, widener)| Contender::new(widener.start(), BLOCK)));
    println!("\n| Widener | ns per frame |\n| --- | --- |");
    for ((name, _), time) in plugins.iter().zip(&times) {
        println!("| {name} | {time:.1} |");
    }
    for filter in FILTERS {
        println!("| `{filter}` | {:.1} |", ffmpeg::cost(filter));
    }
    let [bypassed, at_30, at_45, everything, matched, unsteady_45, unsteady, _, _, default, full] =
        times.try_into().unwrap();
    println!("\n| Ratio | Measured |\n| --- | --- |");
    let ratios = [
        ("At 30 against bypassed", at_30 / bypassed),
        ("At 45, Steady on against off", at_45 / unsteady_45),
        ("Everything on, Steady on against off", everything / unsteady),
        ("Everything on against MultiSpread's default", everything / default),
        ("Everything on against MultiSpread at full", everything / full),
        ("With Loudness Match against MultiSpread's default", matched / default),
        ("With Loudness Match against MultiSpread at full", matched / full),
    ];
    for (name, ratio) in ratios {
        println!("| {name} | {ratio:.2}× |");
    }
}

/// Each peer has the Mode's own length of filter or frame. `firequalizer` is at its quickest.
pub fn modes() {
    const SHORT: usize = 64;
    let peers = [
        (
            &[FULL, BANDS, LINEAR],
            "firequalizer=gain='if(lt(f,250),-4,2)':delay=0.0373:accuracy=12:fixed=on:fft2=on",
        ),
        (&[FULL, BANDS, SOURCES], "surround=chl_out=5.0:win_size=4096:overlap=0.75"),
    ];
    println!(
        "\n| Mode, block {SHORT} | the whole plugin | ffmpeg's filter | lead | dearest block against the mean | in µs |"
    );
    println!("{}|", "| --- ".repeat(6));
    for (settings, filter) in peers {
        let mut all = [Contender::new(Widener::Widthpot(Vec::from(settings).leak()).start(), SHORT)];
        let (own, peer) = (race(&mut all)[0], ffmpeg::cost(filter));
        // The best of each block's times, which leaves the system's interrupts out.
        let mut best = Vec::new();
        for _ in 0..PASSES {
            let mut block = 0;
            all[0].pass(|call| {
                let start = std::time::Instant::now();
                call();
                let micros = 1e6 * start.elapsed().as_secs_f64();
                best.resize(best.len().max(block + 1), f64::MAX);
                (best[block], block) = (best[block].min(micros), block + 1);
            });
        }
        let (dearest, mean) =
            (best.iter().copied().fold(0.0, f64::max), best.iter().sum::<f64>() / best.len() as f64);
        println!(
            "| {} | {own:.1} | {peer:.1} | {:.2}× | {:.1}× | {dearest:.0} |",
            settings[2][0].1,
            peer / own,
            dearest / mean
        );
    }
}

pub fn tables() {
    sound_table();
    speed_table();
}
