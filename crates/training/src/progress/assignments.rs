//! A class's work on each exercise that has a title: a row for each trainee, and the errors by width.

use super::figures::{NO_FIGURE, degrees, signed};
use super::ranges::{Errors, Ranges};
use super::rounds::{Answers, group};
use super::{Section, Table, shown_name};
use crate::chart::{Axis, Chart, Mark, Series, Tone};
use crate::{Record, course, diagnosis, practice, summary};
use serde::Serialize;
use serde_json::json;

pub const NOT_AN_EXAM: &str = "This is practice and not an exam: a results file can be edited.";
/// With more references than this, errors are shown by range.
const MOST_WIDTHS: usize = 12;

/// One trainee's latest finished round of an exercise, or else their latest. The names are JSON keys, and never change.
#[derive(Debug, Default, PartialEq, Serialize)]
pub struct Grade {
    pub trainee: String,
    /// Zero if they have handed in only other work.
    pub rounds: usize,
    pub finished: bool,
    pub answered: usize,
    pub questions: Option<u32>,
    pub right: Option<usize>,
    pub passed: Option<bool>,
    /// In degrees.
    pub mean_abs_error: Option<f64>,
    pub bias: Option<f64>,
    pub guessing: Option<bool>,
    /// Of the mean error, since their finished round before it with the same drill, widths and way of listening.
    pub change: Option<f64>,
    pub date: Option<String>,
}

#[derive(Debug)]
pub struct Assignment {
    pub title: String,
    pub grades: Vec<Grade>,
    pub section: Section,
}

fn is_finished(round: &&Answers) -> bool {
    round.len() >= round[0].questions.unwrap_or(0) as usize
}

fn errors(round: &[&Record]) -> Option<Errors> {
    round[0].drill.has_errors().then(|| Errors::of(round.iter().copied()))
}

/// A teacher may use one title twice. The widths are left out, as a lesson fits them to the head.
type Key = (String, &'static str, Option<u32>, Option<usize>);

fn key(record: &Record) -> Key {
    (
        record.exercise.to_lowercase(),
        record.drill.id(),
        record.questions,
        record.pass_mark.map(|mark| mark as usize),
    )
}

/// `people` has each trainee's rounds, oldest first. The latest exercise comes first.
pub fn of(people: &[&[Answers]]) -> Vec<Assignment> {
    // A spreadsheet may have joined several rounds in one file.
    let parts = |round| {
        group(std::slice::from_ref(round), |record| Some(key(record)))
            .into_iter()
            .flat_map(|(_, parts)| parts)
    };
    let people = Vec::from_iter(people.iter().map(|own| Vec::from_iter(own.iter().flat_map(parts))));
    let is_set = |record: &Record| !["", practice::TITLE].contains(&&*record.exercise);
    let mut all = group(&people.concat(), |record| is_set(record).then(|| key(record)));
    all.sort_by_key(|(_, rounds)| std::cmp::Reverse(rounds.iter().map(|round| round[0].time).max()));
    let assignment = |(key, rounds): &(Key, Vec<Answers>)| {
        let (grades, counted): (Vec<_>, Vec<_>) = people.iter().map(|own| grade(own, key)).unzip();
        let first = rounds[0][0];
        let mut title = first.exercise.clone();
        if all.iter().any(|(other, _)| other.0 == key.0 && other != key) {
            let counts = [(key.2.map(|count| count as usize), "questions"), (key.3, "to pass")];
            let counts = counts.iter().filter_map(|(count, words)| Some(format!(", {} {words}", (*count)?)));
            title += &format!(" ({}{})", first.drill.name(), String::from_iter(counts));
        }
        Assignment {
            section: section(&title, &grades, &Vec::from_iter(counted.into_iter().flatten())),
            title,
            grades,
        }
    };
    all.iter().map(assignment).collect()
}

/// Also gives the round that counts.
fn grade<'a>(own: &[Answers<'a>], wanted: &Key) -> (Grade, Option<Answers<'a>>) {
    let tries = || own.iter().enumerate().filter(|(_, round)| key(round[0]) == *wanted);
    let grade = Grade { trainee: own[0][0].trainee.clone(), rounds: tries().count(), ..Grade::default() };
    let Some((place, round)) = tries().rfind(|(_, round)| is_finished(round)).or(tries().next_back()) else {
        return (grade, None);
    };
    let (first, finished, now) = (round[0], is_finished(&round), errors(round));
    let is_alike = |other: &&Answers| {
        let level = |record: &Record| (record.drill, record.steps, record.range, record.band.clone());
        level(other[0]) == level(first) && other[0].listening() == first.listening() && is_finished(other)
    };
    let before = own[..place].iter().rfind(is_alike).and_then(|before| errors(before)).filter(|_| finished);
    let grade = Grade {
        finished,
        answered: round.len(),
        questions: first.questions,
        right: first.drill.counts_hits().then(|| summary::hits(round.iter().copied())),
        passed: course::has_passed(round.iter().copied()),
        mean_abs_error: now.map(|now| now.absolute.mean),
        bias: now.map(|now| now.signed.mean),
        guessing: diagnosis::judge_guessing(round),
        change: now.zip(before).map(|(now, before)| now.absolute.mean - before.absolute.mean),
        date: first.time.map(|time| time.date().to_string()),
        ..grade
    };
    (grade, Some(round.clone()))
}

fn section(title: &str, grades: &[Grade], counted: &[Answers]) -> Section {
    let mut section = Section { title: format!("Class: {title}"), ..Section::default() };
    let count = |is: fn(&Grade) -> bool| grades.iter().filter(|grade| is(grade)).count();
    section.figures.push(("Finished", format!("{} of {}", count(|grade| grade.finished), grades.len())));
    if count(|grade| grade.passed.is_some()) > 0 {
        section.figures.push(("Passed", count(|grade| grade.passed == Some(true)).to_string()));
    }
    let answers = counted.concat();
    if let Some(Errors { absolute, signed: bias, .. }) = errors(&answers) {
        section.figures.extend([("Mean error", degrees(absolute.mean)), ("Bias", signed(bias.mean, "°"))]);
        section
            .sentences
            .push("A bias above zero is too wide, and a change below zero is better than last time.".into());
    }
    let repeated = Vec::from_iter(
        grades.iter().filter(|grade| grade.rounds > 1).map(|grade| shown_name(&grade.trainee)),
    );
    if !repeated.is_empty() {
        let names = repeated.join("; ");
        section.sentences.push(format!("The latest finished round counts. Two trainees with one name share a row. Several rounds are from: {names}."));
    }
    section.sentences.push(NOT_AN_EXAM.into());
    if answers[0].drill.matches_width() {
        section.charts.push(by_width(counted));
    }
    let row = |grade: &Grade| {
        let finished = match grade {
            Grade { rounds: 0, .. } => "no file".into(),
            Grade { finished: true, .. } => "yes".into(),
            _ => format!("{} of {}", grade.answered, grade.questions.unwrap_or_default()),
        };
        let passed = grade
            .passed
            .filter(|_| grade.finished)
            .map_or("", |has_passed| if has_passed { ", passed" } else { ", not passed" });
        let figures = [
            grade.right.map(|right| format!("{right} of {}{passed}", grade.answered)),
            grade.mean_abs_error.map(degrees),
            grade.bias.map(|bias| signed(bias, "°")),
            grade.guessing.map(|is_guessing| if is_guessing { "yes" } else { "no" }.into()),
            grade.change.map(|change| signed(change, "°")),
        ];
        [shown_name(&grade.trainee).into(), finished]
            .into_iter()
            .chain(figures.map(|own| own.unwrap_or(NO_FIGURE.into())))
            .collect()
    };
    let headings = vec!["Trainee", "Finished", "Right", "Error", "Bias", "Guessing", "Change"];
    section.tables.push(Table { headings, rows: grades.iter().map(row).collect() });
    section.data = json!({ "exercise": title, "grades": grades });
    section
}

fn by_width(rounds: &[Answers]) -> Chart {
    let mut widths = group(rounds, |record| Some(record.reference.to_bits()));
    widths.sort_by_key(|(bits, _)| *bits);
    let point = |(bits, rounds): &(u32, Vec<Answers>)| {
        [f32::from_bits(*bits).into(), Errors::of(rounds.iter().flatten().copied()).absolute.mean]
    };
    let chart = match widths.len() {
        ..=MOST_WIDTHS => {
            let series = Series::new("", Mark::Joined, Tone::Own, widths.iter().map(point));
            Chart::from_zero("", Axis::width("Reference"), ("Mean error", "°"), vec![series])
        }
        _ => Ranges::error_chart(vec![Ranges::of(rounds).error_series("", Mark::Dots, Tone::Own, 0.0)]),
    };
    Chart { title: "The class's errors by width".into(), ..chart }
}

#[test]
fn a_grade_is_of_the_latest_finished_round_and_compares_with_the_one_before() {
    let round = |name: &str, title: &str, errors: &[f32]| {
        let record = |(index, error): (usize, &f32)| Record {
            question: index + 1,
            reference: 20.0,
            answer: Some(20.0 + error),
            trainee: name.into(),
            exercise: title.into(),
            questions: Some(3),
            pass_mark: Some(2),
            ..Record::default()
        };
        Vec::from_iter(errors.iter().enumerate().map(record))
    };
    let rounds = [
        round("Ada", "Week 1", &[9.0, -9.0, 6.0]),
        round("Cy", "Week 1", &[1.0, 1.0, 1.0]),
        round("ada", "Week 2", &[0.0, -3.0, -6.0]),
        round("Ada", "Week 2", &[30.0]),
        round("Bo", "week 2", &[12.0, 0.0]),
    ];
    let report = super::Report::new(&rounds, &Default::default());
    let week = report.assignments.iter().find(|assignment| assignment.title == "Week 2").unwrap();
    assert_eq!(
        Vec::from_iter(week.section.tables[0].rows.iter().map(|row| row.join("|"))),
        [
            "Ada|yes|2 of 3, passed|3.0°|−3.0°|–|−5.0°",
            "Bo|2 of 3|1 of 2|6.0°|+6.0°|–|–",
            "Cy|no file|–|–|–|–|–"
        ]
    );
    assert_eq!(
        (week.grades[0].rounds, &week.section.charts[0].series[0].points[..]),
        (2, &[[20.0, 4.2]][..])
    );
}

#[test]
fn two_exercises_in_one_file_or_under_one_title_are_graded_apart() {
    let record = |title: &str, questions| Record {
        answer: Some(20.0),
        exercise: title.into(),
        questions: Some(questions),
        ..Record::default()
    };
    let rounds =
        [vec![record("Week 1", 2), record("Week 1", 2), record("Week 2", 1)], vec![record("Week 1", 5)]];
    let report = super::Report::new(&rounds, &Default::default());
    assert_eq!(
        Vec::from_iter(report.assignments.iter().map(|own| (&*own.title, own.grades[0].finished))),
        [("Week 1 (Match, 2 questions)", true), ("Week 2", true), ("Week 1 (Match, 5 questions)", false)]
    );
}
