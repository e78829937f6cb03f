//! The notation that the pieces are written in.

use super::instrument::{Instrument, stroke_key};
use super::kit;
use anyhow::{Context, Result, ensure};

/// Five parts that loop. Time is counted in steps, the shortest note value of the piece.
pub struct Piece {
    /// Its folder in `crates/files/assets/`.
    pub name: &'static str,
    pub steps_per_minute: f64,
    pub steps_per_bar: usize,
    pub bars_per_phrase: usize,
    /// How far the tempo falls at the ends of a phrase and rises in its middle, as a fraction.
    pub rubato: f64,
    /// How late every second step comes, as a fraction of a step.
    pub swing: f64,
    /// The level in dB at the start of each bar. All parts share it, so that the image holds still.
    pub dynamics: &'static [f64],
    /// In the order LL, L, C, R, RR.
    pub parts: [Part; 5],
}

pub struct Part {
    pub instrument: Instrument,
    /// Bars are separated by `|`. `f#4:3` is F sharp above middle C for three steps, `eb5` is
    /// E flat for one step, and `r` is a rest. `>` before a note accents it. Drums have the names of
    /// strokes in place of pitches.
    pub bars: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Note {
    pub key: u8,
    pub start: usize,
    pub steps: usize,
    pub accented: bool,
}

impl Piece {
    pub fn steps(&self) -> usize {
        self.dynamics.len() * self.steps_per_bar
    }

    pub fn notes(&self, part: &Part) -> Result<Vec<Note>> {
        let read_key = match part.instrument {
            Instrument::HandDrums => stroke_key,
            Instrument::Kit => kit::stroke_key,
            Instrument::Sustained(_) | Instrument::Struck(_) => midi_key,
        };
        let mut notes = Vec::new();
        let mut start = 0;
        for (bar, number) in part.bars.split('|').zip(1..) {
            for word in bar.split_whitespace() {
                let misspelt = || format!("{}, bar {number}: cannot read `{word}`", self.name);
                let (pitch, steps) = word.split_once(':').unwrap_or((word, "1"));
                let steps = steps.parse().with_context(misspelt)?;
                if pitch != "r" {
                    let key = read_key(pitch.strip_prefix('>').unwrap_or(pitch)).with_context(misspelt)?;
                    notes.push(Note { key, start, steps, accented: pitch.starts_with('>') });
                }
                start += steps;
            }
            ensure!(start == number * self.steps_per_bar, "{}, bar {number}: wrong length", self.name);
        }
        ensure!(start == self.steps(), "{}: a part and the dynamics differ in length", self.name);
        Ok(notes)
    }
}

fn midi_key(pitch: &str) -> Option<u8> {
    let (letter, rest) = pitch.split_at_checked(1)?;
    let degree = "c d ef g a b".find(letter)? as i32;
    let (accidental, octave) = match rest.split_at_checked(1)? {
        ("#", octave) => (1, octave),
        ("b", octave) => (-1, octave),
        _ => (0, rest),
    };
    let key = 12 * (i32::from(octave.parse::<u8>().ok()?) + 1) + degree + accidental;
    u8::try_from(key).ok().filter(|&key| key < 128)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn two_bars(bars: &'static str) -> Result<Vec<Note>> {
        two_bars_on(Instrument::Sustained(0), bars)
    }

    fn two_bars_on(instrument: Instrument, bars: &'static str) -> Result<Vec<Note>> {
        let parts = [bars; 5].map(|bars| Part { instrument, bars });
        let piece = Piece {
            name: "study",
            steps_per_minute: 120.0,
            steps_per_bar: 4,
            bars_per_phrase: 2,
            rubato: 0.0,
            swing: 0.0,
            dynamics: &[0.0; 2],
            parts,
        };
        piece.notes(&piece.parts[0])
    }

    #[test]
    fn notes_get_their_keys_and_times() {
        let expected = [(60, 0, 3), (66, 4, 1), (46, 5, 3)].map(|(key, start, steps)| Note {
            key,
            start,
            steps,
            accented: false,
        });
        assert_eq!(two_bars("c4:3 r | f#4 bb2:3").unwrap(), expected);
    }

    #[test]
    fn drums_take_strokes_and_accents_but_no_pitches() {
        let notes = two_bars_on(Instrument::HandDrums, ">conga:4 | tumba:4").unwrap();
        assert_eq!([0, 1].map(|note| (notes[note].key, notes[note].accented)), [(63, true), (64, false)]);
        assert!(two_bars_on(Instrument::HandDrums, "c4:4 | tumba:4").is_err());
    }

    #[test]
    fn slips_are_reported_with_their_bar() {
        let error = |bars| two_bars(bars).unwrap_err().to_string();
        assert_eq!(error("c4:4 | h4:4"), "study, bar 2: cannot read `h4:4`");
        assert_eq!(error("c4:3 | c4:5"), "study, bar 1: wrong length");
        assert_eq!(error("c4:4"), "study: a part and the dynamics differ in length");
    }
}
