//! Rebuilds measured responses from coarser grids, as paper 003 does.

use widthpot_engine::internal::hrir::*;
use widthpot_engine::internal::panning::pan::turn;
use widthpot_files::internal::sofa;
use widthpot_testkit::{energy, error_db, mean, smallest};

/// The mean and the worst signal-to-deviation ratio at the right ear, over the level directions
/// whose azimuth is not kept.
fn rebuilt(set: &HrirSet, method: Interpolation, is_kept: impl Fn(u32) -> bool) -> [f64; 2] {
    let level = set.measurements.iter().filter(|measurement| measurement.direction.is_on_ring(0.0)).cloned();
    let (kept, left_out): (Vec<_>, Vec<_>) =
        level.partition(|measurement| is_kept((360.0 - measurement.direction.azimuth).round() as u32 % 360));
    let coarse = HrirSet { measurements: kept, ..set.clone() };
    let head = HrirInterpolator::new(&coarse, set.rate, false, method);
    let ratio = |truth: &Measurement| -error_db(&head.towards(truth.direction)[1], &truth.ears[1]);
    let ratios: Vec<_> = left_out.iter().map(ratio).collect();
    let figures = [mean(&ratios), smallest(ratios)];
    println!("{}, {method:?}: {figures:.1?} dB", set.name);
    figures
}

#[test]
fn kemar_is_rebuilt_from_a_regular_and_an_irregular_grid() {
    let set = HrirSet::built_in();
    let [mean, worst] = rebuilt(&set, Interpolation::Fine, |azimuth| azimuth % 15 == 0);
    assert!(mean > 24.0 && worst > 6.0);
    let [paper, _] = rebuilt(&set, Interpolation::Aligned, |azimuth| azimuth % 15 == 0);
    assert!((paper - 15.0).abs() < 0.5);
    let [mean, worst] =
        rebuilt(&set, Interpolation::Fine, |azimuth| [0, 10, 30, 45].contains(&(azimuth % 60)));
    assert!(mean > 21.0 && worst > 3.0);
}

#[test]
#[ignore = "needs WIDTHPOT_CORPUS: `cargo xtask test` runs it when that is set"]
fn with_corpus_another_head_is_rebuilt_as_well() {
    let corpus = std::env::var_os("WIDTHPOT_CORPUS").expect("WIDTHPOT_CORPUS is set");
    let bytes = std::fs::read(std::path::Path::new(&corpus).join("sofa/KU100_HRIR_CIRC360.sofa")).unwrap();
    let set = sofa::from_bytes(bytes, "KU100").unwrap();
    let grids: [fn(u32) -> bool; 2] =
        [|azimuth| azimuth % 15 == 0, |azimuth| [0, 7, 24, 35, 53].contains(&(azimuth % 60))];
    for grid in grids {
        let [mean, worst] = rebuilt(&set, Interpolation::Fine, grid);
        assert!(mean > 23.0 && worst > 4.0 && mean > rebuilt(&set, Interpolation::Aligned, grid)[0] + 5.0);
    }
}

#[test]
fn minimum_phase_keeps_the_spectrum_and_has_the_models_itd() {
    let set = HrirSet::built_in();
    let head = HrirInterpolator::new(&set, set.rate, false, Interpolation::MinimumPhase);
    for azimuth in [-90.0f32, 20.0, 45.0] {
        let ears = head.towards(Direction::level(azimuth));
        let measured = &set.measurements[set.nearest([Direction::level(azimuth)])[0].0].ears;
        assert!((0..2).all(|ear| (energy(&ears[ear]) / energy(&measured[ear]) - 1.0).abs() < 0.02));
        let [left, right] = ears.map(|ear| arrival(&ear, 0.01) as f32);
        assert!(
            (left - right - 0.22 / 340.0 * set.rate * azimuth.to_radians().sin()).abs() < 1.5,
            "{azimuth}"
        );
    }
}

#[test]
fn the_rings_close_and_hold_every_measured_direction() {
    let mut set = (*HrirSet::built_in()).clone();
    set.measurements.iter_mut().for_each(|measurement| measurement.direction.azimuth += 2.4);
    let rings = Rings::new(&set);
    for (ring, tenths) in (0..RINGS).flat_map(|ring| (-4000..4000).map(move |tenths| (ring, tenths))) {
        let azimuth = tenths as f32 / 10.0;
        let offs = rings
            .about(ring, azimuth)
            .map(|(at, weight)| (turn(azimuth, rings.directions[at].azimuth), weight));
        assert!((offs[0].0 * offs[0].1 + offs[1].0 * offs[1].1).abs() < 1e-3 && offs[1].0 - offs[0].0 < 2.03);
    }
    assert!(rings.about(2, 12.4).iter().any(|part| part.1 > 0.999));
}
