//! Finds out how a tracker sends its yaw, from what it sends while the user looks ahead and then turns left.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::f64::consts::TAU;

/// The latest numbers at each OSC address. A pose that is understood without help is under [`KNOWN`], as its two yaws.
pub type Messages = BTreeMap<String, Vec<f64>>;
pub const KNOWN: &str = "";

/// In degrees: the turn that is asked for, and what passes for it.
const ASKED: f64 = 70.0;
const ACCEPTED: std::ops::Range<f64> = 30.0..135.0;
/// The units of a full circle, and the range that such a sender keeps to: degrees, radians, 0 to 1, and −1 to 1.
const UNITS: [(f64, [f64; 2]); 4] =
    [(360.0, [-720.0, 720.0]), (TAU, [-6.3, 6.3]), (1.0, [0.0, 1.0]), (2.0, [-1.0, 1.0])];
const MAX_SAMPLES: usize = 4000;

/// Where a tracker has its yaw, and in which form.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mapping {
    pub address: String,
    form: Form,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Form {
    /// One of the numbers, with the degrees to the right for each unit.
    Angle { index: usize, ahead: f64, degrees: f64 },
    /// Four numbers. A turn moves them round a circle through these two unit vectors, whatever their order, scale and axes.
    Quaternion { index: usize, ahead: [f64; 4], behind: [f64; 4] },
}

fn dot(a: &[f64; 4], b: &[f64; 4]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn unit(vector: [f64; 4]) -> [f64; 4] {
    vector.map(|part| part / dot(&vector, &vector).sqrt())
}

fn wrapped(degrees: f64) -> f64 {
    (degrees + 180.0).rem_euclid(360.0) - 180.0
}

impl Mapping {
    /// Degrees to the right, from the numbers of a message at its address.
    pub fn yaw(&self, numbers: &[f64]) -> Option<f32> {
        let degrees = match &self.form {
            Form::Angle { index, ahead, degrees } => (numbers.get(*index)? - ahead) * degrees,
            Form::Quaternion { index, ahead, behind } => {
                let now = numbers.get(*index..)?.first_chunk()?;
                -2.0 * dot(now, behind).atan2(dot(now, ahead)).to_degrees()
            }
        };
        Some(wrapped(degrees) as f32).filter(|yaw| yaw.is_finite())
    }
}

/// Call [`Self::note`] all along, [`Self::begin_here`] while the user looks ahead, and [`Self::mapping`] once they have turned.
#[derive(Default)]
pub struct Lesson(BTreeMap<String, Vec<Vec<f64>>>);

impl Lesson {
    pub fn note(&mut self, messages: Messages) {
        for (address, numbers) in messages {
            let path = self.0.entry(address).or_default();
            if path.last().is_none_or(|last| *last != numbers && last.len() == numbers.len()) {
                path.truncate(MAX_SAMPLES);
                path.push(numbers);
            }
        }
    }

    pub fn begin_here(&mut self) {
        self.0.values_mut().for_each(|path| drop(path.drain(..path.len() - 1)));
    }

    /// None if nothing has moved as a head would. A known pose comes first, then a quaternion, then an angle that is named
    /// as a yaw, and then the one that has moved most.
    pub fn mapping(&self) -> Option<Mapping> {
        let candidates = self.0.iter().filter_map(|(address, path)| {
            let is_named =
                ["yaw", "ypr", "azi", "heading"].iter().any(|name| address.to_lowercase().contains(name));
            let (rank, travel, form) = match (address == KNOWN, quaternion(path)) {
                (true, _) => angle(path, &UNITS[..1]).map(|(travel, form)| (3, travel, form))?,
                (_, Some(form)) => (2, 0.0, form),
                _ => angle(path, &UNITS).map(|(travel, form)| (u8::from(is_named), travel, form))?,
            };
            Some((rank, travel, Mapping { address: address.clone(), form }))
        });
        candidates.max_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|best| best.2)
    }
}

fn quaternion(path: &[Vec<f64>]) -> Option<Form> {
    (0..path[0].len()).find_map(|index| {
        let path =
            path.iter().map(|numbers| numbers[index..].first_chunk().copied()).collect::<Option<Vec<_>>>()?;
        let (ahead, turned, size) = (unit(path[0]), unit(path[path.len() - 1]), dot(&path[0], &path[0]));
        let cosine = dot(&ahead, &turned);
        let is_turn = ACCEPTED.contains(&(2.0 * cosine.abs().min(1.0).acos().to_degrees()));
        let behind =
            unit(std::array::from_fn(|part| cosine.signum() * (turned[part] - cosine * ahead[part])));
        let keeps_size = path.iter().all(|own| (dot(own, own) / size - 1.0).abs() < 0.03);
        (is_turn && keeps_size).then_some(Form::Quaternion { index, ahead, behind })
    })
}

/// Of the number that has moved most, with how far. The way there tells the unit, as an angle may wrap on it.
fn angle(path: &[Vec<f64>], units: &[(f64, [f64; 2])]) -> Option<(f64, Form)> {
    let steps = |index: usize| path.windows(2).map(move |pair| pair[1][index] - pair[0][index]);
    let travel = |index: usize| steps(index).sum::<f64>().abs();
    let index = (0..path[0].len()).max_by(|&a, &b| travel(a).total_cmp(&travel(b)))?;
    let is_within = |[low, high]: [f64; 2]| path.iter().all(|own| (low..=high).contains(&own[index]));
    let turns = units.iter().filter(|unit| is_within(unit.1)).filter_map(|(circle, _)| {
        let steps = steps(index).map(|step| wrapped(step * 360.0 / circle));
        let turn: f64 = steps.clone().sum();
        // In the wrong unit, a wrap looks like a whole turn in one step.
        (path.len() < 10 || steps.clone().all(|step| step.abs() < 0.8 * turn.abs()))
            .then_some((360.0 / circle, turn))
    });
    let oddness = |turn: f64| (turn.abs() / ASKED).ln().abs();
    let (degrees, turn) = turns
        .filter(|own| ACCEPTED.contains(&own.1.abs()))
        .min_by(|a, b| oddness(a.1).total_cmp(&oddness(b.1)))?;
    Some((travel(index), Form::Angle { index, ahead: path[0][index], degrees: -degrees * turn.signum() }))
}
