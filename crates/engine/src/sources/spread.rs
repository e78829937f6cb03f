//! Makes five unlike sources from a mid and a side signal, with no latency.
//!
//! The centre source starts as the mid signal. Everything else that is added sums to zero across the
//! sources, so at width 1 it cancels and leaves the input.
//!
//! The gains, delays and filters below come from a least-squares fit whose script was not kept. Old
//! projects depend on them, so they never change. They were fitted to these aims for a mono input,
//! and `engine/tests/spread.rs` holds them to these limits:
//!
//! | Aim | Limit |
//! | --- | --- |
//! | Flat power, summed over the loudspeakers | ±1 dB in third octaves from 20 Hz to 16 kHz, at every width |
//! | A flat mono fold-down | ±2 dB, likewise |
//! | Balance | Left and right within 0.5 dB over the whole band |
//! | Rising width | 1 − IACC of pink noise rises all along the pot, from under 0.004 to over 0.83 |

use crate::dsp::biquad::Biquad;
use crate::dsp::vector::is_silent;
use crate::panning::pan::SOURCES;

/// Until the filters have died away.
pub const RING_SECONDS: f32 = 0.03;

/// Above the bass, this much of the mid signal moves out of the centre.
const OUTWARD: [f32; SOURCES] = [0.112, 0.149, -0.522, 0.149, 0.112];
/// The side signal keeps left on the left.
const SIDEWAYS: [f32; SOURCES] = [0.45, 0.218, 0.0, -0.218, -0.45];

/// A delayed, high-passed copy, and how much of its mid and side each source gets.
struct Echo {
    milliseconds: f32,
    lowest_hz: f64,
    mid: [f32; SOURCES],
    side: [f32; SOURCES],
}

#[rustfmt::skip]
const COPIES: [Echo; 4] = [
    Echo { milliseconds: 5.686, lowest_hz: 230.0, mid: [0.376, 0.041, 0.017, -0.1, -0.334], side: [0.164, 0.115, -0.577, 0.166, 0.132] },
    Echo { milliseconds: 1.504, lowest_hz: 307.0, mid: [-0.187, 0.315, 0.008, -0.306, 0.17], side: [-0.147, 0.262, -0.227, 0.252, -0.14] },
    Echo { milliseconds: 3.483, lowest_hz: 725.0, mid: [0.065, 0.156, -0.485, 0.093, 0.171], side: [0.004, 0.125, 0.01, -0.086, -0.053] },
    Echo { milliseconds: 1.628, lowest_hz: 585.0, mid: [-0.007, 0.075, -0.006, -0.061, -0.001], side: [-0.017, 0.07, -0.098, 0.057, -0.012] },
];

pub struct Spread {
    outward: Biquad,
    /// For each copy: its delay in frames, and its filters for mid and side.
    copies: [(usize, [Biquad; 2]); 4],
    past: Vec<[f32; 2]>,
    now: usize,
    ring_frames: usize,
    ringing: usize,
}

impl Spread {
    pub fn new(rate: f32) -> Self {
        let copies = COPIES.map(|copy| {
            (
                (copy.milliseconds / 1000.0 * rate).round() as usize,
                [Biquad::new([1.0, 0.0, 0.0], copy.lowest_hz, 0.693, rate); 2],
            )
        });
        Self {
            outward: Biquad::new([1.0, 0.271, 0.0], 203.5, 0.745, rate),
            past: vec![[0.0; 2]; (copies[0].0 + 1).next_power_of_two()],
            copies,
            now: 0,
            // Long enough that stopping cuts off nothing, wherever a block happens to end.
            ring_frames: (2.0 * RING_SECONDS * rate) as usize,
            ringing: 0,
        }
    }

    fn filters(&mut self) -> impl Iterator<Item = &mut Biquad> {
        self.copies.iter_mut().flat_map(|(_, filters)| filters).chain([&mut self.outward])
    }

    pub fn reset(&mut self) {
        self.filters().for_each(Biquad::reset);
        self.past.fill([0.0; 2]);
        self.ringing = 0;
    }

    /// Adds to `sources`. A positive side is to the left.
    pub fn add<const LEN: usize>(&mut self, mid: &[f32], side: &[f32], sources: &mut [[f32; LEN]; SOURCES]) {
        if !(is_silent(mid) && is_silent(side)) {
            self.ringing = self.ring_frames + mid.len();
        }
        if self.ringing == 0 {
            return;
        }
        let mask = self.past.len() - 1;
        for (frame, (&mid, &side)) in mid.iter().zip(side).enumerate().take(LEN) {
            self.now = (self.now + 1) & mask;
            self.past[self.now] = [mid, side];
            let outward = self.outward.step(mid);
            let mut sum: [f32; SOURCES] =
                std::array::from_fn(|source| OUTWARD[source] * outward + SIDEWAYS[source] * side);
            sum[2] += mid;
            for (copy, (delay, [mid_filter, side_filter])) in COPIES.iter().zip(&mut self.copies) {
                let [mid, side] = self.past[self.now.wrapping_sub(*delay) & mask];
                let (mid, side) = (mid_filter.step(mid), side_filter.step(side));
                (0..SOURCES)
                    .for_each(|source| sum[source] += copy.mid[source] * mid + copy.side[source] * side);
            }
            sources
                .iter_mut()
                .zip(sum)
                .for_each(|(source, sample)| source[frame] += crate::dsp::flush_tiny(sample));
        }
        self.filters().for_each(Biquad::settle);
        self.ringing = self.ringing.saturating_sub(mid.len());
        if self.ringing == 0 {
            self.reset();
        }
    }
}

#[test]
fn all_that_is_added_sums_to_zero_across_the_sources() {
    let copies = COPIES.iter().flat_map(|copy| [copy.mid, copy.side]);
    for gains in copies.chain([OUTWARD, SIDEWAYS]) {
        assert!(gains.iter().sum::<f32>().abs() < 1e-6, "{gains:?}");
    }
}
