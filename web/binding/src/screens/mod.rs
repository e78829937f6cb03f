//! The session as the page shows it. These files choose words and buttons, and hold no rules.

mod head_search;
mod question;
pub mod reports;
mod start;
mod summary;

use crate::engine::hrir::BuiltInHead;
use crate::files::built_in::BUILT_IN;
use crate::files::preferences::VOLUMES;
use crate::music::OWN;
use crate::protocol::{Button, Colour, Command, Correction, Field, Picture, Stage, Tab, View};
use crate::session::Session;
use crate::training::options::FieldKind;
use crate::training::{Exercise, Introduction, Round};

impl Button {
    fn new(label: impl Into<String>, command: Command) -> Self {
        Self {
            label: label.into(),
            tip: String::new(),
            command: Some(command),
            key: None,
            is_on: None,
            colour: Colour::Plain,
        }
    }

    fn tip(self, tip: &str) -> Self {
        Self { tip: tip.into(), ..self }
    }

    fn key(self, key: impl ToString) -> Self {
        Self { key: Some(key.to_string()), ..self }
    }

    fn enabled(self, is_enabled: bool) -> Self {
        Self { command: self.command.filter(|_| is_enabled), ..self }
    }

    fn toggle(self, is_on: bool, colour: Colour) -> Self {
        Self { is_on: Some(is_on), colour, ..self }
    }
}

impl Field {
    fn list(
        [name, tip]: [&str; 2],
        shown: &str,
        choices: impl IntoIterator<Item = (String, Command)>,
    ) -> Self {
        Self {
            name: name.into(),
            tip: tip.into(),
            shown: shown.into(),
            is_on: None,
            choices: choices.into_iter().collect(),
        }
    }

    fn switch([name, tip]: [&str; 2], is_on: bool, command: Command) -> Self {
        Self { is_on: Some(is_on), ..Self::list([name, tip], "", [(String::new(), command)]) }
    }
}

impl Stage {
    fn hint([headline, detail]: [impl Into<String>; 2], picture: Picture) -> Self {
        Self {
            headline: headline.into(),
            details: vec![(detail.into(), Colour::Plain)],
            picture,
            ..Self::default()
        }
    }
}

const LOADING: [&str; 2] = ["One moment", "The music is not ready yet"];

fn widths(own: Option<f32>, reference: Option<f32>) -> Picture {
    let [own, reference] = [own, reference].map(|width| Vec::from_iter(width.map(|width| [-width, width])));
    Picture::Arcs { own, reference }
}

/// From the sketches of two faults.
fn sketches(parts: [Vec<[f32; 2]>; 2]) -> Picture {
    let [own, reference] =
        parts.map(|parts| parts.into_iter().map(|ends| ends.map(|end| 60.0 * end)).collect());
    Picture::Arcs { own, reference }
}

fn owned(figures: Vec<(&str, String)>) -> Vec<(String, String)> {
    figures.into_iter().map(|(name, value)| (name.into(), value)).collect()
}

impl Session {
    pub(crate) fn view(&self) -> View {
        let heads =
            BuiltInHead::ALL.map(|head| (head.name().into(), Command::SetHead { id: head.id().into() }));
        let quiz = &self.quiz;
        let follows_clock = match &quiz.introduction {
            Some(introduction) => Introduction::follows_clock(introduction),
            None => quiz.running().is_some_and(Round::follows_clock),
        };
        let train = || match (&self.search, &quiz.round, &quiz.introduction) {
            (Some(search), ..) => head_search::screen(self, search),
            (_, None, _) => start::screen(self),
            (_, Some(round), _) if quiz.finished => summary::screen(self, round),
            (_, Some(round), Some(introduction)) => question::introduction(self, round, introduction),
            (_, Some(round), None) => question::screen(self, round),
        };
        // A test on two heads would be two halves that compare with nothing.
        let is_pinned = quiz.round.as_ref().is_some_and(|round| round.exercise().is_test());
        View {
            tab: self.tab,
            notice: self.notice.clone(),
            is_sounding: self.tab == Tab::Train
                && !quiz.paused
                && (quiz.running().is_some() || self.sound().is_some()),
            follows_clock: follows_clock && self.tab == Tab::Train && !quiz.paused,
            name: self.store.preferences.trainee.clone(),
            is_name_fixed: quiz.round.is_some(),
            volume: [VOLUMES.0, self.volume(), VOLUMES.1],
            head: Field::list(
                ["Head", "Whose ears you listen through"],
                self.head().name(),
                heads.into_iter().filter(|_| !is_pinned),
            ),
            correction: self.correction(),
            train: (self.tab == Tab::Train).then(train),
            progress: self.progress.clone().filter(|_| self.tab == Tab::Progress),
            teach: (self.tab == Tab::Teach).then(|| reports::teach(self)),
        }
    }

    fn correction(&self) -> Option<Correction> {
        let (headphones, chart) = self.store.headphones.as_ref()?;
        let (is_on, amount) = (headphones.is_on, headphones.amount);
        let amounts =
            [100, 75, 50, 25].map(|amount| (format!("{amount} %"), Command::SetCorrection { is_on, amount }));
        let fields = vec![
            Field::switch(
                ["Correction", "Off is as loud as on"],
                is_on,
                Command::SetCorrection { is_on: !is_on, amount },
            ),
            Field::list(["Amount", "How much of the correction is heard"], &format!("{amount} %"), amounts),
        ];
        Some(Correction { name: headphones.name.clone(), chart: chart.clone(), fields })
    }

    fn music_field(&self, chosen: &str, with_song: bool) -> Field {
        let song = self.store.song.as_ref().filter(|_| with_song).map(|song| (OWN, &*song.name));
        let all = Vec::from_iter(BUILT_IN.iter().map(|own| (own.id, own.name)).chain(song));
        let shown = all.iter().find(|own| own.0 == chosen).map_or(chosen, |own| own.1);
        Field::list(
            ["Music", "What to listen to"],
            shown,
            all.iter().map(|&(id, name)| (name.into(), Command::SetMusic { id: id.into() })),
        )
    }

    fn option_fields(&self, exercise: &Exercise) -> impl Iterator<Item = Field> {
        self.options(exercise).into_iter().enumerate().map(|(field, own)| {
            let (words, set) = ([own.name, &own.tip], |choice| Command::SetOption { field, choice });
            match &own.kind {
                FieldKind::Switch(is_on, _) => Field::switch(words, *is_on, set(0)),
                FieldKind::List(shown, choices) => Field::list(
                    words,
                    shown,
                    choices.iter().enumerate().map(|(choice, (label, _))| (label.clone(), set(choice))),
                ),
            }
        })
    }
}
