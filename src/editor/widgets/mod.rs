//! One file for each widget. They draw and report, and know nothing of the session.

pub mod button;
pub mod chart;
pub mod control;
pub mod error_bars;
pub mod fan;
pub mod focus;
pub mod layout;
pub mod legend;
pub mod live_region;
pub mod meters;
pub mod path;
pub mod plan;
pub mod rating;
pub mod screen;
pub mod select;
pub mod slider;
pub mod stage;
pub mod switch;
pub mod table;
pub mod text;
pub mod waveform;
pub mod width_plot;

use super::theme;
use egui::{Id, Key, Pos2, Rect, Response, StrokeKind, Ui};

/// `value` as it was when the mouse button went down, for as long as that press lasts.
fn at_press<T: Copy + Send + Sync + 'static>(ui: &Ui, id: Id, value: T) -> T {
    let is_held = ui.input(|input| {
        (input.pointer.primary_down() || input.pointer.primary_released()) && !input.pointer.primary_pressed()
    });
    ui.data_mut(|data| {
        let kept = data.get_temp(id).filter(|_| is_held).unwrap_or(value);
        data.insert_temp(id, kept);
        kept
    })
}

/// Where the present press began, or else where the pointer is.
fn pointer_origin(ui: &Ui) -> Option<Pos2> {
    ui.input(|input| input.pointer.press_origin().or(input.pointer.latest_pos()))
}

/// Outlines a focused control, once the user has shown with Tab that they steer by keyboard.
fn focus_ring(ui: &Ui, response: &Response, rect: Rect) {
    let (tab, click) = ui.input(|input| (input.key_pressed(Key::Tab), input.pointer.any_pressed()));
    let by_keyboard = ui.data_mut(|data| {
        let flag = data.get_temp_mut_or_default::<bool>(Id::unique("steers by keyboard"));
        *flag = (*flag || tab) && !click;
        *flag
    });
    if by_keyboard && response.has_focus() {
        // A control at the very edge of a scrolling column keeps its whole ring.
        let mut painter = ui.painter().clone();
        painter.set_clip_rect(ui.clip_rect().expand(3.0));
        painter.rect_stroke(rect.expand(1.0), theme::ROUNDING, (2.0, theme::TEXT), StrokeKind::Outside);
    }
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
}
