//! Where the listener sits, and what the loudspeakers do about it.

use crate::editor::Scene;
use crate::editor::views::{law, preview};
use crate::editor::widgets::{layout, text};
use crate::engine::{Follow, Output, Setting};
use crate::training::Drill;
use egui::{Rect, Ui};

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let (main, side) = layout::with_side(rect);
    layout::panel(ui, "room", main, |ui| super::room::show(ui, scene));
    preview::side_panel(ui, side, scene, true, |ui, scene| {
        let (params, heard) = (&scene.params, scene.session.project.heard());
        let can_follow = heard.output != Output::Direct && !heard.layout.is_set();
        if can_follow {
            follow(ui, scene);
        }
        text::small(
            ui,
            match if can_follow { heard.follow } else { Follow::Off } {
                Follow::Anchor => "Each source stays at its point in the room.",
                _ if heard.output.is_at_ears() => {
                    "On headphones the sound holds still in the room as you move and turn."
                }
                Follow::Off => "The loudspeakers play for the sweet spot.",
                _ => "All loudspeakers reach you together and equally loud.",
            },
        );
        if (heard.output, heard.follow) == (Output::Stereo, Follow::Anchor) {
            law::choice(ui, scene, Drill::Placement);
        }
        params.slider(ui, Setting::X, 0.05, "Metres to the right of the sweet spot.");
        params.slider(ui, Setting::Y, 0.05, "Metres in front of the sweet spot.");
        params.slider(ui, Setting::Yaw, 1.0, "Degrees that the head is turned to the right.");
        params.slider(ui, Setting::Radius, 0.05, "From the sweet spot to the loudspeakers.");
        if heard.output == Output::Stereo {
            params.slider(ui, Setting::Base, 1.0, "From the middle to one loudspeaker of the pair.");
        }
    });
}

pub fn follow(ui: &mut Ui, scene: &Scene) {
    let tip = "What the loudspeakers do when you leave the sweet spot. This applies to the mix too.";
    scene.params.choice(ui, Setting::Follow, "Follow", tip);
}
