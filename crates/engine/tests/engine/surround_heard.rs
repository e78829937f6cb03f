//! A bus on headphones, and what Loudness Match, Tone Match and the prediction make of it.

use super::*;
use widthpot_engine::internal::hrir::{Direction, HrirInterpolator};
use widthpot_engine::internal::prediction::Predictor;

const RATE: f32 = 48_000.0;

fn response(layout: Surround, text: &str, channel: usize, frames: usize) -> Audio {
    aligned(
        RATE,
        on_bus(layout, &format!("output=headphones {text}")),
        &impulse(channel, layout.channels(), frames),
    )
}

/// The largest error of its shape against the head's own response.
fn error_against(ears: &Audio, azimuth: f32, elevation: f32) -> f64 {
    let set = HrirSet::built_in();
    let expected =
        HrirInterpolator::new(&set, RATE, true, Default::default()).towards(Direction { azimuth, elevation });
    let taps = expected[0].len();
    shape_error_db(&[&ears[0][..taps], &ears[1][..taps]].concat(), &expected.concat())
}

#[test]
fn each_channel_is_heard_from_its_own_direction_and_stays_there_as_the_head_turns() {
    let places = [
        (0, -30.0, 0.0),
        (2, 0.0, 0.0),
        (5, 135.0, 0.0),
        (6, -90.0, 0.0),
        (7, 90.0, 0.0),
        (8, -45.0, 30.0),
        (11, 135.0, 30.0),
    ];
    for (channel, azimuth, elevation) in places {
        assert!(
            error_against(&response(Surround::SevenOneFour, "", channel, 2000), azimuth, elevation) < -100.0,
            "{channel}"
        );
    }
    for (channel, azimuth, elevation) in [places[3], places[6]] {
        let error = error_against(
            &response(Surround::SevenOneFour, "yaw=45", channel, 2000),
            azimuth - 45.0,
            elevation,
        );
        assert!(error < -100.0, "{channel}: {error}");
    }
}

#[test]
fn the_front_of_a_bus_is_as_loud_as_the_row_and_every_loudspeaker_has_the_room() {
    for room in ["off", "studio"] {
        let row =
            run(RATE, settings(&format!("output=headphones width=60 room={room}")), &impulse(3, 5, 24_000));
        let bus = response(Surround::FiveOne, &format!("room={room}"), 1, 24_000);
        assert!(db(energy(&bus.concat()) / energy(&row.concat())).abs() < 0.3);
    }
    let late =
        |channel| db(energy(&response(Surround::SevenOneFour, "room=studio", channel, 24_000)[0][4800..]));
    assert!(span([0, 7, 11].map(late)) < 2.0 && late(11) > -40.0);
}

#[test]
fn the_lfe_plays_10_db_up_and_only_below_120_hz() {
    let level = |hz: f64, channel: usize| {
        let mut bed = vec![vec![0.0; 24_000]; 6];
        bed[channel] = tone(hz, RATE, 24_000);
        db(energy(&aligned(RATE, on_bus(Surround::FiveOne, "output=headphones"), &bed)[0][12_000..]))
    };
    assert!(
        (level(40.0, 3) - level(40.0, 2) - 9.9).abs() < 0.1 && level(1000.0, 3) - level(1000.0, 2) < -60.0
    );
}

#[test]
fn a_scene_on_headphones_is_as_loud_as_loudspeakers_and_leans_to_its_source() {
    let noise = pink_noises(1, 24_000, RATE);
    let ears =
        |layout, text: &str| aligned(RATE, on_bus(layout, &format!("output=headphones {text}")), &noise);
    let usual = loudness(&ears(Surround::SevenOne, "position=30"), RATE);
    for layout in [Surround::Ambix1, Surround::Ambix2, Surround::Ambix3] {
        let [ahead, aside, turned] =
            ["", "position=-60", "position=-60 yaw=-60"].map(|text| left_over_right_db(&ears(layout, text)));
        let level = loudness(&ears(layout, "position=30"), RATE) - usual;
        println!("{layout:?}: {ahead:.1}, {aside:.1} and {turned:.1} dB, {level:.1} LU");
        assert!(ahead.abs() < 0.1 && aside > 3.0 && turned.abs() < 1.0 && level.abs() < 1.5);
    }
}

#[test]
fn the_matches_hold_loudness_and_tone_on_a_bus() {
    let (stems, bands) = (stems("quintet", RATE, 6.0), centres(200.0, 8000.0));
    for (layout, text, limit) in [
        (Surround::FiveOne, "", 1.1),
        (Surround::SevenOneFour, "output=headphones", 1.3),
        (Surround::SevenOneFour, "output=headphones room=dry", 3.5),
        (Surround::Ambix3, "output=headphones", 1.0),
    ] {
        let heard = |width: u8, matches: &str| {
            let settings =
                on_bus(layout, &format!("source=five content=sources width={width} {text} {matches}"));
            let output = aligned(RATE, settings, &stems);
            let as_bed = || aligned(RATE, on_bus(layout, "output=headphones eq=off"), &output);
            let (ears, late) = (if text.is_empty() { as_bed() } else { output.clone() }, |audio: Audio| {
                Vec::from_iter(audio.into_iter().map(|channel| channel[48_000..].to_vec()))
            });
            (loudness(&late(output), RATE), third_octaves(&late(ears), RATE, &bands))
        };
        let [level, matched_level] =
            ["", "match=on"].map(|matches| span([1, 30, 60].map(|width| heard(width, matches).0)));
        let [tone, matched_tone] = ["match=on", "match=on tone=on"].map(|matches| {
            let [narrow, wide] = [1, 60].map(|width| heard(width, matches).1);
            largest(narrow.iter().zip(wide).map(|(a, b)| (a - b).abs()))
        });
        println!("{layout:?}: {level:.2} to {matched_level:.2} LU, {tone:.1} to {matched_tone:.1} dB");
        assert!(matched_level < 0.15 && matched_tone < limit);
    }
}

#[test]
fn the_prediction_agrees_with_a_render_of_sources_and_of_a_bed() {
    for (layout, inputs, text) in [
        (Surround::SevenOneFour, 5, "source=five wrap=200"),
        (Surround::FiveOne, 6, ""),
        (Surround::Ambix1, 4, ""),
    ] {
        let (input, settings) =
            (pink_noises(inputs, 96_000, RATE), on_bus(layout, &format!("output=headphones {text}")));
        let mut predictor = Predictor::new(RATE, settings, Feed::Bus(Layout::of_count(inputs)));
        predictor.listen(&input);
        let bank = FilterBank::only(&HrirSet::built_in(), RATE, &predictor.through_head());
        let usual = loudness(&aligned(RATE, settings, &input), RATE);
        for point in predictor.predict(bank, [5.0, 50.0]).unwrap() {
            let ears = aligned(RATE, Settings { width: point.width, ..settings }, &input);
            let errors =
                (point.asw - asw(&ears, RATE), f64::from(point.loudness) - loudness(&ears, RATE) + usual);
            assert!(errors.0.abs() < 0.01 && errors.1.abs() < 0.1, "{layout:?} {point:?} {errors:?}");
        }
    }
}
