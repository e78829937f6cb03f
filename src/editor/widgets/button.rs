//! Buttons and tabs.

use super::{focus_ring, text};
use crate::editor::theme::{
    self, BACKGROUND, BODY, LARGE_ROW, MUTED, RAISED, ROUNDING, ROW, SMALL, SMALL_ROW, SOLID, TEXT,
};
use egui::accesskit::Role;
use egui::{
    Align2, Color32, CursorIcon, Pos2, Response, Sense, Shape, Stroke, StrokeKind, Ui, WidgetInfo, pos2, vec2,
};

pub const ICON_WIDTH: f32 = 28.0;

#[derive(Clone, Copy)]
enum Kind {
    Plain,
    /// The one obvious thing to do next.
    Primary,
    /// Acts on the orange reference.
    Accent,
    /// Plays something, and is filled while it does.
    Listen(Color32, bool),
    /// One of several, and whether it is the chosen one.
    Tab(bool),
    /// Stays down while it is on.
    Latch(bool),
}

/// Drawn in place of a label.
#[derive(Clone, Copy)]
pub enum Icon {
    Undo,
    Redo,
    Volume,
    /// Opens a list. It is purple while something in the list is switched on.
    More(bool),
}

impl Icon {
    fn paint(self, ui: &Ui, centre: Pos2, ink: Color32) {
        if let Self::More(is_lit) = self {
            for x in [-5.0, 0.0, 5.0] {
                ui.painter().circle_filled(
                    centre + vec2(x, 0.0),
                    1.6,
                    if is_lit { theme::PURPLE } else { ink },
                );
            }
            return;
        }
        if let Self::Volume = self {
            let cone = [[-8.0, -2.5], [-4.5, -2.5], [0.0, -6.5], [0.0, 6.5], [-4.5, 2.5], [-8.0, 2.5]];
            ui.painter().add(Shape::closed_line(
                cone.map(|[x, y]| centre + vec2(x, y)).into(),
                Stroke::new(1.4, ink),
            ));
            for radius in [4.5, 8.5] {
                let wave = (-3..=3).map(|step| centre + radius * egui::Vec2::angled(step as f32 / 4.0));
                ui.painter().line(wave.collect(), Stroke::new(1.4, ink));
            }
            return;
        }
        let way = if matches!(self, Self::Undo) { 1.0 } else { -1.0 };
        let at = |x: f32, y: f32| centre + vec2(way * x, y);
        let bend = (0..=8).map(|step| (step as f32 * std::f32::consts::FRAC_PI_8).sin_cos());
        let bend = bend.map(|(sin, cos)| at(2.0 + 4.0 * sin, 2.0 - 4.0 * cos));
        let shaft = [at(-6.0, -2.0)].into_iter().chain(bend).chain([at(-2.0, 6.0)]).collect();
        ui.painter().line(shaft, Stroke::new(1.5, ink));
        ui.painter().line(vec![at(-2.5, -5.5), at(-6.0, -2.0), at(-2.5, 1.5)], Stroke::new(1.5, ink));
    }
}

pub struct Button<'a> {
    icon: Option<Icon>,
    label: &'a str,
    /// For screen readers.
    name: &'a str,
    tip: &'a str,
    key: &'a str,
    kind: Kind,
    width: Option<f32>,
    enabled: bool,
    is_small: bool,
}

impl<'a> Button<'a> {
    pub fn new(label: &'a str, tip: &'a str) -> Self {
        Self {
            icon: None,
            label,
            name: label,
            tip,
            key: "",
            kind: Kind::Plain,
            width: None,
            enabled: true,
            is_small: false,
        }
    }

    /// A quiet button with a picture. Its label is only its name.
    pub fn icon(self, icon: Icon) -> Self {
        Self { icon: Some(icon), label: "", width: Some(ICON_WIDTH), ..self }
    }

    pub fn primary(self) -> Self {
        Self { kind: Kind::Primary, ..self }
    }

    pub fn accent(self) -> Self {
        Self { kind: Kind::Accent, ..self }
    }

    pub fn listen(self, colour: Color32, playing: bool) -> Self {
        Self { kind: Kind::Listen(colour, playing), ..self }
    }

    pub fn tab(self, chosen: bool) -> Self {
        Self { kind: Kind::Tab(chosen), ..self }
    }

    pub fn latch(self, on: bool) -> Self {
        Self { kind: Kind::Latch(on), ..self }
    }

    pub fn named(self, name: &'a str) -> Self {
        Self { name, ..self }
    }

    /// Names the shortcut.
    pub fn key(self, key: &'a str) -> Self {
        Self { key, ..self }
    }

    pub fn width(self, width: f32) -> Self {
        Self { width: Some(width), ..self }
    }

    /// To stand in a line of small text.
    pub fn small(self) -> Self {
        Self { is_small: true, ..self }
    }

    pub fn enabled(self, enabled: bool) -> Self {
        Self { enabled, ..self }
    }

    pub fn clicked(self, ui: &mut Ui) -> bool {
        self.show(ui).clicked()
    }

    pub fn show(self, ui: &mut Ui) -> Response {
        let large = matches!(self.kind, Kind::Primary | Kind::Listen(..));
        let font =
            if large { theme::bold(16.0) } else { theme::regular(if self.is_small { SMALL } else { BODY }) };
        let height = if self.is_small { SMALL_ROW } else { ROW };
        let room = self.width.unwrap_or(ui.available_width()) - 8.0;
        let label = text::line(ui, self.label, font, Color32::PLACEHOLDER, room);
        let width = self.width.unwrap_or(if large { ui.available_width() } else { label.size().x + 28.0 });
        let sense = if self.enabled { Sense::click() } else { Sense::hover() };
        let (rect, response) =
            ui.allocate_exact_size(vec2(width, if large { LARGE_ROW } else { height }), sense);
        response.widget_info(|| match self.kind {
            Kind::Listen(_, on) | Kind::Tab(on) | Kind::Latch(on) => {
                WidgetInfo::selected(Role::Button, self.enabled, on, self.name)
            }
            Kind::Plain | Kind::Primary | Kind::Accent => {
                WidgetInfo::labeled(Role::Button, self.enabled, self.name)
            }
        });
        if response.clicked() {
            // The Enter that opens a page must not also press that page's main button.
            ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Enter));
        }
        if !self.key.is_empty() {
            ui.accesskit_node_builder(response.id, |node| node.set_keyboard_shortcut(self.key));
        }

        let (hot, clear) = (response.hovered(), Color32::TRANSPARENT);
        let (fill, outline, ink) = match self.kind {
            _ if self.icon.is_some() && !self.enabled => (clear, clear, SOLID),
            Kind::Plain if self.icon.is_some() => {
                (if hot { RAISED } else { clear }, clear, if hot { TEXT } else { MUTED })
            }
            _ if !self.enabled => (clear, RAISED, MUTED.gamma_multiply(0.7)),
            Kind::Latch(true) => (theme::PURPLE, clear, BACKGROUND),
            Kind::Plain | Kind::Latch(false) => (if hot { SOLID } else { RAISED }, clear, TEXT),
            Kind::Primary => (if hot { Color32::WHITE } else { TEXT }, clear, BACKGROUND),
            Kind::Accent => {
                (theme::ORANGE.lerp_to_gamma(TEXT, if hot { 0.25 } else { 0.0 }), clear, BACKGROUND)
            }
            Kind::Listen(colour, true) => (colour, clear, BACKGROUND),
            Kind::Listen(colour, false) => {
                (colour.gamma_multiply(if hot { 0.14 } else { 0.0 }), colour, TEXT)
            }
            Kind::Tab(true) => (RAISED, clear, TEXT),
            Kind::Tab(false) => (clear, clear, if hot { TEXT } else { MUTED }),
        };
        let painter = ui.painter();
        painter.rect(rect, ROUNDING, fill, Stroke::new(1.3, outline), StrokeKind::Inside);
        self.icon.into_iter().for_each(|icon| icon.paint(ui, rect.center(), ink));
        let mut left = rect.left() + 18.0;
        if let Kind::Listen(colour, playing) = self.kind {
            let y = rect.center().y;
            let corners = vec![pos2(left, y - 8.0), pos2(left + 14.0, y), pos2(left, y + 8.0)];
            painter.add(Shape::convex_polygon(
                corners,
                if playing || !self.enabled { ink } else { colour },
                Stroke::NONE,
            ));
            left += 26.0;
        }
        let x = if large { left } else { rect.center().x - label.size().x / 2.0 };
        painter.galley(pos2(x, rect.center().y - label.size().y / 2.0), label, ink);
        let key_ink = if ink == TEXT { MUTED } else { ink.gamma_multiply(0.75) };
        painter.text(
            rect.right_center() - vec2(if large { 18.0 } else { 10.0 }, 0.0),
            Align2::RIGHT_CENTER,
            self.key,
            theme::regular(SMALL),
            key_ink,
        );
        focus_ring(ui, &response, rect);
        let response = response.on_hover_cursor(if self.enabled {
            CursorIcon::PointingHand
        } else {
            CursorIcon::Default
        });
        if self.tip.is_empty() { response } else { response.on_hover_text(self.tip) }
    }
}
