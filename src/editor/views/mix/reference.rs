//! The buttons that load a reference song, match it and play it, and the line that says how that went.

use super::Tab;
use crate::app::{Command, ReferenceMatch, Session};
use crate::editor::Scene;
use crate::editor::dialog::Purpose;
use crate::editor::theme::{MUTED, TEXT};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::layout;
use crate::editor::widgets::select::Select;
use crate::engine::analysis::width_match::{Fit, REACHED_DB, is_estimate};
use egui::{Align, Color32, Layout, Rect, Ui};

/// In a narrower bar, the full labels would cover the tabs.
const ROOMY_BAR: f32 = 600.0;
/// In percent.
const AMOUNTS: [u8; 4] = [100, 75, 50, 25];

/// At the right of `bar`. What they lead to is seen on the Frequency tab.
pub fn buttons(ui: &mut Ui, bar: Rect, scene: &mut Scene, tab: &mut Tab) {
    layout::within(ui, "reference", bar, Layout::right_to_left(Align::Center), |ui| {
        ui.spacing_mut().item_spacing.x = 6.0;
        let reference = &scene.session.analysis.reference;
        if !scene.session.is_natural_on_stereo() {
            let tip = "Sets the output to Stereo and Widening to Natural. The sound is then untouched at 30, keeps its mono sum, and can match a song.";
            if Button::new("Widen as a stereo track", tip).accent().clicked(ui) {
                scene.send(Command::UseNaturalStereo);
            }
        } else if reference.progress().is_some() {
            *tab = Tab::Frequency;
            if Button::new("Cancel", "Stop loading the reference song").clicked(ui) {
                scene.send(Command::RemoveReference);
            }
        } else if scene.session.project.stored().reference.is_none() {
            let tip = "Load a finished song, see its width by frequency, and give yours the same";
            if Button::new("Match a reference song…", tip).clicked(ui) {
                scene.dialog.open(Purpose::Reference);
            }
        } else if *tab == Tab::Frequency {
            with_song(ui, scene, bar.width() < ROOMY_BAR);
        } else if Button::new("Show the reference", "Compare your sound with the reference song").clicked(ui)
        {
            *tab = Tab::Frequency;
        }
    });
    if *tab != Tab::Frequency && scene.session.analysis.reference.is_listening() {
        scene.send(Command::ListenToReference(false));
    }
}

fn with_song(ui: &mut Ui, scene: &mut Scene, is_narrow: bool) {
    let session = scene.session;
    let can_match = ReferenceMatch::has_heard_enough(&session.analysis.signal);
    let tip = "Bring the pot, the bands and the crossovers as near to the reference's width as they reach";
    if Button::new("Match", tip).width(64.0).accent().enabled(can_match).clicked(ui) {
        scene.send(Command::MatchReference);
    }
    let reference = &session.analysis.reference;
    let amount = Select { name: "Match amount", tip: "How much of the way Match goes", width: 84.0 };
    if let Some(amount) = amount.pick(ui, &reference.amount(), AMOUNTS, |amount| format!("{amount} %")) {
        scene.send(Command::SetMatchAmount(amount));
    }
    let tip = if reference.has_file() {
        "Hear the reference's loudest part in place of your sound, and just as loud. It is never rendered."
    } else {
        "Only the reference's curve is saved. Choose its file again to hear it."
    };
    let (label, is_on) = (if reference.has_file() { "Listen" } else { "Listen…" }, reference.is_listening());
    let can_listen = is_on || !reference.has_file() || (can_match && session.can_play_reference());
    if Button::new(label, tip).latch(is_on).width(64.0).enabled(can_listen).clicked(ui) {
        if reference.has_file() {
            scene.send(Command::ListenToReference(!is_on));
        } else {
            scene.dialog.open(Purpose::Reference);
        }
    }
    let [again, remove] = if is_narrow {
        [("Reset", 56.0), ("×", 32.0)]
    } else {
        [("Measure again", 118.0), ("Remove", 72.0)]
    };
    let tip = "Forget what has been heard so far, to match another part of it";
    if session.analysis.signal.seconds_heard() > 0.0
        && Button::new(again.0, tip).named("Measure again").width(again.1).clicked(ui)
    {
        scene.send(Command::MeasureAgain);
    }
    if Button::new(remove.0, "Put the reference away. The settings stay.")
        .named("Remove")
        .width(remove.1)
        .clicked(ui)
    {
        scene.send(Command::RemoveReference);
    }
}

/// For the line under the Frequency tab.
pub fn status(session: &Session) -> Option<(String, Color32)> {
    let (reference, signal) = (&session.analysis.reference, &session.analysis.signal);
    if !session.is_natural_on_stereo() {
        return None;
    }
    if let Some(done) = reference.progress() {
        return Some((format!("Loading the reference, {:.0} %", 100.0 * done), MUTED));
    }
    session.project.stored().reference.as_ref()?;
    let (seconds, settings) = (signal.seconds_heard(), session.project.mix_settings());
    let words = match reference.outcome(&session.project) {
        _ if reference.is_listening() && reference.is_busy() => "Loading the reference's sound…",
        _ if reference.is_listening() => {
            "You hear the reference, as loud as your sound. It is never rendered."
        }
        _ if !ReferenceMatch::has_heard_enough(signal) => {
            "Play a few seconds of your sound, and then press Match."
        }
        Some(Some(fit)) => return Some(outcome(&fit)),
        Some(None) => "Your sound and the reference have no frequencies in common, so nothing was changed.",
        None if is_estimate(&settings) => {
            "In this Mode the output's curve is a guess away from 30, so Match sets the pot to 30."
        }
        None if settings.position != 0.0 => "The output's curve and Match leave out what Position does.",
        None => {
            return Some((
                format!("Heard {seconds:.0} s of your sound. Match brings it nearer to the reference."),
                MUTED,
            ));
        }
    };
    Some((words.into(), TEXT))
}

fn outcome(&Fit { before, after, keeps_bass_mono, .. }: &Fit) -> (String, Color32) {
    let (was, left) = (before.rms_db, after.rms_db);
    let whole = if after == before {
        format!("Match can get no nearer than {left:.1} dB rms.")
    } else {
        format!("Was {was:.1} dB rms off, now {left:.1}.")
    };
    let hz = match after.worst_hz {
        hz @ ..1000.0 => format!("{hz:.0} Hz"),
        hz => format!("{:.1} kHz", hz / 1000.0),
    };
    let way = if after.worst_db > 0.0 { "wider" } else { "narrower" };
    let bass = if keeps_bass_mono { " The bass stays mono." } else { "" };
    let words = format!("{whole} Furthest: {:.1} dB {way} at {hz}.{bass}", after.worst_db.abs());
    (words, if left > REACHED_DB { TEXT } else { MUTED })
}
