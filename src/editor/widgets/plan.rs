//! The room from above: where things go on screen, and how a loudspeaker and a head are drawn.

use super::text;
use crate::editor::theme::{MUTED, PANEL, PURPLE, RAISED, SOLID, TEXT};
use crate::engine::{Choice, ListenerPose, Surround};
use egui::emath::Rot2;
use egui::epaint::RectShape;
use egui::{Align2, Pos2, Rect, Shape, Stroke, Ui, vec2};

/// How far out the upper layer is drawn, as a share of the loudspeakers' distance.
pub const UPPER_SHARE: f32 = 0.58;

#[derive(Clone, Copy)]
pub struct Geometry {
    pub centre: Pos2,
    pub radius: f32,
}

impl Geometry {
    pub fn fitting(rect: Rect) -> Self {
        Self::spanning(rect, 60.0)
    }

    /// For loudspeakers that reach `degrees` to either side.
    pub fn spanning(rect: Rect, degrees: f32) -> Self {
        let radius =
            ((rect.width() / 2.0 - 56.0) / degrees.to_radians().sin()).min(rect.height() - 76.0).max(40.0);
        Self { centre: rect.center() + vec2(0.0, radius / 2.0 + 12.0), radius }
    }

    pub fn at(self, degrees: f32, share: f32) -> Pos2 {
        self.centre + Rot2::from_angle(degrees.to_radians()) * vec2(0.0, -share * self.radius)
    }

    /// With room behind the sweet spot, for a listener who moves.
    pub fn roomy(rect: Rect) -> Self {
        let radius = Self::fitting(rect).radius.min((rect.height() - 70.0) / 1.4);
        Self { centre: rect.center() + vec2(0.0, 0.3 * radius + 12.0), radius }
    }

    /// `seat` among loudspeakers that are `metres` away.
    pub fn seat(self, seat: ListenerPose, metres: f32) -> Pos2 {
        self.centre + vec2(seat.x, -seat.y) * self.radius / metres
    }

    /// With room on all sides, for what reaches `share` of the radius.
    pub fn all_round(rect: Rect, share: f32) -> Self {
        Self { centre: rect.center(), radius: ((rect.size().min_elem() / 2.0 - 14.0) / share).max(40.0) }
    }

    /// Degrees from straight ahead.
    pub fn angle_of(self, point: Pos2) -> f32 {
        (point.x - self.centre.x).atan2(self.centre.y - point.y).to_degrees()
    }

    pub fn arc(self, half_angle: f32, share: f32) -> Vec<Pos2> {
        self.arc_between([-half_angle, half_angle], share)
    }

    pub fn arc_between(self, [from, to]: [f32; 2], share: f32) -> Vec<Pos2> {
        let steps = ((to - from) / 2.0).ceil().max(1.0);
        (0..=steps as u32).map(|step| self.at(egui::lerp(from..=to, step as f32 / steps), share)).collect()
    }

    /// Everything but text grows with the stage.
    pub fn scale(self) -> f32 {
        (self.radius / 360.0).clamp(0.7, 1.4)
    }

    /// Gives the cabinet's place.
    pub fn speaker(self, ui: &Ui, angle: f32, label: &str, sounding: bool) -> Rect {
        let (side, centre) = (36.0 * self.scale(), self.at(angle, 1.0));
        let cabinet = cabinet(ui, centre, side, angle, sounding);
        let beyond = (0.5 * side + 16.0 + angle.abs().min(180.0 - angle.abs()).min(60.0) / 6.0) / self.radius;
        text::tick(ui, self.at(angle, 1.0 + beyond), Align2::CENTER_CENTER, label);
        cabinet
    }

    /// With room on all sides for loudspeakers and their names.
    pub fn among_speakers(rect: Rect) -> Self {
        Self {
            centre: rect.center() + vec2(0.0, 14.0),
            radius: (rect.size().min_elem() / 2.0 - 26.0).max(40.0),
        }
    }

    /// The loudspeakers of a layout that stand at the height of the ears, and within `span` degrees of the front.
    pub fn bus(self, ui: &Ui, layout: Surround, span: f32) {
        for speaker in layout.test_places() {
            let Some(direction) = speaker.direction.filter(|own| own.azimuth.abs() <= span) else { continue };
            match (layout.is_ambisonic(), direction.elevation == 0.0) {
                (false, true) => _ = self.speaker(ui, direction.azimuth, speaker.short_name, false),
                (true, true) if direction.azimuth.abs() < 180.0 => {
                    let beyond = (14.0 + direction.azimuth.abs() / 6.0) / self.radius;
                    text::tick(
                        ui,
                        self.at(direction.azimuth, 1.0 + beyond),
                        Align2::CENTER_CENTER,
                        speaker.name,
                    );
                }
                _ => {}
            }
        }
        if span < 180.0 {
            text::tick(
                ui,
                ui.max_rect().left_top(),
                Align2::LEFT_TOP,
                format!("The front of {}", layout.label()),
            );
        }
    }

    /// Its upper loudspeakers, as rings nearer the listener. They hang over all else.
    pub fn upper_layer(self, ui: &Ui, layout: Surround) {
        for speaker in layout.speakers() {
            if let Some(direction) = speaker.direction.filter(|own| own.elevation > 0.0) {
                let place = self.at(direction.azimuth, UPPER_SHARE);
                ui.painter().circle(place, 14.0, PANEL.gamma_multiply(0.85), Stroke::new(1.4, SOLID));
                text::tick(ui, place, Align2::CENTER_CENTER, speaker.short_name);
            }
        }
    }

    pub fn listener(self, ui: &Ui, centre: Pos2, yaw: f32, headphones: bool) {
        let (painter, radius, turn) = (ui.painter(), 19.0 * self.scale(), Rot2::from_angle(yaw.to_radians()));
        let place = |offset| centre + turn * offset * radius;
        let nose = [vec2(-0.35, -0.9), vec2(0.0, -1.38), vec2(0.35, -0.9)];
        painter.add(Shape::convex_polygon(nose.map(place).into(), SOLID, Stroke::NONE));
        painter.circle_filled(centre, radius, SOLID);
        if headphones {
            let band = Self { centre: Pos2::ZERO, radius: 1.0 }.arc(90.0, -1.2);
            painter.line(
                band.into_iter().map(|point| place(point.to_vec2())).collect(),
                Stroke::new(0.14 * radius, MUTED),
            );
            for side in [-1.12, 1.12] {
                let cup = Rect::from_center_size(place(vec2(side, 0.0)), radius * vec2(0.42, 0.95));
                painter.add(RectShape::filled(cup, 4.0, MUTED).with_angle(yaw.to_radians()));
            }
        }
    }
}

/// A loudspeaker of this `side`, turned by `angle`.
pub fn cabinet(ui: &Ui, centre: Pos2, side: f32, angle: f32, sounding: bool) -> Rect {
    let cabinet = Rect::from_center_size(centre, vec2(side, 0.9 * side));
    let (fill, cone) = if sounding { (PURPLE, TEXT) } else { (RAISED.lerp_to_gamma(SOLID, 0.5), MUTED) };
    ui.painter().add(RectShape::filled(cabinet, side / 6.0, fill).with_angle(angle.to_radians()));
    ui.painter().circle_stroke(centre, 0.26 * side, Stroke::new(1.6, cone));
    cabinet
}
