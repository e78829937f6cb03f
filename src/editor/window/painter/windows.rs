//! Shows pixels through GDI.

use super::Canvas;
use baseview::WindowContext;
use std::ffi::CStr;
use std::ptr::{null, null_mut};
use windows_sys::Win32::Foundation::HWND;
use windows_sys::Win32::Graphics::Gdi::*;
use windows_sys::Win32::Graphics::OpenGL::*;
use windows_sys::Win32::UI::WindowsAndMessaging::{CreateWindowExW, DestroyWindow, WS_POPUP};

/// It asks on a hidden window. The editor's could not be used after a failure, and baseview would tell the host that it has
/// closed.
pub fn lack_of_opengl() -> Option<String> {
    let format = PIXELFORMATDESCRIPTOR {
        nSize: size_of::<PIXELFORMATDESCRIPTOR>() as u16,
        nVersion: 1,
        dwFlags: PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | PFD_DOUBLEBUFFER,
        cColorBits: 32,
        ..Default::default()
    };
    // SAFETY: Windows checks the handles, the version is a C string while its context lives, and the host's own context is
    // made current again.
    let version = unsafe {
        let (none, of_host) = (null_mut(), (wglGetCurrentDC(), wglGetCurrentContext()));
        let window = CreateWindowExW(
            0,
            windows_sys::w!("STATIC"),
            null(),
            WS_POPUP,
            0,
            0,
            1,
            1,
            none,
            none,
            none,
            null(),
        );
        let device = GetDC(window);
        let has_format =
            !window.is_null() && SetPixelFormat(device, ChoosePixelFormat(device, &format), &format) != 0;
        let context = if has_format { wglCreateContext(device) } else { null_mut() };
        let text = if !context.is_null() && wglMakeCurrent(device, context) != 0 {
            glGetString(GL_VERSION)
        } else {
            null()
        };
        let version = (!text.is_null()).then(|| CStr::from_ptr(text.cast()).to_string_lossy().into_owned());
        wglMakeCurrent(of_host.0, of_host.1);
        wglDeleteContext(context);
        ReleaseDC(window, device);
        DestroyWindow(window);
        version
    };
    match version {
        None => Some("Windows offers none".into()),
        Some(version) => version.starts_with("1.").then(|| format!("Windows offers only version {version}")),
    }
}

pub struct Surface(HWND);

impl Surface {
    pub fn new(window: &WindowContext) -> anyhow::Result<Self> {
        Ok(Self(crate::editor::window::win32::address(window) as HWND))
    }

    pub fn show(&mut self, canvas: &Canvas) {
        let ([width, height], pixels) = (canvas.size.map(|side| side as u32), canvas.blue_first());
        let header = BITMAPINFOHEADER {
            biSize: size_of::<BITMAPINFOHEADER>() as u32,
            biWidth: width as i32,
            // The top row comes first.
            biHeight: -(height as i32),
            biPlanes: 1,
            biBitCount: 32,
            ..Default::default()
        };
        let (info, bits) = (BITMAPINFO { bmiHeader: header, ..Default::default() }, pixels.as_ptr().cast());
        // SAFETY: the header describes `pixels`, and Windows checks the handles.
        unsafe {
            let device = GetDC(self.0);
            SetDIBitsToDevice(device, 0, 0, width, height, 0, 0, 0, height, bits, &info, DIB_RGB_COLORS);
            ReleaseDC(self.0, device);
        }
    }
}
