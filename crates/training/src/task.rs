//! One question of a round, as it was drawn.

use super::Placing;

#[derive(Clone, Copy)]
pub enum Task {
    /// Set the pot to the reference, from a start that says nothing of it.
    Set {
        reference: f32,
        start: f32,
    },
    /// The difference is the staircase's to choose.
    Wider {
        second_is_wider: bool,
    },
    Pairs([f32; 4]),
    /// Steer the image to a target, which counts from 1 at the left.
    Place {
        target: u8,
        start: f32,
    },
    Height {
        placing: Placing,
        is_practice: bool,
        after_rest: bool,
    },
}
