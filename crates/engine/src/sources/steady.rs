//! Steady with no latency: an added side that does not swing, and bands that move no sound across the centre.

use super::side_bands::Bands;
use crate::dsp::smoother::Smoother;
use crate::dsp::svf::Svf;
use crate::dsp::vector::vectorized;
use crate::dsp::{Transition, flush_tiny, within};

/// The time constant of each of four smoothers. With less, a tone at 200 Hz gains audible sidebands.
const SMOOTHING_SECONDS: f32 = 0.0015;
/// What got through while the smoothers lagged is made up for over the first time, and forgotten over the second.
const CORRECTION_SECONDS: [f32; 2] = [0.015, 0.02];
/// A share of the mid's power. More would throw a dying note to the other side.
const MAX_CORRECTION: f32 = 0.4;
const MAX_SHARE: f32 = 1.5;
/// Taking the mid out lowers the side, most for pure tones. This much of that comes back, this slowly.
const MAKE_UP: f32 = 0.5;
const MAKE_UP_SECONDS: f32 = 0.05;
/// The crossovers stay in for so long after the bands are flat, so that a knob can pass through 100 % unheard.
const HOLD_SECONDS: f32 = 0.5;

/// Takes out of an added side the part that is in phase with the mid. That part makes one loudspeaker louder
/// than the other, and differs from note to note.
pub struct SwingCanceller {
    amount: Smoother,
    /// The steps of the smoothers, the two of the correction, and that of the make-up.
    steps: [f32; 4],
    state: SwingState,
}

#[derive(Clone, Copy, Default)]
struct SwingState {
    /// After each smoother: side · mid, and mid².
    products: [[f32; 2]; 4],
    correction: f32,
    /// The mean square of the mid's share in the side.
    lost: f32,
}

impl SwingCanceller {
    pub fn new(rate: f32) -> Self {
        let seconds = [SMOOTHING_SECONDS, CORRECTION_SECONDS[0], CORRECTION_SECONDS[1], MAKE_UP_SECONDS];
        let steps = seconds.map(|seconds| 1.0 - (-1.0 / (seconds * rate)).exp());
        Self { amount: Smoother::new(rate), steps, state: SwingState::default() }
    }

    pub fn reset(&mut self) {
        self.state = SwingState::default();
    }

    pub fn set_target(&mut self, is_on: bool, transition: Transition) {
        self.amount.set_target(f32::from(is_on), transition);
    }

    pub fn process(&mut self, mid: &[f32], side: &mut [f32]) {
        let (mut state, steps) = (self.state, self.steps);
        match self.amount.steady() {
            Some(0.0) => state = SwingState::default(),
            Some(_) => vectorized(
                fearless_simd::Level::new(),
                #[inline(always)]
                || {
                    let mut own = state;
                    for (side, &mid) in side.iter_mut().zip(mid) {
                        *side = own.step(steps, mid, *side);
                    }
                    state = own;
                },
            ),
            None => {
                for (side, &mid) in side.iter_mut().zip(mid) {
                    *side += self.amount.step() * (state.step(steps, mid, *side) - *side);
                }
            }
        }
        let (products, lost) = (state.products.map(|pair| pair.map(flush_tiny)), flush_tiny(state.lost));
        self.state = SwingState { products, correction: flush_tiny(state.correction), lost };
    }
}

impl SwingState {
    #[inline(always)]
    fn step(&mut self, [smooth, correct, forget, make_up]: [f32; 4], mid: f32, side: f32) -> f32 {
        // Each smoother takes the last output of the one before, so that they run side by side.
        let [first, second, third, [product, power]] = self.products;
        let inputs = [[side * mid + self.correction, mid * mid], first, second, third];
        for (state, input) in self.products.as_flattened_mut().iter_mut().zip(inputs.as_flattened()) {
            *state += smooth * (input - *state);
        }
        let share = within(product / (power + 1e-16), MAX_SHARE);
        let rest = side - share * mid;
        self.correction =
            within((1.0 - forget) * self.correction + correct * mid * rest, MAX_CORRECTION * power);
        self.lost += make_up * (within(share * share, 1.0) - self.lost);
        rest * (1.0 + MAKE_UP * self.lost)
    }
}

/// Two signals that keep their level, and then two that get the bands' gains.
type Frame = [f32; 4];

/// Applies [`Bands`] by Linkwitz-Riley crossovers. Mid and side both pass through them, so their phases turn alike.
pub struct AlignedBands {
    /// Each crossover has two filters. The last turns the low band's phase as the upper crossover does.
    crossovers: [Svf<4>; 5],
    gains: [Smoother; 3],
    share: Smoother,
    hold_frames: usize,
    /// Frames until the crossovers fade out, once the bands are flat.
    holding: Option<usize>,
    mono_below: [Svf<4>; 2],
    mono_share: Smoother,
}

/// The low band, and the sum of both bands, which is an all-pass.
#[inline(always)]
fn cross_over(first: &mut Svf<4>, second: &mut Svf<4>, input: Frame) -> (Frame, Frame) {
    let first = first.step(input);
    (second.step(first.low).low, std::array::from_fn(|lane| input[lane] - 2.0 * first.band[lane]))
}

impl AlignedBands {
    pub fn new(rate: f32) -> Self {
        let (filter, silent) = (Svf::new(1000.0, rate), Smoother::new(rate));
        let mut gains = [silent; 3];
        gains.iter_mut().for_each(|gain| gain.reset(1.0));
        Self {
            crossovers: [filter; 5],
            gains,
            share: silent,
            hold_frames: (HOLD_SECONDS * rate) as usize,
            holding: None,
            mono_below: [filter; 2],
            mono_share: silent,
        }
    }

    pub fn reset(&mut self) {
        self.crossovers.iter_mut().chain(&mut self.mono_below).for_each(Svf::reset);
    }

    /// With no bands, it fades out at once.
    pub fn set_target(&mut self, bands: Option<&Bands>, transition: Transition) {
        let (may_hold, bands) = (bands.is_some(), bands.unwrap_or(&Bands::FLAT));
        let is_flat = bands.gains == [1.0; 3];
        if !is_flat {
            let [low, high] = bands.crossovers;
            for (filter, hz) in self.crossovers.iter_mut().zip([low, low, high, high, high]) {
                filter.set_target(hz, transition.or_jump_if(self.share.is_silent()));
            }
        }
        self.gains.iter_mut().zip(bands.gains).for_each(|(own, gain)| own.set_target(gain, transition));
        if is_flat && may_hold && transition == Transition::Glide {
            self.holding = self.holding.or(Some(self.hold_frames));
        } else {
            self.holding = None;
            self.share.set_target(f32::from(!is_flat), transition);
        }
        if let Some(hz) = bands.mono_below {
            let tuning = transition.or_jump_if(self.mono_share.is_silent());
            self.mono_below.iter_mut().for_each(|filter| filter.set_target(hz, tuning));
        }
        self.mono_share.set_target(f32::from(bands.mono_below.is_some()), transition);
    }

    pub fn process(&mut self, mut signals: [&mut [f32]; 4]) {
        if let Some(left) = &mut self.holding {
            *left = left.saturating_sub(signals[0].len());
            if *left == 0 {
                self.share.set_target(0.0, Transition::Glide);
            }
        }
        let for_sides = |gain: f32| [1.0, 1.0, gain, gain];
        let ([mut a, mut b, mut c, mut d, mut e], mut glides) = (self.crossovers, self.gains);
        let (is_gliding, mut gains) =
            (glides.iter().any(|gain| gain.steady().is_none()), glides.map(|gain| for_sides(gain.target())));
        let is_used = blend(&mut signals, &mut self.share, |input| {
            if is_gliding {
                gains = glides.each_mut().map(|gain| for_sides(gain.step()));
            }
            let (low, whole) = cross_over(&mut a, &mut b, input);
            let (mid, upper) =
                cross_over(&mut c, &mut d, std::array::from_fn(|lane| whole[lane] - low[lane]));
            let turn = e.step(low).band;
            std::array::from_fn(|lane| {
                gains[0][lane] * (low[lane] - 2.0 * turn[lane])
                    + gains[1][lane] * mid[lane]
                    + gains[2][lane] * (upper[lane] - mid[lane])
            })
        });
        (self.crossovers, self.gains) = ([a, b, c, d, e], glides);
        self.crossovers.iter_mut().for_each(if is_used { Svf::settle } else { Svf::reset });

        let [mut first, mut second] = self.mono_below;
        let is_used = blend(&mut signals, &mut self.mono_share, |input| {
            let (low, whole) = cross_over(&mut first, &mut second, input);
            std::array::from_fn(|lane| whole[lane] - [0.0, 0.0, 1.0, 1.0][lane] * low[lane])
        });
        self.mono_below = [first, second];
        self.mono_below.iter_mut().for_each(if is_used { Svf::settle } else { Svf::reset });
    }
}

/// Fades between the signals and what `filter` makes of them. False if the filter was not needed.
#[inline(always)]
fn blend(
    signals: &mut [&mut [f32]; 4],
    share: &mut Smoother,
    mut filter: impl FnMut(Frame) -> Frame,
) -> bool {
    let is_gliding = share.steady().is_none();
    if share.is_silent() {
        return false;
    }
    let [a, b, c, d] = signals;
    for ((a, b), (c, d)) in a.iter_mut().zip(b.iter_mut()).zip(c.iter_mut().zip(d.iter_mut())) {
        let input = [*a, *b, *c, *d];
        let mut output = filter(input);
        if is_gliding {
            let share = share.step();
            output = std::array::from_fn(|lane| input[lane] + share * (output[lane] - input[lane]));
        }
        [*a, *b, *c, *d] = output;
    }
    true
}
