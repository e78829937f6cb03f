//! The editor and its session, as every window of one instance shares them.

use super::FrameCounter;
use super::host_keys::HostKeys;
use super::resize::{self, LARGEST, logical};
use super::visibility::VisibilityMonitor;
use crate::app::{Command, Edit, Session, SharedSession, last_error};
use crate::editor::dialog::{Dialog, Owner};
use crate::editor::keys::UsedKeys;
use crate::editor::pace::Pace;
use crate::editor::{Editor, SMALLEST};
use crate::engine::Setting;
use crate::plugin::{Automation, Parameters};
use baseview::{HandlerError, WindowContext, WindowSize};
use egui::{Context, Ui, Vec2};
use nice_plug_core::context::gui::GuiContext;
use nice_plug_core::editor::dpi::LogicalSize;
use parking_lot::Mutex;
use raw_window_handle::HasWindowHandle;
use std::sync::Arc;

/// Frames for which a host may take to grant a size.
const FRAMES_TO_GROW: u32 = 12;

/// Shared by the window's thread and the host's. Lock it before the session.
struct Shell {
    editor: Editor,
    host: Option<GuiContext>,
    resize: Option<resize::Request>,
    /// Counts down while a window that opened small asks for the project's size.
    growing: u32,
    visibility: VisibilityMonitor,
    was_hidden: bool,
}

#[derive(Clone)]
pub struct App {
    pub session: Arc<SharedSession>,
    shell: Arc<Mutex<Shell>>,
    /// The latest window's context, once it has had a frame. A whole frame locks the shell, so it is apart.
    drawn: Arc<Mutex<Option<Context>>>,
    /// The open window's size, once it has been resized.
    pub resized: Arc<Mutex<Option<WindowSize>>>,
    pub host_keys: HostKeys,
    pub counter: Option<FrameCounter>,
    #[cfg(windows)]
    pub embedding: Arc<super::win32::Embedding>,
}

impl App {
    pub fn new(session: Arc<SharedSession>) -> Self {
        let (editor, visibility) = Default::default();
        let shell = Shell { editor, host: None, resize: None, growing: 0, visibility, was_hidden: false };
        Self {
            session,
            shell: Arc::new(Mutex::new(shell)),
            drawn: Arc::default(),
            resized: Arc::default(),
            host_keys: HostKeys::default(),
            counter: None,
            #[cfg(windows)]
            embedding: Arc::default(),
        }
    }

    fn with<R>(&self, work: impl FnOnce(&mut Editor, &mut Session, &dyn Automation) -> R) -> R {
        let Shell { editor, host, .. } = &mut *self.shell.lock();
        let params = &*self.session.state.params;
        self.session.with(|session| match host {
            Some(host) if session.project.is_stalled() => {
                work(editor, session, &StalledHost { host: &params.through(host), params })
            }
            Some(host) => work(editor, session, &params.through(host)),
            None => work(editor, session, params),
        })
    }

    pub fn set_visible(&self, visible: bool) {
        self.with(
            |editor, session, host| {
                if visible { session.set_visible(true) } else { editor.close(session, host) }
            },
        );
    }

    /// As the project has it. This never waits for a frame.
    pub fn size(&self) -> LogicalSize<f32> {
        logical(self.saved_size())
    }

    fn saved_size(&self) -> Vec2 {
        Vec2::from(self.session.window_size()).clamp(SMALLEST, LARGEST)
    }

    /// Before a window is made inside the host's.
    pub fn enter_host(&self, host: GuiContext, resize: Option<resize::Request>, opens_small: bool) {
        let mut shell = self.shell.lock();
        (shell.host, shell.resize, shell.growing) =
            (Some(host), resize, u32::from(opens_small) * FRAMES_TO_GROW);
    }

    pub fn leave_host(&self) {
        self.set_visible(false);
        let mut shell = self.shell.lock();
        // The context holds the plugin, which could otherwise never be freed.
        let context = shell.host.take();
        shell.visibility = VisibilityMonitor::default();
        if cfg!(target_os = "macos") {
            // A sheet goes with its window, and may never answer.
            shell.editor.dialog = Dialog::default();
        }
        drop(shell);
        drop(context);
        *self.resized.lock() = None;
        // Or screen readers would still find the closed window.
        *self.drawn.lock() = None;
        self.host_keys.set_focus(false);
    }

    /// A host shows no reason for an editor that does not open.
    pub fn note_failure(&self, error: &baseview::Error) {
        let home = self.session.with(|session| session.project.home.clone());
        last_error::save(&home, &format!("The editor cannot open: {error}."));
    }

    pub fn context(&self) -> Option<Context> {
        self.drawn.lock().clone()
    }

    /// Not before the first frame: on X11, baseview 0.4.2 never draws a window that asked for a frame
    /// before it was mapped.
    pub fn repaint(&self) {
        if let Some(context) = self.context() {
            context.request_repaint();
        }
    }

    /// Once for each window, while baseview makes it.
    pub fn set_up(&self, context: &Context, window: &WindowContext) -> Result<(), HandlerError> {
        #[cfg(target_os = "macos")]
        super::appkit::display_link::provide(window)?;
        #[cfg(windows)]
        {
            self.embedding.built(window);
            super::win32::repaint::honour_delays(context, window);
            super::win32::leftovers::destroy(window);
        }
        crate::editor::set_up(context);
        super::screen_reader::connect(context, window);
        Ok(())
    }

    pub fn note_size(&self, size: WindowSize) {
        *self.resized.lock() = Some(size);
        #[cfg(windows)]
        self.embedding.set_scale(size.scale_factor);
    }

    /// Whether the window is hidden, which counts as closed.
    fn notice_hiding(&self, window: &WindowContext) -> bool {
        let mut shell = self.shell.lock();
        let hidden = shell.host.is_some() && shell.visibility.is_hidden(window);
        let has_changed = std::mem::replace(&mut shell.was_hidden, hidden) != hidden;
        drop(shell);
        if has_changed {
            self.set_visible(!hidden);
        }
        hidden
    }

    pub fn draw(&self, ui: &mut Ui, window: &WindowContext) {
        *self.drawn.lock() = Some(ui.ctx().clone());
        if self.notice_hiding(window) {
            return Pace::Idle.keep(ui);
        }
        let (size, mut shell) = (ui.max_rect().size().round(), self.shell.lock());
        shell.growing = if size == SMALLEST { shell.growing.saturating_sub(1) } else { 0 };
        let (request, is_growing) = (shell.resize.clone(), shell.growing > 0);
        drop(shell);
        if is_growing {
            resize::ask_for(ui, self.saved_size(), request.as_ref());
        }
        self.with(|editor, session, host| {
            if !is_growing && size != session.project.stored().window.into() {
                Command::Edit(Edit::Window(size.into())).apply(session, host);
            }
            editor.dialog.owner = window.window_handle().ok().map(|handle| Owner(handle.as_raw()));
            editor.show_or_recover(ui, session, host);
        });
        resize::corner(ui, request.as_ref());
        UsedKeys::update(ui);
    }
}

/// A VST3 host hands an edit back with the next block of audio. While it sends none, the edit is
/// also applied here, or the controls would not move.
struct StalledHost<'a> {
    host: &'a dyn Automation,
    params: &'a Parameters,
}

impl Automation for StalledHost<'_> {
    fn begin(&self, setting: Setting) {
        self.host.begin(setting);
    }

    fn set(&self, setting: Setting, plain: f32) {
        self.host.set(setting, plain);
        self.params.set(setting, plain);
    }

    fn end(&self, setting: Setting) {
        self.host.end(setting);
    }

    fn set_bypass(&self, on: bool) {
        self.host.set_bypass(on);
        self.params.set_bypass(on);
    }
}
