//! Whole-signal transforms, for designing and measuring filters. All of it allocates.

pub use realfft::num_complex::Complex32;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use std::sync::Arc;

/// A Fourier transform of one length. It allocates, so it stays off the audio thread.
pub struct Fourier {
    forward: Arc<dyn RealToComplex<f32>>,
    inverse: Arc<dyn ComplexToReal<f32>>,
}

impl Fourier {
    /// A transform of the next power of two from `len`.
    pub fn covering(len: usize) -> Self {
        let size = len.next_power_of_two().max(2);
        let mut planner = RealFftPlanner::new();
        Self { forward: planner.plan_fft_forward(size), inverse: planner.plan_fft_inverse(size) }
    }

    pub fn size(&self) -> usize {
        self.forward.len()
    }

    /// The frequency of each bin.
    pub fn frequencies(&self, rate: f32) -> impl Iterator<Item = f32> + Clone + use<> {
        let size = self.size();
        (0..=size / 2).map(move |bin| bin as f32 * rate / size as f32)
    }

    /// Pads or cuts `signal` to the size.
    pub fn forward(&self, signal: &[f32]) -> Vec<Complex32> {
        let mut padded = signal[..signal.len().min(self.size())].to_vec();
        padded.resize(self.size(), 0.0);
        let mut spectrum = self.forward.make_output_vec();
        self.forward.process(&mut padded, &mut spectrum).expect("the buffers have the plan's sizes");
        spectrum
    }

    pub fn inverse(&self, spectrum: impl IntoIterator<Item = Complex32>) -> Vec<f32> {
        let size = self.size();
        let mut spectrum: Vec<_> = spectrum.into_iter().map(|bin| bin / size as f32).collect();
        spectrum.resize(size / 2 + 1, Complex32::ZERO);
        spectrum[0].im = 0.0;
        spectrum[size / 2].im = 0.0;
        let mut signal = self.inverse.make_output_vec();
        self.inverse.process(&mut spectrum, &mut signal).expect("the buffers have the plan's sizes");
        signal
    }

    /// Circular convolution of `signal` with the filter whose spectrum is given.
    pub fn filter(&self, signal: &[f32], spectrum: &[Complex32]) -> Vec<f32> {
        self.inverse(self.forward(signal).into_iter().zip(spectrum).map(|(bin, gain)| bin * gain))
    }

    /// The response that has these magnitudes and the least delay, by folding the cepstrum.
    pub fn minimum_phase(&self, magnitudes: impl IntoIterator<Item = f32>) -> Vec<f32> {
        let mut cepstrum =
            self.inverse(magnitudes.into_iter().map(|magnitude| magnitude.max(1e-6).ln().into()));
        let half = self.size() / 2;
        cepstrum[1..half].iter_mut().for_each(|value| *value *= 2.0);
        cepstrum[half + 1..].fill(0.0);
        self.inverse(self.forward(&cepstrum).into_iter().map(Complex32::exp))
    }
}

/// Averages a power spectrum over a band of `octaves` around each bin.
pub fn smooth(power: &[f32], octaves: f32) -> Vec<f32> {
    let mut running = vec![0.0f64];
    for &value in power {
        running.push(running[running.len() - 1] + f64::from(value));
    }
    let half_band = (octaves / 2.0).exp2();
    (0..power.len())
        .map(|bin| {
            let low = (bin as f32 / half_band).round() as usize;
            let high = ((bin as f32 * half_band).round() as usize).min(power.len() - 1) + 1;
            ((running[high] - running[low]) / (high - low) as f64) as f32
        })
        .collect()
}
