//! Figures of rendered audio. Each measure panics on NaN, on infinity and on no samples, and also on silence
//! where silence would pass for a good result.

use crate::{db, largest};
use widthpot_engine::internal::analysis::iacc;
use widthpot_engine::internal::dsp::spectrum::Fourier;

/// −60 dBFS. A fainter sound could be cut off dead, and the click would be within some limits.
const FAINTEST_TO_CLICK: f32 = 1e-3;

#[track_caller]
fn expect_finite(signal: &[f32]) {
    assert!(!signal.is_empty(), "there are no samples");
    let fault = signal.iter().enumerate().find(|(_, sample)| !sample.is_finite());
    assert!(fault.is_none(), "a sample is not finite: {fault:?}");
}

#[track_caller]
fn expect_channels(audio: &[Vec<f32>]) {
    assert!(!audio.is_empty(), "there are no channels");
    for channel in audio {
        assert_eq!(channel.len(), audio[0].len(), "the channels differ in length");
        expect_finite(channel);
    }
}

#[track_caller]
fn expect_sound(audio: &[Vec<f32>]) {
    expect_channels(audio);
    assert!(audio.iter().flatten().any(|&sample| sample != 0.0), "silence proves nothing");
}

#[track_caller]
pub fn energy(signal: &[f32]) -> f64 {
    expect_finite(signal);
    signal.iter().map(|&sample| f64::from(sample).powi(2)).sum()
}

#[track_caller]
pub fn peak(signal: &[f32]) -> f32 {
    expect_finite(signal);
    signal.iter().fold(0.0, |peak, sample| peak.max(sample.abs()))
}

/// `actual` less `expected`.
#[track_caller]
fn residue(actual: &[f32], expected: &[f32]) -> Vec<f32> {
    assert_eq!(actual.len(), expected.len(), "the signals differ in length");
    assert!(peak(expected) > 0.0, "silence proves nothing");
    actual.iter().zip(expected).map(|(actual, expected)| actual - expected).collect()
}

/// The energy of the error against that of `expected`, in dB.
#[track_caller]
pub fn error_db(actual: &[f32], expected: &[f32]) -> f64 {
    db(energy(&residue(actual, expected)) / energy(expected))
}

/// The same, once `expected` has the level of `actual`.
#[track_caller]
pub fn shape_error_db(actual: &[f32], expected: &[f32]) -> f64 {
    let gain = (energy(actual) / energy(expected)).sqrt() as f32;
    error_db(actual, &Vec::from_iter(expected.iter().map(|sample| sample * gain)))
}

/// The largest error on any channel against the peak of `expected`, in dB.
#[track_caller]
pub fn peak_error_db(actual: &[Vec<f32>], expected: &[Vec<f32>]) -> f64 {
    assert_eq!(actual.len(), expected.len(), "the channels differ in number");
    let expected = expected.concat();
    2.0 * db(f64::from(peak(&residue(&actual.concat(), &expected)) / peak(&expected)))
}

/// The sum of the channels, each with its gain.
#[track_caller]
pub fn mix(audio: &[Vec<f32>], gains: &[f32]) -> Vec<f32> {
    expect_channels(audio);
    assert_eq!(audio.len(), gains.len(), "each channel needs a gain");
    let sum = |frame: usize| audio.iter().zip(gains).map(|(channel, gain)| gain * channel[frame]).sum();
    (0..audio[0].len()).map(sum).collect()
}

/// Half the sum and half the difference. A positive side is to the left.
#[track_caller]
pub fn mid_and_side(pair: &[Vec<f32>]) -> [Vec<f32>; 2] {
    [mix(pair, &[0.5, 0.5]), mix(pair, &[0.5, -0.5])]
}

#[track_caller]
pub fn side_over_mid_db(pair: &[Vec<f32>]) -> f64 {
    let [mid, side] = mid_and_side(pair);
    db(energy(&side) / energy(&mid))
}

/// How far the sum of left and right has changed, in dB against the input's.
#[track_caller]
pub fn mono_sum_error_db(output: &[Vec<f32>], input: &[Vec<f32>]) -> f64 {
    error_db(&mix(output, &[0.5; 2]), &mix(input, &[0.5; 2]))
}

/// The channels on the left over those on the right in dB, without the one in the centre.
#[track_caller]
pub fn left_over_right_db(feeds: &[Vec<f32>]) -> f64 {
    expect_sound(feeds);
    let half = feeds.len() / 2;
    db(energy(&feeds[..half].concat()) / energy(&feeds[feeds.len() - half..].concat()))
}

/// Frames that the measure of clicks leaves out, as the start of a tone is a click itself.
fn lead_in(audio: &[Vec<f32>], rate: f32) -> usize {
    expect_channels(audio);
    assert!(audio[0].len() > rate as usize / 10, "there are no samples after the first tenth of a second");
    rate as usize / 10
}

/// [`treble_peak_db`] of a low tone, which has to be sounding.
#[track_caller]
pub fn click_db(audio: &[Vec<f32>], rate: f32) -> f64 {
    let from = lead_in(audio, rate);
    let loudest = largest(audio.iter().map(|channel| peak(&channel[from..])));
    assert!(loudest > FAINTEST_TO_CLICK, "silence proves nothing: the peak is {loudest}");
    treble_peak_db(audio, rate)
}

/// The peak in dBFS above 4 kHz, through an eighth-order Butterworth filter, once a tenth of a
/// second has passed. It takes silence, so the caller has to prove that there is sound.
#[track_caller]
pub fn treble_peak_db(audio: &[Vec<f32>], rate: f32) -> f64 {
    let from = lead_in(audio, rate);
    let (sin, cos) = (std::f64::consts::TAU * 4000.0 / f64::from(rate)).sin_cos();
    let treble_peak = |channel: &Vec<f32>| {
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
        largest(signal[from..].iter().map(|sample| sample.abs()))
    };
    2.0 * db(largest(audio.iter().map(treble_peak)))
}

/// Ungated BS.1770 loudness by the `ebur128` crate, with every channel weighted alike.
#[track_caller]
pub fn loudness(audio: &[Vec<f32>], rate: f32) -> f64 {
    expect_sound(audio);
    let milliseconds = (audio[0].len() as f32 / rate * 1000.0) as u32;
    let mut meter = ebur128::EbuR128::new(audio.len() as u32, rate as u32, ebur128::Mode::M).unwrap();
    meter.set_max_window(milliseconds).unwrap();
    meter.set_channel_map(&vec![ebur128::Channel::Center; audio.len()]).unwrap();
    meter.add_frames_planar_f32(&audio.iter().map(Vec::as_slice).collect::<Vec<_>>()).unwrap();
    let loudness = meter.loudness_window(milliseconds).unwrap();
    assert!(loudness.is_finite(), "silence proves nothing: the loudness is {loudness}");
    loudness
}

/// The highest true peak of any channel in dBTP, by the `ebur128` crate.
#[track_caller]
pub fn true_peak_db(audio: &[Vec<f32>], rate: f32) -> f64 {
    expect_sound(audio);
    let mut meter = ebur128::EbuR128::new(audio.len() as u32, rate as u32, ebur128::Mode::TRUE_PEAK).unwrap();
    meter.add_frames_planar_f32(&audio.iter().map(Vec::as_slice).collect::<Vec<_>>()).unwrap();
    20.0 * (0..audio.len() as u32)
        .map(|channel| meter.true_peak(channel).unwrap())
        .fold(0.0, f64::max)
        .log10()
}

/// Energy in the third octave around each of `centres`, summed over the channels, in dB per hertz.
#[track_caller]
pub fn third_octaves(audio: &[Vec<f32>], rate: f32, centres: &[f32]) -> Vec<f64> {
    expect_sound(audio);
    assert!(!centres.is_empty(), "there are no bands");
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

/// The apparent source width, 1 − IACC.
#[track_caller]
pub fn asw(ears: &[Vec<f32>], rate: f32) -> f32 {
    expect_sound(ears);
    iacc::width(&ears[0], &ears[1], rate).expect("silence proves nothing")
}

/// Left over right in frames of 100 ms that are within 20 dB of the loudest: its rms and 95th percentile, in dB.
#[track_caller]
pub fn swing_db(pair: &[Vec<f32>], rate: f32) -> [f64; 2] {
    let [left, right] = [0, 1].map(|side| pair[side].chunks_exact(rate as usize / 10).map(energy));
    let frames = Vec::from_iter(left.zip(right));
    let loudest = largest(frames.iter().map(|(left, right)| left + right));
    assert!(loudest > 0.0, "silence has no swing");
    let heard = frames.iter().filter(|(left, right)| left + right > loudest / 100.0);
    let mut swings = Vec::from_iter(heard.map(|(left, right)| db(left / right).abs()));
    swings.sort_by(f64::total_cmp);
    let mean_square = swings.iter().map(|swing| swing * swing).sum::<f64>() / swings.len() as f64;
    [mean_square.sqrt(), swings[(swings.len() - 1) * 95 / 100]]
}
