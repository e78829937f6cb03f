//! The words of a question.

use crate::editor::Scene;
use crate::editor::theme::{ORANGE, PURPLE};
use crate::editor::widgets::stage::Caption;
use crate::editor::widgets::text::signed;
use crate::engine::sources::side_law::side_gain;
use crate::training::restore::Band;
use crate::training::{Drill, Record, Round, Side, Wait, verdict};
use egui::Key;

/// The name, tooltip and key of each side.
pub fn sides(drill: Drill) -> [(&'static str, &'static str, Key); 2] {
    match drill {
        Drill::Threshold => [("A", "Hear the first width", Key::A), ("B", "Hear the second width", Key::B)],
        Drill::Scale => [
            ("Pair A", "Hear its two widths in turn", Key::A),
            ("Pair B", "Hear its two widths in turn", Key::B),
        ],
        Drill::Restore => [
            ("Original", "Hear the song as it should be", Key::R),
            ("Answer", "Hear what you have set", Key::A),
        ],
        _ => [("Reference", "Hear the hidden sound", Key::R), ("Answer", "Hear what you have set", Key::A)],
    }
}

fn feedback(round: &Round, record: &Record) -> Caption {
    let (answer, reference) = (round.answer(), record.reference);
    let mut caption = Caption { headline: verdict(record), ..Caption::default() };
    caption.details = match record.widths[..] {
        [a, b] => vec![(format!("A {a:.1}°"), ORANGE), (format!("B {b:.1}°"), PURPLE)],
        _ => vec![
            (format!("Answer {answer}").replace('-', "−"), PURPLE),
            (format!("{} {reference}", sides(round.drill())[0].0).replace('-', "−"), ORANGE),
        ],
    };
    if record.is_right() {
        return caption;
    }
    if round.drill() == Drill::Restore {
        let db = 20.0 * (side_gain(answer) / side_gain(reference)).log10();
        caption.note = format!("The side is {} dB from the original", signed(db, 1));
    } else if let Some(known) = round.audibility.as_ref().filter(|_| round.drill().matches_width()) {
        let own = known.own_steps(answer, reference).map(|own| format!(", or {own:.1} of your own"));
        if known.is_inaudible(answer, reference) {
            caption.headline = format!("{}° off: too close to hear", (answer - reference).abs());
            caption.note = "Less than one audible step, by a model of hearing".into();
        } else {
            caption.note =
                format!("{:.1} audible steps{}", known.steps(answer, reference), own.unwrap_or_default());
        }
    }
    caption
}

pub fn caption(scene: &Scene, round: &Round) -> Caption {
    let hint = Caption::hint;
    if let Some(record) = round.revealed() {
        return feedback(round, record);
    }
    let name = sides(round.drill())[round.side() as usize].0;
    match (round.drill(), round.wait()) {
        _ if scene.session.obstacle(round.exercise()).is_some() => hint("Paused", "See the message above"),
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
        (Drill::Restore, _) if round.side() == Side::First => {
            hint("Original", "This is how wide it should be")
        }
        (Drill::Restore, _) => hint(
            "Put it right",
            &format!(
                "The {} {} too wide or too narrow",
                round.exercise().band.name().to_lowercase(),
                if round.exercise().band == Band::Whole { "is" } else { "are" }
            ),
        ),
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
