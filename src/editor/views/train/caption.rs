//! The words of a question.

use crate::app::listening_tests;
use crate::editor::Scene;
use crate::editor::theme::{ORANGE, PURPLE};
use crate::editor::widgets::stage::Caption;
use crate::training::{Drill, Round, Side, Wait, verdict};
use egui::Key;

/// The name, tooltip and key of each side.
pub fn sides(drill: Drill) -> [(&'static str, &'static str, Key); 2] {
    match drill {
        Drill::Threshold => [("A", "Hear the first width", Key::A), ("B", "Hear the second width", Key::B)],
        Drill::Scale => [
            ("Pair A", "Hear its two widths in turn", Key::A),
            ("Pair B", "Hear its two widths in turn", Key::B),
        ],
        _ => [("Reference", "Hear the hidden sound", Key::R), ("Answer", "Hear what you have set", Key::A)],
    }
}

pub fn caption(scene: &Scene, round: &Round) -> Caption {
    let hint = Caption::hint;
    if let Some(record) = round.revealed() {
        let details = match record.widths[..] {
            [a, b] => vec![(format!("A {a:.1}°"), ORANGE), (format!("B {b:.1}°"), PURPLE)],
            _ => vec![
                (format!("Answer {}", round.answer()).replace('-', "−"), PURPLE),
                (format!("Reference {}", record.reference).replace('-', "−"), ORANGE),
            ],
        };
        return Caption { headline: verdict(record), details };
    }
    let name = sides(round.drill())[round.side() as usize].0;
    match (round.drill(), round.wait()) {
        _ if listening_tests::obstacle(round.exercise(), &scene.session.project).is_some() => {
            hint("Paused", "See the message above")
        }
        _ if !scene.session.is_ready() => hint("One moment", "The music is not ready yet"),
        _ if scene.session.quiz.paused => hint("Paused", "Press Resume to go on"),
        (_, Some(Wait::Hearing(left))) => {
            hint("Listen", &format!("It plays only once, for {} s more", left.ceil()))
        }
        (_, Some(Wait::Silence(left))) => hint("Hold it in mind", &format!("Your turn in {} s", left.ceil())),
        (_, Some(Wait::Rest)) => hint("Halfway", "Rest your ears, and go on when you are ready"),
        (Drill::Height, _) if round.is_practice() => {
            hint("How high is it?", "Practice: this answer does not count")
        }
        (Drill::Height, _) => hint("How high is it?", "Click the height that you hear"),
        (Drill::Placement, _) => hint(
            &format!("Target {}", round.target().unwrap_or_default()),
            "Steer the sound there, then give both ratings",
        ),
        (Drill::HeightMatch, _) if round.side() == Side::First => {
            hint("Reference", "Its height is hidden. Listen, then match it.")
        }
        (Drill::HeightMatch, _) => hint("Your answer", "Make it as high as the reference"),
        (Drill::Learn, _) => hint(&format!("Width {}", round.answer()), "Move the pot, or click an anchor"),
        (Drill::Name, _) => hint("How wide is this?", "Set the pot to the width that you hear"),
        (Drill::Threshold, _) => hint(&format!("This is {name}"), "Compare the two, then pick the wider"),
        (Drill::Scale, _) => hint(
            name,
            if round.sound().is_some_and(|sound| sound % 2 == 0) {
                "Two widths take turns: now the narrower"
            } else {
                "Two widths take turns: now the wider"
            },
        ),
        _ if round.side() == Side::First => hint("Reference", "Its width is hidden. Listen, then match it."),
        _ => hint("Your answer", "Make it as wide as the reference"),
    }
}
