//! All that a view can ask of the session.

use super::assets::head_loader::HeadChange;
use super::audio_device::DeviceChoice;
use super::dropped::Dropped;
use super::edit::Edit;
use super::history::Direction;
use super::interface::{Page, View};
use super::notices::Notices;
use super::project::Project;
use super::quiz::ExerciseDraft;
use super::quiz::head::HeadChoice;
use super::session::Session;
use super::{CorrectionChange, LearnStep, Programme, SearchStep, TrackerChoice};
use super::{comparison, group, presets, tracker_monitor};
use crate::engine::dsp::solo::Solo;
use crate::engine::{Choice, Output, Setting, Source, Widening};
use crate::files::playlist::{self, Playlist};
use crate::files::presets::{Preset, load as load_preset};
use crate::files::{cause, exercises, gradebook, link};
use crate::plugin::group::Summary;
use crate::plugin::{Automation, Selection};
use crate::training::progress::Filter;
use crate::training::{Drill, Exercise, Remarks, Round, Side};
use anyhow::{Context, Result, anyhow};
use std::path::{Path, PathBuf};

/// A view sends these while it draws, and they are applied after the frame. Only the gestures of a
/// parameter's control go straight to the host.
pub enum Command {
    Show(View),
    ShowPage(Page),
    TogglePreview,
    ToggleSolo(Solo),
    DismissError,
    OpenFolder(PathBuf),
    OpenInBrowser(String),
    DropFiles(Vec<PathBuf>),
    PlayWhileRecording,
    Edit(Edit),
    /// Undo or redo.
    Step(Direction),

    /// From A to B, or back.
    SwitchSides,
    CopyToOtherSide,
    TrimOver,
    ResetPeak,

    Select(Selection),
    LoadFiles(Vec<PathBuf>),
    /// As a playlist.
    LoadSongs(Vec<PathBuf>),
    LoadFolder(PathBuf),
    /// So many songs on.
    TurnPlaylist(isize),
    Capture,
    /// For sources that are too alike.
    Spread,
    ChangeHead(HeadChange),
    ChangeCorrection(CorrectionChange),

    /// Opens Find your head, from any view.
    FindHead,
    SearchHeads(SearchStep),
    UseFoundHead,
    CloseHeadFinder,

    UsePreset(Box<Preset>),
    LoadPreset(PathBuf),
    SavePreset(String),
    SaveOverPreset,
    RenamePreset(String),
    DeletePreset(PathBuf),

    /// Sets the output and the widening that a reference song needs.
    UseNaturalStereo,
    LoadReference(PathBuf),
    MatchReference,
    /// In percent.
    SetMatchAmount(u8),
    ListenToReference(bool),
    RemoveReference,
    MeasureAgain,

    ChooseProgramme(Programme),
    ChooseDrill(Drill),
    OpenExercise(PathBuf),
    OpenLink(String),
    /// The address of the web trainer that links lead to.
    SetSite(String),
    SetOptions(Box<Exercise>),
    SaveExercise(ExerciseDraft),
    StartRound,
    /// With the set-up of the pre-test, or of the round's first part.
    StartAsBefore,
    DiscardUnfinished,
    PickExample(usize),
    NextExample,
    SkipIntroduction,
    Listen(Side),
    /// The two sides of a miss, in turn.
    Alternate,
    SetAnswer(f32),
    SetRemarks(Remarks),
    /// With the side that was picked, in a drill that is a choice.
    Submit(Option<Side>),
    EndRest,
    NextQuestion,
    TogglePause,
    EndRound,
    ResumeRound,
    /// Ends a round for good, to see the results that it withheld.
    GiveUp,
    ReplayMisses,
    TakeNextStep,
    LeaveRound,

    SetTrainee(String),
    SetTrainOutput(Output),
    SetTrainHead(HeadChoice),
    /// In dB.
    SetVolume(f32),
    SetResultsFolder(PathBuf),
    SaveResults,
    AddLogs(Vec<PathBuf>),
    SaveGradebook,
    SetFilter(Filter),

    CreateGroup(String),
    JoinGroup(Summary),
    LeaveGroup,
    LeadGroup,

    Track(TrackerChoice),
    /// By its name.
    ChooseCamera(String),
    MirrorCamera(bool),
    /// None gives it up.
    Learn(Option<LearnStep>),
    Recentre,
    AllowOtherDevices(bool),
    SetPort(String),

    /// On one loudspeaker, or walking round them all.
    StartCheck(Option<usize>),
    StopCheck,
    SetCheckLevel(f32),
    OpenDevice(DeviceChoice),
}

impl Command {
    /// It also goes to where the result shows.
    fn for_dropped(dropped: Dropped, session: &Session) -> Vec<Self> {
        let view = session.interface.view;
        let shows_material = view != View::Progress && session.interface.uses_material(session.project.place);
        match dropped {
            Dropped::Reference(file) => vec![Self::LoadReference(file)],
            Dropped::Material(files) => {
                vec![Self::Show(if shows_material { view } else { View::Train }), Self::LoadFiles(files)]
            }
            Dropped::Songs(files) => {
                vec![Self::Show(if shows_material { view } else { View::Train }), Self::LoadSongs(files)]
            }
            Dropped::Head(file) => {
                vec![Self::ShowPage(Page::Headphones), Self::ChangeHead(HeadChange::Load(file))]
            }
            Dropped::Correction(file) => {
                vec![Self::ShowPage(Page::Correction), Self::ChangeCorrection(CorrectionChange::Load(file))]
            }
            Dropped::Preset(file) => vec![Self::LoadPreset(file)],
            Dropped::Exercise(file) => vec![Self::Show(View::Train), Self::OpenExercise(file)],
            Dropped::Logs(files) => vec![Self::Show(View::Progress), Self::AddLogs(files)],
        }
    }

    /// `host` comes from the project's journal, so that what it changes can be undone.
    pub fn apply(self, session: &mut Session, host: &dyn Automation) {
        let Session {
            project,
            interface,
            quiz,
            results,
            assets,
            playback,
            analysis,
            notices,
            history,
            peak,
            device,
            headphones,
            tracker,
            ..
        } = session;
        project.refresh();
        history.forget_if_recalled(project);
        match self {
            Self::Show(view) => interface.view = view,
            Self::ShowPage(page) => (interface.view, interface.page) = (View::Setup, page),
            Self::TogglePreview => interface.previewing ^= true,
            Self::ToggleSolo(solo) => interface.solo = (interface.solo != Some(solo)).then_some(solo),
            Self::DismissError if notices.shown().is_some() => notices.dismiss(),
            Self::DismissError => project.dismissed = Some(project.generation()),
            Self::OpenFolder(folder) => _ = notices.attempt("open the folder", open_folder(&folder)),
            Self::OpenInBrowser(address) => {
                let opened =
                    open::that_detached(&address).map_err(|_| anyhow!("no browser answered for {address}"));
                notices.attempt("open the manual", opened);
            }
            Self::DropFiles(paths) => {
                let dropped = Dropped::new(&paths, session);
                if let Some(dropped) = session.notices.attempt("use what was dropped", dropped) {
                    Self::for_dropped(dropped, session)
                        .into_iter()
                        .for_each(|command| command.apply(session, host));
                }
            }
            Self::PlayWhileRecording => interface.plays_while_recording = true,
            // Nobody wants to be asked to save for that.
            Self::Edit(edit @ Edit::Window(_)) => project.edit_unnoticed(|stored| edit.apply(stored)),
            Self::Edit(edit) => project.edit(|stored| edit.apply(stored)),
            Self::Step(_) if assets.will_change_project() => {}
            Self::Step(direction) => history.step(direction, project, &mut assets.head, host),

            Self::SwitchSides => comparison::switch(project, host),
            Self::CopyToOtherSide => comparison::copy_to_other(project),
            Self::TrimOver => peak.apply_trim(project, host),
            Self::ResetPeak => peak.reset(),

            Self::Select(selection) => assets.select(selection, project),
            Self::LoadFiles(paths) => assets.load_files(paths, project),
            Self::LoadSongs(songs) => assets.play_list(Playlist { songs, position: 0 }, project),
            Self::LoadFolder(folder) => {
                if let Some(songs) = notices.attempt("load the folder", playlist::songs_in(&folder)) {
                    Self::LoadSongs(songs).apply(session, host);
                }
            }
            Self::TurnPlaylist(by) => assets.play_list(project.stored().playlist.turned(by), project),
            Self::Capture => {
                if let Some(recorder) = playback.recorder.clone() {
                    assets.capture(recorder, project);
                }
            }
            // For the mix, this is the Source parameter. For material and in Train, it is part of the arrangement.
            Self::Spread => {
                if (interface.view == View::Mix && !interface.previewing)
                    || (interface.view != View::Train && project.stored().material == Selection::Input)
                {
                    host.change(Setting::Source, Source::Spread.index() as f32);
                } else {
                    project.edit(|stored| stored.arrangement.spread = true);
                }
            }
            Self::ChangeHead(change) => assets.head.request(change, project),
            Self::ChangeCorrection(change) => headphones.request(change, project),

            Self::FindHead => {
                playback.head_finder.open(interface.view == View::Train);
                (interface.view, interface.page, interface.previewing) =
                    (View::Setup, Page::Headphones, false);
            }
            Self::SearchHeads(step) => playback.head_finder.take(step),
            Self::UseFoundHead => match playback.head_finder.accept() {
                Some(head) if playback.head_finder.is_for_trainee => {
                    quiz.head.choose(HeadChoice::BuiltIn(head), project, notices);
                    interface.view = View::Train;
                }
                Some(head) => assets.head.request(HeadChange::Choose(head), project),
                None => {}
            },
            Self::CloseHeadFinder => {
                playback.head_finder.close();
                if playback.head_finder.is_for_trainee {
                    interface.view = View::Train;
                }
            }

            Self::UsePreset(preset) => {
                tell_of_another_output(&preset, project, notices);
                presets::choose(&preset, None, project, &mut assets.head, host);
            }
            Self::LoadPreset(file) => {
                if let Some(preset) = notices.attempt("load the preset", load_preset(&file)) {
                    tell_of_another_output(&preset, project, notices);
                    presets::choose(&preset, Some(&file), project, &mut assets.head, host);
                    history.awaits_head = assets.head.is_loading();
                }
            }
            Self::SavePreset(name) => {
                _ = notices.attempt("save the preset", presets::save_as(&name, project))
            }
            Self::SaveOverPreset => _ = notices.attempt("save the preset", presets::save_over(project)),
            Self::RenamePreset(name) => {
                _ = notices.attempt("rename the preset", presets::rename(&name, project))
            }
            Self::DeletePreset(file) => {
                _ = notices.attempt("delete the preset", presets::delete(&file, project))
            }

            Self::UseNaturalStereo => {
                host.change(Setting::Output, Output::Stereo.index() as f32);
                host.change(Setting::Widening, Widening::Natural.index() as f32);
            }
            Self::LoadReference(file) => analysis.reference.load(file, project),
            Self::MatchReference => analysis.reference.apply(&analysis.signal, project, host),
            Self::SetMatchAmount(amount) => {
                analysis.reference.set_amount(amount, &analysis.signal, project, host)
            }
            Self::ListenToReference(true) => analysis.reference.listen(&analysis.signal, project),
            Self::ListenToReference(false) => analysis.reference.stop_listening(),
            Self::RemoveReference => analysis.reference.remove(project),
            Self::MeasureAgain => analysis.signal.measure_again(),

            Self::ChooseProgramme(programme) => quiz.programme = programme,
            Self::ChooseDrill(drill) => {
                project.choose_drill(drill, notices);
                quiz.programme = Programme::Drill;
            }
            Self::SetOptions(exercise) => project.set_options(*exercise, notices),
            Self::SaveExercise(draft) => session.save_exercise(draft),
            Self::OpenExercise(file) => {
                if let Some(exercise) = notices.attempt("open the exercise", exercises::load(&file)) {
                    quiz.programme = Programme::Fixed(exercise.into());
                }
            }
            Self::OpenLink(text) => {
                if let Some(exercise) = notices.attempt("open the link", link::read(&text)) {
                    quiz.programme = Programme::Fixed(exercise.into());
                }
            }
            Self::SetSite(site) => {
                _ = notices.attempt("remember that", project.change_preferences(|own| own.site = site))
            }
            Self::StartRound => session.start_round(false),
            Self::StartAsBefore => session.start_round(true),
            Self::DiscardUnfinished => session.discard_unfinished(),
            Self::PickExample(example) => quiz.introduction.iter_mut().for_each(|own| own.pick(example)),
            Self::NextExample => quiz.next_example(),
            Self::SkipIntroduction => quiz.introduction = None,
            Self::Alternate => quiz.act(Round::alternate),
            Self::Listen(side) => quiz.act(|round| round.listen(side)),
            Self::SetAnswer(value) => quiz.act(|round| round.set_answer(value)),
            Self::SetRemarks(remarks) => {
                if let Some(round) = &mut quiz.round {
                    round.remarks = remarks;
                }
            }
            Self::Submit(picked) => {
                quiz.submit(picked, analysis.forecast.audibility.clone(), project, assets, results)
            }
            Self::EndRest => quiz.act(Round::end_rest),
            Self::NextQuestion => quiz.advance(),
            Self::TogglePause => quiz.paused ^= true,
            Self::EndRound => quiz.stop(),
            Self::ResumeRound => quiz.resume(),
            Self::GiveUp => quiz.give_up(results),
            Self::ReplayMisses => quiz.replay_misses(),
            Self::TakeNextStep => session.take_next_step(),
            Self::LeaveRound => session.leave_round(),

            Self::SetTrainee(name) => {
                quiz.choose_trainee(&name, project, notices);
                analysis.forecast.personal = None;
            }
            Self::SetTrainOutput(output) => project.set_train_output(output, notices),
            Self::SetTrainHead(head) => quiz.head.choose(head, project, notices),
            Self::SetVolume(db) => quiz.set_volume(db),
            Self::SetResultsFolder(folder) => results.set_folder(folder, project, notices),
            Self::SaveResults => results.save(project),
            Self::AddLogs(files) => results.add_logs(files, notices),
            Self::SaveGradebook => {
                let assignments =
                    results.review.findings.as_ref().map_or(&[][..], |found| found.assignments());
                let saved =
                    notices.attempt("save the gradebook", gradebook::save(&project.home, assignments));
                saved.inspect(|path| {
                    notices.tell("save the gradebook", &[format!("The gradebook is in {}", path.display())])
                });
            }
            Self::SetFilter(filter) => results.review.filter = filter,

            Self::CreateGroup(name) => {
                history.leave_out(project, |project| group::create(project, &name, host))
            }
            Self::JoinGroup(summary) => {
                history.leave_out(project, |project| group::join(project, &summary, host))
            }
            Self::LeaveGroup => history.leave_out(project, |project| group::leave(project, host)),
            Self::LeadGroup => history.leave_out(project, |project| group::lead(project, host)),

            Self::Track(choice) => tracker_monitor::choose(choice, project),
            Self::ChooseCamera(name) => {
                notices.attempt("remember that", project.change_preferences(|own| own.camera = name));
                tracker_monitor::choose(TrackerChoice::Camera, project);
            }
            Self::MirrorCamera(on) => {
                notices.attempt("remember that", project.change_preferences(|own| own.camera_mirrors = on));
                tracker_monitor::choose(TrackerChoice::Camera, project);
            }
            Self::Learn(step) => _ = notices.attempt("learn the tracker", tracker.learn(step, project)),
            Self::Recentre => tracker_monitor::recentre(project),
            Self::AllowOtherDevices(allowed) => {
                notices.attempt("remember that", tracker_monitor::allow_other_devices(allowed, project));
            }
            Self::SetPort(typed) => {
                _ = notices.attempt("use that port", tracker_monitor::set_port(&typed, project))
            }

            Self::StartCheck(speaker) => playback.start_check(speaker),
            Self::StopCheck => playback.check = None,
            Self::SetCheckLevel(db) => {
                if let Some(check) = &mut playback.check {
                    check.level_db = db;
                }
            }
            Self::OpenDevice(choice) => {
                if let Some(device) = device {
                    device.open(choice);
                }
            }
        }
    }
}

/// The output's list is far from the presets.
fn tell_of_another_output(preset: &Preset, project: &Project, notices: &mut Notices) {
    let mut settings = project.settings();
    let before = settings.output;
    preset.apply(&mut settings);
    let news = format!("The preset has changed the output to {}", settings.output.label());
    notices.tell("use the preset", (settings.output != before).then_some(news).as_slice());
}

fn open_folder(folder: &Path) -> Result<()> {
    let made = std::fs::create_dir_all(folder).map_err(|error| anyhow!(cause(&error)));
    let opened =
        made.and_then(|()| open::that_detached(folder).map_err(|_| anyhow!("no file manager answered")));
    opened.with_context(|| folder.display().to_string())
}
