//! The Modes that have latency.

use super::*;

const PLACES: [f32; 5] = [-1.0, -0.5, 0.0, 0.5, 1.0];

#[test]
fn the_latency_is_within_its_limit_and_is_that_of_every_source_and_output() {
    for rate in [8000.0, 44_100.0, 48_000.0, 88_200.0, 96_000.0, 176_400.0, 192_000.0] {
        assert!(
            Mode::Linear.latency(rate) as f32 <= 0.05 * rate
                && Mode::Sources.latency(rate) as f32 <= 0.1 * rate
        );
    }
    let input = pink_noises(6, 8000, 48_000.0);
    for (text, channels) in
        [("width=44", 6), ("source=spread output=stereo", 2), ("source=l output=headphones", 1)]
    {
        let run =
            |mode| aligned(48_000.0, settings(&format!("{text} mode={mode}")), &input[..channels]).concat();
        assert!(
            ["linear", "sources"].iter().all(|mode| error_db(&run(mode), &run(&"instant")) < -120.0),
            "{text}"
        );
    }
}

#[test]
fn linear_has_a_symmetric_response() {
    let mut input = vec![vec![0.0; 8001]; 2];
    (input[0][4000], input[1][4000]) = (1.0, -1.0);
    let output =
        aligned(48_000.0, insert("mode=linear low=30 mid=160 high=70 bass=80"), &input).swap_remove(0);
    assert!(error_db(&Vec::from_iter(output.iter().rev().copied()), &output) < -110.0);
    assert!(error_db(&output, &input[0]) > -15.0);
}

#[test]
fn the_length_of_a_block_changes_nothing_and_nothing_is_allocated() {
    let input = song(48_000.0, 0.6);
    for mode in Mode::IDS {
        let settings = insert(&format!("mode={mode} width=50 low=40 bass=90 position=7 balance=2"));
        let engine = || Engine::with_head(48_000.0, Layout::STEREO, None);
        let [long, short] =
            [&[BLOCK][..], &[1, 37, 200]].map(|blocks| run_with(&mut engine(), &input, blocks, |_| settings));
        assert!(error_db(&short.concat(), &long.concat()) < -110.0, "{mode}");
        let (mut engine, mut block, mut output) = (engine(), Block::default(), Block::default());
        for start in (0..input[0].len()).step_by(BLOCK) {
            block.load(input.iter().map(|channel| &channel[start..]));
            let settings = Settings { high: start as f32 / 200.0, matching: Match::On, ..settings };
            allocator::without_allocating(|| {
                engine.process(&settings, Feed::Bus(Layout::STEREO), &mut block, &mut output)
            });
        }
    }
}

#[test]
fn silence_before_the_track_changes_nothing() {
    let (input, settings) = (song(48_000.0, 0.5), insert("mode=sources width=47"));
    let late = Vec::from_iter(input.iter().map(|own| [&[0.0; 777], &own[..]].concat()));
    assert!(aligned(48_000.0, settings, &late)[0][777..] == aligned(48_000.0, settings, &input)[0]);
}

#[test]
fn sources_comes_closer_to_a_true_remix_than_a_side_gain() {
    let rates = [44_100.0, 48_000.0, 96_000.0, 192_000.0];
    for (rate, piece) in rates.into_iter().zip(["quintet", "percussion", "band", "winds"]) {
        let parts = stems(piece, rate, 3.0);
        for (spread, least) in [(1.0, 8.0), (0.4, 1.0)] {
            let at = |width: f32| panned(&parts, &PLACES.map(|place| place * spread * width / 30.0));
            let error = |mode: &str, width: f32| {
                let output =
                    aligned(rate, insert(&format!("mode={mode} width={width} synthesis=0")), &at(30.0));
                error_db(&output.concat(), &at(width).concat())
            };
            let closer = [15.0, 45.0].map(|width| error("linear", width) - error("sources", width));
            println!("{piece} at {rate}, panned to {spread}: {closer:.1?} dB closer");
            assert!((closer[0] + closer[1]) / 2.0 > least);
        }
    }
}

#[test]
fn sources_pans_each_part_again_on_five_loudspeakers() {
    let parts = stems("band", 48_000.0, 3.0);
    let output = aligned(
        48_000.0,
        insert("mode=sources output=speakers width=60 synthesis=0"),
        &panned(&parts, &PLACES),
    );
    let error = error_db(&output.concat(), &parts.concat());
    println!("{error:.1} dB");
    assert!(error < -8.0);
}

#[test]
fn a_part_stops_at_its_loudspeaker_and_is_not_heard_upside_down() {
    let parts = stems("quintet", 48_000.0, 3.0);
    let share = |channel: &[f32]| channel.iter().zip(&parts[0]).map(|(a, b)| f64::from(a * b)).sum::<f64>();
    for width in [45, 60] {
        let settings = insert(&format!("mode=sources width={width}"));
        let alone = aligned(48_000.0, settings, &panned(&parts[..1], &[-1.0]));
        assert!(error_db(&alone[0], &parts[0]) < -60.0 && energy(&alone[1]) < 1e-6 * energy(&alone[0]));
        let mixed = aligned(48_000.0, settings, &panned(&parts, &PLACES));
        // The other parts are not quite uncorrelated with this one, so a true remix sets the zero.
        let remix = panned(&parts, &PLACES.map(|place| place * width as f32 / 30.0));
        let leak = db(((share(&mixed[1]) - share(&remix[1])) / share(&remix[0])).powi(2));
        println!("{width}: {leak:.1} dB");
        assert!(leak < -25.0);
    }
}

#[test]
fn the_separated_sources_add_up_to_the_track() {
    for rate in RATES {
        // The gain keeps it from simply copying the track.
        let input = song(rate, 1.0);
        let error =
            shape_error_db(&aligned(rate, insert("mode=sources gain=-1"), &input).concat(), &input.concat());
        println!("{rate}: {error:.1} dB");
        assert!(error < -120.0);
    }
}

#[test]
fn loudness_match_holds_the_tracks_loudness_in_every_mode() {
    let input = song(48_000.0, 4.0);
    for (mode, text) in Mode::IDS
        .iter()
        .flat_map(|mode| ["width=1", "width=60 synthesis=100 mid=200"].map(|text| (mode, text)))
    {
        let output = aligned(48_000.0, insert(&format!("mode={mode} {text} match=on")), &input);
        let change = loudness(&output, 48_000.0) - loudness(&input, 48_000.0);
        assert!(change.abs() < 0.5, "{mode} {text}: {change:.2} LU");
    }
}

#[test]
fn every_setting_jumps_without_a_click_in_every_mode() {
    let (rate, step) = (48_000.0, 14_336);
    let changes = "width=60 synthesis=100 low=0 mid=200 low_hz=2000 high_hz=500 bass=500 bass=off position=30 position=-30 \
        position=0 balance=12 input=swap input=invert-left input=right input=normal steady=off steady=on width=1 source=ll \
        width=60 source=spread widening=classic widening=natural mode=sources mode=instant mode=linear mode=sources mode=linear \
        mode=instant low=100 mid=100 balance=0 width=30 width=30 width=30 width=30 width=30 width=45";
    let changes = Vec::from_iter(changes.split(' '));
    let frames = step * (changes.len() + 1);
    let input = vec![
        tone(220.0, rate, frames),
        mix(&[tone(310.0, rate, frames), tone(220.0, rate, frames)], &[0.5, 0.3]),
    ];
    for mode in Mode::IDS {
        let all = Vec::from_iter(
            (0..=changes.len()).map(|done| insert(&format!("mode={mode} {}", changes[..done].join(" ")))),
        );
        let output = run_with(&mut Engine::with_head(rate, Layout::STEREO, None), &input, &[BLOCK], |at| {
            all[at / step]
        });
        for (index, change) in changes.iter().enumerate() {
            let span = (index + 1) * step - rate as usize / 10..(index + 2) * step;
            let click = click_db(&Vec::from_iter(output.iter().map(|own| own[span.clone()].to_vec())), rate);
            assert!(click < -75.0, "{mode}, {change}: {click:.1} dBFS");
        }
    }
}
