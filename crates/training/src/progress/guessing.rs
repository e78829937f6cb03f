//! Which rounds of a section are no better than guessing.

use super::rounds::Round;
use super::section::Section;
use crate::Drill;
use crate::diagnosis::{guessing_advice, is_guessing};

pub fn add(section: &mut Section, rounds: &[Round]) {
    let guessed: Vec<_> = rounds.iter().map(|round| is_guessing(round)).collect();
    let numbers: Vec<_> = (1..=rounds.len()).filter(|number| guessed[number - 1]).collect();
    let drill = rounds[0][0].drill;
    let advice = guessing_advice(drill);
    // Rounds that are too short to judge alone can be judged together, unless each is its own staircase.
    let is_all = || drill != Drill::Threshold && is_guessing(&rounds.concat());
    section.sentences.extend(match numbers[..] {
        _ if numbers.len() == rounds.len() || is_all() => {
            Some(format!("These answers are no better than guessing. {advice}"))
        }
        [] => None,
        [.., last] if last == rounds.len() => {
            Some(format!("The latest round is no better than guessing. {advice}"))
        }
        [only] => Some(format!("Round {only} was no better than guessing.")),
        [.., last] => Some(format!(
            "{} rounds were no better than guessing, the last being round {last}.",
            numbers.len()
        )),
    });
    section.data["guessing"] = guessed.into();
}
