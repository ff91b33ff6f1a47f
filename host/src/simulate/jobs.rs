//! A shop's jobs and lead times, drawn from a seed.

use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};

use super::drawn::{Drawn, Units};
use super::draws::Times;
use super::floor::ShopFloor;
use super::open_orders::Open;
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

    /// The orders of so many `units` that are open at a random moment, up to `most` of them.
    ///
    /// Where lead times vary, a few orders are very late, and a warm-up would take too long to
    /// gather them. The moment falls evenly within each one's time, which is longer than usual.
    pub(super) fn usual_open_orders(
        &self,
        units: u32,
        most: usize,
        seed: u64,
    ) -> impl Iterator<Item = Open> + use<> {
        let Supply { lead_time: mean, lead_time_sd: deviation, .. } = self.supply;
        let count = (self.demand.rate() * mean / f64::from(units)) as usize;
        let count = if deviation > 0.0 { count.min(most) } else { 0 };
        let mut random = Random::seed_from_u64(seed.reverse_bits());
        // Weighted by its length, a gamma time keeps its scale and gains one in shape.
        let times = (count > 0).then(|| {
            let (scale, shape) = (deviation * deviation / mean, (mean / deviation).powi(2));
            Times::new(mean + scale, (shape + 1.0).sqrt().recip(), &mut random)
        });
        let mut times = times.unwrap_or(Times::constant(0.0));
        (0..count).map(move |_| Open { due: random.random::<f64>() * times.draw(), units })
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
