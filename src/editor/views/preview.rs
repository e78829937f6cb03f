//! A side panel with a button at its foot that plays the material.

use crate::app::Command;
use crate::editor::Scene;
use crate::editor::theme::{LARGE_ROW, PURPLE};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::layout;
use egui::{Rect, Ui};

pub fn side_panel(
    ui: &mut Ui,
    rect: Rect,
    scene: &mut Scene,
    with_button: bool,
    contents: impl FnOnce(&mut Ui, &mut Scene),
) {
    layout::panel(ui, "side", rect, |ui| {
        let (rest, footer) = layout::with_footer(ui, LARGE_ROW);
        layout::column(ui, "contents", if with_button { rest } else { ui.max_rect() }, |ui| {
            contents(ui, scene)
        });
        if with_button {
            layout::within(ui, "preview", footer, Default::default(), |ui| {
                let playing = scene.session.interface.previewing;
                let button =
                    Button::new(if playing { "Playing" } else { "Play" }, "Start or stop the material");
                if button.listen(PURPLE, playing).clicked(ui) {
                    scene.send(Command::TogglePreview);
                }
            });
        }
    });
}
