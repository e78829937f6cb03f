//! Second-order filters, from their analogue form.

/// One second-order filter and its state. It never allocates, so it can run on the audio thread.
#[derive(Clone, Copy, Default)]
pub struct Biquad {
    forward: [f64; 3],
    back: [f64; 2],
    state: [f64; 2],
}

impl Biquad {
    /// (high·s² + band·s + low) / (s² + s/q + 1), with s = j at `hz`.
    pub fn new([high, band, low]: [f64; 3], hz: f64, q: f64, rate: f32) -> Self {
        let k = (std::f64::consts::PI * (hz / f64::from(rate)).min(0.49)).tan();
        let scale = 1.0 / (1.0 + k / q + k * k);
        let (band, low) = (band * k, low * k * k);
        Self {
            forward: [high + band + low, 2.0 * (low - high), high - band + low].map(|value| value * scale),
            back: [2.0 * (k * k - 1.0), 1.0 - k / q + k * k].map(|value| value * scale),
            state: [0.0; 2],
        }
    }

    /// The numerator's and the denominator's, of 1, z⁻¹ and z⁻².
    pub fn coefficients(&self) -> ([f64; 3], [f64; 3]) {
        (self.forward, [1.0, self.back[0], self.back[1]])
    }

    #[inline]
    pub fn step(&mut self, input: f32) -> f32 {
        let input = f64::from(input);
        let output = self.forward[0] * input + self.state[0];
        self.state = [
            self.forward[1] * input - self.back[0] * output + self.state[1],
            self.forward[2] * input - self.back[1] * output,
        ];
        output as f32
    }

    /// Call between blocks, so that a decay ends in zeros and not in slow subnormal numbers.
    pub fn settle(&mut self) {
        if self.state[0].abs() + self.state[1].abs() < 1e-18 {
            self.reset();
        }
    }

    pub fn reset(&mut self) {
        self.state = [0.0; 2];
    }
}
