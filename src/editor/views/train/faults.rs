//! The main part of What is wrong?: the stage, and under it a button for each fault.

use super::caption::caption;
use super::keys::shortcut;
use crate::app::Command;
use crate::editor::Scene;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::stage::Stage;
use crate::editor::widgets::{focus, layout};
use crate::training::{Round, Side, StereoFault};
use egui::{Key, Rect, Ui};

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene, round: &Round) {
    let ((stage, choices), revealed) = (layout::with_pot(rect), round.faults());
    layout::panel(ui, "stage", stage, |ui| {
        let [hidden, own] = match revealed {
            Some((faults, is_mirrored)) => faults.map(|fault| fault.sketch(is_mirrored)),
            None if round.side() == Side::Second => [Vec::new(), StereoFault::Untouched.sketch(false)],
            None => Default::default(),
        };
        let dimmed = revealed.is_none() && round.side() == Side::First;
        let heard = scene.session.project.heard_in_train();
        Stage { heard, width: None, reference: None, dimmed, caption: caption(scene, round) }
            .show_parts(ui, [&hidden, &own]);
    });
    focus::heading(ui, stage, round.drill().name());
    let is_open = round.can_answer() && scene.session.is_ready();
    layout::panel(ui, "choices", choices, |ui| {
        layout::grid(ui, StereoFault::ALL.len(), |ui, index, width| {
            let (fault, digit) = (StereoFault::ALL[index], (index + 1).to_string());
            let [name, _, tip] = fault.words();
            let button = Button::new(name, tip).key(&digit).width(width);
            let button = match revealed {
                Some(([truth, _], _)) if fault == truth => button.accent(),
                Some(([_, named], _)) if fault == named => button.latch(true),
                _ => button.enabled(is_open),
            };
            let is_picked = button.clicked(ui) | Key::from_name(&digit).is_some_and(|key| shortcut(ui, key));
            if is_picked && is_open {
                // So that Enter goes on, and does not press this again.
                ui.memory_mut(|memory| memory.stop_text_input());
                scene.send(Command::SetAnswer(fault.number()));
                scene.send(Command::Submit(None));
            }
        });
    });
}
