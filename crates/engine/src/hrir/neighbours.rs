//! Which measurements to mix for a direction, and by how much.

use super::set::{Direction, cross, degrees_between, dot};
use crate::panning::pan::turn;

/// Closer than this, a direction counts as measured.
pub const SAME_DEGREES: f32 = 0.02;
/// Mixing across a wider gap invents more than it keeps.
const WIDEST_GAP: f32 = 91.0;

/// Indices and weights that sum to one, in order along the ring where there is one.
/// `cubic` takes up to four points of a ring, and not two.
pub fn neighbours(
    directions: &[Direction],
    units: &[[f64; 3]],
    wanted: Direction,
    cubic: bool,
) -> Vec<(usize, f32)> {
    let target = wanted.unit();
    let within = |least: f64| {
        let near = units.iter().enumerate().filter(|(_, unit)| dot(**unit, target) >= least);
        let mut near = Vec::from_iter(near.map(|(index, unit)| (index, degrees_between(*unit, target))));
        near.sort_by(|a, b| a.1.total_cmp(&b.1));
        near
    };
    let best = units.iter().map(|unit| dot(*unit, target)).fold(-1.0, f64::max);
    let Some(&(closest, degrees)) = within(best - 1e-5).first() else { return Vec::new() };
    if degrees < SAME_DEGREES {
        return vec![(closest, 1.0)];
    }
    // A ring serves unless the set has much closer measurements above or below it.
    let ring = along_ring(directions, wanted, wanted.elevation, cubic)
        .filter(|ring| ring.iter().any(|&(index, _)| degrees_between(units[index], target) < 2.0 * degrees));
    ring.or_else(|| {
        in_triangle(directions, units, wanted, &within(f64::from(WIDEST_GAP / 2.0 + 1.0).to_radians().cos()))
    })
    .or_else(|| along_ring(directions, wanted, directions[closest].elevation, cubic))
    .unwrap_or_else(|| vec![(closest, 1.0)])
}

fn along_ring(
    directions: &[Direction],
    wanted: Direction,
    elevation: f32,
    cubic: bool,
) -> Option<Vec<(usize, f32)>> {
    let on_ring = directions.iter().enumerate().filter(|(_, direction)| direction.is_on_ring(elevation));
    let mut ring: Vec<_> =
        on_ring.map(|(index, direction)| (index, turn(wanted.azimuth, direction.azimuth))).collect();
    ring.sort_by(|a, b| a.1.total_cmp(&b.1));
    ring.dedup_by(|a, b| a.1 - b.1 < SAME_DEGREES);
    let right = ring.partition_point(|point| point.1 < 0.0);
    let gap_before = |point: usize| Some(ring.get(point)?.1 - ring.get(point.checked_sub(1)?)?.1);
    let gap = gap_before(right).filter(|&gap| gap < WIDEST_GAP)?;
    // An outer point that crowds its neighbour would get a wild weight.
    let [before, after] = [right - 1, right + 1].map(|point| {
        usize::from(cubic && gap_before(point).is_some_and(|outer| (gap / 3.0..WIDEST_GAP).contains(&outer)))
    });
    Some(lagrange(&ring[right - 1 - before..=right + after]))
}

/// The weights of the polynomial through `points`, at zero.
fn lagrange(points: &[(usize, f32)]) -> Vec<(usize, f32)> {
    let weight = |own: f32| {
        points.iter().filter(|other| other.1 != own).map(|other| other.1 / (other.1 - own)).product()
    };
    points.iter().map(|&(index, offset)| (index, weight(offset))).collect()
}

/// The smallest triangle around `wanted`, among the two nearest points in each quadrant about it.
fn in_triangle(
    directions: &[Direction],
    units: &[[f64; 3]],
    wanted: Direction,
    by_distance: &[(usize, f32)],
) -> Option<Vec<(usize, f32)>> {
    let (target, mut found) = (wanted.unit(), [0; 4]);
    let is_candidate = |&&(index, degrees): &&(usize, f32)| {
        let Direction { azimuth, elevation } = directions[index];
        let quadrant =
            2 * usize::from(turn(wanted.azimuth, azimuth) < 0.0) + usize::from(elevation < wanted.elevation);
        found[quadrant] += 1;
        found[quadrant] <= 2 && degrees < WIDEST_GAP / 2.0
    };
    let near: Vec<_> = by_distance.iter().filter(is_candidate).collect();
    let triangles = (0..near.len()).flat_map(|a| (0..a).flat_map(move |b| (0..b).map(move |c| [c, b, a])));
    let weighed = triangles.filter_map(|corners| {
        let [a, b, c] = corners.map(|corner| units[near[corner].0]);
        let volume = dot(a, cross(b, c));
        let weights = [cross(b, c), cross(c, a), cross(a, b)].map(|normal| dot(target, normal) / volume);
        let weights = weights.map(|weight| (weight / weights.iter().sum::<f64>()) as f32);
        let reach: f32 =
            corners.iter().zip(weights).map(|(&corner, weight)| weight * near[corner].1.powi(2)).sum();
        (volume.abs() > 1e-7 && weights.iter().all(|&weight| weight > -1e-5))
            .then_some((reach, corners, weights))
    });
    let (_, corners, weights) = weighed.min_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(
        corners
            .iter()
            .zip(weights)
            .filter(|(_, weight)| *weight > 1e-4)
            .map(|(&corner, weight)| (near[corner].0, weight))
            .collect(),
    )
}
