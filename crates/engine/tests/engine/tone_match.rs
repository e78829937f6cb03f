use super::*;
use widthpot_files::internal::built_in::BuiltIn;

const RATE: f32 = 48_000.0;
const WIDTHS: [f32; 9] = [1.0, 8.0, 15.0, 22.0, 30.0, 37.0, 45.0, 52.0, 60.0];

fn material(id: &str, seconds: usize) -> Audio {
    let material = BuiltIn::find(id).unwrap().load(RATE).unwrap();
    material
        .channels
        .iter()
        .map(|part| part[material.extent.clone()].iter().copied().take(48_000 * seconds).collect())
        .collect()
}

/// Real loudspeakers are played to the head in a second pass.
fn at_ears(settings: Settings, input: &Audio) -> Audio {
    let output = run(RATE, settings, input);
    let silence = vec![0.0; output[0].len()];
    let speakers = match &output[..] {
        _ if settings.output.is_at_ears() => return output,
        [left, right] => vec![silence.clone(), left.clone(), silence.clone(), right.clone(), silence],
        _ => output,
    };
    run(RATE, settings.as_its_speakers(), &speakers)
}

/// A sudden end would put more into the faint bands than the music does.
fn faded(mut audio: Audio) -> Audio {
    for channel in &mut audio {
        let len = channel.len();
        for (frame, sample) in channel.iter_mut().enumerate() {
            *sample *= widthpot_engine::internal::dsp::fade_curve(frame.min(len - frame) as f32 / 2000.0);
        }
    }
    audio
}

/// The largest swing in dB of any third octave over the pot, and that band.
fn swing(mode: &str, input: &Audio) -> (f64, f32) {
    let (base, bands) = (settings(mode), centres(200.0, 10_000.0));
    let levels =
        WIDTHS.map(|width| third_octaves(&faded(at_ears(Settings { width, ..base }, input)), RATE, &bands));
    let swing = |(band, hz): (usize, &f32)| (span(levels.iter().map(|levels| levels[band])), *hz);
    bands.iter().enumerate().map(swing).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
}

fn holds(mode: &str, name: &str, input: &Audio, limit: f64) {
    let (held, hz) = swing(&format!("{mode} tone=on"), input);
    println!("{name}, {mode}: {held:.2} dB at {hz:.0} Hz");
    assert!(held < limit, "{name}, {mode}: {held} dB at {hz} Hz");
}

#[test]
fn every_third_octave_of_the_built_in_pieces_holds_over_the_whole_pot() {
    assert!(swing("output=headphones match=on", &material("quintet", 10)).0 > 8.0);
    for id in ["quintet", "winds", "percussion", "band", "noise"] {
        let input = material(id, 10);
        for mode in ["output=headphones", "output=speakers"] {
            holds(mode, id, &input, 1.5);
        }
    }
}

#[test]
fn it_holds_on_the_other_outputs_and_in_a_room() {
    let input = material("quintet", 10);
    // A room's response has peaks that are far narrower than the bins in which the music is known.
    for (mode, limit) in
        [("output=direct", 1.5), ("output=stereo base=45", 1.5), ("output=headphones room=studio", 3.0)]
    {
        holds(mode, "quintet", &input, limit);
    }
}

#[test]
fn it_holds_for_a_song_and_a_mono_track_however_they_are_widened() {
    // Each note of a lone instrument needs a filter of its own, and the estimate spans several.
    for (id, output, limit) in
        [("song", "headphones", 1.5), ("song", "stereo", 1.5), ("flute", "headphones", 3.0)]
    {
        for widening in ["classic", "natural"] {
            holds(
                &format!("source=spread widening={widening} output={output}"),
                id,
                &material(id, 10),
                limit,
            );
        }
    }
}

#[test]
fn it_leaves_the_width_alone() {
    let input = pink_noises(5, 1 << 17, RATE);
    for width in [5, 20, 45, 60] {
        let [off, on] = ["off", "on"].map(|tone| {
            asw(&run(RATE, settings(&format!("output=headphones width={width} tone={tone}")), &input), RATE)
        });
        println!("{width}: {off:.3} without, {on:.3} with");
        assert!((on - off).abs() < 0.005);
    }
}

#[test]
fn it_adds_no_delay() {
    let (noises, mode) = (pink_noises(5, 1 << 15, RATE), settings("width=55 tone=on"));
    let heard = |click: f32| {
        let mut input = noises.clone();
        input[2][30_000] += click;
        run(RATE, mode, &input).swap_remove(2)
    };
    let response: Vec<_> =
        heard(0.1).iter().zip(heard(0.0)).map(|(with, without)| (with - without).abs()).collect();
    assert!(response[..30_000].iter().all(|&tap| tap == 0.0));
    assert!(response[30_001..].iter().all(|&tap| tap < 0.5 * response[30_000]));
}

#[test]
fn neither_its_switch_nor_a_jump_of_the_pot_clicks() {
    let input = vec![tone(300.0, RATE, 96_000); 5];
    for output in ["speakers", "stereo", "headphones", "direct"] {
        let steps =
            ["tone=on width=5", "tone=on width=60", "width=60", "tone=on width=60", "tone=on width=1"];
        let steps = steps.map(|step| settings(&format!("output={output} {step}")));
        let heard = run_with(&mut engine(RATE, 5), &input, &[100], |frame| steps[frame / 19_200]);
        println!("{output}: {:.1} dBFS", click_db(&heard, RATE));
        assert!(click_db(&heard, RATE) < -90.0);
    }
}

#[test]
fn the_length_of_blocks_changes_nothing() {
    let (input, mode) = (material("winds", 2), settings("output=headphones width=50 tone=on"));
    let [long, short] =
        [&[BLOCK][..], &[37, 1, 90]].map(|blocks| run_with(&mut engine(RATE, 2), &input, blocks, |_| mode));
    assert!(error_db(&short[0], &long[0]) < -100.0, "{}", error_db(&short[0], &long[0]));
}

#[test]
fn a_switch_to_another_height_does_not_cut_off_its_ringing() {
    const FADE: usize = 576;
    let [low, high] =
        ["tone=on height=-1", "height=1"].map(|own| settings(&format!("rows=two width=60 {own}")));
    let mut signal = tone(300.0, RATE, 100 * BLOCK);
    for (frame, sample) in signal.iter_mut().rev().enumerate().take(FADE) {
        *sample *= widthpot_engine::internal::dsp::fade_curve(frame as f32 / FADE as f32);
    }
    let (mut engine, mut heard) = (engine(RATE, 10), vec![Vec::new(); 10]);
    let mut play = |engine: &mut Engine, settings: &Settings, samples: &[f32]| {
        let (mut input, mut output) = (Block::default(), Block::default());
        input.load([samples; 5]);
        engine.process(settings, Feed::Material(Layout::ROW), &mut input, &mut output);
        heard.iter_mut().zip(output.channels).for_each(|(all, block)| all.extend(block));
    };
    signal.chunks(BLOCK).for_each(|samples| play(&mut engine, &low, samples));
    engine.jump(&high, Feed::Material(Layout::ROW));
    (0..8).for_each(|_| play(&mut engine, &high, &[0.0; BLOCK]));
    assert!(heard.iter().any(|channel| channel[100 * BLOCK].abs() > 1e-4), "it has to be ringing");
    assert!(click_db(&heard, RATE) < -90.0, "{}", click_db(&heard, RATE));
}
