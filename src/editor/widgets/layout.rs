//! Panels, and the way the views divide the window.

use crate::editor::theme::{self, GAP, PADDING};
use egui::{Align, Key, Layout, Rect, Ui, UiBuilder, vec2};

/// The width of the control in a [`row`].
pub const CONTROL_WIDTH: f32 = 136.0;
const SIDE_WIDTH: f32 = 292.0;
const POT_HEIGHT: f32 = 112.0;

/// The main area and the side panel.
pub fn with_side(rect: Rect) -> (Rect, Rect) {
    let (main, side) = rect.split_left_right_at_x(rect.right() - SIDE_WIDTH);
    (main.with_max_x(main.right() - GAP), side)
}

/// The stage and the pot under it.
pub fn with_pot(rect: Rect) -> (Rect, Rect) {
    with_strip(rect, POT_HEIGHT)
}

/// What is left of `rect`, and a strip of this height under it.
pub fn with_strip(rect: Rect, height: f32) -> (Rect, Rect) {
    let (rest, strip) = rect.split_top_bottom_at_y(rect.bottom() - height);
    (rest.with_max_y(rest.bottom() - GAP), strip)
}

pub fn within<R>(
    ui: &mut Ui,
    name: &str,
    rect: Rect,
    layout: Layout,
    contents: impl FnOnce(&mut Ui) -> R,
) -> R {
    // Ids that do not depend on what came before, or a notice would close an open list.
    let id = ui.scope_id().with(name);
    contents(&mut ui.new_child(UiBuilder::new().scope_id(id).max_rect(rect).layout(layout)))
}

pub fn panel<R>(ui: &mut Ui, name: &str, rect: Rect, contents: impl FnOnce(&mut Ui) -> R) -> R {
    ui.painter().rect_filled(rect, theme::ROUNDING + 2.0, theme::PANEL);
    within(ui, name, rect.shrink2(vec2(PADDING, PADDING - 2.0)), Layout::top_down(Align::Min), contents)
}

/// Takes `height` from the bottom of what is left of a panel. Gives the rest, and that strip.
pub fn with_footer(ui: &Ui, height: f32) -> (Rect, Rect) {
    with_strip(ui.available_rect_before_wrap(), height)
}

/// A column that scrolls if the window is too small for it.
pub fn column<R>(ui: &mut Ui, name: &str, rect: Rect, contents: impl FnOnce(&mut Ui) -> R) -> R {
    within(ui, name, rect, Layout::top_down(Align::Min), |ui| {
        let scrolled = |ui: &mut Ui| {
            let [up, down] =
                [Key::PageUp, Key::PageDown].map(|key| ui.input(|input| input.num_presses(key)) as f32);
            ui.scroll_with_delta(vec2(0.0, 0.8 * rect.height() * (up - down)));
            contents(ui)
        };
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, scrolled).inner
    })
}

/// A name on the left and a control on the right.
pub fn row<R>(ui: &mut Ui, name: &str, control: impl FnOnce(&mut Ui) -> R) -> R {
    let size = vec2(ui.available_width(), theme::ROW);
    let row = ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
        super::text::muted(ui, name);
        ui.with_layout(Layout::right_to_left(Align::Center), control).inner
    });
    row.inner
}

/// A named row with a drop-down list. Gives the value that the user picks, if it is another.
pub fn pick<T: PartialEq>(
    ui: &mut Ui,
    [name, tip]: [&str; 2],
    value: &T,
    options: impl IntoIterator<Item = T>,
    label: impl Fn(&T) -> String,
) -> Option<T> {
    let select = super::select::Select { name, tip, width: CONTROL_WIDTH };
    row(ui, name, |ui| select.pick(ui, value, options, label))
}

/// As [`pick`], for one field of a draft.
pub fn choice<T: PartialEq>(
    ui: &mut Ui,
    words: [&str; 2],
    value: &mut T,
    options: impl IntoIterator<Item = T>,
    label: impl Fn(&T) -> String,
) {
    if let Some(picked) = pick(ui, words, value, options, label) {
        *value = picked;
    }
}

/// Two controls side by side. `contents` gets the width of each.
pub fn halves(ui: &mut Ui, contents: impl FnOnce(&mut Ui, f32)) {
    ui.horizontal(|ui| contents(ui, (ui.available_width() - ui.spacing().item_spacing.x) / 2.0));
}

/// Fills a strip with `count` controls of one width, in one row or two. `control` gets each one's number and width.
pub fn grid(ui: &mut Ui, count: usize, mut control: impl FnMut(&mut Ui, usize, f32)) {
    let (area, gap) = (ui.max_rect(), ui.spacing().item_spacing);
    let rows = if count > 5 { 2 } else { 1 };
    let across = count.div_ceil(rows);
    let pitch = vec2((area.width() + gap.x) / across as f32, theme::ROW + gap.y);
    let top = area.left_center() - vec2(0.0, (rows as f32 * pitch.y - gap.y) / 2.0);
    for index in 0..count {
        let cell = Rect::from_min_size(
            top + pitch * vec2((index % across) as f32, (index / across) as f32),
            pitch - gap,
        );
        within(ui, &format!("cell {index}"), cell, Layout::default(), |ui| control(ui, index, cell.width()));
    }
}

/// Each tab is a value, its name and its tooltip.
pub fn tabs<T: Copy + PartialEq>(
    ui: &mut Ui,
    name: &str,
    rect: Rect,
    tabs: &[(T, &str, &str)],
    chosen: &mut T,
) {
    within(ui, name, rect, Layout::left_to_right(Align::Center), |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for &(value, label, tip) in tabs {
            if super::button::Button::new(label, tip).tab(*chosen == value).clicked(ui) {
                *chosen = value;
            }
        }
    });
}
