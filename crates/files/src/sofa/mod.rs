//! Reads SOFA (AES69) files of head-related or binaural room impulse responses.

mod container;
mod geometry;

use crate::engine::hrir::selection::select;
use crate::engine::hrir::set::{HrirSet, LONGEST_SECONDS, Measurement};
use anyhow::{Context, Result, anyhow, bail, ensure};
use container::{MAX_PLACES, Sofa, damaged, text};
use hdf5_pure::{AttrValue, File};
use std::collections::HashMap;

const MAX_VALUES: u64 = 64_000_000;

/// `name` serves if the file gives none.
pub fn from_bytes(bytes: Vec<u8>, name: &str) -> Result<HrirSet> {
    ensure!(!bytes.is_empty(), "the file is empty");
    if !hdf5_pure::is_hdf5_bytes(&bytes) {
        let is_page = bytes.trim_ascii_start().starts_with(b"<") || bytes.starts_with(b"\xEF\xBB\xBF<");
        ensure!(!is_page, "it is a web page, not a SOFA file; download the file itself");
        bail!("it is not a SOFA file");
    }
    let size = bytes.len() as u64;
    let read = move || Sofa { file: File::from_bytes(bytes).map_err(damaged)?, size }.read(name);
    std::panic::catch_unwind(read).unwrap_or_else(|_| Err(anyhow!("it is damaged")))
}

impl Sofa {
    fn read(&self, fallback_name: &str) -> Result<HrirSet> {
        let attributes = self.file.root().attrs().map_err(damaged)?;
        let [convention, kind] = ["SOFAConventions", "DataType"].map(|name| text(&attributes, name));
        ensure!(
            !convention.to_lowercase().contains("headphone"),
            "it holds a headphone's responses ({convention}), not a head's"
        );
        ensure!(
            !kind.starts_with("TF"),
            "it holds frequency-domain data ({convention}); Widthpot needs impulse responses"
        );
        ensure!(
            kind != "SOS",
            "it holds filter coefficients ({convention}); Widthpot needs impulse responses"
        );
        let data =
            self.array("Data.IR", MAX_VALUES)?.context("it holds no impulse responses (no Data.IR)")?;
        // The older FIRE has emitters before samples, and FIR-E has them last.
        let (count, receivers, taps, emitters, emitters_last) = match data.shape[..] {
            [count, receivers, taps] => (count, receivers, taps, 1, false),
            [count, receivers, emitters, taps] if kind == "FIRE" => (count, receivers, taps, emitters, false),
            [count, receivers, taps, emitters] => (count, receivers, taps, emitters, true),
            _ => bail!("its Data.IR has the unusual shape {:?}", data.shape),
        };
        ensure!(receivers == 2, "it has {receivers} receivers, and a head has two ears");
        ensure!(count * emitters * taps > 0, "it holds no responses");
        ensure!(
            (count * emitters) as u64 <= MAX_PLACES,
            "it has {} positions; the limit is {MAX_PLACES}",
            count * emitters
        );
        let (_, rates) = self.small_array("Data.SamplingRate")?.context("it names no sample rate")?;
        let rate = *rates.first().context("it names no sample rate")? as f32;
        ensure!(
            rates.iter().all(|&other| other as f32 == rate),
            "its sample rate is not the same for all measurements"
        );
        ensure!(
            rate < 1.0 || taps as f32 / rate <= LONGEST_SECONDS,
            "its responses last {:.1} s; the limit is {LONGEST_SECONDS} s",
            taps as f32 / rate
        );

        let places = geometry::places(self, count, emitters, data.shape.len() == 4)?;
        let delays = self.small_array("Data.Delay")?.map(|(_, values)| values).unwrap_or_default();
        let delay = |index: usize, ear: usize, emitter: usize| match delays.len() {
            0 => Ok(0.0),
            len if len == 2 * count * emitters => Ok(delays[(2 * index + ear) * emitters + emitter]),
            len if len == 2 * emitters => Ok(delays[ear * emitters + emitter]),
            len if len == 2 * count => Ok(delays[2 * index + ear]),
            len @ (1 | 2) => Ok(delays[ear % len]),
            len => Err(anyhow!("its Data.Delay has {len} values, which does not fit {count} measurements")),
        };
        let samples = data.dataset.read_f32().map_err(damaged)?;
        ensure!(
            samples.len() == 2 * count * emitters * taps,
            "it is damaged: Data.IR is not of its stated size"
        );
        let measurement = |place: usize| {
            let (index, emitter) = (place / emitters, place % emitters);
            let (first, step) = if emitters_last { (emitter, emitters) } else { (emitter * taps, 1) };
            let ear = |ear: usize| {
                samples[(2 * index + ear) * emitters * taps + first..]
                    .iter()
                    .step_by(step)
                    .take(taps)
                    .copied()
                    .collect()
            };
            let delays = [delay(index, 0, emitter)? as f32, delay(index, 1, emitter)? as f32];
            Ok(Measurement { direction: places[place].0, ears: [ear(0), ear(1)], delays })
        };
        let measurements = select(&places, taps).into_iter().map(measurement).collect::<Result<_>>()?;
        HrirSet { name: name(&attributes, fallback_name), rate, measurements }.checked()
    }
}

fn name(attributes: &HashMap<String, AttrValue>, fallback: &str) -> String {
    match ["DatabaseName", "ListenerShortName"].map(|name| text(attributes, name)) {
        [database, listener] if !listener.is_empty() && database.len() > 1 && database != "none" => {
            format!("{database} {listener}")
        }
        _ => fallback.into(),
    }
}
