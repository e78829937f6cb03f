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

    /// What it can be, in words.
    pub fn values(self) -> String {
        match self.range() {
            Range::Number { min, max, unit, off_below: None } => format!("{min} to {max}{unit}"),
            Range::Number { max, unit, off_below: Some(lowest), .. } => {
                format!("off, {lowest} to {max}{unit}")
            }
            Range::Choice { ids, .. } => ids.join(", "),
        }
    }

    fn off_below(self) -> Option<f32> {
        if let Range::Number { off_below, .. } = self.range() { off_below } else { None }
    }

    /// Whether this value of a number means "off". Hosts hand the lowest one back with a little rounding.
    pub fn is_off(self, plain: f32) -> bool {
        self.off_below().is_some_and(|lowest| plain < lowest - 0.04)
    }

    /// What someone has typed for it. None unless it is a value that the setting can take.
    pub fn typed(self, text: &str) -> Option<f32> {
        self.parse(text).ok()
    }

    /// Reads an id, a label or a number, which may be out of range.
    fn read(self, text: &str) -> Option<f32> {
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

/// As people type it: with its unit, in kHz or cm, with a decimal comma or marks between thousands, or with a typographic minus.
pub fn read_number(text: &str, unit: &str) -> Option<f32> {
    let plain = |letter: char| match letter {
        '−' | '–' | '‐' | '－' => '-',
        '．' => '.',
        '，' => ',',
        '０'..='９' => char::from(b'0' + (letter as u32 - '０' as u32) as u8),
        '\'' | '’' => ' ',
        _ if letter.is_whitespace() => ' ',
        _ => letter,
    };
    let (text, unit) =
        (String::from_iter(text.to_lowercase().chars().map(plain)), unit.trim().to_lowercase());
    let (number, typed_unit) = text
        .split_at(text.rfind(|letter: char| letter.is_ascii_digit() || letter == '.').map_or(0, |at| at + 1));
    let scale = match (unit.as_str(), typed_unit.trim()) {
        (own, typed) if typed.is_empty() || typed == own => 1.0,
        ("°", "º" | "deg" | "degree" | "degrees") => 1.0,
        ("hz", "k" | "khz" | "k hz") => 1000.0,
        ("m", "cm") => 0.01,
        ("m", "mm") | ("s", "ms") => 0.001,
        _ => return None,
    };
    let number = number.trim();
    let (sign, digits) = number
        .strip_prefix('-')
        .map_or((1.0, number.strip_prefix('+').unwrap_or(number)), |rest| (-1.0, rest));
    let value = match digits.split_once('k') {
        // As on a circuit diagram: 1k2.
        Some((whole, decimals)) if unit == "hz" && scale == 1.0 => {
            1000.0 * unsigned(&format!("{whole}.{decimals}"), false)?
        }
        _ => unsigned(digits.trim(), unit == "hz" && scale == 1.0)?,
    };
    Some((sign * scale * value) as f32).filter(|value| value.is_finite())
}

/// One mark before three digits can be either kind. It is between thousands only in a frequency that would otherwise be below hearing.
fn unsigned(text: &str, is_in_hertz: bool) -> Option<f64> {
    let is_mark = |letter| matches!(letter, '.' | ',' | ' ');
    let (groups, marks) = (Vec::from_iter(text.split(is_mark)), Vec::from_iter(text.matches(is_mark)));
    let is_thousand = |group: &&str| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
    let has_decimals = match marks[..] {
        [] | [.., " "] => false,
        [_] => {
            !(is_in_hertz
                && is_thousand(&groups[1])
                && groups[0].parse().is_ok_and(|whole: u32| (1..20).contains(&whole)))
        }
        [.., before, last] => before != last,
    };
    let (whole, decimals) = groups.split_at(groups.len() - usize::from(has_decimals));
    let are_thousands =
        whole.len() == 1 || ((1..=3).contains(&whole[0].len()) && whole[1..].iter().all(is_thousand));
    let number =
        [whole.concat()].into_iter().chain(decimals.iter().map(|own| format!(".{own}"))).collect::<String>();
    (are_thousands && number.starts_with(|first: char| first.is_ascii_digit() || first == '.'))
        .then(|| number.parse().ok())?
}

#[test]
fn numbers_are_read_as_people_type_them_or_not_at_all() {
    for (unit, value, spellings) in [
        (
            " Hz",
            Some(12_000.0),
            "12,000|12.000|12 000|12\u{202F}000 Hz|12'000|12k|12 kHz|12,000.0|12.000,00 hz|1.2e4|１２０００",
        ),
        (" Hz", Some(1200.0), "1.200 Hz|1,200|1.2k|1,2 kHz|1k2|1.200 kHz|+1200|1200."),
        (" Hz", Some(120.0), "120.000|120,000 Hz|0.120k|0,12 k"),
        (" dB", Some(-3.0), "−3 dB|-3db|– 3|-3,0|-3.000"),
        ("°", Some(1.5), "1,5|1.5°|1,500 degrees|1.5 deg"),
        (" m", Some(0.5), ".5|,5 m|50 cm|500mm"),
        (" Hz", None, "|k|12 00|1,2,3|1.2.3|12 dB|1.2k5|1k2k|--3|3-|nan|inf|1e99|12 000 0|1 2"),
        (" dB", None, "3k|3 Hz|3 %|0x10|-+3"),
    ] {
        spellings.split('|').for_each(|text| assert_eq!(read_number(text, unit), value, "{text}"));
    }
}
