//! Shows pixels in an X11 window.

use super::Canvas;
use anyhow::{Result, bail, ensure};
use baseview::WindowContext;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::xproto::{ConnectionExt, ImageFormat};
use x11rb::rust_connection::RustConnection;

/// The bytes of a request that are not pixels.
const HEADER: usize = 32;

/// Here it shows only when a window cannot be made.
pub fn lack_of_opengl() -> Option<String> {
    None
}

pub struct Surface {
    /// A connection of its own, since an error on baseview's would end the host.
    server: RustConnection,
    window: u32,
    /// The graphics context and the depth. The server may not know the window before its first frame.
    style: Option<(u32, u8)>,
}

impl Surface {
    pub fn new(window: &WindowContext) -> Result<Self> {
        let Ok(RawWindowHandle::Xlib(handle)) = window.window_handle().map(|handle| handle.as_raw()) else {
            bail!("the window is not X11's")
        };
        let (server, screen) = x11rb::connect(None)?;
        ensure!(server.setup().roots[screen].root_depth >= 24, "the screen has fewer than 24 bits of colour");
        Ok(Self { server, window: handle.window as u32, style: None })
    }

    pub fn show(&mut self, canvas: &Canvas) {
        drop(self.put(canvas));
    }

    fn put(&mut self, canvas: &Canvas) -> Result<()> {
        let Self { server, window, style } = self;
        let (context, depth) = match *style {
            Some(style) => style,
            None => {
                let (context, depth) = (server.generate_id()?, server.get_geometry(*window)?.reply()?.depth);
                server.create_gc(context, *window, &Default::default())?.check()?;
                *style.insert((context, depth))
            }
        };
        let width = canvas.size[0];
        let rows = ((server.maximum_request_bytes() - HEADER) / (4 * width)).max(1);
        for (index, part) in canvas.blue_first().chunks(rows * width).enumerate() {
            let (height, top) = ((part.len() / width) as u16, (index * rows) as i16);
            let bytes = part.as_flattened();
            server
                .put_image(
                    ImageFormat::Z_PIXMAP,
                    *window,
                    context,
                    width as u16,
                    height,
                    0,
                    top,
                    0,
                    depth,
                    bytes,
                )?
                .check()?;
        }
        Ok(())
    }
}
