//! Drives a session and its audio thread together, with no host and no window.

mod comparison;
mod faults;
mod formats;
mod group;
mod headphones;
mod heads;
mod history;
mod latency;
mod listeners;
mod material;
mod parts;
mod quiz;
mod songs;
mod stages;
mod state;
mod surround;
mod teaching;
mod threads;
mod tracking;
mod trainees;
mod web;

pub use threads::FaultyDevice;

use super::*;
use crate::engine::Layout;
use crate::files::folders::Home;
use crate::plugin::{Automation, Processor, Selection, Stored, Transport, versions};
use nice_plug::prelude::Params;
use std::collections::BTreeMap;
use widthpot_testkit::{Audio, allocator, settings};

pub const RATE: f32 = 48_000.0;

pub struct Rig {
    pub session: Session,
    pub processor: Processor,
    pub offline: bool,
    pub is_recording: bool,
    /// What the last block reported.
    pub tail: Option<usize>,
    pub home: tempfile::TempDir,
    /// Given so far, also before a restart.
    answers: u16,
}

impl Rig {
    /// An active five-channel instance with an open window, at these settings.
    pub fn new(text: &str) -> Self {
        Self::with_channels(text, 5)
    }

    pub fn with_channels(text: &str, channels: usize) -> Self {
        Self::with_buses(text, Layout::of_count(channels), Layout::of_count(channels))
    }

    /// Widthpot Surround as it is inserted, with these changes.
    pub fn on_bus(text: &str, bus: Layout) -> Self {
        Self::with_buses(&format!("source=spread widening=natural steady=on {text}"), bus, bus)
    }

    fn with_buses(text: &str, inputs: Layout, outputs: Layout) -> Self {
        let home = tempfile::Builder::new().prefix("Größe и ").tempdir().unwrap();
        let (mut session, mut processor) =
            Session::new(Place::Host, settings(text), Home(home.path().into()));
        widthpot_testkit::bank(RATE);
        processor.activate(RATE, inputs, outputs);
        session.quiz.rng.seed(1);
        // As for a trainee who is past their first round.
        (session.quiz.is_introduced, session.quiz.programme) = (true, Programme::Drill);
        session.send(Command::Edit(Edit::Exercise(Box::default())));
        session.playback.head_finder.rng.seed(1);
        session.set_visible(true);
        Self { session, processor, offline: false, is_recording: false, tail: None, home, answers: 0 }
    }

    /// As after quitting: a new instance in Train, with the same user's data.
    pub fn restart(self, text: &str) -> Self {
        let Self { session, home, answers, .. } = self;
        let mut rig =
            Self { home, answers, ..Self::with_channels(text, session.project.inputs().channels()) };
        rig.session.project.home = session.project.home.clone();
        drop(session);
        (rig.session.interface.view, rig.session.quiz.programme) = (View::Train, Programme::default());
        rig.session.set_visible(true);
        rig.settle();
        rig
    }

    /// Applies them one by one, each after the last has settled.
    pub fn send_all(&mut self, commands: impl IntoIterator<Item = Command>) {
        for command in commands {
            self.session.send(command);
            self.settle();
        }
    }

    /// The right answer to the open question.
    pub fn truth(&self) -> f32 {
        match self.session.quiz.running().unwrap().stimulus().unwrap() {
            stimulus if let Some(fault) = stimulus.fault => fault.restored_at,
            stimulus if let crate::training::Placing::Straight(fault, _) = stimulus.placing => fault.number(),
            stimulus => stimulus.width,
        }
    }

    /// Answers so many questions rightly.
    pub fn answer(&mut self, count: usize) {
        for _ in 0..count {
            let truth = self.truth();
            // Each takes a time of its own, as a person's do. Rounds alike in all else could count as copies.
            self.answers += 1;
            self.session.quiz.act(|round| round.tick(20.0 + f32::from(self.answers) / 10.0));
            [Command::SetAnswer(truth), Command::Submit(None), Command::NextQuestion]
                .into_iter()
                .for_each(|command| self.session.send(command));
        }
        self.settle();
    }

    /// Updates until nothing is loading.
    pub fn settle(&mut self) {
        self.finish_writing();
        self.session.update(0.0);
        while self.session.is_busy() {
            std::thread::sleep(std::time::Duration::from_millis(2));
            self.session.update(0.0);
        }
        self.session.update(0.0);
    }

    pub fn finish_forecast(&mut self) {
        while self.session.analysis.forecast.is_working() {
            self.session.update(0.0);
        }
    }

    pub fn start_quiz(&mut self, material: Selection) {
        self.session.interface.view = View::Train;
        self.session.send(Command::Select(material));
        self.settle();
        self.session.send(Command::StartRound);
        self.settle();
    }

    pub fn play(&mut self, input: &Audio) -> Audio {
        let mut audio = input.clone();
        let frames = audio[0].len();
        for start in (0..frames).step_by(441) {
            let mut block: Vec<_> =
                audio.iter_mut().map(|channel| &mut channel[start..frames.min(start + 441)]).collect();
            self.tail = allocator::without_allocating(|| {
                self.processor.process(
                    &mut block,
                    Transport { offline: self.offline, is_recording: self.is_recording, position: None },
                )
            });
        }
        audio
    }

    /// The width that a five-loudspeaker instance plays its input at, from the gains of RR alone.
    pub fn heard_width(&mut self) -> f32 {
        let mut input = vec![vec![0.0; 6000]; 5];
        input[4].fill(1.0);
        let gains: Vec<f32> = self.play(&input).iter().map(|channel| channel[5999]).collect();
        let left = if gains[4] / gains[3] > 1e-3 || gains[4].abs() > gains[2].abs() { 3 } else { 2 };
        ((30.0 * (left - 2) as f32 + gains[left + 1].atan2(gains[left]).to_degrees() / 3.0) * 100.0).round()
            / 100.0
    }

    pub fn saved_fields(&self) -> BTreeMap<String, String> {
        self.session.project.state.serialize_fields()
    }

    /// The rows of every log, once the answers so far are written.
    pub fn logged(&mut self) -> Vec<BTreeMap<String, String>> {
        self.finish_writing();
        rows_in(&self.session.results_folder())
    }

    fn finish_writing(&mut self) {
        while self.session.results.is_writing() {
            std::thread::sleep(std::time::Duration::from_millis(1));
            self.session.advance(0.0);
        }
    }
}

/// The stored fields of a project.
fn state(json: serde_json::Value) -> BTreeMap<String, String> {
    [("widthpot".into(), json.to_string())].into()
}

/// The rows of every log in `folder`, by column name.
fn rows_in(folder: &std::path::Path) -> Vec<BTreeMap<String, String>> {
    let files = crate::files::files_in(folder).unwrap_or_default();
    let rows = |path| csv::Reader::from_path(path).unwrap().into_deserialize().map(Result::unwrap);
    files.into_iter().flat_map(rows).collect()
}

pub fn silence(channels: usize, frames: usize) -> Audio {
    vec![vec![0.0; frames]; channels]
}

/// Short forms for tests, which have no host.
impl Session {
    pub fn send(&mut self, command: Command) {
        let params = self.project.params.clone();
        command.apply(self, &self.project.journal.recording(&*params));
        self.history.update(0.0, &mut self.project);
    }

    /// As a host does when it opens a project.
    pub fn recall(&mut self, fields: &BTreeMap<String, String>) {
        self.project.state.deserialize_fields(fields);
        self.project.refresh();
    }

    pub fn notice(&self) -> Option<advice::Notice> {
        advice::most_pressing(self)
    }
}
