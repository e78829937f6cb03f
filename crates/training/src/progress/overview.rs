//! One trainee at a glance: their place in the course, the time practised, the best results and the trend.

use super::figures::date;
use super::rounds::{Answers, group};
use super::{Section, Table, curves, matching::level_words};
use crate::chart::Axis;
use crate::course::{self, Course, LESSONS};
use crate::drills::DrillOption;
use crate::outcome::as_sentence;
use crate::summary::hits;
use crate::{Record, practice};
use serde_json::json;
use std::collections::BTreeSet;

const LISTED: usize = 20;
/// The trend compares so many of the latest rounds with as many before them.
const COMPARED: usize = 5;

/// `sections` are the trainee's others, which alone may claim an improvement.
pub fn section(rounds: &[Answers], sections: &[Section]) -> Section {
    let (course, answers) = (Course::of(rounds), || rounds.iter().flatten());
    let seconds =
        answers().filter_map(|record| record.seconds).fold(0.0, |sum, seconds| sum + f64::from(seconds));
    let days = BTreeSet::from_iter(answers().filter_map(|record| Some(record.time?.date()))).len();
    let scored = group(rounds, |record| record.drill.counts_hits().then_some(()));
    let scored = scored.first().map_or(&[][..], |(_, rounds)| rounds);
    let mut section = Section { title: "Overview".into(), ..Section::default() };
    section.figures = vec![
        ("Lessons passed", format!("{} of {}", course.ticks(), LESSONS.len())),
        ("Time practised", duration(seconds)),
        ("Rounds", rounds.len().to_string()),
        ("Days", days.to_string()),
    ];
    section.sentences.push(match course.next() {
        Some(next) => format!("Next is lesson {}: {}", next + 1, as_sentence(LESSONS[next].title)),
        None => "The course is complete.".into(),
    });
    section.sentences.extend(trend(scored, sections));
    let by_round =
        curves::by_round("Right answers, round by round", ("", "%"), scored, curves::percent_right);
    section.charts.extend(by_round.map(|mut chart| {
        chart.y = Axis::percent("Harder rounds give lower scores");
        chart
    }));
    let best = best_results(scored);
    let row = |best: &Best| {
        let tick = if course::has_passed(best.round.iter().copied()) == Some(true) { ", passed" } else { "" };
        let result = format!("{} of {}{tick}", best.right, best.round.len());
        vec![best.name.clone(), best.tries.to_string(), result, date(best.round[0].time)]
    };
    let rows = Vec::from_iter(best.iter().take(LISTED).map(row));
    section.tables.extend(
        (!rows.is_empty()).then(|| Table { headings: vec!["Exercise", "Rounds", "Best", "On"], rows }),
    );
    let passed = LESSONS.iter().zip(course.passed).filter(|lesson| lesson.1).map(|lesson| lesson.0.id);
    let best = best.iter().map(|best| {
        json!({ "exercise": best.name, "rounds": best.tries, "right": best.right, "answers": best.round.len() })
    });
    section.data = json!({
        "lessons_passed": Vec::from_iter(passed),
        "next_lesson": course.next().map(|next| LESSONS[next].id),
        "seconds": seconds.round(),
        "rounds": rounds.len(),
        "days": days,
        "best": Vec::from_iter(best),
    });
    section
}

fn duration(seconds: f64) -> String {
    match seconds.round().max(0.0) as u64 {
        seconds @ ..60 => format!("{seconds} s"),
        seconds @ ..3600 => format!("{} min", seconds / 60),
        seconds => format!("{} h {} min", seconds / 3600, seconds / 60 % 60),
    }
}

fn trend(scored: &[Answers], sections: &[Section]) -> Vec<String> {
    let compared = COMPARED.min(scored.len() / 2);
    let [before, latest] = [2, 1]
        .map(|back| curves::percent_right(&scored[scored.len() - back * compared..][..compared].concat()));
    let lately = latest.zip(before).filter(|_| compared > 1).map(|(latest, before)| {
        format!("Your latest {compared} rounds were {latest:.0}% right, and the {compared} before them {before:.0}%.")
    });
    let improved =
        Vec::from_iter(sections.iter().filter(|section| section.has_improved).map(|section| &*section.title));
    let claim = match improved.is_empty() {
        true => "A clear trend takes several rounds of the same exercise, and none shows yet.".into(),
        false => format!("You are clearly better than you were at: {}.", improved.join("; ")),
    };
    lately.into_iter().chain([claim]).collect()
}

struct Best<'a> {
    name: String,
    tries: usize,
    right: usize,
    round: Answers<'a>,
}

/// One for each exercise, and for each level of a drill. The latest played comes first.
fn best_results<'a>(scored: &[Answers<'a>]) -> Vec<Best<'a>> {
    let name = |first: &Record| match first.drill {
        _ if !first.exercise.is_empty() => first.exercise.clone(),
        drill if drill.offers(DrillOption::Widths) => format!("{}, {}", drill.name(), level_words(first)),
        drill => drill.name().into(),
    };
    // The parts of a practice are too unlike to have one best.
    let groups = group(scored, |record| {
        let level =
            record.exercise.is_empty().then(|| (record.drill, record.steps, record.range.map(f32::to_bits)));
        (record.exercise != practice::TITLE).then_some((&record.exercise, level))
    });
    let mut best = Vec::from_iter(groups.into_iter().filter_map(|(_, rounds)| {
        // Against the whole round, so that one lucky answer before an early end is no best.
        let share = |round: &&Answers| {
            hits(round.iter().copied()) as f32
                / round.len().max(round[0].questions.unwrap_or(0) as usize) as f32
        };
        let round = rounds.iter().max_by(|a, b| share(a).total_cmp(&share(b)))?.clone();
        let best =
            Best { name: name(round[0]), tries: rounds.len(), right: hits(round.iter().copied()), round };
        Some((rounds.last()?[0].time, best))
    }));
    best.sort_by_key(|(latest, _)| *latest);
    best.into_iter().rev().map(|(_, best)| best).collect()
}
