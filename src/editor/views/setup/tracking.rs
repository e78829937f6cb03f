//! The choice of a camera or a head tracker, and the tracker's options.

use crate::app::{Command, Edit, LearnStep, Reception, TrackerChoice};
use crate::editor::Scene;
use crate::editor::dialog::Purpose;
use crate::editor::pace::Pace;
use crate::editor::theme::{self, MUTED, PURPLE, WARNING};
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
        let (project, monitor) = (&scene.session.project, &scene.session.tracker);
        let choice = monitor.choice(project);
        text::title(ui, "Follow my head");
        choices(ui, choice, scene);
        let reception = monitor.reception(project);
        if matches!(reception, Reception::Live(_)) {
            Pace::Moving.keep(ui);
        }
        match (choice, monitor.learn_step()) {
            (TrackerChoice::Off, _) => {
                text::muted(ui, "The image then stays in its place as you move or turn. Any webcam will do.");
            }
            (TrackerChoice::Camera, _) => super::camera::show(ui, &reception, scene),
            (TrackerChoice::Port, Some(step)) => return learn(ui, step, scene),
            (TrackerChoice::Port, None) => port(ui, &reception, scene),
        }
        if choice != TrackerChoice::Off && !scene.session.project.output().is_at_ears() {
            super::listener::follow(ui, scene);
        }
    });
}

fn choices(ui: &mut Ui, chosen: TrackerChoice, scene: &Scene) {
    let choices = [
        (TrackerChoice::Off, "Off", "Closes the camera and the port."),
        (TrackerChoice::Camera, "Camera", "Follows your face. No picture is stored or leaves this computer."),
        (TrackerChoice::Port, "Tracker", "Opens a port for opentrack or an OSC head tracker."),
    ];
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        let width = (ui.available_width() - 8.0) / 3.0;
        for (choice, label, tip) in choices {
            let noted = crate::editor::views::with_bounce_note(tip, scene);
            let tip = if choice == TrackerChoice::Off { tip } else { &noted };
            if Button::new(label, tip).latch(choice == chosen).width(width).clicked(ui) {
                scene.send(Command::Track(choice));
            }
        }
    });
}

pub fn status(ui: &mut Ui, words: &str, colour: egui::Color32) {
    ui.horizontal(|ui| {
        let (dot, _) = ui.allocate_exact_size(vec2(10.0, 18.0), Sense::hover());
        ui.painter().circle_filled(dot.center(), 5.0, colour);
        text::body(ui, words);
    });
}

pub fn recentre(ui: &mut Ui, reception: &Reception, width: f32, scene: &Scene) {
    let button = Button::new("Recentre", "Sit at the sweet spot, face the front, and click").width(width);
    if button.enabled(matches!(reception, Reception::Live(_))).clicked(ui) {
        scene.send(Command::Recentre);
    }
}

fn port(ui: &mut Ui, reception: &Reception, scene: &mut Scene) {
    let stored = scene.session.project.stored();
    let (words, colour) = match reception {
        Reception::Off | Reception::Failed(_) => ("The port is not open.".into(), WARNING),
        Reception::Waiting => (format!("Waiting on port {}…", stored.tracking.port()), MUTED),
        Reception::Unreadable(_) => ("Packets come, with no pose.".into(), WARNING),
        Reception::Live(0) => ("Tracking.".into(), PURPLE),
        Reception::Live(rate) => (format!("Tracking, {rate} poses a second."), PURPLE),
    };
    status(ui, &words, colour);
    if let Reception::Unreadable(Some(address)) = reception {
        text::muted(ui, format!("Not understood: {address}. Try Learn."));
    }
    layout::halves(ui, |ui, half| {
        recentre(ui, reception, half, scene);
        let learn =
            Button::new("Learn…", "Finds your tracker's address, scale and sign from one turn of your head");
        if learn.width(half).enabled(!matches!(reception, Reception::Failed(_))).clicked(ui) {
            scene.send(Command::Learn(Some(LearnStep::LookAhead)));
        }
    });
    if let Some(mapping) = &stored.tracker_mapping {
        layout::row(ui, "Learned", |ui| {
            if Button::new("Forget", "Go back to the addresses that Widthpot knows").clicked(ui) {
                scene.edit(Edit::ForgetTracker);
            }
            text::small_line(ui, crate::files::text::printable(&mapping.address));
        });
    }
    options(ui, &stored.tracking, scene);
}

fn learn(ui: &mut Ui, step: LearnStep, scene: &Scene) {
    let (words, label, next) = match step {
        LearnStep::LookAhead => ("Look straight ahead, and click Next.", "Next", LearnStep::TurnLeft),
        _ => (
            "Turn your head to the left, as far as is easy. Hold it there, and click Done.",
            "Done",
            LearnStep::Finish,
        ),
    };
    text::body(ui, words);
    // The buttons stay under the pointer, as the user cannot see them for the last click.
    ui.add_space((ui.min_rect().top() + 150.0 - ui.cursor().top()).max(0.0));
    layout::halves(ui, |ui, half| {
        if Button::new("Cancel", "Change nothing").width(half).clicked(ui) {
            scene.send(Command::Learn(None));
        }
        if Button::new(label, words).width(half).clicked(ui) {
            scene.send(Command::Learn(Some(next)));
        }
    });
    Pace::Moving.keep(ui);
}

fn options(ui: &mut Ui, tracking: &Tracking, scene: &mut Scene) {
    let label = |sender: &Sender| ["opentrack", "OSC, Z is up", "OSC, Y is up"][*sender as usize].into();

    let tip = "opentrack sends \"UDP over network\" to 127.0.0.1. For OSC, the axis that is up only matters to quaternions.";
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
