//! The engine's settings as host parameters.

use crate::engine::{Choice, Mode, Range, Setting, Settings};
use nice_plug::prelude::*;
use nice_plug_core::context::gui::GuiContext;
use std::sync::Arc;

pub type Values = [f32; Setting::ALL.len()];

/// How the editor changes settings: in gestures, so that a host can record and undo them.
pub trait Automation {
    fn begin(&self, setting: Setting);
    fn set(&self, setting: Setting, plain: f32);
    fn end(&self, setting: Setting);
    /// The host's own bypass parameter, in one whole gesture.
    fn set_bypass(&self, on: bool);

    fn change(&self, setting: Setting, plain: f32) {
        self.begin(setting);
        self.set(setting, plain);
        self.end(setting);
    }
}

enum Parameter {
    Number(FloatParam),
    Choice(IntParam),
}

impl Parameter {
    fn new(setting: Setting, default: f32) -> Self {
        let (min, max) = setting.bounds();
        match setting.range() {
            Range::Number { unit: " Hz", .. } => {
                // A crossover's travel is shared out by octaves, roughly.
                let range = if min > 0.0 {
                    FloatRange::Skewed { min, max, factor: 0.4 }
                } else {
                    FloatRange::Linear { min, max }
                };
                let text = move |hz| if setting.is_off(hz) { "Off".into() } else { format!("{hz:.1} Hz") };
                Self::Number(
                    FloatParam::new(setting.name(), default, range)
                        .with_value_to_string(Arc::new(text))
                        .with_string_to_value(Arc::new(move |text| setting.typed(text))),
                )
            }
            Range::Number { unit, .. } => Self::Number(
                FloatParam::new(setting.name(), default, FloatRange::Linear { min, max })
                    .with_unit(unit)
                    // Adding zero turns "-0.00" into "0.00".
                    .with_value_to_string(Arc::new(|value| {
                        format!("{:.2}", (value * 100.0).round() / 100.0 + 0.0)
                    }))
                    .with_string_to_value(Arc::new(move |text| setting.typed(text))),
            ),
            Range::Choice { labels, .. } => {
                let param = IntParam::new(
                    setting.name(),
                    default as i32,
                    IntRange::Linear { min: 0, max: max as i32 },
                )
                .with_value_to_string(Arc::new(|index| {
                    labels.get(index as usize).copied().unwrap_or_default().into()
                }))
                .with_string_to_value(Arc::new(move |text| setting.typed(text).map(|index| index as i32)));
                Self::Choice(if setting.is_automatable() { param } else { param.non_automatable() })
            }
        }
    }

    fn value(&self) -> f32 {
        match self {
            Self::Number(param) => param.value(),
            Self::Choice(param) => param.value() as f32,
        }
    }

    fn pointer(&self) -> ParamPtr {
        match self {
            Self::Number(param) => param.as_ptr(),
            Self::Choice(param) => param.as_ptr(),
        }
    }
}

/// All that a host automates. It is made of atomics, so every thread can read it.
pub struct Parameters {
    pub defaults: Settings,
    /// In the order of [`Setting::ALL`].
    all: Vec<Parameter>,
    bypass: BoolParam,
}

impl Parameters {
    pub fn new(defaults: Settings) -> Arc<Self> {
        Arc::new(Self {
            defaults,
            all: Setting::ALL.iter().map(|&setting| Parameter::new(setting, defaults.get(setting))).collect(),
            bypass: BoolParam::new("Bypass", false).make_bypass(),
        })
    }

    /// In the order of [`Setting::ALL`].
    pub fn values(&self) -> Values {
        let mut values = [0.0; _];
        for (value, parameter) in values.iter_mut().zip(&self.all) {
            *value = parameter.value();
        }
        values
    }

    pub fn settings_at(&self, values: &Values) -> Settings {
        let mut settings = self.defaults;
        Setting::ALL.iter().zip(values).for_each(|(&setting, &plain)| settings.set(setting, plain));
        settings
    }

    pub fn settings(&self) -> Settings {
        self.settings_at(&self.values())
    }

    pub fn add_to_page(&self, setting: Setting, page: &mut impl RemoteControlsPage) {
        match &self.all[setting as usize] {
            Parameter::Number(param) => page.add_param(param),
            Parameter::Choice(param) => page.add_param(param),
        }
    }

    pub fn mode(&self) -> Mode {
        Mode::from_index(self.all[Setting::Mode as usize].value() as usize)
    }

    pub fn is_bypassed(&self) -> bool {
        self.bypass.value()
    }

    /// Changes go through the host, which then sets the parameters.
    pub fn through<'a>(&'a self, host: &'a GuiContext) -> impl Automation + 'a {
        ThroughHost(self, host.param_setter())
    }

    /// By its place among [`Self::pointers`], for a value that the host has not brought with any audio.
    pub fn set_normalized(&self, place: usize, value: f32) {
        // SAFETY: this is the host's side of the boundary, and the pointer is to a parameter that `self` holds.
        self.pointers().get(place).inspect(|own| _ = unsafe { own.1._internal_set_normalized_value(value) });
    }

    /// The ids and the parameters, in the order that hosts list them.
    pub(super) fn pointers(&self) -> Vec<(String, ParamPtr, String)> {
        let settings = Setting::ALL
            .iter()
            .zip(&self.all)
            .map(|(setting, parameter)| (setting.id(), parameter.pointer()));
        let mut all: Vec<_> = settings.collect();
        // Some hosts know a parameter by its place, and Bypass came last in the first release.
        all.insert(
            Setting::ALL.partition_point(|setting| setting.since() == 1),
            ("bypass", self.bypass.as_ptr()),
        );
        all.into_iter().map(|(id, pointer)| (id.into(), pointer, String::new())).collect()
    }
}

/// With no host, the parameters are set directly.
impl Automation for Parameters {
    fn begin(&self, _: Setting) {}

    fn set(&self, setting: Setting, plain: f32) {
        use nice_plug_core::params::InternalParamMut;
        // SAFETY: this is the host's side of the boundary, and here there is no other host. The
        // calls only store atomics.
        unsafe {
            match &self.all[setting as usize] {
                Parameter::Number(param) => param._internal_set_plain_value(plain),
                Parameter::Choice(param) => param._internal_set_plain_value(plain as i32),
            }
        };
    }

    fn end(&self, _: Setting) {}

    fn set_bypass(&self, on: bool) {
        // SAFETY: as in `set`, and the pointer is to a parameter that `self` holds.
        unsafe { self.bypass.as_ptr()._internal_set_normalized_value(f32::from(on)) };
    }
}

struct ThroughHost<'a>(&'a Parameters, ParamSetter<'a>);

impl Automation for ThroughHost<'_> {
    fn set_bypass(&self, on: bool) {
        self.1.begin_set_parameter(&self.0.bypass);
        self.1.set_parameter(&self.0.bypass, on);
        self.1.end_set_parameter(&self.0.bypass);
    }

    fn begin(&self, setting: Setting) {
        match &self.0.all[setting as usize] {
            Parameter::Number(param) => self.1.begin_set_parameter(param),
            Parameter::Choice(param) => self.1.begin_set_parameter(param),
        }
    }

    fn set(&self, setting: Setting, plain: f32) {
        match &self.0.all[setting as usize] {
            Parameter::Number(param) => self.1.set_parameter(param, plain),
            Parameter::Choice(param) => self.1.set_parameter(param, plain as i32),
        }
        // A host passes an edit back to the audio thread, but Ardour ignores a parameter that cannot be automated.
        if !setting.is_automatable() {
            self.0.set(setting, plain);
        }
    }

    fn end(&self, setting: Setting) {
        match &self.0.all[setting as usize] {
            Parameter::Number(param) => self.1.end_set_parameter(param),
            Parameter::Choice(param) => self.1.end_set_parameter(param),
        }
    }
}
