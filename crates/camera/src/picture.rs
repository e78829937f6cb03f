//! One picture, and the squares of it that the models look at.

use anyhow::{Result, anyhow, ensure};
use std::io::Cursor;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::{colorspace::ColorSpace, options::DecoderOptions};

/// Pixels along either side.
const MAX_SIDE: usize = 8192;

pub struct Picture {
    pub width: usize,
    pub height: usize,
    /// Red, green and blue, in rows from the top.
    pixels: Vec<[u8; 3]>,
}

/// A square in a picture's pixels. It may reach beyond the picture.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    pub centre: [f32; 2],
    pub side: f32,
    /// Clockwise, in radians.
    pub tilt: f32,
}

impl Region {
    pub fn distance(&self, other: &Self) -> f32 {
        (self.centre[0] - other.centre[0]).hypot(self.centre[1] - other.centre[1])
    }

    /// Gives the picture's pixels for a place that runs from 0 to 1 across and down the square.
    pub fn placer(&self) -> impl Fn([f32; 2]) -> [f32; 2] + use<> {
        let (&Self { centre: [x, y], side, .. }, (sin, cos)) = (self, self.tilt.sin_cos());
        move |place| {
            let [across, down] = place.map(|share| (share - 0.5) * side);
            [x + across * cos - down * sin, y + across * sin + down * cos]
        }
    }
}

pub(crate) fn ensure_size(width: usize, height: usize) -> Result<()> {
    ensure!(
        [width, height].iter().all(|side| (1..=MAX_SIDE).contains(side)),
        "it has {width} by {height} pixels, and the limit is {MAX_SIDE} each way"
    );
    Ok(())
}

/// By ITU-R BT.601, with black at 16. A camera that differs only changes the tint.
pub(crate) fn from_yuv([y, u, v]: [u8; 3]) -> [u8; 3] {
    let (y, u, v) = (298 * (i32::from(y) - 16) + 128, i32::from(u) - 128, i32::from(v) - 128);
    [y + 409 * v, y - 100 * u - 208 * v, y + 516 * u].map(|value| (value >> 8).clamp(0, 255) as u8)
}

impl Picture {
    /// `pixel` gets a column and a row.
    pub(crate) fn new(width: usize, height: usize, pixel: impl Fn(usize, usize) -> [u8; 3]) -> Result<Self> {
        ensure_size(width, height)?;
        let mut pixels = Vec::with_capacity(width * height);
        (0..height).for_each(|row| pixels.extend((0..width).map(|column| pixel(column, row))));
        Ok(Self { width, height, pixels })
    }

    /// From a PNG or JPEG file.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        let damaged = |error: &dyn std::fmt::Display| anyhow!("it is damaged ({})", error.to_string().trim());
        if bytes.starts_with(b"\x89PNG") {
            let mut decoder = png::Decoder::new(Cursor::new(bytes));
            decoder.set_transformations(png::Transformations::normalize_to_color8());
            let mut reader = decoder.read_info().map_err(|error| damaged(&error))?;
            let [width, height] = <[u32; 2]>::from(reader.info().size()).map(|side| side as usize);
            ensure_size(width, height)?;
            let mut samples = vec![0; reader.output_buffer_size().unwrap_or_default()];
            let frame = reader.next_frame(&mut samples).map_err(|error| damaged(&error))?;
            let step = frame.color_type.samples();
            return Self::new(frame.width as usize, frame.height as usize, |column, row| {
                let pixel = &samples[row * frame.line_size + column * step..];
                if step < 3 { [pixel[0]; 3] } else { [pixel[0], pixel[1], pixel[2]] }
            });
        }
        ensure!(bytes.starts_with(b"\xFF\xD8"), "it is not a PNG or JPEG picture");
        let options = DecoderOptions::default().jpeg_set_out_colorspace(ColorSpace::RGB);
        let mut decoder = JpegDecoder::new_with_options(Cursor::new(bytes), options);
        decoder.decode_headers().map_err(|error| damaged(&error))?;
        let (width, height) = decoder.dimensions().unwrap_or_default();
        ensure_size(width, height)?;
        let pixels = decoder.decode().map_err(|error| damaged(&error))?.as_chunks().0.to_vec();
        ensure!(pixels.len() == width * height, "its colours are of a kind that is not read");
        Ok(Self { width, height, pixels })
    }

    /// `size` by `size` samples of red, then of green, then of blue, from `darkest` to 1. Beyond the picture lies black.
    pub(crate) fn crop(&self, region: &Region, size: usize, darkest: f32) -> Vec<f32> {
        let (mut planes, place) = (vec![darkest; 3 * size * size], region.placer());
        let (scale, last) = ((1.0 - darkest) / 255.0, [self.width - 1, self.height - 1]);
        for row in 0..size {
            for column in 0..size {
                let [x, y] = place([column, row].map(|index| (index as f32 + 0.5) / size as f32));
                if !(x >= 0.0 && y >= 0.0 && x < self.width as f32 && y < self.height as f32) {
                    continue;
                }
                let (x, y) = ((x - 0.5).max(0.0), (y - 0.5).max(0.0));
                let (left, top) = (x as usize, y as usize);
                let (right, bottom) = (last[0].min(left + 1), last[1].min(top + 1));
                let (across, down) = (x - left as f32, y - top as f32);
                let (upper, lower) = (&self.pixels[top * self.width..], &self.pixels[bottom * self.width..]);
                let corners = [upper[left], upper[right], lower[left], lower[right]];
                for colour in 0..3 {
                    let [a, b, c, d] = corners.map(|corner| f32::from(corner[colour]));
                    let (upper, lower) = (a + across * (b - a), c + across * (d - c));
                    planes[(colour * size + row) * size + column] += scale * (upper + down * (lower - upper));
                }
            }
        }
        planes
    }

    /// Its width, and its greys in rows from the top. Neither side has more than `longest` pixels.
    pub fn thumbnail(&self, longest: usize) -> (usize, Vec<u8>) {
        let step = self.width.max(self.height).div_ceil(longest);
        let [width, height] = [self.width, self.height].map(|side| (side / step).max(1));
        let grey = |index: usize| {
            let rows = self.pixels.chunks(self.width).skip(index / width * step).take(step);
            let block = rows.flat_map(|row| row[index % width * step..].iter().take(step));
            // Green is most of the brightness.
            let (sum, count) =
                block.fold((0, 0), |(sum, count), pixel| (sum + usize::from(pixel[1]), count + 1));
            (sum / count) as u8
        };
        (width, (0..width * height).map(grey).collect())
    }
}

#[test]
fn the_colour_bars_of_the_standard_come_out_pure() {
    let bars = [[235, 128, 128], [81, 90, 240], [145, 54, 34], [41, 240, 110], [16, 128, 128]];
    let pure = [[255, 255, 255], [255, 0, 0], [0, 255, 0], [0, 0, 255], [0, 0, 0]];
    for (found, wanted) in bars.map(from_yuv).as_flattened().iter().zip(pure.as_flattened()) {
        assert!(found.abs_diff(*wanted) <= 1);
    }
}

#[test]
fn a_crop_turns_with_its_region_and_is_black_outside() {
    let picture = Picture::new(4, 2, |column, row| [51 * column as u8, 255 * row as u8, 0]).unwrap();
    let crop = |centre, tilt| {
        let planes = picture.crop(&Region { centre, side: 2.0, tilt }, 2, 0.0);
        Vec::from_iter(planes[..8].iter().map(|value| (5.0 * value).round()))
    };
    assert_eq!(crop([2.0, 1.0], std::f32::consts::FRAC_PI_2), [2.0, 2.0, 1.0, 1.0, 0.0, 5.0, 0.0, 5.0]);
    assert_eq!(crop([4.0, 1.0], 0.0), [3.0, 0.0, 3.0, 0.0, 0.0, 0.0, 5.0, 0.0]);
    assert_eq!(picture.thumbnail(2), (2, vec![127, 127]));
}
