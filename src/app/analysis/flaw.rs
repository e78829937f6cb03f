//! Finds what Input or Balance would mend in a stereo track: a silent side, one upside down, or a lean.

use crate::engine::analysis::width_spectrum::{Cell, WidthSpectrum};
use crate::engine::{Choice, Input, Setting, Settings};

/// After a change of Input or Balance, the analysis still holds the old sound for less than this.
const STALE_SECONDS: f32 = 0.5;
/// Longer than most passages in which an arrangement leans.
const MEMORY_SECONDS: f32 = 30.0;
/// Seconds of sound before anything is said, and before a lean is, as an introduction may lean.
const ENOUGH_SECONDS: f32 = 3.0;
const ENOUGH_FOR_LEAN: f32 = 15.0;
/// Each pair has the limit at which a flaw is found, and the one at which it is gone, so that nothing flickers.
const SILENT_DB: [f64; 2] = [40.0, 30.0];
const INVERTED_CORRELATION: [f32; 2] = [-0.5, -0.3];
const LEAN_DB: [f64; 2] = [1.5, 0.75];
/// A faulty gain tilts every octave alike, and an arrangement only some. This share must lean.
const LEANING_OCTAVES: [f64; 2] = [0.8, 0.5];
/// Octaves this far under the whole, in power, have no say.
const FAINT: f64 = 1e-4;
const CELLS_IN_OCTAVE: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    SilentSide {
        is_right: bool,
    },
    Inverted,
    /// Right over left, in dB.
    Lean(f32),
}

impl Flaw {
    /// The one change that mends it, to settings under which it was heard.
    pub fn remedy(self, settings: &Settings) -> (Setting, f32) {
        let input = match (self, settings.input) {
            (Self::Lean(db), _) => {
                let (min, max) = Setting::Balance.bounds();
                return (
                    Setting::Balance,
                    ((10.0 * (settings.balance - db)).round() / 10.0 + 0.0).clamp(min, max),
                );
            }
            (Self::Inverted, Input::InvertLeft | Input::InvertRight) => Input::Normal,
            (Self::Inverted, _) => Input::InvertRight,
            (Self::SilentSide { is_right }, input) if is_right != (input == Input::Swap) => Input::Left,
            (Self::SilentSide { .. }, _) => Input::Right,
        };
        (Setting::Input, input.index() as f32)
    }
}

/// Give it each hop of sound. What it has found stays when the track stops, so that the user can act on it.
#[derive(Default)]
pub struct FlawFinder {
    spectrum: WidthSpectrum,
    seconds: f32,
    pub found: Option<Flaw>,
}

/// None if the cells hold next to nothing of the `whole` power.
fn right_over_left_db(cells: &[Cell], whole: f64) -> Option<f64> {
    let power = |sign: f64| {
        cells.iter().map(|cell| cell.mid + cell.side + sign * 2.0 * cell.mid_by_side).sum::<f64>()
    };
    let [left, right] = [1.0, -1.0].map(|sign| power(sign).max(1e-9 * whole));
    (left + right > FAINT * whole).then(|| 10.0 * (right / left).log10())
}

impl FlawFinder {
    pub fn push(&mut self, hop: &WidthSpectrum, seconds: f32) {
        self.seconds += seconds;
        if self.seconds > STALE_SECONDS {
            self.spectrum.scale((-seconds / MEMORY_SECONDS).exp());
            self.spectrum.add(hop);
        }
        if self.seconds > ENOUGH_SECONDS {
            self.found = self.find();
        }
    }

    fn find(&self) -> Option<Flaw> {
        let tilt = right_over_left_db(&self.spectrum.cells, self.spectrum.power())?;
        let was_silent = matches!(self.found, Some(Flaw::SilentSide { .. }));
        if tilt.abs() > SILENT_DB[usize::from(was_silent)] {
            return Some(Flaw::SilentSide { is_right: tilt < 0.0 });
        }
        let was_inverted = self.found == Some(Flaw::Inverted);
        if self.spectrum.correlation(20.0, 20_000.0)? < INVERTED_CORRELATION[usize::from(was_inverted)] {
            return Some(Flaw::Inverted);
        }
        self.lean(tilt).filter(|_| self.seconds > ENOUGH_FOR_LEAN).map(Flaw::Lean)
    }

    /// The median of the octaves, if they agree with each other and with the whole's `tilt`.
    fn lean(&self, tilt: f64) -> Option<f32> {
        let before = if let Some(Flaw::Lean(db)) = self.found { Some(db) } else { None };
        let (limit, share) =
            [0, 1].map(|own| (LEAN_DB[own], LEANING_OCTAVES[own]))[usize::from(before.is_some())];
        let (octaves, whole) = (self.spectrum.cells.chunks(CELLS_IN_OCTAVE), self.spectrum.power());
        let mut tilts = Vec::from_iter(octaves.filter_map(|cells| right_over_left_db(cells, whole)));
        tilts.sort_by(f64::total_cmp);
        let leaning = tilts.iter().filter(|&own| own * tilt.signum() > limit).count();
        let median = *tilts.get(tilts.len() / 2)? as f32;
        // The figure holds still until it is well out of date.
        let shown = before.filter(|before| (before - median).abs() < 0.3).unwrap_or(median);
        (tilt.abs() > limit && leaning as f64 >= share * tilts.len() as f64).then_some(shown)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::analysis::width_spectrum::WidthAnalyzer;

    /// Each change of what is found, as the song plays through these gains.
    fn findings(song: &[Vec<f32>], rate: f32, gains: [f32; 2]) -> Vec<Option<Flaw>> {
        let [left, right] =
            [0, 1].map(|side| Vec::from_iter(song[side].iter().map(|sample| gains[side] * sample)));
        let (mut analyzer, mut finder, mut found) = (WidthAnalyzer::new(rate), FlawFinder::default(), vec![]);
        let seconds = analyzer.hop_seconds();
        analyzer.push(&left, &right, |hop| {
            if !hop.is_silent() {
                finder.push(hop, seconds);
                found.push(finder.found);
            }
        });
        found.dedup();
        found
    }

    #[test]
    fn a_song_has_no_flaw_until_it_is_given_one_which_is_then_named_once() {
        let song = widthpot_testkit::song(44_100.0, 9.0);
        let song = Vec::from_iter(song.iter().map(|side| side.repeat(2)));
        let found = |gains| findings(&song, 44_100.0, gains);
        assert_eq!(found([1.0, 1.0]), [None]);
        assert_eq!(found([-1.0, 1.0]), [None, Some(Flaw::Inverted)]);
        assert_eq!(found([1.0, 0.001]), [None, Some(Flaw::SilentSide { is_right: true })]);
        let lean = found([1.0, 0.708]);
        assert!(matches!(lean[..], [None, Some(Flaw::Lean(db))] if (db + 3.0).abs() < 0.5), "{lean:?}");
    }
}
