//! The camera's preview and options.

use super::tracking::{recentre, status};
use crate::app::{Command, Reception, TrackerChoice};
use crate::editor::Scene;
use crate::editor::pace::Pace;
use crate::editor::theme::{self, MUTED, PURPLE, WARNING};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::select::Select;
use crate::editor::widgets::switch::switch;
use crate::editor::widgets::text;
use crate::tracking::camera::Preview;
use base64::prelude::{BASE64_STANDARD, Engine};
use egui::accesskit::Role;
use egui::{Color32, ColorImage, Rect, Sense, TextureHandle, Ui, WidgetInfo, pos2, vec2};
use std::sync::Arc;

const PREVIEW_HEIGHT: f32 = 132.0;

pub fn show(ui: &mut Ui, reception: &Reception, scene: &Scene) {
    let (project, width) = (&scene.session.project, ui.available_width());
    let camera = scene.session.tracker.camera(project);
    if let Reception::Failed(problem) = reception {
        text::styled(ui, problem, theme::regular(theme::BODY), WARNING);
        if Button::new("Try again", "Open the camera again").width(width).clicked(ui) {
            scene.send(Command::Track(TrackerChoice::Camera));
        }
    } else {
        preview(ui, camera.preview.as_ref(), project.preferences.camera_mirrors);
        match &camera.preview {
            None => status(ui, "Opening the camera…", MUTED),
            Some(preview) if preview.face.is_empty() => status(ui, "Looking for your face…", MUTED),
            Some(_) => status(ui, "Following your face.", PURPLE),
        }
        recentre(ui, reception, width, scene);
        Pace::Waiting.keep(ui);
    }
    if let Some(first) = camera.cameras.first() {
        let chosen = Some(&project.preferences.camera).filter(|name| !name.is_empty()).unwrap_or(first);
        let list = Select {
            name: "Which camera",
            tip: "Put it in front of you, at about the height of your eyes",
            width,
        };
        if let Some(name) = list.pick(ui, chosen, camera.cameras.iter().cloned(), String::clone) {
            scene.send(Command::ChooseCamera(name));
        }
        let mirrors = project.preferences.camera_mirrors;
        if switch(ui, "Mirrored camera", mirrors, "Turn this on if the head in the room moves the wrong way")
        {
            scene.send(Command::MirrorCamera(!mirrors));
        }
    }
}

/// As in a mirror, which is how people expect to see themselves.
fn preview(ui: &mut Ui, preview: Option<&Arc<Preview>>, is_mirrored: bool) {
    let (area, response) = ui.allocate_exact_size(vec2(ui.available_width(), PREVIEW_HEIGHT), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "What the camera sees"));
    ui.painter().rect_filled(area, theme::ROUNDING, theme::BACKGROUND);
    let known =
        ui.data_mut(|data| data.remove_temp::<Option<(Arc<Preview>, TextureHandle)>>(response.id)).flatten();
    let Some(preview) = preview else { return };
    let known = known.filter(|known| Arc::ptr_eq(&known.0, preview)).map(|known| known.1);
    let Some(texture) =
        known.or_else(|| Some(ui.load_texture("camera", image(preview)?, Default::default())))
    else {
        return;
    };
    let scale = (area.size() / texture.size_vec2()).min_elem();
    let rect = Rect::from_center_size(area.center(), scale * texture.size_vec2());
    let (left, way) = if is_mirrored { (0.0, 1.0) } else { (1.0, -1.0) };
    ui.painter().image(
        texture.id(),
        rect,
        Rect::from_min_max(pos2(left, 0.0), pos2(1.0 - left, 1.0)),
        Color32::WHITE,
    );
    for &[x, y] in &preview.face {
        let place = rect.min + vec2(left * rect.width() + way * scale * x, scale * y);
        ui.painter_at(rect).circle_filled(place, 1.1, PURPLE);
    }
    ui.data_mut(|data| data.insert_temp(response.id, Some((preview.clone(), texture))));
}

fn image(Preview { width, greys, .. }: &Preview) -> Option<ColorImage> {
    let greys = BASE64_STANDARD.decode(greys).ok()?;
    let size = [*width, greys.len().checked_div(*width)?];
    size.iter()
        .all(|side| (1..=1024).contains(side))
        .then(|| ColorImage::from_gray(size, &greys[..size[0] * size[1]]))
}
