//! The session beside its other threads: the audio thread, the host's, the worker and the log's writer.

use super::*;
use crate::app::audio_device::{AudioDevice, DeviceChoice, DeviceState};
use crate::engine::hrir::BuiltInHead;
use crate::engine::{Setting, dsp::solo::Solo};
use crate::training::{Drill, Side};
use fastrand::Rng;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};
use widthpot_testkit::{allocator, pink_noises};

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

fn comes_true(mut condition: impl FnMut() -> bool) -> bool {
    let start = Instant::now();
    while !condition() && start.elapsed() < PATIENCE {
        thread::sleep(Duration::from_millis(1));
    }
    condition()
}

/// A sound card that panics whenever the session advances, while the flag is set.
#[derive(Default)]
pub struct FaultyDevice(pub std::sync::Arc<AtomicBool>, DeviceState);

impl AudioDevice for FaultyDevice {
    fn state(&self) -> &DeviceState {
        &self.1
    }

    fn open(&mut self, _: DeviceChoice) {}

    fn update(&mut self, _: f64) {
        assert!(!self.0.load(Relaxed), "a fault, on purpose");
    }
}

/// Gives `value` as the answer, and goes on to the next question. Returns what the round made of it.
fn answer(session: &mut Session, value: f32) -> Option<u8> {
    let before = session.quiz.round.as_ref().map_or(0, |round| round.records().len());
    [Command::SetAnswer(value), Command::Submit(None), Command::NextQuestion]
        .into_iter()
        .for_each(|command| session.send(command));
    Some(session.quiz.round.as_ref()?.records().get(before)?.answer? as u8)
}

fn started() -> Rig {
    let mut rig = Rig::new("");
    rig.start_quiz(Selection::Input);
    rig
}

fn answers_in(folder: &std::path::Path) -> Vec<u8> {
    rows_in(folder).iter().map(|row| row["answer"].parse::<u8>().unwrap()).collect()
}

#[cfg(unix)]
#[test]
fn a_disk_that_hangs_holds_up_no_frame_and_costs_no_answer() {
    let mut rig = started();
    answer(&mut rig.session, 11.0);
    rig.settle();
    let folder = rig.session.results_folder();
    // A pipe in the log's place cannot be opened for writing until someone reads it.
    let log = crate::files::files_in(&folder).unwrap().remove(0);
    std::fs::remove_file(&log).unwrap();
    assert!(std::process::Command::new("mkfifo").arg(&log).status().unwrap().success());
    let mut session = rig.session;
    let window = thread::spawn(move || {
        for value in [12.0, 13.0] {
            answer(&mut session, value);
            session.update(0.0);
        }
        session
    });
    assert!(comes_true(|| window.is_finished()), "the window's thread waits for the disk");
    let session = window.join().unwrap();
    assert_eq!(session.results.log.unsaved(), 2);
    let _reader = std::fs::File::open(&log).unwrap();
    std::fs::remove_file(&log).unwrap();
    drop(session);
    assert_eq!(answers_in(&folder), [11, 12, 13]);
}

#[test]
fn answers_given_just_before_the_plugin_is_removed_are_logged_once() {
    let mut rig = started();
    let folder = rig.session.results_folder();
    answer(&mut rig.session, 11.0);
    answer(&mut rig.session, 12.0);
    rig.session.send(Command::LeaveRound);
    rig.session.send(Command::StartRound);
    answer(&mut rig.session, 13.0);
    drop(rig.session);
    assert_eq!(answers_in(&folder), [11, 12, 13]);
}

#[test]
fn the_history_reads_again_only_the_logs_that_have_changed() {
    let mut rig = started();
    let path = rig.session.results_folder().join("old.csv");
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    let mut read_after_writing = |reference: u8, seconds| {
        std::fs::write(&path, format!("question,reference,answer\n1,{reference},5\n")).unwrap();
        let time = std::time::UNIX_EPOCH + Duration::from_secs(seconds);
        std::fs::File::options().write(true).open(&path).unwrap().set_modified(time).unwrap();
        for view in [View::Train, View::Progress] {
            rig.session.send(Command::Show(view));
            rig.settle();
        }
        rig.session.results.logs().unwrap().rounds[0][0].reference
    };
    assert_eq!(read_after_writing(20, 1 << 30), 20.0);
    assert_eq!(read_after_writing(30, 1 << 30), 20.0, "with the same size and time, it is not opened");
    assert_eq!(read_after_writing(30, 1 << 31), 30.0);
    assert_eq!(read_after_writing(4, 1 << 31), 4.0);
}

#[test]
fn the_worker_tells_of_a_panic_and_goes_on_saving_and_loading() {
    let (mut rig, device) = (started(), FaultyDevice::default());
    let song = rig.write_wav("song.wav", 48_000, &pink_noises(1, 1 << 14, RATE));
    let folder = rig.session.results_folder();
    std::fs::write(&folder, "in the way").unwrap();
    answer(&mut rig.session, 11.0);
    rig.settle();
    device.0.store(true, Relaxed);
    rig.session.device = Some(Box::new(device));
    let shared = SharedSession::new(rig.session);
    shared.with(|session| session.set_visible(false));
    let is_told = |session: &mut Session| session.notices.latest().is_some_and(|text| text.contains("fault"));
    assert!(comes_true(|| shared.with(is_told)));
    std::fs::remove_file(&folder).unwrap();
    shared.with(|session| session.send(Command::LoadFiles(vec![song.clone()])));
    assert!(comes_true(|| shared.state.stored.lock().material == Selection::Files(vec![song.clone()])));
    assert!(comes_true(|| shared.with(|session| session.results.log.unsaved() == 0)));
    assert_eq!(answers_in(&folder), [11]);
}

fn any_command(rng: &mut Rng, song: &std::path::Path) -> Command {
    match rng.u8(..40) {
        0..3 => Command::Show(*rng.choice(&[View::Mix, View::Progress, View::Setup]).unwrap()),
        3..10 => Command::Show(View::Train),
        10 => Command::ChangeHead(HeadChange::Choose(BuiltInHead::ALL[rng.usize(..2)])),
        11 => Command::LoadFiles(vec![song.into()]),
        12..14 => Command::Select(Selection::Input),
        14 => Command::ChooseDrill(*rng.choice(&[Drill::Match, Drill::Name]).unwrap()),
        15..18 => Command::StartRound,
        18 => Command::EndRound,
        19 => Command::TogglePause,
        20 => Command::TogglePreview,
        21 => Command::ToggleSolo(Solo::Side),
        22 => Command::CreateGroup("Stems".into()),
        23 => Command::LeaveGroup,
        24..27 => Command::Edit(Edit::Trim(Loudspeaker::Row(rng.usize(..5)), -3.0 * rng.f32())),
        27..33 => Command::SetAnswer(rng.u8(1..=60).into()),
        _ => Command::Listen(Side::BOTH[rng.usize(..2)]),
    }
}

/// Ends the other threads, even if the one that holds it panics.
struct Stop<'a>(&'a AtomicBool);

impl Drop for Stop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

#[test]
fn the_session_the_host_and_the_audio_thread_run_at_the_same_time() {
    let (rig, input) = (started(), pink_noises(5, 1 << 14, RATE));
    let song = rig.write_wav("song.wav", 48_000, &input[..1]);
    let (folder, status) = (rig.session.results_folder(), rig.session.project.status.clone());
    let (shared, mut processor, is_over) =
        (SharedSession::new(rig.session), rig.processor, AtomicBool::new(false));
    processor.build_in_stages();
    processor.activate(RATE, Layout::ROW, Layout::ROW);
    let mut given = Vec::new();
    thread::scope(|scope| {
        let audio = scope.spawn(|| {
            let (mut rng, mut loud_blocks) = (Rng::with_seed(1), 0);
            while !is_over.load(Relaxed) {
                let (start, frames) = (rng.usize(..15_000), rng.usize(1..512));
                let mut audio = Vec::from_iter(input.iter().map(|own| own[start..][..frames].to_vec()));
                let mut block = Vec::from_iter(audio.iter_mut().map(Vec::as_mut_slice));
                allocator::without_allocating(|| processor.process(&mut block, Transport::default()));
                assert!(audio.iter().flatten().all(|sample| sample.is_finite()));
                loud_blocks += usize::from(audio.iter().flatten().any(|sample| sample.abs() > 0.01));
            }
            loud_blocks
        });
        scope.spawn(|| {
            let (mut rng, state) = (Rng::with_seed(2), &shared.state);
            while !is_over.load(Relaxed) {
                let setting = *rng.choice(Setting::ALL).unwrap();
                let (low, high) = setting.bounds();
                state.params.set(setting, (low + (high - low) * rng.f32()).round().clamp(low, high));
                if rng.u8(..40) == 0 {
                    state.deserialize_fields(&state.serialize_fields());
                }
                thread::sleep(Duration::from_millis(5));
            }
        });
        let (mut rng, stop) = (Rng::with_seed(3), Stop(&is_over));
        for _ in 0..800 {
            let beat = status.heartbeat.load(Relaxed);
            shared.with(|session| {
                match (rng.u8(..20), rng.u8(1..=60)) {
                    (0, value) => session.set_visible(value > 15),
                    (1..5, value) => given.extend(answer(session, value.into())),
                    _ => session.send(any_command(&mut rng, &song)),
                }
                session.update(0.03);
            });
            // Every command meets at least one block.
            assert!(comes_true(|| status.heartbeat.load(Relaxed) != beat || audio.is_finished()));
        }
        drop(stop);
        assert!(audio.join().unwrap() > 200, "it was nearly silent");
    });
    assert!(comes_true(|| shared.with(|session| session.results.log.unsaved() == 0)));
    let mut logged = answers_in(&folder);
    [&mut logged, &mut given].into_iter().for_each(|answers| answers.sort());
    assert!(given.len() > 50 && logged == given, "{logged:?} for {given:?}");
}
