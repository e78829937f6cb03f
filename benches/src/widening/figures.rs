//! What a widener does to a signal, measured in f64 and with none of the product's code.

use super::{RATE, Stereo};
use realfft::RealFftPlanner;
use realfft::num_complex::Complex64;
use std::ops::Range;

/// The length of the click and the noise.
const FRAMES: usize = 1 << 16;
/// The click has silence before it, where a filter without delay can ring.
const CLICK_FRAME: usize = FRAMES / 4;
const MID: [f64; 2] = [0.5, 0.5];
const SIDE: [f64; 2] = [0.5, -0.5];
const CHANNELS: [[f64; 2]; 2] = [[1.0, 0.0], [0.0, 1.0]];

fn decibels(power_ratio: f64) -> f64 {
    10.0 * power_ratio.log10()
}

fn mix([left, right]: &Stereo, gains: [f64; 2]) -> impl Iterator<Item = f64> {
    left.iter()
        .zip(right)
        .map(move |(&left, &right)| gains[0] * f64::from(left) + gains[1] * f64::from(right))
}

fn energy(signal: &Stereo, gains: [f64; 2]) -> f64 {
    mix(signal, gains).map(|sample| sample * sample).sum()
}

fn error(input: &Stereo, output: &Stereo, mixes: &[[f64; 2]]) -> f64 {
    let (mut difference, mut total) = (0.0, 0.0);
    for &gains in mixes {
        difference += mix(input, gains).zip(mix(output, gains)).map(|(a, b)| (a - b).powi(2)).sum::<f64>();
        total += energy(input, gains);
    }
    decibels(difference / total)
}

/// Output less input, in dB against the input.
pub fn null(input: &Stereo, output: &Stereo) -> f64 {
    error(input, output, &CHANNELS)
}

/// The same for left plus right.
pub fn mono_sum_error(input: &Stereo, output: &Stereo) -> f64 {
    error(input, output, &[MID])
}

pub fn side_gain(input: &Stereo, output: &Stereo) -> f64 {
    decibels(energy(output, SIDE) / energy(input, SIDE))
}

pub fn side_over_mid(signal: &Stereo) -> f64 {
    decibels(energy(signal, SIDE) / energy(signal, MID))
}

/// The rms of left over right in dB, in frames of 100 ms that are within 20 dB of the loudest.
pub fn swing(signal: &Stereo) -> f64 {
    let powers = CHANNELS.map(|gains| Vec::from_iter(mix(signal, gains).map(|sample| sample * sample)));
    let [left, right] = powers
        .each_ref()
        .map(|own| own.chunks_exact(RATE as usize / 10).map(|frame| frame.iter().sum::<f64>()));
    let frames = Vec::from_iter(left.zip(right));
    let loudest = frames.iter().map(|(left, right)| left + right).fold(0.0, f64::max);
    let heard = Vec::from_iter(frames.iter().filter(|(left, right)| left + right > loudest / 100.0));
    (heard.iter().map(|(left, right)| decibels(left / right).powi(2)).sum::<f64>() / heard.len() as f64)
        .sqrt()
}

fn bin(hertz: f64) -> usize {
    (hertz / RATE * FRAMES as f64).round() as usize
}

/// The bins of a band `octaves` wide, whose centre is `step` such widths above 1 kHz.
fn band(step: i32, octaves: f64) -> Range<usize> {
    let edge = |offset: f64| bin(1000.0 * ((f64::from(step) + offset) * octaves).exp2());
    edge(-0.5)..edge(0.5)
}

fn waveform(mut spectrum: Vec<Complex64>) -> Vec<f64> {
    let mut samples = vec![0.0; FRAMES];
    RealFftPlanner::new().plan_fft_inverse(FRAMES).process(&mut spectrum, &mut samples).unwrap();
    samples
}

/// From 20 Hz to 20 kHz, at −20 dBFS.
pub fn mono_pink_noise() -> Stereo {
    let (mut spectrum, mut rng) = (vec![Complex64::ZERO; FRAMES / 2 + 1], fastrand::Rng::with_seed(1));
    for (index, value) in spectrum.iter_mut().enumerate().take(bin(20_000.0)).skip(bin(20.0)) {
        *value = Complex64::from_polar((index as f64).sqrt().recip(), std::f64::consts::TAU * rng.f64());
    }
    let samples = waveform(spectrum);
    let gain = 0.1 * (FRAMES as f64 / samples.iter().map(|sample| sample * sample).sum::<f64>()).sqrt();
    [(); 2].map(|()| samples.iter().map(|sample| (gain * sample) as f32).collect())
}

pub fn mono_click() -> Stereo {
    let mut click = vec![0.0; FRAMES];
    click[CLICK_FRAME] = 0.5;
    [click.clone(), click]
}

/// The spectra of the left and right output for [`mono_click`].
pub struct ClickResponse([Vec<Complex64>; 2]);

impl ClickResponse {
    pub fn new(output: &Stereo) -> Self {
        let fft = RealFftPlanner::new().plan_fft_forward(FRAMES);
        Self(CHANNELS.map(|gains| {
            let mut spectrum = fft.make_output_vec();
            fft.process(&mut mix(output, gains).collect::<Vec<_>>(), &mut spectrum).unwrap();
            spectrum
        }))
    }

    /// The mean product of two channels in a band.
    fn product(&self, [a, b]: [usize; 2], bins: &Range<usize>) -> f64 {
        bins.clone().map(|bin| (self.0[a][bin] * self.0[b][bin].conj()).re).sum::<f64>() / bins.len() as f64
    }

    /// The largest magnitude in the octaves from 500 Hz to 8 kHz, of a figure of LL, RR and LR.
    fn worst_octave(&self, figure: fn([f64; 3]) -> f64) -> f64 {
        let products = |step| [[0, 0], [1, 1], [0, 1]].map(|pair| self.product(pair, &band(step, 1.0)));
        (-1..=3).map(|step| figure(products(step)).abs()).fold(0.0, f64::max)
    }

    pub fn correlation(&self) -> f64 {
        self.worst_octave(|[left, right, cross]| cross / (left * right).sqrt())
    }

    /// Left against right, in dB.
    pub fn lean(&self) -> f64 {
        self.worst_octave(|[left, right, _]| decibels(left / right))
    }

    /// Half the span in dB of the third octaves from 400 Hz to 12.5 kHz, in the worse channel.
    pub fn ripple(&self) -> f64 {
        let [left, right] = [0, 1].map(|channel| {
            let levels = (-4..=11).map(|step| decibels(self.product([channel; 2], &band(step, 1.0 / 3.0))));
            levels.clone().fold(f64::MIN, f64::max) - levels.fold(f64::MAX, f64::min)
        });
        left.max(right) / 2.0
    }

    /// Milliseconds from the click until 95 % of the energy above 1 kHz has come.
    pub fn duration(&self) -> f64 {
        let [left, right] = self.0.clone().map(|mut spectrum| {
            spectrum[..bin(1000.0)].fill(Complex64::ZERO);
            waveform(spectrum)
        });
        let (mut so_far, mut total) = (Vec::new(), 0.0);
        for (left, right) in left.iter().zip(right) {
            total += left * left + right * right;
            so_far.push(total);
        }
        let frame = so_far.partition_point(|&energy| energy < 0.95 * total);
        1000.0 * (frame as f64 - CLICK_FRAME as f64) / RATE
    }
}
