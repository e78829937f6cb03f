//! The Width Pot under the picture, with the image's position and what the pot does to the side.

use crate::editor::Scene;
use crate::editor::theme::{self, BODY, SMALL};
use crate::editor::widgets::control::Control;
use crate::editor::widgets::slider::{Pot, Readout, typed_value};
use crate::editor::widgets::stage::width_reaching;
use crate::editor::widgets::text;
use crate::engine::sources::side_law::NEUTRAL_WIDTH;
use crate::engine::{Output, Setting, Settings, Widening, read_number};
use egui::{Align2, Rect, Ui, vec2};

/// A side that is further down than this counts as gone.
const LOWEST_DB: f32 = -60.0;

/// In a group it shows the leader's `value`, and takes no input.
pub fn followed<'a>(scene: &'a Scene, setting: Setting, value: f32, step: f32) -> Control<'a> {
    let mut control = Control { value, ..scene.params.control(setting, step) };
    control.on_gesture.take_if(|_| scene.session.project.is_led());
    control
}

pub fn width_control<'a>(scene: &'a Scene) -> Control<'a> {
    let ([width, ..], own) = (scene.session.project.state.group.roster().followed(), &scene.params.settings);
    followed(scene, Setting::Width, width.map_or(own.width, |width| own.curve().place(width)), 1.0)
}

/// It stops where the image does.
pub fn position_control<'a>(scene: &'a Scene) -> Control<'a> {
    let heard = scene.session.heard_as_fed();
    let limit = heard.position_limit();
    let mut control =
        Control { bounds: (-limit, limit), ..followed(scene, Setting::Position, heard.image_centre(), 1.0) };
    control.on_gesture.take_if(|_| !has_position(scene));
    control
}

/// A bed on loudspeakers stays where it is.
fn has_position(scene: &Scene) -> bool {
    !scene.session.mix_feed().is_bed() || scene.session.project.layout().is_ambisonic()
}

pub fn show(ui: &mut Ui, scene: &Scene) {
    let (area, heard) = (ui.max_rect(), scene.session.heard_as_fed());
    let (mut control, curve) = (width_control(scene), scene.params.settings.curve());
    let is_plain_pair =
        (heard.widening, heard.output) == (Widening::Natural, Output::Stereo) && !heard.layout.is_set();
    if (is_plain_pair || scene.session.mix_feed().is_bed()) && heard.position == 0.0 {
        Pot::mark(ui, &control, curve.place(NEUTRAL_WIDTH), "unchanged");
    }
    let readout = Readout {
        text: format!("{:.1}°", curve.degrees(control.value)),
        read: &|text| Setting::Width.typed(text).map(|degrees| curve.place(degrees)),
    };
    let ticks = crate::editor::views::width_ticks(|degrees| curve.place(degrees));
    Pot { readout, ticks, reference: None }.show(ui, &mut control);
    if heard.reads_stereo(scene.session.mix_feed()) {
        let rect =
            Rect::from_min_max(area.right_bottom() - vec2(100.0, 12.0), area.right_bottom() + vec2(0.0, 8.0));
        side(ui, rect, Control { name: "Side", ..control }, heard, |degrees| curve.place(degrees));
    }
    if has_position(scene) {
        position(ui, Rect::from_min_size(area.right_top() - vec2(62.0, 4.0), vec2(62.0, 22.0)), scene);
    }
}

/// The pot in dB, which can be typed too.
fn side(ui: &mut Ui, rect: Rect, mut control: Control, heard: Settings, place: impl Fn(f32) -> f32) {
    let db_at = |width| Settings { width, ..heard }.pot_side_gain().map(|gain| 20.0 * gain.log10());
    let Some(db) = db_at(heard.width) else { return };
    let read = |text: &str| {
        let wanted = read_number(text.trim().trim_end_matches("side"), " dB")?;
        let width = width_reaching(wanted, |width| db_at(width).unwrap_or(wanted));
        let is_reached =
            db_at(width).is_some_and(|db| (db.max(LOWEST_DB) - wanted.max(LOWEST_DB)).abs() < 0.06);
        // Rounded, so that 0 dB is exactly the track.
        is_reached.then(|| place((1000.0 * width).round() / 1000.0))
    };
    let text = if db > LOWEST_DB { format!("{} dB side", text::signed(db, 1)) } else { "no side".into() };
    typed_value(ui, &mut control, rect, theme::regular(SMALL), Readout { text, read: &read });
}

fn position(ui: &mut Ui, rect: Rect, scene: &Scene) {
    let mut control = position_control(scene);
    let readout = Readout {
        text: format!("{}°", text::signed(control.value, 1)),
        read: &|text| Setting::Position.typed(text),
    };
    text::tick(ui, rect.left_center() - vec2(2.0, 0.0), Align2::RIGHT_CENTER, control.name);
    typed_value(ui, &mut control, rect, theme::bold(BODY), readout);
}
