//! The levels of natural widening against their formulas, and what it keeps while it is switched off and on.

use super::natural::{EVERYTHING, natural};
use super::*;
use widthpot_engine::internal::sources::side_law::side_gain;

const RATE: f32 = 48_000.0;

#[test]
fn the_side_has_the_gain_of_the_sine_cosine_law() {
    let input = song(RATE, 0.2);
    for width in [1.0f32, 15.0, 45.0, 60.0] {
        // The pair spans 120° of the pot, and the law a quarter turn.
        let gain = (0.75 * width).to_radians().sin() / 22.5f32.to_radians().sin();
        let [_, side] = mid_and_side(&run(RATE, natural(&format!("width={width} synthesis=0")), &input));
        assert!(error_db(&side, &mix(&input, &[0.5 * gain, -0.5 * gain])) < -100.0, "{width}");
        assert!((side_gain(width) - gain).abs() < 1e-6, "{width}");
    }
}

#[test]
fn added_width_has_its_share_of_the_mids_level_on_a_pair_and_in_a_row() {
    for output in ["stereo", "speakers"] {
        for (width, percent, gain) in [(60, 100, 1.0), (60, 40, 0.4), (45, 100, 0.5), (36, 50, 0.1f64)] {
            let settings = natural(&format!("output={output} width={width} synthesis={percent}"));
            let feeds = run(RATE, settings, &impulse(0, 1, 8192));
            let outermost = [feeds[0].clone(), feeds[feeds.len() - 1].clone()];
            let [mid, side] = mid_and_side(&outermost).map(|own| third_octaves(&[own], RATE, &[4000.0])[0]);
            assert!(
                (side - mid - db(gain * gain)).abs() < 0.05,
                "{output}, {width}, {percent}: {}",
                side - mid
            );
        }
    }
}

#[test]
fn the_tail_is_only_as_long_as_what_is_in_use() {
    let tail = |text| engine(RATE, 2).tail(&natural(text), Feed::Bus(Layout::STEREO));
    assert_eq!(["width=20 synthesis=100", "width=60 synthesis=0"].map(tail), [0; 2]);
    assert_eq!(["width=60", "bass=20", EVERYTHING].map(tail), [9600; 3]);
}

#[test]
fn switched_off_it_rings_out() {
    let input = impulse(0, 2, 48_000);
    let on = natural("width=60 synthesis=100 bass=20 low=200 low_hz=40");
    let off = Settings { widening: Widening::Classic, ..on };
    let heard = run_with(&mut engine(RATE, 2), &input, &[16], |at| if at < 16 { on } else { off });
    let expected = run(RATE, on, &input);
    assert!(peak(&expected[0][4800..]) > 1e-6 && peak_error_db(&heard, &expected) < -130.0);
}

#[test]
fn switched_on_again_it_does_not_glide_from_its_old_bands() {
    let (old, new) = (natural("low=0 mid=0 high=0 width=60"), natural(EVERYTHING));
    let off = Settings { widening: Widening::Classic, ..new };
    let mut input = vec![vec![0.0; 100_000]; 2];
    input[0][96_100] = 1.0;
    let after = |first: Settings| {
        let at = |at| {
            if at < 100 {
                first
            } else if at < 96_000 {
                off
            } else {
                new
            }
        };
        run_with(&mut engine(RATE, 2), &input, &[100], at)
    };
    assert!(peak_error_db(&after(old), &after(new)) < -120.0);
}

#[test]
fn a_reset_forgets_what_was_ringing() {
    let (input, mut engine) = (pink_noises(2, 4096, RATE), engine(RATE, 2));
    let first = run_with(&mut engine, &input, &[BLOCK], |_| natural(EVERYTHING));
    engine.reset();
    assert!(run_with(&mut engine, &input, &[BLOCK], |_| natural(EVERYTHING)) == first);
}

#[test]
fn loudness_match_knows_added_width_before_the_pot_reaches_it() {
    let input = pink_noises(1, 1 << 16, RATE);
    let [narrow, wide] = [20, 60].map(|width| natural(&format!("match=on synthesis=100 width={width}")));
    let jumped = run_with(&mut engine(RATE, 2), &input, &[100], |at| if at < 48_000 { narrow } else { wide });
    let [jumped, steady] = [jumped, run(RATE, wide, &input)].map(|pair| energy(&pair[0][51_000..56_000]));
    assert!(db(jumped / steady).abs() < 0.05, "{:.2} dB", db(jumped / steady));
}

#[test]
fn switched_on_again_while_it_rings_it_glides() {
    let input = vec![tone(300.0, RATE, 12_000), tone(110.0, RATE, 12_000)];
    let steps = ["low=0 mid=0", "widening=classic", "low=200 mid=200"].map(natural);
    let at = |at: usize| steps[usize::from(at >= 9000) + usize::from(at >= 9040)];
    let click = click_db(&run_with(&mut engine(RATE, 2), &input, &[40], at), RATE);
    assert!(click < -80.0, "{click:.1} dBFS");
}

#[test]
fn five_sources_are_not_widened_naturally_and_are_matched_as_themselves() {
    let noise = pink_noises(1, 1 << 14, RATE).remove(0);
    let mut lone = vec![vec![0.0; noise.len()]; 5];
    lone[0] = noise.clone();
    for input in [lone, vec![noise; 5]] {
        let heard = |text: &str| run(RATE, settings(&format!("match=on {text}")), &input);
        assert!(heard("width=50 widening=natural") == heard("width=50"));
        let levels = ["width=1", "width=60"]
            .map(|text| heard(text).iter().map(|feed| energy(&feed[8000..])).sum::<f64>());
        assert!(db(levels[0] / levels[1]).abs() < 0.05, "{levels:?}");
    }
}
