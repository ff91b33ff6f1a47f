//! A material's past demand.

use serde::{Deserialize, Serialize};

use super::time::TimeUnit;

/// Two rates within this share of each other differ only by rounding, or by a year's odd days.
const SAME_RATE: f64 = 0.05;

/// The units that were used in each of some equal periods, the oldest first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct History {
    /// The length of a period.
    pub period_days: f64,
    /// The units of each period. Returns can make one negative.
    pub units: Vec<f64>,
    /// When the first period begins, in days since 1970, if that is known.
    #[serde(skip)]
    pub(crate) first_day: Option<i32>,
}

impl History {
    /// The `units` of periods that each last one `period`.
    pub fn new(period: TimeUnit, units: impl Into<Vec<f64>>) -> Self {
        Self { period_days: period.over(TimeUnit::Day), units: units.into(), first_day: None }
    }

    /// The length of a period in another unit.
    pub(crate) fn period_in(&self, unit: TimeUnit) -> f64 {
        self.period_days / unit.over(TimeUnit::Day)
    }

    /// Its first `periods`.
    pub(crate) fn until(&self, periods: usize) -> Self {
        Self { units: self.units[..periods].to_vec(), ..*self }
    }

    /// The units of the average period. Returns count, unless they would leave no demand.
    pub(crate) fn mean(&self) -> f64 {
        let net: f64 = self.units.iter().sum();
        let total =
            if net <= 0.0 { self.units.iter().map(|units| units.max(0.0)).sum() } else { net };
        total / self.units.len().max(1) as f64
    }

    /// Whether a `rate` only sums it up, as the mean of all of it or of its last year does.
    pub(crate) fn has_rate(&self, rate: f64, unit: TimeUnit) -> bool {
        let year = (self.period_in(TimeUnit::Year).recip().round() as usize).min(self.units.len());
        let last_year = self.units.iter().rev().take(year).sum::<f64>() / year as f64;
        let per_period = rate * self.period_in(unit);
        [self.mean(), last_year].iter().any(|mean| (per_period - mean).abs() <= SAME_RATE * mean)
    }

    /// The variance of a period's units over their mean, if any were used.
    pub(crate) fn dispersion(&self) -> Option<f64> {
        let mean = self.mean();
        let squares: f64 = self.units.iter().map(|units| (units - mean).powi(2)).sum();
        (mean > 0.0).then(|| squares / (self.units.len() - 1).max(1) as f64 / mean)
    }
}

/// The second largest of the `amounts`, if the largest alone is so far above it that it was mistyped.
pub(crate) fn slip_ceiling(amounts: impl Iterator<Item = f64>) -> Option<f64> {
    const ABSURD: f64 = 1e4;
    let ranked = |(first, second): (f64, f64), amount: f64| {
        (first.max(amount), second.max(first.min(amount)))
    };
    let (first, second) = amounts.fold((0.0, 0.0), ranked);
    (second > 0.0 && first > ABSURD * second).then_some(second)
}
