//! Picks from a file's measurements those that are worth keeping in a project.

use super::neighbours::neighbours;
use super::set::{Direction, nearest};

/// A set with several distances is heard at the one nearest to this, in metres.
const USUAL_METRES: f64 = 2.0;
/// Samples kept beyond those that the loudspeakers themselves need.
const BUDGET: usize = 1 << 20;

/// Indices into `places`, which are directions and finite distances.
pub fn select(places: &[(Direction, f64)], taps: usize) -> Vec<usize> {
    let shell = one_distance(places);
    let directions: Vec<_> = shell.iter().map(|&index| places[index].0).collect();
    let units: Vec<_> = directions.iter().map(|direction| direction.unit()).collect();
    let mut kept: Vec<_> = Direction::speakers()
        .iter()
        .flat_map(|&speaker| neighbours(&directions, &units, speaker, true))
        .map(|(index, _)| index)
        .collect();
    kept.sort_unstable();
    kept.dedup();

    // Coarse to fine, so that a budget that runs out still leaves an even grid.
    let ring = |step: usize, elevation: f32| {
        (0..360).step_by(step).map(move |azimuth| Direction { azimuth: azimuth as f32, elevation })
    };
    let off_level =
        |step| [-20.0, -10.0, 10.0, 20.0].into_iter().flat_map(move |elevation| ring(step, elevation));
    let wanted = ring(30, 0.0)
        .chain(ring(5, 0.0))
        .chain(off_level(30))
        .chain(Direction::sphere(128))
        .chain(off_level(5))
        .chain(ring(1, 0.0));
    let small = 2 * taps * shell.len() <= BUDGET && shell.len() <= 2000;
    for index in
        wanted.map(|direction| nearest(&units, direction).0).chain((0..shell.len()).filter(|_| small))
    {
        if 2 * taps * (kept.len() + 1) > BUDGET {
            break;
        }
        if !kept.contains(&index) && nearest(&units, directions[index]).0 == index {
            kept.push(index);
        }
    }
    kept.sort_unstable();
    kept.into_iter().map(|index| shell[index]).collect()
}

/// The measurements at one distance, if one distance alone covers the loudspeakers about as well as
/// all do. Otherwise all, with the better distances first.
fn one_distance(places: &[(Direction, f64)]) -> Vec<usize> {
    let oddness = |index: usize| (places[index].1.max(0.01) / USUAL_METRES).ln();
    let mut all: Vec<_> = (0..places.len()).collect();
    all.sort_by(|&a, &b| oddness(a).abs().total_cmp(&oddness(b).abs()));
    let gap = |indices: &[usize]| {
        let units: Vec<_> = indices.iter().map(|&index| places[index].0.unit()).collect();
        Direction::speakers().iter().map(|&speaker| nearest(&units, speaker).1).fold(0.0, f32::max)
    };
    let (best_gap, mut rest) = (gap(&all), all.clone());
    while let Some(&first) = rest.first() {
        let shell: Vec<_> =
            rest.extract_if(.., |index| (oddness(*index) - oddness(first)).abs() < 0.05).collect();
        if gap(&shell) <= best_gap + 2.0 {
            return shell;
        }
    }
    all
}
