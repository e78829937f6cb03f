//! What the Mix view shows of the signal.

use super::flaw::{Flaw, FlawFinder};
use crate::engine::analysis::directions::DirectionAnalyzer;
use crate::engine::analysis::width_spectrum::{WidthAnalyzer, WidthSpectrum};
use crate::engine::dsp::vector::add_scaled;
use crate::engine::panning::pan::{self, SPEAKER_ANGLES};
use crate::engine::{Input, Output, Settings, Surround};
use crate::plugin::tap::{Tap, Tapped};
use std::f32::consts::FRAC_1_SQRT_2;
use std::sync::Arc;

/// −80 dBFS.
const SILENCE: f32 = 1e-4;
/// Seconds without sound at which the pictures begin to fade, and have gone.
const FADE: [f32; 2] = [0.4, 0.8];
/// Seconds without sound after which the track counts as silent.
const SILENT_SECONDS: f32 = 1.5;
const SPECTRUM_SECONDS: f32 = 0.6;
const SCOPE_SECONDS: f32 = 0.04;
/// Side over mid, in dB, below which the input counts as mono.
const MONO_DB: f32 = -50.0;
/// Unrelated channels hover round zero, and are no fault.
const NEGATIVE: f32 = -0.1;
const NEGATIVE_SECONDS: f32 = 2.0;
const AUDIBLE_HZ: (f32, f32) = (20.0, 20_000.0);

/// The running analysis of the input or of the output.
pub struct Signal {
    pub directions: DirectionAnalyzer,
    /// The spectrum of the last moments.
    pub spectrum: WidthSpectrum,
    analyzer: WidthAnalyzer,
}

/// All that exists only while the analysis runs.
pub struct Live {
    pub input: Signal,
    pub output: Signal,
    /// The output's last frames, as left and right.
    pub scope: Vec<[f32; 2]>,
    tap: Arc<Tap>,
    position: usize,
    quiet_seconds: f32,
    negative_seconds: f32,
}

/// Analyses what the audio thread writes to a [`Tap`]. Each frame,
/// [`Self::update`] takes in what has come, and [`Self::lend`] starts or stops it.
#[derive(Default)]
pub struct SignalAnalysis {
    live: Option<Live>,
    /// All the input that has been heard, its seconds, and its hops.
    heard: (WidthSpectrum, f32, f64),
    flaws: FlawFinder,
    /// The Input and Balance that it was heard through.
    repair: Option<(Input, f32)>,
}

impl Signal {
    fn new(rate: f32) -> Self {
        Self {
            directions: DirectionAnalyzer::new(rate),
            spectrum: WidthSpectrum::default(),
            analyzer: WidthAnalyzer::new(rate),
        }
    }

    /// `on_sound` gets each hop that is not silent, and its seconds.
    fn push(&mut self, [left, right]: &[Vec<f32>; 2], mut on_sound: impl FnMut(&WidthSpectrum, f32)) {
        let seconds = self.analyzer.hop_seconds();
        self.analyzer.push(left, right, |hop| {
            if !hop.is_silent() {
                self.spectrum.scale((-seconds / SPECTRUM_SECONDS).exp());
                self.spectrum.add(hop);
                on_sound(hop, seconds);
            }
        });
    }
}

impl Live {
    fn new(tap: Arc<Tap>, position: usize, quiet_seconds: f32) -> Self {
        let (input, output) = (Signal::new(tap.rate), Signal::new(tap.rate));
        Self { input, output, scope: Vec::new(), tap, position, quiet_seconds, negative_seconds: 0.0 }
    }

    /// From 1 while there is sound to 0 soon after it has stopped.
    pub fn presence(&self) -> f32 {
        ((FADE[1] - self.quiet_seconds) / (FADE[1] - FADE[0])).clamp(0.0, 1.0)
    }

    pub fn is_silent(&self) -> bool {
        self.quiet_seconds > SILENT_SECONDS
    }

    pub fn is_mono(&self) -> bool {
        self.input.spectrum.width_db(AUDIBLE_HZ.0, AUDIBLE_HZ.1).is_some_and(|db| db < MONO_DB)
    }

    /// The output's correlation has stayed negative.
    pub fn is_out_of_phase(&self) -> bool {
        self.negative_seconds > NEGATIVE_SECONDS
    }

    /// The level of the output's mono sum over the input's, in the last moments.
    pub fn mono_sum_db(&self) -> Option<f32> {
        let [input, output] = [&self.input, &self.output]
            .map(|own| own.spectrum.cells.iter().map(|cell| cell.mid).sum::<f64>());
        Some(10.0 * (output / input).log10() as f32).filter(|db| db.is_finite())
    }

    fn push_output(&mut self, tapped: Tapped, heard: &Settings) {
        let pair = if heard.output == Output::Speakers {
            fold_down(&tapped.feeds, heard.layout)
        } else {
            tapped.output
        };
        let directions = &mut self.output.directions;
        match heard.output {
            _ if heard.layout.is_set() => directions.push_bus(tapped.feeds, heard.layout),
            Output::Stereo => directions.push_pair(&pair, heard.base),
            // Around the image's middle, which may be behind the listener.
            Output::Direct => directions.push_speakers(&tapped.feeds, &pan::source_angles(heard.width)),
            _ => directions.push_speakers(&tapped.feeds, &SPEAKER_ANGLES),
        }
        let mut seconds = 0.0;
        self.output.push(&pair, |_, hop| seconds += hop);
        let correlation = self.output.spectrum.correlation(AUDIBLE_HZ.0, AUDIBLE_HZ.1);
        let is_negative = correlation.is_some_and(|correlation| correlation < NEGATIVE);
        self.negative_seconds = if is_negative { self.negative_seconds + seconds } else { 0.0 };
        self.scope.extend(pair[0].iter().zip(&pair[1]).map(|(&left, &right)| [left, right]));
        self.scope.drain(..self.scope.len().saturating_sub((SCOPE_SECONDS * self.tap.rate) as usize));
    }
}

/// On the papers' row each side's loudspeakers go wholly to that side, so a pair at ±30° folds down to itself.
fn fold_down(feeds: &[Vec<f32>], layout: Surround) -> [Vec<f32>; 2] {
    const OF_ROW: [[f32; 2]; 5] = [[1.0, 0.0], [1.0, 0.0], [FRAC_1_SQRT_2; 2], [0.0, 1.0], [0.0, 1.0]];
    let of_bus = layout.fold_down();
    let gains = if layout.is_set() { &of_bus[..] } else { &OF_ROW };
    [0, 1].map(|side| {
        let mut sum = vec![0.0; feeds[0].len()];
        feeds.iter().zip(gains).for_each(|(feed, gains)| add_scaled(&mut sum, feed, gains[side]));
        sum
    })
}

impl SignalAnalysis {
    /// None while it does not run.
    pub fn live(&self) -> Option<&Live> {
        self.live.as_ref()
    }

    /// The long-term spectrum of the input.
    pub fn heard(&self) -> &WidthSpectrum {
        &self.heard.0
    }

    pub fn seconds_heard(&self) -> f32 {
        self.heard.1
    }

    /// What Input or Balance would mend, if the input is a left and a right channel.
    pub fn flaw(&self) -> Option<Flaw> {
        self.flaws.found
    }

    /// [`Self::heard`] is the sum of so many.
    pub fn hops_heard(&self) -> f64 {
        self.heard.2
    }

    pub fn measure_again(&mut self) {
        (self.heard, self.flaws) = Default::default();
    }

    /// Runs at `rate`, or stops with none. Gives what the audio thread is to write to.
    pub(super) fn lend(&mut self, rate: Option<f32>) -> Option<Arc<Tap>> {
        if rate != self.live.as_ref().map(|live| live.tap.rate) {
            self.live = rate.map(|rate| Live::new(Arc::new(Tap::new(rate)), 0, FADE[1]));
        }
        self.live.as_ref().map(|live| live.tap.clone())
    }

    pub(super) fn update(&mut self, seconds: f32, heard: &Settings) {
        let repair = (heard.input, heard.balance);
        if self.repair.replace(repair).is_some_and(|before| before != repair) {
            self.measure_again();
        }
        let Some(live) = &mut self.live else { return };
        let tapped = live.tap.read(
            &mut live.position,
            if heard.layout.is_set() { heard.layout.channels() } else { SPEAKER_ANGLES.len() },
        );
        let was_present = live.presence() > 0.0;
        let has_sound =
            tapped.input.iter().chain(&tapped.feeds).flatten().any(|sample| sample.abs() > SILENCE);
        live.quiet_seconds = if has_sound { 0.0 } else { live.quiet_seconds + seconds };
        if live.presence() == 0.0 {
            if was_present {
                *live = Live::new(live.tap.clone(), live.position, live.quiet_seconds);
            }
            return;
        }
        // Among five loudspeakers, a pair belongs on those at ±30°.
        let base = if heard.output == Output::Stereo { heard.base } else { 30.0 };
        live.input.directions.push_pair(&tapped.input, base);
        live.input.push(&tapped.input, |hop, seconds| {
            self.heard.0.add(hop);
            self.heard.1 += seconds;
            self.heard.2 += 1.0;
            self.flaws.push(hop, seconds);
        });
        live.push_output(tapped, heard);
    }
}
