//! The line at the window's foot, for whatever keeps the user from hearing or saving.
//!
//! Its room is always kept, so a notice never moves a control.

use crate::app::{Command, HeadChange, Loaded, Page, Remedy, advice};
use crate::editor::Scene;
use crate::editor::dialog::Purpose;
use crate::editor::theme::{self, SMALL, SMALL_ROW, TEXT, WARNING};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::{layout, live_region};
use crate::engine::{Choice, Setting};
use egui::text::LayoutJob;
use egui::{Align, Align2, Layout, Rect, Shape, Ui, vec2};

const MAX_LINES: usize = 2;
const MARGIN: f32 = 4.0;
const PADDING: f32 = 2.0;
pub const HEIGHT: f32 = SMALL_ROW + 2.0 * (MARGIN + PADDING);

/// Shows the most pressing notice. A long one grows upwards, over the margin of the panels.
pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let Some(notice) = advice::most_pressing(scene.session) else { return };
    let rect = rect.shrink2(vec2(0.0, MARGIN));
    live_region::announce(ui, ui.scope_id().with("notice"), &notice.text);
    let background = ui.painter().add(Shape::Noop);
    let inner = rect.shrink(PADDING).with_min_x(rect.left() + 32.0);
    let words = layout::within(ui, "remedies", inner, Layout::right_to_left(Align::Center), |ui| {
        for &remedy in notice.remedies.iter().rev() {
            let (label, tip) = match remedy {
                Remedy::ChooseFolder => ("Choose another folder…", "Save the answers somewhere else"),
                Remedy::Dismiss => ("Dismiss", "Hide this message"),
                Remedy::Locate => ("Locate…", "Find the file or stems again"),
                Remedy::SwapEars => ("Swap ears", "Exchange left and right in this set"),
                Remedy::Spread => ("Spread them", "Make five unlike sources of them"),
                Remedy::ChooseCard => ("Choose a sound card", "Go to its page in Setup"),
                Remedy::Tracking => ("Go to Tracking", "Its page in Setup"),
                Remedy::Listener => ("Go to Listener", "Its page in Setup"),
                Remedy::PlayWhileRecording => ("Go on", "Play while the host records"),
                Remedy::LayoutOfMaterial => ("Use its layout", "Sets Layout"),
                Remedy::ChooseLayout => ("Choose a layout", "Go to Outputs in Setup"),
                Remedy::SaveAgain => ("Try again", "Try the same folder now"),
            };
            if Button::new(label, tip).small().clicked(ui) {
                match remedy {
                    Remedy::ChooseFolder => scene.dialog.open(Purpose::ResultsFolder),
                    Remedy::Dismiss => scene.send(Command::DismissError),
                    Remedy::Locate => scene.dialog.open(Purpose::Material),
                    Remedy::SwapEars => {
                        let is_swapped =
                            scene.session.project.stored().head.as_ref().is_some_and(|head| head.swapped);
                        scene.send(Command::ChangeHead(HeadChange::SwapEars(!is_swapped)))
                    }
                    Remedy::Spread => scene.send(Command::Spread),
                    Remedy::ChooseCard => scene.send(Command::ShowPage(Page::SoundCard)),
                    Remedy::Tracking => scene.send(Command::ShowPage(Page::Tracking)),
                    Remedy::Listener => scene.send(Command::ShowPage(Page::Listener)),
                    Remedy::PlayWhileRecording => scene.send(Command::PlayWhileRecording),
                    Remedy::LayoutOfMaterial => {
                        let layout = scene.session.assets.material.loaded.as_ref().and_then(Loaded::layout);
                        layout.inspect(|layout| scene.params.change(Setting::Layout, layout.index() as f32));
                    }
                    Remedy::ChooseLayout => scene.send(Command::ShowPage(Page::Outputs)),
                    Remedy::SaveAgain => scene.send(Command::SaveResults),
                }
            }
        }
        ui.available_rect_before_wrap()
    });
    let mut job = LayoutJob::simple(notice.text, theme::regular(SMALL), TEXT, words.width());
    // A third line would cover controls. What is cut short shows on hover.
    job.wrap.break_anywhere = ui.painter().layout_job(job.clone()).rows.len() > MAX_LINES;
    job.wrap.max_rows = MAX_LINES;
    let galley = ui.painter().layout_job(job);
    let words = Align2::LEFT_BOTTOM.anchor_size(words.left_bottom() - vec2(0.0, 3.5), galley.size());
    layout::within(ui, "notice", words, Layout::top_down(Align::Min), |ui| ui.label(galley));
    let strip = rect.with_min_y(rect.top().min(words.top() - 4.0));
    let tint = if notice.is_fault { WARNING } else { theme::MUTED };
    ui.painter()
        .set(background, Shape::rect_filled(strip, theme::ROUNDING, theme::PANEL.lerp_to_gamma(tint, 0.18)));
    ui.painter().circle_filled(rect.left_center() + vec2(20.0, 0.0), 4.0, tint);
}
