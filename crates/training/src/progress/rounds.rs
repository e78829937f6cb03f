//! Answers in their rounds, and ways to sort them.

use crate::Record;
use std::collections::HashMap;

/// In answers.
const LONGEST_SHORT: usize = 10;
const USUAL_LENGTH: usize = 20;

/// Some of the answers of one round. Never empty.
pub type Answers<'a> = Vec<&'a Record>;

/// Sorts answers by `key`, and keeps them in their rounds. Those with no key are left out.
pub fn group<'a, K: Clone + Eq + std::hash::Hash>(
    rounds: &[Answers<'a>],
    key: impl Fn(&'a Record) -> Option<K>,
) -> Vec<(K, Vec<Answers<'a>>)> {
    let (mut places, mut groups) = (HashMap::new(), Vec::<(K, Vec<Answers>)>::new());
    for (index, round) in rounds.iter().enumerate() {
        for (key, record) in round.iter().filter_map(|&record| Some((key(record)?, record))) {
            let (place, last_round) = places.entry(key).or_insert_with_key(|key| {
                groups.push((key.clone(), Vec::new()));
                (groups.len() - 1, None)
            });
            let rounds = &mut groups[*place].1;
            match rounds.last_mut().filter(|_| *last_round == Some(index)) {
                Some(round) => round.push(record),
                None => rounds.push(vec![record]),
            }
            *last_round = Some(index);
        }
    }
    groups
}

/// The rounds on which a trend may rest. A few answers at the end of a line would tilt it and widen its
/// interval, so short rounds count only when enough in a row make up a usual one.
pub fn long_enough<'a>(rounds: &[Answers<'a>]) -> Vec<Answers<'a>> {
    let (mut counted, mut waiting) = (Vec::new(), Vec::new());
    for round in rounds {
        if round.len() > LONGEST_SHORT {
            waiting.clear();
            counted.push(round.clone());
        } else {
            waiting.extend(round);
            if waiting.len() >= USUAL_LENGTH {
                counted.push(std::mem::take(&mut waiting));
            }
        }
    }
    counted
}
