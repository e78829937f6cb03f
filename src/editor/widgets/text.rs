//! Text in the theme's few styles.

use crate::editor::theme::{self, BODY, MUTED, SMALL, TEXT, TITLE};
use egui::{Align, Align2, Color32, FontId, Galley, Label, Layout, Pos2, Response, RichText, Ui};
use std::sync::Arc;

pub fn styled(ui: &mut Ui, text: impl Into<String>, font: FontId, colour: Color32) -> Response {
    let line_height = Some((1.3 * font.size).round());
    ui.add(Label::new(RichText::new(text).font(font).color(colour).line_height(line_height)).wrap())
}

pub fn title(ui: &mut Ui, text: impl Into<String>) -> Response {
    styled(ui, text, theme::bold(TITLE), TEXT)
}

/// On one line, cut short if need be.
pub fn title_line(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(Label::new(RichText::new(text).font(theme::bold(TITLE))).truncate())
}

pub fn body(ui: &mut Ui, text: impl Into<String>) -> Response {
    styled(ui, text, theme::regular(BODY), TEXT)
}

pub fn muted(ui: &mut Ui, text: impl Into<String>) -> Response {
    styled(ui, text, theme::regular(BODY), MUTED)
}

pub fn small(ui: &mut Ui, text: impl Into<String>) -> Response {
    styled(ui, text, theme::regular(SMALL), MUTED)
}

/// One small line, cut short if need be. The whole of it shows on hover.
pub fn small_line(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(Label::new(RichText::new(text).font(theme::regular(SMALL)).color(MUTED)).truncate())
}

/// A name on the left and its figure on the right.
pub fn figure(ui: &mut Ui, name: &str, value: &str) {
    ui.horizontal(|ui| {
        muted(ui, name);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| styled(ui, value, theme::bold(BODY), TEXT));
    });
}

/// Text for a painter, on one line that ends in an ellipsis beyond `width`.
pub fn line(ui: &Ui, text: &str, font: FontId, colour: Color32, width: f32) -> Arc<Galley> {
    let mut job = egui::text::LayoutJob::simple_singleline(text.into(), font, colour);
    job.wrap = egui::text::TextWrapping::truncate_at_width(width);
    ui.painter().layout_job(job)
}

pub fn paint(ui: &Ui, at: Pos2, anchor: Align2, galley: Arc<Galley>) {
    ui.painter().galley(anchor.anchor_size(at, galley.size()).min, galley, TEXT);
}

/// A scale's label.
pub fn tick(ui: &Ui, at: Pos2, anchor: Align2, text: impl ToString) {
    ui.painter().text(at, anchor, text, theme::regular(SMALL), MUTED);
}

/// With a sign, unless it rounds to zero, and with a true minus.
pub fn signed(value: f32, decimals: usize) -> String {
    crate::training::progress::with_sign(value.into(), decimals)
}

/// Fills a panel that has nothing to show yet.
pub fn empty_state(ui: &mut Ui, headline: &str, advice: &str) {
    ui.add_space(ui.available_height() / 2.0 - 40.0);
    ui.vertical_centered(|ui| {
        title(ui, headline);
        muted(ui, advice);
    });
}

/// A control's value. It has a sign if it can be below zero, and as many decimals as its step needs.
pub fn amount(value: f32, lowest: f32, step: f32, unit: &str) -> String {
    let decimals = if step < 0.1 { 2 } else { usize::from(step < 5.0) };
    (if lowest < 0.0 { signed(value, decimals) } else { format!("{value:.decimals$}") }) + unit
}
