//! Where the results are.

use crate::app::Command;
use crate::editor::Scene;
use crate::editor::dialog::Purpose;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::{layout, text};
use egui::Ui;

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    text::muted(ui, "Results are saved in");
    text::small_line(ui, scene.session.results_folder().display().to_string());
    layout::halves(ui, |ui, half| {
        if Button::new("Open folder", "Show the result files, one for each round").width(half).clicked(ui) {
            scene.send(Command::OpenFolder(scene.session.results_folder()));
        }
        if Button::new("Change…", "Save the results somewhere else").width(half).clicked(ui) {
            scene.dialog.open(Purpose::ResultsFolder);
        }
    });
}
