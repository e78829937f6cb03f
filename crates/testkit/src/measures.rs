//! Figures of rendered audio.

use crate::Audio;
use widthpot_engine::internal::analysis::iacc;
use widthpot_engine::internal::dsp::spectrum::Fourier;

pub fn energy(signal: &[f32]) -> f64 {
    signal.iter().map(|&sample| f64::from(sample).powi(2)).sum()
}

pub fn db(power: f64) -> f64 {
    10.0 * power.log10()
}

/// The error of `actual` against `expected`, in dB.
pub fn error_db(actual: &[f32], expected: &[f32]) -> f64 {
    assert_eq!(actual.len(), expected.len());
    db(actual.iter().zip(expected).map(|(a, b)| f64::from(a - b).powi(2)).sum::<f64>() / energy(expected))
}

/// The peak in dBFS above 4 kHz, through an eighth-order Butterworth filter, once a tenth of a
/// second has passed.
pub fn click_db(audio: &Audio, rate: f32) -> f64 {
    let (sin, cos) = (std::f64::consts::TAU * 4000.0 / f64::from(rate)).sin_cos();
    let mut peak = 0.0f64;
    for channel in audio {
        let mut signal: Vec<_> = channel.iter().map(|&sample| f64::from(sample)).collect();
        for q in [0.5098, 0.6013, 0.9, 2.5629] {
            let alpha = sin / (2.0 * q);
            let (mut x, mut y) = ([0.0; 2], [0.0; 2]);
            for sample in &mut signal {
                let out = ((1.0 + cos) / 2.0 * (*sample - 2.0 * x[0] + x[1]) + 2.0 * cos * y[0]
                    - (1.0 - alpha) * y[1])
                    / (1.0 + alpha);
                (x, y) = ([*sample, x[0]], [out, y[0]]);
                *sample = out;
            }
        }
        peak = signal[rate as usize / 10..].iter().fold(peak, |peak, sample| peak.max(sample.abs()));
    }
    db(peak * peak)
}

/// Ungated BS.1770 loudness by the `ebur128` crate, with every channel weighted alike.
pub fn loudness(audio: &[Vec<f32>], rate: f32) -> f64 {
    let milliseconds = (audio[0].len() as f32 / rate * 1000.0) as u32;
    let mut meter = ebur128::EbuR128::new(audio.len() as u32, rate as u32, ebur128::Mode::M).unwrap();
    meter.set_max_window(milliseconds).unwrap();
    meter.set_channel_map(&vec![ebur128::Channel::Center; audio.len()]).unwrap();
    meter.add_frames_planar_f32(&audio.iter().map(Vec::as_slice).collect::<Vec<_>>()).unwrap();
    meter.loudness_window(milliseconds).unwrap()
}

/// Energy in the third octave around each of `centres`, summed over the channels, in dB per hertz.
pub fn third_octaves(audio: &[Vec<f32>], rate: f32, centres: &[f32]) -> Vec<f64> {
    let fourier = Fourier::covering(audio[0].len().max(1 << 15));
    let spectra: Vec<_> = audio.iter().map(|channel| fourier.forward(channel)).collect();
    let band = |centre: &f32| {
        let bins =
            fourier.frequencies(rate).enumerate().filter(|(_, hz)| (hz / centre).log2().abs() < 1.0 / 6.0);
        let powers: Vec<f32> =
            bins.map(|(bin, _)| spectra.iter().map(|spectrum| spectrum[bin].norm_sqr()).sum()).collect();
        db(f64::from(powers.iter().sum::<f32>()) / powers.len() as f64)
    };
    centres.iter().map(band).collect()
}

/// Third-octave centres from about `low` to about `high`.
pub fn centres(low: f32, high: f32) -> Vec<f32> {
    let all = (-17..=13).map(|step| 1000.0 * (step as f32 / 3.0).exp2());
    all.filter(|&hz| hz > low * 0.95 && hz < high * 1.05).collect()
}

pub fn asw(ears: &Audio, rate: f32) -> f32 {
    iacc::width(&ears[0], &ears[1], rate).unwrap()
}
