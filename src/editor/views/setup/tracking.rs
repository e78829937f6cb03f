//! The head tracker.

use crate::app::{Command, Edit, Reception};
use crate::editor::Scene;
use crate::editor::dialog::Purpose;
use crate::editor::pace::Pace;
use crate::editor::theme::{self, MUTED, PURPLE, SOLID, WARNING};
use crate::editor::views::preview;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::switch::switch;
use crate::editor::widgets::{layout, text};
use crate::tracking::{Sender, Tracking};
use egui::{Rect, Sense, Ui, vec2};

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let (main, side) = layout::with_side(rect);
    layout::panel(ui, "room", main, |ui| super::room::show(ui, scene));
    preview::side_panel(ui, side, scene, true, |ui, scene| {
        let tracking = scene.session.project.stored().tracking;
        let tip = &crate::editor::views::with_bounce_note(
            "Opens a port for a tracker. Tracking changes no parameter.",
            scene,
        );
        if switch(ui, "Track my head", tracking.on, tip) {
            scene.edit(Edit::Track(!tracking.on));
        }
        let reception = scene.session.tracker.reception(&scene.session.project);
        status(ui, &reception, tracking.port());
        let button = Button::new("Recentre", "Sit at the sweet spot, face the front, and click")
            .width(ui.available_width());
        if button.enabled(matches!(reception, Reception::Live(_))).clicked(ui) {
            scene.send(Command::Recentre);
        }
        options(ui, &tracking, scene);
        if !scene.session.project.output().is_at_ears() {
            super::listener::follow(ui, scene);
        }
    });
}

fn status(ui: &mut Ui, reception: &Reception, port: u16) {
    let (words, colour) = match reception {
        Reception::Off => ("The port is closed.".into(), SOLID),
        Reception::Failed(_) => ("The port is not open.".into(), WARNING),
        Reception::Waiting => (format!("Waiting on port {port}…"), MUTED),
        Reception::Unreadable(_) => ("Packets come, with no pose.".into(), WARNING),
        Reception::Live(0) => ("Tracking.".into(), PURPLE),
        Reception::Live(rate) => (format!("Tracking, {rate} poses a second."), PURPLE),
    };
    ui.horizontal(|ui| {
        let (dot, _) = ui.allocate_exact_size(vec2(10.0, 18.0), Sense::hover());
        ui.painter().circle_filled(dot.center(), 5.0, colour);
        text::body(ui, words);
    });
    if let Reception::Unreadable(Some(address)) = reception {
        text::muted(ui, format!("Not understood: {address}"));
    }
    if matches!(reception, Reception::Live(_)) {
        Pace::Moving.keep(ui);
    }
}

fn options(ui: &mut Ui, tracking: &Tracking, scene: &mut Scene) {
    let label = |sender: &Sender| ["opentrack", "OSC, Z is up", "OSC, Y is up"][*sender as usize].into();

    let tip = "opentrack sends \"UDP over network\" to 127.0.0.1, and can follow a face by webcam. For OSC, the axis that is up only matters to quaternions.";
    if let Some(sender) = layout::pick(ui, ["Sender", tip], &tracking.sender, Sender::ALL, label) {
        scene.edit(Edit::Sender(sender));
    }
    layout::row(ui, "Port", |ui| {
        let number = tracking.port().to_string();
        if Button::new(&number, "Click to type another port")
            .named("Port")
            .width(layout::CONTROL_WIDTH)
            .clicked(ui)
        {
            scene.dialog.open(Purpose::Port);
        }
    });
    let tip = "Takes packets from any device on your network, such as a phone. Otherwise only this computer can send.";
    let is_allowed = scene.session.project.allows_other_devices();
    if switch(ui, "Allow other devices", is_allowed, tip) {
        scene.send(Command::AllowOtherDevices(!is_allowed));
    }
    layout::row(ui, "Flip", |ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        let axes = [("X", "left and right"), ("Y", "front and back"), ("Yaw", "the way the head turns")];
        for (axis, ((label, what), flip)) in axes.into_iter().zip(tracking.flips).enumerate().rev() {
            let (name, tip) =
                (format!("Flip {label}"), format!("If the picture goes the wrong way, this reverses {what}"));
            if Button::new(label, &tip).named(&name).latch(flip).width(1.33 * theme::ROW).clicked(ui) {
                scene.edit(Edit::Flip(axis, !flip));
            }
        }
    });
}
