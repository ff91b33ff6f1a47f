//! What it takes to defend the advice: its stock over time, and how it fares when things change.

use super::advice::{Advice, AdviceOptions, PricedRule};
use super::guess::Guess;
use super::pricing::price_all;
use crate::model::MinMax;
use crate::model::Shop;
use crate::simulate::{self, Moment};

/// How far demand and the lead time are moved, as shares.
pub(crate) const CHANGES: [f64; 7] = [-0.5, -0.25, -0.1, 0.0, 0.1, 0.25, 0.5];

/// The shifts of level on the curve of cost against service, in sixths of demand's deviation.
const STEPS: [i64; 13] = [-16, -12, -9, -6, -4, -2, 0, 2, 4, 6, 9, 12, 16];

/// The orders that the stretch of stock shows.
const ORDERS_SHOWN: f64 = 12.0;

/// These figures are for pictures.
const ROUGH: AdviceOptions = AdviceOptions { accuracy: 0.02, always_compares: false };

/// Advice with what its page shows beside it. Finding that takes some more simulation.
pub struct Outlook<'a> {
    pub(crate) advice: &'a Advice,
    /// The forecast's band in each period ahead.
    pub(crate) band: Vec<[f64; 2]>,
    pub(crate) stretch: Vec<Moment>,
    /// The recommended rule with all its levels shifted, from the lowest up.
    pub(crate) levels: Vec<PricedRule>,
    /// That rule under each of [`CHANGES`], or `None` where the machine is overloaded.
    pub(crate) demand: Vec<Option<PricedRule>>,
    pub(crate) lead_time: Vec<Option<PricedRule>>,
}

impl<'a> Outlook<'a> {
    /// Simulates the advice at other levels, and under other demand and lead times.
    pub fn new(advice: &'a Advice) -> Self {
        let (lumped, lump_jobs) = advice.shop.in_lumps();
        let shop = &*lumped.sustainable();
        let price = |shop: &Shop, rules: &[MinMax]| {
            price_all(shop, rules, &ROUGH).into_iter().map(|priced| priced.shared_by(lump_jobs))
        };
        // An overloaded shop's figures are those of its stand-in, which runs the forecast rule.
        let best = if advice.shop.is_overloaded() { &advice.rules[0] } else { advice.best() };
        let (guess, rule) = (Guess::new(shop), &best.rule);
        let per_job = shop.demand.sizes.mean * f64::from(guess.layout.bundle);
        let jobs = (ORDERS_SHOWN * advice.order_size() / per_job).clamp(40.0, 1e5);

        let step = (guess.deviation / 6.0).max(guess.level_step as f64 / 2.0);
        let shifts =
            STEPS.map(|steps| ((steps as f64 * step) as i64).max(-i64::from(rule.levels()[0])));
        let mut shifted: Vec<MinMax> = shifts.iter().map(|&level| rule.shifted(level, 0)).collect();
        shifted.dedup();
        let own = |priced: PricedRule| {
            if priced.rule == *rule && !advice.counts_units { best.clone() } else { priced }
        };

        let changed = |change: fn(&mut Shop, f64)| {
            let under = |share: f64| {
                let mut other = shop.clone();
                change(&mut other, 1.0 + share);
                match share {
                    0.0 if !advice.counts_units => Some(best.clone()),
                    _ if other.is_overloaded() => None,
                    _ => price(&other, std::slice::from_ref(rule)).next(),
                }
            };
            CHANGES.map(under).to_vec()
        };
        Self {
            advice,
            band: advice.forecast.iter().flat_map(|ahead| ahead.band()).collect(),
            stretch: simulate::trace(shop, guess.layout, rule, jobs as usize),
            levels: price(shop, &shifted).filter(|priced| priced.keeps_up).map(own).collect(),
            demand: changed(|shop, factor| shop.demand.arrival_rate *= factor),
            lead_time: changed(|shop, factor| {
                shop.supply.lead_time *= factor;
                shop.supply.lead_time_sd *= factor;
            }),
        }
    }
}
