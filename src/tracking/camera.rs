//! The helper process that watches the camera, `widthpot track`, as the plugin sees it. Poses come from it as
//! opentrack's packets, and all else as lines of JSON. It ends when its input closes, as it does if the host crashes.

use super::{Port, Pose, Sender};
use crate::files::cause;
use anyhow::{Context, Result, anyhow};
use parking_lot::Mutex;
use serde::{Deserialize, Serialize};
use std::io::{BufRead, BufReader, Read};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Weak};
use std::thread::JoinHandle;

const MAX_LINE_BYTES: u64 = 200_000;

/// One line from the helper.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Report {
    Cameras(Vec<String>),
    Preview(Preview),
    /// It ends after this. A clause without its full stop.
    Failed(String),
}

/// A small grey picture, as the camera sees it.
#[derive(Serialize, Deserialize)]
pub struct Preview {
    pub width: usize,
    /// In rows from the top, as Base64.
    pub greys: String,
    /// Points of the face that is followed, in the picture's pixels. Empty without one.
    pub face: Vec<[f32; 2]>,
}

#[derive(Clone, Default)]
pub struct CameraStatus {
    pub cameras: Vec<String>,
    pub preview: Option<Arc<Preview>>,
    /// Why the helper has ended.
    pub problem: Option<String>,
    /// What the helper sends at the sweet spot. It counts from where it first finds the face.
    pub centre: Pose,
}

/// All instances in the process share one. The helper ends with the last holder.
pub struct Camera {
    /// Empty for the first camera.
    name: String,
    pub port: Arc<Port>,
    status: Arc<Mutex<CameraStatus>>,
    helper: Child,
    reader: Option<JoinHandle<()>>,
}

impl Camera {
    pub fn start(program: &Path, name: &str) -> Result<Arc<Self>> {
        static ALL: Mutex<Vec<(std::path::PathBuf, Weak<Camera>)>> = Mutex::new(Vec::new());
        let mut all = ALL.lock();
        all.retain(|(_, camera)| camera.strong_count() > 0);
        let mut running = all.iter().filter(|own| own.0 == program).filter_map(|own| own.1.upgrade());
        if let Some(camera) = running.find(|camera| camera.name == name && camera.status().problem.is_none())
        {
            return Ok(camera);
        }
        let camera = Self::spawn(program, name).map(Arc::new)?;
        all.push((program.into(), Arc::downgrade(&camera)));
        Ok(camera)
    }

    fn spawn(program: &Path, name: &str) -> Result<Self> {
        let port =
            Port::open(0, false).map_err(|error| anyhow!("no port can be opened: {}", cause(&error)))?;
        let mut command = Command::new(program);
        command.args(["track", "--helper", "--port", &port.number().to_string()]);
        command.args((!name.is_empty()).then(|| format!("--camera={name}")));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        #[cfg(windows)]
        std::os::windows::process::CommandExt::creation_flags(
            &mut command,
            windows_sys::Win32::System::Threading::CREATE_NO_WINDOW,
        );
        let helper = command
            .spawn()
            .map_err(|error| anyhow!("{} does not start: {}", program.display(), cause(&error)))?;
        let mut camera = Self { name: name.into(), port, status: Arc::default(), helper, reader: None };
        let (output, status) =
            (camera.helper.stdout.take().context("the helper has no output")?, camera.status.clone());
        camera.reader = Some(
            std::thread::Builder::new()
                .name("widthpot-camera".into())
                .spawn(move || read(output, &status))?,
        );
        Ok(camera)
    }

    pub fn status(&self) -> CameraStatus {
        self.status.lock().clone()
    }

    /// Takes the present pose for the sweet spot.
    pub fn recentre(&self) {
        if let Some(pose) = self.port.latest.raw(Sender::Opentrack) {
            self.status.lock().centre = pose;
        }
    }
}

impl Drop for Camera {
    fn drop(&mut self) {
        drop((self.helper.kill(), self.helper.wait()));
        self.reader.take().map(JoinHandle::join);
    }
}

fn read(output: impl Read, status: &Mutex<CameraStatus>) {
    let (mut output, mut line) = (BufReader::new(output), Vec::new());
    while output.by_ref().take(MAX_LINE_BYTES).read_until(b'\n', &mut line).is_ok_and(|count| count > 0) {
        match serde_json::from_slice(&std::mem::take(&mut line)) {
            Ok(Report::Cameras(names)) => status.lock().cameras = names,
            Ok(Report::Preview(preview)) => status.lock().preview = Some(preview.into()),
            Ok(Report::Failed(problem)) => status.lock().problem = Some(problem),
            Err(_) => {}
        }
    }
    let mut status = status.lock();
    status.preview = None;
    status.problem.get_or_insert(
        "the Widthpot program has stopped. See that it is as new as the plugin, and try again".into(),
    );
}
