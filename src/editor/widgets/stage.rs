//! The room from above: listener, loudspeakers, sources and the width bars.

use super::control::Control;
use super::fan::{Fan, sector};
use super::plan::Geometry;
use super::{focus_ring, text};
use crate::editor::theme::{self, ORANGE, PURPLE, RAISED, TEXT};
use crate::engine::analysis::directions::pair_angle;
use crate::engine::panning::pan::{self, SOURCE_NAMES, SPEAKER_ANGLES};
use crate::engine::sources::side_law::side_gain;
use crate::engine::{Output, Settings};

use egui::emath::Rot2;
use egui::epaint::TextShape;
use egui::{Align, Align2, Color32, CursorIcon, Layout, Pos2, Rect, Stroke, Ui, Vec2, vec2};

/// The width bar's radius, as a share of the loudspeakers' distance.
const BAR: f32 = 0.81;
const REFERENCE_BAR: f32 = 0.885;

#[derive(Default)]
pub struct Caption {
    pub headline: String,
    pub details: Vec<(String, Color32)>,
    /// A third line, if it is not empty.
    pub note: String,
}

pub struct Stage {
    /// For its output and its listener.
    pub heard: Settings,
    /// The purple bar.
    pub width: Option<f32>,
    /// The orange bar, and the name beside it.
    pub reference: Option<(f32, &'static str)>,
    /// Something else is being heard, so the purple bar stands back.
    pub dimmed: bool,
    pub caption: Caption,
}

impl Stage {
    /// Fills what is left of the panel. Dragging the bar sets `control` to `value_of` its width.
    pub fn show(self, ui: &mut Ui, control: &mut Control, value_of: impl Fn(f32) -> f32) {
        self.show_mix(ui, false, None, control, value_of);
    }

    /// As [`Self::show`], with one sound at the far left or right.
    pub fn show_one_side(self, ui: &mut Ui, is_right: bool) {
        let geometry = Geometry::spanning(ui.available_rect_before_wrap(), 60.0);
        let angle = if self.heard.output == Output::Stereo { self.heard.base } else { 60.0 };
        let place = geometry.at(if is_right { angle } else { -angle }, BAR);
        for (radius, strength) in [(34.0, 0.08), (22.0, 0.2), (11.0, 1.0)] {
            ui.painter().circle_filled(place, radius * geometry.scale(), PURPLE.gamma_multiply(strength));
        }
        self.show(ui, &mut Control::fixed("Example", 1.0), |width| width);
    }

    /// As [`Self::show`], with the signal. Natural widening has no five sources to name.
    pub fn show_mix(
        self,
        ui: &mut Ui,
        is_natural: bool,
        fan: Option<Fan>,
        control: &mut Control,
        value_of: impl Fn(f32) -> f32,
    ) {
        let reach = |width: f32| match self.heard.output {
            Output::Stereo if is_natural => pair_angle(side_gain(width), self.heard.base),
            Output::Stereo => width * self.heard.base / 60.0,
            _ => width,
        };
        let (rect, span) = (ui.available_rect_before_wrap(), reach(60.0).max(60.0));
        let geometry = Geometry::spanning(rect, span);
        self.speakers(ui, geometry, span);
        if let Some((reference, name)) = self.reference {
            bar(ui, geometry, reach(reference), REFERENCE_BAR, ORANGE);
            name_along(ui, geometry, name, reach(reference));
        }
        if let Some(fan) = &fan {
            fan.show(ui, geometry, BAR - 0.06);
        }
        if let Some(width) = self.width {
            self.sources(ui, geometry, reach(width), is_natural);
            drag(ui, geometry, span, control, |angle| value_of(width_reaching(angle, reach)));
        }
        let seat = self.heard.seat();
        geometry.listener(
            ui,
            rect.clamp(geometry.seat(seat, self.heard.radius)),
            seat.yaw,
            self.heard.output.is_at_ears(),
        );
        let place = rect.with_min_y(geometry.at(0.0, 0.5).y - 18.0);
        let lines = self.caption.show(ui, place, 28.0 * geometry.scale().min(1.1));
        if let Some(width) = self.width.filter(|_| !is_natural && fan.is_none()) {
            source_names(ui, geometry, reach(width), lines);
        }
    }

    fn speakers(&self, ui: &Ui, geometry: Geometry, span: f32) {
        ui.painter().line(geometry.arc(span, 1.0), Stroke::new(1.2, RAISED));
        let speakers = match self.heard.output {
            Output::Direct => Vec::new(),
            Output::Stereo => vec![(-self.heard.base, "Left".into()), (self.heard.base, "Right".into())],
            _ => SPEAKER_ANGLES.map(|angle| (angle, format!("{}°", text::signed(angle, 0)))).to_vec(),
        };
        for (angle, label) in speakers {
            geometry.speaker(ui, angle, &label, false);
        }
    }

    fn sources(&self, ui: &Ui, geometry: Geometry, width: f32, is_natural: bool) {
        let strength = ui.animate_value_with_time(
            ui.scope_id().with("dimmed"),
            if self.dimmed { 0.45 } else { 1.0 },
            0.12,
        );
        let colour = theme::PANEL.lerp_to_gamma(PURPLE, strength);
        let shades = [0.03, 0.13].map(|share| colour.gamma_multiply(share));
        ui.painter().add(sector(geometry, &geometry.arc(width, BAR), shades));
        bar(ui, geometry, width, BAR, colour);
        for angle in pan::source_angles(width).into_iter().step_by(if is_natural { 4 } else { 1 }) {
            ui.painter().circle_filled(
                geometry.at(angle, BAR),
                3.8 * geometry.scale(),
                colour.lerp_to_gamma(Color32::WHITE, strength),
            );
        }
    }
}

/// Names drop out as the sources close up, and give way to the caption's `lines`.
fn source_names(ui: &Ui, geometry: Geometry, width: f32, lines: [Rect; 2]) {
    let share = BAR - (10.0 * geometry.scale() + 16.0) / geometry.radius;
    let spacing = (width / 2.0).to_radians() * share * geometry.radius;
    for (index, angle) in pan::source_angles(width).into_iter().enumerate() {
        let place = geometry.at(angle, share);
        let is_clear = |line: &Rect| line.width() < 1.0 || !line.expand2(vec2(40.0, 6.0)).contains(place);
        if spacing > [11.0, 22.0, 11.0, 22.0, 11.0][index] && lines.iter().all(is_clear) {
            text::tick(ui, place, Align2::CENTER_CENTER, SOURCE_NAMES[index]);
        }
    }
}

impl Caption {
    pub fn hint(headline: &str, detail: &str) -> Self {
        Self { headline: headline.into(), details: vec![(detail.into(), theme::MUTED)], note: String::new() }
    }

    /// From the top of `rect` down, with a headline of this `size`. Gives where its two lines are.
    pub fn show(&self, ui: &mut Ui, rect: Rect, size: f32) -> [Rect; 2] {
        super::layout::within(ui, "caption", rect, Layout::top_down(Align::Center), |ui| {
            let headline = text::styled(ui, &self.headline, theme::bold(size), TEXT).rect;
            let mut details = egui::text::LayoutJob::default();
            for (index, (detail, colour)) in self.details.iter().enumerate() {
                let format = egui::TextFormat::simple(theme::regular(15.0), *colour);
                details.append(
                    &if index == 0 { detail.clone() } else { format!("     {detail}") },
                    0.0,
                    format,
                );
            }
            let details = ui.label(details).rect;
            let note = (!self.note.is_empty()).then(|| {
                ui.add_space(-4.0);
                text::small(ui, &self.note).rect
            });
            [headline, note.map_or(details, |note| note.union(details))]
        })
    }
}

/// On the orange bar's own track, beyond its left end, where nothing else is drawn.
fn name_along(ui: &Ui, geometry: Geometry, name: &str, width: f32) {
    let words = text::line(ui, name, theme::regular(theme::SMALL), ORANGE, f32::INFINITY);
    let angle = -width - ((words.size().x / 2.0 + 16.0) / (REFERENCE_BAR * geometry.radius)).to_degrees();
    let corner =
        geometry.at(angle, REFERENCE_BAR) - Rot2::from_angle(angle.to_radians()) * (words.size() / 2.0);
    ui.painter().add(TextShape::new(corner, words, ORANGE).with_angle(angle.to_radians()));
}

fn bar(ui: &Ui, geometry: Geometry, width: f32, share: f32, colour: Color32) {
    let thickness = 13.0 * geometry.scale();
    ui.painter().line(geometry.arc(width, share), Stroke::new(thickness, colour));
    for end in [-width, width] {
        ui.painter().circle_filled(geometry.at(end, share), thickness / 2.0, colour);
    }
}

/// The width at which the bar's end is at `angle`, by bisection.
fn width_reaching(angle: f32, reach: impl Fn(f32) -> f32) -> f32 {
    let (mut low, mut high) = (1.0, 60.0);
    for _ in 0..24 {
        let middle = 0.5 * (low + high);
        if reach(middle) < angle { low = middle } else { high = middle }
    }
    high
}

fn drag(ui: &Ui, geometry: Geometry, span: f32, control: &mut Control, value_of: impl Fn(f32) -> f32) {
    let reach = Rect::from_points(&geometry.arc(span + 2.0, BAR)).expand(24.0);
    let angle_at = |pointer: Pos2| {
        let Vec2 { x, y } = pointer - geometry.centre;
        x.atan2(-y).to_degrees().abs()
    };
    // Only the bar's own track takes hold, so that a click to focus the window changes nothing.
    let pointer = ui.input(|input| input.pointer.press_origin().or(input.pointer.latest_pos()));
    let on_track = pointer
        .is_some_and(|pointer| (pointer.distance(geometry.centre) - BAR * geometry.radius).abs() < 26.0);
    let id = ui.scope_id().with("bar");
    if on_track || ui.is_being_dragged(id) {
        let response = ui.interact(reach, id, control.sense() - egui::Sense::FOCUSABLE);
        let name = std::mem::replace(&mut control.name, "Width bar");
        control.interact(ui, &response, 2.0, |pointer| value_of(angle_at(pointer)));
        control.name = name;
        focus_ring(ui, &response, reach);
        if control.is_enabled() {
            response
                .on_hover_cursor(CursorIcon::ResizeHorizontal)
                .on_hover_text_at_pointer("Drag to set the width");
        }
    }
}
