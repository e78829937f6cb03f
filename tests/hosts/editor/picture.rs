//! The editor's pixels: red, green and blue, in rows from the top.

use super::parent::{self, Parent};
use std::path::PathBuf;
use std::ptr::null_mut;
use windows_sys::Win32::Graphics::Gdi::*;

/// Under Wine, `cargo xtask wine` reads them from the X server, and keeps them under `name`.
pub fn take(parent: &Parent, name: &str) -> Vec<[u8; 3]> {
    parent.settle();
    let [width, height] = parent::size(parent.editor());
    let Some(exchange) = std::env::var_os("WIDTHPOT_PICTURES").map(PathBuf::from) else {
        return from_screen(width, height);
    };
    std::fs::write(exchange.join("request"), format!("{width}\n{height}\n{name}\n")).unwrap();
    parent.run_until("the picture", |_| exchange.join("answer").exists());
    let bytes = std::fs::read(exchange.join("answer")).unwrap();
    std::fs::remove_file(exchange.join("answer")).unwrap();
    bytes.as_chunks().0.to_vec()
}

/// The host's window is at the screen's origin, and on top.
fn from_screen(width: i32, height: i32) -> Vec<[u8; 3]> {
    let size = size_of::<BITMAPINFOHEADER>() as u32;
    let header = BITMAPINFOHEADER {
        biSize: size,
        biWidth: width,
        biHeight: -height,
        biPlanes: 1,
        biBitCount: 32,
        ..Default::default()
    };
    let (info, mut bits) = (BITMAPINFO { bmiHeader: header, ..Default::default() }, null_mut());
    // SAFETY: the bitmap has four bytes for each pixel, and is read before it is deleted.
    unsafe {
        let screen = GetDC(null_mut());
        let (copy, bitmap) = (
            CreateCompatibleDC(screen),
            CreateDIBSection(screen, &info, DIB_RGB_COLORS, &mut bits, null_mut(), 0),
        );
        SelectObject(copy, bitmap);
        assert!(
            !bits.is_null()
                && BitBlt(copy, 0, 0, width, height, screen, 0, 0, SRCCOPY) != 0
                && GdiFlush() != 0
        );
        let pixels = std::slice::from_raw_parts(bits.cast::<[u8; 4]>(), (width * height) as usize);
        let pixels = pixels.iter().map(|&[blue, green, red, _]| [red, green, blue]).collect();
        DeleteDC(copy);
        DeleteObject(bitmap);
        ReleaseDC(null_mut(), screen);
        pixels
    }
}
