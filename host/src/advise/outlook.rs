//! What it takes to defend the advice: its stock over time, and how it fares when things change.

use super::advice::{Advice, AdviceOptions, PricedRule};
use super::guess::Guess;
use super::pricing::price_all;
use crate::exact::policy::MinMax;
use crate::read::Shop;
use crate::simulate::{self, Moment};

/// How far demand and the lead time are moved, as shares.
pub(crate) const CHANGES: [f64; 7] = [-0.5, -0.25, -0.1, 0.0, 0.1, 0.25, 0.5];

/// The shifts of level on the curve of cost against service, in sixths of demand's deviation.
const STEPS: [i64; 13] = [-16, -12, -9, -6, -4, -2, 0, 2, 4, 6, 9, 12, 16];

/// The orders that the stretch of stock shows.
const ORDERS_SHOWN: f64 = 12.0;

/// These figures are for pictures.
const ROUGH: AdviceOptions = AdviceOptions { accuracy: 0.02, always_compares: false };

pub(crate) struct Outlook {
    pub stretch: Vec<Moment>,
    /// The recommended rule with all its levels shifted, from the lowest up.
    pub levels: Vec<PricedRule>,
    /// That rule under each of [`CHANGES`], or `None` where the machine is overloaded.
    pub demand: Vec<Option<PricedRule>>,
    pub lead_time: Vec<Option<PricedRule>>,
}

impl Outlook {
    pub fn new(advice: &Advice) -> Self {
        let shop = &*advice.shop.sustainable();
        // An overloaded shop's figures are those of its stand-in, which runs the forecast rule.
        let best = if advice.shop.is_overloaded() { &advice.rules[0] } else { advice.best() };
        let (guess, rule) = (Guess::new(shop), &best.rule);
        let per_job = shop.model.unit_moments()[0] * f64::from(guess.layout.bundle);
        let jobs = (ORDERS_SHOWN / best.orders_per_product * shop.model.unit_moments()[0]
            / per_job)
            .clamp(40.0, 1e5);

        let step = (guess.deviation / 6.0).max(guess.level_step as f64 / 2.0);
        let shifts =
            STEPS.map(|steps| ((steps as f64 * step) as i64).max(-i64::from(rule.levels()[0])));
        let mut shifted: Vec<MinMax> = shifts.iter().map(|&level| rule.shifted(level, 0)).collect();
        shifted.dedup();
        let own = |priced: PricedRule| if priced.rule == *rule { best.clone() } else { priced };

        let changed = |change: fn(&mut Shop, f64)| {
            let under = |share: f64| {
                let mut other = shop.clone();
                change(&mut other, 1.0 + share);
                match share {
                    0.0 => Some(best.clone()),
                    _ if other.is_overloaded() => None,
                    _ => price_all(&other, std::slice::from_ref(rule), &ROUGH).pop(),
                }
            };
            CHANGES.map(under).to_vec()
        };
        Self {
            stretch: simulate::trace(&shop.model, guess.layout, rule, jobs as usize),
            levels: price_all(shop, &shifted, &ROUGH)
                .into_iter()
                .filter(|priced| priced.keeps_up)
                .map(own)
                .collect(),
            demand: changed(|shop, factor| shop.model.arrival_rate *= factor),
            lead_time: changed(|shop, factor| {
                shop.model.lead_time *= factor;
                shop.model.lead_time_sd *= factor;
            }),
        }
    }
}
