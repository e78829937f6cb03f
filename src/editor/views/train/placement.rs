//! The main part of a question of the placement test: seven targets, and the balance under them.

use super::caption::caption;
use crate::editor::Scene;
use crate::editor::theme::{self, BACKGROUND, MUTED, ORANGE, PANEL, RAISED, SOLID};
use crate::editor::widgets::plan::Geometry;
use crate::editor::widgets::slider::{Pot, Readout};
use crate::editor::widgets::{layout, text};
use crate::engine::read_number;
use crate::training::{TARGETS, place_of, placement_room};
use egui::{Align2, Rect, Ui};

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let (stage, pot) = layout::with_pot(rect);
    super::question_stage::with_control(ui, scene, "Right over left, in dB", |ui, scene, round, control| {
        layout::panel(ui, "pot", pot, |ui| {
            let readout =
                Readout { text: text::signed(round.answer(), 1), read: &|text| read_number(text, "dB") };
            let ticks = [-20.0, -10.0, 0.0, 10.0, 20.0].map(|db| (db, text::signed(db, 0))).into();
            Pot { readout, ticks, reference: None }.show(ui, control);
        });
        layout::panel(ui, "stage", stage, |ui| {
            let (rect, room) =
                (ui.available_rect_before_wrap(), placement_room(scene.session.project.heard_in_train()));
            let base = room.balanced_pair()[1].0;
            let geometry = Geometry::spanning(rect, base);
            ui.painter().line(geometry.arc(base, 1.0), (1.2, RAISED));
            for angle in [-base, base] {
                geometry.speaker(ui, angle, &format!("{}°", text::signed(angle, 0)), false);
            }
            let radius = (0.14 * base.to_radians() * geometry.radius).min(15.0);
            for target in 1..=TARGETS {
                let centre = geometry.at(base * place_of(target), 0.85);
                let (fill, ring, ink) = if round.target() == Some(target) {
                    (ORANGE, ORANGE, BACKGROUND)
                } else {
                    (PANEL, SOLID, MUTED)
                };
                ui.painter().circle(centre, radius, fill, (1.5, ring));
                ui.painter().text(centre, Align2::CENTER_CENTER, target, theme::bold(radius.max(9.0)), ink);
            }
            let seat = room.seat();
            geometry.listener(
                ui,
                rect.clamp(geometry.seat(seat, room.radius)),
                seat.yaw,
                room.output.is_at_ears(),
            );
            caption(scene, round).show(ui, rect.with_min_y(geometry.at(0.0, 0.55).y - 18.0), 26.0);
        });
    });
}
