//! What a trainee hears before the questions: a first check of left and right, and a lesson's demonstration.

use crate::engine::{Output, Settings};
use crate::stimulus::{SettingsOverride, Stimulus};
use crate::{Drill, Record, Side, exercise::Exercise};

/// Seconds for which a demonstration plays each example.
const TURN: f32 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sound {
    /// One side alone.
    Channel { is_right: bool },
    /// On the material of that side of the exercise.
    Stimulus(Stimulus, Side),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Example {
    /// For its button.
    pub name: String,
    pub headline: String,
    /// What to listen for.
    pub detail: String,
    pub sound: Sound,
    /// The width that is drawn, if it has one.
    pub width: Option<f32>,
}

impl Example {
    pub(crate) fn new(words: [&str; 3], stimulus: Stimulus, side: Side, width: Option<f32>) -> Self {
        let [name, headline, detail] = words.map(String::from);
        Self { name, headline, detail, sound: Sound::Stimulus(stimulus, side), width }
    }

    fn channel(is_right: bool) -> Self {
        let name = if is_right { "Right" } else { "Left" };
        let headline = format!("Is it on your {}?", name.to_lowercase());
        let detail = "If not, turn your headphones round or swap the leads".into();
        Self { name: name.into(), headline, detail, sound: Sound::Channel { is_right }, width: None }
    }

    pub fn side(&self) -> Side {
        if let Sound::Stimulus(_, side) = self.sound { side } else { Side::First }
    }

    pub fn settings_override(&self, exercise: &Exercise, heard: &Settings) -> SettingsOverride {
        let on_bus = |side: f32| {
            heard
                .layout
                .test_places()
                .iter()
                .position(|place| place.direction.is_some_and(|own| side * own.azimuth > 0.0))
        };
        let rightmost = if heard.output == Output::Speakers { 4 } else { 1 };
        let sound = match self.sound {
            Sound::Stimulus(stimulus, _) => SettingsOverride::of(stimulus),
            Sound::Channel { is_right } => SettingsOverride {
                width: 1.0,
                speaker: if is_right { on_bus(1.0).or(Some(rightmost)) } else { on_bus(-1.0).or(Some(0)) },
                // One side carries it all, and the check by itself ignores Output Gain.
                gain_db: heard.gain - 3.0,
                ..SettingsOverride::default()
            },
        };
        SettingsOverride { room: exercise.room_of(self.side()), ..sound }
    }
}

/// Some examples, of which one plays. Call [`Self::tick`] as time passes, and [`Self::advance`] until it is over.
#[derive(Clone, Debug)]
pub struct Introduction {
    pub examples: Vec<Example>,
    playing: usize,
    /// Those from here on take turns by themselves.
    first_in_turn: usize,
    /// How long the present example has played. None once the trainee has picked one.
    seconds: Option<f32>,
}

impl Introduction {
    /// Whether a trainee with these answers has yet to check left and right.
    pub fn is_due<'a>(mut history: impl Iterator<Item = &'a Record>) -> bool {
        history.all(|record| !record.drill.asks_questions())
    }

    /// A lesson has its demonstration every time. Any other round of widths has both ends, for a new trainee.
    pub fn before(exercise: &Exercise, is_new_trainee: bool) -> Option<Self> {
        let is_lesson = crate::course::place_of(exercise).is_some();
        let is_checked =
            is_new_trainee && (exercise.drill.spreads_sources() || exercise.drill == Drill::Diagnose);
        let mut examples =
            Vec::from_iter([false, true].map(Example::channel).into_iter().filter(|_| is_checked));
        let checks = examples.len();
        if is_lesson || (is_checked && !exercise.drill.spreads_sources()) {
            examples.extend((exercise.drill.about().examples)(exercise));
            return Some(Self { examples, playing: 0, first_in_turn: checks, seconds: Some(0.0) });
        }
        let ends = [
            ["Narrow", "This is narrow", "It all comes from the middle"],
            ["Wide", "This is wide", "It spreads to both sides"],
        ];
        examples.extend(ends.into_iter().zip(exercise.range).map(|(words, width)| {
            Example::new(words, Stimulus { width, ..Stimulus::default() }, Side::First, Some(width))
        }));
        is_checked.then_some(Self { first_in_turn: examples.len(), examples, playing: 0, seconds: None })
    }

    pub fn playing(&self) -> usize {
        self.playing
    }

    pub fn example(&self) -> &Example {
        &self.examples[self.playing]
    }

    /// Whether the examples take turns by themselves now.
    pub fn follows_clock(&self) -> bool {
        self.playing >= self.first_in_turn && self.seconds.is_some()
    }

    /// Whether the questions come next.
    pub fn is_at_end(&self) -> bool {
        self.playing >= self.first_in_turn.min(self.examples.len() - 1)
    }

    /// It then stays on that one.
    pub fn pick(&mut self, example: usize) {
        self.playing = example.min(self.examples.len() - 1);
        self.seconds.take_if(|_| self.playing >= self.first_in_turn);
    }

    /// False if the questions come next.
    pub fn advance(&mut self) -> bool {
        let goes_on = !self.is_at_end();
        self.playing += usize::from(goes_on);
        goes_on
    }

    pub fn tick(&mut self, passed: f32) {
        let Some(seconds) = self.seconds.as_mut().filter(|_| self.playing >= self.first_in_turn) else {
            return;
        };
        *seconds += passed;
        if *seconds >= TURN {
            *seconds = 0.0;
            self.playing =
                if self.playing + 1 < self.examples.len() { self.playing + 1 } else { self.first_in_turn };
        }
    }
}
