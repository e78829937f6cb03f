//! The main part of a question about height: the screen, and the pot under it.

use super::caption::caption;
use crate::editor::Scene;
use crate::editor::widgets::layout;
use crate::editor::widgets::screen::Screen;
use crate::editor::widgets::slider::{Pot, Readout};
use crate::engine::read_number;
use crate::training::{RAISED_WIDTH, Scale, Side};
use egui::{Rect, Ui};

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let Some(drill) = scene.session.quiz.running().map(|round| round.drill()) else { return };
    let Some(scale @ Scale { heights: Some([to_height, from_height]), .. }) = drill.about().answer.scale()
    else {
        return;
    };
    let ((stage, pot), is_test) = (layout::with_pot(rect), drill.is_listening_test());
    // The word would not fit beside the number.
    let (name, unit) = if is_test { ("Height in metres", "") } else { (scale.name, scale.unit) };
    super::question_stage::with_control(ui, scene, name, |ui, scene, round, control| {
        let reference = round.revealed().map(|record| record.reference);
        layout::panel(ui, "pot", pot, |ui| {
            let words = |value| scale.write(value);
            let readout =
                Readout { text: words(round.answer()) + unit, read: &|text| read_number(text, unit) };
            Pot { readout, ticks: scale.ticks.map(|tick| (tick, words(tick))).into(), reference }
                .show(ui, control);
        });
        layout::panel(ui, "screen", stage, |ui| {
            let screen = Screen {
                width: if is_test { 0.0 } else { RAISED_WIDTH },
                height: round.wait().is_none().then(|| to_height(round.answer())),
                reference: reference.map(to_height),
                dimmed: if is_test {
                    round.remarks.several_images
                } else {
                    reference.is_none() && round.side() == Side::First
                },
                rungs: &Vec::from_iter(round.detents().iter().copied().map(to_height)),
                caption: Some(caption(scene, round)),
            };
            screen.show(ui, None, (control, &from_height));
        });
    });
}
