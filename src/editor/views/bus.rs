//! The lists that say what a surround bus is.

use crate::editor::Scene;
use crate::editor::theme::LARGE_ROW;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::{layout, text};
use crate::engine::{Choice, Setting, Surround};
use egui::{Align, Layout, Rect, Ui, vec2};

fn choose(scene: &Scene, setting: Setting, value: impl Choice) {
    scene.params.change(setting, value.index() as f32);
}

pub fn layout_list(ui: &mut Ui, scene: &Scene) {
    let outputs = scene.session.project.status.outputs();
    let name = |layout: &Surround| match (*layout, outputs.surround()) {
        (Surround::Auto, Surround::Auto) => if outputs.is_bus() { "Not chosen" } else { "None" }.into(),
        (Surround::Auto, of_host) => format!("{} (host)", of_host.label()),
        _ => layout.label().into(),
    };
    let tip = "The loudspeakers of a surround bus, or an Ambisonic order. Headphones can play any of them.";
    let mut layout = scene.params.settings.layout;
    layout::choice(ui, [Setting::Layout.name(), tip], &mut layout, Surround::ALL.iter().copied(), name);
    if layout != scene.params.settings.layout {
        choose(scene, Setting::Layout, layout);
    }
}

pub fn order_list(ui: &mut Ui, scene: &Scene) {
    if !scene.session.project.layout().is_ambisonic() {
        let tip = "WAV and SMPTE begin L R C LFE, with the rear pair first in WAV and the side pair first in SMPTE. Film begins L C R.";
        scene.params.choice(ui, Setting::BusOrder, "Bus order", tip);
    }
}

/// In place of the picture, while the host has given only a count of channels.
pub fn question(ui: &mut Ui, scene: &Scene) {
    let channels = scene.session.project.status.outputs().channels();
    let area =
        Rect::from_center_size(ui.max_rect().center(), vec2(440.0_f32.min(ui.available_width()), 250.0));
    layout::within(ui, "layouts", area, Layout::top_down(Align::Center), |ui| {
        text::title(ui, "What is on this bus?");
        text::muted(ui, "The host does not say what its channels are. They pass unchanged until you choose.");
        ui.add_space(8.0);
        let fitting = Vec::from_iter(Surround::layouts().filter(|layout| layout.channels() <= channels));
        ui.allocate_ui(vec2(ui.available_width(), 2.0 * LARGE_ROW), |ui| {
            // The grid's cells take no room of their own.
            ui.set_min_size(ui.max_rect().size());
            layout::grid(ui, fitting.len(), |ui, index, width| {
                let layout = fitting[index];
                let tip = if layout.is_ambisonic() {
                    "ACN order, with SN3D weights".into()
                } else {
                    layout.order_words(scene.params.settings.bus_order)
                };
                if Button::new(layout.label(), &tip).width(width).clicked(ui) {
                    choose(scene, Setting::Layout, layout);
                }
            });
        });
        order_list(ui, scene);
    });
}
