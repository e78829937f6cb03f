//! `widthpot track`.

use super::console;
use crate::files::{cause, files_in, text::printable};
use crate::tracking::Sender;
use crate::tracking::camera::{Preview, Report};
use crate::tracking::packet::as_opentrack;
use anyhow::{Context, Result, anyhow, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::json;
use std::io::{BufReader, Write};
use std::net::{Ipv4Addr, UdpSocket};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use widthpot_camera::{Camera, Face, HeadPose, HeadTracker, Picture, Recording, cameras};

/// Pixels along the preview's longer side.
const PREVIEW_SIDE: usize = 160;
const PREVIEW_SECONDS: f64 = 0.06;
/// The preview shows one landmark in so many.
const PREVIEW_STEP: usize = 9;

#[derive(clap::Args)]
pub struct Arguments {
    /// The camera's name [default: the first]
    #[arg(long, value_name = "NAME")]
    camera: Option<String>,
    /// Print the cameras' names and stop
    #[arg(long)]
    list: bool,
    /// In place of a camera: a Y4M video, or a folder of PNG or JPEG pictures at 30 a second
    #[arg(long, value_name = "VIDEO|FOLDER")]
    from: Option<PathBuf>,
    /// Write each pose as a line of JSON
    #[arg(long)]
    print: bool,
    /// Add the face's 468 landmarks to each line, in pixels
    #[arg(long, requires = "print")]
    landmarks: bool,
    /// Send the poses to this port of this computer, as opentrack does [default: 4242, or none with --print]
    #[arg(long, value_name = "N", value_parser = crate::app::port_number)]
    port: Option<u16>,
    /// The degrees that the picture spans from side to side. It matters to the distance, and little to the rest.
    #[arg(long, value_name = "DEGREES", default_value_t = 60, value_parser = clap::value_parser!(u8).range(10..=150))]
    field_of_view: u8,
    /// For the plugin: report to it, and end when the input closes
    #[arg(long, hide = true, conflicts_with = "print")]
    helper: bool,
}

pub fn run(arguments: Arguments) -> Result<()> {
    if arguments.list {
        let names = cameras()?;
        ensure!(!names.is_empty(), "no camera was found");
        return console::print(&String::from_iter(names.iter().map(|name| printable(name) + "\n")));
    }
    if !arguments.helper {
        return track(&arguments);
    }
    Camera::detach_from_host();
    std::thread::spawn(|| {
        drop(std::io::copy(&mut std::io::stdin(), &mut std::io::sink()));
        // At once, as a camera that hangs would keep the other thread.
        std::process::exit(0)
    });
    track(&arguments).inspect_err(|error| _ = write_line(&Report::Failed(format!("{error:#}"))))
}

/// False once nobody reads.
fn write_line(line: &impl serde::Serialize) -> bool {
    serde_json::to_string(line).is_ok_and(|line| writeln!(std::io::stdout(), "{line}").is_ok())
}

fn recording(path: &Path) -> Result<Recording> {
    let recording = match path.is_dir() {
        true => Recording::of_pictures(files_in(path)?),
        false => std::fs::File::open(path)
            .map_err(|error| anyhow!(cause(&error)))
            .and_then(|file| Recording::of_video(BufReader::new(file))),
    };
    recording.with_context(|| path.display().to_string())
}

/// Each with its time in seconds.
type Pictures = Box<dyn Iterator<Item = Result<(Picture, f64)>>>;

/// A recording plays at its own speed if `is_live`, and otherwise as fast as it can.
fn pictures(arguments: &Arguments, is_live: bool) -> Result<Pictures> {
    let start = Instant::now();
    let Some(Recording { rate, pictures }) = arguments.from.as_deref().map(recording).transpose()? else {
        if arguments.helper {
            write_line(&Report::Cameras(cameras()?));
        }
        let mut camera = Camera::open(arguments.camera.as_deref())?;
        return Ok(Box::new(std::iter::repeat_with(move || {
            Ok((camera.picture()?, start.elapsed().as_secs_f64()))
        })));
    };
    Ok(Box::new(pictures.enumerate().map(move |(frame, picture)| {
        let time = frame as f64 / rate;
        if is_live {
            std::thread::sleep(Duration::from_secs_f64(time).saturating_sub(start.elapsed()));
        }
        Ok((picture?, time))
    })))
}

fn track(arguments: &Arguments) -> Result<()> {
    let port = arguments.port.or((!arguments.print).then(|| Sender::Opentrack.usual_port()));
    let socket = port
        .map(|port| UdpSocket::bind((Ipv4Addr::LOCALHOST, 0)).map(|socket| (socket, port)))
        .transpose()?;
    let mut tracker = HeadTracker::new(arguments.field_of_view.into())?;
    let (mut first, mut previewed) = (None, f64::MIN);
    for (frame, picture) in pictures(arguments, socket.is_some())?.enumerate() {
        let (picture, time) = picture?;
        let found = tracker.step(&picture, time)?;
        // While the face is lost nothing is sent, and the plugin goes home.
        if let (Some((socket, port)), Some((pose, _))) = (&socket, &found) {
            let first: &HeadPose = first.get_or_insert(*pose);
            let moved = [pose.x - first.x, first.distance - pose.distance, pose.yaw - first.yaw];
            // Nobody may be listening yet.
            drop(socket.send_to(&as_opentrack(moved), (Ipv4Addr::LOCALHOST, *port)));
        }
        if arguments.print && !write_line(&printed(frame, time, found.as_ref(), arguments.landmarks)) {
            break;
        }
        if arguments.helper && time - previewed >= PREVIEW_SECONDS {
            previewed = time;
            write_line(&Report::Preview(preview(&picture, found.as_ref().map(|found| &found.1))));
        }
    }
    Ok(())
}

fn printed(
    frame: usize,
    time: f64,
    found: Option<&(HeadPose, Face)>,
    with_landmarks: bool,
) -> serde_json::Value {
    let rounded = |value: f32| (1e4 * f64::from(value)).round() / 1e4;
    let of_pose = |value: fn(&HeadPose) -> f32| found.map(|found| rounded(value(&found.0)));
    let mut line = json!({
        "frame": frame,
        "seconds": (1e4 * time).round() / 1e4,
        "face": found.is_some(),
        "yaw": of_pose(|pose| pose.yaw),
        "x": of_pose(|pose| pose.x),
        "distance": of_pose(|pose| pose.distance),
    });
    if with_landmarks {
        line["landmarks"] =
            json!(found.map(|found| Vec::from_iter(found.1.landmarks.iter().map(|own| own.map(rounded)))));
    }
    line
}

fn preview(picture: &Picture, face: Option<&Face>) -> Preview {
    let (width, greys) = picture.thumbnail(PREVIEW_SIDE);
    let scale = width as f32 / picture.width as f32;
    let points = face.into_iter().flat_map(|face| &face.landmarks).step_by(PREVIEW_STEP);
    Preview {
        width,
        greys: BASE64_STANDARD.encode(greys),
        face: points.map(|[x, y, _]| [scale * x, scale * y]).collect(),
    }
}
