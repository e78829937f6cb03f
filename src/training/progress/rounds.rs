//! Answers in their rounds, and ways to sort them.

use crate::training::Record;
use std::collections::HashMap;

/// Some of the answers of one round. Never empty.
pub type Round<'a> = Vec<&'a Record>;

/// Sorts answers by `key`, and keeps them in their rounds. Those with no key are left out.
pub fn group<'a, K: Clone + Eq + std::hash::Hash>(
    rounds: &[Round<'a>],
    key: impl Fn(&'a Record) -> Option<K>,
) -> Vec<(K, Vec<Round<'a>>)> {
    let (mut places, mut groups) = (HashMap::new(), Vec::<(K, Vec<Round>)>::new());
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

/// All that makes the same task easier or harder to hear.
pub fn conditions(record: &Record) -> ([&str; 6], bool) {
    let Record { material, output, hrir, room, answer_material, answer_room, feedback, .. } = record;
    ([material, output, hrir, room, answer_material, answer_room], *feedback)
}
