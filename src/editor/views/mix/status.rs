//! One line under the picture, for what the picture alone would not explain.

use super::{BAND_NAMES, Tab};
use crate::app::{Flaw, Place, Session};
use crate::editor::Scene;
use crate::editor::theme::{self, MUTED, SMALL, SMALL_ROW, TEXT, WARNING};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::{layout, live_region, text};
use crate::engine::FoldDown;
use crate::engine::dsp::solo::Solo;
use egui::{Align, Color32, Direction, Label, Layout, Rect, RichText, Ui, vec2};

type Line = (String, Color32);

pub fn show(ui: &mut Ui, rect: Rect, scene: &Scene, tab: Tab) {
    let session = scene.session;
    if let Some(flaw) = mendable_flaw(scene) {
        return offer(ui, rect, scene, flaw);
    }
    let of_reference = if tab == Tab::Frequency { super::reference::status(session) } else { None };
    if let Some((words, colour)) = pressing(session).or(of_reference).or_else(|| hint(session)) {
        layout::within(ui, "status", rect, Layout::centered_and_justified(Direction::TopDown), |ui| {
            ui.add(Label::new(RichText::new(words).font(theme::regular(SMALL)).color(colour)).truncate())
        });
    }
}

/// Not while the line has to explain a solo or a quiz.
fn mendable_flaw(scene: &Scene) -> Option<Flaw> {
    let (session, settings) = (scene.session, &scene.params.settings);
    let applies = settings.reads_stereo(session.mix_feed())
        && session.interface.solo.is_none()
        && !session.analysis.reference.is_listening()
        && !session.hides_reference();
    session.analysis.signal.flaw().filter(|flaw| {
        let (setting, value) = flaw.remedy(settings);
        applies && (value - settings.get(setting)).abs() > 0.05
    })
}

/// Says what is wrong with the track, beside the button that mends it.
fn offer(ui: &mut Ui, rect: Rect, scene: &Scene, flaw: Flaw) {
    let side = |is_right| if is_right { "right" } else { "left" };
    let (words, colour, label) = match flaw {
        Flaw::SilentSide { is_right } => (
            format!("The {} side is silent.", side(is_right)),
            WARNING,
            format!("Play the {} on both", side(!is_right)),
        ),
        Flaw::Inverted => {
            ("One side is upside down, so much is lost in mono.".into(), WARNING, "Invert it".into())
        }
        Flaw::Lean(db) => (
            format!("The sound leans {:.1} dB to the {}.", db.abs(), side(db > 0.0)),
            TEXT,
            "Balance it".into(),
        ),
    };
    let (setting, value) = flaw.remedy(&scene.params.settings);
    let tip = format!("Sets {}, under More settings", setting.name());
    let widths =
        [&words, &label].map(|own| text::line(ui, own, theme::regular(SMALL), TEXT, f32::INFINITY).size().x);
    let rect = Rect::from_center_size(rect.center(), vec2(widths[0] + widths[1] + 38.0, SMALL_ROW));
    live_region::announce(ui, ui.scope_id().with("flaw"), &words);
    layout::within(ui, "offer", rect, Layout::left_to_right(Align::Center), |ui| {
        ui.add(Label::new(RichText::new(words).font(theme::regular(SMALL)).color(colour)).extend());
        if Button::new(&label, &tip).small().width(widths[1] + 28.0).clicked(ui) {
            scene.params.change(setting, value);
        }
    });
}

fn pressing(session: &Session) -> Option<Line> {
    if session.hides_reference() {
        return Some(("The picture is off while the quiz hides a reference.".into(), MUTED));
    }
    if let Some(solo) = session.interface.solo {
        let part = match solo {
            Solo::Mid => "the mid".into(),
            Solo::Side => "the side".into(),
            Solo::FoldDown(FoldDown::Stereo) => "the stereo fold-down".into(),
            Solo::FoldDown(FoldDown::Mono) => "the mono fold-down".into(),
            Solo::Band(band) => format!("the {} band", BAND_NAMES[band]),
        };
        return Some((format!("You hear only {part}. This changes neither the picture nor a render."), TEXT));
    }
    let cancels = session.analysis.signal.live()?.is_out_of_phase() && !session.project.params.is_bypassed();
    cancels.then(|| ("The correlation stays negative: much of this sound is lost in mono.".into(), WARNING))
}

fn hint(session: &Session) -> Option<Line> {
    let (live, heard) = (session.analysis.signal.live()?, session.project.heard());
    let is_mono = session.is_natural() && !heard.layout.is_set() && live.is_mono();
    if let Some(group) = session.project.state.group.summary().filter(|_| session.project.is_led()) {
        let leader = group.leader.and_then(|source| group.tracks_of(source).next()).unwrap_or("its leader");
        return Some((
            format!("Width and position follow {leader}, in the group \"{}\".", group.name),
            MUTED,
        ));
    }
    let (words, colour) =
        if live.is_silent() && session.project.place == Place::Standalone && !session.interface.previewing {
            ("Press Play to see where the sound sits.", MUTED)
        } else if live.is_silent() {
            ("There is no sound. Play some to see where it sits.", MUTED)
        } else if is_mono && heard.width <= 30.0 {
            ("The sound is mono, so there is nothing to narrow. Go above 30 to widen it.", TEXT)
        } else if is_mono && heard.synthesis == 0.0 {
            ("The sound is mono. Raise Added Width to widen it.", TEXT)
        } else {
            return None;
        };
    Some((words.into(), colour))
}
