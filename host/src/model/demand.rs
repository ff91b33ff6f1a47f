//! The jobs that come to a shop, and the units that they need.

use std::sync::Arc;

use super::history::History;
use super::time::TimeUnit;
use super::weeks::Weeks;

/// What is asked of one material.
#[derive(Clone, Debug)]
pub struct Demand {
    pub(crate) arrival_rate: f64,
    pub(crate) sizes: Sizes,
    /// The weeks of a log, to draw in place of Poisson arrivals. They are stretched to the rate.
    pub(crate) weeks: Option<Arc<Weeks>>,
    /// The log's weeks of finished jobs, which is how an overloaded shop uses its material.
    pub(crate) finished_weeks: Option<Arc<Weeks>>,
    /// The variance of the units over their mean, where more is known of it than sizes and weeks show.
    pub(crate) dispersion: Option<f64>,
    /// The history that the rate is the mean of.
    pub(crate) history: Option<Arc<Recorded>>,
}

/// A history, and how to take it.
#[derive(Debug)]
pub(crate) struct Recorded {
    pub history: History,
    /// The shop's own unit.
    pub time_unit: TimeUnit,
    /// Whether its mean is taken to hold for good.
    pub is_steady: bool,
}

/// Sizes are alike if their deviation is within this share of their mean.
const SPREAD_OF_ALIKE: f64 = 0.25;

/// The equally likely units of a job.
#[derive(Clone, Debug)]
pub(crate) struct Sizes {
    pub each: Arc<[u32]>,
    pub mean: f64,
    pub mean_square: f64,
}

impl FromIterator<u32> for Sizes {
    fn from_iter<I: IntoIterator<Item = u32>>(sizes: I) -> Self {
        let each: Arc<[u32]> = sizes.into_iter().collect();
        let mean_of = |power: i32| {
            each.iter().map(|&units| f64::from(units).powi(power)).sum::<f64>() / each.len() as f64
        };
        Self { mean: mean_of(1), mean_square: mean_of(2), each }
    }
}

impl Sizes {
    /// The size of the job that the average unit belongs to.
    pub fn typical(&self) -> f64 {
        self.mean_square / self.mean
    }

    /// The share of jobs that need any units.
    pub fn share_in_need(&self) -> f64 {
        self.each.iter().filter(|&&units| units > 0).count() as f64 / self.each.len() as f64
    }

    /// Whether the jobs that need any units all need about as many.
    pub fn are_alike(&self) -> bool {
        self.typical() * self.share_in_need() / self.mean <= 1.0 + SPREAD_OF_ALIKE.powi(2)
    }
}

impl Demand {
    /// The jobs that arrive in a unit of time.
    pub fn arrival_rate(&self) -> f64 {
        self.arrival_rate
    }

    /// The units that they need.
    pub fn rate(&self) -> f64 {
        self.arrival_rate * self.sizes.mean
    }

    /// The variance of the units needed in a unit of time, over long spans.
    pub fn variance(&self) -> f64 {
        let of_jobs = match &self.weeks {
            Some(weeks) => weeks.variance_per_job(self.sizes.mean, self.sizes.mean_square),
            None => self.sizes.mean_square,
        };
        (self.arrival_rate * of_jobs).max(self.dispersion.unwrap_or(0.0) * self.rate())
    }

    /// Whether it is to be forecast from its history.
    pub(crate) fn is_learned(&self) -> bool {
        self.history.as_ref().is_some_and(|recorded| !recorded.is_steady)
    }

    /// Whether jobs come in a Poisson stream and need one unit each, as exact methods assume.
    pub(crate) fn has_plain_jobs(&self) -> bool {
        self.weeks.is_none() && self.sizes.each.iter().all(|&units| units == 1)
    }
}
