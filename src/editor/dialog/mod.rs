//! Asks for files and names. Where the system has no file dialog, the path is typed, as names are.

mod system;

pub use system::Owner;

use super::pace::Pace;
use super::theme::{self, PADDING, ROW};
use super::widgets::button::Button;
use super::widgets::{live_region, text};
use egui::{Align, Key, Layout, Modal, ModalResponse, TextEdit, Ui, vec2};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::time::{Duration, Instant};
use system::{Answer, Choice, Request};

/// Nobody cancels a dialog this quickly, so it never opened.
const NEVER_OPENED: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    ResultsFolder,
    Material,
    Playlist,
    Head,
    Correction,
    Exercise,
    Link,
    Trainee,
    Preset,
    SavePreset,
    RenamePreset,
    DeletePreset,
    Reference,
    Group,
    Port,
}

impl Purpose {
    fn title(self) -> &'static str {
        match self {
            Self::Material => "Choose an audio file, or five stems",
            Self::Playlist => "Choose a folder of songs",
            Self::Head => "Choose a SOFA file",
            Self::Correction => "Choose a correction for your headphones",
            Self::Exercise => "Choose an exercise",
            Self::Link => "Paste the link to an exercise",
            Self::Trainee => "Who is training?",
            Self::Preset => "Choose a preset",
            Self::SavePreset => "Name this preset",
            Self::RenamePreset => "Rename this preset",
            Self::DeletePreset => "Delete this preset?",
            Self::Reference => "Choose a finished song",
            Self::Port => "The port that the tracker sends to",
            Self::Group => "Name the new group",
            Self::ResultsFolder => "Choose a folder for results",
        }
    }

    fn is_name(self) -> bool {
        matches!(
            self,
            Self::Link | Self::Trainee | Self::SavePreset | Self::RenamePreset | Self::Group | Self::Port
        )
    }

    /// What is plainly wrong with something that was typed, and can be put right in its field.
    fn flaw(self, typed: &Path) -> Option<String> {
        match self {
            Self::Port => crate::app::port_number(&typed.to_string_lossy())
                .err()
                .map(|error| format!("The port {error}.")),
            Self::Link => crate::files::link::read(&typed.to_string_lossy())
                .err()
                .map(|error| format!("Could not open it: {error:#}.")),
            Self::ResultsFolder | Self::Playlist => {
                typed.is_file().then(|| "That is a file, not a folder.".into())
            }
            _ if self.is_name() || typed.is_file() => None,
            _ if typed.is_dir() => Some("That is a folder. Add the name of a file.".into()),
            _ => Some(format!("There is no file {}.", typed.display())),
        }
    }

    fn request(self, owner: Option<Owner>) -> Request {
        let audio = ("Audio", &crate::files::material::EXTENSIONS[..]);
        let (choice, filter) = match self {
            Self::Material => (Choice::Files, Some(audio)),
            Self::Reference => (Choice::File, Some(audio)),
            Self::Head => (Choice::File, Some(("SOFA", &["sofa", "SOFA"][..]))),
            Self::Correction => {
                (Choice::File, Some(("Correction", &crate::files::correction::EXTENSIONS[..])))
            }
            Self::ResultsFolder | Self::Playlist => (Choice::Folder, None),
            _ => (Choice::File, Some(("TOML", &["toml"][..]))),
        };
        Request { title: self.title(), choice, filter, owner }
    }
}

#[derive(Default)]
struct Draft {
    text: String,
    /// Why the text was not taken.
    problem: Option<String>,
}

enum State {
    System(Receiver<Answer>, Instant),
    Typing(Draft),
    Confirming(PathBuf),
}

#[derive(Default)]
pub struct Dialog {
    open: Option<(Purpose, State)>,
    pub owner: Option<Owner>,
}

/// Nothing can close the system's dialog from here, and its thread runs this library's code. So if
/// the plugin goes first, the library stays loaded, or answering the dialog would crash the host.
impl Drop for Dialog {
    fn drop(&mut self) {
        let is_open = matches!(&self.open, Some((_, State::System(receiver, _))) if receiver.try_recv() == Err(TryRecvError::Empty));
        if let Some(path) = is_open.then(process_path::get_dylib_path).flatten() {
            // SAFETY: it is loaded already, so this runs no code and only adds a reference.
            std::mem::forget(unsafe { libloading::Library::new(path) });
        }
    }
}

impl Dialog {
    pub fn open(&mut self, purpose: Purpose) {
        if self.open.is_some() {
            return;
        }
        if purpose.is_name() {
            self.open = Some((purpose, State::Typing(Draft::default())));
            return;
        }
        let (sender, receiver) = channel();
        // Tests must not open windows.
        if !cfg!(test) {
            system::ask(purpose.request(self.owner), sender);
        }
        self.open = Some((purpose, State::System(receiver, Instant::now())));
    }

    /// Asks before the preset in this file is deleted.
    pub fn confirm_deletion(&mut self, path: PathBuf) {
        self.open.get_or_insert((Purpose::DeletePreset, State::Confirming(path)));
    }

    /// Gives the chosen paths, once. A name comes as one path.
    pub fn show(&mut self, ui: &mut Ui) -> Option<(Purpose, Vec<PathBuf>)> {
        let (purpose, state) = self.open.as_mut()?;
        let purpose = *purpose;
        let chosen = match state {
            State::Typing(draft) => ask_for_path(ui, purpose, draft)?,
            State::Confirming(path) => ask_to_delete(ui, path)?,
            State::System(receiver, opened) => match receiver.try_recv() {
                Ok(Some(paths)) => paths,
                Ok(None) if opened.elapsed() > NEVER_OPENED => Vec::new(),
                Err(TryRecvError::Empty) => {
                    Pace::Waiting.keep(ui);
                    return None;
                }
                Ok(None) | Err(TryRecvError::Disconnected) => {
                    *state = State::Typing(Draft::default());
                    ui.request_repaint();
                    return None;
                }
            },
        };
        self.open = None;
        (!chosen.is_empty()).then_some((purpose, chosen))
    }
}

/// None while it is open, and the path if the user agrees.
fn ask_to_delete(ui: &Ui, path: &Path) -> Option<Vec<PathBuf>> {
    let modal = modal(ui, Purpose::DeletePreset.title(), |ui| {
        let name = crate::files::presets::name_of(path);
        text::muted(ui, format!("\"{name}\" will be gone for good. Where it is in use, the settings stay."));
        buttons(ui, Button::new("Delete", "Delete the preset's file"))
    });
    match modal.inner {
        (true, _) => Some(vec![path.into()]),
        (_, cancelled) => (cancelled || modal.should_close()).then(Vec::new),
    }
}

pub fn modal<R>(ui: &Ui, title: &str, contents: impl FnOnce(&mut Ui) -> R) -> ModalResponse<R> {
    let frame = egui::Frame::popup(ui.style()).inner_margin(PADDING);
    Modal::new(ui.scope_id().with("path")).frame(frame).show(ui, |ui| {
        ui.set_width(460.0);
        text::title(ui, title);
        contents(ui)
    })
}

/// Whether `agree` was clicked, and whether Cancel was.
pub fn buttons(ui: &mut Ui, agree: Button) -> (bool, bool) {
    let (size, layout) = (vec2(ui.available_width(), ROW), Layout::right_to_left(Align::Center));
    let both = |ui: &mut Ui| (agree.clicked(ui), Button::new("Cancel", "Change nothing").clicked(ui));
    ui.allocate_ui_with_layout(size, layout, both).inner
}

/// None while it is open, and no paths if it is cancelled.
fn ask_for_path(
    ui: &Ui,
    purpose: Purpose,
    Draft { text: draft, problem }: &mut Draft,
) -> Option<Vec<PathBuf>> {
    let modal = modal(ui, purpose.title(), |ui| {
        if !purpose.is_name() {
            let several =
                if purpose == Purpose::Material { ", with a semicolon between several" } else { "" };
            text::muted(ui, format!("This system has no file dialog. Type or paste the path{several}."));
        }
        let field = TextEdit::singleline(draft)
            .font(theme::regular(theme::BODY))
            .align(egui::Align2::LEFT_CENTER)
            .margin(8.0);
        let field = ui.add_sized(vec2(ui.available_width(), ROW), field).accessible_name(match purpose {
            Purpose::Link => "Link",
            _ if purpose.is_name() => "Name",
            _ => "Path",
        });
        let entered =
            field.lost_focus() && ui.input_mut(|input| input.consume_key(Default::default(), Key::Enter));
        if entered || (draft.is_empty() && !ui.input(|input| input.key_pressed(Key::Tab))) {
            field.request_focus();
        }
        problem.take_if(|_| field.changed());
        if let Some(problem) = problem {
            live_region::announce(ui, ui.scope_id().with("problem"), problem);
            text::styled(ui, &*problem, theme::regular(theme::BODY), theme::WARNING);
        }
        let agree = Button::new("OK", "Use what you have typed").enabled(!draft.trim().is_empty());
        let (chosen, cancelled) = buttons(ui, agree);
        (chosen || entered, cancelled)
    });
    let paths = draft
        .split(|letter| letter == ';' && purpose == Purpose::Material)
        .map(|path| path.trim().trim_matches('"'))
        .filter(|path| !path.is_empty())
        .map(|typed| if purpose.is_name() { typed.into() } else { whole_path(typed) });
    match modal.inner {
        (true, _) => {
            let paths: Vec<PathBuf> = paths.collect();
            *problem = paths.iter().find_map(|path| purpose.flaw(path));
            ui.request_repaint();
            problem.is_none().then_some(paths)
        }
        (_, cancelled) => (cancelled || modal.should_close()).then(Vec::new),
    }
}

/// A project keeps its paths, and may be opened from any folder.
fn whole_path(typed: &str) -> PathBuf {
    let at_home = typed.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    at_home.unwrap_or_else(|| std::path::absolute(typed).unwrap_or_else(|_| typed.into()))
}

#[test]
fn typed_paths_do_not_depend_on_the_working_folder() {
    assert_eq!(whole_path("logs"), std::env::current_dir().unwrap().join("logs"));
    assert_eq!(whole_path("~/logs"), std::env::home_dir().unwrap().join("logs"));
}
