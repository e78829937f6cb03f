//! AmbiX (Nachbar, Zotter, Deleflie and Sontacchi 2011): ACN order and SN3D weights, up to third order.

use super::panner::ring_powers;
use super::{Gains, Matrix, NOTHING};
use crate::block::MAX_CHANNELS;
use crate::hrir::Direction;
use crate::sources::side_law::NEUTRAL_WIDTH;
use std::f64::consts::PI;
use std::sync::LazyLock;

const ORDERS: usize = 4;
/// What is left of a zero after the sums below.
const ROUNDING: f32 = 2e-5;

/// The order n and the degree m of a channel.
fn harmonic(channel: usize) -> (usize, isize) {
    let order = channel.isqrt();
    (order, channel as isize - (order * order + order) as isize)
}

fn harmonics(direction: Direction) -> [f64; MAX_CHANNELS] {
    let [right, x, z] = direction.unit();
    let (y, root) = (-right, f64::sqrt);
    [
        1.0,
        y,
        z,
        x,
        root(3.0) * x * y,
        root(3.0) * y * z,
        1.5 * z * z - 0.5,
        root(3.0) * x * z,
        root(0.75) * (x * x - y * y),
        root(0.625) * y * (3.0 * x * x - y * y),
        root(15.0) * x * y * z,
        root(0.375) * y * (5.0 * z * z - 1.0),
        z * (2.5 * z * z - 1.5),
        root(0.375) * x * (5.0 * z * z - 1.0),
        root(3.75) * z * (x * x - y * y),
        root(0.625) * x * (x * x - 3.0 * y * y),
    ]
}

/// The gains of a plane wave.
pub fn encode(direction: Direction, channels: usize) -> Gains {
    let all = harmonics(direction);
    std::array::from_fn(|channel| {
        if channel < channels && all[channel].abs() > 1e-12 { all[channel] as f32 } else { 0.0 }
    })
}

/// The mean over the sphere of the product of two channels' parts that depend on elevation.
pub struct Overlaps(Matrix);

impl Overlaps {
    /// The first call works them out, so it is not for the audio thread.
    pub fn shared() -> &'static Self {
        static SHARED: LazyLock<Overlaps> = LazyLock::new(|| {
            const STEPS: usize = 720;
            let mut sums = [[0.0; MAX_CHANNELS]; MAX_CHANNELS];
            for step in 0..STEPS {
                let elevation = 180.0 * (step as f32 + 0.5) / STEPS as f32 - 90.0;
                let (all, weight) = (
                    harmonics(Direction { azimuth: 0.0, elevation }),
                    f64::from(elevation).to_radians().cos(),
                );
                let parts: [f64; MAX_CHANNELS] = std::array::from_fn(|channel| (harmonic(channel), &all))
                    .map(|((n, m), all)| all[n * n + n + m.unsigned_abs()]);
                for (row, a) in sums.iter_mut().zip(parts) {
                    row.iter_mut()
                        .zip(parts)
                        .for_each(|(sum, b)| *sum += a * b * weight * PI / (2 * STEPS) as f64);
                }
            }
            Overlaps(sums.map(|row| row.map(|sum| sum as f32)))
        });
        &SHARED
    }

    /// Moves what is at ±30° to ±`width`, and then turns it all `position` degrees to the right. W stays as it is.
    ///
    /// Each azimuth φ goes to 2·atan(k·tan(φ/2)). With z = exp(iφ) that is (z + a)/(1 + az), so the power series of its
    /// powers say what each degree gives each other.
    pub fn warp(&self, width: f32, position: f32, channels: usize) -> Matrix {
        let k = (width / 2.0).to_radians().tan() / (NEUTRAL_WIDTH / 2.0).to_radians().tan();
        let a = (1.0 - k) / (1.0 + k);
        let series = [a, 1.0 - a * a, -a * (1.0 - a * a), a * a * (1.0 - a * a)];
        let mut powers = [[1.0, 0.0, 0.0, 0.0]; ORDERS];
        for power in 1..ORDERS {
            let last = powers[power - 1];
            powers[power] =
                std::array::from_fn(|term| (0..=term).map(|own| last[own] * series[term - own]).sum());
        }
        let turns: [_; ORDERS] =
            std::array::from_fn(|degree| (-(degree as f32) * position).to_radians().sin_cos());
        let gain = |from: usize, to: usize| {
            let ((order, m), (_, new_m)) = (harmonic(from), harmonic(to));
            let (sin, cos) = turns[new_m.unsigned_abs()];
            let turned = match (m < 0, new_m < 0) {
                (true, false) => -sin,
                (false, true) => sin,
                _ => cos,
            };
            let mean = powers[new_m.unsigned_abs()][m.unsigned_abs()] * if m == 0 { 1.0 } else { 0.5 };
            let gain = (2 * order + 1) as f32 * self.0[from][to] * mean * turned;
            if (gain - gain.round()).abs() < ROUNDING { gain.round() } else { gain }
        };
        std::array::from_fn(|from| {
            std::array::from_fn(|to| if from.max(to) < channels { gain(from, to) } else { 0.0 })
        })
    }
}

/// Degrees between the layers of the virtual loudspeakers.
const LAYERS: f32 = super::layouts::UPPER_LAYER;

/// Where headphones put a scene: eight round the ears, as third order needs, and four each above and below.
pub fn virtual_speakers() -> [Direction; MAX_CHANNELS] {
    std::array::from_fn(|index| match index {
        0..8 => Direction::level(45.0 * index as f32 - 135.0),
        _ => Direction {
            azimuth: 90.0 * (index % 4) as f32 - 135.0,
            elevation: if index < 12 { LAYERS } else { -LAYERS },
        },
    })
}

/// To the [`virtual_speakers`], at any level: all-round decoding with max-rE weights (Zotter and Frank 2012).
pub fn decoder(order: usize) -> Matrix {
    const POINTS: usize = 48;
    let speakers = virtual_speakers();
    let weights = harmonics(Direction { azimuth: 0.0, elevation: 90.0 - 137.9 / (order as f32 + 1.51) });
    let mut matrix = [NOTHING; MAX_CHANNELS];
    // A grid that is alike on the left and the right, and above and below.
    for point in 0..2 * POINTS * POINTS {
        let [along, up] =
            [point / POINTS, point % POINTS].map(|step| 180.0 * (step as f32 + 0.5) / POINTS as f32);
        let direction = Direction { azimuth: along - 180.0, elevation: up - 90.0 };
        let on = |layer: f32| {
            let ring = speakers.iter().enumerate().filter(move |(_, own)| own.is_on_ring(layer));
            ring_powers(ring.map(|(index, own)| (index, own.azimuth)), direction.azimuth)
        };
        let raised =
            ((direction.elevation.abs() / LAYERS).min(1.0) * std::f32::consts::FRAC_PI_2).sin().powi(2);
        let (level, outer) = (on(0.0), on(LAYERS.copysign(direction.elevation)));
        let area = direction.elevation.to_radians().cos() / (POINTS * POINTS) as f32;
        for (channel, (row, value)) in
            matrix.iter_mut().zip(encode(direction, (order + 1).pow(2))).enumerate()
        {
            let (n, _) = harmonic(channel);
            let share = area * (2 * n + 1) as f32 * weights[n * n + n] as f32 * value;
            for (speaker, sum) in row.iter_mut().enumerate() {
                *sum += share * ((1.0 - raised) * level[speaker] + raised * outer[speaker]).sqrt();
            }
        }
    }
    matrix.map(|row| row.map(|gain| if gain.abs() < ROUNDING { 0.0 } else { gain }))
}
