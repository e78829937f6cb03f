//! Steady holds each sound in its place, with no latency and with linear phase.

use super::*;

const FULL: &str = "width=60 synthesis=100";

fn above_300_hz(signal: &[f32], rate: f32) -> f64 {
    let fourier = Fourier::covering(signal.len());
    let bins = fourier.forward(signal).into_iter().zip(fourier.frequencies(rate));
    db(bins.filter(|(_, hz)| *hz > 300.0).map(|(bin, _)| f64::from(bin.norm_sqr())).sum())
}

#[test]
fn a_mono_instrument_does_not_swing_and_still_gets_its_side() {
    for (rate, pieces) in
        RATES.into_iter().zip([&["quintet", "winds", "band", "percussion"][..], &["winds"], &["band"]])
    {
        let mut parts = Vec::from_iter(pieces.iter().flat_map(|piece| stems(piece, rate, 8.0)));
        parts.push(song(rate, 6.0).swap_remove(0));
        // One part of the percussion is all attack, and swings more in both modes.
        for (mode, usual, most) in [("instant", [0.8, 1.6], [1.4, 3.5]), ("linear", [0.3, 0.7], [0.7, 2.0])] {
            let swing = |part: &Vec<f32>| {
                let output =
                    aligned(rate, insert(&format!("{FULL} mode={mode}")), std::slice::from_ref(part));
                let [mid, side] = mid_and_side(&output).map(|signal| above_300_hz(&signal, rate));
                assert!((side - mid).abs() < 3.0, "{mode} at {rate}: the side is at {:.1} dB", side - mid);
                swing_db(&output, rate)
            };
            let mut swings = Vec::from_iter(parts.iter().map(swing));
            swings.sort_by(|a, b| b[0].total_cmp(&a[0]));
            println!("{mode} at {rate}: {:.2?}", &swings[..3]);
            let is_within = |swing: &[f64; 2], limit: [f64; 2]| swing[0] < limit[0] && swing[1] < limit[1];
            assert!(is_within(&swings[0], most) && swings[1..].iter().all(|swing| is_within(swing, usual)));
        }
    }
    let flute = &stems("winds", RATES[0], 8.0)[..1];
    assert!(swing_db(&aligned(RATES[0], insert(&format!("{FULL} steady=off")), flute), RATES[0])[0] > 3.0);
}

#[test]
fn a_tone_gains_no_other_component() {
    for (rate, mode) in
        RATES.into_iter().flat_map(|rate| ["instant", "linear", "sources"].map(|mode| (rate, mode)))
    {
        let fourier = Fourier::covering(rate as usize / 8);
        let size = fourier.size();
        let worst = |hz: &f32| {
            let bin = (hz / rate * size as f32).ceil() as usize;
            let input = tone(bin as f64 * f64::from(rate) / size as f64, rate, 5 * size);
            let output = aligned(rate, insert(&format!("{FULL} mode={mode}")), &[input]);
            let mut levels =
                Vec::from_iter(fourier.forward(&output[0][3 * size..]).iter().map(|bin| bin.norm()));
            levels[bin] = 0.0;
            db(f64::from(peak(&levels) / (size as f32 / 4.0)).powi(2))
        };
        let worst = largest([200.0, 215.0, 230.0, 250.0, 440.0, 3000.0].iter().map(worst));
        println!("{mode} at {rate}: {worst:.1} dB");
        assert!(worst < -52.0);
    }
}

/// The responses of left and right to an impulse at the far left, from 20 Hz to 20 kHz.
fn hard_left(rate: f32, text: &str) -> Vec<(f32, [widthpot_engine::internal::dsp::spectrum::Complex32; 2])> {
    let fourier = Fourier::covering(rate as usize / 2);
    let mut input = vec![vec![0.0; fourier.size()]; 2];
    input[0][rate as usize / 10] = 1.0;
    let output = aligned(rate, insert(text), &input);
    let bins = fourier.forward(&output[0]).into_iter().zip(fourier.forward(&output[1]));
    let all = fourier.frequencies(rate).zip(bins.map(<[_; 2]>::from));
    all.filter(|(hz, _)| (20.0..20_000.0).contains(hz)).collect()
}

#[test]
fn bands_keep_a_tone_on_its_side_raise_nothing_and_leave_the_mono_sum() {
    let cuts = [
        "high=0",
        "mid=0",
        "low=0",
        "bass=20",
        "bass=500",
        "low=30 high=60 bass=120 low_hz=2000 high_hz=500",
    ];
    for (rate, mode) in RATES.into_iter().flat_map(|rate| ["instant", "linear"].map(|mode| (rate, mode))) {
        for text in cuts.iter().chain(&["low=200 mid=0 high=200 width=60 synthesis=0"]) {
            for (hz, [left, right]) in hard_left(rate, &format!("{text} mode={mode}")) {
                let is_raised = cuts.contains(text) && (left - right).norm() > 1.001;
                let is_right =
                    left.norm() > right.norm() - 1e-3 && ((left + right).norm() - 1.0).abs() < 1e-3;
                assert!(is_right && !is_raised, "{mode} {text} at {rate}: {hz} Hz has {left} and {right}");
            }
        }
        for low in [40.0f32, 250.0, 2000.0] {
            let bins = hard_left(
                rate,
                &format!("mid=0 low_hz={low} high_hz={} mode={mode}", (4.0 * low).max(500.0)),
            );
            let (_, [left, right]) = bins.iter().find(|(hz, _)| *hz >= 2.0 * low).unwrap();
            let depth = db((left - right).norm_sqr().into());
            println!("{mode} at {rate}, from {low} Hz: {depth:.1} dB");
            assert!(depth < -17.5);
        }
    }
}

#[test]
fn the_mono_sum_of_a_song_keeps_every_third_octave_and_30_is_the_track() {
    let text = "width=60 synthesis=100 low=20 mid=170 high=0 bass=150";
    for rate in RATES {
        let input = Vec::from_iter(
            song(rate, 1.5).into_iter().map(|own| [own, vec![0.0; rate as usize / 4]].concat()),
        );
        let sum = |pair: &Audio| third_octaves(&[mix(pair, &[1.0; 2])], rate, &centres(31.0, 12_500.0));
        let changes = sum(&aligned(rate, insert(text), &input))
            .into_iter()
            .zip(sum(&input))
            .map(|(a, b)| (a - b).abs());
        assert!(largest(changes) < 0.005);
        let linear =
            mono_sum_error_db(&aligned(rate, insert(&format!("{text} mode=linear")), &input), &input);
        println!("linear at {rate}: {linear:.1} dB");
        assert!(linear < -130.0);
        for mode in Mode::IDS {
            assert!(aligned(rate, insert(&format!("mode={mode}")), &input) == input, "{mode}");
        }
    }
}

#[test]
fn a_stereo_stem_keeps_its_loudness_and_its_sides() {
    let rate = 48_000.0;
    let [mid, side] = mid_and_side(&song(rate, 2.0));
    let pad = vec![mix(&[mid.clone(), side.clone()], &[1.0, 0.3]), mix(&[mid, side], &[-1.0, 0.3])];
    for text in
        ["source=c", "source=ll", "source=r width=12", "source=rr width=60", "source=l output=speakers"]
    {
        // A source keeps the level of one channel, which is 3 dB under that of two.
        let lost = |steady| {
            loudness(&pad, rate)
                - 3.01
                - loudness(&aligned(rate, insert(&format!("{text} {steady}")), &pad), rate)
        };
        assert!(lost("").abs() < 0.3 && lost("steady=off") > 8.0, "{text}: {}", lost(""));
    }
    let centred = aligned(rate, insert("source=c"), &pad);
    assert!(shape_error_db(&centred.concat(), &pad.concat()) < -100.0);
}
