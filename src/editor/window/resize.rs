//! The corner that resizes the window, as not every host gives it a frame that can be dragged.

use crate::editor::{SMALLEST, theme};
use baseview::host::Host;
use baseview::{HandlerError, WindowSize};
use egui::{CursorIcon, Rect, Sense, Ui, Vec2, ViewportCommand, vec2};
use nice_plug_core::editor::dpi::{LogicalSize, Size};
use nice_plug_core::editor::{HostCallbacks, HostMainThreadCaller, HostMethods};
use parking_lot::Mutex;
use std::cell::{Cell, RefCell};
use std::error::Error;
use std::rc::Rc;
use std::sync::Arc;

pub const LARGEST: Vec2 = vec2(4000.0, 3000.0);

pub fn logical(size: Vec2) -> LogicalSize<f32> {
    LogicalSize::new(size.x, size.y)
}

pub fn corner(ui: &Ui, request: Option<&Request>) {
    let corner = ui.max_rect().max;
    let grip = Rect::from_min_max(corner - Vec2::splat(theme::GAP), corner);
    let response =
        ui.interact(grip, ui.scope_id().with("resize"), Sense::DRAG).on_hover_cursor(CursorIcon::ResizeNwSe);
    for inset in [7.0, 11.0] {
        ui.painter()
            .line_segment([corner - vec2(inset, 3.0), corner - vec2(3.0, inset)], (1.2, theme::SOLID));
    }
    // The response forgets the pointer once it has left the window, as it does to make it grow.
    let pointer = ui.input(|input| input.pointer.latest_pos());
    if let Some(pointer) = pointer.filter(|_| response.dragged() || response.drag_stopped()) {
        let size = (pointer.to_vec2() + grip.size() / 2.0).round().clamp(SMALLEST, LARGEST);
        ask_for(ui, size, request);
    }
}

/// On X11, baseview tells the host of a new size only once the window has it. A host that embeds it in
/// a GTK socket, as Ardour does, lets no window resize itself, so it is also asked directly.
pub fn ask_for(ui: &Ui, size: Vec2, request: Option<&Request>) {
    ui.send_viewport_cmd(ViewportCommand::InnerSize(size));
    if let Some(request) = request {
        *request.0.wanted.lock() = Some((size, ui.pixels_per_point()));
        request.0.caller.lock().call_main_thread();
    }
}

struct Shared {
    caller: Mutex<Box<dyn HostMainThreadCaller>>,
    /// The size and its pixels per point.
    wanted: Mutex<Option<(Vec2, f32)>>,
}

/// The end on the window's thread.
#[derive(Clone)]
pub struct Request(Arc<Shared>);

impl baseview::host::HostMainThreadCaller for Request {
    fn call_main_thread(&mut self) {
        self.0.caller.lock().call_main_thread();
    }
}

/// The end on the host's main thread.
#[derive(Clone)]
pub struct Messenger {
    host: Rc<RefCell<Box<dyn HostCallbacks>>>,
    request: Request,
    /// The size that the window opened with, until it asks for another.
    first: Rc<Cell<Option<LogicalSize<f64>>>>,
}

impl Messenger {
    pub fn new(methods: HostMethods, first: LogicalSize<f32>) -> Self {
        let shared = Shared { caller: Mutex::new(methods.main_thread_caller), wanted: Mutex::default() };
        Self {
            host: Rc::new(RefCell::new(methods.callbacks)),
            request: Request(Arc::new(shared)),
            first: Rc::new(Cell::new(Some(first.cast()))),
        }
    }

    pub fn request(&self) -> Request {
        self.request.clone()
    }

    pub fn host(&self) -> Host {
        Host::new().with_callbacks(self.clone()).with_main_thread(self.request())
    }

    pub fn deliver(&self) {
        let wanted = self.request.0.wanted.lock().take();
        if let Some((size, scale)) = wanted {
            // A host may refuse, and then the window stays as it is.
            let _ = self.ask(logical(size).into(), scale.into());
        }
    }

    /// The host may run its event loop inside this call, and so come back here.
    pub fn ask(&self, size: Size, scale: f64) -> Result<(), Box<dyn Error>> {
        self.host.try_borrow_mut()?.request_resize(size, scale)
    }
}

impl baseview::host::HostCallbacks for Messenger {
    fn request_resize(&mut self, size: WindowSize) -> Result<(), HandlerError> {
        // baseview asks as soon as it learns of a Retina screen, while the host is still opening the editor and may
        // crash or deadlock. A Mac's sizes are in points, so nothing has changed for the host.
        if cfg!(target_os = "macos") && self.first.get() == Some(size.logical) {
            return Ok(());
        }
        self.first.set(None);
        self.ask(size.physical.into(), size.scale_factor).map_err(HandlerError::from_boxed)
    }

    fn destroyed(&mut self) {
        if let Ok(mut host) = self.host.try_borrow_mut() {
            host.destroyed();
        }
    }
}
