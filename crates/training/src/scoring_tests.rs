//! The words and figures that answers get, against sums done by hand.

use crate::audibility::{Audibility, Signal};
use crate::drills::restore::Band;
use crate::drills::threshold::Staircase;
use crate::exercise::Exercise;
use crate::round::{Remarks, Round, Side};
use crate::summary::verdict;
use crate::{Drill, Record};

/// The first seeded round of Match in which these errors can be made, with them made.
fn missed_by(errors: &[f32], audibility: Option<Audibility>) -> Round {
    let play = |seed| {
        let mut round = Round::new(Exercise { count: errors.len(), ..Exercise::default() }, seed);
        round.audibility = audibility.clone();
        for error in errors {
            let answer = round.stimulus()?.width + error;
            round.set_answer(answer);
            (round.submit(None)?.answer == Some(answer)).then(|| round.advance())?;
        }
        Some(round)
    };
    (0..1000).find_map(play).unwrap()
}

fn figures(round: &Round) -> String {
    Vec::from_iter(round.figures().iter().map(|(name, value)| format!("{name}: {value}"))).join(", ")
}

/// Each 15° is one step: the width stays below 0.1, where a step in music is 0.025.
fn even_steps() -> Audibility {
    Audibility::new(std::array::from_fn(|index| (index + 1) as f32 / 600.0), Signal::Music)
}

#[test]
fn a_verdict_gives_the_size_and_the_direction_of_the_miss() {
    for (drill, answer, words) in [
        (Drill::Match, 20.0, "Exactly right"),
        (Drill::Match, 23.0, "3° too wide"),
        (Drill::Match, 18.746, "1.25° too narrow"),
        (Drill::HeightMatch, 22.5, "2.5° too high"),
        (Drill::HeightMatch, 19.0, "1° too low"),
        (Drill::Threshold, 20.0, "Correct"),
        (Drill::Threshold, 12.0, "Not this time"),
    ] {
        assert_eq!(
            verdict(&Record { drill, reference: 20.0, answer: Some(answer), ..Record::default() }),
            words
        );
    }
    let unanswered = Record::default();
    assert!(unanswered.error().is_none() && !unanswered.is_right());
}

#[test]
fn mean_error_takes_the_sizes_and_bias_the_signs() {
    for (errors, expected) in [
        (&[4.0, -1.0, 3.0][..], "Mean error: 2.7°, Bias: 2.0° wide"),
        (&[-5.0, 2.0], "Mean error: 3.5°, Bias: 1.5° narrow"),
        (&[-2.0, 2.0], "Mean error: 2.0°, Bias: none"),
        (&[&[-1.0][..], &[0.0; 24]].concat(), "Mean error: 0.0°, Bias: none"),
    ] {
        let round = missed_by(errors, None);
        assert_eq!((round.errors(), figures(&round)), (errors.into(), expected.into()));
    }
    assert_eq!(figures(&Round::new(Exercise::default(), 1)), "Mean error: –, Bias: –");
}

#[test]
fn only_the_trainees_own_threshold_calls_a_miss_too_close_to_hear() {
    let said = |reference: f32, answer: f32, thresholds: &[[f32; 2]]| {
        let is_wanted = |round: &Round| round.stimulus().unwrap().width == reference;
        let mut round = (0..).map(|seed| Round::new(Exercise::default(), seed)).find(is_wanted).unwrap();
        // By this prediction nothing changes above 30.
        let level = std::array::from_fn(|index| (index as f32 / 40.0).min(0.75));
        (round.audibility, round.thresholds) =
            (Some(Audibility::new(level, Signal::Music)), thresholds.into());
        round.set_answer(answer);
        round.submit(None);
        let feedback = round.feedback().unwrap();
        [feedback.headline, feedback.note]
    };
    assert_eq!(said(60.0, 30.0, &[]), ["30° too narrow", ""]);
    assert_eq!(said(50.0, 49.0, &[]), ["1° too narrow", ""]);
    assert_eq!(said(60.0, 30.0, &[[20.0, 8.0]]), ["30° too narrow", ""]);
    let excused = ["3° too wide", "Too close to hear: you measured your threshold as 4.0°"];
    assert_eq!(said(40.0, 43.0, &[[10.0, 1.0], [40.0, 4.0]]), excused);
    assert_eq!(said(10.0, 13.0, &[[40.0, 4.0]]), ["3° too wide", ""]);
    assert_eq!(said(40.0, 40.0, &[[40.0, 4.0]]), ["Exactly right", ""]);
}

#[test]
fn audible_steps_are_logged_and_not_shown() {
    let round = missed_by(&[20.0, -4.0], Some(even_steps()));
    assert_eq!(figures(&round), "Mean error: 12.0°, Bias: 8.0° wide");
    assert_eq!(
        Vec::from_iter(round.records().iter().map(|record| record.audible_steps)),
        [Some(1.33), Some(0.27)]
    );
}

#[test]
fn restore_always_draws_the_original_alike_and_the_answer_as_it_sounds() {
    let mut round = Round::new(Exercise::of(Drill::Restore), 1);
    loop {
        assert_eq!(round.bars(), [None, Some(30.0)]);
        let reference = round.submit(None).unwrap().reference;
        let ([answer, original], headline) =
            (round.bars().map(Option::unwrap), round.feedback().unwrap().headline);
        // Left at 30, a song that 50 restores is as narrow as the original is at about 18.
        assert!(original == 30.0 && (answer * reference / 900.0 - 1.0).abs() < 0.08, "{answer} {reference}");
        assert!(headline.ends_with(if reference > 30.0 { "dB too narrow" } else { "dB too wide" }));
        if !round.advance() {
            break;
        }
    }
}

#[test]
fn a_round_of_guesses_is_called_one() {
    let mut round = Round::new(Exercise::default(), 1);
    loop {
        round.set_answer(61.0 - round.stimulus().unwrap().width);
        round.submit(None);
        if !round.advance() {
            break;
        }
    }
    assert!(round.lack().unwrap().contains("no better than guessing"));
    assert_eq!(missed_by(&[0.0; 20], None).lack(), None);
}

#[test]
fn a_choice_is_scored_by_the_larger_of_the_two() {
    for (drill, picked, choice) in [Drill::Threshold, Drill::Scale]
        .into_iter()
        .flat_map(|drill| [(drill, Side::First, 1), (drill, Side::Second, 2)])
    {
        let mut round = Round::new(Exercise::of(drill), 1);
        round.tick(2.34);
        let record = round.submit(Some(picked)).unwrap();
        let sizes = match record.widths[..] {
            [a, b] => [a, b],
            [a, b, c, d] => [b - a, d - c],
            _ => panic!("{:?}", record.widths),
        };
        assert_eq!((record.reference, record.answer), (sizes[0].max(sizes[1]), Some(sizes[choice - 1])));
        assert_eq!((record.question, record.choice, record.seconds), (1, Some(choice as u8), Some(2.3)));
    }
}

#[test]
fn a_record_says_what_the_drill_did_to_the_sound() {
    let first = |exercise, seed| {
        let mut round = Round::new(exercise, seed);
        let mirrored = Side::BOTH.map(|side| {
            round.listen(side);
            round.stimulus().unwrap().disguise.is_mirrored
        });
        (round.submit(None).unwrap().clone(), mirrored)
    };
    for seed in 0..8 {
        let (record, [reference, answer]) = first(Exercise { strict: true, ..Exercise::default() }, seed);
        assert!(record.is_strict && record.is_mirrored == (reference != answer));
    }
    let tone_match =
        [Drill::Match, Drill::HeightMatch, Drill::Height].map(|drill| first(Exercise::of(drill), 1).0);
    assert_eq!(tone_match.map(|record| record.has_tone_match), [true, false, false]);
    let mut free = Round::new(Exercise::of(Drill::Learn), 1);
    free.set_answer(45.0);
    assert_eq!(free.submit(None).map(|record| (record.reference, record.answer)), Some((45.0, Some(45.0))));
}

#[test]
fn the_staircase_goes_two_down_and_one_up_and_its_steps_shrink() {
    let mut staircase = Staircase::around(30.0);
    let differences = [1, 1, 1, 1, 0, 1, 0, 1, 1, 0].map(|right| {
        staircase.answer(right == 1);
        (100.0 * staircase.difference).round() / 100.0
    });
    assert_eq!(differences, [16.0, 8.0, 8.0, 4.0, 8.0, 8.0, 16.0, 16.0, 11.31, 16.0]);
    for (width, right, limit) in [(5.0, false, 8.0), (50.0, false, 20.0), (30.0, true, 0.25)] {
        let mut staircase = Staircase::around(width);
        (0..20).for_each(|_| staircase.answer(right));
        assert_eq!(staircase.difference, limit);
    }
}

#[test]
fn a_record_has_the_plan_and_the_remarks_that_reports_sort_by() {
    let record = |exercise, remarks| {
        let mut round = Round::new(exercise, 1);
        round.tick(60.0);
        round.remarks = remarks;
        round.submit(None).unwrap().clone()
    };
    let plan = Exercise {
        title: "Lesson".into(),
        feedback: false,
        range: [10.0, 40.0],
        pause: 3.0,
        ..Exercise::of(Drill::Memory)
    };
    let Record { exercise, feedback, range, pause, .. } = record(plan, Remarks::default());
    assert_eq!((&exercise[..], feedback, range, pause), ("Lesson", false, [10.0, 40.0], Some(3.0)));
    let restored = record(
        Exercise { band: Band::Low, original: true, ..Exercise::of(Drill::Restore) },
        Remarks::default(),
    );
    assert_eq!((&restored.band[..], restored.has_original), ("low", Some(true)));
    let ratings = [Some(2), Some(4)];
    assert_eq!(
        record(Exercise::of(Drill::Placement), Remarks { ratings, several_images: false }).ratings,
        ratings
    );
    let split = record(Exercise::of(Drill::Height), Remarks { several_images: true, ..Remarks::default() });
    assert!(split.several_images && split.answer.is_none());
    assert!(missed_by(&[0.0; 3], None).records().iter().map(|record| record.question).eq(1..=3));
}
