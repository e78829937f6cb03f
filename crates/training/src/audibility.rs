//! How audible a change of the pot is on some material, by its predicted width (1 − IACC) and by how far its
//! outer instruments move.

use crate::engine::prediction::Point;
use crate::engine::{Feed, Output, Settings, Source};
use crate::exercise::even_widths;

/// The smallest audible change of correlation in noise, from each correlation (Pollack and Trittipoe 1959).
const NOISE_LIMENS: [[f32; 2]; 6] =
    [[0.0, 0.476], [0.175, 0.360], [0.5, 0.290], [0.76, 0.166], [0.91, 0.084], [0.95, 0.059]];
/// In music it is 0.2 to 0.3 times the width (Morimoto and Iida 1995).
const MUSIC_SHARE: f32 = 0.25;
/// That rule would give endless steps near zero, so it is held below this width.
const MUSIC_FLOOR: f32 = 0.1;
/// About the rms error with which people place a sound in front of them (Yost and others 2013).
const DIRECTION_STEP: f32 = 6.0;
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
    /// Degrees that the outer instruments move for a degree of the pot. Zero if none can be followed.
    movement: f32,
}

/// What a sound can teach: so many evenly spaced widths in this range, each of which can be told from the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Teachable {
    pub range: [f32; 2],
    pub widths: u32,
}

impl Teachable {
    /// What holds for all of `sounds`, such as a reference and an answer on other material.
    pub fn on(sounds: &[&Audibility]) -> Option<Self> {
        let within = |[low, high]: [f32; 2], sound: &&Audibility| {
            sound.teachable_range().map(|own| [low.max(own[0]), high.min(own[1])])
        };
        let range = sounds.iter().try_fold([1.0, 60.0], within).filter(|[low, high]| low < high)?;
        let are_apart =
            |&count: &u32| sounds.iter().all(|sound| sound.tells_apart(&even_widths(range, count)));
        let widths = (2..=(range[1] - range[0]) as u32 + 1).take_while(are_apart).last()?;
        Some(Self { range, widths })
    }
}

impl Audibility {
    /// `widths` is 1 − IACC at each whole degree of the pot.
    pub fn new(widths: [f32; 60], signal: Signal) -> Self {
        Self { levels: widths.map(|width| signal.steps_to(width)).into(), movement: 0.0 }
    }

    /// `points` are for each whole degree of the pot. Five sources that are not noise count as instruments.
    pub fn predicted(points: &[Point], is_noise: bool, feed: Feed, heard: &Settings) -> Option<Self> {
        let widths = Vec::from_iter(points.iter().map(|point| point.asw)).try_into().ok()?;
        let known = Self::new(widths, if is_noise { Signal::Noise } else { Signal::Music });
        Some(if !is_noise && feed.source(heard.source) == Source::Five {
            known.with_instruments(heard)
        } else {
            known
        })
    }

    /// For five distinct instruments, which a listener can also follow one by one.
    pub fn with_instruments(self, heard: &Settings) -> Self {
        Self { movement: if heard.output == Output::Stereo { heard.base / 60.0 } else { 1.0 }, ..self }
    }

    /// By width alone, as logs have it. Rises and falls both count.
    pub fn steps(&self, a: f32, b: f32) -> f32 {
        let part = |(degree, levels): (u8, &[f32])| {
            let from = f32::from(degree);
            let share = (a.max(b).min(from + 1.0) - a.min(b).max(from)).max(0.0);
            share * (levels[1] - levels[0]).abs()
        };
        (1..).zip(self.levels.windows(2)).map(part).sum()
    }

    /// Whether each of these rising whole widths is a step or more from the next, by the two cues together.
    pub fn tells_apart(&self, widths: &[f32]) -> bool {
        let level = |width: f32| self.levels[width as usize - 1];
        widths.windows(2).all(|pair| {
            let moved = self.movement * (pair[1] - pair[0]) / DIRECTION_STEP;
            moved.hypot(level(pair[1]) - level(pair[0])) >= 1.0
        })
    }

    /// The part of the pot that gains the most width with no audible fall on the way. None if even
    /// that gains less than two steps.
    fn teachable_range(&self) -> Option<[f32; 2]> {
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
    fn where_the_width_levels_off_only_moving_instruments_tell_widths_apart() {
        let spread = through(&[[1.0, 0.0], [30.0, 0.75], [60.0, 0.8]], Signal::Music);
        let on = |output| spread.clone().with_instruments(&Settings { output, ..Settings::default() });
        let widths = |sound| Teachable::on(&[&sound]).unwrap().widths;
        assert_eq!([spread.clone(), on(Output::Stereo), on(Output::Headphones)].map(widths), [2, 6, 11]);
    }

    #[test]
    fn two_sounds_teach_only_what_both_can() {
        let [rising, peaked] = [0.9, 0.5].map(|last| {
            through(&[[1.0, 0.0], [35.0, 0.78], [60.0, last]], Signal::Music)
                .with_instruments(&Settings::default())
        });
        assert_eq!(Teachable::on(&[&rising]).unwrap().range, [1.0, 60.0]);
        assert_eq!(Teachable::on(&[&rising, &peaked]), Teachable::on(&[&peaked]));
        assert_eq!(Teachable::on(&[&peaked]).unwrap().range, [1.0, 35.0]);
    }

    #[test]
    fn a_range_ends_where_the_width_falls_audibly() {
        let range = |points: &[[f32; 2]]| through(points, Signal::Music).teachable_range();
        assert_eq!(range(&[[1.0, 0.0], [35.0, 0.78], [60.0, 0.5]]), Some([1.0, 35.0]));
        assert_eq!(range(&[[1.0, 0.0], [35.0, 0.78], [60.0, 0.75]]), Some([1.0, 60.0]));
        assert_eq!(range(&[[1.0, 0.1], [15.0, 0.02], [60.0, 0.8]]), Some([15.0, 60.0]));
        assert_eq!(range(&[[1.0, 0.0], [60.0, 0.03]]), None);
    }
}
