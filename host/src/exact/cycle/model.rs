//! A cycle as the transforms see it, and bounds on how far they have to follow it.

use lotwise_core::{Matrices, Policy, System, g_related};

use super::lanes::Lanes;
use super::workspace;
use crate::Result;

/// Paths with less chance than exp(−this), or 1e-12, are left out.
const NEGLIGIBLE: f64 = 27.7;

/// Holding that is cheaper than this share of an order counts as free.
const FREE: f64 = 1e-250;

#[derive(Debug)]
pub(super) struct Model<'a> {
    pub policy: Policy<'a>,
    pub load: f64,
    pub slack: f64,
    /// The unit of money for all else here: the larger of K and h/μ.
    pub unit: f64,
    pub order_cost: f64,
    /// The cost of holding one unit while one job is made.
    pub holding: f64,
    pub mean: f64,
    smallest_size: u32,
    /// The chance of each starting stock from 0 up.
    starts: Vec<f64>,
}

/// The discounted chances of what happens next, at one stock.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub arrival: Lanes,
    pub finish: Lanes,
    /// The cycle starts with this stock, and its first job arrives.
    pub start: Lanes,
}

impl<'a> Model<'a> {
    pub fn new(system: &System<f64>, policy: Policy<'a>) -> Result<Self> {
        let policy = policy.shortest();
        let mut cells = workspace::<f64, 2>(policy)?;
        let cycle =
            g_related::solve(system, policy, Matrices::from_slice(&mut cells), &mut |_| ())?;
        let holding = system.holding_cost() / system.service_rate();
        let unit = holding.max(system.order_cost()).max(f64::MIN_POSITIVE);
        let sizes = policy.sizes().iter().copied();
        Ok(Self {
            policy,
            load: system.load(),
            slack: system.slack(),
            unit,
            order_cost: system.order_cost() / unit,
            holding: if holding / unit < FREE { 0.0 } else { holding / unit },
            mean: cycle.evaluation().cost_per_product / unit / system.slack(),
            smallest_size: sizes.filter(|&size| size > 0).min().unwrap_or(1),
            starts: (0..=policy.largest_size()).map(|stock| cycle.start_chance(stock)).collect(),
        })
    }

    pub fn largest_size(&self) -> usize {
        self.policy.largest_size() as usize
    }

    pub fn order_size(&self, queue: usize) -> usize {
        self.policy.order_size(queue) as usize
    }

    /// The step at each stock from 0 up, with holding discounted at `s`.
    pub fn steps(&self, s: Lanes) -> Vec<Step> {
        let step = |(stock, &chance): (usize, &f64)| {
            let loss = s * Lanes::real(self.holding * stock as f64);
            let finish = loss.map(|loss| (1.0 + self.load + loss).finv());
            let idle = loss.map(|loss| (self.load + loss).finv() * self.load);
            let start = Lanes::real(chance) * if stock == 0 { Lanes::real(1.0) } else { idle };
            Step { arrival: finish * Lanes::real(self.load), finish, start }
        };
        self.starts.iter().enumerate().map(step).collect()
    }

    /// The most orders in a cycle that costs at most `budget`, if each costs `order_cost`.
    pub fn most_orders(&self, order_cost: f64, budget: f64) -> f64 {
        // All orders but the last are used up. Chernoff's bound on their cost holds at any rate.
        let used_up = (0..12).map(|doublings| {
            let rate = f64::from(4 << doublings) / budget;
            let holding = |stock| (rate * self.holding * f64::from(stock)).ln_1p();
            let per_order = rate * order_cost + (1..=self.smallest_size).map(holding).sum::<f64>();
            (rate * budget + NEGLIGIBLE) / per_order
        });
        let by_load = self.most_jobs() / f64::from(self.smallest_size);
        (used_up.fold(by_load, f64::min) + 1.0).min(budget / order_cost + 1.0).floor()
    }

    /// The longest queue in a cycle of at most `orders` orders.
    pub fn longest_queue(&self, orders: f64) -> f64 {
        let jobs = (orders + 1.0) * self.largest_size() as f64;
        // A walk of 2j steps rises by q and returns with a chance of about exp(−q²/j).
        (NEGLIGIBLE * jobs).sqrt().min(NEGLIGIBLE / -self.load.ln()).ceil() + 1.0
    }

    /// The highest holding cost of a cycle with `orders` orders.
    pub fn most_holding(&self, orders: usize) -> f64 {
        // Chernoff's bounds on the idle spell, and on the two events for each job after it.
        let size = self.largest_size() as f64;
        let time = NEGLIGIBLE / self.load + 2.0 * NEGLIGIBLE + 3.0 * (orders + 1) as f64 * size;
        self.holding * size * time.min(f64::MAX)
    }

    /// The cost that one order adds to a long rush, at the least and at the most, each with the
    /// least variance of that cost.
    pub fn order_spells(&self) -> [(f64, f64); 2] {
        [self.smallest_size, self.policy.largest_size()].map(f64::from).map(|size| {
            let stocks = size * (size + 1.0) / 2.0;
            let squares = stocks * (2.0 * size + 1.0) / 3.0;
            (self.order_cost + self.holding * stocks, self.holding.powi(2) * squares / 2.0)
        })
    }

    /// More than j jobs have a chance of at most (4ρ/(1 + ρ)²)^j.
    fn most_jobs(&self) -> f64 {
        NEGLIGIBLE / -(-(self.slack / (1.0 + self.load)).powi(2)).ln_1p() + 1.0
    }
}
