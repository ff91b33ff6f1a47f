//! Where a plan's orders are placed in the long run, and where the time between them goes.

use super::drift::Drift;
use super::forward::Forward;
use super::gmres::{self, Equations};
use super::{Plan, Workshop};
use crate::Result;
use crate::exact::dense::add_multiple;
use crate::exact::lead_time::price::Averages;

/// The imbalance to leave in the flows, relative to their length as a vector.
const IMBALANCE: f64 = 5e-15;

/// The long run of a plan on its cut queue.
#[derive(Clone, Debug)]
pub struct Occupancy {
    /// The share of orders that is placed in each state that the plan orders in.
    pub orders: Vec<f64>,
    /// The share of time at each queue length.
    by_queue: Vec<f64>,
    /// The part of it without stock.
    starved: Vec<f64>,
    by_stock: Vec<f64>,
    cycle_time: f64,
}

impl Occupancy {
    pub fn solve(workshop: &Workshop<'_>, plan: &Plan) -> Result<Self> {
        let drift = Drift::new(workshop, plan);
        let fewer_sizes = plan.in_fewer_sizes();
        let rough = fewer_sizes.as_ref().map(|by_size| Forward::new(workshop, plan, by_size));
        let pass = Forward::new(workshop, plan, &plan.by_size);
        let mut balance = Balance { orders: drift.likely_flows(), drift, pass, rough };
        let target = IMBALANCE * gmres::norm(&balance.orders);
        gmres::solve(&mut balance, target, 0.0)?;

        // Rounding leaves traces of either sign where nothing flows.
        balance.orders.iter_mut().for_each(|share| *share = share.max(0.0));
        let (mut by_queue, mut starved) = (vec![0.0; plan.cut() + 1], vec![0.0; plan.cut() + 1]);
        let (orders, times) = balance.pass.with_times(&balance.orders);
        let mut by_stock = vec![0.0; times.shape.stocks];
        for ((queue, stock), time) in times.entries() {
            by_queue[queue] += time;
            by_stock[stock] += time;
            starved[queue] += if stock == 0 { time } else { 0.0 };
        }
        let time: f64 = by_stock.iter().sum();
        for times in [&mut by_queue, &mut starved, &mut by_stock] {
            times.iter_mut().for_each(|share| *share /= time);
        }
        let cycle_time = time / orders.iter().sum::<f64>();
        Ok(Self { orders, by_queue, starved, by_stock, cycle_time })
    }

    /// The shortest queue that is exceeded for at most the share `ignored` of the time with jobs.
    pub fn longest_queue(&self, ignored: f64) -> usize {
        let mut allowed = ignored * self.with_jobs();
        let exceeded = |share: &f64| {
            allowed -= share;
            allowed < 0.0
        };
        self.by_queue.iter().rposition(exceeded).unwrap_or(0)
    }

    /// A better cut, if more than the share `allowed` of the waiting happens at this one.
    pub fn longer_cut(&self, allowed: f64) -> Option<usize> {
        let cut = self.by_queue.len() - 1;
        let shares =
            [self.by_queue[cut] / self.with_jobs(), self.starved[cut] / self.starved_jobs()];
        let lost = shares[0].max(shares[1]) * cut as f64;
        // The loss falls geometrically with the cut.
        let growth = (1.1 * allowed.ln() / lost.min(0.5).ln()).clamp(1.2, 3.0);
        (lost > allowed).then_some((cut as f64 * growth).ceil() as usize)
    }

    pub fn averages(&self) -> Averages {
        Averages {
            stock_distribution: self.by_stock.clone(),
            order_rate: 1.0 / self.cycle_time,
            starved_fraction: self.starved[1..].iter().sum(),
            starved_jobs: self.starved_jobs(),
        }
    }

    fn with_jobs(&self) -> f64 {
        self.by_queue[1..].iter().sum()
    }

    fn starved_jobs(&self) -> f64 {
        self.starved.iter().enumerate().map(|(queue, share)| queue as f64 * share).sum()
    }
}

/// The orders lead to themselves, and add up to 1.
struct Balance<'a> {
    pass: Forward<'a>,
    rough: Option<Forward<'a>>,
    drift: Drift,
    orders: Vec<f64>,
}

impl Balance<'_> {
    /// What the next orders exceed `orders` by.
    fn gains(pass: &mut Forward<'_>, orders: &[f64]) -> Vec<f64> {
        let mut gains = pass.next_orders(orders);
        add_multiple(&mut gains, -1.0, orders);
        gains
    }

    fn with_later_flows(&self, step: &[f64]) -> Vec<f64> {
        let mut change = step.to_vec();
        self.drift.add_later_flows(&mut change);
        change
    }
}

impl Equations for Balance<'_> {
    fn residual(&mut self) -> Vec<f64> {
        let mut residual = Self::gains(&mut self.pass, &self.orders);
        // Rounding makes a pass leak. Putting that back at one place would shift a long queue.
        let leak: f64 = residual.iter().sum();
        add_multiple(&mut residual, -leak, &self.orders);
        residual[self.drift.anchor] += 1.0 - self.orders.iter().sum::<f64>();
        residual
    }

    fn effect(&mut self, step: &[f64]) -> Vec<f64> {
        let change = self.with_later_flows(step);
        let mut effect = Self::gains(self.rough.as_mut().unwrap_or(&mut self.pass), &change);
        effect.iter_mut().for_each(|gain| *gain = -*gain);
        effect[self.drift.anchor] += change.iter().sum::<f64>();
        effect
    }

    fn is_rough(&self) -> bool {
        self.rough.is_some()
    }

    fn be_exact(&mut self) {
        self.rough = None;
    }

    fn correct(&mut self, step: &[f64]) {
        let change = self.with_later_flows(step);
        add_multiple(&mut self.orders, 1.0, &change);
    }
}
