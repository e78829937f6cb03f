//! Every round by itself, to choose those to leave out.

use super::figures::degrees;
use super::ranges::Errors;
use super::rounds::group;
use super::section::title;
use super::{Filter, NamedRound};
use crate::{Record, diagnosis};

/// One trainee's answers in one log.
#[derive(Debug)]
pub struct ListedRound {
    pub log: String,
    pub trainee: String,
    /// When it began, or else the name of its file.
    pub when: String,
    pub title: String,
    pub outcome: String,
}

/// Those that fit `filter`, whether left out or not. The latest comes first.
pub fn list<'a>(
    rounds: impl DoubleEndedIterator<Item = NamedRound<'a>>,
    filter: &Filter,
) -> Vec<ListedRound> {
    let mut listed = Vec::new();
    for (log, records) in rounds.rev() {
        let people = group(&[records.iter().collect()], |record| {
            record.drill.asks_questions().then(|| record.trainee.to_lowercase())
        });
        let fitting = people.iter().filter(|(_, own)| own[0].iter().any(|record| filter.admits(record)));
        listed.extend(fitting.map(|(_, own)| describe(log, &own[0])));
    }
    listed
}

fn describe(log: &str, records: &[&Record]) -> ListedRound {
    let first = records[0];
    let mut outcome = format!("{} answer{}", records.len(), if records.len() == 1 { "" } else { "s" });
    let is_one_drill = records.iter().all(|record| record.drill == first.drill);
    if is_one_drill && first.drill.plays_straight() {
        outcome += &format!(", {} right", crate::summary::hits(records.iter().copied()));
    } else if is_one_drill && first.drill.has_errors() {
        outcome += &format!(", mean error {}", degrees(Errors::of(records.iter().copied()).absolute.mean));
    }
    if is_one_drill && diagnosis::is_guessing(records) {
        outcome += ", no better than guessing";
    }
    let subject = match (&*first.exercise, first.drill) {
        _ if !is_one_drill => "Several drills".into(),
        ("", drill) => drill.name().into(),
        (exercise, drill) => format!("{exercise}: {}", drill.name()),
    };
    let file = log.rsplit(['/', '\\']).next().unwrap_or(log);
    ListedRound {
        log: log.into(),
        trainee: first.trainee.clone(),
        when: first.time.map_or(file.into(), |time| time.format("%Y-%m-%d %H:%M").to_string()),
        title: title(&subject, first),
        outcome,
    }
}
