//! Draws egui's frames with OpenGL.

use baseview::gl::GlContext;
use baseview::{HandlerError, WindowContext};
use egui::{ClippedPrimitive, TexturesDelta};
use egui_glow::glow::{self, HasContext};
use std::sync::Arc;

/// It lives on the window's thread. The host may draw on that thread too, so the context is only
/// current during a call.
pub struct OpenGl {
    gl: GlContext,
    glow: egui_glow::Painter,
}

fn while_current<T>(
    gl: &GlContext,
    work: impl FnOnce() -> Result<T, HandlerError>,
) -> Result<T, HandlerError> {
    // SAFETY, for both: the context is only ever used on the window's thread.
    unsafe { gl.make_current()? };
    let result = work();
    unsafe { gl.make_not_current()? };
    result
}

impl OpenGl {
    /// Also gives the driver's version and name.
    pub fn new(window: &WindowContext) -> Result<(Self, String), HandlerError> {
        let gl = window.gl_context().ok_or_else(|| HandlerError::from_boxed("there is no OpenGL".into()))?;
        let (glow, [version, name]) = while_current(&gl, || {
            // SAFETY, for both: the functions are those of the current context.
            let functions =
                unsafe { glow::Context::from_loader_function_cstr(|name| gl.get_proc_address(name)) };
            let driver =
                [glow::VERSION, glow::RENDERER].map(|name| unsafe { functions.get_parameter_string(name) });
            Ok((egui_glow::Painter::new(Arc::new(functions), "", None, true)?, driver))
        })?;
        Ok((Self { gl, glow }, format!("OpenGL {version}, on {name}")))
    }

    pub fn max_texture_side(&self) -> usize {
        self.glow.max_texture_side()
    }

    pub fn paint(
        &mut self,
        pixels: [u32; 2],
        scale: f32,
        meshes: &[ClippedPrimitive],
        textures: &mut TexturesDelta,
    ) -> Result<(), HandlerError> {
        while_current(&self.gl, || {
            self.glow.clear(pixels, [0.0, 0.0, 0.0, 1.0]);
            self.glow.paint_and_update_textures(pixels, scale, meshes, textures);
            Ok(self.gl.swap_buffers()?)
        })
    }
}

impl Drop for OpenGl {
    /// In any other context, this would delete the host's own textures.
    fn drop(&mut self) {
        drop(while_current(&self.gl, || {
            self.glow.destroy();
            Ok(())
        }));
    }
}
