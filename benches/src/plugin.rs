//! The built plugin, through CLAP.

use crate::convolver::{against_peers, fastest};
use crate::host::Plugin;
use crate::timing::{Contender, race};

pub fn playing(plugin: Plugin, block: usize) -> Contender {
    playing_on::<5>(plugin, block)
}

/// Beyond five channels, it takes the same signals again.
pub fn playing_on<const N: usize>(mut plugin: Plugin, block: usize) -> Contender {
    let mut buffers = Box::new([[[0.0; 1024]; N]; 2]);
    let process = move |inputs: [&[f32]; 5], _: [&mut [f32]; 2]| {
        plugin.process(std::array::from_fn(|input| inputs[input % 5]), &mut buffers)
    };
    Contender::new(Box::new(process), block)
}

fn started(settings: &[(&str, &str)]) -> Plugin {
    with_all_filters::<5>(Plugin::start(settings))
}

/// So that no other thread is still building them while it is timed.
pub fn with_all_filters<const N: usize>(mut plugin: Plugin) -> Plugin {
    let mut buffers = Box::new([[[0.0; 1024]; N]; 2]);
    loop {
        let before = cpu_time::ProcessTime::now();
        plugin.process([&[0.0; 1024]; N], &mut buffers);
        std::thread::sleep(std::time::Duration::from_millis(40));
        if before.elapsed().as_millis() < 4 {
            return plugin;
        }
    }
}

fn steady(settings: &[(&str, &str)], block: usize) -> Contender {
    playing(started(settings), block)
}

/// The stored 512 taps at 48 kHz, with their equaliser.
pub const TAPS: usize = 702;
pub const HEADPHONES: (&str, &str) = ("Output", "Headphones");

pub fn headphones() {
    println!(
        "\n| block | Headphones less Speakers | zita-convolver, {TAPS} taps | lead | lead over the fastest peer |"
    );
    println!("| --- | --- | --- | --- | --- |");
    for block in [64, 128, 512, 1024] {
        let (own, peers) = against_peers(vec![steady(&[], block), steady(&[HEADPHONES], block)], TAPS, block);
        let (cost, zita) = (own[1] - own[0], peers[0]);
        println!("| {block} | {cost:.1} | {zita:.1} | {:.2}× | {:.2}× |", zita / cost, fastest(peers) / cost);
    }
    let times = race(&mut [37, 64].map(|block| steady(&[HEADPHONES], block)));
    println!("\nOn Headphones, blocks of 37 cost {:.2}× as much as blocks of 64.", times[0] / times[1]);
}

pub fn speakers() {
    println!(
        "\n| block | Speakers, the pot still | a plugin that only copies | ratio |\n| --- | --- | --- | --- |"
    );
    for block in [64, 128, 512] {
        let times = race(&mut [steady(&[("Width Pot", "40")], block), playing(Plugin::copier(), block)]);
        println!("| {block} | {:.1} | {:.1} | {:.2}× |", times[0], times[1], times[0] / times[1]);
    }
}

pub fn matching() {
    let (pot, loudness, tone) = (("Width Pot", "40"), ("Loudness Match", "On"), ("Tone Match", "On"));
    let cases: [&[_]; 4] =
        [&[pot], &[pot, HEADPHONES], &[pot, HEADPHONES, loudness], &[pot, HEADPHONES, loudness, tone]];
    let times = race(&mut cases.map(|settings| steady(settings, 128)));
    let convolver = times[1] - times[0];
    println!(
        "\n| Headphones, block 128 | adds | against the convolver's {convolver:.1} |\n| --- | --- | --- |"
    );
    for (name, time) in ["Loudness Match", "With Tone Match too"].iter().zip(&times[2..]) {
        println!("| {name} | {:.1} | {:.2}× |", time - times[1], (time - times[1]) / convolver);
    }
    let fourier = realfft::RealFftPlanner::<f32>::new().plan_fft_forward(1024);
    let (mut frame, mut bins, mut scratch) =
        (fourier.make_input_vec(), fourier.make_output_vec(), fourier.make_scratch_vec());
    let transforms = move |inputs: [&[f32]; 5], _: [&mut [f32]; 2]| {
        for input in inputs {
            frame[..512].copy_from_slice(input);
            frame[512..].copy_from_slice(input);
            fourier.process_with_scratch(&mut frame, &mut bins, &mut scratch).unwrap();
        }
    };
    println!(
        "\nLoudness Match's five transforms alone take {:.1}.",
        race(&mut [Contender::new(Box::new(transforms), 512)])[0]
    );
}

/// Sends the next of `values` with every block, there and back.
fn automated(settings: &[(&str, &str)], name: &str, values: std::ops::Range<u32>, block: usize) -> Contender {
    let (mut plugin, mut buffers) = (started(settings), Box::new([[[0.0; 1024]; 5]; 2]));
    let there: Vec<_> =
        values.map(|tenths| plugin.event(name, &(tenths as f32 / 10.0).to_string())).collect();
    let mut events = [there.clone(), there.into_iter().rev().collect()].concat().into_iter().cycle();
    let process = move |inputs: [&[f32]; 5], _: [&mut [f32]; 2]| {
        plugin.events.extend(events.next());
        plugin.process(inputs, &mut buffers);
    };
    Contender::new(Box::new(process), block)
}

pub fn moving() {
    println!("\n| block 128 | still | moving | ratio |\n| --- | --- | --- | --- |");
    let (direct, turned) = (("Output", "Direct"), [("Output", "Headphones"), ("Head Yaw", "10")]);
    let cases: [(&str, &[_], &str); 4] = [
        ("Direct, the pot", &[direct], "Width Pot"),
        ("Direct, the head", &[direct], "Head Yaw"),
        ("Headphones, the head", &turned, "Head Yaw"),
        ("Direct with Loudness Match, the pot", &[direct, ("Loudness Match", "On")], "Width Pot"),
    ];
    for (case, settings, name) in cases {
        let times = race(&mut [steady(settings, 128), automated(settings, name, 10..600, 128)]);
        println!("| {case} | {:.1} | {:.1} | {:.2}× |", times[0], times[1], times[1] / times[0]);
    }
}
