//! A virtual X11 screen, and the pictures on it.

use anyhow::{Context, Result};
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use x11rb::connection::Connection;
use x11rb::protocol::composite::ConnectionExt as _;
use x11rb::protocol::xproto::{ConnectionExt, ImageFormat};

pub const PACKAGES: &[&str] = &["xvfb", "libgl1", "libgl1-mesa-dri", "libglx-mesa0"];

/// It ends when it is dropped.
pub struct Screen {
    server: Child,
    pub display: String,
}

impl Screen {
    /// `size` is such as `1280x900`.
    pub fn start(size: &str) -> Result<Self> {
        let mut server = Command::new("Xvfb")
            .args(["-displayfd", "1", "-screen", "0", &format!("{size}x24"), "-nolisten", "tcp", "-noreset"])
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .context("cannot start Xvfb")?;
        let mut number = String::new();
        BufReader::new(server.stdout.take().context("Xvfb has no output")?).read_line(&mut number)?;
        Ok(Self { server, display: format!(":{}", number.trim()) })
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        // Asked and not killed, so that it removes its lock.
        crate::process::probe(Command::new("kill").arg(self.server.id().to_string()));
        let _ = self.server.wait();
    }
}

pub struct Picture {
    size: [u16; 2],
    /// Red, green and blue, in rows from the top.
    pub pixels: Vec<u8>,
}

impl Picture {
    /// The top left corner of the screen. But Wine draws a child window that has OpenGL off the screen, and Wine 8 fails to
    /// copy it back, so such a window of this size comes first.
    pub fn take(display: &str, size: [u16; 2]) -> Result<Self> {
        let (server, screen) = x11rb::connect(Some(display))?;
        server.composite_query_version(0, 4)?.reply()?;
        let mut source = server.setup().roots[screen].root;
        let mut windows = vec![source];
        while let Some(window) = windows.pop() {
            // It may have closed since.
            let Ok((tree, shape)) = server
                .query_tree(window)?
                .reply()
                .and_then(|tree| Ok((tree, server.get_geometry(window)?.reply()?)))
            else {
                continue;
            };
            windows.extend(tree.children);
            let pixmap = server.generate_id()?;
            if [shape.width, shape.height] == size
                && server.composite_name_window_pixmap(window, pixmap)?.check().is_ok()
            {
                source = pixmap;
            }
        }
        let image =
            server.get_image(ImageFormat::Z_PIXMAP, source, 0, 0, size[0], size[1], u32::MAX)?.reply()?;
        Ok(Self {
            size,
            pixels: image.data.chunks(4).flat_map(|pixel| [pixel[2], pixel[1], pixel[0]]).collect(),
        })
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        path.parent().map(std::fs::create_dir_all).transpose()?;
        let mut encoder = png::Encoder::new(File::create(path)?, self.size[0].into(), self.size[1].into());
        encoder.set_color(png::ColorType::Rgb);
        Ok(encoder.write_header()?.write_image_data(&self.pixels)?)
    }
}
