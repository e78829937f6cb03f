//! What the user has to be told, most pressing first.

use super::interface::{Page, View};
use super::project::{Place, Project};
use super::session::Session;
use super::tracker_monitor::Reception;
use crate::engine::{Choice, Feed, Layout, Order, Output, Room, Rows, Settings, Source};
use crate::plugin::Selection;
use crate::training::Side;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Remedy {
    SaveAgain,
    ChooseFolder,
    Dismiss,
    Locate,
    SwapEars,
    Spread,
    ChooseCard,
    Tracking,
    Listener,
    PlayWhileRecording,
    LayoutOfMaterial,
    ChooseLayout,
}

pub struct Notice {
    pub text: String,
    pub is_fault: bool,
    pub remedies: &'static [Remedy],
}

impl Notice {
    fn fault(text: impl Into<String>, remedies: &'static [Remedy]) -> Option<Self> {
        Some(Self { text: text.into(), is_fault: true, remedies })
    }

    fn hint(text: impl Into<String>, remedies: &'static [Remedy]) -> Option<Self> {
        Some(Self { text: text.into(), is_fault: false, remedies })
    }
}

pub fn most_pressing(session: &Session) -> Option<Notice> {
    fault(session)
        .or_else(|| about_playback(session))
        .or_else(|| {
            // It must not hide the way to play a surround file.
            let offers_layout =
                about_layout(session).is_some_and(|own| own.remedies == [Remedy::LayoutOfMaterial]);
            let remedies: &[_] =
                if offers_layout { &[Remedy::LayoutOfMaterial, Remedy::Dismiss] } else { &[Remedy::Dismiss] };
            Notice::hint(&session.notices.shown()?.text, remedies)
        })
        .or_else(|| about_layout(session))
        .or_else(|| about_listening(session))
        .or_else(|| about_project(&session.project, session.interface.view))
}

pub(super) fn fault(session: &Session) -> Option<Notice> {
    let project = &session.project;
    let log = &session.results.log;
    if let Some(problem) = log.problem() {
        let kept = if log.unsaved() == 1 {
            "Your answer is".into()
        } else {
            format!("Your {} answers are", log.unsaved())
        };
        return Notice::fault(
            format!("{problem}. {kept} kept while Widthpot stays loaded."),
            &[Remedy::SaveAgain, Remedy::ChooseFolder],
        );
    }
    if let Some(complaint) = session.notices.latest() {
        return Notice::fault(complaint, &[Remedy::Dismiss]);
    }
    if let Some(problem) =
        session.assets.material.problem().filter(|_| session.interface.uses_material(project.place))
    {
        return Notice::fault(format!("The material is missing: {problem}."), &[Remedy::Locate]);
    }
    if project.stored().head.as_ref().is_some_and(|head| head.set.looks_mirrored()) {
        return Notice::fault(
            "This set's ears look mirrored: a sound from the right is louder at the left ear.",
            &[Remedy::SwapEars],
        );
    }
    None
}

/// What keeps the user from hearing anything.
fn about_playback(session: &Session) -> Option<Notice> {
    let project = &session.project;
    if project.params.is_bypassed() {
        return Notice::hint("Widthpot is bypassed, so you hear the track unchanged.", &[]);
    }
    if let Some(forced) = project.status.forced_outputs() {
        let (outputs, plural) = (project.status.outputs().channels(), if forced == 1 { "" } else { "s" });
        let text = format!(
            "The host gives this plugin {forced} output{plural} in place of its {outputs}, so the track passes through unchanged. Widthpot Stereo takes 2 channels, Widthpot takes 5, 6 or 10, and Widthpot Surround takes a surround bus."
        );
        return Notice::fault(text, &[]);
    }
    if let Some(notice) = about_recording(session) {
        return Some(notice);
    }
    let card = session.device.as_ref().map(|card| card.state());
    if let Some(problem) = card.and_then(|card| card.problem.as_ref()) {
        return Notice::fault(problem, &[Remedy::ChooseCard]);
    }
    if project.is_stalled() && card.is_some_and(|card| !card.is_opening) {
        return Notice::fault(
            "The sound card has stopped. Check its connection, or choose another.",
            &[Remedy::ChooseCard],
        );
    }
    if let Reception::Failed(problem) = session.tracker.reception(project) {
        return Notice::fault(format!("The head is not tracked. {problem}"), &[Remedy::Tracking]);
    }
    let round = session.quiz.running().filter(|_| session.interface.view == View::Train);
    if let Some(obstacle) = round.and_then(|round| session.obstacle(round.exercise())) {
        return Notice::fault(obstacle, &[]);
    }
    if project.is_guest_of_quiz() {
        return Notice::hint("Another track of this group is playing the quiz.", &[]);
    }
    if project.is_stalled() && session.interface.view != View::Mix && project.place == Place::Host {
        return Notice::hint(
            "The host is not running this track's audio. Start playback, or turn on the track's monitoring.",
            &[],
        );
    }
    let plays_own = match session.interface.view {
        View::Train => session.quiz.material_of_side(Side::First).is_none(),
        view => view != View::Mix,
    };
    if let Some(loaded) =
        session.assets.material.loaded.as_ref().filter(|loaded| plays_own && loaded.is_silent())
    {
        let name = loaded.selection.name();
        return Notice::fault(format!("\"{name}\" is silent. Choose other material at the top."), &[]);
    }
    // One stem of a group may rest while the others play.
    if session.interface.view == View::Train
        && plays_own
        && project.stored().material == Selection::Input
        && project.state.group.summary().is_none()
        && session.playback.recorder.as_ref().is_some_and(|recorder| recorder.is_silent())
    {
        return Notice::hint(
            "Track input is silent. Play the track, or choose other material at the top.",
            &[],
        );
    }
    None
}

fn about_recording(session: &Session) -> Option<Notice> {
    let has_round = session.interface.view == View::Train && session.quiz.running().is_some();
    if !session.project.is_recording() || !(has_round || session.playback.looped().is_some()) {
        return None;
    }
    if session.project.is_audio_unit() {
        return Notice::hint(
            "The Audio Unit plays only the track, as it is never told of a bounce. The Widthpot app can play this.",
            &[],
        );
    }
    let what = if has_round { "the quiz" } else { "Widthpot's own sound" };
    match session.interface.plays_while_recording {
        true => Notice::fault(format!("The host is recording, and {what} may be printed."), &[]),
        false => Notice::hint(
            format!("The host is recording, so {what} is paused. If you go on, it may be printed."),
            &[Remedy::PlayWhileRecording],
        ),
    }
}

fn about_layout(session: &Session) -> Option<Notice> {
    let (project, is_mix) = (&session.project, session.interface.view == View::Mix);
    if project.lacks_layout() && !is_mix && !session.interface.shows_page(Page::Outputs) {
        return Notice::hint(
            "This bus has no layout yet, so you hear stereo on its first two channels.",
            &[Remedy::ChooseLayout],
        );
    }
    let loaded =
        session.assets.material.loaded.as_ref().filter(|_| is_mix && project.place == Place::Standalone)?;
    let layout = loaded.layout().filter(|&layout| layout != project.layout())?;
    Notice::hint(
        format!("To play this whole, as a finished mix, use the layout {}.", layout.label()),
        &[Remedy::LayoutOfMaterial],
    )
}

/// What makes an exercise sound other than it is meant to.
fn about_listening(session: &Session) -> Option<Notice> {
    let (project, round) = (&session.project, session.quiz.running());
    if matches!(session.interface.view, View::Train | View::Setup) && session.is_too_alike() {
        return Notice::hint(
            "These five sources are too alike to have any width: the pot only changes their tone.",
            &[Remedy::Spread],
        );
    }
    let is_at_ears = project.heard_in_train().output.is_at_ears();
    // The height test names a room for headphones, and on loudspeakers has the real one.
    let asks_room = round.filter(|round| !round.drill().has_height()).is_some_and(|round| {
        Side::BOTH.iter().any(|&side| round.exercise().room_of(side).is_some_and(|room| room != Room::Off))
    });
    if session.interface.view == View::Train
        && asks_room
        && (!is_at_ears || project.head_in_train().has_room())
    {
        return Notice::hint(
            "This drill's room is only heard on headphones, through a head with no room of its own.",
            &[],
        );
    }
    let Settings { x, y, yaw, .. } = project.params.settings();
    if session.interface.view == View::Train
        && is_at_ears
        && project.monitoring.pose.is_none()
        && [x, y, yaw].iter().any(|part| part.abs() > 0.005)
    {
        return Notice::hint(
            "The listener is moved or turned, which changes what you hear.",
            &[Remedy::Listener],
        );
    }
    let is_starting = session.interface.view == View::Train
        && session.quiz.round.is_none()
        && session.quiz.material_of_side(Side::First).is_none();
    let loaded = session.assets.material.loaded.as_ref().filter(|_| is_starting)?;
    Notice::hint(loaded.why_not_split(&project.stored().arrangement)?, &[])
}

fn about_project(project: &Project, view: View) -> Option<Notice> {
    let keys = Vec::from_iter(project.stored().unreadable.keys().map(String::as_str)).join("\", \"");
    if !keys.is_empty() && project.dismissed != Some(project.generation()) {
        let text = format!(
            "The saved \"{keys}\" could not be read, so the default is in use. It may be from a newer Widthpot."
        );
        return Notice::fault(text, &[Remedy::Dismiss]);
    }
    if let Some(shortfall) = shortfall(project, view) {
        return Notice::hint(shortfall, &[]);
    }
    if let Some((flaw, group)) = project.state.group.summary().and_then(|group| Some((group.flaw()?, group)))
    {
        return Notice::hint(format!("The group \"{}\" is incomplete. {flaw}", group.name), &[]);
    }
    if project.stored().is_from_newer_version() {
        return Notice::hint(
            "A newer Widthpot saved this, and may sound different. Settings that this version lacks are kept.",
            &[],
        );
    }
    None
}

/// How the sound differs from what the settings ask for.
fn shortfall(project: &Project, view: View) -> Option<&'static str> {
    let (wanted, heard, head): (_, _, fn(&Project) -> _) = match view {
        View::Train => (
            project.monitoring.over(project.params.settings()),
            project.heard_in_train(),
            Project::head_in_train,
        ),
        _ => (project.params.settings(), project.heard(), Project::head),
    };
    Some(match heard.output {
        _ if project.lacks_layout() => return None,
        Output::Stereo if heard.layout.is_set() && wanted.output != heard.output => {
            "This layout has more channels than there are outputs, so you hear its stereo fold-down. Headphones plays all of it."
        }
        Output::Headphones | Output::Direct if head(project).ensure_fits(project.rate()).is_err() => {
            "This head's responses are too long for this sample rate, so their end is cut off."
        }
        _ if heard.layout.has_height() && heard.output.is_at_ears() && !head(project).has_elevations() => {
            "This head has no elevations, so the upper loudspeakers are heard at the height of the ears."
        }
        _ if heard.layout.is_set() => return None,
        Output::Stereo if wanted.output != heard.output => {
            "Speakers means five loudspeakers, and there are fewer outputs here. You hear Stereo, which is right for a pair of monitors."
        }
        Output::Stereo if wanted.rows != heard.rows => "A stereo pair has one row, so Height does nothing.",
        _ if wanted.rows != heard.rows => {
            "Two rows need 10 outputs and there are fewer here, so you hear one row."
        }
        _ if heard.rows == Rows::Two && heard.output.is_at_ears() && !head(project).has_elevations() => {
            "This head has no elevations, so Height is not heard."
        }
        _ => return None,
    })
}

/// What becomes of inputs that are not heard as they are.
pub fn channel_note(project: &Project) -> Option<String> {
    let inputs = project.inputs();
    if Feed::Bus(inputs).taken_by(&project.settings_on_bus()).is_bed() {
        return None;
    }
    let note = match (project.params.settings().source, project.source()) {
        (Source::Five, Source::Spread) => "Five sources need five inputs, so this track is spread.".into(),
        (_, Source::Five)
            if inputs.rows() == 2
                || (inputs.is_bus()
                    && inputs.channels() > 5
                    && project.settings().order == Order::LeftToRight) =>
        {
            "Inputs 1 to 5 are the sources. The others are not used.".into()
        }
        (_, Source::Five) if inputs.has_spare() && project.output() != Output::Speakers => {
            "The spare input only passes through on Speakers.".into()
        }
        (_, Source::Five) => return None,
        _ if inputs.channels() > 2 => format!("Only inputs 1 and 2 of the {} are used.", inputs.channels()),
        (_, source)
            if inputs == Layout::STEREO && source.single().is_some() && !project.settings().is_steady() =>
        {
            "Left and right are mixed to one source.".into()
        }
        _ => return None,
    };
    Some(note)
}
