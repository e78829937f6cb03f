//! Reads and writes the ids and values of settings.

use super::{Range, Setting};
use anyhow::{Result, anyhow, bail};

impl Setting {
    pub fn from_id(id: &str) -> Result<Self> {
        let found = Self::ALL.iter().copied().find(|setting| setting.id().eq_ignore_ascii_case(id.trim()));
        found.ok_or_else(|| {
            let ids: Vec<_> = Self::ALL.iter().map(|setting| setting.id()).collect();
            anyhow!("there is no setting \"{id}\"; the settings are {}", ids.join(", "))
        })
    }

    /// The lowest and highest plain value.
    pub fn bounds(self) -> (f32, f32) {
        match self.range() {
            Range::Number { min, max, .. } => (min, max),
            Range::Choice { ids, .. } => (0.0, (ids.len() - 1) as f32),
        }
    }

    fn off_below(self) -> Option<f32> {
        if let Range::Number { off_below, .. } = self.range() { off_below } else { None }
    }

    /// Whether this value of a number means "off". Hosts hand the lowest one back with a little rounding.
    pub fn is_off(self, plain: f32) -> bool {
        self.off_below().is_some_and(|lowest| plain < lowest - 0.04)
    }

    /// Reads an id, a label or a number, which may be out of range.
    pub fn read(self, text: &str) -> Option<f32> {
        let text = text.trim().to_lowercase();
        match self.range() {
            Range::Number { .. } if text == "off" && self.is_off(0.0) => Some(0.0),
            Range::Number { unit, .. } => read_number(&text, unit),
            Range::Choice { ids, labels } => {
                let text = text.replace(',', ".");
                let index = ids
                    .iter()
                    .zip(labels)
                    .position(|(id, label)| text == *id || text == label.to_lowercase());
                index.map(|index| index as f32)
            }
        }
    }

    /// The value as [`Self::parse`] takes it.
    pub fn write(self, plain: f32) -> String {
        match self.range() {
            Range::Number { .. } if self.is_off(plain) => "off".into(),
            Range::Number { .. } => plain.to_string(),
            Range::Choice { ids, .. } => ids[(plain as usize).min(ids.len() - 1)].into(),
        }
    }

    /// As [`Self::read`], but anything outside the range is an error that says what is allowed.
    pub fn parse(self, text: &str) -> Result<f32> {
        let (min, max) = self.bounds();
        match (self.read(text), self.range()) {
            (Some(value), _) if (min..=max).contains(&value) && (value == min || !self.is_off(value)) => {
                Ok(value)
            }
            (_, Range::Number { off_below: Some(lowest), .. }) => {
                bail!("{} must be off or a number from {lowest} to {max}, not \"{text}\"", self.id())
            }
            (_, Range::Number { .. }) => {
                bail!("{} must be a number from {min} to {max}, not \"{text}\"", self.id())
            }
            (_, Range::Choice { ids, .. }) => {
                bail!("{} must be one of {}, not \"{text}\"", self.id(), ids.join(", "))
            }
        }
    }
}

/// As people type it: with its unit, in kHz, with a decimal comma or with a typographic minus.
pub fn read_number(text: &str, unit: &str) -> Option<f32> {
    let text = text.trim().to_lowercase();
    let number = text.strip_suffix(&unit.trim().to_lowercase()).unwrap_or(&text).trim();
    let (number, scale) = match number.strip_suffix('k') {
        Some(thousands) if unit.trim() == "Hz" => (thousands.trim(), 1000.0),
        _ => (number, 1.0),
    };
    let value: f32 = number.replace(',', ".").replace('−', "-").parse().ok()?;
    Some(scale * value).filter(|value| value.is_finite())
}
