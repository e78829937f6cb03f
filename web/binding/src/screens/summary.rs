//! The end of a round: its verdict, one next step, and the file for a teacher.

use super::owned;
use crate::files::log;
use crate::protocol::{Button, Command, Screen, TextFile};
use crate::session::Session;
use crate::training::progress::html;
use crate::training::{Exercise, Record, Round};

pub fn screen(session: &Session, round: &Round) -> Screen {
    let (quiz, mut screen) = (&session.quiz, Screen { id: "summary".into(), ..Screen::default() });
    screen.kicker = if round.is_complete() { "Round complete" } else { "Round ended" }.into();
    match session.outcome().filter(|_| !quiz.withholds_results()) {
        Some(outcome) => {
            screen.title = outcome.score;
            screen.text = [outcome.advice].into_iter().chain(round.lack()).collect();
            screen.chart =
                round.chart().map_err(|cause| screen.text.push(cause)).ok().as_ref().map(html::chart);
            screen.figures = if round.drill().plays_straight() { Vec::new() } else { owned(round.figures()) };
            screen.main = Some(Button::new(outcome.action, Command::TakeNextStep));
            screen.others.extend(
                (round.misses() > 0).then(|| Button::new("Play the misses again", Command::ReplayMisses)),
            );
            screen
                .others
                .extend(quiz.can_go_on().then(|| Button::new("Go on with this round", Command::ResumeRound)));
            screen.hand_in = hand_in(session, round.exercise());
        }
        None => {
            screen.title = "Your results come at the end".into();
            screen.text = vec!["Your place is kept, also if you close this page.".into()];
            screen.main = Some(Button::new("Go on", Command::ResumeRound));
            screen.others.push(Button::new("Give up and see the results", Command::GiveUp));
        }
    }
    screen.others.push(Button::new("Back to the start page", Command::LeaveRound));
    screen.announcement = format!("{}. {}. {}", screen.kicker, screen.title, screen.text.join(" "));
    screen
}

/// The log of the latest finished round of a teacher's exercise, or else of the latest that can no longer go on.
pub fn hand_in(session: &Session, exercise: &Exercise) -> Option<TextFile> {
    let (bookmarks, title) = (session.store.own_bookmarks(), exercise.title.replace(char::is_control, " "));
    let is_its = |first: &Record| {
        let is_as_long = exercise.drill.is_listening_test() || first.questions == Some(exercise.count as u32);
        (&*first.exercise, first.drill) == (title.trim(), exercise.drill)
            && is_as_long
            && !first.trainee.is_empty()
    };
    let rounds = session.store.rounds.iter().filter(|round| exercise.shuffle && is_its(&round[0]));
    let rounds = rounds.filter(|round| !bookmarks.iter().any(|bookmark| bookmark.withholds(round)));
    let round = rounds.max_by_key(|round| round.len() >= round[0].questions.unwrap_or(0) as usize)?;
    let csv = log::to_csv(round, true, |_| Some(*session.now.offset())).ok()?;
    let name = log::name_to_hand_in(&title, &round[0].trainee, &log::stem_of(round[0].time?));
    Some(TextFile { name, text: String::from_utf8(csv).ok()? })
}
