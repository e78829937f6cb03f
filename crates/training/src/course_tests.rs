//! The course, its verdicts and the daily practice, played by simulated listeners.

use crate::course::{Course, LESSONS, Lesson};
use crate::drills::diagnose::StereoFault;
use crate::engine::sources::side_law::{side_gain, width_of_side_gain};
use crate::exercise::Exercise;
use crate::introduction::Introduction;
use crate::outcome::{NextStep, Outcome, Situation};
use crate::progress::rounds::Answers;
use crate::progress::{Filter, Report};
use crate::round::Round;
use crate::statistics::gaussian;
use crate::stimulus::Placing;
use crate::{Drill, Record, Side, audibility::Teachable, practice, random};
use chrono::{Days, NaiveDate};
use fastrand::Rng;

/// The answer that is right.
fn truth(round: &Round) -> f32 {
    match round.stimulus().unwrap() {
        stimulus if let Some(fault) = stimulus.fault => fault.restored_at,
        stimulus if let Placing::Straight(fault, _) = stimulus.placing => fault.number(),
        stimulus => stimulus.width,
    }
}

/// `listener` is given the right answer.
fn play(mut round: Round, mut listener: impl FnMut(&Round, f32) -> f32) -> Round {
    loop {
        let truth = truth(&round);
        round.tick(12.0);
        round.set_answer(listener(&round, truth));
        round.submit(None).unwrap();
        if !round.advance() {
            return round;
        }
    }
}

fn perfect(exercise: Exercise) -> Round {
    play(Round::new(exercise, 1), |_, truth| truth)
}

/// Wrong at the first `misses` questions.
fn with_misses(exercise: Exercise, misses: usize) -> Round {
    let far = |round: &Round, truth: f32| {
        if 2.0 * truth > round.exercise().range.iter().sum() { 0.0 } else { 60.0 }
    };
    play(
        Round::new(exercise, 1),
        |round, truth| if round.question() <= misses { far(round, truth) } else { truth },
    )
}

fn outcome(round: &Round, course: &Course, teachable: Option<Teachable>) -> Outcome {
    round.outcome(&Situation { course, chosen: round.exercise(), teachable, next_part: None })
}

fn share_that_pass(lesson: &Lesson, runs: u64, listener: fn(&Round, f32, &mut Rng) -> f32) -> f64 {
    let mut rng = Rng::with_seed(1);
    let passes = |&seed: &u64| {
        let round =
            play(Round::new(lesson.exercise(), seed), |round, truth| listener(round, truth, &mut rng));
        crate::course::has_passed(round.records()).unwrap()
    };
    (0..runs).filter(passes).count() as f64 / runs as f64
}

fn at_random(round: &Round, _: f32, rng: &mut Rng) -> f32 {
    random::pick(round.detents(), rng)
}

/// Knows that the references cover the choices evenly, and picks one with the fewest earlier ones near it.
fn by_counting(round: &Round, _: f32, rng: &mut Rng) -> f32 {
    let mut choices =
        if round.drill() == Drill::Restore { vec![17.0, 22.0, 40.0, 50.0] } else { round.detents().to_vec() };
    random::shuffle(&mut choices, rng);
    let seen = |choice: &f32| {
        round
            .records()
            .iter()
            .filter(|&record| Record { answer: Some(*choice), ..record.clone() }.is_hit())
            .count()
    };
    choices.into_iter().min_by_key(seen).unwrap()
}

/// Hears width with a deviation of 3° and a song's side with 0.5 dB, and knows nine faults in ten. One answer in 30
/// is a slip.
fn with_skill(round: &Round, truth: f32, rng: &mut Rng) -> f32 {
    let noise = gaussian(rng) as f32;
    match round.drill() {
        _ if rng.u8(..30) == 0 => at_random(round, truth, rng),
        Drill::Diagnose if rng.u8(..10) == 0 => truth % 7.0 + 1.0,
        Drill::Diagnose => truth,
        Drill::Restore => width_of_side_gain(side_gain(truth) * 10f32.powf(0.5 * noise / 20.0)),
        _ => truth + 3.0 * noise,
    }
}

#[test]
fn a_guesser_fails_each_lesson_and_one_who_has_the_skill_passes() {
    for lesson in &LESSONS {
        let guessers = [at_random, by_counting].map(|guess| 100.0 * share_that_pass(lesson, 4000, guess));
        let skilled = 100.0 * share_that_pass(lesson, 2000, with_skill);
        println!("{}: guessers {guessers:.2?} %, with the skill {skilled:.1} %", lesson.title);
        assert!(guessers.iter().all(|&share| share < 1.0) && skilled > 90.0);
    }
}

#[test]
fn each_lesson_has_advice_and_a_demonstration_that_comes_round() {
    for lesson in &LESSONS {
        assert!((2..=3).contains(&lesson.advice.matches(['.', '?']).count()), "{}", lesson.id);
        let mut demonstration = Introduction::before(&lesson.exercise(), false).unwrap();
        let count = demonstration.examples.len();
        let heard = Vec::from_iter((0..=count).map(|_| {
            let sound = demonstration.example().sound;
            demonstration.tick(4.0);
            sound
        }));
        assert!(count >= 3 && heard[0] == heard[count] && !heard[1..count].contains(&heard[0]));
        demonstration.pick(1);
        demonstration.tick(60.0);
        assert!(demonstration.playing() == 1 && !demonstration.advance());
    }
}

#[test]
fn a_lesson_is_ticked_at_its_pass_mark_and_leads_to_the_next() {
    let rounds =
        [(0, 3), (1, 3), (0, 2)].map(|(lesson, misses)| with_misses(LESSONS[lesson].exercise(), misses));
    let rounds: [Answers; 3] = rounds.each_ref().map(|round| round.records().iter().collect());
    assert_eq!([1, 2, 3].map(|played| Course::of(&rounds[..played]).next()), [Some(0), Some(0), Some(2)]);
    let course = Course::of(&rounds);
    let [passed, failed] =
        [2, 3].map(|misses| outcome(&with_misses(LESSONS[0].exercise(), misses), &course, None));
    assert_eq!(
        (&*passed.score, passed.has_passed, passed.next),
        ("10 of 12 right", Some(true), NextStep::Lesson(2))
    );
    assert_eq!((failed.has_passed, failed.next), (Some(false), NextStep::Again));
    let all = Course { passed: [true; LESSONS.len()] };
    assert_eq!(outcome(&perfect(LESSONS[3].exercise()), &all, None).next, NextStep::Course);
}

#[test]
fn a_drill_ends_with_a_score_and_one_next_step() {
    let said = |steps, misses, widths: Option<u32>| {
        let round = with_misses(Exercise { steps, count: 12, ..Exercise::default() }, misses);
        let teachable = widths.map(|widths| Teachable { range: [1.0, 60.0], widths });
        let Outcome { score, advice, .. } = outcome(&round, &Course::default(), teachable);
        format!("{score}. {advice}")
    };
    assert_eq!(said(5, 0, None), "12 of 12 right. Try ten widths.");
    assert_eq!(said(5, 0, Some(7)), "12 of 12 right. Try seven widths.");
    assert_eq!(said(5, 0, Some(5)), "12 of 12 right. Try 20 widths.");
    assert_eq!(said(5, 3, None), "9 of 12 right. Play another round.");
    assert_eq!(said(20, 7, None), "5 of 12 within 3°. Try ten widths.");
    assert_eq!(said(5, 12, None), "0 of 12 right. Start with the lessons.");
    assert_eq!(said(60, 1, None), "11 of 12 within 3°. Try Strict.");
}

#[test]
fn a_miss_plays_in_turn_and_can_be_asked_again() {
    let mut round = Round::new(Exercise::easiest(), 1);
    let hidden = truth(&round);
    round.alternate();
    assert!(!round.is_alternating(), "there is no miss yet");
    round.set_answer(if hidden == 1.0 { 60.0 } else { 1.0 });
    round.submit(None);
    round.alternate();
    let heard = [(); 4].map(|()| (truth(&round), round.tick(2.0)).0);
    assert_eq!(heard, [hidden, round.answer(), hidden, round.answer()]);
    round.listen(Side::Second);
    assert!(!round.follows_clock());

    let round = with_misses(Exercise::easiest(), 4);
    let replay = play(round.of_misses(2).unwrap(), |_, truth| truth);
    let [asked, again] = [&round.records()[..4], replay.records()].map(|records| {
        let mut references = Vec::from_iter(records.iter().map(|record| record.reference));
        references.sort_by(f32::total_cmp);
        references
    });
    assert!(asked == again && replay.is_replay() && perfect(Exercise::easiest()).of_misses(2).is_none());
}

#[test]
fn a_resumed_round_asks_what_the_whole_one_would_have() {
    for &drill in Drill::ALL.iter().filter(|drill| drill.asks_questions()) {
        let answer = |round: &mut Round| {
            round.tick(100.0);
            round.set_answer(2.0);
            round.remarks.ratings = [Some(1); 2];
            let record = round.submit(round.drill().is_choice().then_some(Side::First)).unwrap().clone();
            round.advance();
            Record { time: Some(Default::default()), ..record }
        };
        let mut whole = Round::new(Exercise { focus: Some([1.0, 15.0]), ..Exercise::of(drill) }, 7);
        let logged = [(); 6].map(|()| answer(&mut whole));
        let bookmark = serde_json::to_string(&whole.bookmark(&logged[0]).unwrap()).unwrap();
        let mut bookmark = serde_json::from_str(&bookmark).unwrap();
        let mut resumed = Round::resumed(&bookmark, &logged).unwrap();
        assert_eq!([(); 3].map(|()| answer(&mut resumed)), [(); 3].map(|()| answer(&mut whole)), "{drill:?}");
        bookmark.seed += 1;
        assert_eq!(Round::resumed(&bookmark, &logged).is_none(), drill.counts_hits());
    }
}

#[test]
fn a_fault_is_compared_with_the_original_until_it_has_been_named_wrongly() {
    let mut round = Round::new(Exercise::of(Drill::Diagnose), 3);
    assert!(round.submit(None).is_none(), "no fault has been named");
    let named = if truth(&round) == 2.0 { StereoFault::Delayed } else { StereoFault::Mono };
    round.set_answer(named.number());
    round.listen(Side::Second);
    assert_eq!((truth(&round), round.side_name()), (1.0, "Original"));
    round.submit(None);
    assert_eq!((truth(&round), round.side_name()), (named.number(), "Your answer"));
}

fn on_day(round: &Round, day: u64) -> Vec<Record> {
    let time = Some((NaiveDate::default() + Days::new(day)).into());
    Vec::from_iter(round.records().iter().map(|record| Record { time, ..record.clone() }))
}

fn plan(history: &[Vec<Record>], day: u64) -> Vec<Exercise> {
    let rounds = Vec::from_iter(history.iter().map(Vec::from_iter));
    practice::plan(&rounds, NaiveDate::default() + Days::new(day))
}

#[test]
fn practice_begins_with_the_weakest_skill_and_lasts_five_minutes() {
    let misses = |lesson: &Lesson| if lesson.id == "memory" { 3 } else { 1 };
    let history = LESSONS.each_ref().map(|lesson| on_day(&with_misses(lesson.exercise(), misses(lesson)), 0));
    for (day, parts) in [(0, 2), (1, 4)] {
        let plan = plan(&history, day);
        let seconds: usize = plan.iter().map(|part| 15 * part.count).sum();
        assert!(
            plan[0].lesson == "memory" && plan.len() == parts && (280..=330).contains(&seconds),
            "{plan:?}"
        );
        assert!(plan.iter().all(|part| part.pass_mark.is_none()) && plan[parts - 1].steps == 10);
    }
}

#[test]
fn a_skill_comes_back_at_growing_intervals_and_soon_again_after_a_lapse() {
    let (mut history, mut days) = (vec![on_day(&perfect(LESSONS[1].exercise()), 0)], Vec::new());
    for day in 1..=96 {
        if let Some(part) = plan(&history, day).into_iter().find(|part| part.lesson == LESSONS[1].id) {
            history.push(on_day(&with_misses(part, if day == 95 { 4 } else { 0 }), day));
            days.push(day);
        }
    }
    assert_eq!(days, [1, 3, 7, 15, 31, 63, 95, 96]);
}

#[test]
fn an_unfinished_test_is_never_pooled_with_its_retake() {
    let [pre_test, post_test, ..] = Exercise::tests();
    let (fragment, retake) =
        (on_day(&with_misses(pre_test.clone(), 60), 0)[..25].to_vec(), on_day(&perfect(pre_test), 1));
    for knows_length in [true, false] {
        let mut rounds = [fragment.clone(), retake.clone(), on_day(&perfect(post_test.clone()), 2)];
        rounds
            .iter_mut()
            .flatten()
            .for_each(|record| record.questions = record.questions.filter(|_| knows_length));
        let section = Report::new(&rounds, &Filter::default()).trainees.remove(0).sections.remove(0);
        assert_eq!(
            (&section.data["pre"]["trials"], &section.data["pre"]["mean_abs_error"]),
            (&60.into(), &0.0.into())
        );
        assert!(section.sentences.contains(&"An unfinished pre-test is not counted.".into()));
    }
    let section =
        Report::new(&[fragment.clone(), fragment], &Filter::default()).trainees.remove(0).sections.remove(0);
    assert!(
        section.data["pre"]["trials"] == 25 && section.sentences.join(" ").contains("unfinished: 25 of 60")
    );
}

#[test]
fn the_overview_has_the_place_the_time_the_best_results_and_the_trend() {
    let tries = [(0, 6), (0, 1), (0, 4), (1, 0)];
    let rounds =
        Vec::from_iter((0..).zip(tries).map(|(day, (lesson, misses))| {
            on_day(&with_misses(LESSONS[lesson].exercise(), misses), day / 2)
        }));
    let overview = Report::new(&rounds, &Filter::default()).trainees.remove(0).overview;
    assert_eq!(
        Vec::from_iter(overview.figures.iter().map(|figure| &*figure.1)),
        ["2 of 10", "9 min", "4", "2"]
    );
    assert_eq!(
        overview.sentences[..2],
        [
            "Next is lesson 3: Narrow widths.",
            "Your latest 2 rounds were 83% right, and the 2 before them 71%."
        ]
    );
    assert_eq!(overview.tables[0].rows[1][..3], ["Three widths", "3", "11 of 12, passed"]);
}
