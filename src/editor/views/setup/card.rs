//! The standalone's sound card.

use crate::app::Command;
use crate::editor::Scene;
use crate::editor::views::preview;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::select::item;
use crate::editor::widgets::{layout, text};
use egui::{Rect, Ui};
use std::sync::atomic::Ordering::Relaxed;

const USUAL: &str = "Automatic";

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let Some(state) = scene.session.device.as_ref().map(|card| card.state().clone()) else { return };
    let (main, side) = layout::with_side(rect);
    let (mut choice, mut again) = (state.choice.clone(), false);
    layout::panel(ui, "devices", main, |ui| {
        text::title(ui, "Play through");
        layout::column(ui, "list", ui.available_rect_before_wrap(), |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            let devices =
                state.devices.iter().map(|[id, name]| (Some(id.clone()), format!("{name}  ({id})")));
            for (id, name) in [(None, "The system's own choice".into())].into_iter().chain(devices) {
                if item(ui, &name, id == choice.device) {
                    (choice.device, again) = (id, true);
                }
            }
        });
    });
    preview::side_panel(ui, side, scene, true, |ui, scene| {
        text::title(ui, "Sound card");
        let status = &scene.session.project.status;
        text::muted(
            ui,
            match () {
                _ if state.is_opening => "Opening…".into(),
                _ if scene.session.project.is_stalled() => "Not playing.".into(),
                _ => format!(
                    "Playing {} channels at {} kHz.",
                    status.outputs().channels(),
                    status.rate.load(Relaxed) / 1000.0
                ),
            },
        );
        let rates = [44_100, 48_000, 88_200, 96_000, 192_000];
        optional(ui, ["Sample rate", "Samples a second"], &mut choice.rate, rates, |rate| {
            format!("{} kHz", rate as f32 / 1000.0)
        });
        let buffers = [64, 128, 256, 512, 1024, 2048];
        optional(
            ui,
            ["Buffer", "Larger is safer, and slower to respond"],
            &mut choice.buffer,
            buffers,
            |frames| format!("{frames} frames"),
        );
        let words =
            ["Channels", "Five loudspeakers need 5 or more, two rows 10, and a layout all of its own"];
        optional(ui, words, &mut choice.channels, [2, 5, 6, 8, 10, 12, 16], |count| count.to_string());
        let button =
            Button::new("Look again", "Find new devices, and restart this one").width(ui.available_width());
        again |= button.enabled(!state.is_opening).clicked(ui);
    });
    if again || choice != state.choice {
        scene.send(Command::OpenDevice(choice));
    }
}

fn optional<T: Copy + PartialEq>(
    ui: &mut Ui,
    words: [&str; 2],
    value: &mut Option<T>,
    options: impl IntoIterator<Item = T>,
    label: fn(T) -> String,
) {
    let options = [None].into_iter().chain(options.into_iter().map(Some));
    layout::choice(ui, words, value, options, |value| value.map_or(USUAL.into(), label));
}
