//! The editor inside a host's window.

use super::app::App;
use super::handler;
use super::resize::{self, logical};
use crate::app::SharedSession;
use crate::editor::SMALLEST;
use baseview::Window;
use nice_plug_core::context::gui::GuiContext;
use nice_plug_core::editor::dpi::{LogicalSize, NativeSize};
use nice_plug_core::editor::{
    Editor, EditorHandle, HostMethods, Modifiers, ParentWindowHandle, ResizeHint, SpawnedEditor,
    VirtualKeyCode,
};
use nice_plug_core::plugin::TrackInfo;
use std::cell::Cell;
use std::sync::Arc;

fn resize_hint() -> ResizeHint {
    ResizeHint::resizable().with_min_logical_size(logical(SMALLEST))
}

/// Ardour and its offshoots never let a window be smaller than it first was.
fn keeps_first_size() -> bool {
    let program = std::env::current_exe().unwrap_or_default();
    let name = program.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    cfg!(target_os = "linux") && ["ardour", "mixbus"].iter().any(|known| name.starts_with(known))
}

/// What nice-plug opens windows with. It lives as long as the plugin, on the host's main thread.
pub struct PluginWindow {
    app: App,
    /// The last window's scale. Hosts ask for the size before there is one.
    scale: Cell<f64>,
}

impl PluginWindow {
    pub fn new(session: Arc<SharedSession>) -> Self {
        Self { app: App::new(session), scale: Cell::new(1.0) }
    }

    fn first_size(&self) -> LogicalSize<f32> {
        if keeps_first_size() { logical(SMALLEST) } else { self.app.size() }
    }
}

impl Editor for PluginWindow {
    type Handle = Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        scale: Option<f64>,
        context: GuiContext,
        methods: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Handle>, Box<dyn std::error::Error>> {
        let messenger = methods.map(|methods| resize::Messenger::new(methods, self.first_size()));
        let request =
            messenger.as_ref().filter(|_| cfg!(target_os = "linux")).map(resize::Messenger::request);
        self.app.enter_host(context, request, keeps_first_size());
        // From here on, dropping it undoes that.
        let handle = Handle(self.app.clone());
        #[cfg(windows)]
        let frame = super::win32::HostFrame::new(self.app.embedding.clone(), scale, messenger.clone());
        #[cfg(windows)]
        let scale = scale.or(Some(self.app.embedding.scale()));
        let settings = handler::settings(self.first_size())
            .with_parent(parent.as_ref())
            .with_wait_for_parent(wait_for_parent)
            .with_fallback_scale_factor(scale);
        let inner = handler::create(settings, &self.app, || messenger.as_ref().map(resize::Messenger::host))
            .inspect_err(|error| self.app.note_failure(error))?;
        self.app.set_visible(true);
        #[cfg(windows)]
        frame.adopt(&inner, self.app.size());
        let window = Embedded {
            inner,
            messenger,
            #[cfg(windows)]
            frame,
        };
        Ok(SpawnedEditor { handle, window })
    }

    fn size(&self) -> NativeSize<u32> {
        let resized = *self.app.resized.lock();
        self.scale.set(resized.map_or(self.scale.get(), |size| size.scale_factor));
        #[cfg(windows)]
        self.scale.set(self.app.embedding.scale());
        NativeSize::from_size(
            resized.map_or(self.first_size().cast(), |size| size.logical).into(),
            self.scale.get(),
        )
    }

    fn resize_hint(&self) -> ResizeHint {
        resize_hint()
    }

    fn track_info_updated(&self, info: TrackInfo) {
        self.app.session.state.group.set_track_name(info.name());
    }
}

/// The part of an open editor that stays on the host's main thread.
pub struct Embedded {
    inner: Window,
    messenger: Option<resize::Messenger>,
    #[cfg(windows)]
    frame: super::win32::HostFrame,
}

pub struct Handle(App);

impl Drop for Handle {
    fn drop(&mut self) {
        self.0.leave_host();
    }
}

impl EditorHandle for Handle {
    type Window = Embedded;
    type Error = baseview::Error;

    fn run_until_closed(window: Embedded) -> Result<(), Self::Error> {
        window.inner.run_until_closed()
    }

    fn set_parent(&self, parent: ParentWindowHandle, window: &Embedded) -> Result<(), Self::Error> {
        window.inner.set_parent(&parent).inspect_err(|error| self.0.note_failure(error))?;
        #[cfg(windows)]
        window.frame.adopt(&window.inner, self.0.size());
        // Mapped at once, since a host that sizes its own window first would also ask for a frame.
        if cfg!(target_os = "linux") { window.inner.show() } else { Ok(()) }
    }

    fn show(&self, window: &Embedded) -> Result<(), Self::Error> {
        self.0.set_visible(true);
        #[cfg(windows)]
        window.frame.show(&window.inner)?;
        window.inner.show()?;
        if cfg!(target_os = "linux") {
            self.0.repaint()
        } else {
            window.inner.waker().request_redraw()
        }
        Ok(())
    }

    fn hide(&self, window: &Embedded) -> Result<(), Self::Error> {
        self.0.set_visible(false);
        window.inner.hide()
    }

    fn set_size(&self, size: NativeSize<u32>, window: &Embedded) -> Result<(), Self::Error> {
        window.inner.resize(size)
    }

    fn host_main_thread_callback(&self, window: &Embedded) {
        window.inner.host_main_thread_callback();
        if let Some(messenger) = &window.messenger {
            messenger.deliver();
        }
    }

    fn adjust_size(&self, size: NativeSize<u32>, window: &Embedded) -> Option<NativeSize<u32>> {
        let now = window.inner.size();
        Some(resize_hint().adjust_size(
            size,
            NativeSize::from_logical_or_physical(now.logical, now.physical),
            now.scale_factor,
        ))
    }

    fn set_fallback_scale_factor(&self, scale: f64, window: &Embedded) -> Result<(), Self::Error> {
        window.inner.suggest_fallback_scale_factor(scale)?;
        #[cfg(windows)]
        window.frame.host_set_scale(scale, &window.inner);
        Ok(())
    }

    fn on_virtual_key_from_host(&self, key: VirtualKeyCode, is_down: bool, held: Modifiers) -> bool {
        let is_taken =
            self.0.context().is_some_and(|context| self.0.host_keys.offer(&context, key, is_down, held));
        if is_taken {
            self.0.repaint();
        }
        is_taken
    }

    fn state_changed(&self) {
        self.0.repaint();
    }

    fn param_value_changed(&self, _: &str, _: f32) {
        self.0.repaint();
    }

    fn param_modulation_changed(&self, _: &str, _: f32) {
        self.0.repaint();
    }
}
