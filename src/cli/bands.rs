//! The part of `widthpot analyze` that measures a mono or stereo file's width by frequency.

use crate::engine::analysis::width_match::{
    Distance, Fit, REACHED_DB, SOLVED, band_edges, is_estimate, output_spectrum, solve,
};
use crate::engine::analysis::width_spectrum::WidthSpectrum;
use crate::engine::{Output, Settings, Source, Widening};
use crate::files::reading::Reading;
use crate::files::reference::{self, Measured};
use anyhow::{Context, Result};
use serde_json::{Map, Value, json};
use std::fmt::Write;
use std::path::Path;

const BAND_NAMES: [&str; 3] = ["low", "mid", "high"];

pub struct Bands {
    /// By JSON key. The output is what natural widening gives on a stereo pair.
    spectra: Vec<(&'static str, WidthSpectrum)>,
    settings: Settings,
    fit: Option<Fit>,
}

fn rounded(value: Option<f32>, decimals: i32) -> Option<f64> {
    // Adding zero turns −0 into 0.
    value.map(|value| (f64::from(value) * 10f64.powi(decimals)).round() / 10f64.powi(decimals) + 0.0)
}

fn measure(path: &Path, reading: &Reading, settings: &Settings) -> Result<(WidthSpectrum, f32)> {
    let Measured { spectrum, rate, warnings } = reference::measure(path, reading, settings, |_| Ok(()))?;
    warnings.iter().for_each(super::console::warn);
    Ok((spectrum, rate))
}

impl Bands {
    /// With a reference, the pot, the bands and the crossovers of `settings` are set to match it.
    pub fn measure(
        input: &Path,
        reading: &Reading,
        reference: Option<&Path>,
        mut settings: Settings,
    ) -> Result<Self> {
        let (own, rate) = measure(input, reading, &settings)?;
        let (mut spectra, mut fit) = (Vec::new(), None);
        if let Some(path) = reference {
            let (aim, _) = measure(path, &Reading { track: None, ..reading.clone() }, &Settings::default())?;
            (settings.widening, settings.output) = (Widening::Natural, Output::Stereo);
            settings.source = Source::Spread;
            let solved = solve(&own, &aim, &settings, 1.0, rate).with_context(|| {
                format!("{} and {} have no band with sound in both", input.display(), path.display())
            })?;
            warn_of_misses(&solved);
            (settings, fit) = (solved.settings, Some(solved));
            spectra.push(("reference", aim));
        }
        if (settings.widening, settings.output) == (Widening::Natural, Output::Stereo)
            && !is_estimate(&settings)
        {
            spectra.push(("output", output_spectrum(&own, &settings, rate)));
        }
        spectra.insert(0, ("input", own));
        Ok(Self { spectra, settings, fit })
    }

    fn row(&self, from: f32, to: f32) -> Map<String, Value> {
        let mut row = Map::new();
        row.insert("from_hz".into(), json!(rounded(Some(from), 1)));
        row.insert("to_hz".into(), json!(rounded(Some(to), 1)));
        for (key, spectrum) in &self.spectra {
            row.insert((*key).into(), json!(rounded(spectrum.width_db(from, to), 2)));
        }
        row.insert("correlation".into(), json!(rounded(self.spectra[0].1.correlation(from, to), 3)));
        row
    }

    pub fn json(&self) -> Map<String, Value> {
        let bands = BAND_NAMES.into_iter().zip(band_edges(&self.settings));
        let bands: Map<_, _> =
            bands.map(|(name, (from, to))| (name.into(), self.row(from, to).into())).collect();
        let thirds: Vec<_> = WidthSpectrum::third_octaves().map(|(_, from, to)| self.row(from, to)).collect();
        let mut all =
            Map::from_iter([("bands".into(), bands.into()), ("third_octaves".into(), thirds.into())]);
        if let Some(Fit { before, after, .. }) = self.fit {
            let [before, after] = [before, after].map(|distance| rounded(Some(distance.rms_db), 2));
            all.insert("rms_error".into(), json!({ "before": before, "after": after }));
            let value = |setting| json!(rounded(Some(self.settings.get(setting)), 1));
            all.insert(
                "match".into(),
                SOLVED.map(|setting| (setting.id(), value(setting))).into_iter().collect(),
            );
        }
        all
    }

    pub fn text(&self) -> Result<String> {
        let mut text = format!("Side over mid in dB, and the input's correlation\n{:<22}", "Hz");
        for (key, _) in &self.spectra {
            write!(text, "{key:>11}")?;
        }
        text += "  correlation\n";
        let thirds =
            WidthSpectrum::third_octaves().map(|(centre, from, to)| (format!("{centre:.0}"), from, to));
        let bands = BAND_NAMES.into_iter().zip(band_edges(&self.settings));
        let bands = bands.map(|(name, (from, to))| (format!("{name}: {from:.0} to {to:.0}"), from, to));
        let shown = |value, decimals| {
            rounded(value, decimals).map_or("-".into(), |value| format!("{value:+.*}", decimals as usize))
        };
        for (name, from, to) in thirds.chain(bands) {
            write!(text, "{name:<22}")?;
            for (_, spectrum) in &self.spectra {
                write!(text, "{:>11}", shown(spectrum.width_db(from, to), 1))?;
            }
            writeln!(text, "{:>13}", shown(self.spectra[0].1.correlation(from, to), 2))?;
        }
        if let Some(Fit { before, after, .. }) = self.fit {
            writeln!(
                text,
                "\nThe third octaves were {:.1} dB rms from the reference, and end {:.1} dB from it.",
                before.rms_db, after.rms_db
            )?;
            text += "\nTo match the reference, add these to your options for render:\n  --output stereo --set widening=natural";
            for setting in SOLVED {
                write!(text, " --set {}={}", setting.id(), setting.write(self.settings.get(setting)))?;
            }
            text += "\n";
        }
        Ok(text)
    }
}

fn warn_of_misses(fit: &Fit) {
    let Distance { rms_db, worst_hz, worst_db } = fit.after;
    if rms_db > REACHED_DB {
        let way = if worst_db < 0.0 { "narrower" } else { "wider" };
        let bass = if fit.keeps_bass_mono { "; the mono bass is left mono" } else { "" };
        eprintln!(
            "warning: the match stays {rms_db:.1} dB rms from the reference, and {:.1} dB {way} at {worst_hz:.0} Hz{bass}",
            worst_db.abs()
        );
    }
}
