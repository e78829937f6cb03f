//! The icon: a purple arc, the width that you set, over an orange one, the width that you aim for.

use anyhow::Result;
use ico::{IconDir, IconDirEntry, IconImage, ResourceType};

const PANEL: [f32; 3] = [28.0, 30.0, 38.0];
const PURPLE: [f32; 3] = [167.0, 120.0, 255.0];
const ORANGE: [f32; 3] = [255.0, 158.0, 61.0];
const FAN: [f32; 3] = [74.0, 60.0, 110.0];
const HANDLE: [f32; 3] = [255.0; 3];
/// Of the purple arc.
const RADIUS: f32 = 0.54;
const DEGREES: f32 = 38.0;

/// A Windows icon file.
pub fn ico() -> Result<Vec<u8>> {
    let mut icon = IconDir::new(ResourceType::Icon);
    for size in [16, 24, 32, 48, 64] {
        icon.add_entry(IconDirEntry::encode_as_bmp(&draw(size, 1.0))?);
    }
    icon.add_entry(IconDirEntry::encode_as_png(&draw(256, 1.0))?);
    let mut bytes = Vec::new();
    icon.write(&mut bytes)?;
    Ok(bytes)
}

/// A macOS icon file, whose pictures have the margin that is usual there.
pub fn icns() -> Result<Vec<u8>> {
    let chunk = |kind: &[u8], body: &[u8]| [kind, &(body.len() as u32 + 8).to_be_bytes(), body].concat();
    let mut pictures = Vec::new();
    for (kind, size) in [(b"ic11", 32), (b"ic12", 64), (b"ic07", 128), (b"ic08", 256), (b"ic09", 512)] {
        pictures.extend(chunk(kind, &png(size, 0.8)?));
    }
    Ok(chunk(b"icns", &pictures))
}

pub fn png(size: u32, share: f32) -> Result<Vec<u8>> {
    let mut png = Vec::new();
    draw(size, share).write_png(&mut png)?;
    Ok(png)
}

/// The tile takes up `share` of the picture's width. Lengths are in widths of the tile, from its
/// centre, and each shape is the signed distance from its edge.
fn draw(size: u32, share: f32) -> IconImage {
    let tile_pixels = size as f32 * share;
    let place = |index: u32| (index as f32 + 0.5 - size as f32 / 2.0) / tile_pixels;
    let coverage = |distance: f32| (0.5 - distance * tile_pixels).clamp(0.0, 1.0);
    let (sin, cos) = DEGREES.to_radians().sin_cos();
    let mut pixels = Vec::new();
    for row in 0..size {
        for column in 0..size {
            let (x, y) = (place(column).abs(), place(row));
            let ahead = 0.3 - y;
            let mut colour = PANEL;
            for (distance, paint) in [
                ((x * cos - ahead * sin).max(x.hypot(ahead) - RADIUS), FAN),
                (arc(x, ahead, 0.4, 22.0), ORANGE),
                (arc(x, ahead, RADIUS, DEGREES), PURPLE),
                ((x - RADIUS * sin).hypot(ahead - RADIUS * cos) - 0.035, HANDLE),
            ] {
                for (channel, paint) in colour.iter_mut().zip(paint) {
                    *channel += (paint - *channel) * coverage(distance);
                }
            }
            let tile = (x - 0.28).max(0.0).hypot((y.abs() - 0.28).max(0.0)) - 0.22;
            pixels.extend(colour.map(|channel| channel.round() as u8));
            pixels.push((coverage(tile) * 255.0).round() as u8);
        }
    }
    IconImage::from_rgba_data(size, size, pixels)
}

/// A stroke with round ends, which reaches `degrees` to each side of straight ahead.
fn arc(x: f32, ahead: f32, radius: f32, degrees: f32) -> f32 {
    let (sin, cos) = x.atan2(ahead).min(degrees.to_radians()).sin_cos();
    (x - radius * sin).hypot(ahead - radius * cos) - 0.06
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Cursor;

    #[test]
    fn every_size_has_purple_over_orange_and_clear_corners() {
        for entry in IconDir::read(Cursor::new(ico().unwrap())).unwrap().entries() {
            let (image, size) = (entry.decode().unwrap(), entry.width() as usize);
            let pixels = image.rgba_data().as_chunks::<4>().0;
            let row_of = |colour| (0..size).position(|row| pixels[row * size + size / 2] == colour).unwrap();
            assert!(row_of([0xA7, 0x78, 0xFF, 0xFF]) < row_of([0xFF, 0x9E, 0x3D, 0xFF]), "{size}");
            assert_eq!(pixels[0][3], 0, "{size}");
        }
    }
}
