//! The head tracker or the camera, as the editor sees it.

use super::interface::{Interface, Page};
use super::project::Project;
use crate::files::text::printable;
use crate::plugin::tracker::CameraInUse;
use crate::tracking::camera::{Camera, CameraStatus};
use crate::tracking::learn::Lesson;
use crate::tracking::{Pose, program};
use anyhow::{Context, Result, anyhow};
use std::sync::atomic::Ordering::Relaxed;

/// Packets are counted over this many seconds.
const COUNTED_SECONDS: f64 = 0.5;

#[derive(Clone, Debug, PartialEq)]
pub enum Reception {
    Off,
    Failed(String),
    Waiting,
    /// Packets arrive, but none holds a pose. An OSC message has an address.
    Unreadable(Option<String>),
    /// So many poses a second.
    Live(u32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TrackerChoice {
    Off,
    Camera,
    Port,
}

/// What the user is to do now.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LearnStep {
    LookAhead,
    TurnLeft,
    /// They have turned.
    Finish,
}

/// Counts the packets that the tracker's own thread receives, and takes the user through Learn.
#[derive(Default)]
pub struct TrackerMonitor {
    /// Poses and other packets, as counted when `seconds` began, and their rates before that.
    counts: [u32; 2],
    rates: [u32; 2],
    seconds: f64,
    learning: Option<(LearnStep, Lesson)>,
}

fn raw_pose(project: &Project) -> Option<Pose> {
    project.state.tracker.lock().latest()?.raw(project.stored().tracking.sender)
}

/// The camera is tried afresh each time.
pub fn choose(choice: TrackerChoice, project: &mut Project) {
    let start = || {
        let camera = program::find(&project.home)
            .and_then(|program| Camera::start(&program, &project.preferences.camera));
        CameraInUse {
            camera: camera.map_err(|error| format!("{error:#}")),
            is_mirrored: project.preferences.camera_mirrors,
        }
    };
    let camera = (choice == TrackerChoice::Camera).then(start);
    project.state.tracker.lock().camera = camera;
    if project.stored().tracking.on != (choice == TrackerChoice::Port) {
        project.edit(|stored| stored.tracking.on ^= true);
    }
}

/// Takes the present pose for the sweet spot.
pub fn recentre(project: &mut Project) {
    let has_camera = project.state.tracker.lock().running_camera().map(Camera::recentre).is_some();
    if let Some(raw) = raw_pose(project).filter(|_| !has_camera) {
        project.edit(|stored| stored.tracking.centre = raw);
    }
}

pub fn allow_other_devices(allowed: bool, project: &mut Project) -> Result<()> {
    project.edit(|stored| stored.tracking.network = allowed);
    project.state.set_network_consent(allowed);
    project.change_preferences(|preferences| preferences.allows_network = allowed)
}

pub fn port_number(typed: &str) -> Result<u16> {
    let number = typed.trim().parse().ok().filter(|&number| number > 0);
    number.with_context(|| format!("must be a number from 1 to 65535, not \"{typed}\""))
}

pub fn set_port(typed: &str, project: &mut Project) -> Result<()> {
    let number = port_number(typed).map_err(|error| anyhow!("it {error}"))?;
    project.edit(|stored| stored.tracking.port = Some(number));
    Ok(())
}

impl TrackerMonitor {
    pub fn choice(&self, project: &Project) -> TrackerChoice {
        match (project.state.tracker.lock().camera.is_some(), project.stored().tracking.on) {
            (true, _) => TrackerChoice::Camera,
            (_, true) => TrackerChoice::Port,
            _ => TrackerChoice::Off,
        }
    }

    pub fn camera(&self, project: &Project) -> CameraStatus {
        project.state.tracker.lock().running_camera().map(Camera::status).unwrap_or_default()
    }

    pub fn learn_step(&self) -> Option<LearnStep> {
        self.learning.as_ref().map(|learning| learning.0)
    }

    pub(super) fn learn(&mut self, step: Option<LearnStep>, project: &mut Project) -> Result<()> {
        self.note_messages(project);
        match (step, self.learning.take()) {
            (Some(LearnStep::Finish), Some((_, lesson))) => {
                let advice = "nothing that it sends has followed your turn. Check that it sends to this port, and turn further";
                let mapping = lesson.mapping().context(advice)?;
                project.edit(|stored| {
                    stored.tracker_mapping = Some(mapping);
                    (stored.tracking.centre[2], stored.tracking.flips[2]) = (0.0, false);
                });
            }
            (Some(LearnStep::TurnLeft), Some((_, mut lesson))) => {
                lesson.begin_here();
                self.learning = Some((LearnStep::TurnLeft, lesson));
            }
            (Some(LearnStep::LookAhead), _) => {
                self.learning = Some((LearnStep::LookAhead, Lesson::default()))
            }
            _ => {}
        }
        Ok(())
    }

    fn note_messages(&mut self, project: &Project) {
        if let (Some((_, lesson)), Some(port)) = (&mut self.learning, project.state.tracker.lock().port()) {
            lesson.note(port.take_messages());
        }
    }

    pub fn reception(&self, project: &Project) -> Reception {
        let problem = project.state.tracker.lock().problem.clone();
        let is_on = self.choice(project) != TrackerChoice::Off;
        match (problem, raw_pose(project), self.rates) {
            _ if !is_on => Reception::Off,
            (Some(problem), ..) => Reception::Failed(problem),
            (_, Some(_), [poses, _]) => Reception::Live(poses),
            (_, None, [0, strays]) if strays > 0 => {
                let latest = project.state.tracker.lock().latest();
                let address = latest.and_then(|latest| latest.unknown_address.lock().clone());
                Reception::Unreadable(address.map(|address| printable(&address).chars().take(60).collect()))
            }
            _ => Reception::Waiting,
        }
    }

    pub(super) fn update(&mut self, seconds: f64, interface: &Interface, project: &Project) {
        project.state.send_tracking();
        if !interface.shows_page(Page::Tracking) || self.choice(project) != TrackerChoice::Port {
            self.learning = None;
        }
        self.note_messages(project);
        let latest = project.state.tracker.lock().latest();
        self.seconds += seconds;
        if self.seconds >= COUNTED_SECONDS {
            let counts = latest
                .map_or([0; 2], |latest| [&latest.poses, &latest.strays].map(|count| count.load(Relaxed)));
            let rate = |kind: usize| f64::from(counts[kind].saturating_sub(self.counts[kind])) / self.seconds;
            (self.rates, self.counts, self.seconds) =
                ([0, 1].map(|kind| rate(kind).round() as u32), counts, 0.0);
        }
    }
}
