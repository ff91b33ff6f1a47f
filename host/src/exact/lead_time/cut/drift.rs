use super::{Plan, Workshop};
use crate::exact::lead_time::sojourn::weighted;

/// The slow wandering of queue minus stock, as an M/M/1 queue that is served at the sustained rate.
///
/// Under heavy load that backlog takes thousands of orders to forget its size, and a pass looks only
/// one order ahead. This model supplies the rest, so a solution needs few passes at any load.
pub struct Drift {
    /// The cells that order, by backlog, each with its likely share of that level's orders.
    levels: Vec<Vec<(usize, f64)>>,
    /// The model's share of time at each level.
    shares: Vec<f64>,
    /// Arrivals and finished jobs, between two orders.
    up: f64,
    down: f64,
}

impl Drift {
    pub fn new(workshop: &Workshop<'_>, plan: &Plan) -> Self {
        let routine = &workshop.routine;
        let levels = plan.diagonals(plan.sizes.stocks()).filter_map(|states| {
            let cells: Vec<_> =
                states.filter_map(|(queue, stock)| plan.order_at(queue, stock)).collect();
            (!cells.is_empty()).then(|| with_shares(cells, &routine.shares))
        });
        let levels: Vec<_> = levels.collect();
        let up = workshop.system.arrival_rate() * routine.cycle_time;
        let down = routine.sustained_rate * routine.cycle_time;
        let powers = std::iter::successors(Some(1.0), |share| Some(share * up / down));
        let shares = normalised(powers.take(levels.len()).collect());
        Self { levels, shares, up, down }
    }

    /// The order at the least backlog, which the solutions are pinned to.
    pub fn anchor(&self) -> usize {
        self.levels[0][0].0
    }

    /// A guess at the share of orders that each cell places.
    pub fn likely_flows(&self, plan: &Plan) -> Vec<f64> {
        let mut flows = vec![0.0; plan.sizes.cells.len()];
        self.spread(self.shares.iter().copied(), &mut flows);
        flows
    }

    /// Adds to the cost of each order what the same costs would come to on all later orders.
    pub fn add_later_costs(&self, costs: &mut [f64]) {
        let typical = |cells: &Vec<(usize, f64)>| {
            cells.iter().map(|&(cell, share)| share * costs[cell]).sum()
        };
        let mut slopes: Vec<f64> = self.levels.iter().map(typical).collect();
        let mean: f64 = weighted(&slopes, &self.shares);
        let mut above = 0.0;
        for slope in slopes.iter_mut().rev() {
            above = (*slope - mean + self.up * above) / self.down;
            *slope = above;
        }
        let mut later = 0.0;
        for (cells, slope) in self.levels.iter().zip(slopes).skip(1) {
            later += slope;
            cells.iter().for_each(|&(cell, _)| costs[cell] += later);
        }
    }

    /// The transpose: adds to a flow of orders the later orders that it would lead to.
    pub fn add_later_flows(&self, flows: &mut [f64]) {
        let mut later = vec![0.0; self.levels.len()];
        let mut above = 0.0;
        for (passing, cells) in later.iter_mut().zip(&self.levels).skip(1).rev() {
            above += cells.iter().map(|&(cell, _)| flows[cell]).sum::<f64>();
            *passing = above;
        }
        for level in 1..later.len() {
            later[level] = (later[level] + self.up * later[level - 1]) / self.down;
        }
        let total: f64 = later.iter().sum();
        let by_level = later.iter().zip(&self.shares).map(|(later, share)| later - share * total);
        self.spread(by_level, flows);
    }

    fn spread(&self, by_level: impl Iterator<Item = f64>, flows: &mut [f64]) {
        for (cells, flow) in self.levels.iter().zip(by_level) {
            cells.iter().for_each(|&(cell, share)| flows[cell] += share * flow);
        }
    }
}

/// Lays a routine's `shares`, from the lowest stock up, over `cells`, from the highest stock down.
/// Orders crowd at the reorder point, or at no stock if the supplier is slow: that end must match.
fn with_shares(mut cells: Vec<usize>, shares: &[f64]) -> Vec<(usize, f64)> {
    let mut shares = shares.to_vec();
    if shares[..shares.len() / 2].iter().sum::<f64>() > 0.5 {
        cells.reverse();
    } else {
        shares.reverse();
    }
    shares.resize(cells.len(), 0.0);
    shares[0] += f64::EPSILON;
    cells.into_iter().zip(normalised(shares)).collect()
}

fn normalised(mut weights: Vec<f64>) -> Vec<f64> {
    let total: f64 = weights.iter().sum();
    weights.iter_mut().for_each(|weight| *weight /= total);
    weights
}
