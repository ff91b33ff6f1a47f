use super::{Plan, Workshop};

/// The queue's slow wandering, as a plain M/M/1 queue that is served at the sustained rate.
///
/// Under heavy load the queue takes thousands of orders to forget its length, and a pass looks only
/// one order ahead. This model supplies the rest, so a solution needs few passes at any load.
pub struct Drift {
    /// For each row that orders, the cell of its reorder point.
    reorder_cells: Vec<usize>,
    /// The model's share of time in each of those rows.
    shares: Vec<f64>,
    /// Arrivals and finished jobs, between two orders.
    up: f64,
    down: f64,
}

impl Drift {
    pub fn new(workshop: &Workshop<'_>, plan: &Plan) -> Self {
        let reorder_cells: Vec<_> = (plan.sizes.rows().enumerate())
            .filter_map(|(queue, row)| {
                Some(plan.sizes.cell(queue, row.iter().rposition(|&size| size > 0)?))
            })
            .collect();
        let up = workshop.system.arrival_rate() * workshop.routine.cycle_time;
        let down = workshop.routine.sustained_rate * workshop.routine.cycle_time;
        let powers = std::iter::successors(Some(1.0), |share| Some(share * up / down));
        let mut shares: Vec<f64> = powers.take(reorder_cells.len()).collect();
        let total: f64 = shares.iter().sum();
        shares.iter_mut().for_each(|share| *share /= total);
        Self { reorder_cells, shares, up, down }
    }

    /// The order at the shortest queue, which the solutions are pinned to.
    pub fn anchor(&self) -> usize {
        self.reorder_cells[0]
    }

    /// A guess at the share of orders that each cell places.
    pub fn likely_flows(&self, plan: &Plan) -> Vec<f64> {
        let mut flows = vec![0.0; plan.sizes.cells.len()];
        self.reorder_cells.iter().zip(&self.shares).for_each(|(&cell, &share)| flows[cell] = share);
        flows
    }

    /// Adds to the cost of each order what the same costs would come to on all later orders.
    pub fn add_later_costs(&self, plan: &Plan, costs: &mut [f64]) {
        let mut slopes: Vec<f64> = self.reorder_cells.iter().map(|&cell| costs[cell]).collect();
        let mean: f64 = slopes.iter().zip(&self.shares).map(|(cost, share)| cost * share).sum();
        let mut above = 0.0;
        for slope in slopes.iter_mut().rev() {
            above = (*slope - mean + self.up * above) / self.down;
            *slope = above;
        }
        let mut later = 0.0;
        for (&last, slope) in self.reorder_cells.iter().zip(slopes).skip(1) {
            later += slope;
            for cell in row_up_to(plan, last).filter(|&cell| plan.sizes.cells[cell] > 0) {
                costs[cell] += later;
            }
        }
    }

    /// The transpose: adds to a flow of orders the later orders that it would lead to.
    pub fn add_later_flows(&self, plan: &Plan, flows: &mut [f64]) {
        let mut later = vec![0.0; self.reorder_cells.len()];
        let mut above = 0.0;
        for (passing, &last) in later.iter_mut().zip(&self.reorder_cells).skip(1).rev() {
            above += flows[row_up_to(plan, last)].iter().sum::<f64>();
            *passing = above;
        }
        for row in 1..later.len() {
            later[row] = (later[row] + self.up * later[row - 1]) / self.down;
        }
        let total: f64 = later.iter().sum();
        for ((&cell, later), share) in self.reorder_cells.iter().zip(later).zip(&self.shares) {
            flows[cell] += later - share * total;
        }
    }
}

fn row_up_to(plan: &Plan, last: usize) -> std::ops::Range<usize> {
    last - last % plan.sizes.stocks()..last + 1
}
