//! Stands in for the page and the browser, so that tests and benchmarks can run the session natively.

use crate::protocol::{Button, Command, Request, Screen, View};
use crate::{Playback, Session};
use std::collections::BTreeMap;

pub const RATE: f32 = 48_000.0;

pub struct TestPage {
    pub session: Session,
    pub playback: Playback,
    pub stored: BTreeMap<String, Vec<u8>>,
    pub view: View,
    /// Seconds since 1970. Each request takes one.
    pub now: f64,
    /// The latest of each kind.
    pub load: Vec<u8>,
    pub cue: Vec<u8>,
}

/// The bytes of one of the files that a reply wants.
pub fn asset(path: &str) -> Vec<u8> {
    let read =
        |of: &str| std::fs::read(format!("{}/../../crates/{of}/assets/{path}", env!("CARGO_MANIFEST_DIR")));
    read("files").or_else(|_| read("engine")).expect("the checkout has every asset")
}

impl TestPage {
    /// As after a visit that has left `stored`.
    pub fn open(seed: u32, stored: BTreeMap<String, Vec<u8>>) -> Self {
        let (session, playback, view, (load, cue)) = Default::default();
        let mut page =
            Self { session, playback, stored: stored.clone(), view, now: 1_900_000_000.0, load, cue };
        stored.into_iter().for_each(|(key, bytes)| page.send_with(Command::Stored { key }, &bytes, 0.0));
        page.send(Command::Open { rate: RATE, seed: [0, seed], site: "http://localhost/".into() });
        page
    }

    pub fn send(&mut self, command: Command) {
        self.send_with(command, &[], 0.0);
    }

    /// Also fetches all that is wanted, and has all the work done. `heard` is in seconds.
    pub fn send_with(&mut self, command: Command, bytes: &[u8], heard: f32) {
        self.now += 1.0;
        let (reply, mut attachments) =
            self.session.handle(Request { command, now: self.now, zone: 3600, heard }, bytes);
        let mut take = |place: usize| std::mem::take(&mut attachments[place]);
        for (key, place) in reply.writes {
            self.stored.remove(&key);
            self.stored.extend(place.map(|place| (key, take(place))));
        }
        if let Some(place) = reply.load {
            self.load = take(place);
            self.playback.load(&self.load);
        }
        if let Some(place) = reply.cue {
            self.cue = take(place);
            self.playback.cue(&self.cue);
        }
        self.view = reply.view;
        match reply.wanted.into_iter().next() {
            _ if reply.has_work => self.send(Command::Work),
            Some(path) => self.send_with(Command::Fetched { path: path.clone() }, &asset(&path), 0.0),
            None => {}
        }
    }

    pub fn screen(&self) -> &Screen {
        self.view.train.as_ref().expect("Train shows")
    }

    #[track_caller]
    pub fn press(&mut self, label: &str) {
        let Screen { switches, listen, choices, main, others, .. } = self.screen();
        let all = [switches, listen, choices, others].into_iter().flatten().chain(main);
        let command =
            all.filter(|button: &&Button| button.label == label).find_map(|button| button.command.clone());
        self.send(command.unwrap_or_else(|| panic!("{label} cannot be pressed")));
    }

    /// The left and the right channel.
    pub fn play(&mut self, frames: usize) -> Vec<Vec<f32>> {
        let mut all = vec![Vec::new(); 2];
        while all[0].len() < frames {
            all.iter_mut().zip(self.playback.render(128)).for_each(|(all, new)| all.extend(&new[..128]));
        }
        all
    }

    /// Answers the open question in a way that depends only on its number, after listening for half a minute, and goes on.
    pub fn answer(&mut self) {
        let round = self.session.quiz.running().expect("there is a round");
        let (question, is_choice) = (round.question(), round.drill().is_choice());
        let value = round.detents()[7 * question % round.detents().len()];
        self.send(Command::EndRest);
        self.send_with(Command::Tick, &[], 30.0);
        for command in [
            (!is_choice).then_some(Command::SetAnswer { value }),
            Some(Command::Rate { rating: 0, value: 2 }).filter(|_| self.screen().fields.len() == 2),
            Some(Command::Rate { rating: 1, value: 4 }).filter(|_| self.screen().fields.len() == 2),
            Some(Command::Submit { second: is_choice.then_some(question % 2 == 0) }),
        ] {
            command.into_iter().for_each(|command| self.send(command));
        }
        if self.session.quiz.running().is_some_and(|round| round.revealed().is_some()) {
            self.send(Command::NextQuestion);
        }
    }

    /// Oldest first.
    pub fn logs(&self) -> Vec<String> {
        let logs = self.stored.iter().filter(|(key, _)| key.starts_with("results/"));
        logs.map(|(_, bytes)| String::from_utf8_lossy(bytes).into()).collect()
    }
}
