//! Summaries of times that one slow run does not move.

/// Differences smaller than this come and go with the layout of memory, however steady the runs are.
const NOISE_FLOOR: f64 = 0.02;

#[derive(Clone, Copy, Debug)]
pub struct Summary {
    pub median: f64,
    /// The median distance from the median.
    pub spread: f64,
    pub min: f64,
    pub max: f64,
    pub runs: usize,
}

impl Summary {
    /// There must be at least one value.
    pub fn of(values: &[f64]) -> Self {
        let sorted = |mut values: Vec<f64>| {
            values.sort_by(f64::total_cmp);
            values
        };
        let middle = |sorted: &[f64]| f64::midpoint(sorted[(sorted.len() - 1) / 2], sorted[sorted.len() / 2]);
        let values = sorted(values.to_vec());
        let median = middle(&values);
        let spread = middle(&sorted(values.iter().map(|value| (value - median).abs()).collect()));
        Self { median, spread, min: values[0], max: values[values.len() - 1], runs: values.len() }
    }

    /// Each time over the other's of the same round, so that a slow spell of the machine cancels out.
    pub fn of_ratios(times: &[f64], others: &[f64]) -> Self {
        Self::of(&times.iter().zip(others).map(|(time, other)| time / other.max(1e-9)).collect::<Vec<_>>())
    }

    /// For ratios: whether they could as well be 1. Fewer than three say nothing about the noise.
    pub fn is_within_noise(self) -> bool {
        let has_both_sides = self.runs < 8 && self.min <= 1.0 && self.max >= 1.0;
        self.runs < 3 || has_both_sides || (self.median - 1.0).abs() <= NOISE_FLOOR.max(2.0 * self.spread)
    }
}

/// The power of the size that time follows: the least-squares slope of the logarithms. It takes the three largest
/// sizes, since fixed costs hide the growth of the small ones. `None` unless there are two sizes above 0.
pub fn growth(mut points: Vec<(f64, f64)>) -> Option<f64> {
    points.retain(|&(size, time)| size > 0.0 && time > 0.0);
    points.sort_by(|a, b| b.0.total_cmp(&a.0));
    points.dedup_by_key(|point| point.0);
    let logs: Vec<(f64, f64)> = points.iter().take(3).map(|(size, time)| (size.ln(), time.ln())).collect();
    let mean_size = logs.iter().map(|point| point.0).sum::<f64>() / logs.len() as f64;
    let variance: f64 = logs.iter().map(|point| (point.0 - mean_size).powi(2)).sum();
    let covariance: f64 = logs.iter().map(|point| (point.0 - mean_size) * point.1).sum();
    Some(covariance / variance).filter(|slope| logs.len() > 1 && slope.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn growth_is_that_of_the_largest_sizes() {
        let points = [1.0, 1e3, 1e4, 1e5].map(|size: f64| (size, 50.0 + size * size));
        assert!((growth(points.to_vec()).unwrap() - 2.0).abs() < 0.001);
        assert_eq!(growth(vec![(5.0, 1.0), (5.0, 2.0), (0.0, 1.0)]), None);
    }

    #[test]
    fn a_difference_must_stand_out_from_the_spread() {
        let verdict = |ratios: &[f64]| Summary::of(ratios).is_within_noise();
        assert!(!verdict(&[1.5, 1.45, 1.6]));
        assert!(verdict(&[1.01, 1.01, 1.011]) && verdict(&[0.9, 1.2, 1.21]) && verdict(&[3.0]));
    }
}
