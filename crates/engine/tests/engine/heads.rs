//! Checks the human heads' axes from their responses, and the sound through them, against KEMAR.

use widthpot_engine::internal::analysis::prediction::Predictor;
use widthpot_engine::internal::hrir::{BuiltInHead, Direction, EarPair, HrirSet};
use widthpot_engine::internal::{BLOCK, Engine, Feed, FilterBank, Layout, Settings};
use widthpot_testkit::*;

const RATE: f32 = 48_000.0;

fn humans() -> impl Iterator<Item = BuiltInHead> {
    BuiltInHead::ALL.into_iter().skip(1)
}

fn measured(set: &HrirSet, azimuth: f32, elevation: f32) -> &EarPair {
    let (index, degrees) = set.nearest([Direction { azimuth, elevation }])[0];
    assert!(degrees < 0.1, "{} lacks {azimuth}°, {elevation}°", set.name);
    &set.measurements[index].ears
}

/// Third octaves of the first direction over the second, for the five loudspeakers' azimuths in turn.
fn contrast(set: &HrirSet, centres: &[f32], pair: impl Fn(f32) -> [(f32, f32); 2]) -> Vec<f64> {
    let at = |azimuth| {
        let [first, second] = pair(azimuth)
            .map(|(azimuth, elevation)| third_octaves(measured(set, azimuth, elevation), set.rate, centres));
        first.into_iter().zip(second).map(|(first, second)| first - second)
    };
    widthpot_engine::internal::panning::pan::SPEAKER_ANGLES.into_iter().flat_map(at).collect()
}

/// Exchanging the two directions of a contrast would change its sign.
fn correlation(a: &[f64], b: &[f64]) -> f64 {
    let (mean_a, mean_b) = (mean(a), mean(b));
    let [a, b] = [(a, mean_a), (b, mean_b)]
        .map(|(all, mean)| all.iter().map(|value| value - mean).collect::<Vec<_>>());
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    dot(&a, &b) / (dot(&a, &a) * dot(&b, &b)).sqrt()
}

#[test]
fn every_head_is_a_valid_set_that_is_known_by_its_id_and_name() {
    for head in BuiltInHead::ALL {
        let set = (*head.set()).clone().checked().unwrap();
        assert!(set.has_elevations() && !set.has_room() && !set.looks_mirrored());
        assert_eq!([head.id(), &set.name].map(BuiltInHead::find), [Some(head); 2]);
    }
    assert!(humans().all(|head| (head.set().measurements.len(), head.set().taps()) == (187, 512)));
}

#[test]
fn a_sound_from_one_side_is_earlier_and_louder_at_that_ear() {
    for head in BuiltInHead::ALL {
        let set = head.set();
        for side in [-1.0, 1.0] {
            let [left, right] = measured(&set, 90.0 * side, 0.0);
            let [near, far] = if side > 0.0 { [right, left] } else { [left, right] };
            let padded = [&[0.0; 50], &far[..]].concat();
            let product = |lag: usize| padded[lag..].iter().zip(near).map(|(a, b)| a * b).sum::<f32>();
            let lag = (0..100).max_by(|&a, &b| product(a).total_cmp(&product(b))).unwrap();
            let (itd, ild) = ((lag as f32 - 50.0) / set.rate * 1000.0, db(energy(near) / energy(far)));
            println!("{}, {}°: {itd:.2} ms, {ild:.1} dB", set.name, 90.0 * side);
            assert!((0.6..0.8).contains(&itd) && (11.0..20.0).contains(&ild));
        }
    }
}

#[test]
fn the_pinna_shadows_sound_from_behind_as_kemars_does() {
    let front_over_back = |set: &HrirSet, low, high| {
        contrast(set, &centres(low, high), |azimuth| [(azimuth, 0.0), (180.0 - azimuth, 0.0)])
    };
    let kemar = front_over_back(&HrirSet::built_in(), 500.0, 12_500.0);
    for head in BuiltInHead::ALL {
        let shadow = mean(&front_over_back(&head.set(), 3150.0, 5000.0));
        let likeness = correlation(&front_over_back(&head.set(), 500.0, 12_500.0), &kemar);
        println!("{}: front over back {shadow:.1} dB, and {likeness:.2} like KEMAR", head.name());
        assert!(shadow > 2.0 && likeness > 0.4);
    }
}

#[test]
fn up_differs_from_down_as_it_does_for_kemar() {
    let up_over_down = |set: &HrirSet| {
        contrast(set, &centres(500.0, 12_500.0), |azimuth| [(azimuth, 30.0), (azimuth, -30.0)])
    };
    let kemar = up_over_down(&HrirSet::built_in());
    for head in humans() {
        let likeness = correlation(&up_over_down(&head.set()), &kemar);
        println!("{}: {likeness:.2} like KEMAR", head.name());
        assert!(likeness > 0.15);
    }
}

fn through(head: BuiltInHead, text: &str, input: &Audio) -> Audio {
    let settings = settings(&format!("output=headphones {text}"));
    run_with(
        &mut Engine::new(FilterBank::only(&head.set(), RATE, &settings), Layout::STEREO),
        input,
        &[BLOCK],
        |_| settings,
    )
}

#[test]
fn every_head_is_as_loud_as_kemar_in_rooms_on_direct_and_in_two_rows() {
    let noises = pink_noises(5, 1 << 16, RATE);
    for (text, limit) in [
        ("", 0.2),
        ("eq=off", 0.2),
        ("room=dry", 0.2),
        ("room=studio", 0.2),
        ("room=live", 0.2),
        ("width=1", 1.5),
        ("width=60", 1.5),
        ("output=direct", 1.5),
        ("rows=two height=1", 1.5),
        ("rows=two height=-1", 1.5),
    ] {
        let [kemar, humans @ ..] = BuiltInHead::ALL.map(|head| loudness(&through(head, text, &noises), RATE));
        let differences = humans.map(|level| level - kemar);
        println!("{text}: {differences:.2?} LU");
        assert!(differences.iter().all(|difference| difference.abs() < limit), "{text}");
    }
}

#[test]
fn a_sound_from_straight_ahead_is_balanced() {
    let mut input = vec![vec![0.0; 1 << 16]; 5];
    input[2] = pink_noises(1, 1 << 16, RATE).remove(0);
    for head in humans() {
        let ears = through(head, "", &input);
        let lean = loudness(&ears[1..], RATE) - loudness(&ears[..1], RATE);
        println!("{}: right over left {lean:.2} dB", head.name());
        assert!(lean.abs() < 1.0);
    }
}

#[test]
fn the_upper_row_sounds_like_the_heads_own_measurement_above_and_the_lower_like_that_below() {
    let centres = centres(1000.0, 12_500.0);
    for head in humans() {
        let [upper, lower] = ["1", "-1"].map(|height| {
            let ears = through(head, &format!("rows=two height={height}"), &impulse(2, 5, 2048));
            third_octaves(&ears, RATE, &centres)
        });
        let heard: Vec<_> = upper.iter().zip(lower).map(|(upper, lower)| upper - lower).collect();
        let stored = contrast(&head.set(), &centres, |_| [(0.0, 15.0), (0.0, -15.0)]);
        let likeness = correlation(&heard, &stored[..centres.len()]);
        println!("{}: {likeness:.2}", head.name());
        assert!(likeness > 0.9);
    }
}

#[test]
fn width_grows_with_the_pot_and_is_predicted() {
    let noises = pink_noises(5, 1 << 16, RATE);
    for (head, text) in BuiltInHead::ALL
        .into_iter()
        .flat_map(|head| ["", "room=studio", "output=direct"].map(|text| (head, text)))
    {
        let settings = settings(&format!("output=headphones {text}"));
        let bank = FilterBank::only(&head.set(), RATE, &settings);
        let mut predictor = Predictor::new(RATE, settings, Feed::Bus(Layout::ROW));
        predictor.listen(&noises);
        let points = predictor.predict(bank.clone(), [1.0, 15.0, 30.0, 45.0, 60.0]).unwrap();
        let render = |width| {
            run_with(&mut Engine::new(bank.clone(), Layout::STEREO), &noises, &[BLOCK], |_| Settings {
                width,
                ..settings
            })
        };
        let heard: Vec<_> = points.iter().map(|point| asw(&render(point.width), RATE)).collect();
        let miss = largest(points.iter().zip(&heard).map(|(point, heard)| (point.asw - heard).abs()));
        println!("{} {text}: {heard:.2?}, predicted within {miss:.3}", head.name());
        assert!(heard.is_sorted() && miss < 0.02);
    }
}
