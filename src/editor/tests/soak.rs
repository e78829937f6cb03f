//! Everything at once, at random, for a long time. `cargo xtask soak` runs it, in a process of its
//! own because it counts the memory and the threads of the whole process.

use super::solo::SOLOS;
use super::*;
use crate::app::tests::RATE;
use crate::app::{Edit, HeadChoice};
use crate::engine::hrir::{BuiltInHead, Interpolation};
use crate::engine::{Choice, Output, Range};
use crate::plugin::{Selection, Transport};
use crate::tracking::tests::opentrack;
use crate::training::restore::Band;
use crate::training::{Drill, Exercise, Side};
use fastrand::Rng;
use nice_plug::prelude::Params;
use std::collections::BTreeMap;
use std::net::UdpSocket;
use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};
use widthpot_testkit::{allocator, energy, tone, treble_peak_db};

const CHANNELS: usize = 10;
/// The run is judged in this many parts, and each ends in the same state.
const PARTS: usize = 6;
const DEADLINE: Duration = Duration::from_secs(30 * 60);
const LOUDEST_CLICK: f64 = -75.0;

struct Soak {
    window: Window,
    /// Another track, whose group is joined and left.
    leader: Rig,
    is_open: bool,
    rng: Rng,
    tracker: UdpSocket,
    yaw: f64,
    /// A low tone is all that ever plays, so anything high in the output is a click.
    tone: Vec<f32>,
    frame: usize,
    files: [PathBuf; 2],
    states: Vec<BTreeMap<String, String>>,
    /// Since the last check, for a failure's message.
    deeds: Vec<String>,
}

/// How many threads or open files the process has, where the system says.
fn count(kind: &str) -> usize {
    std::fs::read_dir(format!("/proc/self/{kind}")).map_or(0, Iterator::count)
}

impl Soak {
    fn new(seed: u64) -> Self {
        let mut rig = Rig::with_channels("", CHANNELS);
        let tone: Vec<_> = tone(300.0, RATE, 48_000).iter().map(|sample| 0.25 * sample).collect();
        let files = [
            rig.write_wav("tone.wav", 48_000, std::slice::from_ref(&tone)),
            rig.home.path().join("head.sofa"),
        ];
        std::fs::write(&files[1], include_bytes!("../../../assets/kemar.sofa")).unwrap();
        rig.session.send(Command::Select(Selection::Input));
        let tracker = UdpSocket::bind("127.0.0.1:0").unwrap();
        tracker.connect(("127.0.0.1", rig.track())).unwrap();
        let (states, rng) = (vec![rig.saved_fields()], Rng::with_seed(seed));
        let mut leader = Rig::with_channels("width=50", 2);
        leader.session.send(Command::CreateGroup("Stems".into()));
        let mut window = Window::open(rig);
        window.0.state_mut().waits_for_forecasts = false;
        Self {
            window,
            leader,
            is_open: true,
            rng,
            tracker,
            yaw: 0.0,
            tone,
            frame: 0,
            files,
            states,
            deeds: Vec::new(),
        }
    }

    fn note(&mut self, deed: &str) {
        self.deeds.push(format!("{}: {deed}", self.frame));
    }

    fn automate(&mut self) {
        let setting = *self.rng.choice(Setting::ALL).unwrap();
        let value = match setting.range() {
            Range::Number { min, .. } if setting == Setting::Gain => min * self.rng.f32() * self.rng.f32(),
            Range::Number { min, max, .. } => min + (max - min) * self.rng.f32(),
            Range::Choice { ids, .. } => self.rng.usize(..ids.len()) as f32,
        };
        self.note(&format!("{}={}", setting.id(), setting.write(value)));
        self.window.rig().session.project.params.set(setting, value);
    }

    fn use_editor(&mut self, deed: u32) {
        self.note(&format!("deed {deed}"));
        let (rng, session) = (&mut self.rng, &mut self.window.0.state_mut().rig.session);
        match deed {
            0 => session.send(Command::ChangeHead(HeadChange::Load(self.files[1].clone()))),
            1 => {
                session.send(Command::ChangeHead(HeadChange::Choose(*rng.choice(&BuiltInHead::ALL).unwrap())))
            }
            2 => session.send(Command::ChangeHead(HeadChange::Interpolation(
                *rng.choice(Interpolation::ALL).unwrap(),
            ))),
            3..6 => session.send(Command::LoadFiles(vec![self.files[0].clone()])),
            6..8 => session.send(Command::LoadFiles(vec![self.files[1].clone()])),
            8..11 => session.send(Command::Select(Selection::Input)),
            11..15 => session.interface.previewing ^= true,
            15..20 => {
                let drill =
                    *rng.choice(&[Drill::Match, Drill::Scale, Drill::HeightMatch, Drill::Restore]).unwrap();
                let (strict, band) = (rng.bool(), *rng.choice(&Band::ALL).unwrap());
                let exercise =
                    Exercise { strict, band, surroundings: Default::default(), ..Exercise::of(drill) };
                session.send(Command::Edit(Edit::Exercise(exercise.into())));
                session.quiz.is_introduced = rng.u8(..4) > 0;
                session.send(Command::StartRound);
            }
            20..40 => {
                session.interface.view =
                    *rng.choice(&[View::Mix, View::Train, View::Train, View::Progress, View::Setup]).unwrap()
            }
            40..60 => session.quiz.act(|round| round.listen(Side::BOTH[rng.usize(..2)])),
            60..63 => session.send(Command::SetTrainOutput(*rng.choice(Output::ALL).unwrap())),
            63..65 => session
                .send(Command::SetTrainHead(HeadChoice::BuiltIn(*rng.choice(&BuiltInHead::ALL).unwrap()))),
            65..68 => session.send(Command::SetVolume(-20.0 * rng.f32())),
            68..70 => session.send(Command::Alternate),
            70..95 => session.quiz.act(|round| round.set_answer(rng.i8(-12..=60).into())),
            100..112 => session.send(Command::ToggleSolo(*rng.choice(&SOLOS).unwrap())),
            112..115 => session.send(Command::LoadReference(self.files[rng.usize(..2)].clone())),
            121..123 => session.send(Command::CreateGroup("Own".into())),
            123..126 => {
                session.send(Command::JoinGroup(self.leader.session.project.state.group.summary().unwrap()))
            }
            126..129 => session.send(Command::LeaveGroup),
            129 => session.send(Command::LeadGroup),
            115..118 => session.send(Command::MatchReference),
            118 => session.send(Command::ListenToReference(true)),
            119 => session.send(Command::RemoveReference),
            120 => session.analysis.signal.measure_again(),
            _ => {
                session.send(Command::NextExample);
                session.send(Command::Submit(None));
                session.quiz.advance();
            }
        }
    }

    fn show(&mut self, is_open: bool) {
        self.note(&format!("open: {is_open}"));
        let Bench { rig, editor, .. } = self.window.0.state_mut();
        let params = rig.session.project.params.clone();
        editor.close(&mut rig.session, &*params);
        rig.session.set_visible(is_open);
        (*editor, self.is_open) = (Editor::default(), is_open);
    }

    /// Before each block, which is about 10 ms.
    fn act(&mut self) {
        let state = self.window.rig().session.project.state.clone();
        let params = &state.params;
        match self.rng.u32(..4000) {
            0..400 => self.automate(),
            400..600 if self.is_open => self.window.0.run_steps(1),
            600..680 if self.is_open => {
                let deed = self.rng.u32(..130);
                self.use_editor(deed);
            }
            680..684 => self.show(!self.is_open),
            684..694 => params.set_bypass(self.rng.u8(..4) == 0),
            694 if self.states.len() < 3 => self.states.push(state.serialize_fields()),
            695 => {
                self.note("state");
                state.deserialize_fields(self.rng.choice(&self.states).unwrap());
            }
            700..3000 => {
                self.yaw += 4.0 * self.rng.f64() - 2.0;
                drop(self.tracker.send(&opentrack([self.yaw.sin() * 5.0, 1.0, 0.0, self.yaw, 0.0, 0.0])));
            }
            3000..3050 => {
                drop(self.tracker.send(&Vec::from_iter((0..self.rng.usize(..47)).map(|_| self.rng.u8(..)))))
            }
            _ => {}
        }
    }

    /// Adds a block of random length to `output`.
    fn play(&mut self, output: &mut [Vec<f32>]) {
        let (start, frames) = (output[0].len(), self.rng.usize(..1024));
        let sample = |frame: usize| {
            self.tone[frame % self.tone.len()] * crate::engine::dsp::fade_curve(frame as f32 / 4800.0)
        };
        output.iter_mut().for_each(|channel| channel.extend((self.frame..self.frame + frames).map(sample)));
        self.frame += frames;
        let mut block: Vec<_> = output.iter_mut().map(|channel| &mut channel[start..]).collect();
        let processor = &mut self.window.rig().processor;
        let transport = Transport { is_recording: self.frame / 240_000 % 9 == 4, ..Transport::default() };
        allocator::without_allocating(|| processor.process(&mut block, transport));
    }

    /// Back to the first state, with nothing loading. Gives the heap in MB, the threads and the files.
    fn rest(&mut self, output: &mut [Vec<f32>]) -> [usize; 3] {
        self.show(true);
        self.window.rig().settle();
        self.states.truncate(1);
        let session = &mut self.window.rig().session;
        session.send(Command::LeaveRound);
        session.send(Command::SetTrainOutput(Output::Speakers));
        // A surround layout has headphone filters of its own, which must be freed with it.
        session.project.params.set(Setting::Layout, 0.0);
        session.interface.view = View::Train;
        self.window.rig().session.recall(&self.states[0]);
        // About three seconds, as the last head's filters are kept until its room has rung out.
        for _ in 0..300 {
            self.window.rig().settle();
            self.play(output);
        }
        self.window.rig().finish_forecast();
        [allocator::HEAP.load(Relaxed) as usize >> 20, count("task"), count("fd")]
    }
}

#[test]
#[ignore = "cargo xtask soak runs it alone"]
fn soak() {
    let number = |name, usual| std::env::var(name).map_or(usual, |text| text.parse().unwrap());
    let (seconds, seed) = (number("WIDTHPOT_SOAK_SECONDS", 60), number("WIDTHPOT_SOAK_SEED", 1));
    let (before, started) = ([count("task"), count("fd")], Instant::now());
    let (mut soak, mut output) = (Soak::new(seed as u64), vec![Vec::new(); CHANNELS]);
    let (mut loudest, mut power, mut rests) = (f64::MIN, 0.0, Vec::new());
    for part in 1..=PARTS {
        while soak.frame < part * seconds * RATE as usize / PARTS {
            while output[0].len() < 24_000 {
                soak.act();
                soak.play(&mut output);
            }
            let click = treble_peak_db(&output, RATE);
            assert!(
                click < LOUDEST_CLICK,
                "{click:.1} dBFS before frame {}, after {:?}",
                soak.frame,
                soak.deeds
            );
            assert!(started.elapsed() < DEADLINE);
            (loudest, power) = (loudest.max(click), power + energy(&output.concat()));
            // The measure skips its first tenth of a second, so that much is kept.
            output.iter_mut().for_each(|channel| drop(channel.drain(..channel.len() - 4800)));
            soak.deeds.drain(..soak.deeds.len().saturating_sub(4));
        }
        rests.push(soak.rest(&mut output));
        println!(
            "{} s: loudest click {loudest:.1} dBFS; MB, threads, files: {:?}",
            soak.frame / RATE as usize,
            rests[part - 1]
        );
    }
    assert!(power / soak.frame as f64 > 1e-3, "it was nearly silent");
    assert!(rests.iter().all(|rest| rest[0] < rests[0][0] + 8 && rest[1..] == rests[0][1..]), "{rests:?}");
    drop(soak);
    assert_eq!([count("task"), count("fd")], before);
}
