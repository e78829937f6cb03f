//! The head tracker, as the editor sees it.

use super::project::Project;
use crate::files::text::printable;
use crate::tracking::Pose;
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

/// Counts the packets that the tracker's own thread receives.
#[derive(Default)]
pub struct TrackerMonitor {
    /// Poses and other packets, as counted when `seconds` began, and their rates before that.
    counts: [u32; 2],
    rates: [u32; 2],
    seconds: f64,
}

fn raw_pose(project: &Project) -> Option<Pose> {
    project.state.tracker.lock().latest()?.raw(project.stored().tracking.sender)
}

/// Takes the present pose for the sweet spot.
pub fn recentre(project: &mut Project) {
    if let Some(raw) = raw_pose(project) {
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
    pub fn reception(&self, project: &Project) -> Reception {
        let problem = project.state.tracker.lock().problem.clone();
        let is_on = project.stored().tracking.on;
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

    pub(super) fn update(&mut self, seconds: f64, project: &Project) {
        project.state.send_tracking();
        let latest = project.state.tracker.lock().latest();
        self.seconds += seconds;
        if self.seconds >= COUNTED_SECONDS {
            let counts = latest
                .map_or([0; 2], |latest| [&latest.poses, &latest.strays].map(|count| count.load(Relaxed)));
            let rate = |kind: usize| f64::from(counts[kind].saturating_sub(self.counts[kind])) / self.seconds;
            *self = Self { counts, rates: [0, 1].map(|kind| rate(kind).round() as u32), seconds: 0.0 };
        }
    }
}
