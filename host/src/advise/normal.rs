//! A lead time's demand as a normal distribution.

use std::f64::consts::{PI, SQRT_2};

use statrs::function::erf::erfc;

use crate::exact::no_machine::LeadDemand;
use crate::model::Shop;

/// In units. It stands for a demand that is certain.
const LEAST_DEVIATION: f64 = 0.1;

pub(super) struct Normal {
    mean: f64,
    pub deviation: f64,
}

impl Normal {
    pub fn new(shop: &Shop, order_size: f64) -> Self {
        let (rate, wait) = (shop.demand.rate(), shop.supply.mean_wait());
        if wait == 0.0 {
            return Self { mean: 0.0, deviation: LEAST_DEVIATION };
        }
        // Orders that overtake each other average out a part of the lead time's spread.
        let spread = rate * shop.supply.lead_time_sd;
        let supply = spread * spread / (1.0 + spread * PI.sqrt() / order_size);
        // The wait for the next review is evenly spread.
        let review = (rate * shop.supply.review).powi(2) / 12.0;
        let variance = shop.demand.variance() * wait + supply + review + undershoot(shop).powi(2);
        let mean = rate * wait + undershoot(shop);
        Self { mean, deviation: variance.sqrt().max(LEAST_DEVIATION) }
    }

    pub fn tail(&self, level: f64) -> f64 {
        erfc(self.score(level) / SQRT_2) / 2.0
    }

    fn score(&self, level: f64) -> f64 {
        (level - self.mean) / self.deviation
    }
}

impl LeadDemand for Normal {
    fn mean(&self) -> f64 {
        self.mean
    }

    fn top(&self) -> i64 {
        (self.mean + 7.0 * self.deviation).min(1e9) as i64
    }

    fn loss(&self, level: i64) -> f64 {
        let (score, tail) = (self.score(level as f64), self.tail(level as f64));
        self.deviation * (density(score) - score * tail)
    }

    fn total_loss(&self, level: i64) -> f64 {
        let (score, tail) = (self.score(level as f64 - 0.5), self.tail(level as f64 - 0.5));
        self.deviation.powi(2) * ((score * score + 1.0) * tail - score * density(score)) / 2.0
    }
}

fn density(score: f64) -> f64 {
    (-score * score / 2.0).exp() / (2.0 * PI).sqrt()
}

/// How far a job takes the position below min, on average, beyond the first unit.
pub(super) fn undershoot(shop: &Shop) -> f64 {
    (shop.demand.sizes.typical() - 1.0) / 2.0
}
