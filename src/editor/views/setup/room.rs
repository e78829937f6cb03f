//! The room to scale, with a head that is dragged and turned.

use crate::editor::Scene;
use crate::editor::theme::{self, MUTED, PURPLE, RAISED, SOLID, WARNING};
use crate::editor::widgets::plan::Geometry;
use crate::editor::widgets::text;
use crate::engine::panning::pan;
use crate::engine::{Follow, ListenerPose, Output, Setting, Settings};
use egui::accesskit::Role;
use egui::emath::Rot2;
use egui::{Align2, CursorIcon, Pos2, Rect, Sense, Ui, WidgetInfo, vec2};

pub fn show(ui: &mut Ui, scene: &Scene) {
    let (rect, heard) = (ui.available_rect_before_wrap(), scene.session.project.heard());
    let geometry = if heard.layout.is_set() {
        Geometry::among_speakers(rect.with_max_y(rect.bottom() - 40.0))
    } else {
        Geometry::roomy(rect)
    };
    // The head can be placed before the loudspeakers follow it.
    let seat = Settings { follow: Follow::Align, ..heard }.seat();
    let head = rect.shrink(24.0).clamp(geometry.seat(seat, heard.radius));
    let (speakers, reach) = match heard.output {
        _ if heard.layout.is_set() => (Vec::new(), 180.0),
        Output::Stereo => (heard.pair().to_vec(), heard.base),
        Output::Direct => (Vec::new(), 60.0),
        _ => (heard.row().to_vec(), 60.0),
    };
    ui.painter().line(geometry.arc(reach, 1.0), (1.2, RAISED));
    geometry.bus(ui, heard.layout, 180.0);
    geometry.upper_layer(ui, heard.layout);
    for &(angle, _) in &speakers {
        ui.painter().line_segment([head, geometry.at(angle, 1.0)], (1.0, RAISED));
    }
    for (angle, metres) in speakers {
        geometry.speaker(ui, angle, &format!("{:.2} m", seat.metres_to(angle, metres)), false);
    }
    for angle in scene.session.heard_as_fed().image_angles() {
        ui.painter().circle_filled(rect.clamp(geometry.at(angle, 0.88)), 5.0, PURPLE);
    }
    for arm in [vec2(8.0, 0.0), vec2(0.0, 8.0)] {
        ui.painter().line_segment([geometry.centre - arm, geometry.centre + arm], (1.5, SOLID));
    }
    geometry.listener(ui, head, seat.yaw, heard.output.is_at_ears());
    drag(ui, scene, geometry, head, seat);

    let (words, colour) = match () {
        _ if heard.layout.is_set() && !heard.follows_listener() => {
            ("On a bus, your place counts only on headphones.", MUTED)
        }
        _ if !heard.follows_listener() => ("Follow is off, so your place changes nothing.", MUTED),
        _ if heard.is_out_of_range() => ("Out of range. You are held in front of the loudspeakers.", WARNING),
        _ => ("Drag the head to move it, and the dot to turn it.", MUTED),
    };
    let status = rect.with_min_y(rect.bottom() - 18.0);
    ui.painter().text(status.center(), Align2::CENTER_CENTER, words, theme::regular(theme::BODY), colour);
    ui.interact(status, ui.scope_id().with("status"), Sense::hover())
        .widget_info(|| WidgetInfo::labeled(Role::Status, true, words));
    if heard.output == Output::Direct {
        text::tick(
            ui,
            geometry.at(0.0, 1.06),
            Align2::CENTER_CENTER,
            "Sources, with no loudspeakers between",
        );
    }
}

fn drag(ui: &Ui, scene: &Scene, geometry: Geometry, head: Pos2, seat: ListenerPose) {
    let handle = |name: &str, centre: Pos2, side: f32, tip: &str| {
        let rect = Rect::from_center_size(centre, vec2(side, side));
        let response =
            ui.interact(rect, ui.scope_id().with(name), Sense::click_and_drag() - Sense::FOCUSABLE);
        response.widget_info(|| WidgetInfo::labeled(Role::Slider, true, name));
        response.on_hover_cursor(CursorIcon::Grab).on_hover_text_at_pointer(tip)
    };
    // A tracker's share is left out, as it is never written to the parameters.
    let [x, y, yaw] = scene.session.project.tracked_pose();
    let per_point = scene.params.settings.radius / geometry.radius;
    let response = handle("Head", head, 48.0, "Drag to move the listener. Double-click for the sweet spot.");
    let metres = |pointer: Pos2| (pointer - geometry.centre) * per_point;
    scene
        .params
        .control(Setting::X, 0.1)
        .drag(ui, &response, 26.0 * per_point, |pointer| metres(pointer).x - x);
    scene
        .params
        .control(Setting::Y, 0.1)
        .drag(ui, &response, 26.0 * per_point, |pointer| -metres(pointer).y - y);

    let dot = head + Rot2::from_angle(seat.yaw.to_radians()) * vec2(0.0, -46.0);
    ui.painter().circle_filled(dot, 6.0, theme::TEXT);
    let response = handle("Nose", dot, 24.0, "Drag to turn the head. Double-click to face the front.");
    let angle_at =
        |pointer: Pos2| pan::turn(yaw, (pointer.x - head.x).atan2(head.y - pointer.y).to_degrees());
    scene.params.control(Setting::Yaw, 1.0).drag(ui, &response, 0.0, angle_at);
}
