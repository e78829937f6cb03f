//! Shows pixels in a Core Animation layer.

use super::Canvas;
use crate::editor::window::appkit;
use anyhow::Context;
use baseview::WindowContext;
use objc2::AnyThread;
use objc2::rc::Retained;
use objc2_app_kit::{NSBitmapImageRep, NSDeviceRGBColorSpace, NSImage};
use objc2_quartz_core::{CALayer, CATransaction};
use std::ptr::{NonNull, null_mut};

/// It asks for the pixel format that baseview would. After a failure there, an empty view would stay in the host's window.
#[expect(deprecated, reason = "all of OpenGL is, on macOS")]
pub fn lack_of_opengl() -> Option<String> {
    use objc2_app_kit::*;
    let mut wanted = [
        NSOpenGLPFAOpenGLProfile,
        NSOpenGLProfileVersion3_2Core,
        NSOpenGLPFAAccelerated,
        NSOpenGLPFADoubleBuffer,
        0,
    ];
    // SAFETY: the list ends with a zero.
    let format = unsafe {
        NSOpenGLPixelFormat::initWithAttributes(
            NSOpenGLPixelFormat::alloc(),
            NonNull::from(&mut wanted).cast(),
        )
    };
    format.is_none().then(|| "macOS offers none that is accelerated".into())
}

/// A layer over the view's own, which AppKit keeps for itself.
pub struct Surface(Retained<CALayer>);

impl Surface {
    pub fn new(window: &WindowContext) -> anyhow::Result<Self> {
        let (view, layer) = (appkit::view(window).context("the window has no view")?, CALayer::new());
        view.setWantsLayer(true);
        view.layer().context("the view has no layer")?.addSublayer(&layer);
        Ok(Self(layer))
    }

    pub fn show(&mut self, canvas: &Canvas) {
        let ([width, height], bytes) = (canvas.size.map(|side| side as isize), canvas.pixels.as_flattened());
        // SAFETY: with no planes given, the bitmap has memory of its own for `height` rows of this length.
        let bitmap = unsafe {
            NSBitmapImageRep::initWithBitmapDataPlanes_pixelsWide_pixelsHigh_bitsPerSample_samplesPerPixel_hasAlpha_isPlanar_colorSpaceName_bytesPerRow_bitsPerPixel(
                NSBitmapImageRep::alloc(), null_mut(), width, height, 8, 4, true, false, NSDeviceRGBColorSpace, 4 * width, 32,
            )
            .filter(|bitmap| !bitmap.bitmapData().is_null())
            .inspect(|bitmap| bitmap.bitmapData().copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()))
        };
        let Some((bitmap, parent)) = bitmap.zip(self.0.superlayer()) else { return };
        let image = NSImage::initWithSize(NSImage::alloc(), parent.bounds().size);
        image.addRepresentation(&bitmap);
        CATransaction::begin();
        // Or each frame would fade into the next.
        CATransaction::setDisableActions(true);
        self.0.setFrame(parent.bounds());
        self.0.setContentsScale(parent.contentsScale());
        // SAFETY: a layer takes an NSImage.
        unsafe { self.0.setContents(Some(&image)) };
        CATransaction::commit();
    }
}
