//! The Width Pot under the picture.

use crate::editor::Scene;
use crate::editor::widgets::control::Control;
use crate::editor::widgets::slider::{Pot, Readout};
use crate::engine::Setting;
use egui::Ui;

/// The pot, which in a group shows the leader's width and takes no input.
pub fn width_control<'a>(scene: &'a Scene) -> Control<'a> {
    let mut control = scene.params.control(Setting::Width, 1.0);
    if let Some(width) = scene.session.project.followed_width() {
        control.value = scene.params.settings.curve().place(width);
    }
    if scene.session.project.is_led() {
        control.on_gesture = None;
    }
    control
}

pub fn show(ui: &mut Ui, scene: &Scene) {
    let (mut control, curve) = (width_control(scene), scene.params.settings.curve());
    let readout = Readout {
        text: format!("{:.1}°", curve.degrees(control.value)),
        read: &|text| Setting::Width.read(text).map(|degrees| curve.place(degrees)),
    };
    Pot {
        readout,
        ticks: crate::editor::views::width_ticks(|degrees| curve.place(degrees)),
        reference: None,
    }
    .show(ui, &mut control);
}
