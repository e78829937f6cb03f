//! One line under the picture, for what the picture alone would not explain.

use super::{BAND_NAMES, Tab};
use crate::app::{Outcome, Place, ReferenceMatch, Session};
use crate::editor::Scene;
use crate::editor::theme::{self, MUTED, SMALL, TEXT, WARNING};
use crate::editor::widgets::layout;
use crate::engine::dsp::solo::Solo;
use egui::{Color32, Direction, Label, Layout, Rect, RichText, Ui};

type Line = (String, Color32);

pub fn show(ui: &mut Ui, rect: Rect, scene: &Scene, tab: Tab) {
    let session = scene.session;
    let of_reference = if tab == Tab::Frequency { reference(session) } else { None };
    if let Some((words, colour)) = pressing(session).or(of_reference).or_else(|| hint(session)) {
        layout::within(ui, "status", rect, Layout::centered_and_justified(Direction::TopDown), |ui| {
            ui.add(Label::new(RichText::new(words).font(theme::regular(SMALL)).color(colour)).truncate())
        });
    }
}

fn pressing(session: &Session) -> Option<Line> {
    if session.hides_reference() {
        return Some(("The picture is off while the quiz hides a reference.".into(), MUTED));
    }
    if let Some(solo) = session.interface.solo {
        let part = match solo {
            Solo::Mid => "the mid".into(),
            Solo::Side => "the side".into(),
            Solo::Band(band) => format!("the {} band", BAND_NAMES[band]),
        };
        return Some((format!("You hear only {part}. This does not change the picture or a bounce."), TEXT));
    }
    let cancels = session.analysis.signal.live()?.is_out_of_phase() && !session.project.params.is_bypassed();
    cancels.then(|| ("The correlation stays negative: much of this sound is lost in mono.".into(), WARNING))
}

fn reference(session: &Session) -> Option<Line> {
    if !session.is_natural_on_stereo() {
        return None;
    }
    if let Some(done) = session.analysis.reference.progress() {
        return Some((format!("Loading the reference, {:.0} %", 100.0 * done), MUTED));
    }
    session.project.stored().reference.as_ref()?;
    let seconds = session.analysis.signal.seconds_heard();
    Some(match session.analysis.reference.outcome(&session.project) {
        _ if !ReferenceMatch::has_heard_enough(&session.analysis.signal) => {
            ("Play a few seconds of this track, and then press Match.".into(), TEXT)
        }
        None => (format!("Heard {seconds:.0} s of this track. Match gives it the reference's width."), MUTED),
        Some(Outcome::Reached) if session.project.heard().bands().mono_below.is_some() => {
            ("Matched within 1 dB in each band, but Mono Below keeps the bass mono.".into(), TEXT)
        }
        Some(Outcome::Reached) => (format!("Matched within 1 dB in each band. Heard {seconds:.0} s."), MUTED),
        Some(Outcome::Missed(band, db)) => {
            let (name, way) = (BAND_NAMES[band], if db > 0.0 { "wider" } else { "narrower" });
            (
                format!(
                    "The match cannot reach the reference: the {name} band stays {:.1} dB {way}.",
                    db.abs()
                ),
                TEXT,
            )
        }
        Some(Outcome::Impossible) => {
            ("The match cannot reach the reference, so nothing was changed.".into(), TEXT)
        }
    })
}

fn hint(session: &Session) -> Option<Line> {
    let (live, heard) = (session.analysis.signal.live()?, session.project.heard());
    let is_mono = session.is_natural() && live.is_mono();
    let (words, colour) = if session.project.is_led() {
        ("Follows its group's leader. See Setup › Group.", MUTED)
    } else if live.is_silent() && session.project.place == Place::Standalone && !session.interface.previewing
    {
        ("Press Play to see where the sound sits.", MUTED)
    } else if live.is_silent() {
        ("The track is silent. Play it to see where its sound sits.", MUTED)
    } else if is_mono && heard.width <= 30.0 {
        ("The track is mono, so there is nothing to narrow. Go above 30 to widen it.", TEXT)
    } else if is_mono && heard.synthesis == 0.0 {
        ("The track is mono. Raise Added Width to widen it.", TEXT)
    } else {
        return None;
    };
    Some((words.into(), colour))
}
