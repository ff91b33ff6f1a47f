//! The shop that min/max rules are priced in, and the jobs that come to it.

use std::sync::Arc;

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus as Random;

use super::drawn::{Drawn, Units};
use super::draws::Times;
use super::tape::Source;
use super::weeks::Weeks;

/// Rates and times use one unit of time. The load is below 1.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub arrival_rate: f64,
    /// `None` if a job leaves as soon as its units are there.
    pub service_rate: Option<f64>,
    /// Equally likely sizes of a job.
    pub job_units: Arc<[u32]>,
    /// The weeks of a log, to draw in place of Poisson arrivals. They are stretched to the rates.
    pub weeks: Option<Arc<Weeks>>,
    pub lead_time: f64,
    pub lead_time_sd: f64,
    pub order_cost: f64,
    pub holding_cost: f64,
    pub shortage_cost: f64,
}

impl Model {
    /// The share of time that the machine works, or 0 with none.
    pub fn load(&self) -> f64 {
        self.service_rate.map_or(0.0, |rate| self.arrival_rate / rate)
    }

    /// The mean of a job's units, and of their square.
    pub fn unit_moments(&self) -> [f64; 2] {
        let sizes = self.job_units.iter().map(|&units| f64::from(units));
        let sums = sizes.fold([0.0; 2], |[sum, squares], size| [sum + size, squares + size * size]);
        sums.map(|sum| sum / self.job_units.len() as f64)
    }

    /// The units used in a unit of time.
    pub fn demand_rate(&self) -> f64 {
        self.arrival_rate * self.unit_moments()[0]
    }

    /// The variance of the demand in a unit of time, over long spans.
    pub fn demand_variance(&self) -> f64 {
        let [mean, square] = self.unit_moments();
        self.arrival_rate
            * self.weeks.as_ref().map_or(square, |weeks| weeks.dispersion(mean, square))
    }

    /// Whether jobs come in a Poisson stream and need one unit each, as exact methods assume.
    pub fn has_plain_jobs(&self) -> bool {
        self.weeks.is_none() && self.job_units.iter().all(|&units| units == 1)
    }

    /// The jobs for `seed`. Each one drawn stands for `bundle` real ones, with their whole variance.
    pub(super) fn jobs(&self, seed: u64, bundle: u32) -> Box<dyn Source> {
        let seeds = &mut Random::seed_from_u64(seed);
        let (count, [mean, square]) = (f64::from(bundle), self.unit_moments());
        let times =
            |rate: f64, seeds: &mut Random| Times::new(count / rate, count.sqrt().recip(), seeds);
        let drawn = Drawn {
            gaps: times(self.arrival_rate, seeds),
            work: self.service_rate.map(|rate| times(rate, seeds)),
            units: Units {
                sizes: self.job_units.clone(),
                bundle,
                normal: [count * mean, (count * (square - mean * mean).max(0.0)).sqrt()],
                random: Random::from_rng(seeds),
            },
        };
        match &self.weeks {
            None => Box::new(drawn),
            Some(weeks) => Box::new(weeks.source(
                (self.arrival_rate, self.service_rate),
                drawn,
                bundle,
                Random::from_rng(seeds),
            )),
        }
    }

    /// The lead times for `seed`.
    pub(super) fn lead_times(&self, seed: u64) -> Times {
        let variation = if self.lead_time > 0.0 { self.lead_time_sd / self.lead_time } else { 0.0 };
        Times::new(self.lead_time, variation, &mut Random::seed_from_u64(!seed))
    }
}
