//! Measured responses and their directions.

use super::{EarPair, ONSET, SILENT_START, arrival, energy};
use crate::panning::pan::SPEAKER_ANGLES;
use anyhow::{Result, ensure};

pub const LONGEST_SECONDS: f32 = 10.0;
/// A project holds its set, and this many samples still fit in the largest state that is read.
pub const MAX_SAMPLES: usize = 10_000_000;
/// Of one response at the rate at which it plays: 10 s at 96 kHz. The time and the memory for its filters grow with it.
pub const MAX_TAPS: usize = 1_000_000;
/// Twice as many as are ever kept of a SOFA file.
const MAX_MEASUREMENTS: usize = 4000;
/// All that comes before the direct sound is latency, and is held in memory for every direction.
const LATEST_SECONDS: f32 = 0.1;
/// A loudspeaker further than this from every measurement cannot be placed.
const FURTHEST_DEGREES: f32 = 31.0;

/// Degrees, positive to the right and up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Direction {
    pub azimuth: f32,
    pub elevation: f32,
}

impl Direction {
    pub fn level(azimuth: f32) -> Self {
        Self { azimuth, elevation: 0.0 }
    }

    pub fn speakers() -> [Self; 5] {
        SPEAKER_ANGLES.map(Self::level)
    }

    /// From metres to the right, forward and up.
    pub fn towards([x, y, z]: [f64; 3]) -> Self {
        Self { azimuth: x.atan2(y).to_degrees() as f32, elevation: z.atan2(x.hypot(y)).to_degrees() as f32 }
    }

    pub fn is_on_ring(self, elevation: f32) -> bool {
        (self.elevation - elevation).abs() < 0.5
    }

    pub fn unit(self) -> [f64; 3] {
        let (azimuth, elevation) =
            (f64::from(self.azimuth).to_radians(), f64::from(self.elevation).to_radians());
        [azimuth.sin() * elevation.cos(), azimuth.cos() * elevation.cos(), elevation.sin()]
    }

    /// `count` directions spread evenly over the sphere, along a golden-angle spiral.
    pub fn sphere(count: usize) -> impl Iterator<Item = Self> {
        (0..count).map(move |index| Self {
            azimuth: (index as f32 * 137.507_76) % 360.0 - 180.0,
            elevation: ((2 * index + 1) as f32 / count as f32 - 1.0).asin().to_degrees(),
        })
    }
}

pub fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub fn cross(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

pub fn degrees_between(a: [f64; 3], b: [f64; 3]) -> f32 {
    dot(a, b).clamp(-1.0, 1.0).acos().to_degrees() as f32
}

/// The index of the unit vector nearest to `direction`, and its distance in degrees.
pub fn nearest(units: &[[f64; 3]], direction: Direction) -> (usize, f32) {
    let wanted = direction.unit();
    let closer = |best: (usize, f64), own: (usize, f64)| if own.1 > best.1 { own } else { best };
    let best = units.iter().map(|unit| dot(*unit, wanted)).enumerate().reduce(closer);
    best.map_or((0, 180.0), |(index, _)| (index, degrees_between(units[index], wanted)))
}

#[derive(Clone, Debug, PartialEq)]
pub struct Measurement {
    pub direction: Direction,
    pub ears: EarPair,
    /// Samples by which each ear is later than its stored response.
    pub delays: [f32; 2],
}

/// Once [`Self::checked`]: finite measurements of one length, near every loudspeaker.
#[derive(Clone, Debug, PartialEq)]
pub struct HrirSet {
    pub name: String,
    pub rate: f32,
    pub measurements: Vec<Measurement>,
}

impl HrirSet {
    pub fn checked(self) -> Result<Self> {
        ensure!(
            (8000.0..=768_000.0).contains(&self.rate),
            "its sample rate of {} Hz is outside 8 to 768 kHz",
            self.rate
        );
        ensure!(!self.measurements.is_empty() && self.taps() > 0, "it holds no responses");
        let count = self.measurements.len();
        ensure!(count <= MAX_MEASUREMENTS, "it has {count} directions; the limit is {MAX_MEASUREMENTS}");
        ensure!(
            2 * count * self.taps() <= MAX_SAMPLES,
            "the responses that it needs hold {} samples; the limit is {MAX_SAMPLES}, so shorten them",
            2 * count * self.taps()
        );
        for Measurement { direction, ears, delays } in &self.measurements {
            ensure!(ears.iter().all(|ear| ear.len() == self.taps()), "its responses differ in length");
            let numbers =
                ears.iter().flatten().chain(delays).chain([&direction.azimuth, &direction.elevation]);
            ensure!(
                numbers.into_iter().all(|number| number.abs() < 1e12),
                "it holds values that are not numbers, or are absurdly large"
            );
        }
        let (least, most) = self.delay_range();
        // A shared delay counts too: beside a huge one, rounding would swallow the responses.
        let seconds = (self.taps() as f32 + most.max(0.0) - least.min(0.0)) / self.rate;
        ensure!(
            seconds <= LONGEST_SECONDS,
            "its responses last {seconds:.1} s with their delays; the limit is {LONGEST_SECONDS} s"
        );
        for (angle, (index, degrees)) in SPEAKER_ANGLES.iter().zip(self.nearest(Direction::speakers())) {
            ensure!(
                degrees <= FURTHEST_DEGREES,
                "it has no measurement near the loudspeaker at {angle}°: the nearest is {degrees:.0}° away"
            );
            ensure!(
                self.measurements[index].ears.iter().all(|ear| energy(ear) > 1e-20),
                "its response at {angle}° is silent"
            );
        }
        let front = &self.measurements[self.nearest([Direction::level(0.0)])[0].0];
        let onset = arrival(&front.ears[0], ONSET) as f32 + front.delays[0];
        let late = (onset - self.earliest(SILENT_START)) / self.rate;
        ensure!(
            late <= LATEST_SECONDS,
            "its direct sound comes after {late:.2} s; the limit is {LATEST_SECONDS} s, so trim the responses' start"
        );
        Ok(self)
    }

    /// Every response, with its delay.
    pub fn ears(&self) -> impl Iterator<Item = (&Vec<f32>, f32)> {
        self.measurements.iter().flat_map(|measurement| measurement.ears.iter().zip(measurement.delays))
    }

    /// The first sample by which `share` of any response's energy has arrived.
    pub fn earliest(&self, share: f64) -> f32 {
        self.ears().map(|(ear, delay)| arrival(ear, share) as f32 + delay).fold(f32::MAX, f32::min)
    }

    pub fn taps(&self) -> usize {
        self.measurements[0].ears[0].len()
    }

    /// Whether its responses are within [`MAX_TAPS`] once they are brought to `rate`. Longer ones would be cut off.
    pub fn ensure_fits(&self, rate: f32) -> Result<()> {
        let (seconds, limit) = (self.taps() as f32 / self.rate, MAX_TAPS as f32 / rate);
        ensure!(
            seconds <= limit,
            "the responses of \"{}\" last {seconds:.1} s, and at {} kHz the limit is {limit:.1} s; shorten them, or use a lower rate",
            self.name,
            rate / 1000.0
        );
        Ok(())
    }

    pub fn delay_range(&self) -> (f32, f32) {
        let delays = self.measurements.iter().flat_map(|measurement| measurement.delays);
        delays.fold((f32::MAX, f32::MIN), |(least, most), delay| (least.min(delay), most.max(delay)))
    }

    pub fn units(&self) -> Vec<[f64; 3]> {
        self.measurements.iter().map(|measurement| measurement.direction.unit()).collect()
    }

    /// For each direction, the index of the nearest measurement and its distance in degrees.
    pub fn nearest(&self, directions: impl IntoIterator<Item = Direction>) -> Vec<(usize, f32)> {
        let units = self.units();
        directions.into_iter().map(|direction| nearest(&units, direction)).collect()
    }

    /// Measurements and weights that sample the measured part of the sphere evenly, however dense
    /// the grid is in places. The weights sum to one.
    pub fn even_sample(&self) -> Vec<(usize, f32)> {
        let near = self.nearest(Direction::sphere(128)).into_iter().filter(|&(_, degrees)| degrees < 20.0);
        let mut indices: Vec<_> = near.map(|(index, _)| index).collect();
        indices.sort_unstable();
        indices
            .chunk_by(|a, b| a == b)
            .map(|same| (same[0], same.len() as f32 / indices.len() as f32))
            .collect()
    }

    fn towards(&self, azimuth: f32) -> &EarPair {
        &self.measurements[self.nearest([Direction::level(azimuth)])[0].0].ears
    }

    /// Whether a thousandth of the energy or more comes over 15 ms after the direct sound.
    pub fn has_room(&self) -> bool {
        let response = &self.towards(0.0)[0];
        let late =
            response.get(arrival(response, ONSET) + (0.015 * self.rate) as usize..).unwrap_or_default();
        energy(late) > 1e-3 * energy(response)
    }

    /// Whether it was measured above and below the ears, near enough to place two rows.
    pub fn has_elevations(&self) -> bool {
        let elevations = || self.measurements.iter().map(|measurement| measurement.direction.elevation);
        [1.0, -1.0].iter().all(|side| elevations().any(|elevation| (2.0..46.0).contains(&(side * elevation))))
    }

    /// Whether sounds from each side are louder at the other ear.
    pub fn looks_mirrored(&self) -> bool {
        let right_over_left = |azimuth| {
            self.towards(azimuth)
                .each_ref()
                .map(|ear| energy(ear))
                .into_iter()
                .reduce(|left, right| right / left)
        };
        right_over_left(60.0) < right_over_left(-60.0)
    }

    pub fn with_ears_swapped(&self) -> Self {
        let mut swapped = self.clone();
        for measurement in &mut swapped.measurements {
            measurement.ears.reverse();
            measurement.delays.reverse();
        }
        swapped
    }
}
