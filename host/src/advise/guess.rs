//! A first rule, and the scales of a shop, from a normal approximation to its lead-time demand.

use lotwise_core::min_max::Packing;

use super::normal::{Normal, undershoot};
use crate::exact::no_machine::Backorders;
use crate::model::{MinMax, RuleKind, Shop};
use crate::simulate::Layout;

/// A run must see so many shortages before it can say which of two rules is better.
const SHORTAGES_NEEDED: f64 = 100.0;

/// A machine's catching up makes a stall at most this many times as dear, in the guess.
const MOST_CATCHING_UP: f64 = 20.0;

/// Where jobs are tiny, a bundle of them is simulated as one. It may grow until an order, or else
/// the deviation of a lead time's demand, takes so many bundles.
const BUNDLES_PER_ORDER: f64 = 300.0;
const BUNDLES_PER_DEVIATION: f64 = 100.0;

/// Neither may take fewer than these, or the bundles themselves would change the cost.
const FEWEST_BUNDLES_PER_ORDER: f64 = 20.0;
const FEWEST_BUNDLES_PER_DEVIATION: f64 = 10.0;

/// In an order of this many bundles the deviation no longer matters, so it sets no limit.
const MOST_BUNDLES_PER_ORDER: f64 = 5000.0;

const MOST_JOBS_IN_BUNDLE: f64 = 1e6;

/// A step of level is a tenth of the deviation or, with large orders, an eighth of the units that
/// wait for one. Either changes the jobs held up by about a fifth.
const STEPS_PER_DEVIATION: f64 = 10.0;
const STEPS_PER_SHORTAGE: f64 = 8.0;
const LARGEST_SHORTAGE_SHARE: f64 = 0.2;
const SHARE_OFF_PER_STEP: f64 = 0.2;

/// An order is large if it is this many times the deviation and the units of waiting jobs together.
const LARGE_ORDER: f64 = 4.0;

/// A share of the cost that is not worth a simulation.
const NEGLIGIBLE: f64 = 0.01;

/// Where more jobs than this wait for material, they make a queue even at the quickest machine.
const RARELY_HELD_UP: f64 = 0.1;

/// Each smaller order size that is tried is this share of the last.
const SHRINKING: f64 = 0.85;

/// Shops get seeds that are this far apart, since each counts through some of its own.
const SEEDS_PER_SHOP: u64 = 1 << 34;
const SEEDS_PER_LEVEL: u64 = 1 << 10;

pub(super) struct Guess {
    pub forecast: MinMax,
    pub layout: Layout,
    /// The units in an order.
    pub size: f64,
    /// The standard deviation of a lead time's demand.
    pub deviation: f64,
    /// The smallest change of level that is worth trying.
    pub level_step: i64,
    /// The units of level that divide the jobs held up by e.
    level_scale: f64,
    /// Whether the machine could change the cost by [`NEGLIGIBLE`] or more.
    pub machine_matters: bool,
    /// How far the best min moves for each unit more in an order.
    pub level_per_size: f64,
    /// The simulated jobs in which the best rule runs short [`SHORTAGES_NEEDED`] times.
    pub jobs_to_judge: f64,
}

impl Guess {
    pub fn new(shop: &Shop) -> Self {
        let (rate, units) = (shop.demand.rate(), shop.demand.sizes.mean);
        let (backorders, min, size) = textbook_rule(shop);

        let wider = size + size / 4 + 1;
        let level_per_size = (backorders.fractional_min(wider) - backorders.fractional_min(size))
            / (wider - size) as f64;
        let held_up = backorders.averages(min, size).held_up;
        let (size, deviation) = ((size as f64).max(units), backorders.demand.deviation);

        let bundle = jobs_in_bundle(size, deviation, units);
        let bundle_units = units * f64::from(bundle);
        let on_order = rate * (shop.supply.mean_wait() + 2.0 * shop.supply.lead_time_sd);
        let week_jobs = shop.demand.weeks.as_ref().map_or(0.0, |weeks| weeks.jobs_per_week());
        let settling_jobs = 2.0 * shop.load() / (1.0 - shop.load()).powi(2) + week_jobs;
        let filling = (on_order + size) / bundle_units;
        let memory = filling + settling_jobs / f64::from(bundle);

        // At a min that cannot go lower, shortages may be too rare to see, and then do not matter.
        let holding = shop.costs.holding;
        let bearable = backorders.most_held_up.min(holding / (holding + backorders.shortage_cost));
        let shortage_chance = backorders.demand.tail(min as f64).max(bearable / 2.0);
        let units_between_chances = size.max(on_order / 4.0).max(week_jobs * units);

        let small_step = (deviation / STEPS_PER_DEVIATION)
            .max(size * held_up.min(LARGEST_SHORTAGE_SHARE) / STEPS_PER_SHORTAGE);
        let level_step = small_step.max(if bundle > 1 { bundle_units } else { 0.0 }).max(1.0);
        Self {
            forecast: forecast_rule(shop, min as u32, size),
            layout: Layout {
                bundle,
                filling: filling.min(1e9) as usize,
                memory: memory.min(1e9) as usize,
            },
            size,
            deviation,
            level_step: level_step.round() as i64,
            level_scale: small_step / SHARE_OFF_PER_STEP,
            machine_matters: machine_matters(shop, size, deviation) || held_up > RARELY_HELD_UP,
            level_per_size,
            jobs_to_judge: SHORTAGES_NEEDED * units_between_chances
                / bundle_units
                / shortage_chance,
        }
    }

    /// A seed of the shop's own, so that a catalogue's parts do not all have the same luck.
    pub fn seed(&self) -> u64 {
        let [min, max] = self.forecast.levels().map(|level| u64::from(level) % SEEDS_PER_LEVEL);
        (min * SEEDS_PER_LEVEL + max) * SEEDS_PER_SHOP
    }

    /// The units more of level that would bring the share `held_up` down to `target`.
    pub fn units_to_meet(&self, held_up: f64, target: f64) -> f64 {
        self.level_scale * (held_up / target).ln().max(0.0)
    }

    /// Whether an order lasts so long that one shortage has no bearing on the next.
    pub fn has_large_orders(&self, shop: &Shop, kind: RuleKind) -> bool {
        // A stall puts off a plain rule's next order, if that is due just as the last one comes.
        let orders_on_the_way = shop.demand.rate() * shop.supply.lead_time / self.size;
        let is_in_step = kind == RuleKind::Plain && (0.75..1.25).contains(&orders_on_the_way);
        self.size >= LARGE_ORDER * (self.deviation + waiting_units(shop))
            && !is_in_step
            && shop.has_level_alone()
            && shop.supply.packing == Packing::ANY
    }

    /// A plain rule must also cover the jobs that wait, but no more than a machine can use.
    pub fn plain(&self, shop: &Shop, forecast: &MinMax) -> MinMax {
        forecast
            .with_kind(RuleKind::Plain)
            .shifted(waiting_units(shop).min(spare_capacity(shop)).round() as i64, 0)
    }
}

/// The textbook's model of the shop, and the best min and order size in it.
fn textbook_rule(shop: &Shop) -> (Backorders<Normal>, i64, i64) {
    let packing = shop.supply.packing;
    let economic = (2.0 * shop.costs.order * shop.demand.rate() / shop.costs.holding).sqrt();
    // The demand's spread depends a little on the order size, so the size is found twice.
    let (_, first_size) = textbook(shop, economic.max(packing.raised(1).into())).best();
    let mut backorders = textbook(shop, first_size as f64);
    let (mut min, mut size) = backorders.best();
    if shop.supply.lead_time_sd == 0.0 {
        return (backorders, min, size);
    }
    // Where lead times vary, smaller orders also even out each other's lateness.
    loop {
        let smaller = i64::from(packing.raised((SHRINKING * size as f64) as u32));
        let other = textbook(shop, smaller as f64);
        if smaller >= size || other.least_cost(smaller) >= backorders.least_cost(size) {
            return (backorders, min, size);
        }
        (min, size) = (other.fractional_min(smaller).ceil() as i64, smaller);
        backorders = other;
    }
}

/// Counted in units of stock, a machine adds the waiting jobs and the catching up after a stall.
/// Watching its queue may also save a part of the last unit.
fn machine_matters(shop: &Shop, size: f64, deviation: f64) -> bool {
    let at_stake = waiting_units(shop) + deviation * shop.mean_queue() + 1.0;
    at_stake > NEGLIGIBLE * (size + 2.0 * deviation)
}

/// The units that the jobs in the shop need, on average.
fn waiting_units(shop: &Shop) -> f64 {
    shop.demand.variance() / shop.demand.rate() * shop.mean_queue()
}

/// The shop with normal demand and no machine, whose orders are for about `size` units.
fn textbook(shop: &Shop, size: f64) -> Backorders<Normal> {
    let demand = Normal::new(shop, size);
    // A stall delays the jobs that come while the machine catches up, unless it is so long that the
    // machine follows the deliveries.
    let weight = size / (size + 2.0 * demand.deviation);
    let catching_up = shop.mean_queue().min(MOST_CATCHING_UP);
    // A stall holds up only the jobs of one lead time, which may be few beside those that need no units.
    let jobs = 1.0 + shop.demand.arrival_rate * shop.supply.mean_wait();
    let reach = shop.demand.sizes.share_in_need() * jobs;
    shop.backorders(demand, (1.0 + weight * catching_up) * reach.min(1.0))
}

fn jobs_in_bundle(order_size: f64, deviation: f64, job_units: f64) -> u32 {
    let units = (order_size / BUNDLES_PER_ORDER)
        .max(deviation / BUNDLES_PER_DEVIATION)
        .min(order_size / FEWEST_BUNDLES_PER_ORDER)
        .min((deviation / FEWEST_BUNDLES_PER_DEVIATION).max(order_size / MOST_BUNDLES_PER_ORDER));
    (units / job_units).clamp(1.0, MOST_JOBS_IN_BUNDLE) as u32
}

/// The units that a machine that never rests uses in a lead time and a job, beyond the demand.
pub(super) fn spare_capacity(shop: &Shop) -> f64 {
    let spare_rate = shop.service_rate.map_or(0.0, |rate| rate - shop.demand.arrival_rate);
    let spread = (shop.demand.variance() * shop.supply.lead_time).sqrt();
    shop.demand.sizes.mean * (spare_rate * shop.supply.mean_wait() + 1.0) + spread / 2.0
}

/// The rule whose orders are for about `size` units.
fn forecast_rule(shop: &Shop, min: u32, size: f64) -> MinMax {
    let spare = f64::from(shop.supply.packing.pack_size() - 1);
    let largest = f64::from(shop.demand.sizes.each.iter().copied().max().unwrap_or(1));
    // A job takes the position past min, and that must not tip the order into another pack.
    let room = match undershoot(shop) {
        0.0 => 0.0,
        undershoot => (undershoot + spare / 2.0).max(spare.min(largest - 1.0)),
    };
    let room = room + shop.demand.rate() * shop.supply.review / 2.0;
    let width = ((size - room).round() as u32).max(shop.least_width());
    MinMax::new(RuleKind::Forecast, &[[0, min, min + width - 1]], shop.supply.packing)
        .expect("sizes are limited")
}

impl Shop {
    /// The textbook's model of this shop, where each shortage counts `catching_up` times over.
    pub(super) fn backorders<D>(&self, demand: D, catching_up: f64) -> Backorders<D> {
        Backorders {
            demand,
            ordering: self.costs.order * self.demand.rate(),
            holding_cost: self.costs.holding,
            shortage_cost: catching_up * self.costs.shortage / self.demand.sizes.mean,
            packing: self.supply.packing,
            least_min: self.least_min().into(),
            most_held_up: self
                .service_level
                .map_or(1.0, |level| ((1.0 - level) / catching_up).min(1.0)),
        }
    }

    /// The least max − min + 1 whose orders reach the minimum by packs alone, as an ERP needs.
    pub(super) fn least_width(&self) -> u32 {
        match self.demand.sizes.mean {
            1.0 => self.supply.packing.raised(1),
            _ => self.supply.packing.raised(1) - self.supply.packing.pack_size() + 1,
        }
    }
}
