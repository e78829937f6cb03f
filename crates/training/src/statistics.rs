//! Estimates with 95% intervals.

use statrs::distribution::{ContinuousCDF, StudentsT};
use std::sync::LazyLock;

/// Standard errors on either side of a normally distributed estimate.
pub const NORMAL_95: f64 = 1.959_964;

/// A value and its 95% interval.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Estimate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Estimate {
    pub fn around(value: f64, margin: f64) -> Self {
        Self { value, low: value - margin, high: value + margin }
    }

    /// Student's interval.
    pub fn with_variance(value: f64, variance: f64, freedom: f64) -> Self {
        Self::around(value, student_95(freedom) * variance.sqrt())
    }

    /// For a quantity that cannot be below `floor`.
    pub fn at_least(self, floor: f64) -> Self {
        Self { low: self.low.max(floor), ..self }
    }

    /// For a quantity that cannot be further than `limit` from zero.
    pub fn within(self, limit: f64) -> Self {
        Self { low: self.low.max(-limit), high: self.high.min(limit), ..self }
    }

    pub fn contains(&self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }
}

/// Degrees of freedom are rounded down, which errs on the wide side.
fn student_95(freedom: f64) -> f64 {
    static TABLE: LazyLock<Vec<f64>> = LazyLock::new(|| {
        let quantile = |freedom| Some(StudentsT::new(0.0, 1.0, f64::from(freedom)).ok()?.inverse_cdf(0.975));
        (1..=200).filter_map(quantile).collect()
    });
    // Beyond the table, the first term of Fisher's expansion is right to four decimals.
    TABLE.get((freedom as usize).max(1) - 1).copied().unwrap_or(NORMAL_95 + 2.372 / freedom)
}

/// The count, mean and spread of some values, taken one at a time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sample {
    pub count: usize,
    pub mean: f64,
    /// The sum of squared distances from the mean.
    pub squares: f64,
}

impl Sample {
    pub fn add(&mut self, value: f64) {
        let distance = value - self.mean;
        self.count += 1;
        self.mean += distance / self.count as f64;
        self.squares += distance * (value - self.mean);
    }

    pub fn variance_of_mean(&self) -> Option<f64> {
        (self.count > 1).then(|| self.squares / (self.count - 1) as f64 / self.count as f64)
    }

    pub fn estimate(&self) -> Option<Estimate> {
        Some(Estimate::with_variance(self.mean, self.variance_of_mean()?, (self.count - 1) as f64))
    }
}

impl FromIterator<f64> for Sample {
    fn from_iter<T: IntoIterator<Item = f64>>(values: T) -> Self {
        let mut sample = Self::default();
        values.into_iter().for_each(|value| sample.add(value));
        sample
    }
}

pub fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_unstable_by(f64::total_cmp);
    Some((values.get(values.len() / 2)? + values[(values.len() - 1) / 2]) / 2.0)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    pub slope: Estimate,
    pub offset: Estimate,
}

/// Least squares. It takes three points, and more than one x.
pub fn line(points: &[[f64; 2]]) -> Option<Line> {
    let [x, y] = [0, 1].map(|axis| points.iter().map(|point| point[axis]).collect::<Sample>());
    if points.len() < 3 || x.squares <= 0.0 {
        return None;
    }
    let slope = points.iter().map(|point| (point[0] - x.mean) * (point[1] - y.mean)).sum::<f64>() / x.squares;
    let (count, freedom) = (points.len() as f64, points.len() as f64 - 2.0);
    let noise = (y.squares - slope * slope * x.squares).max(0.0) / freedom;
    let offset_variance = noise * (1.0 / count + x.mean * x.mean / x.squares);
    Some(Line {
        slope: Estimate::with_variance(slope, noise / x.squares, freedom),
        offset: Estimate::with_variance(y.mean - slope * x.mean, offset_variance, freedom),
    })
}

pub fn normal_cdf(z: f64) -> f64 {
    0.5 * statrs::function::erf::erfc(-z / std::f64::consts::SQRT_2)
}

/// The noise of a simulated listener.
pub fn gaussian(rng: &mut fastrand::Rng) -> f64 {
    (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (std::f64::consts::TAU * rng.f64()).cos()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_agree_with_the_tables() {
        for (freedom, quantile) in [(1.0, 12.706), (4.0, 2.776), (30.0, 2.042), (1000.0, 1.962)] {
            assert!((student_95(freedom) - quantile).abs() < 0.001, "{freedom}");
        }
    }

    #[test]
    fn a_line_covers_its_truth() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut covered = [0, 0];
        for _ in 0..2000 {
            let points = [1.0, 2.0, 4.0, 5.0, 9.0, 9.0].map(|x| [x, 3.0 - 0.5 * x + gaussian(&mut rng)]);
            let line = line(&points).unwrap();
            covered[0] += u32::from(line.slope.contains(-0.5));
            covered[1] += u32::from(line.offset.contains(3.0));
        }
        assert!(covered.iter().all(|count| (1870..1930).contains(count)), "{covered:?}");
        assert_eq!(line(&[[1.0, 1.0], [1.0, 2.0], [1.0, 3.0]]), None);
    }
}
