//! Intervals and tests for durations that the model takes to be independent and exponential.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use statrs::distribution::{ContinuousCDF, Gamma};

/// The normal deviate that chance exceeds, in either direction, once in a thousand logs.
const SIGNIFICANT: f64 = 3.29;

/// Below this many durations the tests' normal approximations are not trusted.
const FEWEST: usize = 10;

/// The 95% interval for the rate of `events` in `time`. Rate × time is Gamma(`events`, 1).
pub(super) fn rate_interval(events: usize, time: f64) -> [f64; 2] {
    let gamma = Gamma::new(events as f64, 1.0);
    [0.025, 0.975].map(|p| gamma.as_ref().map_or(0.0, |gamma| gamma.inverse_cdf(p) / time))
}

/// Durations in the order in which they occurred, as multiples of their mean.
pub(super) struct Durations {
    relative: Vec<f64>,
    /// The squared coefficient of variation, which is 1 for the exponential distribution.
    pub(super) variation: f64,
}

impl Durations {
    /// `None` if there are too few to test.
    pub(super) fn new(durations: &[f64]) -> Option<Self> {
        let count = durations.len() as f64;
        let mean = durations.iter().sum::<f64>() / count;
        (durations.len() >= FEWEST && mean > 0.0).then(|| {
            let relative: Vec<_> = durations.iter().map(|duration| duration / mean).collect();
            let variation = relative.iter().map(|x| (x - 1.0).powi(2)).sum::<f64>() / (count - 1.0);
            Self { relative, variation }
        })
    }

    /// Whether the spread differs from the exponential's by more than chance, and enough to matter.
    ///
    /// The test is on Gini's index, which for n exponentials has mean 1/2 and variance
    /// 1 / (12 (n − 1)). Unlike the variation, it is close to normal in small samples.
    pub(super) fn are_far_from_exponential(&self) -> bool {
        let mut sorted = self.relative.clone();
        sorted.sort_unstable_by(f64::total_cmp);
        let n = sorted.len() as f64;
        let weighted = sorted.iter().enumerate().map(|(i, x)| (2.0 * i as f64 + 1.0 - n) * x);
        let gini = weighted.sum::<f64>() / (n * (n - 1.0));
        let deviate = (gini - 0.5) * (12.0 * (n - 1.0)).sqrt();
        deviate.abs() > SIGNIFICANT && !(0.7..1.3).contains(&self.variation)
    }

    /// The rate in the second half of the time over that in the first, if there is a real trend.
    ///
    /// This is Laplace's test: with no trend, the events fall uniformly over the time. It is
    /// scaled by the durations' own spread, so that bursts do not pass for a trend.
    pub(super) fn trend(&self) -> Option<f64> {
        let total = self.relative.len() as f64;
        let inner = total - 1.0;
        let (mut elapsed, mut sum, mut early) = (0.0, 0.0, 0.0);
        for duration in &self.relative[..self.relative.len() - 1] {
            elapsed += duration / total;
            sum += elapsed;
            early += f64::from(elapsed < 0.5);
        }
        // Successive differences measure the spread without counting the trend as part of it.
        let differences = self.relative.windows(2).map(|pair| (pair[1] - pair[0]).powi(2));
        let spread = (differences.sum::<f64>() / (2.0 * inner)).max(1.0);
        let deviate = (sum / inner - 0.5) * (12.0 * inner / spread).sqrt();
        let ratio = (inner - early + 1.0) / (early + 1.0);
        (deviate.abs() > SIGNIFICANT && !(1.0 / 1.15..1.15).contains(&ratio)).then_some(ratio)
    }
}

/// The gaps between sorted times that were rounded to `step`, with the rounding undone.
///
/// Each time moves to a random place within its step. A Poisson stream is then Poisson again, so
/// jobs that merely share a date do not look like a batch.
pub(super) fn unrounded_gaps(times: impl Iterator<Item = f64>, step: f64) -> Vec<f64> {
    // The seed is fixed, so that a log always gets the same verdict.
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut times: Vec<_> = times.map(|time| time + step * random.random::<f64>()).collect();
    times.sort_unstable_by(f64::total_cmp);
    times.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intervals_match_the_chi_squared_table() {
        for (events, table) in [(1, [0.0506, 7.3778]), (50, [74.2219, 129.5612])] {
            let interval = rate_interval(events, 0.5);
            assert!((0..2).all(|end| (interval[end] - table[end]).abs() < 1e-4), "{interval:?}");
        }
    }

    #[test]
    fn intervals_of_long_logs_are_normal() {
        for events in [10_000, 1_000_000, 10_000_000] {
            let count = events as f64;
            let deviates = rate_interval(events, 1.0).map(|end| (end - count) / count.sqrt());
            assert!(deviates.iter().all(|z| (z.abs() - 1.96).abs() < 0.02), "{deviates:?}");
        }
    }

    #[test]
    fn equal_durations_are_not_exponential_and_have_no_trend() {
        let durations = Durations::new(&[3.0; 20]).unwrap();
        assert!(durations.are_far_from_exponential());
        assert_eq!((durations.variation, durations.trend()), (0.0, None));
    }
}
