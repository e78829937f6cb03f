//! One frame: draws the session, and then applies what the user has asked for.

use super::bindings::Bindings;
use super::dialog::{Dialog, Purpose};
use super::pace::Pace;
use super::theme::{self, GAP, SMALLEST};
use super::{keys, views, widgets};
use crate::app::{Command, CorrectionChange, Edit, HeadChange, Session, View};
use crate::engine::Setting;
use crate::plugin::Automation;
use egui::{Rect, Ui, vec2};
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

const HEADER_HEIGHT: f32 = 60.0;

/// What only matters while the window is open. It lives on the window's thread.
#[derive(Default)]
pub struct Editor {
    pub(super) dialog: Dialog,
    drop_hint: views::drop_hint::State,
    mix: views::mix::State,
    progress: views::progress::State,
    touched: RefCell<Vec<Setting>>,
    time: Option<f64>,
}

/// Once for each window.
pub fn set_up(context: &egui::Context) {
    theme::apply(context);
    context.add_plugin(keys::HeldKeys);
    context.add_plugin(widgets::live_region::LiveRegion::default());
}

impl Editor {
    /// A fault in drawing must not unwind into the host.
    pub fn show_or_recover(&mut self, ui: &mut Ui, session: &mut Session, host: &dyn Automation) {
        if catch_unwind(AssertUnwindSafe(|| self.show(ui, session, host))).is_err() {
            Bindings::new(session, host, &self.touched).release();
            *self = Self::default();
            session.recover();
        }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, host: &dyn Automation) {
        let now = ui.input(|input| input.time);
        // A long gap is a hidden window or a sleeping computer, and not time spent listening.
        let seconds = (now - self.time.replace(now).unwrap_or(now)).clamp(0.0, 1.0);
        session.project.refresh();
        session.history.forget_if_recalled(&mut session.project);
        let host = &session.project.journal.recording(host);
        let params = Bindings::new(session, host, &self.touched);
        let mut scene = Scene {
            session,
            params,
            dialog: &mut self.dialog,
            seconds: seconds as f32,
            commands: RefCell::default(),
        };

        let window = ui.max_rect();
        let window = Rect::from_min_size(window.min, window.size().max(SMALLEST));
        ui.painter().rect_filled(window, 0.0, theme::BACKGROUND);
        if let Some((purpose, paths)) = scene.dialog.show(ui) {
            scene.send(command_for(purpose, paths));
        }
        let (header, body) =
            window.shrink2(vec2(GAP, 0.0)).split_top_bottom_at_y(window.top() + HEADER_HEIGHT);
        views::header::show(ui, header, &mut scene);
        let (body, foot) = body.split_top_bottom_at_y(body.bottom() - views::notices::HEIGHT);
        match scene.session.interface.view {
            View::Mix => views::mix::show(ui, body, &mut scene, &mut self.mix),
            View::Progress => views::progress::show(ui, body, &mut scene, &mut self.progress),
            View::Setup => views::setup::show(ui, body, &mut scene),
            View::Train => views::train::show(ui, body, &mut scene),
        }
        views::notices::show(ui, foot, &mut scene);
        views::drop_hint::show(ui, window, &scene, &mut self.drop_hint);
        let is_dragging = ui.input(|input| input.pointer.any_down());
        if !is_dragging {
            scene.params.release();
        }
        for command in scene.commands.into_inner() {
            command.apply(session, host);
            ui.request_repaint();
        }
        session.history.is_dragging = is_dragging;
        session.update(seconds);
        let pace = if session.is_busy() { Pace::Waiting } else { Pace::Idle };
        pace.keep(ui);
    }

    /// The window has closed or been hidden.
    pub fn close(&mut self, session: &mut Session, host: &dyn Automation) {
        Bindings::new(session, host, &self.touched).release();
        self.time = None;
        session.set_visible(false);
    }
}

/// A name comes as one path.
fn command_for(purpose: Purpose, paths: Vec<PathBuf>) -> Command {
    let (path, name) = (paths[0].clone(), paths[0].to_string_lossy().into_owned());
    match purpose {
        Purpose::Material => Command::LoadFiles(paths),
        Purpose::Playlist => Command::LoadFolder(path),
        Purpose::Preset => Command::LoadPreset(path),
        Purpose::SavePreset => Command::SavePreset(name),
        Purpose::RenamePreset => Command::RenamePreset(name),
        Purpose::DeletePreset => Command::DeletePreset(path),
        Purpose::Reference => Command::LoadReference(path),
        Purpose::Group => Command::CreateGroup(name),
        Purpose::Port => Command::SetPort(name),
        Purpose::Head => Command::ChangeHead(HeadChange::Load(path)),
        Purpose::Correction => Command::ChangeCorrection(CorrectionChange::Load(path)),
        Purpose::Exercise => Command::OpenExercise(path),
        Purpose::Link => Command::OpenLink(name),
        Purpose::Trainee => Command::SetTrainee(name),
        Purpose::ResultsFolder => Command::SetResultsFolder(path),
    }
}

/// One frame's view of the session. It can be read, and is changed only by [`Self::send`].
pub struct Scene<'a> {
    pub session: &'a Session,
    pub params: Bindings<'a>,
    pub dialog: &'a mut Dialog,
    /// Since the last frame.
    pub seconds: f32,
    pub commands: RefCell<Vec<Command>>,
}

impl Scene<'_> {
    /// It is applied once the frame is drawn.
    pub fn send(&self, command: Command) {
        self.commands.borrow_mut().push(command);
    }

    pub fn edit(&self, edit: Edit) {
        self.send(Command::Edit(edit));
    }
}
