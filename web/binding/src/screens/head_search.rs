//! Find your head.

use crate::protocol::{Button, Colour, Command, Screen};
use crate::session::Session;
use crate::training::head_search::{Search, Stage};

pub fn screen(session: &Session, search: &Search) -> Screen {
    let ([title, advice], is_ready) = (search.stage().words(), session.trials.is_some());
    let mut screen = Screen {
        id: format!("head {title}"),
        kicker: "Find your head".into(),
        announcement: format!("{title} {advice}"),
        others: vec![Button::new("Cancel", Command::CloseSearch { accept: false })],
        title,
        text: vec![advice],
        ..Screen::default()
    };
    let candidate = |(place, is_heard): (usize, bool)| {
        let label = format!("Head {}{}", place + 1, if is_heard { "" } else { " (not heard yet)" });
        let is_playing = search.playing() == place && !session.quiz.paused;
        Button::new(label, Command::HearHead { place }).key(place + 1).toggle(is_playing, Colour::Purple)
    };
    screen.main = Some(match search.stage() {
        Stage::Introduction => {
            Button::new(if is_ready { "Start" } else { "Preparing…" }, Command::StartSearch).enabled(is_ready)
        }
        Stage::Asking(question) => {
            screen.kicker = format!("Find your head: {}", question.name());
            screen.text.push("Listen to every head, go back to the best one, and pick it.".into());
            screen.listen = search.heard().enumerate().map(candidate).collect();
            screen
                .others
                .push(Button::new("No difference", Command::NoDifference).enabled(search.can_answer()));
            Button::new(format!("Pick head {}", search.playing() + 1), Command::PickHead)
                .enabled(search.can_answer())
        }
        Stage::Finished(head) => {
            screen.others.push(Button::new("Try again", Command::StartSearch));
            Button::new(
                if head.is_some() { "Use this head" } else { "Done" },
                Command::CloseSearch { accept: true },
            )
        }
    });
    screen
}
