//! The main part of a question about height: the screen, and the pot under it.

use super::caption::caption;
use crate::editor::Scene;
use crate::editor::widgets::screen::Screen;
use crate::editor::widgets::slider::{Pot, Readout};
use crate::editor::widgets::{layout, text};
use crate::engine::panning::balance::{ROW_METRES, elevation, height_at};
use crate::engine::read_number;
use crate::training::{RAISED_WIDTH, Side};
use egui::{Rect, Ui};

/// How a drill's answers are written, and how they lie on the screen.
struct Scale {
    name: &'static str,
    unit: &'static str,
    decimals: usize,
    ticks: [f32; 5],
    to_height: fn(f32) -> f32,
    from_height: fn(f32) -> f32,
}

const DEGREES: Scale = Scale {
    name: "Height",
    unit: "°",
    decimals: 0,
    ticks: [-12.0, -6.0, 0.0, 6.0, 12.0],
    to_height: height_at,
    from_height: elevation,
};

const METRES: Scale = Scale {
    name: "Height in metres",
    unit: "",
    decimals: 2,
    ticks: [-1.32, -0.66, 0.0, 0.66, 1.32],
    to_height: |metres| metres / ROW_METRES,
    from_height: |height| height * ROW_METRES,
};

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let is_test = scene.session.quiz.running().is_some_and(|round| round.drill().is_listening_test());
    let ((stage, pot), scale) = (layout::with_pot(rect), if is_test { METRES } else { DEGREES });
    super::question_stage::with_control(ui, scene, scale.name, |ui, scene, round, control| {
        let reference = round.revealed().map(|record| record.reference);
        layout::panel(ui, "pot", pot, |ui| {
            let words = |value| text::signed(value, scale.decimals);
            let readout = Readout {
                text: words(round.answer()) + scale.unit,
                read: &|text| read_number(text, scale.unit),
            };
            Pot { readout, ticks: scale.ticks.map(|tick| (tick, words(tick))).into(), reference }
                .show(ui, control);
        });
        layout::panel(ui, "screen", stage, |ui| {
            let screen = Screen {
                width: if is_test { 0.0 } else { RAISED_WIDTH },
                height: round.wait().is_none().then(|| (scale.to_height)(round.answer())),
                reference: reference.map(scale.to_height),
                dimmed: if is_test {
                    round.remarks.several_images
                } else {
                    reference.is_none() && round.side() == Side::First
                },
                rungs: &Vec::from_iter(round.detents().iter().copied().map(scale.to_height)),
                caption: Some(caption(scene, round)),
            };
            screen.show(ui, None, (control, &scale.from_height));
        });
    });
}
