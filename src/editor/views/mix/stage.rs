//! The Stage tab: where the sound sits, a vectorscope, and the members of a group.

use super::pot::{position_control, width_control};
use crate::editor::Scene;
use crate::editor::theme::{self, MUTED, PURPLE, SMALL, SOLID, TEXT, WARNING};
use crate::editor::widgets::fan::Fan;
use crate::editor::widgets::screen::{Axis, Screen};
use crate::editor::widgets::stage::{Caption, MixLayer, Stage};
use crate::editor::widgets::{layout, legend, meters};
use crate::engine::panning::pan::{SOURCE_NAMES, SOURCES};
use crate::engine::{Output, Rows, Setting, Settings, Source, Widening};
use crate::plugin::group::Summary;
use egui::{Align, Label, Layout, Pos2, Rect, RichText, Shape, Ui, vec2};

const MEMBERS_HEIGHT: f32 = 40.0;
/// A lower picture has no free corner.
const MIN_HEIGHT_FOR_SCOPE: f32 = 260.0;

pub fn show(ui: &mut Ui, scene: &Scene) {
    let (rect, session, heard) = (ui.max_rect(), scene.session, scene.session.heard_as_fed());
    // Above the front view there is no room for the members, and the status line names the leader.
    let group = session.project.state.group.summary().filter(|_| heard.rows == Rows::One);
    let (row, room) =
        rect.split_top_bottom_at_y(rect.top() + if group.is_some() { MEMBERS_HEIGHT } else { 0.0 });
    let lines = ui.painter().add(Shape::Noop);
    let (mut control, curve) = (width_control(scene), scene.params.settings.curve());
    let live = session.analysis.signal.live().filter(|live| live.presence() > 0.0);
    let (has_input, has_output) =
        (session.mix_source() != Source::Five, !session.project.params.is_bypassed());
    let fan = live.map(|live| Fan {
        input: has_input.then(|| live.input.directions.shares()),
        output: has_output.then(|| live.output.directions.shares()),
        output_centre: if heard.output == Output::Direct { heard.image_centre() } else { 0.0 },
        presence: live.presence(),
    });
    let stage = Stage {
        // Like a widened track, a bed has two ends and no five sources.
        heard: if session.mix_feed().is_bed() {
            Settings { widening: Widening::Natural, ..heard }
        } else {
            heard
        },
        width: Some(curve.degrees(control.value)),
        reference: None,
        dimmed: false,
        caption: Caption::default(),
    };
    let layer = MixLayer { fan, position: &mut position_control(scene), has_names: group.is_none() };
    let places = layout::within(ui, "stage", room, Layout::top_down(Align::Min), |ui| {
        stage.show_mix(ui, layer, &mut control, |degrees| curve.place(degrees))
    });
    if let Some(group) = group {
        let shapes = members(ui, row, &group, heard.source.single(), places);
        ui.painter().set(lines, shapes);
    }

    legend::entry(ui, rect.left_bottom() - vec2(0.0, 16.0), "Output", PURPLE);
    if has_input {
        legend::entry(ui, rect.left_bottom() - vec2(0.0, 36.0), "Input", MUTED);
    }
    if rect.height() > MIN_HEIGHT_FOR_SCOPE {
        let side = (if heard.layout.is_set() { 0.15 } else { 0.2 } * rect.width()).min(0.33 * rect.height());
        let corner = rect.right_bottom() - vec2(0.0, 6.0);
        let (frames, presence) = match live {
            Some(live) if has_output => (&live.scope[..], live.presence()),
            _ => (&[][..], 0.0),
        };
        meters::scope(ui, Rect::from_min_max(corner - vec2(side, side), corner), frames, presence);
    }
}

/// Names the tracks in a row, which stays legible at any width. Gives the lines from there to their `places`.
fn members(
    ui: &mut Ui,
    row: Rect,
    group: &Summary,
    own: Option<usize>,
    places: [Pos2; SOURCES],
) -> Vec<Shape> {
    let size = vec2(row.width() / SOURCES as f32, row.height() - 6.0);
    let member = |(source, place): (usize, Pos2)| {
        let cell =
            Rect::from_min_size(row.min + vec2(size.x * source as f32, 6.0), size).shrink2(vec2(2.0, 0.0));
        let (count, is_own) = (group.sources[source], own == Some(source));
        let (role, colour) = match (is_own, group.leader == Some(source)) {
            _ if count == 0 => ("Missing".into(), WARNING),
            _ if count > 1 => (
                format!("{count} tracks{}", if group.leader == Some(source) { ", one leads" } else { "" }),
                MUTED,
            ),
            (true, true) => ("This track leads".into(), PURPLE),
            (true, false) => ("This track".into(), PURPLE),
            (false, true) => ("Leads".into(), MUTED),
            (false, false) => (String::new(), MUTED),
        };
        let name = group.tracks_of(source).next().unwrap_or(SOURCE_NAMES[source]);
        let bottom = layout::within(ui, SOURCE_NAMES[source], cell, Layout::top_down(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            for (words, font, colour) in
                [(name, theme::bold(SMALL), TEXT), (&role, theme::regular(SMALL), colour)]
            {
                if !words.is_empty() {
                    ui.add(Label::new(RichText::new(words).font(font).color(colour)).truncate());
                }
            }
            ui.min_rect().bottom()
        });
        let stroke = (1.0, if is_own { PURPLE } else { SOLID });
        (count > 0).then(|| Shape::line_segment([Pos2::new(cell.center().x, bottom + 3.0), place], stroke))
    };
    places.into_iter().enumerate().filter_map(member).collect()
}

/// The two rows from the front.
pub fn front(ui: &mut Ui, scene: &Scene) {
    let (mut control, curve) = (width_control(scene), scene.params.settings.curve());
    let mut height = scene.params.control(Setting::Height, 0.1);
    let screen = Screen {
        width: curve.degrees(control.value),
        height: Some(height.value),
        reference: None,
        dimmed: false,
        rungs: &[],
        caption: None,
    };
    let width: Axis = (&mut control, &|degrees| curve.place(degrees));
    screen.show(ui, Some((width, &mut position_control(scene))), (&mut height, &|height| height));
}
