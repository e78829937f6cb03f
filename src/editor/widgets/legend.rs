//! Says what the colours of a picture stand for.

use super::text;
use crate::editor::theme::{self, MUTED, SMALL};
use egui::{Align2, Color32, Galley, Pos2, Ui, vec2};
use std::sync::Arc;

const MAX_NAME_WIDTH: f32 = 200.0;
const INDENT: f32 = 14.0;

fn words(ui: &Ui, name: &str) -> Arc<Galley> {
    text::line(ui, name, theme::regular(SMALL), MUTED, MAX_NAME_WIDTH)
}

pub fn entry(ui: &Ui, left: Pos2, name: &str, colour: Color32) {
    ui.painter().circle_filled(left + vec2(4.0, 0.0), 4.0, colour);
    text::paint(ui, left + vec2(INDENT, 0.0), Align2::LEFT_CENTER, words(ui, name));
}

/// Side by side, ending at `right`.
pub fn row(ui: &Ui, mut right: Pos2, entries: &[(&str, Color32)]) {
    for &(name, colour) in entries.iter().rev() {
        right.x -= words(ui, name).size().x + INDENT;
        entry(ui, right, name, colour);
        right.x -= 16.0;
    }
}
