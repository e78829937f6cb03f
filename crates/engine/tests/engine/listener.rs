//! Real loudspeakers that follow a listener.

use super::*;
use widthpot_engine::internal::panning::balance::Law;

const RATE: f32 = 44_100.0;

/// What each loudspeaker gives for an impulse from one source.
fn feeds(settings: Settings, source: usize) -> Audio {
    run(RATE, settings, &impulse(source, 5, 2048))
}

#[test]
fn all_loudspeakers_arrive_together_equally_loud_and_undulled() {
    let fourier = Fourier::covering(4096);
    let (mut late, mut uneven, mut dull) = (0.0f32, 0.0f32, 0.0f32);
    for place in ["x=0.5 y=0.3", "x=-1.2 y=-2 radius=3.5 base=45", "x=0.004", "y=0.6 x=0.01 radius=1.3"] {
        for mode in ["output=speakers", "output=stereo", "rows=two"] {
            let base = settings(&format!("follow=align {place} {mode}"));
            let arrive = |speaker: usize| {
                let angle = if base.output_layout().channels() == 2 {
                    [-base.base, base.base][speaker]
                } else {
                    30.0 * (speaker % 5) as f32 - 60.0
                };
                let (sin, cos) = angle.to_radians().sin_cos();
                let up = if base.output_layout().channels() == 10 { 1.32 / 5.5 * base.radius } else { 0.0 };
                let metres = (base.radius * sin - base.x).hypot(base.radius * cos - base.y).hypot(up);
                let mut engine = engine(RATE, base.output_layout().channels());
                engine.present(Presentation {
                    pan_override: Some(PanOverride::Speaker(speaker)),
                    ..Default::default()
                });
                let bins = fourier
                    .forward(&run_with(&mut engine, &impulse(2, 5, 2048), &[BLOCK], |_| base)[speaker]);
                // The group delay near 1 kHz, and the levels there and up to 16 kHz.
                let seconds = (bins[93] / bins[94]).arg() / std::f32::consts::TAU * 4096.0 / RATE;
                let level = |bin: usize| 20.0 * (bins[bin].norm() / metres).log10();
                dull = dull.max(largest((1..1487).map(|bin| (level(bin) - level(93)).abs())));
                [1e6 * (seconds + metres / 343.0), level(93)]
            };
            let arrivals: Vec<_> = (0..base.output_layout().channels()).map(arrive).collect();
            late = late.max(span(arrivals.iter().map(|[time, _]| *time)));
            uneven = uneven.max(span(arrivals.iter().map(|[_, level]| *level)));
        }
    }
    println!("within {late:.2} µs and {uneven:.4} dB, and flat within {dull:.2} dB");
    assert!(late < 0.05 && uneven < 0.001 && dull < 0.4);
}

#[test]
fn nothing_changes_at_the_sweet_spot_or_with_follow_off() {
    let input = pink_noises(5, 2048, RATE);
    for output in ["output=speakers", "output=stereo"] {
        let [plain, others @ ..] = ["", "follow=align radius=3 base=40", "x=1 y=-1 yaw=50 height=1"]
            .map(|text| run(RATE, settings(&format!("{output} width=41 {text}")), &input));
        assert!(others.iter().all(|other| *other == plain));
    }
}

#[test]
fn a_turn_of_thirty_to_the_right_moves_the_sources_five_to_the_left() {
    let gains =
        |text: &str, source| feeds(settings(text), source).iter().map(|feed| feed[0]).collect::<Vec<_>>();
    for (turned, straight) in [
        ("follow=align yaw=30", "width=10"),
        ("follow=anchor yaw=150", "width=10"),
        // Five degrees of a pair at ±20° are 15 of the pot.
        ("follow=align yaw=30 output=stereo base=20", "width=30 output=stereo"),
    ] {
        assert!(error_db(&gains(turned, 2), &gains(straight, 1)) < -100.0, "{turned}");
    }
}

#[test]
fn a_listener_on_or_behind_the_loudspeakers_is_held_in_front() {
    for text in
        ["y=2", "y=5 x=-5", "x=1.732 y=1", "output=stereo y=1.732", "output=stereo base=60 radius=0.5 y=0.3"]
    {
        for follow in ["align", "anchor"] {
            let settings = settings(&format!("follow={follow} {text}"));
            assert!(settings.is_out_of_range(), "{text}");
            assert!(
                (0..5).all(|source| (1e-3..1.01).contains(&energy(&feeds(settings, source).concat()))),
                "{text}"
            );
        }
    }
    assert!(!settings("follow=align x=1 y=-3").is_out_of_range() && !settings("y=5").is_out_of_range());
}

#[test]
fn the_papers_table_6_and_its_level_law_come_out() {
    let table = [
        ("", [-45.0, -30.0, -15.0, 0.0, 15.0, 30.0, 45.0], [-1.0, -0.67, -0.33, 0.0, 0.33, 0.67, 1.0]),
        (
            "x=0.2 y=-0.2",
            [-45.0, -32.66, -20.23, -7.59, 5.36, 18.75, 32.73],
            [-1.0, -0.73, -0.45, -0.17, 0.16, 0.57, 1.0],
        ),
    ];
    for (place, angles, shares) in table {
        let room = settings(&format!("output=stereo follow=anchor radius=1.3 base=45 {place}"));
        for (image, (angle, share)) in (-3..=3i8).map(f32::from).zip(angles.into_iter().zip(shares)) {
            let own_share = room.share_of_way(image / 3.0, 0.0);
            assert!(
                (room.seat().sees(15.0 * image, 1.3) - angle).abs() < 0.01
                    && (own_share - share).abs() < 0.0051
            );
            // At the head, from rendered feeds.
            let source = (2.0 + 2.0 * image.clamp(-1.0, 1.0)) as usize;
            let pair = feeds(Settings { width: 20.0 * image.abs(), ..room }, source);
            let [left, right] = [0, 1]
                .map(|side| pair[side].iter().sum::<f32>() / room.seat().metres_to([-45.0, 45.0][side], 1.3));
            match image.abs() < 3.0 {
                true => assert!(
                    (20.0 * (right / left).log10() - (17.0 * own_share + 0.3)).abs() < 0.001,
                    "{image}"
                ),
                false => assert!(smallest([left, right]) < 1e-5),
            }
        }
    }
}

#[test]
fn the_level_law_rises_smoothly_into_each_loudspeaker() {
    let gains: Vec<_> = (-1000..=1000).map(|place| Law::BALANCE.pair(place as f32 / 1000.0)).collect();
    assert!(gains.iter().all(|[left, right]| (left.hypot(*right) - 1.0).abs() < 1e-6));
    assert!(gains.windows(2).all(|pair| (0.0..0.002).contains(&(pair[1][1] - pair[0][1]))));
    assert_eq!([gains[0], gains[2000]], [[1.0, 0.0], [0.0, 1.0]]);
}

#[test]
fn on_five_loudspeakers_an_anchored_source_is_panned_by_the_angles_that_are_seen() {
    let room = settings("follow=anchor x=1.2 y=0.5 width=45");
    let seen =
        |angle: f32| (2.0 * angle.to_radians().sin() - 1.2).atan2(2.0 * angle.to_radians().cos() - 0.5);
    let [.., near, far] = Rendition::from(room).row_gains()[4];
    let share = (seen(45.0) - seen(30.0)) / (seen(60.0) - seen(30.0));
    assert!((far.atan2(near).to_degrees() / 90.0 - share).abs() < 1e-4 && (share - 0.5).abs() > 0.04);
}

#[test]
fn walking_makes_no_click_and_no_zipper() {
    // A metre a second through the sweet spot, seen 30 times a second.
    let walking =
        |frame: usize| Settings { x: (frame / 1600) as f32 / 30.0 - 0.5, ..settings("follow=anchor") };
    let output = run_with(&mut engine(48_000.0, 5), &vec![tone(300.0, 48_000.0, 48_000); 5], &[100], walking);
    println!("walking: {:.1} dBFS", click_db(&output, 48_000.0));
    assert!(click_db(&output, 48_000.0) < -114.0);
}
