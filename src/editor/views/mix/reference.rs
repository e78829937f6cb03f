//! The buttons that load a reference song and match it.

use super::Tab;
use crate::app::{Command, ReferenceMatch};
use crate::editor::Scene;
use crate::editor::dialog::Purpose;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::layout;
use egui::{Align, Layout, Rect, Ui};

/// At the right of `bar`. What they lead to is seen on the Frequency tab.
pub fn buttons(ui: &mut Ui, bar: Rect, scene: &mut Scene, tab: &mut Tab) {
    layout::within(ui, "reference", bar, Layout::right_to_left(Align::Center), |ui| {
        ui.spacing_mut().item_spacing.x = 6.0;
        let reference = &scene.session.analysis.reference;
        if !scene.session.is_natural_on_stereo() {
            let tip = "Sets the output to Stereo and Widening to Natural, which matching needs";
            if Button::new("Use natural Stereo to match a song", tip).clicked(ui) {
                scene.send(Command::UseNaturalStereo);
            }
        } else if reference.progress().is_some() {
            *tab = Tab::Frequency;
            if Button::new("Cancel", "Stop loading the reference song").clicked(ui) {
                scene.send(Command::RemoveReference);
            }
        } else if scene.session.project.stored().reference.is_none() {
            let tip = "Load a finished song, see its width by frequency, and give this track the same";
            if Button::new("Match a reference song…", tip).clicked(ui) {
                scene.dialog.open(Purpose::Reference);
            }
        } else if *tab == Tab::Frequency {
            with_song(ui, scene);
        } else if Button::new("Show the reference", "Compare this track with the reference song").clicked(ui)
        {
            *tab = Tab::Frequency;
        }
    });
}

fn with_song(ui: &mut Ui, scene: &mut Scene) {
    let session = scene.session;
    let can_match = ReferenceMatch::has_heard_enough(&session.analysis.signal);
    let tip = "Set the pot and the three bands to the reference's width";
    if Button::new("Match", tip).width(64.0).accent().enabled(can_match).clicked(ui) {
        scene.send(Command::MatchReference);
    }
    let tip = "Put the pot and the bands back as they were before the match";
    if session.analysis.reference.can_undo() && Button::new("Undo", tip).width(56.0).clicked(ui) {
        scene.send(Command::UndoMatch);
    }
    let tip = "Forget what has been heard of this track, to match another part of it";
    if session.analysis.signal.seconds_heard() > 0.0
        && Button::new("Measure again", tip).width(118.0).clicked(ui)
    {
        scene.send(Command::MeasureAgain);
    }
    if Button::new("Remove", "Put the reference away. The settings stay.").width(72.0).clicked(ui) {
        scene.send(Command::RemoveReference);
    }
}
