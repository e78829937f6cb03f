//! The Mix view: the pot, a picture of the signal, and the track's settings.

mod frequency;
mod more;
mod pot;
mod reference;
mod side;
mod stage;
mod status;
mod surround;

use crate::app::{Command, Place};
use crate::editor::Scene;
use crate::editor::pace::Pace;
use crate::editor::theme::ROW;
use crate::editor::widgets::layout;
use crate::engine::dsp::solo::Solo;
use crate::engine::{Layout, Rows, Source};
use egui::{Rect, Ui};

const STATUS_HEIGHT: f32 = 14.0;

pub const BAND_NAMES: [&str; 3] = ["low", "mid", "high"];

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Stage,
    Frequency,
}

pub const TABS: [(Tab, &str, &str); 2] = [
    (Tab::Stage, "Stage", "Where the sound sits, from left to right"),
    (Tab::Frequency, "Frequency", "How wide the sound is, from bass to treble"),
];

#[derive(Default)]
pub struct State {
    tab: Tab,
    meters: side::Meters,
    /// The settings that wait until they are asked for are in sight.
    shows_more: bool,
}

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene, state: &mut State) {
    let (main, side) = layout::with_side(rect);
    let (picture_rect, pot_rect) = layout::with_pot(main);
    layout::panel(ui, "pot", pot_rect, |ui| pot::show(ui, scene));
    picture(ui, picture_rect, scene, &mut state.tab);
    super::preview::side_panel(
        ui,
        side,
        scene,
        scene.session.project.place == Place::Standalone,
        |ui, scene| {
            side::show(ui, scene, &mut state.meters);
            more::show(ui, scene, &mut state.shows_more);
        },
    );
    if scene.session.analysis.signal.live().is_some_and(|live| live.presence() > 0.0) {
        Pace::Moving.keep(ui);
    }
}

fn picture(ui: &mut Ui, mut rect: Rect, scene: &mut Scene, tab: &mut Tab) {
    let has_front = *tab == Tab::Stage && scene.session.project.heard().rows == Rows::Two;
    if has_front {
        let front;
        (rect, front) = layout::with_strip(rect, 0.36 * rect.height());
        layout::panel(ui, "front", front, |ui| stage::front(ui, scene));
    }
    layout::panel(ui, "picture", rect, |ui| {
        if scene.session.project.lacks_layout() {
            return super::bus::question(ui, scene);
        }
        let inner = ui.max_rect().expand2(egui::vec2(0.0, 6.0));
        let (rest, status) = inner.split_top_bottom_at_y(inner.bottom() - STATUS_HEIGHT);
        let (bar, body) = rest.split_top_bottom_at_y(rest.top() + ROW);
        layout::tabs(ui, "pictures", bar, &TABS, tab);
        if scene.session.mix_source() == Source::Spread
            && scene.session.project.heard().output_layout() == Layout::STEREO
            && !scene.session.project.layout().is_set()
        {
            reference::buttons(ui, bar, scene, tab);
        }
        // Above the front view the stage is small, and fits between the corners.
        let body = if has_front { rest } else { body };
        layout::within(ui, "body", body, Default::default(), |ui| match tab {
            Tab::Stage => stage::show(ui, scene),
            Tab::Frequency => frequency::show(ui, scene),
        });
        status::show(ui, status, scene, *tab);
    });
    // Its button is on the Frequency tab alone.
    if let (Tab::Stage, Some(solo @ Solo::Band(_))) = (*tab, scene.session.interface.solo) {
        scene.send(Command::ToggleSolo(solo));
    }
}
