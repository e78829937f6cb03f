//! Where each response's source is, as the listener sees it. SOFA has x forward and y to the LEFT;
//! this is the one place that converts.

use super::container::{Sofa, damaged, text};
use crate::engine::hrir::set::{Direction, cross, dot};
use anyhow::{Context, Result, ensure};

type Vector = [f64; 3];

/// Cartesian vectors, `per_item` of them for each emitter or for the one source or listener.
struct Vectors {
    all: Vec<Vector>,
    /// Where each points. A spherical one has a direction even if its radius is zero.
    directions: Vec<Vector>,
    per_item: usize,
}

impl Vectors {
    /// A single row stands for all.
    fn index(&self, item: usize, measurement: usize) -> usize {
        item.min(self.all.len() / self.per_item - 1) * self.per_item + measurement.min(self.per_item - 1)
    }

    fn get(&self, item: usize, measurement: usize) -> Vector {
        self.all[self.index(item, measurement)]
    }

    fn direction(&self, measurement: usize) -> Vector {
        self.directions[self.index(0, measurement)]
    }
}

/// `typed_by` names the variable whose Type attribute applies.
fn vectors(sofa: &Sofa, name: &str, typed_by: &str, count: usize) -> Result<Option<Vectors>> {
    let Some((array, values)) = sofa.small_array(name)?.filter(|(_, values)| !values.is_empty()) else {
        return Ok(None);
    };
    let attributes = sofa.file.dataset(typed_by).unwrap_or(array.dataset).attrs().map_err(damaged)?;
    let [kind, units] = ["Type", "Units"].map(|name| text(&attributes, name).to_lowercase());
    ensure!(
        !kind.contains("harmonics"),
        "its directions are spherical harmonics; Widthpot needs measured positions"
    );
    let spherical = kind == "spherical" || (kind.is_empty() && units.contains("degree"));
    // Emitters are emitter × coordinate × measurement, and the others measurement × coordinate.
    let (per_item, stride) = match array.shape[..] {
        [_, 3, measurements] if name == "EmitterPosition" => (measurements, measurements),
        [_, 3] if name == "EmitterPosition" => (1, 1),
        _ => (values.len() / 3, 1),
    };
    ensure!(
        values.len().is_multiple_of(3) && (per_item == 1 || per_item == count),
        "its {name} does not fit its {count} measurements"
    );
    // Bounded, so that every sum and distance made from them is finite too.
    ensure!(
        values.iter().all(|value| value.abs() < 1e9),
        "its {name} holds values that are not numbers, or are absurdly large"
    );
    let vector = |index: usize| {
        let [a, b, c] = [0, 1, 2].map(|axis| values[(index / stride * 3 + axis) * stride + index % stride]);
        // Common exporters write up as 0, 0, 1 whatever the view's Type. As angles, that is straight ahead.
        if !spherical || (name != typed_by && [a, b] == [0.0; 2]) {
            return ([a, b, c], [a, b, c]);
        }
        let (azimuth, elevation) =
            if units.starts_with("rad") { (a, b) } else { (a.to_radians(), b.to_radians()) };
        let direction = [azimuth.cos() * elevation.cos(), azimuth.sin() * elevation.cos(), elevation.sin()];
        (direction.map(|part| part * c), direction)
    };
    let (all, directions) = (0..values.len() / 3).map(vector).unzip();
    Ok(Some(Vectors { all, directions, per_item }))
}

fn unit(vector: Vector) -> Option<Vector> {
    let length = dot(vector, vector).sqrt();
    (length > 1e-9).then(|| vector.map(|part| part / length))
}

/// The right, forward and up of a listener or a source. Either vector may be zero, for not given.
fn axes(view: Vector, up: Vector) -> [Vector; 3] {
    let forward = unit(view).unwrap_or([1.0, 0.0, 0.0]);
    let right =
        unit(cross(forward, up)).or(unit(cross(forward, [0.0, 0.0, 1.0]))).unwrap_or([0.0, -1.0, 0.0]);
    [right, forward, cross(right, forward)]
}

/// The direction and distance of each measurement's emitters in turn.
pub fn places(sofa: &Sofa, count: usize, emitters: usize, by_emitter: bool) -> Result<Vec<(Direction, f64)>> {
    let read = |name| vectors(sofa, name, name, count);
    let source = read("SourcePosition")?.context("it gives no source positions")?;
    let (listener, view) = (read("ListenerPosition")?, read("ListenerView")?);
    let up = vectors(sofa, "ListenerUp", "ListenerView", count)?;
    let offsets = if by_emitter { read("EmitterPosition")? } else { None };
    let (source_view, source_up) = match offsets {
        Some(_) => (read("SourceView")?, vectors(sofa, "SourceUp", "SourceView", count)?),
        None => (None, None),
    };
    let place = |index: usize| {
        let (measurement, emitter) = (index / emitters, index % emitters);
        let get = |vectors: &Option<Vectors>, item| {
            vectors.as_ref().map_or([0.0; 3], |vectors| vectors.get(item, measurement))
        };
        let facing = |view: &Option<Vectors>, up: &Option<Vectors>| {
            let [view, up] =
                [view, up].map(|own| own.as_ref().map_or([0.0; 3], |own| own.direction(measurement)));
            axes(view, up)
        };
        let (centre, [x, y, z], listener) =
            (source.get(0, measurement), get(&offsets, emitter), get(&listener, 0));
        // An emitter's position is in its source's own frame.
        let [right, forward, above] = facing(&source_view, &source_up);
        let way: Vector = std::array::from_fn(|axis| {
            centre[axis] + x * forward[axis] - y * right[axis] + z * above[axis] - listener[axis]
        });
        // Some files leave the distance of a direction at zero.
        let has_no_place = centre == [0.0; 3] && [x, y, z] == [0.0; 3] && unit(way).is_none();
        let way = if has_no_place { source.direction(measurement) } else { way };
        let seen = facing(&view, &up).map(|axis| dot(way, axis));
        (Direction::towards(seen), dot(way, way).sqrt())
    };
    Ok((0..count * emitters).map(place).collect())
}
