//! A two-down, one-up staircase (Levitt 1971), which settles where 70.7% of answers are right.

const START: f32 = 16.0;
const SMALLEST: f32 = 0.25;
/// Steps are large until this many reversals, to get near the threshold quickly.
const COARSE_REVERSALS: u32 = 2;

pub struct Staircase {
    pub difference: f32,
    largest: f32,
    one_right: bool,
    falling: bool,
    reversals: u32,
}

impl Staircase {
    /// For two widths that lie evenly about `width`.
    pub fn around(width: f32) -> Self {
        let largest = 2.0 * (width - 1.0).min(60.0 - width);
        Self { difference: START.min(largest), largest, one_right: false, falling: true, reversals: 0 }
    }

    pub fn answer(&mut self, right: bool) {
        self.one_right = right && !self.one_right;
        if !self.one_right {
            self.reversals += u32::from(std::mem::replace(&mut self.falling, right) != right);
            let step = if self.reversals < COARSE_REVERSALS { 2.0 } else { std::f32::consts::SQRT_2 };
            self.difference =
                (self.difference * if right { 1.0 / step } else { step }).clamp(SMALLEST, self.largest);
        }
    }
}
