//! The head and the room.

use crate::app::{Command, HeadChange};
use crate::editor::Scene;
use crate::editor::dialog::Purpose;
use crate::editor::views::preview;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::switch::switch;
use crate::editor::widgets::{directions, layout, text};
use crate::engine::{Choice, Setting};
use crate::hrir::{Direction, Interpolation};
use egui::{Rect, Ui};

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let (main, side) = layout::with_side(rect);
    let set = scene.session.project.head();
    layout::panel(ui, "set", main, |ui| {
        text::title(ui, &set.name);
        let furthest =
            set.nearest(Direction::speakers()).iter().fold(0.0f32, |most, nearest| most.max(nearest.1));
        text::figure(ui, "Sample rate", &format!("{} kHz", set.rate / 1000.0));
        text::figure(
            ui,
            "Length",
            &format!("{} samples, {:.1} ms", set.taps(), 1000.0 * set.taps() as f32 / set.rate),
        );
        let nearest = if furthest < 0.05 {
            "At all five loudspeakers".into()
        } else {
            format!("Up to {furthest:.1}° away, interpolated")
        };
        text::figure(ui, "Nearest measurements", &nearest);
        text::figure(
            ui,
            "Elevations",
            if set.has_elevations() { "Above and below the ears" } else { "None, so no height" },
        );
        ui.add_space(8.0);
        directions::map(
            ui,
            set.measurements.iter().map(|measurement| measurement.direction),
            &Direction::speakers(),
        );
    });
    preview::side_panel(ui, side, scene, true, |ui, scene| {
        text::title(ui, "Your own ears");
        text::muted(
            ui,
            "Load a SOFA file of your head, or of one that suits you. It is saved with the project.",
        );
        let (own, idle) =
            (scene.session.project.stored().head.as_ref(), !scene.session.assets.head.is_loading());
        layout::halves(ui, |ui, half| {
            if Button::new("Load SOFA…", "Head-related or binaural room impulse responses")
                .width(half)
                .enabled(idle)
                .clicked(ui)
            {
                scene.dialog.open(Purpose::Head);
            }
            if Button::new("Use built-in", "Go back to the MIT KEMAR head")
                .width(half)
                .enabled(idle && own.is_some())
                .clicked(ui)
            {
                scene.send(Command::ChangeHead(HeadChange::UseBuiltIn));
            }
        });
        if let Some(own) = own
            && switch(ui, "Swap ears", own.swapped, "For a set whose left and right are the wrong way round")
        {
            scene.send(Command::ChangeHead(HeadChange::SwapEars(!own.swapped)));
        }
        scene.params.switch(
            ui,
            Setting::Eq,
            "Natural tone",
            "HRIR EQ: takes out the colour that the measured head gives to every direction",
        );
        room(ui, scene);
        let in_use = scene.params.settings.calibration.interpolation;
        let tip = "How directions between the measured ones are made. Fine is the most exact; the others are a paper's two methods.";
        let methods = Interpolation::ALL.iter().copied();
        if let Some(method) =
            layout::pick(ui, ["Interpolation", tip], &in_use, methods, |method| method.label().into())
        {
            scene.send(Command::ChangeHead(HeadChange::Interpolation(method)));
        }
    });
}

pub fn room(ui: &mut Ui, scene: &Scene) {
    if scene.session.project.head().has_room() {
        layout::row(ui, "Room", |ui| text::body(ui, "In the SOFA file"));
    } else {
        scene.params.choice(
            ui,
            Setting::Room,
            "Room",
            "Puts the loudspeakers in a listening room, on headphones",
        );
    }
}
