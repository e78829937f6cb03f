//! What the editor has asked of the host's parameters.

use crate::engine::{Setting, Settings};
use crate::plugin::{Automation, Parameters};
use parking_lot::Mutex;
use std::sync::Arc;

/// A host that has not handed a value back by then has put another in its place.
const HANDED_BACK_SECONDS: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Parameter {
    Setting(Setting),
    Bypass,
}

impl Parameter {
    pub fn name(self) -> &'static str {
        match self {
            Self::Setting(setting) => setting.name(),
            Self::Bypass => "Bypass",
        }
    }

    /// Hosts hand values back with a little rounding.
    pub fn are_alike(self, a: f32, b: f32) -> bool {
        let (min, max) = if let Self::Setting(setting) = self { setting.bounds() } else { (0.0, 1.0) };
        (a - b).abs() <= 1e-5 * (max - min)
    }

    pub fn change(self, plain: f32, host: &dyn Automation) {
        match self {
            Self::Setting(setting) => host.change(setting, plain),
            Self::Bypass => host.set_bypass(plain == 1.0),
        }
    }

    fn read(self, params: &Parameters) -> f32 {
        match self {
            Self::Setting(setting) => params.values()[setting as usize],
            Self::Bypass => params.is_bypassed().into(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Change {
    pub parameter: Parameter,
    pub before: f32,
    pub after: f32,
}

#[derive(Default)]
struct Entries {
    /// Since they were last taken, with one for each parameter.
    changes: Vec<Change>,
    /// Values that the host has yet to hand back, and for how many seconds.
    in_flight: Vec<(Parameter, f32, f64)>,
}

/// Notes the editor's changes, which tells them from the host's own. A host applies a change only with
/// its next block of audio, so the journal also knows where each parameter is about to be.
#[derive(Clone)]
pub struct Journal {
    params: Arc<Parameters>,
    entries: Arc<Mutex<Entries>>,
}

impl Journal {
    pub fn new(params: Arc<Parameters>) -> Self {
        Self { params, entries: Arc::default() }
    }

    /// The way to `host` for all that the user does.
    pub fn recording<'a>(&self, host: &'a dyn Automation) -> impl Automation + use<'a> {
        Recording { journal: self.clone(), host }
    }

    /// The value once the host has applied what it was sent.
    pub fn value(&self, parameter: Parameter) -> f32 {
        let in_flight = &self.entries.lock().in_flight;
        in_flight.iter().find(|own| own.0 == parameter).map_or(parameter.read(&self.params), |own| own.1)
    }

    /// As [`Self::value`], for every setting.
    pub fn settings(&self) -> Settings {
        self.params.settings_at(&std::array::from_fn(|at| self.value(Parameter::Setting(Setting::ALL[at]))))
    }

    pub fn wait(&self, seconds: f64) {
        self.entries.lock().in_flight.retain_mut(|(parameter, value, waited)| {
            *waited += seconds;
            *waited < HANDED_BACK_SECONDS && !parameter.are_alike(*value, parameter.read(&self.params))
        });
    }

    /// Leaves out a parameter that is back where it was.
    pub fn take_changes(&self) -> Vec<Change> {
        let mut changes = std::mem::take(&mut self.entries.lock().changes);
        changes.retain(|change| !change.parameter.are_alike(change.before, change.after));
        changes
    }

    pub fn clear(&self) {
        *self.entries.lock() = Entries::default();
    }

    fn note(&self, parameter: Parameter, after: f32) {
        let before = self.value(parameter);
        let Entries { changes, in_flight } = &mut *self.entries.lock();
        match changes.iter_mut().find(|change| change.parameter == parameter) {
            Some(change) => change.after = after,
            None => changes.push(Change { parameter, before, after }),
        }
        in_flight.retain(|own| own.0 != parameter);
        in_flight.push((parameter, after, 0.0));
    }
}

struct Recording<'a> {
    journal: Journal,
    host: &'a dyn Automation,
}

impl Automation for Recording<'_> {
    fn begin(&self, setting: Setting) {
        self.host.begin(setting);
    }

    fn set(&self, setting: Setting, plain: f32) {
        let (min, max) = setting.bounds();
        self.journal.note(Parameter::Setting(setting), plain.clamp(min, max));
        self.host.set(setting, plain);
    }

    fn end(&self, setting: Setting) {
        self.host.end(setting);
    }

    fn set_bypass(&self, on: bool) {
        self.journal.note(Parameter::Bypass, on.into());
        self.host.set_bypass(on);
    }
}
