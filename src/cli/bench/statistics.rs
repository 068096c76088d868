//! Summaries of times that one slow run does not move, and the test of whether two sets of them differ.

/// Differences smaller than this come and go with the layout of memory, however steady the runs are.
const NOISE_FLOOR: f64 = 0.02;
/// The chance that is accepted of finding a difference where there is none.
const SIGNIFICANCE: f64 = 0.002;
/// The fewest rounds whose signs alone can reach that: 2 / 2¹⁰ is just below it.
pub const ENOUGH_RUNS: usize = 10;
/// With fewer, noise is taken to part two equal runs by a factor of `r` or more with a chance of at most `r^-TAIL`: by a half
/// in one round of 5, and twofold in one of 16. That is a very busy machine.
const TAIL: f64 = 4.0;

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
        let middle = |sorted: &[f64]| f64::midpoint(sorted[(sorted.len() - 1) / 2], sorted[sorted.len() / 2]);
        let values = sorted(values.iter().copied());
        let median = middle(&values);
        let spread = middle(&sorted(values.iter().map(|value| (value - median).abs())));
        Self { median, spread, min: values[0], max: values[values.len() - 1], runs: values.len() }
    }
}

fn sorted(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values
}

/// How many times as long one thing takes as another.
#[derive(Clone, Copy, Debug)]
pub struct Ratio {
    pub median: f64,
    pub spread: f64,
    pub runs: usize,
    /// The confidence interval of the median.
    pub low: f64,
    pub high: f64,
}

impl Ratio {
    /// Each time over the other's of the same round, so that a slow spell of the machine cancels out. The interval is the
    /// sign test's, which assumes nothing of how times are distributed. A few rounds cannot show their own noise,
    /// so theirs is their whole range, widened by what [`TAIL`] allows.
    pub fn of(times: &[f64], others: &[f64]) -> Self {
        let ratios = sorted(times.iter().zip(others).map(|(time, other)| time.max(1e-9) / other.max(1e-9)));
        let Summary { median, spread, min, max, runs } = Summary::of(&ratios);
        let (low, high) = match dissenters_allowed(runs) {
            Some(count) => (ratios[count], ratios[runs - 1 - count]),
            None => {
                // Solves 2 (margin^-TAIL / 2)^runs = SIGNIFICANCE: every round beyond the margin, on the same side.
                let margin = (2.0 * (SIGNIFICANCE / 2.0).powf(1.0 / runs as f64)).powf(-1.0 / TAIL);
                (min / margin, max * margin)
            }
        };
        Self { median, spread, runs, low, high }
    }

    /// Whether it could as well be 1.
    pub fn is_within_noise(self) -> bool {
        self.low <= 1.0 + NOISE_FLOOR && self.high >= 1.0 / (1.0 + NOISE_FLOOR)
    }

    pub fn inverse(self) -> Self {
        let Self { median, spread, runs, low, high } = self;
        Self { median: 1.0 / median, spread: spread / median.powi(2), runs, low: 1.0 / high, high: 1.0 / low }
    }
}

/// The most rounds that may fall on one side of 1, while so lopsided a count of fair coins is still significant.
fn dissenters_allowed(runs: usize) -> Option<usize> {
    // The binomial terms are kept as logarithms, since 2^-runs may underflow.
    let mut log_term = -(runs as f64) * std::f64::consts::LN_2;
    let mut tail = 0.0;
    let is_significant = |&count: &usize| {
        tail += log_term.exp();
        log_term += ((runs - count) as f64 / (count + 1) as f64).ln();
        2.0 * tail <= SIGNIFICANCE
    };
    (0..runs).take_while(is_significant).last()
}

#[derive(Clone, Copy, Debug)]
pub struct Growth {
    /// The power of the size that time follows.
    pub power: f64,
    /// Whether the smallest and the largest of the sizes that it is fitted to could as well take the same time.
    pub is_within_noise: bool,
}

impl Growth {
    /// The least-squares slope of the logarithms, from each size and its times. It takes the three largest sizes, since
    /// fixed costs hide the growth of the small ones. `None` unless there are two sizes above 0.
    pub fn of(mut points: Vec<(f64, &[f64])>) -> Option<Self> {
        points.retain(|&(size, _)| size > 0.0);
        points.sort_by(|a, b| b.0.total_cmp(&a.0));
        points.dedup_by_key(|point| point.0);
        points.truncate(3);
        let [(_, largest), .., (_, smallest)] = points[..] else { return None };
        let logs: Vec<(f64, f64)> =
            points.iter().map(|(size, times)| (size.ln(), Summary::of(times).median.ln())).collect();
        let mean_size = logs.iter().map(|point| point.0).sum::<f64>() / logs.len() as f64;
        let variance: f64 = logs.iter().map(|point| (point.0 - mean_size).powi(2)).sum();
        let covariance: f64 = logs.iter().map(|point| (point.0 - mean_size) * point.1).sum();
        let power = Some(covariance / variance).filter(|slope| slope.is_finite())?;
        let is_within_noise = Ratio::of(largest, smallest).is_within_noise();
        // More work is not done sooner by chance.
        Some(Self { power: if is_within_noise { power.max(0.0) } else { power }, is_within_noise })
    }
}

#[cfg(test)]
mod tests {
    use rand_xoshiro::Xoshiro256PlusPlus;
    use rand_xoshiro::rand_core::{Rng, SeedableRng};

    use super::*;

    /// From a uniform number, the factor by which noise lengthens a run.
    type Noise = fn(f64) -> f64;
    const QUIET: Noise = |chance| 1.0 + 0.05 * chance;
    const SHARED_CORE: Noise = |chance| if chance < 0.5 { 1.0 + 0.1 * chance } else { 1.4 + 0.1 * chance };
    const STALLS: Noise = |chance| if chance < 0.02 { 2.0 + 100.0 * chance } else { 1.0 + 0.2 * chance };
    const HEAVY_TAIL: Noise = |chance| (1.0 - chance).powf(-0.2);
    const TRIALS: usize = 4000;

    /// The share of seeded trials in which a program that takes `factor` times as long is found to differ.
    fn share_found(factor: f64, runs: usize, noise: Noise) -> f64 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut times = |time: f64| -> Vec<f64> {
            (0..runs).map(|_| time * noise(f64::from(random.next_u32()) / 2f64.powi(32))).collect()
        };
        (0..TRIALS).filter(|_| !Ratio::of(&times(factor), &times(1.0)).is_within_noise()).count() as f64 / TRIALS as f64
    }

    #[test]
    fn equal_programs_are_hardly_ever_told_apart() {
        for runs in [1, 2, 3, 5, 9, 10, 20, 200] {
            for (index, noise) in [QUIET, SHARED_CORE, STALLS, HEAVY_TAIL].into_iter().enumerate() {
                let share = share_found(1.0, runs, noise);
                assert!(share <= 2.0 * SIGNIFICANCE, "{runs} runs, noise {index}: {share}");
            }
        }
    }

    #[test]
    fn more_runs_find_smaller_differences() {
        for (factor, runs, noise) in [
            (2000.0, 1, HEAVY_TAIL),
            (6.0, 1, QUIET),
            (1.7, 3, QUIET),
            (3.0, 3, SHARED_CORE),
            (1.3, 5, QUIET),
            (1.1, 10, QUIET),
            (1.5, 30, STALLS),
            (1.15, 200, HEAVY_TAIL),
        ] {
            for factor in [factor, 1.0 / factor] {
                assert!(share_found(factor, runs, noise) > 0.95, "{factor} times in {runs} runs");
            }
        }
        assert!(Ratio::of(&[1.015; 200], &[1.0; 200]).is_within_noise());
    }

    #[test]
    fn the_sign_test_has_the_binomial_critical_values() {
        let counts = [ENOUGH_RUNS - 1, ENOUGH_RUNS, 20, 100, 10_000].map(dissenters_allowed);
        assert_eq!(counts, [None, Some(0), Some(2), Some(34), Some(4844)]);
    }

    #[test]
    fn growth_is_that_of_the_largest_sizes() {
        let growth =
            |points: &[(f64, [f64; 1])]| Growth::of(points.iter().map(|(size, time)| (*size, &time[..])).collect());
        let square = growth(&[1.0, 1e3, 1e4, 1e5].map(|size| (size, [50.0 + size * size]))).unwrap();
        assert!((square.power - 2.0).abs() < 0.001 && !square.is_within_noise);
        let flat = growth(&[(10.0, [1.3]), (100.0, [1.0])]).unwrap();
        assert!(flat.power == 0.0 && flat.is_within_noise);
        assert!(growth(&[(5.0, [1.0]), (5.0, [2.0]), (0.0, [1.0])]).is_none());
    }
}
