//! Classic Spread, against the aims that its coefficients were fitted to.

use super::*;

const RATE: f32 = 48_000.0;

fn spread(width: f32, output: &str, input: &Audio) -> Audio {
    run(RATE, Settings { width, ..settings(&format!("source=spread output={output}")) }, input)
}

#[test]
fn mono_noise_grows_wider_all_along_the_pot() {
    let noise = pink_noises(1, 1 << 15, RATE);
    let widths: Vec<_> = [1, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60]
        .map(|width| asw(&spread(width as f32, "headphones", &noise), RATE))
        .into();
    println!("{widths:.3?}");
    assert!(widths[0] < 0.004 && widths[12] > 0.83, "{widths:?}");
    assert!(widths.windows(2).all(|pair| pair[1] > pair[0]), "{widths:?}");
}

#[test]
fn it_is_flat_in_power_and_in_mono_and_keeps_clicks_short() {
    let centres = centres(20.0, 16_000.0);
    let (mut power_off, mut mono_off) = (0.0f64, 0.0f64);
    for (output, fold) in [("speakers", 1.0), ("stereo", std::f32::consts::FRAC_1_SQRT_2)] {
        for width in (0..=24).map(|step| (2.5 * step as f32).max(1.0)) {
            let response = spread(width, output, &impulse(0, 1, 4096));
            let worst = |audio: &Audio, so_far: f64| {
                so_far.max(largest(third_octaves(audio, RATE, &centres).into_iter().map(f64::abs)))
            };
            power_off = worst(&response, power_off);
            mono_off = worst(&vec![mix(&response, &vec![fold; response.len()])], mono_off);
            let early: f64 = response.iter().map(|channel| energy(&channel[..480])).sum();
            assert!(early > 0.999 * energy(&response.concat()));
        }
    }
    println!("power within {power_off:.2} dB, mono within {mono_off:.2} dB");
    assert!(power_off < 1.0 && mono_off < 2.0);
}

#[test]
fn width_one_is_the_input_and_bass_stays_in_the_centre() {
    let noise = pink_noises(1, 8192, RATE);
    assert!(error_db(&spread(1.0, "speakers", &noise)[2], &noise[0]) < -60.0);
    assert!(error_db(&spread(1.0, "stereo", &vec![noise[0].clone(); 2])[0], &noise[0]) < -35.0);
    let bass = spread(60.0, "speakers", &vec![tone(60.0, RATE, 24_000)]);
    assert!(db(energy(&bass[2]) / (energy(&bass.concat()) - energy(&bass[2]))) > 20.0);
}

#[test]
fn side_over_mid_runs_from_nearly_nothing_to_wide() {
    let side_over_mid = |width| side_over_mid_db(&spread(width, "stereo", &pink_noises(1, 1 << 15, RATE)));
    println!("{:.1} to {:.1} dB", side_over_mid(1.0), side_over_mid(60.0));
    assert!(side_over_mid(1.0) < -40.0 && side_over_mid(60.0) > -7.5);
}

#[test]
fn a_mono_sound_stays_balanced() {
    let mut worst = 0.0f64;
    for output in ["speakers", "stereo"] {
        for width in [10.0, 20.0, 30.0, 45.0, 60.0] {
            worst = worst.max(left_over_right_db(&spread(width, output, &impulse(0, 1, 4096))).abs());
        }
    }
    println!("left and right within {worst:.2} dB");
    assert!(worst < 0.5);
}

#[test]
fn left_stays_left_and_right_stays_right() {
    for side in 0..2 {
        let mut input = vec![vec![0.0; 1 << 14]; 2];
        input[side] = pink_noises(1, 1 << 14, RATE).remove(0);
        for (width, output) in [(30.0, "speakers"), (60.0, "speakers"), (30.0, "stereo"), (60.0, "stereo")] {
            let left_over_right = left_over_right_db(&spread(width, output, &input));
            println!("{output} at {width}: {left_over_right:.1} dB");
            assert!(left_over_right * [1.0, -1.0][side] > 4.0);
        }
    }
}

#[test]
fn a_single_source_stands_where_it_would_among_five() {
    let noise = pink_noises(1, 1024, RATE).remove(0);
    for (source, id) in ["ll", "l", "c", "r", "rr"].iter().enumerate() {
        let mut five = vec![vec![0.0; 1024]; 5];
        five[source] = noise.clone();
        let expected = run(RATE, settings("width=44"), &five);
        for channels in 1..=2 {
            assert!(
                run(RATE, settings(&format!("width=44 source={id}")), &vec![noise.clone(); channels])
                    == expected
            );
        }
    }
}
