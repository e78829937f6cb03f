//! A gain that follows its target smoothly, sample by sample, and then holds it exactly.

/// Two one-pole filters of this time constant in a row leave no corner in the curve.
const TIME_CONSTANT: f32 = 0.004;
const ARRIVED: f32 = 2e-7;

/// How a value reaches a new target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transition {
    Glide,
    /// At once. It clicks unless nothing is sounding.
    Jump,
}

impl Transition {
    pub fn jump_if(is_silent: bool) -> Self {
        if is_silent { Self::Jump } else { Self::Glide }
    }

    pub fn or_jump_if(self, is_silent: bool) -> Self {
        if is_silent { Self::Jump } else { self }
    }
}

/// Moves a gain to its target without a click. It lives on the audio thread.
#[derive(Clone, Copy)]
pub struct Smoother {
    target: f32,
    /// How far each filter is from the target.
    lag: [f32; 2],
    keep: f32,
}

/// After each step of a [`Smoother::new`]: the share of a filter's lag that it has kept, and the share
/// of the first filter's that has passed to the second.
pub struct Decay<const LEN: usize> {
    kept: [f32; LEN],
    passed: [f32; LEN],
}

impl<const LEN: usize> Decay<LEN> {
    pub fn new(rate: f32) -> Self {
        let keep = Smoother::new(rate).keep;
        let mut share = 1.0;
        let kept = std::array::from_fn(|_| {
            share *= f64::from(keep);
            share as f32
        });
        Self { kept, passed: std::array::from_fn(|step| (step + 1) as f32 * (1.0 - keep) * kept[step]) }
    }
}

impl Smoother {
    /// Starts at rest at zero.
    pub fn new(rate: f32) -> Self {
        Self::slow(rate, TIME_CONSTANT)
    }

    pub fn slow(rate: f32, time_constant: f32) -> Self {
        Self { target: 0.0, lag: [0.0; 2], keep: (-1.0 / (time_constant * rate)).exp() }
    }

    pub fn set_target(&mut self, target: f32, transition: Transition) {
        self.lag = match transition {
            Transition::Glide => self.lag.map(|lag| lag + (self.target - target)),
            Transition::Jump => [0.0; 2],
        };
        self.target = target;
    }

    /// Puts it at rest at `value`.
    pub fn reset(&mut self, value: f32) {
        self.set_target(value, Transition::Jump);
    }

    /// Moves the value and the target alike.
    pub fn shift(&mut self, by: f32) {
        self.target += by;
    }

    pub fn target(&self) -> f32 {
        self.target
    }

    /// The gain, if it is at rest.
    #[inline(always)]
    pub fn steady(&self) -> Option<f32> {
        ((self.lag[0].to_bits() | self.lag[1].to_bits()) << 1 == 0).then_some(self.target)
    }

    #[inline(always)]
    pub fn is_silent(&self) -> bool {
        self.steady() == Some(0.0)
    }

    #[inline]
    pub fn step(&mut self) -> f32 {
        let first = self.lag[0] * self.keep;
        let second = self.lag[1] * self.keep + first * (1.0 - self.keep);
        self.fall_to([first, second]);
        self.target + self.lag[1]
    }

    /// As many [`Self::step`]s as `gains` is long, up to `LEN`, in a form that vectorises.
    #[inline(always)]
    pub fn steps<const LEN: usize>(&mut self, decay: &Decay<LEN>, gains: &mut [f32]) {
        let Some(last) = gains.len().min(LEN).checked_sub(1) else { return };
        let [first, second] = self.lag;
        for ((gain, kept), passed) in gains.iter_mut().zip(&decay.kept).zip(&decay.passed) {
            *gain = self.target + (second * kept + first * passed);
        }
        self.fall_to([first * decay.kept[last], second * decay.kept[last] + first * decay.passed[last]]);
    }

    #[inline]
    fn fall_to(&mut self, lag: [f32; 2]) {
        self.lag = if lag[0].abs() < ARRIVED && lag[1].abs() < ARRIVED { [0.0; 2] } else { lag };
    }

    /// Scales these `frames` of every channel alike.
    pub fn scale<const LEN: usize>(&mut self, channels: &mut [[f32; LEN]], frames: std::ops::Range<usize>) {
        match self.steady() {
            Some(1.0) => {}
            Some(gain) => channels
                .iter_mut()
                .for_each(|channel| channel[frames.clone()].iter_mut().for_each(|sample| *sample *= gain)),
            None => frames.for_each(|frame| {
                let gain = self.step();
                channels.iter_mut().for_each(|channel| channel[frame] *= gain);
            }),
        }
    }

    /// Adds `input`, scaled by the gain, to `output`.
    pub fn add(&mut self, input: &[f32], output: &mut [f32]) {
        match self.steady() {
            Some(0.0) => {}
            Some(gain) => output.iter_mut().zip(input).for_each(|(out, sample)| *out += gain * sample),
            None => output.iter_mut().zip(input).for_each(|(out, sample)| *out += self.step() * sample),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_in_blocks_equal_single_steps_and_arrive() {
        let (decay, mut rng) = (Decay::<128>::new(48_000.0), fastrand::Rng::with_seed(1));
        let [mut single, mut blocks] = [Smoother::new(48_000.0); 2];
        for block in 0..400 {
            if block < 100 && rng.bool() {
                let target = rng.f32();
                single.set_target(target, Transition::Glide);
                blocks.set_target(target, Transition::Glide);
            }
            let mut gains = vec![0.0; rng.usize(0..=128)];
            blocks.steps(&decay, &mut gains);
            assert!(gains.iter().all(|gain| (gain - single.step()).abs() < 2e-6));
        }
        assert_eq!(blocks.steady(), Some(single.target()));
    }
}
