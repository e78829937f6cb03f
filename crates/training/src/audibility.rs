//! How audible a change of the pot is, from the predicted width (1 − IACC) of some material.

/// The smallest audible change of correlation in noise, from each correlation (Pollack and Trittipoe 1959).
const NOISE_LIMENS: [[f32; 2]; 6] =
    [[0.0, 0.476], [0.175, 0.360], [0.5, 0.290], [0.76, 0.166], [0.91, 0.084], [0.95, 0.059]];
/// In music it is 0.2 to 0.3 times the width (Morimoto and Iida 1995).
const MUSIC_SHARE: f32 = 0.25;
/// That rule would give endless steps near zero, so it is held below this width.
const MUSIC_FLOOR: f32 = 0.1;
/// In steps. A fall of the width that is smaller than this does not end a teachable range.
const HARMLESS_FALL: f32 = 0.5;
/// The ends of a teachable range, so that a small change of the material does not move them.
const ENDS: [usize; 13] = [1, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Signal {
    Noise,
    Music,
}

/// Straight lines through the points, and level beyond them.
fn follow(points: &[[f32; 2]], at: f32) -> f32 {
    let upper = points.partition_point(|point| point[0] < at);
    let ([x0, y0], [x1, y1]) = (points[upper.saturating_sub(1)], points[upper.min(points.len() - 1)]);
    if x1 > x0 { y0 + (y1 - y0) * (at - x0) / (x1 - x0) } else { y1 }
}

impl Signal {
    fn limen(self, width: f32) -> f32 {
        match self {
            Self::Noise => follow(&NOISE_LIMENS, 1.0 - width),
            Self::Music => MUSIC_SHARE * width.max(MUSIC_FLOOR),
        }
    }

    /// Just-noticeable steps from no width to this one.
    fn steps_to(self, width: f32) -> f32 {
        (0..200u8).map(|part| width / 200.0 / self.limen(width * (f32::from(part) + 0.5) / 200.0)).sum()
    }
}

/// The pot in just-noticeable steps, for one material, head and room.
#[derive(Clone, Debug)]
pub struct Audibility {
    /// Steps from no width, at each whole degree from 1.
    levels: Vec<f32>,
    /// At each width where the trainee's threshold is known, the logarithm of its size in steps.
    own: Vec<[f32; 2]>,
}

impl Audibility {
    /// `widths` is 1 − IACC at each whole degree of the pot.
    pub fn new(widths: [f32; 60], signal: Signal) -> Self {
        Self { levels: widths.map(|width| signal.steps_to(width)).into(), own: Vec::new() }
    }

    /// Each is a place on the pot, and the smallest difference in degrees that the trainee hears there.
    pub fn with_thresholds(self, thresholds: impl IntoIterator<Item = [f32; 2]>) -> Self {
        // Where the prediction is flat, a threshold would otherwise count for nothing.
        let size =
            |[at, degrees]: [f32; 2]| [at, self.steps(at - degrees / 2.0, at + degrees / 2.0).max(0.1).ln()];
        let mut own: Vec<_> = thresholds.into_iter().map(size).collect();
        own.sort_by(|a, b| a[0].total_cmp(&b[0]));
        Self { own, ..self }
    }

    /// Rises and falls both count, as two distant places with the same width still sound different.
    fn walk(&self, [a, b]: [f32; 2], step_size: impl Fn(f32) -> f32) -> f32 {
        let part = |(degree, levels): (u8, &[f32])| {
            let from = f32::from(degree);
            let share = (a.max(b).min(from + 1.0) - a.min(b).max(from)).max(0.0);
            share * (levels[1] - levels[0]).abs() / step_size(from + 0.5)
        };
        (1..).zip(self.levels.windows(2)).map(part).sum()
    }

    /// By the published data.
    pub fn steps(&self, a: f32, b: f32) -> f32 {
        self.walk([a, b], |_| 1.0)
    }

    /// By the trainee's own thresholds, if there are any.
    pub fn own_steps(&self, a: f32, b: f32) -> Option<f32> {
        (!self.own.is_empty()).then(|| self.walk([a, b], |at| follow(&self.own, at).exp()))
    }

    /// Whether it is under one step, both for listeners at large and for this one.
    pub fn is_inaudible(&self, a: f32, b: f32) -> bool {
        self.steps(a, b).max(self.own_steps(a, b).unwrap_or(0.0)) < 1.0
    }

    /// The part of the pot that gains the most width with no audible fall on the way. None if even
    /// that gains less than two steps.
    pub fn teachable_range(&self) -> Option<[f32; 2]> {
        let never_falls = |[low, high]: &[usize; 2]| {
            let mut most = f32::MIN;
            self.levels[low - 1..*high].iter().all(|&level| {
                most = most.max(level);
                most - level < HARMLESS_FALL
            })
        };
        let gain = |[low, high]: &[usize; 2]| self.levels[high - 1] - self.levels[low - 1];
        let ranges =
            ENDS.into_iter().flat_map(|low| ENDS.map(|high| [low, high])).filter(|[low, high]| low < high);
        let best = Some([1, 60]).filter(never_falls);
        let best = best.or_else(|| ranges.filter(never_falls).max_by(|a, b| gain(a).total_cmp(&gain(b))));
        best.filter(|range| gain(range) >= 2.0).map(|range| range.map(|end| end as f32))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn through(points: &[[f32; 2]], signal: Signal) -> Audibility {
        Audibility::new(std::array::from_fn(|index| follow(points, index as f32 + 1.0)), signal)
    }

    #[test]
    fn a_published_limen_is_one_step() {
        // Here a degree is a sixtieth of the width.
        let straight = |signal| through(&[[0.0, 0.0], [60.0, 1.0]], signal);
        let steps = |signal, width: f32, change: f32| {
            straight(signal).steps(60.0 * (width - change / 2.0), 60.0 * (width + change / 2.0))
        };
        for (signal, width, change) in [
            (Signal::Noise, 0.5, 0.290),
            (Signal::Noise, 0.24, 0.166),
            (Signal::Noise, 0.09, 0.084),
            (Signal::Music, 0.2, 0.05),
            (Signal::Music, 0.8, 0.2),
        ] {
            let steps = steps(signal, width, change);
            assert!((steps - 1.0).abs() < 0.06, "{signal:?} at {width}: {steps}");
        }
    }

    #[test]
    fn own_thresholds_are_one_step_each_and_can_make_a_miss_audible() {
        let published = through(&[[1.0, 0.0], [30.0, 0.7], [60.0, 0.9]], Signal::Music);
        assert!(published.own_steps(40.0, 46.0).is_none() && published.is_inaudible(40.0, 46.0));
        let own = published.with_thresholds([[45.0, 4.0], [15.0, 6.0]]);
        for (a, b) in [(43.0, 47.0), (18.0, 12.0)] {
            assert!((own.own_steps(a, b).unwrap() - 1.0).abs() < 0.1);
        }
        assert!(!own.is_inaudible(40.0, 46.0) && own.is_inaudible(44.0, 46.0));
    }

    #[test]
    fn a_range_ends_where_the_width_falls_audibly() {
        let range = |points: &[[f32; 2]]| through(points, Signal::Music).teachable_range();
        assert_eq!(range(&[[1.0, 0.0], [35.0, 0.78], [60.0, 0.5]]), Some([1.0, 35.0]));
        assert_eq!(range(&[[1.0, 0.0], [35.0, 0.78], [60.0, 0.75]]), Some([1.0, 60.0]));
        assert_eq!(range(&[[1.0, 0.1], [15.0, 0.02], [60.0, 0.8]]), Some([15.0, 60.0]));
        assert_eq!(range(&[[1.0, 0.0], [60.0, 0.03]]), None);
        // The same width on both sides of a peak is still a miss.
        assert!(!through(&[[1.0, 0.0], [35.0, 0.78], [60.0, 0.5]], Signal::Music).is_inaudible(23.0, 60.0));
    }
}
