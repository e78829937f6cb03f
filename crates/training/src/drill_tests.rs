use super::*;
use crate::exercise::Exercise;
use crate::round::{ANCHORS, Round, Wait};

fn reference(round: &Round) -> f32 {
    round.stimulus().unwrap().width
}

/// Plays a round of setting the pot, with the error that `miss` gives for each reference.
fn play(exercise: Exercise, seed: u64, miss: impl Fn(f32) -> f32) -> Vec<Record> {
    let mut round = Round::new(exercise, seed);
    loop {
        let heard = reference(&round);
        round.tick(20.0);
        round.set_answer(heard + miss(heard));
        assert!(round.submit(None).is_some());
        if !round.advance() {
            return round.records().into();
        }
    }
}

#[test]
fn references_cover_the_range_evenly_and_starts_say_nothing_of_them() {
    let mut pairs = Vec::new();
    for seed in 0..300 {
        let mut round = Round::new(Exercise::default(), seed);
        let mut thirds = Vec::new();
        for _ in 0..20 {
            pairs.push((reference(&round), round.answer()));
            thirds.push((reference(&round) as u32 - 1) / 3);
            round.submit(None);
            round.advance();
        }
        assert!(!thirds.is_sorted());
        thirds.sort();
        assert_eq!(thirds, (0..20).collect::<Vec<_>>());
    }
    let covariance =
        pairs.iter().map(|(reference, start)| (reference - 30.5) * (start - 30.5)).sum::<f32>() / 6000.0;
    assert!((covariance / 300.0).abs() < 0.04, "correlation {}", covariance / 300.0);
    assert!([1.0, 60.0].iter().all(|&end| pairs.iter().any(|pair| pair.0 == end)));
}

#[test]
fn an_answer_snaps_to_the_level_is_given_once_and_then_stays() {
    let mut round = Round::new(Exercise { count: 2, steps: 5, ..Exercise::default() }, 7);
    assert_eq!(round.detents(), ANCHORS);
    let hidden = reference(&round);
    assert!(!round.advance() && round.revealed().is_none());
    round.set_answer(41.0);
    let record = round.submit(None).unwrap();
    assert_eq!((record.reference, record.answer, record.switches), (hidden, Some(45.0), Some(1)));
    round.set_answer(3.0);
    assert!(round.submit(None).is_none() && round.answer() == 45.0);
    assert!(round.advance() && round.submit(None).is_some() && !round.advance());
}

#[test]
fn memory_plays_the_reference_once_and_naming_never_plays_the_answer() {
    let mut round = Round::new(Exercise { pause: 3.0, ..Exercise::of(Drill::Memory) }, 1);
    let (hidden, start) = (reference(&round), round.answer());
    let mut heard = Vec::new();
    for _ in 0..10 {
        [Side::Second, Side::First].into_iter().for_each(|side| round.listen(side));
        heard.push((round.stimulus().map(|stimulus| stimulus.width), round.can_answer()));
        round.tick(1.0);
    }
    assert_eq!(
        heard,
        [vec![(Some(hidden), false); 5], vec![(None, false); 3], vec![(Some(start), true); 2]].concat()
    );

    let mut round = Round::new(Exercise::of(Drill::Name), 1);
    let hidden = reference(&round);
    round.set_answer(61.0 - hidden);
    round.listen(Side::Second);
    assert_eq!(reference(&round), hidden);
    round.submit(None);
    round.listen(Side::Second);
    assert_eq!(reference(&round), round.answer());
}

#[test]
fn the_tests_keep_their_plan_and_reveal_nothing() {
    let [before, after, strict_before, strict_after] = Exercise::tests();
    let mut round = Round::new(before.clone(), 1);
    assert!(round.submit(None).is_some() && round.revealed().is_none());
    for (test, seed) in [before, after, strict_before, strict_after].into_iter().zip(1..) {
        let records = play(test, seed, |_| 0.0);
        let references: Vec<_> = records.iter().map(|record| record.reference as u8).collect();
        // As released. Other references would make new tests unlike old ones.
        let released = [
            15, 25, 46, 19, 52, 49, 13, 45, 23, 47, 37, 32, 12, 2, 21, 53, 54, 48, 31, 41, 26, 39, 38, 20, 3,
            9, 18, 4, 22, 10, 8, 42, 51, 29, 35, 17, 36, 43, 28, 44, 40, 55, 33, 7, 60, 1, 50, 24, 27, 11,
            58, 14, 30, 6, 59, 16, 57, 56, 5, 34,
        ];
        assert_eq!(references, released);
    }
}

#[test]
fn the_staircase_finds_the_true_point_on_average() {
    for (truth, slope) in [(1.5f32, 2.0), (4.0, 1.5), (9.0, 3.0)] {
        let mut rng = fastrand::Rng::with_seed(3);
        let mut run = |seed| {
            let mut round = Round::new(Exercise::of(Drill::Threshold), seed);
            let mut trials = Vec::new();
            loop {
                let first = reference(&round);
                round.listen(Side::Second);
                let difference = reference(&round) - first;
                // A Weibull listener who is right 70.7% of the time at `truth`.
                let right = rng.f32() < 1.0 - 0.5 * 0.586f32.powf((difference.abs() / truth).powf(slope));
                let picked = if right == (difference > 0.0) { Side::Second } else { Side::First };
                assert_eq!(round.submit(Some(picked)).unwrap().is_right(), right);
                trials.push((difference.abs(), right));
                if !round.advance() {
                    return threshold::estimate(&trials);
                }
            }
        };
        let found: Vec<_> = (0..200).filter_map(&mut run).collect();
        let mean = found.iter().map(|found| found.value).sum::<f64>() / found.len() as f64 / f64::from(truth);
        let covered = found.iter().filter(|found| (found.low..found.high).contains(&truth.into())).count();
        println!("threshold {truth}: {mean:.3} of the truth, {covered} of {} covered", found.len());
        assert!((mean - 1.0).abs() < 0.1 && found.len() > 190 && covered * 100 > found.len() * 88);
    }
}

#[test]
fn a_pair_alternates_and_all_pairs_are_asked() {
    let mut round = Round::new(Exercise { count: 210, ..Exercise::of(Drill::Scale) }, 1);
    let mut asked = std::collections::HashSet::new();
    for _ in 0..210 {
        let mut heard = Vec::new();
        for side in [Side::First, Side::First, Side::Second, Side::Second] {
            round.listen(side);
            heard.push(reference(&round));
            round.tick(1.3);
        }
        assert_eq!(round.submit(Some(Side::First)).unwrap().widths, heard);
        heard.sort_by(f32::total_cmp);
        assert!(asked.insert(format!("{heard:?}")));
        round.advance();
    }
}

#[test]
fn practice_lasts_five_minutes_gets_harder_and_dwells_on_the_weak_range() {
    let (mut history, mut levels) = (Vec::<Vec<Record>>::new(), Vec::new());
    let plan = |history: &[Vec<Record>]| {
        let rounds = Vec::from_iter(history.iter().map(Vec::from_iter));
        let [only] = practice::plan(&rounds, Default::default()).try_into().unwrap();
        only
    };
    for day in 0..9 {
        let today = plan(&history);
        levels.push((today.steps, today.strict));
        history.push(play(today, day, |width| if (31.0..=45.0).contains(&width) { 4.0 } else { 0.0 }));
    }
    assert_eq!(
        levels[..7],
        [(5, false), (10, false), (10, true), (20, true), (30, true), (60, true), (60, true)]
    );
    let minutes = plan(&history).count as f32 * 23.0 / 60.0;
    assert!((4.8..5.2).contains(&minutes), "{minutes}");
    let today = play(plan(&history), 9, |_| 0.0);
    assert!(
        2 * today.iter().filter(|record| (31.0..=45.0).contains(&record.reference)).count() > today.len()
    );
    history.push(play(plan(&history), 9, |width| if width > 30.0 { -25.0 } else { 25.0 }));
    assert_eq!(plan(&history).steps, 30);
}

/// Plays a listening test. `hear` answers, and may add remarks.
fn take_test(exercise: Exercise, seed: u64, mut hear: impl FnMut(&mut Round)) -> (Vec<Record>, Vec<usize>) {
    let (mut round, mut rests) = (Round::new(exercise, seed), Vec::new());
    loop {
        if round.wait() == Some(Wait::Rest) {
            assert!(round.stimulus().is_none() && round.submit(None).is_none());
            rests.push(round.records().len());
            round.end_rest();
        }
        hear(&mut round);
        assert!(round.submit(None).is_some() && round.revealed().is_none());
        if !round.advance() {
            return (round.records().into(), rests);
        }
    }
}

#[test]
fn placement_asks_seven_targets_three_times_and_gives_the_listeners_line() {
    for seed in 0..100 {
        let (records, _) = take_test(Exercise::of(Drill::Placement), seed, |round| {
            assert!(round.submit(None).is_none(), "both ratings are needed");
            round.remarks.ratings = [Some(2), Some(4)];
            round.set_answer(5.0 * (f32::from(round.target().unwrap()) - 4.0) - 1.1);
        });
        let mut targets: Vec<_> = records.iter().map(|record| record.target.unwrap()).collect();
        assert!(targets.windows(2).all(|pair| pair[0] != pair[1]));
        targets.sort_unstable();
        assert_eq!(targets, (1..=7).flat_map(|target| [target; 3]).collect::<Vec<_>>());
        let line = laws::fit(&Vec::from_iter(&records)).unwrap();
        assert!((line.slope.value - 15.0).abs() < 0.01 && (line.offset.value + 1.0).abs() < 1e-6);
    }
}

#[test]
fn the_height_test_has_the_papers_plan() {
    let plan = |count, has_controls| {
        take_test(Exercise { count, has_controls, ..Exercise::of(Drill::Height) }, 1, |_| {})
    };
    let (records, rests) = plan(100, true);
    assert_eq!(
        (records.iter().position(|record| !record.is_practice), records.len(), rests),
        (Some(12), 100, vec![56])
    );
    let mut asked = std::collections::BTreeMap::new();
    for record in &records[12..] {
        *asked
            .entry(record.level_difference.map(|db| db as i32).ok_or((100.0 * record.reference) as i32))
            .or_insert(0) += 1;
    }
    assert!(asked.values().all(|&times| times == 2) && asked.keys().filter(|key| key.is_err()).count() == 13);
    assert!([Ok(-15), Ok(15), Err(-132), Err(132)].iter().all(|key| asked.contains_key(key)));
    assert_eq!([plan(100, false), plan(27, true), plan(27, false)].map(|plan| plan.0.len()), [69, 27, 22]);
}

#[test]
fn a_simulated_listeners_height_line_is_recovered() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut run = |seed| {
        let (records, _) =
            take_test(Exercise { has_controls: true, ..Exercise::of(Drill::Height) }, seed, |round| {
                // Practice, real sources and split images would all spoil the line.
                let height = match round.stimulus().unwrap().placing {
                    Placing::Rows(db) if !round.is_practice() => 0.13 * db.min(9.0) - 0.4,
                    _ => 1.4,
                };
                round.set_answer(height + 0.2 * statistics::gaussian(&mut rng) as f32);
                round.remarks.several_images = rng.f32() < 0.1;
            });
        laws::fit(&Vec::from_iter(&records)).unwrap()
    };
    let lines: Vec<_> = (0..400).map(&mut run).collect();
    for (index, truth) in [0.13, -0.4].into_iter().enumerate() {
        let part = |line: &statistics::Line| [line.slope, line.offset][index];
        let mean = lines.iter().map(|line| part(line).value).sum::<f64>() / 400.0;
        let covered = lines.iter().filter(|line| part(line).contains(truth)).count();
        println!("{truth}: {mean:.4}, covered in {covered} of 400");
        assert!((mean / truth - 1.0).abs() < 0.02 && (368..392).contains(&covered));
    }
}
