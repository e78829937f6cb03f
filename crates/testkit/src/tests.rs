//! The measures give the figures that theory gives, and refuse what would make any check pass.

use crate::*;
use std::panic::{UnwindSafe, catch_unwind};

const RATE: f32 = 48_000.0;
const FRAMES: usize = 24_000;

fn scaled(signal: &[f32], gain: f32) -> Vec<f32> {
    signal.iter().map(|sample| gain * sample).collect()
}

fn good() -> Audio {
    vec![tone(1000.0, RATE, FRAMES), scaled(&tone(1000.0, RATE, FRAMES), 0.5)]
}

#[track_caller]
fn assert_near(actual: f64, expected: f64, limit: f64) {
    assert!((actual - expected).abs() < limit, "{actual} is not {expected}");
}

fn is_refused<R>(work: impl FnOnce() -> R + UnwindSafe) -> bool {
    catch_unwind(work).is_err()
}

/// Its name, whether silence is a fair input, and the measure.
type Measure = (&'static str, bool, fn(&Audio) -> f64);

const MEASURES: &[Measure] = &[
    ("energy", true, |audio| energy(&audio.concat())),
    ("peak", true, |audio| peak(&audio.concat()).into()),
    ("mix", true, |audio| mix(audio, &[1.0; 2])[0].into()),
    ("treble peak", true, |audio| treble_peak_db(audio, RATE)),
    ("error of it", true, |audio| error_db(&audio.concat(), &good().concat())),
    ("error against it", false, |audio| error_db(&good().concat(), &audio.concat())),
    ("error against itself", false, |audio| error_db(&audio.concat(), &audio.concat())),
    ("shape error of it", false, |audio| shape_error_db(&audio.concat(), &good().concat())),
    ("shape error against it", false, |audio| shape_error_db(&good().concat(), &audio.concat())),
    ("peak error of it", true, |audio| peak_error_db(audio, &good())),
    ("peak error against it", false, |audio| peak_error_db(&good(), audio)),
    ("mono sum of it", true, |audio| mono_sum_error_db(audio, &good())),
    ("mono sum against it", false, |audio| mono_sum_error_db(&good(), audio)),
    ("side over mid", false, |audio| side_over_mid_db(audio)),
    ("left over right", false, |audio| left_over_right_db(audio)),
    ("click", false, |audio| click_db(audio, RATE)),
    ("loudness", false, |audio| loudness(audio, RATE)),
    ("third octaves", false, |audio| third_octaves(audio, RATE, &[1000.0])[0]),
    ("width", false, |audio| asw(audio, RATE).into()),
];

#[test]
fn no_measure_takes_a_faulty_sample_or_no_samples() {
    for &(name, _, measure) in MEASURES {
        assert!(!measure(&good()).is_nan(), "{name}");
        for fault in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
            for (channel, frame) in [(0, 0), (1, FRAMES - 1)] {
                let mut audio = good();
                audio[channel][frame] = fault;
                assert!(is_refused(|| measure(&audio)), "{name} takes {fault} at {frame}");
            }
        }
        for empty in [Vec::new(), vec![Vec::new(); 2]] {
            assert!(is_refused(|| measure(&empty)), "{name} takes {empty:?}");
        }
    }
}

#[test]
fn silence_is_refused_where_it_would_pass() {
    for &(name, is_fair, measure) in MEASURES {
        assert_eq!(is_refused(|| measure(&vec![vec![0.0; FRAMES]; 2])), !is_fair, "{name}");
    }
    let mut ended = tone(300.0, RATE, 4000);
    ended.resize(FRAMES, 0.0);
    assert!(is_refused(|| click_db(&[ended], RATE)));
    assert!(is_refused(|| click_db(&[scaled(&good()[0], 1e-4)], RATE)));
    assert!(is_refused(|| click_db(&[tone(300.0, RATE, 4800)], RATE)));
}

#[test]
fn levels_and_errors_are_those_of_theory() {
    let (pair, sine) = (good(), tone(1000.0, RATE, FRAMES));
    assert_near(energy(&sine), 0.125 * FRAMES as f64, 0.001);
    assert_eq!(peak(&[0.25, -0.5, 0.0]), 0.5);
    assert_near(error_db(&scaled(&sine, 1.01), &sine), -40.0, 0.001);
    assert_eq!(error_db(&sine, &sine), f64::NEG_INFINITY);
    assert!(shape_error_db(&scaled(&sine, 3.0), &sine) < -130.0);
    assert_near(shape_error_db(&scaled(&sine, -3.0), &sine), 6.0206, 0.001);
    let mut blipped = good();
    blipped[1][100] += 0.005;
    assert_near(peak_error_db(&blipped, &pair), -40.0, 0.001);
    assert_near(side_over_mid_db(&pair), -9.5424, 0.001);
    assert_near(left_over_right_db(&[pair[0].clone(), scaled(&sine, 9.0), pair[1].clone()]), 6.0206, 0.001);
    assert_eq!(mid_and_side(&[vec![1.0], vec![0.5]]), [[0.75], [0.25]]);
    assert_eq!(mono_sum_error_db(&[pair[1].clone(), pair[0].clone()], &pair), f64::NEG_INFINITY);
    assert_near(mono_sum_error_db(&[sine.clone(), sine.clone()], &pair), -9.5424, 0.001);
    // BS.1770 puts a full-scale sine of 1 kHz at −3.01 LUFS.
    assert_near(loudness(&pair[..1], RATE), -9.03, 0.02);
    assert!(
        third_octaves(&impulse(0, 1, 100), RATE, &centres(20.0, 20_000.0)).iter().all(|db| db.abs() < 0.001)
    );
    assert!(asw(&pair, RATE) < 0.001 && asw(&pink_noises(2, 1 << 16, RATE), RATE) > 0.9);
}

#[test]
fn the_click_measure_tells_a_cut_from_a_tone() {
    let mut audio = vec![tone(300.0, RATE, FRAMES); 2];
    assert!(click_db(&audio, RATE) < -140.0);
    audio[1][6040..].fill(0.0);
    assert!(click_db(&audio, RATE) > -20.0);
    // A Butterworth filter is 3 dB down at its corner, and of the eighth order some 49 dB an octave below.
    for (hz, expected) in [(11_003.0, -6.02), (4001.0, -9.02), (2001.0, -55.36)] {
        assert_near(click_db(&[tone(hz, RATE, FRAMES)], RATE), expected, 0.05);
    }
}

#[test]
fn figures_are_summed_up_unless_one_is_not_a_number_or_there_is_none() {
    let figures = [-3.0, -1.0, -8.0];
    assert_eq!([largest(figures), smallest(figures), span(figures), mean(&figures)], [-1.0, -8.0, 7.0, -4.0]);
    assert_eq!(largest([f64::NEG_INFINITY, -140.0]), -140.0);
    for bad in [&[][..], &[f64::NAN, 1.0], &[1.0, f64::NAN]] {
        let each = || bad.iter().copied();
        assert!(is_refused(|| largest(each())) && is_refused(|| smallest(each())), "{bad:?}");
        assert!(is_refused(|| span(each())) && is_refused(|| mean(bad)), "{bad:?}");
    }
    assert!(
        is_refused(|| span([f64::NEG_INFINITY; 2])) && is_refused(|| db(f64::NAN)) && is_refused(|| db(-1.0))
    );
}
