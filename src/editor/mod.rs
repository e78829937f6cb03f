//! The editor. It draws the session and forwards what the user does, and holds no rules.

mod bindings;
mod dialog;
mod held_keys;
mod keys;
mod pace;
#[cfg(test)]
mod tests;
mod theme;
mod views;
mod widgets;
mod window;

pub use window::{PluginWindow, run_standalone};

use crate::engine::Setting;
use crate::plugin::{Automation, Session, View};
use bindings::Bindings;
use dialog::{Dialog, Purpose};
use egui::{Rect, Ui, Vec2, vec2};
use pace::Pace;
use std::cell::RefCell;
use theme::GAP;

pub const SMALLEST: Vec2 = vec2(880.0, 600.0);
const HEADER_HEIGHT: f32 = 60.0;

/// What only matters while the window is open.
#[derive(Default)]
pub struct Editor {
    dialog: Dialog,
    mix: views::mix::State,
    progress: views::progress::State,
    touched: RefCell<Vec<Setting>>,
    time: Option<f64>,
}

/// What every view works with.
struct Scene<'a> {
    session: &'a mut Session,
    params: Bindings<'a>,
    dialog: &'a mut Dialog,
    /// Since the last frame.
    seconds: f32,
}

/// Once for each window.
fn set_up(context: &egui::Context) {
    theme::apply(context);
    context.add_plugin(held_keys::HeldKeys);
    context.add_plugin(widgets::live_region::LiveRegion::default());
}

impl Editor {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, host: &dyn Automation) {
        let now = ui.input(|input| input.time);
        // A long gap is a hidden window or a sleeping computer, and not time spent listening.
        let seconds = (now - self.time.replace(now).unwrap_or(now)).clamp(0.0, 1.0);
        let params = Bindings::new(session, host, &self.touched);
        let mut scene = Scene { session, params, dialog: &mut self.dialog, seconds: seconds as f32 };

        let window = ui.max_rect();
        let window = Rect::from_min_size(window.min, window.size().max(SMALLEST));
        ui.painter().rect_filled(window, 0.0, theme::BACKGROUND);
        if let Some((purpose, mut paths)) = scene.dialog.show(ui) {
            let name = paths[0].to_string_lossy().into_owned();
            match purpose {
                Purpose::Preset => scene.session.load_preset(&paths[0], host),
                Purpose::SavePreset => scene.session.save_preset(&name),
                Purpose::RenamePreset => scene.session.rename_preset(&name),
                Purpose::DeletePreset => scene.session.delete_preset(&paths[0]),
                Purpose::Reference => scene.session.reference.load(paths.swap_remove(0)),
                Purpose::Group => scene.session.create_group(&name, host),
                Purpose::Port => scene.session.set_tracking_port(&name),
                Purpose::Material => scene.session.load_files(paths),
                Purpose::Head => scene.session.load_head(paths.swap_remove(0)),
                Purpose::Exercise => scene.session.open_exercise(&paths[0]),
                Purpose::Trainee => scene.session.set_trainee(&name),
                Purpose::ResultsFolder => scene.session.set_results_folder(paths.swap_remove(0)),
            }
        }
        let (header, body) =
            window.shrink2(vec2(GAP, 0.0)).split_top_bottom_at_y(window.top() + HEADER_HEIGHT);
        views::header::show(ui, header, &mut scene);
        let body = views::notices::show(ui, body.with_max_y(body.bottom() - GAP), &mut scene);
        match scene.session.view {
            View::Mix => views::mix::show(ui, body, &mut scene, &mut self.mix),
            View::Progress => views::progress::show(ui, body, &mut scene, &mut self.progress),
            View::Setup => views::setup::show(ui, body, &mut scene),
            View::Train => views::train::show(ui, body, &mut scene),
        }
        if !ui.input(|input| input.pointer.any_down()) {
            scene.params.release();
        }
        scene.session.update(seconds);
        let pace = if scene.session.is_busy() { Pace::Waiting } else { Pace::Idle };
        pace.keep(ui);
    }

    /// The window has closed or been hidden.
    pub fn close(&mut self, session: &mut Session, host: &dyn Automation) {
        Bindings::new(session, host, &self.touched).release();
        self.time = None;
        session.set_visible(false);
    }
}
