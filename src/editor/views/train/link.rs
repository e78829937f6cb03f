//! An exercise's link and QR code, for a class.

use crate::app::Command;
use crate::editor::Scene;
use crate::editor::dialog::modal;
use crate::editor::theme::{self, ROW};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::{layout, text};
use crate::files::link::{self, Modules, USUAL_SITE};
use crate::training::Exercise;
use crate::training::progress::NOT_AN_EXAM;
use egui::{Align2, Color32, Id, Mesh, Rect, Sense, TextEdit, Ui, Vec2, vec2};
use std::sync::Arc;

const CODE_SIDE: f32 = 260.0;

/// What is open. It is worked out anew only when the address changes.
#[derive(Clone)]
struct Sheet {
    site: String,
    link: Result<String, String>,
    code: Result<Arc<Modules>, String>,
    is_copied: bool,
}

impl Sheet {
    fn new(exercise: &Exercise, site: String) -> Self {
        let link = link::write(exercise, &site).map_err(|error| format!("There is no link: {error}."));
        let code = link.clone().and_then(|link| {
            Modules::of(&link).map(Arc::new).map_err(|error| format!("The link works, but {error}."))
        });
        Self { site, link, code, is_copied: false }
    }
}

pub fn button(ui: &mut Ui, scene: &Scene, exercise: &Exercise) {
    let (id, saved) = (Id::unique("link to an exercise"), &scene.session.project.preferences.site);
    let tip = "A link and a QR code that open this exercise in a browser, or here";
    let is_clicked = Button::new("Link for a class…", tip).width(ui.available_width()).clicked(ui);
    let open = ui.data(|data| data.get_temp::<Sheet>(id));
    let Some(mut sheet) = open.or_else(|| is_clicked.then(|| Sheet::new(exercise, saved.clone()))) else {
        return;
    };
    let shown = modal(ui, "Link for a class", |ui| contents(ui, &mut sheet, exercise));
    if !shown.inner && !shown.should_close() {
        return ui.data_mut(|data| _ = data.insert_temp(id, sheet));
    }
    ui.data_mut(|data| data.remove::<Sheet>(id));
    if sheet.link.is_ok() && sheet.site != *saved {
        scene.send(Command::SetSite(sheet.site));
    }
}

/// True when the user is done.
fn contents(ui: &mut Ui, sheet: &mut Sheet, exercise: &Exercise) -> bool {
    text::muted(
        ui,
        format!(
            "Each student gets the same questions in an order of their own, and hands in one file. {NOT_AN_EXAM}"
        ),
    );
    match &sheet.code {
        Ok(code) => drop(ui.vertical_centered(|ui| draw(ui, code))),
        Err(problem) => drop(text::styled(ui, problem, theme::regular(theme::BODY), theme::WARNING)),
    }
    text::muted(ui, "Address of the web trainer");
    let field =
        TextEdit::singleline(&mut sheet.site).hint_text(USUAL_SITE).align(Align2::LEFT_CENTER).margin(8.0);
    if ui
        .add_sized(vec2(ui.available_width(), ROW), field)
        .accessible_name("Address of the web trainer")
        .changed()
    {
        *sheet = Sheet::new(exercise, std::mem::take(&mut sheet.site));
    }
    if sheet.link.as_ref().is_ok_and(|link| link.starts_with("http://localhost")) {
        text::small(
            ui,
            "A browser opens this address only on this computer. The plugin opens the link anywhere.",
        );
    }
    let mut is_done = false;
    layout::halves(ui, |ui, half| {
        let copy = Button::new(if sheet.is_copied { "Copied" } else { "Copy the link" }, "To the clipboard");
        if copy.width(half).enabled(sheet.link.is_ok()).clicked(ui) {
            ui.copy_text(sheet.link.clone().unwrap_or_default());
            sheet.is_copied = true;
        }
        is_done = Button::new("Done", "Close this").width(half).clicked(ui);
    });
    is_done
}

/// Each module is whole pixels, so that a camera finds no seams.
fn draw(ui: &mut Ui, code: &Modules) {
    let (rect, _) = ui.allocate_exact_size(Vec2::splat(CODE_SIDE), Sense::hover());
    let scale = ui.pixels_per_point();
    let module = (CODE_SIDE * scale / code.side as f32).floor().max(1.0) / scale;
    let corner = ((rect.center() - Vec2::splat(module * code.side as f32 / 2.0)) * scale).round() / scale;
    let mut mesh = Mesh::default();
    mesh.add_colored_rect(rect, Color32::WHITE);
    for &[x, y] in &code.dark {
        mesh.add_colored_rect(
            Rect::from_min_size(corner + module * vec2(x as f32, y as f32), Vec2::splat(module)),
            Color32::BLACK,
        );
    }
    ui.painter().add(mesh);
}
