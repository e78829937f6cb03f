//! The system's cameras. The crates that cover all three systems need libclang or Apple's compiler to build, and link
//! what older or reduced systems lack, so that the whole program would not start there.

#[cfg_attr(target_os = "linux", path = "linux.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

use crate::Picture;
use anyhow::{Result, bail};
use std::fmt;

/// What is asked of a camera. It may give another size.
#[cfg(not(target_os = "macos"))]
const SIZE: [u32; 2] = [640, 480];

/// Why there is no picture, and what the user can do.
#[derive(Debug)]
enum Fault {
    Missing,
    Busy,
    Forbidden,
    Lost,
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Missing => write!(out, "no camera was found. Plug one in, and try again"),
            Self::Busy => write!(out, "another program is using the camera. Close it, and try again"),
            Self::Forbidden => write!(out, "Widthpot may not use the camera. {}", system::HOW_TO_ALLOW),
            Self::Lost => {
                write!(out, "the camera sends no pictures. Check its cable and its cover, and try again")
            }
        }
    }
}

impl std::error::Error for Fault {}

/// Two cameras of one make are told apart by a number.
fn numbered<T>(mut devices: Vec<(String, T)>) -> Vec<(String, T)> {
    for index in (0..devices.len()).rev() {
        let before = devices[..index].iter().filter(|other| other.0 == devices[index].0).count();
        if before > 0 {
            devices[index].0 += &format!(" ({})", before + 1);
        }
    }
    devices
}

/// Their names. It turns none of them on.
pub fn cameras() -> Result<Vec<String>> {
    Ok(numbered(system::devices()?).into_iter().map(|device| device.0).collect())
}

/// It is on for as long as it lives.
pub struct Camera(system::Stream);

impl Camera {
    /// macOS asks the program that started this one for its permission, and ends this one if that has never asked for a
    /// camera. So there, this starts the process afresh as one that answers for itself. Call it first of all.
    pub fn detach_from_host() {
        #[cfg(target_os = "macos")]
        system::disclaim();
    }

    /// With no name, it is the first.
    pub fn open(name: Option<&str>) -> Result<Self> {
        let mut devices = numbered(system::devices()?).into_iter().peekable();
        devices.peek().ok_or(Fault::Missing)?;
        match devices.find(|device| name.is_none_or(|name| name == device.0)) {
            Some((_, device)) => system::Stream::open(device).map(Self),
            None => {
                bail!("there is no camera \"{}\". Plug it in, or choose another", name.unwrap_or_default())
            }
        }
    }

    /// Waits for the next one.
    pub fn picture(&mut self) -> Result<Picture> {
        self.0.picture()
    }
}

/// From blue, green, red and a spare byte. `stride` is the bytes from one row to the next, and below zero from the bottom up.
#[cfg(any(test, not(target_os = "linux")))]
fn from_bgra(bytes: &[u8], [width, height]: [usize; 2], stride: isize) -> Result<Picture> {
    let step = stride.unsigned_abs();
    anyhow::ensure!(height > 0 && bytes.len() >= step * (height - 1) + 4 * width, Fault::Lost);
    Picture::of_rows(width, height, crate::picture::Colours::Rgb, |row, pixels| {
        let given = bytes[step * if stride < 0 { height - 1 - row } else { row }..].as_chunks().0;
        pixels.iter_mut().zip(given).for_each(|(pixel, &[blue, green, red, _])| *pixel = [red, green, blue]);
    })
}

#[test]
fn cameras_of_one_make_get_numbers() {
    let names = numbered(["A", "B", "A", "A"].map(|name| (name.into(), ())).into());
    assert_eq!(Vec::from_iter(names.iter().map(|name| &*name.0)), ["A", "B", "A (2)", "A (3)"]);
}

#[test]
fn rows_may_be_padded_or_run_from_the_bottom() {
    let bytes = [0, 10, 0, 0, 99, 99, 0, 20, 0, 0];
    let greens = |stride| from_bgra(&bytes, [1, 2], stride).ok().map(|picture| picture.thumbnail(2).1);
    assert_eq!([6, -6, 7].map(greens), [Some(vec![10, 20]), Some(vec![20, 10]), None]);
}
