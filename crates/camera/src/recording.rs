//! Pictures from files, in place of a camera's.

use crate::picture::{Colours, Picture, ensure_size};
use anyhow::{Context, Result, bail, ensure};
use std::io::{BufRead, Read};
use std::path::PathBuf;
use y4m::Colorspace;

/// A folder's pictures are taken for a video of so many a second.
const USUAL_RATE: f64 = 30.0;
const MAX_FILE_BYTES: u64 = 200_000_000;

pub struct Recording {
    /// Pictures a second.
    pub rate: f64,
    pub pictures: Box<dyn Iterator<Item = Result<Picture>>>,
}

impl Recording {
    /// Those of `files` that are named as PNG or JPEG. A number in a name counts by its value, so 9 comes before 10.
    pub fn of_pictures(mut files: Vec<PathBuf>) -> Result<Self> {
        let is_picture = |ending: &std::ffi::OsStr| {
            ["png", "jpg", "jpeg"].iter().any(|own| ending.eq_ignore_ascii_case(own))
        };
        files.retain(|file| file.extension().is_some_and(is_picture));
        ensure!(!files.is_empty(), "it holds no PNG or JPEG picture");
        files.sort_by_cached_key(|file| {
            let name =
                file.as_os_str().as_encoded_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
            Vec::from_iter(
                name.map(|run| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run.to_vec())),
            )
        });
        let read = |file: &PathBuf| {
            ensure!(file.metadata()?.len() <= MAX_FILE_BYTES, "it is over {} MB", MAX_FILE_BYTES / 1_000_000);
            Picture::decode(&std::fs::read(file)?)
        };
        let pictures =
            files.into_iter().map(move |file| read(&file).with_context(|| file.display().to_string()));
        Ok(Self { rate: USUAL_RATE, pictures: Box::new(pictures) })
    }

    pub fn of_video(mut video: impl BufRead + 'static) -> Result<Self> {
        const ADVICE: &str = "convert it with `ffmpeg -i VIDEO -pix_fmt yuv420p video.y4m`";
        let mut header = Vec::new();
        video.by_ref().take(1024).read_until(b'\n', &mut header)?;
        ensure!(header.starts_with(b"YUV4MPEG2"), "it is not a Y4M video; {ADVICE}");
        let Ok(mut decoder) = y4m::decode(std::io::Cursor::new(header).chain(video)) else {
            bail!("its header is damaged, or names a size or colours that are not read; {ADVICE}")
        };
        let (width, height, ratio) = (decoder.get_width(), decoder.get_height(), decoder.get_framerate());
        ensure_size(width, height)?;
        ensure!(decoder.get_bit_depth() == 8, "it has more than 8 bits a sample; {ADVICE}");
        // The pixels that share a colour, across and down.
        let [across, down] = match decoder.get_colorspace() {
            Colorspace::C444 => [1, 1],
            Colorspace::C422 => [2, 1],
            _ => [2, 2],
        };
        let next = move || match decoder.read_frame() {
            Ok(frame) => {
                let planes = [frame.get_y_plane(), frame.get_u_plane(), frame.get_v_plane()];
                let stride = width.div_ceil(across);
                Some(Picture::of_rows(width, height, Colours::Yuv, |row, pixels| {
                    pixels
                        .iter_mut()
                        .zip(&planes[0][row * width..])
                        .for_each(|(pixel, &y)| *pixel = [y, 128, 128]);
                    // A grey video has no more planes.
                    let [us, vs] =
                        [1, 2].map(|plane| planes[plane].get(row / down * stride..).unwrap_or_default());
                    for (shared, (&u, &v)) in pixels.chunks_mut(across).zip(us.iter().zip(vs)) {
                        shared.iter_mut().for_each(|pixel| [pixel[1], pixel[2]] = [u, v]);
                    }
                }))
            }
            Err(y4m::Error::EOF) => None,
            Err(_) => Some(Err(anyhow::anyhow!("a picture of the video is damaged"))),
        };
        let rate = Some(ratio.num as f64 / ratio.den as f64).filter(|rate| (0.1..=1000.0).contains(rate));
        Ok(Self { rate: rate.unwrap_or(USUAL_RATE), pictures: Box::new(std::iter::from_fn(next)) })
    }
}
