use super::*;
use crate::engine::hrir::BuiltInHead;
use crate::engine::{Setting, Settings};
use std::cell::RefCell;

pub const UNDO: Command = Command::Step(Direction::Undo);
pub const REDO: Command = Command::Step(Direction::Redo);

impl Rig {
    /// As a control in the editor does, in a frame of its own.
    pub fn turn(&mut self, setting: Setting, plain: f32) {
        let project = &self.session.project;
        project.journal.recording(&*project.params).change(setting, plain);
        self.session.update(0.0);
    }
}

fn everything(rig: &Rig) -> (Settings, Stored) {
    (rig.session.project.settings(), rig.session.project.stored().clone())
}

#[test]
fn each_deed_is_one_step_back_and_one_forward() {
    let mut rig = Rig::new("");
    let preset = crate::files::presets::find_shipped("pads").unwrap();
    let mut states = vec![everything(&rig)];
    for command in [
        Command::Edit(Edit::Trim(Loudspeaker::Row(1), -2.0)),
        Command::UsePreset(preset.into()),
        Command::Select(Selection::Input),
        Command::LoadPreset(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/preset-2.toml").into()),
    ] {
        rig.session.send(command);
        rig.settle();
        states.push(everything(&rig));
    }
    for expected in states.iter().rev().skip(1) {
        rig.session.send(UNDO);
        rig.settle();
        assert_eq!(&everything(&rig), expected);
    }
    for expected in &states[1..] {
        rig.session.send(REDO);
        rig.settle();
        assert_eq!(&everything(&rig), expected);
    }
    rig.session.send(UNDO);
    rig.turn(Setting::Gain, -9.0);
    assert_eq!(rig.session.history.next(Direction::Redo), None, "a new change ends redo");
}

#[test]
fn undoing_a_head_brings_back_its_sound() {
    let mut rig = Rig::new("output=headphones");
    let response = |rig: &mut Rig| {
        rig.settle();
        rig.play(&silence(5, 24_000));
        rig.play(&widthpot_testkit::impulse(0, 5, 512))
    };
    let first = response(&mut rig);
    rig.session.send(Command::ChangeHead(HeadChange::Choose(BuiltInHead::ALL[1])));
    assert!(widthpot_testkit::peak_error_db(&response(&mut rig), &first) > -30.0);
    rig.session.send(UNDO);
    assert!(widthpot_testkit::peak_error_db(&response(&mut rig), &first) < -100.0);
    assert!(rig.session.next_step(Direction::Redo).is_some());
}

#[test]
fn undo_leaves_alone_what_the_host_has_moved_and_ends_with_a_recalled_project() {
    let mut rig = Rig::new("");
    let (params, saved) = (rig.session.project.params.clone(), rig.saved_fields());
    rig.turn(Setting::Gain, -3.0);
    rig.turn(Setting::Width, 40.0);
    params.set(Setting::Width, 50.0);
    rig.turn(Setting::Width, 55.0);
    params.set(Setting::Yaw, 10.0);
    for (width, gain) in [(50.0, -3.0), (50.0, 0.0)] {
        rig.session.send(UNDO);
        assert_eq!(params.settings(), Settings { width, gain, yaw: 10.0, ..Settings::default() });
    }
    rig.turn(Setting::Width, 20.0);
    rig.session.recall(&saved);
    rig.session.send(UNDO);
    assert_eq!((params.settings().width, rig.session.next_step(Direction::Undo)), (20.0, None));
}

#[test]
fn undo_keeps_the_window_and_the_results_folder() {
    let mut rig = Rig::new("");
    let folder = rig.home.path().join("class");
    rig.session.send(Command::Edit(Edit::Rove(false)));
    rig.session.send(Command::Edit(Edit::Window([900.0, 650.0])));
    rig.session.send(Command::SetResultsFolder(folder.clone()));
    rig.session.send(UNDO);
    let stored = rig.session.project.stored();
    assert_eq!((stored.rove, stored.window, &stored.results), (true, [900.0, 650.0], &Some(folder)));
}

/// Applies changes only when it is told to, as a host does with its next block.
#[derive(Default)]
pub struct LateHost(RefCell<Vec<(Setting, f32)>>);

impl LateHost {
    pub fn send(&self, rig: &mut Rig, command: Command) {
        let host = rig.session.project.journal.recording(self);
        command.apply(&mut rig.session, &host);
        rig.session.update(0.03);
    }

    pub fn catch_up(&self, rig: &mut Rig) {
        self.0.take().into_iter().for_each(|(setting, plain)| rig.session.project.params.set(setting, plain));
        rig.session.update(0.03);
    }
}

impl Automation for LateHost {
    fn begin(&self, _: Setting) {}
    fn set(&self, setting: Setting, plain: f32) {
        self.0.borrow_mut().push((setting, plain));
    }
    fn end(&self, _: Setting) {}
    fn set_bypass(&self, _: bool) {}
}

#[test]
fn no_step_is_lost_with_a_host_that_hands_values_back_late() {
    let (mut rig, host) = (Rig::new(""), LateHost::default());
    [35.0, 40.0, 45.0].into_iter().for_each(|width| rig.turn(Setting::Width, width));
    [UNDO, UNDO, UNDO, REDO].into_iter().for_each(|command| host.send(&mut rig, command));
    host.catch_up(&mut rig);
    assert_eq!(rig.session.project.settings().width, 35.0);
    rig.session.send(REDO);
    assert_eq!(rig.session.project.settings().width, 40.0);
}
