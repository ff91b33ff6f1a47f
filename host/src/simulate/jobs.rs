//! A shop's jobs and lead times, drawn from a seed.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus as Random;

use super::drawn::{Drawn, Units};
use super::draws::Times;
use super::floor::ShopFloor;
use super::poisson::Poisson;
use super::tape::Source;
use crate::model::{Shop, Sizes, Supply};

impl Shop {
    /// The jobs for `seed`. Each one drawn stands for `bundle` real ones, with their whole variance.
    pub(super) fn jobs(&self, seed: u64, bundle: u32) -> Box<dyn Source> {
        let seeds = &mut Random::seed_from_u64(seed);
        if self.demand.weeks.is_none() && bundle == 1 {
            return Box::new(Poisson {
                mean_gap: self.demand.arrival_rate.recip(),
                mean_work: self.service_rate.map_or(0.0, f64::recip),
                sizes: self.demand.sizes.each.clone(),
                random: Random::from_rng(seeds),
            });
        }
        let (count, Sizes { mean, mean_square: square, .. }) =
            (f64::from(bundle), &self.demand.sizes);
        let times =
            |rate: f64, seeds: &mut Random| Times::new(count / rate, count.sqrt().recip(), seeds);
        let drawn = Drawn {
            gaps: times(self.demand.arrival_rate, seeds),
            work: self.service_rate.map(|rate| times(rate, seeds)),
            units: Units {
                sizes: self.demand.sizes.each.clone(),
                bundle,
                normal: [count * mean, (count * (square - mean * mean).max(0.0)).sqrt()],
                random: Random::from_rng(seeds),
            },
        };
        match &self.demand.weeks {
            None => Box::new(drawn),
            Some(weeks) => Box::new(weeks.source(
                (self.demand.arrival_rate, self.service_rate),
                drawn,
                bundle,
                Random::from_rng(seeds),
            )),
        }
    }
}

impl Supply {
    /// An empty shop with so much `stock`, and the lead times for `seed`.
    pub(super) fn floor(&self, stock: u32, seed: u64) -> ShopFloor {
        ShopFloor::new(stock, self.lead_times(seed)).reviewed(self.review)
    }

    pub(super) fn lead_times(&self, seed: u64) -> Times {
        let variation = if self.lead_time > 0.0 { self.lead_time_sd / self.lead_time } else { 0.0 };
        Times::new(self.lead_time, variation, &mut Random::seed_from_u64(!seed))
    }
}
