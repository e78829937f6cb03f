//! Video4Linux.

use super::{Fault, SIZE};
use crate::picture::{Colours, Picture};
use anyhow::{Context, Result};
use linuxvideo::format::{PixFormat, PixelFormat};
use linuxvideo::stream::ReadStream;
use linuxvideo::{BufType, Device, Fract};
use std::io::{Error, ErrorKind};

pub const HOW_TO_ALLOW: &str = "Add yourself to the group \"video\", and log in again";
/// A camera may send a few broken pictures as it starts.
const TRIES: usize = 60;

fn fault(error: Error) -> anyhow::Error {
    match error.kind() {
        ErrorKind::PermissionDenied => Fault::Forbidden.into(),
        ErrorKind::ResourceBusy => Fault::Busy.into(),
        _ => Fault::Lost.into(),
    }
}

/// It leaves out infrared cameras, and the nodes that carry only a camera's data.
pub fn devices() -> Result<Vec<(String, (Device, PixelFormat))>> {
    let (mut found, mut is_forbidden) = (Vec::new(), false);
    for device in linuxvideo::list().into_iter().flatten() {
        let Ok(device) =
            device.inspect_err(|error| is_forbidden |= error.kind() == ErrorKind::PermissionDenied)
        else {
            continue;
        };
        let formats = device.formats(BufType::VIDEO_CAPTURE).map_while(Result::ok);
        let offered = Vec::from_iter(formats.map(|format| format.pixel_format()));
        let format =
            [PixelFormat::YUYV, PixelFormat::MJPG].into_iter().find(|format| offered.contains(format));
        if let (Some(format), Ok(about)) = (format, device.capabilities()) {
            found.push((about.card().to_owned(), (device, format)));
        }
    }
    anyhow::ensure!(!(found.is_empty() && is_forbidden), Fault::Forbidden);
    found.sort_by_cached_key(|(_, (device, _))| device.path().ok());
    Ok(found)
}

pub struct Stream {
    stream: ReadStream,
    /// The width, the height and the bytes of a row, unless the pictures are JPEG.
    plain: Option<[usize; 3]>,
}

impl Stream {
    pub fn open((device, format): (Device, PixelFormat)) -> Result<Self> {
        let capture = device.video_capture(PixFormat::new(SIZE[0], SIZE[1], format)).map_err(fault)?;
        // Not every camera can be told.
        drop(capture.set_frame_interval(Fract::new(1, 30)));
        let given = capture.format();
        let sizes = [given.width(), given.height(), given.bytes_per_line().max(2 * given.width())];
        let plain = (given.pixel_format() == PixelFormat::YUYV).then(|| sizes.map(|size| size as usize));
        Ok(Self { stream: capture.into_stream().map_err(fault)?, plain })
    }

    pub fn picture(&mut self) -> Result<Picture> {
        for _ in 0..TRIES {
            let picture = self.stream.dequeue(|bytes| {
                let read = || {
                    self.plain.map_or_else(|| Picture::decode(&bytes), |sizes| from_yuyv(&bytes, sizes)).ok()
                };
                Ok((!bytes.is_error()).then(read).flatten())
            });
            if let Some(picture) = picture.map_err(fault)? {
                return Ok(picture);
            }
        }
        Err(Fault::Lost.into())
    }
}

/// Two pixels share four bytes.
fn from_yuyv(bytes: &[u8], [width, height, stride]: [usize; 3]) -> Result<Picture> {
    let bytes = bytes.get(..height * stride).context("it is cut off")?;
    Picture::of_rows(width & !1, height, Colours::Yuv, |row, pixels| {
        for (pair, &[left, u, right, v]) in
            pixels.as_chunks_mut().0.iter_mut().zip(bytes[row * stride..].as_chunks().0)
        {
            *pair = [[left, u, v], [right, u, v]];
        }
    })
}

#[test]
fn each_cause_has_its_advice() {
    let advice = |number| fault(Error::from_raw_os_error(number)).to_string();
    assert!(advice(13).contains("group") && advice(16).contains("Close it") && advice(19).contains("cable"));
}

#[test]
fn two_pixels_share_their_colour() {
    let picture = from_yuyv(&[16, 128, 235, 128], [2, 1, 4]).unwrap();
    assert_eq!(picture.thumbnail(2).1, [16, 235]);
    assert!(from_yuyv(&[16, 128, 235], [2, 1, 4]).is_err());
}
