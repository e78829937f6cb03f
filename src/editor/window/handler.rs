//! One open window: it takes baseview's events, and runs and paints a frame when asked.

use super::app::App;
use super::input::Input;
use super::painter::{self, Painter};
use super::resize::logical;
use crate::editor::keys::UsedKeys;
use crate::editor::theme::{SMALLEST, WINDOW_TITLE};
use baseview::dpi::LogicalSize;
use baseview::host::Host;
use baseview::{
    Event, EventStatus, HandlerError, MouseCursor, MouseEvent, Window, WindowContext, WindowEvent,
    WindowHandler, WindowSettings, WindowSize,
};
use copypasta::{ClipboardContext, ClipboardProvider};
use egui::{Context, CursorIcon, FullOutput, OutputCommand, ViewportCommand};
use std::cell::{Cell, RefCell};

pub fn settings(size: LogicalSize<f32>) -> WindowSettings {
    WindowSettings::new()
        .with_title(WINDOW_TITLE)
        .with_size(size)
        .with_min_size::<LogicalSize<f32>>(logical(SMALLEST))
}

pub fn create(
    settings: WindowSettings,
    app: &App,
    host: impl Fn() -> Option<Host>,
) -> Result<Window, baseview::Error> {
    let is_in_host = settings.parent.is_some() || settings.wait_for_parent;
    let create = |lack_of_opengl: Option<String>| {
        let (app, settings) =
            (app.clone(), settings.clone().with_gl_config(lack_of_opengl.is_none().then(Default::default)));
        Window::create_with_host(
            settings,
            move |window| Handler::new(window, app, is_in_host, lack_of_opengl),
            host(),
        )
    };
    let window = match painter::lack_of_opengl() {
        None => create(None).or_else(|error| create(Some(error.to_string()))),
        lack => create(lack),
    }?;
    if cfg!(target_os = "macos") {
        // baseview waits for AppKit to draw its view, which lies under OpenGL's.
        window.waker().request_redraw();
    }
    Ok(window)
}

/// The system may call it again from inside any call to the window, so no cell is borrowed during one.
struct Handler {
    app: App,
    context: Context,
    input: RefCell<Input>,
    painter: RefCell<Painter>,
    clipboard: RefCell<Option<ClipboardContext>>,
    cursor: Cell<CursorIcon>,
    is_drawing: Cell<bool>,
    #[cfg(target_os = "macos")]
    _shortcuts: Option<super::appkit::shortcuts::Shortcuts>,
    #[cfg(windows)]
    _keyboard: std::rc::Rc<super::win32::Keyboard>,
    window: WindowContext,
}

impl Handler {
    fn new(
        window: WindowContext,
        app: App,
        is_in_host: bool,
        lack_of_opengl: Option<String>,
    ) -> Result<Self, HandlerError> {
        // Windows has a hook for this, and X11 sends keys only to the window with the focus.
        let shares_keys = cfg!(target_os = "macos") && is_in_host;
        let (painter, context, waker) =
            (Painter::new(&window, lack_of_opengl)?, Context::default(), window.waker());
        context.set_request_repaint_callback(move |request| waker.request_redraw_after(request.delay));
        // The window would keep its size, and cut the views off.
        context.options_mut(|options| options.zoom_with_keyboard = false);
        app.set_up(&context, &window)?;
        Ok(Self {
            input: Input::new(painter.max_texture_side(), shares_keys).into(),
            painter: painter.into(),
            clipboard: ClipboardContext::new().ok().into(),
            cursor: Cell::default(),
            is_drawing: Cell::new(false),
            #[cfg(target_os = "macos")]
            _shortcuts: super::appkit::shortcuts::Shortcuts::take(&context, &window),
            #[cfg(windows)]
            _keyboard: super::win32::Keyboard::attach(&context, &window, is_in_host),
            app,
            context,
            window,
        })
    }

    /// None of these is worth closing the window for, if it fails.
    fn follow(&self, output: FullOutput) {
        for command in output.viewport_output.values().flat_map(|viewport| &viewport.commands) {
            match command {
                ViewportCommand::InnerSize(size) => drop(self.window.resize(logical(*size))),
                ViewportCommand::Focus => drop(self.window.focus()),
                _ => {}
            }
        }
        // On macOS, baseview forgets what its waker asks for during a frame, unless that has a delay.
        if output.viewport_output.values().any(|viewport| viewport.repaint_delay.is_zero()) {
            self.window.request_redraw();
        }
        for command in output.platform_output.commands {
            if let (OutputCommand::CopyText(text), Ok(Some(clipboard))) =
                (command, self.clipboard.try_borrow_mut().as_deref_mut())
            {
                drop(clipboard.set_contents(text));
            }
        }
        let icon = output.platform_output.cursor_icon;
        if self.cursor.replace(icon) != icon {
            drop(self.window.set_mouse_cursor(cursor(icon)));
        }
    }
}

fn cursor(icon: CursorIcon) -> MouseCursor {
    match icon {
        CursorIcon::PointingHand | CursorIcon::Grab => MouseCursor::Hand,
        CursorIcon::Grabbing => MouseCursor::HandGrabbing,
        CursorIcon::Text => MouseCursor::Text,
        CursorIcon::Crosshair => MouseCursor::Crosshair,
        CursorIcon::Move => MouseCursor::Move,
        CursorIcon::ResizeHorizontal => MouseCursor::EwResize,
        CursorIcon::ResizeVertical => MouseCursor::NsResize,
        CursorIcon::ResizeNwSe => MouseCursor::NwseResize,
        _ => MouseCursor::Default,
    }
}

impl WindowHandler for Handler {
    fn draw(&self) -> Result<(), HandlerError> {
        if self.is_drawing.replace(true) {
            return Ok(());
        }
        let size = self.window.size();
        let mut input = self.input.borrow_mut().take(size);
        input.events.extend(self.app.host_keys.take());
        let mut output = self.context.run_ui(input, |ui| {
            self.app.counter.iter().for_each(|counter| counter.count(ui, &self.painter.borrow().description));
            self.app.draw(ui, &self.window)
        });
        let painted = self.painter.borrow_mut().paint(&self.context, &mut output, size.physical.into());
        self.is_drawing.set(false);
        self.follow(output);
        painted
    }

    fn resized(&self, size: WindowSize) -> Result<(), HandlerError> {
        self.app.note_size(size);
        Ok(())
    }

    fn on_event(&self, event: Event) -> EventStatus {
        // A window inside another does not get the focus by itself.
        if matches!(event, Event::Mouse(MouseEvent::ButtonPressed { .. })) && !self.window.has_focus() {
            drop(self.window.focus());
        }
        let scale = self.window.scale_factor();
        let Ok(mut input) = self.input.try_borrow_mut() else { return EventStatus::Ignored };
        #[cfg(target_os = "macos")]
        if let Event::Mouse(
            MouseEvent::ButtonPressed { .. }
            | MouseEvent::ButtonReleased { .. }
            | MouseEvent::WheelScrolled { .. },
        ) = event
        {
            super::appkit::pointer(&self.window).inspect(|&at| input.point_at(at));
        }
        let status = match event {
            Event::Mouse(event) => input.mouse(event, scale),
            Event::Keyboard(event) => {
                let pasted = || self.clipboard.try_borrow_mut().ok()?.as_mut()?.get_contents().ok();
                input.key(&event, &UsedKeys::latest(&self.context), pasted)
            }
            Event::Window(event @ (WindowEvent::Focused | WindowEvent::Unfocused)) => {
                let has_focus = matches!(event, WindowEvent::Focused);
                input.focus(has_focus);
                self.app.host_keys.set_focus(has_focus);
                EventStatus::Captured
            }
            _ => return EventStatus::Ignored,
        };
        drop(input);
        self.window.request_redraw();
        status
    }
}
