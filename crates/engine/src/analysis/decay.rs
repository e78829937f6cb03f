//! Reverberation time, by Schroeder's backward integration.

use crate::dsp::biquad::Biquad;

/// T20 and T30 in the octave around `hz`.
pub fn reverberation_times(response: &[f32], rate: f32, hz: f64) -> [f32; 2] {
    // A fourth-order Butterworth band-pass.
    let mut filters = [0.777, 1.287].map(|shift| Biquad::new([0.0, 1.0, 0.0], hz * shift, 2.06, rate));
    let band: Vec<_> = response
        .iter()
        .map(|&sample| filters.iter_mut().fold(sample, |sample, filter| filter.step(sample)))
        .collect();
    let hop = ((rate / 2000.0) as usize).max(1);
    let mut remaining = 0.0;
    let still_to_come = |part: &[f32]| {
        remaining += part.iter().map(|&sample| f64::from(sample).powi(2)).sum::<f64>();
        10.0 * remaining.log10()
    };
    let mut curve: Vec<_> = band.chunks(hop).rev().map(still_to_come).collect();
    curve.reverse();
    [25.0, 35.0].map(|depth| {
        let [from, to] = [5.0, depth].map(|drop| curve.partition_point(|level| *level > curve[0] - drop));
        let middle = (to - from) as f64 / 2.0 - 0.5;
        let offsets = (0..to - from).map(|index| index as f64 - middle);
        let slope = offsets.clone().zip(&curve[from..to]).map(|(offset, level)| offset * level).sum::<f64>()
            / offsets.map(|offset| offset * offset).sum::<f64>();
        (-60.0 / slope) as f32 * hop as f32 / rate
    })
}
