//! Draws egui's frames with OpenGL, or in software where there is none, as over Remote Desktop.
//!
//! softbuffer is not used to show the pixels. On Windows it starts a thread that would outlive the plugin's code.

mod opengl;
mod raster;
#[cfg_attr(target_os = "linux", path = "linux.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

use baseview::{HandlerError, WindowContext};
use egui::{Context, FullOutput};
use opengl::OpenGl;
use raster::Canvas;
use system::Surface;

/// With the value `software`, it keeps the editor away from a faulty driver.
const VARIABLE: &str = "WIDTHPOT_GRAPHICS";
const SOFTWARE_TEXTURE_SIDE: usize = 4096;

/// Why a window is not to ask for OpenGL, if there is a reason.
pub fn lack_of_opengl() -> Option<String> {
    match std::env::var(VARIABLE).is_ok_and(|value| value.eq_ignore_ascii_case("software")) {
        true => Some(format!("{VARIABLE} says so")),
        false => system::lack_of_opengl(),
    }
}

enum Method {
    OpenGl(Box<OpenGl>),
    Software(Canvas, Box<Surface>),
}

/// It lives on the window's thread.
pub struct Painter {
    method: Method,
    /// For a bug report.
    pub description: String,
}

impl Painter {
    pub fn new(window: &WindowContext, lack_of_opengl: Option<String>) -> Result<Self, HandlerError> {
        let opengl =
            lack_of_opengl.map_or_else(|| OpenGl::new(window).map_err(|error| error.to_string()), Err);
        Ok(match opengl {
            Ok((opengl, description)) => Self { method: Method::OpenGl(opengl.into()), description },
            Err(reason) => {
                let surface = Surface::new(window).map_err(|error| HandlerError::from_boxed(error.into()))?;
                let method = Method::Software(Canvas::default(), surface.into());
                Self { method, description: format!("Software, with no OpenGL: {reason}") }
            }
        })
    }

    pub fn max_texture_side(&self) -> usize {
        match &self.method {
            Method::OpenGl(opengl) => opengl.max_texture_side(),
            Method::Software(..) => SOFTWARE_TEXTURE_SIDE,
        }
    }

    pub fn paint(
        &mut self,
        context: &Context,
        output: &mut FullOutput,
        pixels: [u32; 2],
    ) -> Result<(), HandlerError> {
        let scale = output.pixels_per_point;
        let meshes = context.tessellate(std::mem::take(&mut output.shapes), scale);
        let result = match &mut self.method {
            Method::OpenGl(opengl) => opengl.paint(pixels, scale, &meshes, &mut output.textures_delta),
            Method::Software(canvas, surface) => {
                canvas.paint(pixels.map(|side| side as usize), scale, &meshes, &output.textures_delta);
                // A frame that is lost, as on a locked screen, is no reason to close the window.
                if !canvas.pixels.is_empty() {
                    surface.show(canvas);
                }
                Ok(())
            }
        };
        output.textures_delta.clear();
        result
    }
}
