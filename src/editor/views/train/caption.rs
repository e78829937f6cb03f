//! The words of a question.

use crate::editor::Scene;
use crate::editor::theme::{ORANGE, PURPLE};
use crate::editor::widgets::stage::Caption;
use crate::training::{Feedback, Round};

fn feedback(round: &Round) -> Option<Caption> {
    let Feedback { headline, sides: [first, second], note } = round.feedback()?;
    let mut details = vec![(second, PURPLE), (first, ORANGE)];
    if round.drill().is_choice() {
        details.reverse();
    }
    Some(Caption { headline, details, note })
}

pub fn caption(scene: &Scene, round: &Round) -> Caption {
    let hint = Caption::hint;
    match () {
        _ if let Some(feedback) = feedback(round) => feedback,
        _ if scene.session.obstacle(round.exercise()).is_some() => hint("Paused", "See the message above"),
        _ if !scene.session.is_ready() => hint("One moment", "The music is not ready yet"),
        _ if scene.session.quiz.paused => hint("Paused", "Press Resume to go on"),
        _ => {
            let [headline, detail] = round.hint();
            hint(&headline, &detail)
        }
    }
}
