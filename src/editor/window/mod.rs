//! Puts the editor in a window: the host's, or one of its own.

#[cfg(target_os = "macos")]
mod display_link;
mod resize;
mod screen_reader;
mod visibility;
#[cfg(windows)]
mod win32;

use super::dialog::{Dialog, Owner};
use super::keys::{ExclusiveKeys, UsedKeys};
use super::pace::Pace;
use super::theme::WINDOW_TITLE;
use super::{Editor, SMALLEST};
use crate::app::{Command, Edit, Session, SharedSession};
use crate::engine::Setting;
use crate::plugin::{Automation, Parameters};
use egui::{Context, Ui, Vec2};
use nice_plug_core::context::gui::GuiContext;
use nice_plug_core::editor::dpi::{LogicalSize, NativeSize};
use nice_plug_core::editor::{
    self as host, EditorHandle, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor,
};
use nice_plug_egui::baseview::{self, HandlerError, Window};
use nice_plug_egui::{
    EguiEditor, EguiEditorHandle, EguiEditorState, EguiNiceSettings, EguiWindow, EguiWindowSettings, Frame,
    Key, KeyCapture, NiceEguiApp, RepaintNotifier, create_egui_editor,
};
use parking_lot::Mutex;
use raw_window_handle::HasWindowHandle;
use resize::{LARGEST, logical};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;
use visibility::VisibilityMonitor;

/// Shared by the window's thread and the host's. Lock it before the session.
struct Shell {
    session: Arc<SharedSession>,
    editor: Editor,
    host: Option<GuiContext>,
    resize: Option<resize::Request>,
    visibility: VisibilityMonitor,
    was_hidden: bool,
}

#[derive(Clone)]
struct App {
    shell: Arc<Mutex<Shell>>,
    /// Of the latest window, once it has had a frame. Not in the shell, which a whole frame locks.
    drawn: Arc<Mutex<Option<Context>>>,
    #[cfg(windows)]
    embedding: Arc<win32::Embedding>,
}

impl App {
    fn new(session: Arc<SharedSession>) -> Self {
        let shell = Shell {
            session,
            editor: Editor::default(),
            host: None,
            resize: None,
            visibility: VisibilityMonitor::default(),
            was_hidden: false,
        };
        Self {
            shell: Arc::new(Mutex::new(shell)),
            drawn: Arc::default(),
            #[cfg(windows)]
            embedding: Arc::default(),
        }
    }

    fn with<R>(&self, work: impl FnOnce(&mut Editor, &mut Session, &dyn Automation) -> R) -> R {
        let Shell { session, editor, host, .. } = &mut *self.shell.lock();
        let params = &*session.params;
        session.with(|session| match host {
            Some(host) if session.project.is_stalled() => {
                work(editor, session, &StalledHost { host: &params.through(host), params })
            }
            Some(host) => work(editor, session, &params.through(host)),
            None => work(editor, session, params),
        })
    }

    fn set_visible(&self, visible: bool) {
        self.with(
            |editor, session, host| {
                if visible { session.set_visible(true) } else { editor.close(session, host) }
            },
        );
    }

    fn size(&self) -> LogicalSize<f32> {
        size_of(&self.shell.lock().session)
    }

    /// Whether the window is hidden, which counts as closed.
    fn notice_hiding(&self, frame: &Frame) -> bool {
        let mut shell = self.shell.lock();
        let hidden = shell.host.is_some() && shell.visibility.is_hidden(frame.baseview_window());
        let has_changed = std::mem::replace(&mut shell.was_hidden, hidden) != hidden;
        drop(shell);
        if has_changed {
            self.set_visible(!hidden);
        }
        hidden
    }

    fn draw(&self, ui: &mut Ui, frame: &mut Frame) {
        *self.drawn.lock() = Some(ui.ctx().clone());
        if self.notice_hiding(frame) {
            return Pace::Idle.keep(ui);
        }
        self.with(|editor, session, host| {
            let size = ui.max_rect().size().round().into();
            if size != session.project.stored().window {
                Command::Edit(Edit::Window(size)).apply(session, host);
            }
            editor.dialog.owner =
                frame.baseview_window().window_handle().ok().map(|handle| Owner(handle.as_raw()));
            // A fault in drawing must not unwind into the host.
            if catch_unwind(AssertUnwindSafe(|| editor.show(ui, session, host))).is_err() {
                *editor = Editor::default();
                session.recover();
            }
        });
        let request = self.shell.lock().resize.clone();
        resize::corner(ui, request.as_ref());
        frame.set_key_capture(key_capture(&UsedKeys::update(ui), ui.input(|input| input.modifiers)));
    }
}

/// Only macOS heeds this. It cannot name modifiers, but pressing one brings a frame.
fn key_capture(used: &UsedKeys, modifiers: egui::Modifiers) -> KeyCapture {
    if used.is_typing {
        return KeyCapture::CaptureAll;
    }
    let mut keys: Vec<Key> = Vec::new();
    for &key in &used.keys {
        if used.takes(Some(key), modifiers) {
            // egui's variants have the W3C's names, and a letter comes in either case.
            let name = format!("{key:?}");
            keys.extend(name.parse::<Key>());
            keys.extend(name.to_lowercase().parse::<Key>());
        }
    }
    KeyCapture::CaptureKeys(keys)
}

/// Once for each window, while baseview makes it.
fn set_up(context: &Context, window: &baseview::WindowContext) -> Result<(), HandlerError> {
    #[cfg(target_os = "macos")]
    display_link::provide(window)?;
    #[cfg(windows)]
    {
        win32::repaint::honour_delays(context, window);
        win32::leftovers::destroy(window);
    }
    super::set_up(context);
    screen_reader::connect(context, window);
    Ok(())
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
}

fn size_of(session: &SharedSession) -> LogicalSize<f32> {
    logical(Vec2::from(session.window_size()).clamp(SMALLEST, LARGEST))
}

impl NiceEguiApp for App {
    fn build(&mut self, context: Context, _: GuiContext, frame: &mut Frame) -> Result<(), HandlerError> {
        if cfg!(target_os = "macos") {
            context.add_plugin(ExclusiveKeys);
        }
        #[cfg(windows)]
        self.embedding.built(&context, frame.baseview_window());
        set_up(&context, frame.baseview_window())
    }

    #[cfg(windows)]
    fn resized(&mut self, size: baseview::WindowSize) {
        self.embedding.set_scale(size.scale_factor);
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut Frame) {
        self.draw(ui, frame);
    }
}

impl nice_plug_egui::App for App {
    fn build(&mut self, context: Context, frame: &mut Frame) -> Result<(), HandlerError> {
        set_up(&context, frame.baseview_window())
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut Frame) {
        self.draw(ui, frame);
    }
}

/// Returns when the window is closed.
pub fn run_standalone(session: Arc<SharedSession>) -> anyhow::Result<()> {
    // SAFETY: the process is ours, and has no other windows.
    unsafe { baseview::assume_standalone_in_process() };
    let app = App::new(session);
    app.set_visible(true);
    let settings = EguiWindowSettings::new()
        .with_title(WINDOW_TITLE)
        .with_size(app.size())
        .with_min_size(Some(logical(SMALLEST)));
    #[cfg(windows)]
    let settings = settings.with_fallback_scale_factor(win32::scale::of_system());
    let result = EguiWindow::create(settings, app.clone()).and_then(Window::run_until_closed);
    app.set_visible(false);
    result.map_err(|error| anyhow::anyhow!("{error}"))
}

/// Wraps nice-plug-egui's editor, which neither says when it is closed or hidden nor takes a size
/// from a restored project.
pub struct PluginWindow {
    app: App,
    session: Arc<SharedSession>,
    state: Mutex<Arc<EguiEditorState>>,
}

impl PluginWindow {
    fn editor(&self) -> Option<EguiEditor<App>> {
        let mut state = self.state.lock();
        let size = size_of(&self.session);
        if !state.is_open() && state.logical_size() != size {
            *state = EguiEditorState::from_size(size, 1.0);
        }
        let settings =
            EguiNiceSettings::new().with_tile(WINDOW_TITLE).with_resize_hint(host::Editor::resize_hint(self));
        // On X11, baseview 0.4.2 never draws a window that asked for a frame before it was mapped. The
        // notifier asks when it is first polled, so that is put off, and `Handle::repaint` does its work.
        let settings = match cfg!(target_os = "linux") {
            true => EguiNiceSettings { repaint_poll_interval: Duration::from_secs(3600), ..settings },
            false => settings,
        };
        create_egui_editor(state.clone(), RepaintNotifier::new(), settings, self.app.clone())
    }
}

impl PluginWindow {
    pub fn new(session: Arc<SharedSession>) -> Self {
        let app = App::new(session.clone());
        Self { state: Mutex::new(EguiEditorState::from_size(app.size(), 1.0)), session, app }
    }
}

impl host::Editor for PluginWindow {
    type Handle = Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        scale: Option<f64>,
        context: GuiContext,
        methods: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Handle>, Box<dyn std::error::Error>> {
        *self.app.drawn.lock() = None;
        self.app.shell.lock().host = Some(context.clone());
        let (methods, messenger) = match methods {
            Some(methods) if !cfg!(target_os = "macos") => {
                let (methods, request, messenger) = resize::ask_directly(methods);
                if cfg!(target_os = "linux") {
                    self.app.shell.lock().resize = Some(request);
                }
                (Some(methods), Some(messenger))
            }
            methods => (methods, None),
        };
        #[cfg(windows)]
        let frame = win32::HostFrame::new(self.app.embedding.clone(), scale, messenger.clone());
        #[cfg(windows)]
        let scale = scale.or(Some(self.app.embedding.scale()));
        let spawned = self.editor().ok_or("there is no editor")?.spawn(
            parent,
            wait_for_parent,
            scale,
            context,
            methods,
        );
        let SpawnedEditor { handle, window } = spawned.inspect_err(|_| self.app.shell.lock().host = None)?;
        self.app.set_visible(true);
        let handle = Handle { inner: handle, app: self.app.clone() };
        #[cfg(windows)]
        frame.adopt(&window, self.app.size());
        let window = Embedded {
            inner: window,
            messenger,
            #[cfg(windows)]
            frame,
        };
        Ok(SpawnedEditor { handle, window })
    }

    fn size(&self) -> NativeSize<u32> {
        let size = self.editor().map(|editor| editor.size());
        // nice-plug-egui takes the scale to be 1 until the window is first resized.
        #[cfg(windows)]
        let size = size.map(|_| NativeSize::from_size(self.state.lock().size(), self.app.embedding.scale()));
        size.unwrap_or(NativeSize::new(SMALLEST.x as u32, SMALLEST.y as u32))
    }

    fn resize_hint(&self) -> ResizeHint {
        ResizeHint::resizable().with_min_logical_size(logical(SMALLEST))
    }
}

/// The part of an open editor that stays on the host's main thread.
pub struct Embedded {
    inner: Window,
    messenger: Option<resize::Messenger>,
    #[cfg(windows)]
    frame: win32::HostFrame,
}

pub struct Handle {
    inner: EguiEditorHandle,
    app: App,
}

impl Handle {
    fn repaint(&self) {
        let context = self.app.drawn.lock().clone();
        if let Some(context) = context {
            context.request_repaint();
        }
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        self.app.set_visible(false);
        // The context holds the plugin, which could otherwise never be freed.
        let context = self.app.shell.lock().host.take();
        drop(context);
        self.app.shell.lock().visibility = VisibilityMonitor::default();
        if cfg!(target_os = "macos") {
            // A sheet goes with its window, and may never answer.
            self.app.shell.lock().editor.dialog = Dialog::default();
        }
        // Or screen readers would still find the closed window.
        *self.app.drawn.lock() = None;
    }
}

impl EditorHandle for Handle {
    type Window = Embedded;
    type Error = baseview::Error;

    fn run_until_closed(window: Embedded) -> Result<(), Self::Error> {
        window.inner.run_until_closed()
    }

    fn set_parent(&self, parent: ParentWindowHandle, window: &Embedded) -> Result<(), Self::Error> {
        self.inner.set_parent(parent, &window.inner)?;
        #[cfg(windows)]
        window.frame.adopt(&window.inner, self.app.size());
        // Mapped at once, since a host that sizes its own window first would also ask for a frame.
        if cfg!(target_os = "linux") { window.inner.show() } else { Ok(()) }
    }

    fn show(&self, window: &Embedded) -> Result<(), Self::Error> {
        self.app.set_visible(true);
        #[cfg(windows)]
        window.frame.show(&window.inner)?;
        self.inner.show(&window.inner)
    }

    fn hide(&self, window: &Embedded) -> Result<(), Self::Error> {
        self.app.set_visible(false);
        self.inner.hide(&window.inner)
    }

    fn set_size(&self, size: NativeSize<u32>, window: &Embedded) -> Result<(), Self::Error> {
        self.inner.set_size(size, &window.inner)
    }

    fn host_main_thread_callback(&self, window: &Embedded) {
        self.inner.host_main_thread_callback(&window.inner);
        if let Some(messenger) = &window.messenger {
            messenger.deliver();
        }
    }

    fn adjust_size(&self, size: NativeSize<u32>, window: &Embedded) -> Option<NativeSize<u32>> {
        self.inner.adjust_size(size, &window.inner)
    }

    fn set_fallback_scale_factor(&self, scale: f64, window: &Embedded) -> Result<(), Self::Error> {
        self.inner.set_fallback_scale_factor(scale, &window.inner)?;
        #[cfg(windows)]
        window.frame.host_set_scale(scale, &window.inner);
        Ok(())
    }

    fn state_changed(&self) {
        self.repaint();
    }

    fn param_value_changed(&self, _: &str, _: f32) {
        self.repaint();
    }

    fn param_modulation_changed(&self, _: &str, _: f32) {
        self.repaint();
    }
}
