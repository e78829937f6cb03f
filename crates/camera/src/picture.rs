//! One picture, and the squares of it that the models look at.

use anyhow::{Result, anyhow, ensure};
use std::io::Cursor;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::{colorspace::ColorSpace, options::DecoderOptions};

/// Pixels along either side.
const MAX_SIDE: usize = 8192;

/// What a pixel's three bytes are. Only the few pixels that a model looks at are converted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Colours {
    Rgb,
    /// By ITU-R BT.601, with black at 16. A camera that differs only changes the tint.
    Yuv,
}

impl Colours {
    fn to_rgb(self, pixel @ [y, u, v]: [f32; 3]) -> [f32; 3] {
        let (y, u, v) = (1.164 * (y - 16.0), u - 128.0, v - 128.0);
        let converted = [y + 1.596 * v, y - 0.392 * u - 0.813 * v, y + 2.017 * u];
        if self == Self::Rgb { pixel } else { converted.map(|value| value.clamp(0.0, 255.0)) }
    }
}

pub struct Picture {
    pub width: usize,
    pub height: usize,
    /// In rows from the top.
    pixels: Vec<[u8; 3]>,
    colours: Colours,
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

impl Picture {
    /// `pixel` gets a column and a row.
    pub(crate) fn new(
        width: usize,
        height: usize,
        colours: Colours,
        pixel: impl Fn(usize, usize) -> [u8; 3],
    ) -> Result<Self> {
        Self::of_rows(width, height, colours, |row, pixels| {
            (0..).zip(pixels).for_each(|(column, own)| *own = pixel(column, row))
        })
    }

    /// `fill` gets each row's number and its pixels.
    pub(crate) fn of_rows(
        width: usize,
        height: usize,
        colours: Colours,
        fill: impl Fn(usize, &mut [[u8; 3]]),
    ) -> Result<Self> {
        ensure_size(width, height)?;
        let mut pixels = vec![[0; 3]; width * height];
        pixels.chunks_exact_mut(width).enumerate().for_each(|(row, pixels)| fill(row, pixels));
        Ok(Self { width, height, pixels, colours })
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
            return Self::new(frame.width as usize, frame.height as usize, Colours::Rgb, |column, row| {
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
        Ok(Self { width, height, pixels, colours: Colours::Rgb })
    }

    /// `size` by `size` samples of red, then of green, then of blue, from `darkest` to 1. Beyond the picture lies black.
    pub(crate) fn crop(&self, region: &Region, size: usize, darkest: f32) -> Vec<f32> {
        // Places count in 256ths of a pixel, from the first pixel's middle.
        let (place, half) = (region.placer(), 0.5 / size as f32);
        let last = [self.width, self.height].map(|side| 256 * (side as i32 - 1));
        let black = if self.colours == Colours::Rgb { [0.0; 3] } else { [16.0, 128.0, 128.0] };
        let mut pixels = vec![black; size * size];
        for (row, pixels) in pixels.chunks_exact_mut(size).enumerate() {
            let [first, next] = [half, 3.0 * half].map(|across| place([across, (2 * row + 1) as f32 * half]));
            for (column, pixel) in (0u16..).zip(pixels) {
                let at = |axis: usize| {
                    (256.0 * (first[axis] + f32::from(column) * (next[axis] - first[axis])) - 127.5) as i32
                };
                let (x, y) = (at(0), at(1));
                if (-128..=last[0] + 128).contains(&x) && (-128..=last[1] + 128).contains(&y) {
                    *pixel = self.between(x.clamp(0, last[0]) as usize, y.clamp(0, last[1]) as usize);
                }
            }
        }
        let (mut planes, scale) = (vec![0.0; 3 * size * size], (1.0 - darkest) / 255.0);
        let (reds, rest) = planes.split_at_mut(size * size);
        let (greens, blues) = rest.split_at_mut(size * size);
        for (pixel, ((red, green), blue)) in pixels.into_iter().zip(reds.iter_mut().zip(greens).zip(blues)) {
            [*red, *green, *blue] = self.colours.to_rgb(pixel).map(|value| darkest + scale * value);
        }
        planes
    }

    /// Interpolates at a place in 256ths of a pixel.
    fn between(&self, x: usize, y: usize) -> [f32; 3] {
        let (first, across, down) = (y / 256 * self.width + x / 256, x as u64 % 256, y as i32 % 256);
        // The three colours side by side in one number. A neighbour with no weight may lie beyond the picture.
        let spread = |index: usize| {
            self.pixels
                .get(index)
                .map_or(0, |&[a, b, c]| u64::from(a) | u64::from(b) << 16 | u64::from(c) << 32)
        };
        let [upper, lower] =
            [first, first + self.width].map(|left| spread(left) * (256 - across) + spread(left + 1) * across);
        [0, 16, 32].map(|shift| {
            (i32::from((upper >> shift) as u16) * (256 - down) + i32::from((lower >> shift) as u16) * down)
                as f32
                / 65_536.0
        })
    }

    /// Its width, and its greys in rows from the top. Neither side has more than `longest` pixels.
    pub fn thumbnail(&self, longest: usize) -> (usize, Vec<u8>) {
        let step = self.width.max(self.height).div_ceil(longest);
        let [width, height] = [self.width, self.height].map(|side| (side / step).max(1));
        // Green is most of it.
        let brightness = usize::from(self.colours == Colours::Rgb);
        let grey = |index: usize| {
            let rows = self.pixels.chunks(self.width).skip(index / width * step).take(step);
            let block = rows.flat_map(|row| row[index % width * step..].iter().take(step));
            let (sum, count) =
                block.fold((0, 0), |(sum, count), pixel| (sum + usize::from(pixel[brightness]), count + 1));
            (sum / count) as u8
        };
        (width, (0..width * height).map(grey).collect())
    }
}

#[test]
fn the_colour_bars_of_the_standard_come_out_pure() {
    let bars = [[235, 128, 128], [81, 90, 240], [145, 54, 34], [41, 240, 110], [16, 128, 128]];
    let pure = [[255, 255, 255], [255, 0, 0], [0, 255, 0], [0, 0, 255], [0, 0, 0]];
    for (found, wanted) in bars
        .map(|bar: [u8; 3]| Colours::Yuv.to_rgb(bar.map(f32::from)).map(|value| value.round() as u8))
        .as_flattened()
        .iter()
        .zip(pure.as_flattened())
    {
        assert!(found.abs_diff(*wanted) <= 1);
    }
}

#[test]
fn a_crop_turns_with_its_region_and_is_black_outside() {
    let picture =
        Picture::new(4, 2, Colours::Rgb, |column, row| [51 * column as u8, 255 * row as u8, 0]).unwrap();
    let crop = |centre, tilt| {
        let planes = picture.crop(&Region { centre, side: 2.0, tilt }, 2, 0.0);
        Vec::from_iter(planes[..8].iter().map(|value| (5.0 * value).round()))
    };
    assert_eq!(crop([2.0, 1.0], std::f32::consts::FRAC_PI_2), [2.0, 2.0, 1.0, 1.0, 0.0, 5.0, 0.0, 5.0]);
    assert_eq!(crop([4.0, 1.0], 0.0), [3.0, 0.0, 3.0, 0.0, 0.0, 0.0, 5.0, 0.0]);
    assert_eq!(picture.thumbnail(2), (2, vec![127, 127]));
}
