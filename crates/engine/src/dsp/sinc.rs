//! Band-limited interpolation of impulse responses: new rates and fractional delays.

use std::f64::consts::PI;

/// Zero crossings on each side of the kernel's centre.
pub const REACH: usize = 32;

/// A sinc under a Blackman–Harris window, at `x` samples from its centre.
pub fn kernel(x: f64) -> f64 {
    windowed(x, REACH)
}

/// The same with `reach` zero crossings on each side.
pub fn windowed(x: f64, reach: usize) -> f64 {
    if x.abs() >= reach as f64 {
        return 0.0;
    }
    if x.abs() < 1e-9 {
        return 1.0;
    }
    let cos = (PI * x / reach as f64).cos();
    let window =
        0.35875 + 0.48829 * cos + 0.14128 * (2.0 * cos * cos - 1.0) + 0.01168 * cos * (4.0 * cos * cos - 3.0);
    window * (PI * x).sin() / (PI * x)
}

/// `len` taps of `response` at `ratio` times its rate, later by `delay` of its own samples. The
/// frequency response stays the same, so the taps shrink as the rate grows.
pub fn resample(response: &[f32], ratio: f64, delay: f64, len: usize) -> Vec<f32> {
    let tap = |index| {
        let (first, weights) = weights(index, ratio, delay, response.len());
        response[first..].iter().zip(weights).map(|(&sample, weight)| f64::from(sample) * weight).sum::<f64>()
            as f32
    };
    (0..len).map(tap).collect()
}

/// Which of `given` samples make the new tap at `index`: the first, and the weights from there on.
fn weights(index: usize, ratio: f64, delay: f64, given: usize) -> (usize, impl Iterator<Item = f64>) {
    let (band, time) = (ratio.min(1.0), index as f64 / ratio - delay);
    let is_copy = ratio == 1.0 && delay.fract() == 0.0;
    let reach = if is_copy { 0.0 } else { REACH as f64 / band };
    let [first, end] =
        [(time - reach).ceil(), time + reach + 1.0].map(|at| (at.max(0.0) as usize).min(given));
    (first, (first..end).map(move |at| tabled_kernel((time - at as f64) * band) * band / ratio))
}

/// [`resample`] for many short responses of one length and delay, with the weights worked out once.
pub struct Resampler(Vec<(usize, Vec<f32>)>);

impl Resampler {
    pub fn new(given: usize, ratio: f64, delay: f64, len: usize) -> Self {
        let row = |index| {
            let (first, weights) = weights(index, ratio, delay, given);
            (first, weights.map(|weight| weight as f32).collect())
        };
        Self((0..len).map(row).collect())
    }

    pub fn apply(&self, response: &[f32]) -> Vec<f32> {
        let tap = |(first, weights): &(usize, Vec<f32>)| {
            let (samples, weights) =
                (response[*first..][..weights.len()].as_chunks::<8>(), weights.as_chunks::<8>());
            // Several sums side by side let the compiler use vectors.
            let mut sums = [0.0; 8];
            for (samples, weights) in samples.0.iter().zip(weights.0) {
                sums = std::array::from_fn(|lane| sums[lane] + samples[lane] * weights[lane]);
            }
            sums.into_iter()
                .chain(samples.1.iter().zip(weights.1).map(|(sample, weight)| sample * weight))
                .sum::<f32>()
        };
        self.0.iter().map(tap).collect()
    }
}

/// [`kernel`] to −120 dB, without its sines.
fn tabled_kernel(x: f64) -> f64 {
    const STEPS: usize = 1024;
    static TABLE: std::sync::LazyLock<Vec<f32>> = std::sync::LazyLock::new(|| {
        (0..=REACH * STEPS).map(|step| kernel(step as f64 / STEPS as f64) as f32).collect()
    });
    let place = x.abs() * STEPS as f64;
    let step = place as usize;
    match TABLE.get(step..step + 2) {
        Some(&[low, high]) => f64::from(low) + f64::from(high - low) * (place - step as f64),
        _ => 0.0,
    }
}
