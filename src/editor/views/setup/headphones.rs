//! The head and the room.

use crate::app::{Command, HeadChange};
use crate::editor::Scene;
use crate::editor::dialog::Purpose;
use crate::editor::views::preview;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::select::{self, Select};
use crate::editor::widgets::switch::switch;
use crate::editor::widgets::{chart, layout, text};
use crate::engine::hrir::{BuiltInHead, Direction, Interpolation};
use crate::engine::{Choice, Setting};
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
        chart::direction_map(
            ui,
            set.measurements.iter().map(|measurement| measurement.direction),
            &Direction::speakers(),
        );
    });
    preview::side_panel(ui, side, scene, true, |ui, scene| {
        text::title(ui, "Head");
        head_list(ui, scene);
        let find = Button::new(
            "Find your head…",
            "Pick the built-in head that suits you, by ear, in about a minute",
        );
        if find.width(ui.available_width()).clicked(ui) {
            scene.send(Command::FindHead);
        }
        let (own, idle) =
            (scene.session.project.stored().head.as_ref(), !scene.session.assets.head.is_loading());
        layout::halves(ui, |ui, half| {
            if Button::new(
                "Load SOFA…",
                "Head-related or binaural room responses of your own. They are saved, so the file is not needed again.",
            )
            .width(half)
            .enabled(idle)
            .clicked(ui)
            {
                scene.dialog.open(Purpose::Head);
            }
            let tip = format!("Go back to {}", scene.session.project.stored().built_in_head.name());
            if Button::new("Use built-in", &tip).width(half).enabled(idle && own.is_some()).clicked(ui) {
                scene.send(Command::ChangeHead(HeadChange::UseBuiltIn));
            }
        });
        if let Some(own) = own
            && switch(ui, "Swap ears", own.swapped, "For a set whose left and right are the wrong way round")
        {
            scene.send(Command::ChangeHead(HeadChange::SwapEars(!own.swapped)));
        }
        natural_tone(ui, scene);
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

fn head_list(ui: &mut Ui, scene: &Scene) {
    let stored = scene.session.project.stored();
    let label = |head: BuiltInHead| {
        format!("{} ({})", head.name(), if head == BuiltInHead::Kemar { "dummy" } else { "human" })
    };
    let own = stored.head.as_ref().map(|own| format!("{} (SOFA file)", own.set.name));
    let shown = match &own {
        _ if scene.session.assets.head.is_loading() => "Loading…".into(),
        Some(own) => own.clone(),
        None => label(stored.built_in_head),
    };
    let list = Select {
        name: "Head",
        tip: "Whose ears you listen through on headphones",
        width: ui.available_width(),
    };
    list.show(ui, &shown, |ui| {
        if let Some(own) = &own {
            select::item(ui, own, true);
        }
        for head in BuiltInHead::ALL {
            if select::item(ui, &label(head), own.is_none() && head == stored.built_in_head) {
                scene.send(Command::ChangeHead(HeadChange::Choose(head)));
            }
        }
    });
}

pub fn natural_tone(ui: &mut Ui, scene: &Scene) {
    let tip = "HRIR EQ: takes out the colour that the measured head gives to every direction";
    scene.params.switch(ui, Setting::Eq, "Natural tone", tip);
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
