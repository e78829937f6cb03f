//! Small TOML files of keys and values, as people write them. Every mistake comes with its line.

use anyhow::{Context, Result, anyhow, bail, ensure};
use std::ops::RangeInclusive;
use std::path::Path;
use toml::{Spanned, Value};

pub struct Entry {
    pub key: String,
    pub value: Value,
    line: usize,
}

/// Parses the file's text, and names the file in any error.
pub fn load<T>(path: &Path, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    let read = || parse(&super::text::decode(&super::read_at_most(path, super::store::MAX_BYTES)?)?);
    read().with_context(|| path.display().to_string())
}

/// The entries but `version`, in the order of their lines. `newest` is the newest version known.
pub fn entries(text: &str, newest: u32) -> Result<Vec<Entry>> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace('\u{a0}', " ");
    let line_at = |offset: usize| text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1;
    let table: std::collections::BTreeMap<Spanned<String>, Value> =
        toml::from_str(&text).map_err(|error| {
            let line = line_at(error.span().map_or(0, |span| span.start));
            let written = text.lines().nth(line - 1).unwrap_or_default();
            let advice = match () {
                _ if written.contains(['“', '”', '‘', '’', '„']) => "; use straight quotes",
                _ if written.contains('\\') => "; put a path with backslashes in single quotes",
                _ if written.contains(',') && !written.contains('[') => "; write decimals with a point",
                _ => "",
            };
            anyhow!("line {line}: {}{advice}", error.message().trim_end())
        })?;
    let entry = |(key, value): (Spanned<String>, Value)| Entry {
        line: line_at(key.span().start),
        key: key.get_ref().to_lowercase(),
        value,
    };
    let mut entries: Vec<_> = table.into_iter().map(entry).collect();
    entries.sort_by_key(|entry| entry.line);
    for version in entries.extract_if(.., |entry| entry.key == "version") {
        version.check(|version| {
            let number = version.whole(1..=u32::MAX.into())?;
            ensure!(number <= newest.into(), "version {number} needs a newer Widthpot");
            Ok(())
        })?;
    }
    ensure!(!entries.is_empty(), "it sets nothing");
    Ok(entries)
}

impl Entry {
    /// Adds the line to an error.
    pub fn check<T>(&self, read: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        read(self).with_context(|| format!("line {}", self.line))
    }

    /// Any plain value, as it would be typed.
    pub fn text(&self) -> Result<String> {
        match &self.value {
            Value::String(text) => Ok(text.trim().into()),
            Value::Boolean(on) => Ok(if *on { "on" } else { "off" }.into()),
            Value::Integer(_) | Value::Float(_) => Ok(self.value.to_string()),
            _ => bail!("{} must be a single value", self.key),
        }
    }

    pub fn number(&self, range: RangeInclusive<f32>) -> Result<f32> {
        let text = self.text()?;
        let number = crate::engine::read_number(&text, "").filter(|number| range.contains(number));
        number.with_context(|| {
            format!("{} must be a number from {} to {}, not {text}", self.key, range.start(), range.end())
        })
    }

    pub fn whole(&self, range: RangeInclusive<u64>) -> Result<u64> {
        let text = self.text()?;
        let number = text.trim_end_matches(".0").parse().ok().filter(|number| range.contains(number));
        number.with_context(|| {
            format!(
                "{} must be a whole number from {} to {}, not {text}",
                self.key,
                range.start(),
                range.end()
            )
        })
    }

    pub fn switch(&self) -> Result<bool> {
        match self.text()?.to_lowercase().as_str() {
            "on" | "true" | "yes" => Ok(true),
            "off" | "false" | "no" => Ok(false),
            other => bail!("{} must be true or false, not {other}", self.key),
        }
    }
}
