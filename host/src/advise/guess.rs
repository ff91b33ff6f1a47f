//! A first rule, and the scales of a shop, from a normal approximation to its lead-time demand.

use std::f64::consts::{PI, SQRT_2};

use statrs::function::erf::erfc;

use crate::exact::no_machine::{Backorders, LeadDemand};
use crate::exact::policy::{MinMax, RuleKind};
use crate::read::Shop;
use crate::simulate::{Layout, Model};

/// The shortages that a run must see before it can tell rules apart.
const SHORTAGES_NEEDED: f64 = 100.0;

/// A machine's catching up makes a stall at most this many times as dear, in the guess.
const MOST_CATCHING_UP: f64 = 20.0;

pub(super) struct Guess {
    pub forecast: MinMax,
    pub layout: Layout,
    /// The units in an order.
    pub size: f64,
    /// The standard deviation of a lead time's demand.
    pub deviation: f64,
    /// The smallest change of level that is worth trying.
    pub level_step: i64,
    /// How far the best min moves for each unit more in an order.
    pub ridge: f64,
    /// The simulated jobs in which the best rule runs short often enough to be judged.
    pub telling_jobs: f64,
}

impl Guess {
    pub fn new(shop: &Shop) -> Self {
        let (model, units) = (&shop.model, shop.model.unit_moments()[0]);
        let mut size = (2.0 * model.order_cost * model.demand_rate() / model.holding_cost).sqrt();
        size = size.max(shop.packing.raised(1).into());
        let solve = |size: f64| {
            let demand = Normal::new(model, size);
            // A stall delays the jobs that come while the machine catches up, unless it is so long
            // that the machine follows the deliveries.
            let weight = size / (size + 2.0 * demand.deviation);
            let catching_up =
                1.0 + weight * (model.load() / (1.0 - model.load())).min(MOST_CATCHING_UP);
            let backorders = shop.backorders(demand, catching_up);
            (backorders.best(), backorders)
        };
        let ((min, size), backorders) = solve(solve(size).0.1 as f64);
        let demand = &backorders.demand;
        let wider = size + size / 4 + 1;
        let ridge = (backorders.fractional_min(wider) - backorders.fractional_min(size))
            / (wider - size) as f64;
        let held_up = backorders.averages(min, size).held_up;
        let (size, deviation) = ((size as f64).max(units), demand.deviation);

        // Bundles must be small beside an order, and beside the spread unless orders dwarf it.
        let bundle = (size / 300.0).max(deviation / 100.0).min(size / 20.0);
        let bundle =
            (bundle.min((deviation / 10.0).max(size / 5000.0)) / units).clamp(1.0, 1e6) as u32;
        let per_job = units * f64::from(bundle);
        let reach = model.demand_rate() * (model.lead_time + 2.0 * model.lead_time_sd);
        let week = model.weeks.as_ref().map_or(0.0, |weeks| weeks.jobs_per_week());
        let settling = 2.0 * model.load() / (1.0 - model.load()).powi(2) + week;
        let memory = (reach + size) / per_job + settling / f64::from(bundle);

        // At a min that cannot go lower, shortages may be too rare to see, and then do not matter.
        let bearable = backorders
            .most_held_up
            .min(model.holding_cost / (model.holding_cost + backorders.shortage_cost));
        let risk = demand.tail(min as f64).max(bearable / 2.0);
        let level_step = (deviation / 10.0).max(size * held_up.min(0.2) / 8.0);
        Self {
            forecast: forecast_rule(shop, min as u32, size),
            layout: Layout { bundle, memory: memory.min(1e9) as usize },
            size,
            level_step: level_step.max(if bundle > 1 { per_job } else { 1.0 }).round() as i64,
            deviation,
            ridge,
            telling_jobs: SHORTAGES_NEEDED * size.max(reach / 4.0).max(week * units)
                / per_job
                / risk,
        }
    }

    /// A plain rule must also cover the jobs that wait, but no more than a machine can use.
    pub fn plain(&self, shop: &Shop, forecast: &MinMax) -> MinMax {
        let (model, load) = (&shop.model, shop.model.load());
        let waiting = (model.demand_variance() / model.demand_rate() * load / (1.0 - load))
            .min(spare_capacity(model));
        forecast.with_kind(RuleKind::Plain).shifted(waiting.round() as i64, 0)
    }
}

/// The units that a machine that never rests uses in a lead time and a job, beyond the demand.
pub(super) fn spare_capacity(model: &Model) -> f64 {
    let spare_rate = model.service_rate.map_or(0.0, |rate| rate - model.arrival_rate);
    let spread = (model.demand_variance() * model.lead_time).sqrt();
    model.unit_moments()[0] * (spare_rate * model.lead_time + 1.0) + spread / 2.0
}

/// The rule whose orders are for about `size` units.
fn forecast_rule(shop: &Shop, min: u32, size: f64) -> MinMax {
    let spare = f64::from(shop.packing.pack_size() - 1);
    let largest = f64::from(shop.model.job_units.iter().copied().max().unwrap_or(1));
    // A job takes the position past min, and that must not tip the order into another pack.
    let room = match undershoot(&shop.model) {
        0.0 => 0.0,
        undershoot => (undershoot + spare / 2.0).max(spare.min(largest - 1.0)),
    };
    let width = ((size - room).round() as u32).max(shop.least_width());
    MinMax::new(RuleKind::Forecast, &[[0, min, min + width - 1]], shop.packing)
        .expect("sizes are limited")
}

/// How far a job takes the position below min, on average, beyond the first unit.
fn undershoot(model: &Model) -> f64 {
    let [mean, square] = model.unit_moments();
    (square / mean - 1.0) / 2.0
}

impl Shop {
    /// The textbook's model of this shop, where each shortage counts `catching_up` times over.
    pub(super) fn backorders<D>(&self, demand: D, catching_up: f64) -> Backorders<D> {
        let model = &self.model;
        Backorders {
            demand,
            ordering: model.order_cost * model.demand_rate(),
            holding_cost: model.holding_cost,
            shortage_cost: catching_up * model.shortage_cost / model.unit_moments()[0],
            packing: self.packing,
            least_min: self.least_min().into(),
            most_held_up: self.service_level.map_or(1.0, |level| (1.0 - level) / catching_up),
        }
    }

    /// The least max − min + 1 whose orders reach the minimum by packs alone, as an ERP needs.
    pub(super) fn least_width(&self) -> u32 {
        match self.model.unit_moments()[0] {
            1.0 => self.packing.raised(1),
            _ => self.packing.raised(1) - self.packing.pack_size() + 1,
        }
    }
}

struct Normal {
    mean: f64,
    deviation: f64,
}

impl Normal {
    fn new(model: &Model, order_size: f64) -> Self {
        if model.lead_time == 0.0 {
            return Self { mean: 0.0, deviation: 0.1 };
        }
        // Orders that overtake each other average out a part of the lead time's spread.
        let spread = model.demand_rate() * model.lead_time_sd;
        let supply = spread * spread / (1.0 + spread * PI.sqrt() / order_size);
        let variance =
            model.demand_variance() * model.lead_time + supply + undershoot(model).powi(2);
        let mean = model.demand_rate() * model.lead_time + undershoot(model);
        Self { mean, deviation: variance.sqrt().max(0.1) }
    }

    fn tail(&self, level: f64) -> f64 {
        erfc((level - self.mean) / self.deviation / SQRT_2) / 2.0
    }

    /// The standard score of `level`, the density there, and the chance beyond it.
    fn at(&self, level: f64) -> [f64; 3] {
        let score = (level - self.mean) / self.deviation;
        [score, (-score * score / 2.0).exp() / (2.0 * PI).sqrt(), self.tail(level)]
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
        let [score, density, tail] = self.at(level as f64);
        self.deviation * (density - score * tail)
    }

    fn total_loss(&self, level: i64) -> f64 {
        let [score, density, tail] = self.at(level as f64 - 0.5);
        self.deviation.powi(2) * ((score * score + 1.0) * tail - score * density) / 2.0
    }
}
