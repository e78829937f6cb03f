use super::*;
use widthpot_engine::internal::panning::pan;

/// The paper's piecewise table.
fn paper_gains(position: f64) -> [f64; 5] {
    let left = (((position + 60.0) / 30.0) as usize).min(3);
    let angle = (3.0 * (position + 60.0 - 30.0 * left as f64)).to_radians();
    let mut gains = [0.0; 5];
    (gains[left], gains[left + 1]) = (angle.cos(), angle.sin());
    gains
}

fn gains(settings: Settings, input: usize, channels: usize) -> Vec<f32> {
    let output =
        run_with(&mut engine(48_000.0, channels), &impulse(input, channels, 16), &[16], |_| settings);
    assert!(output.iter().all(|channel| channel[1..] == [0.0; 15]), "a gain has no memory");
    output.iter().map(|channel| channel[0]).collect()
}

#[test]
fn gains_are_the_papers() {
    for width in (2..=120).map(|halves| halves as f32 / 2.0) {
        for source in 0..5 {
            let expected = paper_gains(f64::from(width) * (source as f64 - 2.0) / 2.0);
            let actual = gains(Settings { width, ..Settings::default() }, source, 5);
            assert!(
                actual.iter().zip(expected).all(|(&a, b)| (f64::from(a) - b).abs() < 1e-6),
                "{width} {source}"
            );
        }
    }
    assert_eq!(gains(settings("width=40"), 4, 5), [0.0, 0.0, 0.0, 0.866_025_4, 0.5]);
}

#[test]
fn stereo_runs_the_law_across_one_pair_and_silences_the_rest() {
    assert_eq!(gains(settings("output=stereo width=60"), 0, 6), [1.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
    assert_eq!(gains(settings("output=stereo width=40"), 3, 6), [0.5, 0.866_025_4, 0.0, 0.0, 0.0, 0.0]);
    assert_eq!(gains(settings("output=stereo"), 5, 6), [0.0; 6]);
}

#[test]
fn channel_order_applies_to_inputs_and_outputs_and_the_spare_passes() {
    let surround = settings("order=l-r-c-ll-rr width=30");
    assert_eq!(gains(surround, 3, 5), [1.0, 0.0, 0.0, 0.0, 0.0], "LL stands at the L loudspeaker");
    assert_eq!(gains(surround, 5, 6), [0.0, 1.0, 0.0, 0.0, 0.0, 0.0], "RR stands at the R loudspeaker");
    assert_eq!(gains(surround, 3, 6), [0.0, 0.0, 0.0, 1.0, 0.0, 0.0]);
    assert_eq!(gains(settings("gain=-6"), 5, 6), [0.0, 0.0, 0.0, 0.0, 0.0, 1.0]);
    assert!((gains(settings("gain=-6"), 2, 6)[2] - 0.501_187).abs() < 1e-6);
}

#[test]
fn no_change_of_setting_clicks() {
    let changes = [
        ("width=5", "width=60"),
        ("width=5 output=stereo", "width=60 output=stereo"),
        ("width=5 output=headphones", "width=60 output=headphones"),
        ("width=5 output=direct", "width=60 output=direct"),
        ("output=direct", "output=headphones"),
        ("output=direct eq=on", "output=direct eq=off"),
        ("output=direct rows=two height=-1", "output=direct rows=two height=1"),
        ("output=headphones", "output=headphones yaw=20"),
        ("output=headphones", "output=headphones rows=two"),
        ("rows=two height=-1", "rows=two height=1"),
        ("rows=one", "rows=two"),
        ("x=1.5 follow=align", "x=1.5 follow=align output=stereo"),
        ("x=0.5", "x=0.5 follow=anchor"),
        ("x=-0.5 follow=align output=stereo", "x=0.5 follow=align output=stereo"),
        ("output=speakers", "output=headphones"),
        ("output=stereo", "output=headphones"),
        ("output=stereo", "output=speakers"),
        ("output=headphones eq=on", "output=headphones eq=off"),
        ("order=ll-l-c-r-rr", "order=l-r-c-ll-rr"),
        ("gain=-36", "gain=0"),
        ("source=five", "source=spread"),
        ("source=spread", "source=rr"),
        ("width=1", "width=1 match=on"),
    ];
    let input = vec![tone(300.0, 48_000.0, 20_000); 6];
    for (a, b) in changes {
        let pair = [settings(a), settings(b)];
        // There, back, and there again before the last change has settled.
        let which = |frame| usize::from(matches!(frame, 6040..12_040 | 12_240..));
        let output = run_with(
            &mut engine(48_000.0, if b.contains("rows") { 10 } else { 6 }),
            &input,
            &[40],
            |frame| pair[which(frame)],
        );
        let click = click_db(&output, 48_000.0);
        println!("{a} to {b}: {click:.1} dBFS");
        assert!(click < -87.0, "{a} to {b}: {click:.1} dBFS");
    }
}

#[test]
fn a_moving_source_keeps_its_power_and_arrives_exactly() {
    let mut input = vec![vec![0.0; 9600]; 5];
    input[4].fill(1.0);
    let output = run_with(&mut engine(48_000.0, 5), &input, &[100], |frame| {
        settings(if frame < 100 { "width=5" } else { "width=40" })
    });
    for frame in 0..9600 {
        assert!((output.iter().map(|channel| channel[frame].powi(2)).sum::<f32>() - 1.0).abs() < 1e-5);
    }
    assert_eq!(output[4][99], 0.0);
    assert!(output[4][100] > 0.0, "the move starts on its own sample");
    assert_eq!(output[4][4800], 0.5);
}

#[test]
fn faulty_input_never_reaches_the_output_or_stays_in_a_filter() {
    let clean = pink_noises(5, 16_384, 48_000.0);
    let mut faulty = clean.clone();
    for (channel, fault) in faulty.iter_mut().zip([f32::NAN, f32::INFINITY, f32::MAX, f32::MIN, 1e-42]) {
        channel[100..200].fill(fault);
    }
    let [clean, faulty] = [clean, faulty].map(|input| run(48_000.0, settings("output=headphones"), &input));
    assert!(faulty.concat().iter().all(|sample| sample.is_finite()));
    assert!(faulty[0][5000..] == clean[0][5000..]);
}

#[test]
fn a_source_beyond_the_row_stays_on_its_last_loudspeaker() {
    assert_eq!([-75.0, 75.0].map(pan::gains::<5>), [[1.0, 0.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 0.0, 1.0]]);
    assert_eq!(pan::SPEAKER_ANGLES, pan::source_angles(60.0));
}

#[test]
fn a_turn_is_the_short_way_round() {
    for (from, to, degrees) in [
        (10.0, 40.0, 30.0),
        (40.0, 10.0, -30.0),
        (170.0, -170.0, 20.0),
        (-170.0, 170.0, -20.0),
        (5.0, 750.0, 25.0),
    ] {
        assert_eq!(pan::turn(from, to), degrees, "from {from} to {to}");
    }
}
