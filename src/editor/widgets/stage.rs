//! The room from above: listener, loudspeakers, sources and the width bars.

use super::control::Control;
use super::fan::{Fan, sector};
use super::plan::Geometry;
use super::{at_press, focus_ring, pointer_origin, text};
use crate::editor::theme::{self, ORANGE, PURPLE, RAISED, TEXT};
use crate::engine::panning::pan::{SOURCE_NAMES, SOURCES, SPEAKER_ANGLES, turn};
use crate::engine::{Mode, Output, Settings, Surround, Widening};

use egui::emath::Rot2;
use egui::epaint::TextShape;
use egui::{Align, Align2, Color32, CursorIcon, Layout, Pos2, Rect, Stroke, Ui, vec2};

/// The width bar's radius, as a share of the loudspeakers' distance.
const BAR: f32 = 0.81;
const REFERENCE_BAR: f32 = 0.885;
/// Points from the bar's track or end within which a press takes hold of it.
const GRIP: f32 = 26.0;

/// What only Mix shows on the stage.
pub struct MixLayer<'a, 'b> {
    pub fan: Option<Fan>,
    /// Dragging the bar's middle sets it.
    pub position: &'a mut Control<'b>,
    /// Whether the sources' own names are wanted.
    pub has_names: bool,
}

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
    /// A hidden sound is being heard, so the purple bar stands back.
    pub dimmed: bool,
    pub caption: Caption,
}

impl Stage {
    /// Fills what is left of the panel. Dragging the bar sets `control` to `value_of` its width.
    pub fn show(self, ui: &mut Ui, control: &mut Control, value_of: impl Fn(f32) -> f32) {
        self.show_widened(ui, Widening::Classic, control, value_of);
    }

    /// As [`Self::show`], for an exercise with this widening. An exercise is always centred.
    pub fn show_widened(
        self,
        ui: &mut Ui,
        widening: Widening,
        control: &mut Control,
        value_of: impl Fn(f32) -> f32,
    ) {
        let heard = Settings { widening, position: 0.0, mode: Mode::Instant, ..self.heard };
        Self { heard, ..self }.draw(ui, None, control, value_of);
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

    /// A stereo pair, and where a song's sound lies: the orange parts, and then the purple ones. Each part has its two
    /// ends, from −1 at the left loudspeaker to 1 at the right.
    pub fn show_parts(self, ui: &mut Ui, parts: [&[[f32; 2]]; 2]) {
        let heard = Settings { output: Output::Stereo, base: 45.0, ..Settings::default() };
        let geometry = Geometry::spanning(ui.available_rect_before_wrap(), 60.0);
        for (parts, (share, colour)) in parts.into_iter().zip([(REFERENCE_BAR, ORANGE), (BAR, PURPLE)]) {
            parts.iter().for_each(|part| bar(ui, geometry, part.map(|end| end * heard.base), share, colour));
        }
        let at_ears = self.heard.output.is_at_ears();
        Self { heard, ..self }.show(ui, &mut Control::fixed("Example", 1.0), |width| width);
        geometry.listener(ui, geometry.centre, 0.0, at_ears);
    }

    /// As [`Self::show`], for settings that are as fed. Gives where the five sources are drawn.
    pub fn show_mix(
        self,
        ui: &mut Ui,
        layer: MixLayer,
        control: &mut Control,
        value_of: impl Fn(f32) -> f32,
    ) -> [Pos2; SOURCES] {
        self.draw(ui, Some(layer), control, value_of)
    }

    /// Degrees from the bar's middle to its end, if nothing stops it.
    fn reach(&self, width: f32) -> f32 {
        match self.heard {
            Settings {
                output: Output::Stereo,
                widening: Widening::Natural,
                mode: Mode::Sources,
                layout: Surround::Auto,
                base,
                ..
            } => width * base / 30.0,
            heard => Settings { width, position: 0.0, ..heard }.image_angles()[SOURCES - 1],
        }
    }

    fn draw(
        self,
        ui: &mut Ui,
        layer: Option<MixLayer>,
        control: &mut Control,
        value_of: impl Fn(f32) -> f32,
    ) -> [Pos2; SOURCES] {
        let rect = ui.available_rect_before_wrap();
        let angles = Settings { width: self.width.unwrap_or(1.0), ..self.heard }.image_angles();
        let widest =
            Settings { width: 60.0, position: 0.0, mode: Mode::Instant, ..self.heard }.image_angles();
        let (geometry, span) = match widest[SOURCES - 1].max(60.0) {
            _ if layer.is_some() && self.heard.layout.is_set() => (Geometry::among_speakers(rect), 180.0),
            _ if layer.is_some() && self.heard.output == Output::Direct => {
                (Geometry::all_round(rect, BAR), 180.0)
            }
            span => (Geometry::spanning(rect, span), span),
        };
        self.speakers(ui, geometry, span);
        if let Some((reference, name)) = self.reference {
            let reach = self.reach(reference);
            bar(ui, geometry, [-reach, reach], REFERENCE_BAR, ORANGE);
            name_along(ui, geometry, name, reach, REFERENCE_BAR, ORANGE);
        }
        if self.dimmed {
            unknown_bar(ui, geometry, self.reach(60.0));
        }
        if let Some(fan) = layer.as_ref().and_then(|layer| layer.fan.as_ref()) {
            fan.show(ui, geometry, BAR - 0.06);
        }
        // Natural widening has no five sources to name, and on a bus L, C and R are loudspeakers.
        let has_names = self.heard.widening != Widening::Natural
            && !self.heard.layout.is_set()
            && !self.dimmed
            && layer.as_ref().is_none_or(|layer| layer.has_names && layer.fan.is_none());
        if self.width.is_some() {
            self.sources(ui, geometry, angles);
            let value_of = |angle| value_of(width_reaching(angle, |width| self.reach(width)));
            drag_ends(ui, geometry, span, angles, control, value_of);
        }
        if let Some(layer) = layer {
            geometry.upper_layer(ui, self.heard.layout);
            drag_middle(ui, geometry, angles, layer.position);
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
        if self.width.is_some() && has_names {
            source_names(ui, geometry, angles, lines);
        }
        angles.map(|angle| geometry.at(angle, BAR))
    }

    fn speakers(&self, ui: &Ui, geometry: Geometry, span: f32) {
        let has_ring = span < 180.0 || self.heard.layout.is_set();
        ui.painter().line(geometry.arc(span, if has_ring { 1.0 } else { BAR }), Stroke::new(1.2, RAISED));
        if self.heard.layout.is_set() {
            return geometry.bus(ui, self.heard.layout, span);
        }
        let speakers = match self.heard.output {
            Output::Direct => Vec::new(),
            Output::Stereo => vec![(-self.heard.base, "Left".into()), (self.heard.base, "Right".into())],
            _ => SPEAKER_ANGLES.map(|angle| (angle, format!("{}°", text::signed(angle, 0)))).to_vec(),
        };
        for (angle, label) in speakers {
            geometry.speaker(ui, angle, &label, false);
        }
    }

    fn sources(&self, ui: &Ui, geometry: Geometry, angles: [f32; SOURCES]) {
        let (ends, is_natural) = ([angles[0], angles[SOURCES - 1]], self.heard.widening == Widening::Natural);
        let strength = ui.animate_value_with_time(
            ui.scope_id().with("dimmed"),
            if self.dimmed { 0.45 } else { 1.0 },
            0.12,
        );
        let colour = theme::PANEL.lerp_to_gamma(PURPLE, strength);
        let shades = [0.03, 0.13].map(|share| colour.gamma_multiply(share));
        if self.dimmed {
            // Or the one bar in sight would be taken for what is heard.
            ui.painter().line(geometry.arc_between(ends, BAR), Stroke::new(4.0, colour));
            ends.into_iter()
                .for_each(|end| _ = ui.painter().circle_filled(geometry.at(end, BAR), 5.0, PURPLE));
            return name_along(ui, geometry, "Your answer", ends[1], BAR, PURPLE);
        }
        ui.painter().add(sector(geometry, &geometry.arc_between(ends, BAR), shades));
        bar(ui, geometry, ends, BAR, colour);
        for angle in angles.into_iter().step_by(if is_natural { 4 } else { 1 }) {
            ui.painter().circle_filled(
                geometry.at(angle, BAR),
                3.8 * geometry.scale(),
                colour.lerp_to_gamma(Color32::WHITE, strength),
            );
        }
    }
}

/// Names drop out as the sources close up, and give way to the caption's `lines`.
fn source_names(ui: &Ui, geometry: Geometry, angles: [f32; SOURCES], lines: [Rect; 2]) {
    let share = BAR - (10.0 * geometry.scale() + 16.0) / geometry.radius;
    for (index, angle) in angles.into_iter().enumerate() {
        // An outer name keeps clear of C, and an inner one of both its neighbours.
        let neighbours = [[2, 2], [0, 2], [0, 4], [2, 4], [2, 2]][index];
        let [a, b] =
            neighbours.map(|other| (angles[other] - angle).abs().to_radians() * share * geometry.radius);
        let place = geometry.at(angle, share);
        let is_clear = |line: &Rect| line.width() < 1.0 || !line.expand2(vec2(40.0, 6.0)).contains(place);
        if a.min(b) > 22.0 && lines.iter().all(is_clear) {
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

/// On a bar's own track, beyond its left end, where nothing else is drawn.
fn name_along(ui: &Ui, geometry: Geometry, name: &str, width: f32, share: f32, colour: Color32) {
    let words = text::line(ui, name, theme::regular(theme::SMALL), colour, f32::INFINITY);
    let angle = -width - ((words.size().x / 2.0 + 16.0) / (share * geometry.radius)).to_degrees();
    let corner = geometry.at(angle, share) - Rot2::from_angle(angle.to_radians()) * (words.size() / 2.0);
    ui.painter().add(TextShape::new(corner, words, colour).with_angle(angle.to_radians()));
}

/// All the track on which a hidden bar may lie, with a question mark.
fn unknown_bar(ui: &Ui, geometry: Geometry, reach: f32) {
    let gap = (16.0 / (REFERENCE_BAR * geometry.radius)).to_degrees();
    for side in [-1.0, 1.0] {
        let mut half = geometry.arc_between([gap, reach], REFERENCE_BAR);
        half.iter_mut().for_each(|point| point.x = geometry.centre.x + side * (point.x - geometry.centre.x));
        ui.painter().extend(egui::Shape::dotted_line(&half, ORANGE, 11.0, 2.2));
    }
    ui.painter().text(geometry.at(0.0, REFERENCE_BAR), Align2::CENTER_CENTER, "?", theme::bold(20.0), ORANGE);
}

fn bar(ui: &Ui, geometry: Geometry, ends: [f32; 2], share: f32, colour: Color32) {
    let thickness = 13.0 * geometry.scale();
    ui.painter().line(geometry.arc_between(ends, share), Stroke::new(thickness, colour));
    for end in ends {
        ui.painter().circle_filled(geometry.at(end, share), thickness / 2.0, colour);
    }
}

/// The width at which `reach` comes to `angle`, by bisection.
pub fn width_reaching(angle: f32, reach: impl Fn(f32) -> f32) -> f32 {
    let (mut low, mut high) = (1.0, 60.0);
    for _ in 0..24 {
        let middle = 0.5 * (low + high);
        if reach(middle) < angle { low = middle } else { high = middle }
    }
    high
}

/// `value_of` takes degrees from the bar's middle.
fn drag_ends(
    ui: &Ui,
    geometry: Geometry,
    span: f32,
    [left, _, middle, _, right]: [f32; SOURCES],
    control: &mut Control,
    value_of: impl Fn(f32) -> f32,
) {
    let reach = Rect::from_points(&geometry.arc(span + 2.0, BAR)).expand(24.0);
    let (id, pointer) = (ui.scope_id().with("bar"), pointer_origin(ui));
    // Only the bar's own track takes hold, so that a click to focus the window changes nothing.
    let on_track = pointer
        .is_some_and(|pointer| (pointer.distance(geometry.centre) - BAR * geometry.radius).abs() < GRIP);
    // An end that has stopped at a loudspeaker is not where the width would put it, and must not jump.
    let is_near = |end| pointer.is_some_and(|pointer| pointer.distance(geometry.at(end, BAR)) < GRIP);
    let grip = if at_press(ui, id, is_near(left) || is_near(right)) { f32::INFINITY } else { 2.0 };
    if on_track || ui.is_being_dragged(id) {
        let response = ui.interact(reach, id, control.sense() - egui::Sense::FOCUSABLE);
        let name = std::mem::replace(&mut control.name, "Width bar");
        control.interact(ui, &response, grip, |pointer| {
            value_of(turn(middle, geometry.angle_of(pointer)).abs())
        });
        control.name = name;
        focus_ring(ui, &response, reach);
        if control.is_enabled() {
            response
                .on_hover_cursor(CursorIcon::ResizeHorizontal)
                .on_hover_text_at_pointer("Drag to set the width");
        }
    }
}

/// It lies over [`drag_ends`], and takes the middle of the bar from it.
fn drag_middle(ui: &Ui, geometry: Geometry, angles: [f32; SOURCES], control: &mut Control) {
    let middle = angles[SOURCES / 2];
    let part = [angles[0], angles[SOURCES - 1]].map(|end| middle + (0.4 * (end - middle)).clamp(-12.0, 12.0));
    let reach = Rect::from_points(&geometry.arc_between(part, BAR)).expand(11.0);
    let response = ui.interact(reach, ui.scope_id().with("middle"), control.sense());
    // By the short way round, so that a drag behind the listener does not leap to the other side.
    control
        .interact(ui, &response, f32::INFINITY, |pointer| middle + turn(middle, geometry.angle_of(pointer)));
    if !control.is_enabled() {
        return;
    }
    let (centre, radius) = (geometry.at(middle, BAR), 10.0 * geometry.scale());
    if response.hovered() || response.dragged() {
        ui.painter().circle_filled(centre, radius + 5.0, PURPLE.gamma_multiply(0.3));
    }
    ui.painter().circle(centre, radius, PURPLE, (2.0, Color32::WHITE));
    ui.painter().circle_filled(centre, 0.38 * radius, Color32::WHITE);
    focus_ring(ui, &response, reach);
    response
        .on_hover_cursor(CursorIcon::Grab)
        .on_hover_text_at_pointer("Drag to move the image, and double-click to centre it");
}
