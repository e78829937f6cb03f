//! Buttons and tabs.

use super::{focus_ring, text};
use crate::editor::theme::{
    self, BACKGROUND, BODY, LARGE_ROW, MUTED, RAISED, ROUNDING, ROW, SMALL, SOLID, TEXT,
};
use egui::accesskit::Role;
use egui::{
    Align2, Color32, CursorIcon, Response, Sense, Shape, Stroke, StrokeKind, Ui, WidgetInfo, pos2, vec2,
};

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

pub struct Button<'a> {
    label: &'a str,
    /// For screen readers.
    name: &'a str,
    tip: &'a str,
    key: &'a str,
    kind: Kind,
    width: Option<f32>,
    enabled: bool,
}

impl<'a> Button<'a> {
    pub fn new(label: &'a str, tip: &'a str) -> Self {
        Self { label, name: label, tip, key: "", kind: Kind::Plain, width: None, enabled: true }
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

    pub fn enabled(self, enabled: bool) -> Self {
        Self { enabled, ..self }
    }

    pub fn clicked(self, ui: &mut Ui) -> bool {
        self.show(ui).clicked()
    }

    pub fn show(self, ui: &mut Ui) -> Response {
        let large = matches!(self.kind, Kind::Primary | Kind::Listen(..));
        let font = if large { theme::bold(16.0) } else { theme::regular(BODY) };
        let room = self.width.unwrap_or(ui.available_width()) - 8.0;
        let label = text::line(ui, self.label, font, Color32::PLACEHOLDER, room);
        let width = self.width.unwrap_or(if large { ui.available_width() } else { label.size().x + 28.0 });
        let sense = if self.enabled { Sense::click() } else { Sense::hover() };
        let (rect, response) =
            ui.allocate_exact_size(vec2(width, if large { LARGE_ROW } else { ROW }), sense);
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
            rect.right_center() - vec2(18.0, 0.0),
            Align2::RIGHT_CENTER,
            self.key,
            theme::regular(SMALL),
            key_ink,
        );
        focus_ring(ui, &response, rect);
        response
            .on_hover_cursor(if self.enabled { CursorIcon::PointingHand } else { CursorIcon::Default })
            .on_hover_text(self.tip)
    }
}
