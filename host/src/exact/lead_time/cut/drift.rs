use super::{Plan, Workshop};
use crate::exact::lead_time::sojourn::weighted;

/// The slow wandering of queue minus stock, as an M/M/1 queue that is served at the sustained rate.
///
/// Under heavy load that backlog takes thousands of orders to forget its size, and a pass looks only
/// one order ahead. This model supplies the rest, so a solution needs few passes at any load.
pub struct Drift {
    /// Each order's level, which counts the backlogs that order, and its likely share of that level.
    orders: Vec<(usize, f64)>,
    /// An order at the least backlog, which the solutions are pinned to.
    pub anchor: usize,
    /// The model's share of time at each level.
    shares: Vec<f64>,
    /// Arrivals and finished jobs, between two orders.
    up: f64,
    down: f64,
}

impl Drift {
    pub fn new(workshop: &Workshop<'_>, plan: &Plan) -> Self {
        let (routine, shape) = (&workshop.routine, plan.sizes.shape);
        let mut levels = vec![Vec::new(); shape.cut + shape.stocks];
        for order in plan.orders.iter().rev() {
            let backlog =
                shape.queue(order.front(), order.stock()) + shape.stocks - 1 - order.stock();
            levels[backlog].push(order.index());
        }
        levels.retain(|level| !level.is_empty());
        // The routine's shares start at the lowest stock, and a level at the highest. Orders crowd
        // at the reorder point, or at no stock if the supplier is slow: that end must match.
        let mut likely = routine.shares.clone();
        if likely[..likely.len() / 2].iter().sum::<f64>() > 0.5 {
            levels.iter_mut().for_each(|level| level.reverse());
        } else {
            likely.reverse();
        }
        likely[0] += f64::EPSILON;
        let mut orders = vec![(0, 0.0); plan.orders.len()];
        for (level, members) in levels.iter().enumerate() {
            let total: f64 = likely.iter().take(members.len()).sum();
            for (rank, &order) in members.iter().enumerate() {
                orders[order] = (level, likely.get(rank).map_or(0.0, |share| share / total));
            }
        }
        let up = workshop.system.arrival_rate() * routine.cycle_time;
        let down = routine.sustained_rate * routine.cycle_time;
        let powers = std::iter::successors(Some(1.0), |share| Some(share * up / down));
        let mut shares: Vec<f64> = powers.take(levels.len()).collect();
        let total: f64 = shares.iter().sum();
        shares.iter_mut().for_each(|share| *share /= total);
        Self { orders, anchor: levels[0][0], shares, up, down }
    }

    /// A guess at the flow of each order.
    pub fn likely_flows(&self) -> Vec<f64> {
        self.orders.iter().map(|&(level, share)| share * self.shares[level]).collect()
    }

    /// Adds to the cost of each order what the same costs would come to on all later orders.
    pub fn add_later_costs(&self, costs: &mut [f64]) {
        let mut slopes = vec![0.0; self.shares.len()];
        self.orders
            .iter()
            .zip(&*costs)
            .for_each(|(&(level, share), cost)| slopes[level] += share * cost);
        let mean: f64 = weighted(&slopes, &self.shares);
        let mut above = 0.0;
        for slope in slopes.iter_mut().rev() {
            above = (*slope - mean + self.up * above) / self.down;
            *slope = above;
        }
        slopes[0] = 0.0;
        (1..slopes.len()).for_each(|level| slopes[level] += slopes[level - 1]);
        self.orders.iter().zip(costs).for_each(|(&(level, _), cost)| *cost += slopes[level]);
    }

    /// The transpose: adds to a flow of orders the later orders that it would lead to.
    pub fn add_later_flows(&self, flows: &mut [f64]) {
        let mut later = vec![0.0; self.shares.len()];
        self.orders.iter().zip(&*flows).for_each(|(&(level, _), flow)| later[level] += flow);
        (1..later.len()).rev().for_each(|level| later[level - 1] += later[level]);
        later[0] = 0.0;
        for level in 1..later.len() {
            later[level] = (later[level] + self.up * later[level - 1]) / self.down;
        }
        let total: f64 = later.iter().sum();
        for (&(level, share), flow) in self.orders.iter().zip(flows) {
            *flow += share * (later[level] - self.shares[level] * total);
        }
    }
}
