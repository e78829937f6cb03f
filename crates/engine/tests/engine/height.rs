//! Two rows.

use super::moving::{error_against_stored, response};
use super::*;
use widthpot_engine::internal::hrir::Direction;

const RATE: f32 = 48_000.0;

fn gains(text: &str, input: usize, channels: usize) -> Vec<f32> {
    let output =
        run_with(&mut engine(RATE, channels), &impulse(input, channels, 1), &[1], |_| settings(text));
    output.concat()
}

#[test]
fn gains_are_the_papers() {
    for height in (-20..=20).map(|step| step as f32 / 20.0) {
        let difference = (1.32 * f64::from(height) + 0.1437) / 0.1065;
        let lower = 1.0 / (10f64.powf(difference / 10.0) + 1.0).sqrt();
        let row = [0.0, 0.0, 0.0, 0.75f64.sqrt(), 0.5];
        let expected =
            [10f64.powf(difference / 20.0) * lower, lower].map(|share| row.map(|gain| gain * share));
        let actual = gains(&format!("rows=two width=40 height={height}"), 4, 10);
        assert!(
            actual.iter().zip(expected.as_flattened()).all(|(&a, b)| (f64::from(a) - b).abs() < 1e-6),
            "{height}"
        );
    }
    let middle = gains("rows=two", 2, 10);
    assert!((20.0 * (middle[2] / middle[7]).log10() - 1.35).abs() < 0.001);
}

#[test]
fn ten_channels_keep_the_order_and_use_five_inputs() {
    let sounding = |text, input, channels| {
        gains(text, input, channels)
            .into_iter()
            .zip(1..)
            .filter(|(gain, _)| *gain != 0.0)
            .map(|(_, output)| output)
            .collect::<Vec<_>>()
    };
    assert_eq!(sounding("rows=two order=l-r-c-ll-rr width=60", 3, 10), [4, 9]);
    assert_eq!(sounding("rows=two", 5, 10), [0; 0]);
    assert_eq!(sounding("height=1", 2, 10), [3]);
    assert_eq!(
        gains("rows=two height=1", 2, 6),
        [0.0, 0.0, 1.0, 0.0, 0.0, 0.0],
        "too few outputs give one row"
    );
}

#[test]
fn power_is_constant_while_both_pots_move() {
    let mut input = vec![vec![0.0; 4800]; 5];
    input[4].fill(1.0);
    let output = run_with(&mut engine(RATE, 10), &input, &[100], |frame| {
        settings(if frame < 100 { "rows=two width=5 height=-1" } else { "rows=two width=50 height=1" })
    });
    assert!(
        (0..4800)
            .all(|frame| (output.iter().map(|feed| feed[frame].powi(2)).sum::<f32>() - 1.0).abs() < 1e-5)
    );
}

#[test]
fn on_headphones_the_rows_lie_between_the_measured_elevations() {
    let at = |elevation| Direction { azimuth: 30.0, elevation };
    let ten = widthpot_engine::internal::panning::balance::height_at(10.0);
    assert!(
        error_against_stored(
            &response(&format!("output=direct rows=two height={ten}"), 4),
            &[(at(10.0), 1.0)]
        ) < -90.0
    );
    let [upper, lower] =
        [1, -1].map(|height| response(&format!("output=direct rows=two height={height}"), 4));
    for (ears, side) in [(&upper, 1.0), (&lower, -1.0)] {
        let [level, near, far] =
            [0.0, 10.0, 20.0].map(|elevation| error_against_stored(ears, &[(at(side * elevation), 1.0)]));
        assert!(-60.0 < near && near < far && far < level, "{level} {near} {far}");
    }
    let [up, down] = widthpot_engine::internal::panning::balance::shares((0.66 + 0.1437) / 0.1065);
    let expected: Vec<_> =
        upper.concat().iter().zip(lower.concat()).map(|(upper, lower)| up * upper + down * lower).collect();
    let actual = response("output=headphones rows=two height=0.5", 4).concat();
    assert!(shape_error_db(&actual, &expected) < -55.0);
}

#[test]
fn two_rows_are_as_loud_as_one_and_matching_holds_every_height() {
    let input = pink_noises(5, 1 << 16, RATE);
    for room in ["off", "live"] {
        let level = |text: &str| {
            loudness(&run(RATE, settings(&format!("output=headphones room={room} {text}")), &input), RATE)
        };
        let offs = ["rows=two", "rows=two match=on height=1", "rows=two match=on height=-1 width=5"]
            .map(|text| level(text) - level(""));
        println!("two rows, room {room}: {offs:.2?} LU");
        assert!(offs.iter().all(|off| off.abs() < 0.3));
    }
}
