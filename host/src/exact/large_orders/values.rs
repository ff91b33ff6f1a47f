//! One pass of value iteration: every order size, tried at every queue length.

use lotwise_core::optimizer::Rules;
use lotwise_core::{System, WhenEmpty};

use super::event_chances;

/// A guess at the best cost per product, and at what running out at each queue length adds to it.
pub(super) struct Values {
    pub system: System<f64>,
    pub rules: Rules,
    pub size_limit: u32,
    pub gain: f64,
    pub values: Vec<f64>,
}

impl Values {
    /// Shows `visit` each allowed size, with the value of ordering it at each queue length.
    pub fn try_sizes(&self, mut visit: impl FnMut(u32, &[f64])) {
        let (system, (arrival, finish)) = (&self.system, event_chances(&self.system));
        let busy_holding = system.holding_cost() / system.service_rate();
        let idle_holding = system.holding_cost() / system.arrival_rate();
        let (mut following, mut totals) = (self.values.clone(), self.values.clone());
        let top = following.len() - 1;
        for size in 1..=self.size_limit {
            // The idle cost of an average queue is kept out of the recursion, and added in closed
            // form. That keeps its numbers, and their rounding errors, small.
            let stock = f64::from(size);
            let usual_idle = system.slack() * idle_holding * (stock - 1.0);
            let mut above = following[top] - usual_idle;
            for queue in (1..=top).rev() {
                above = arrival * above + finish * (following[queue - 1] - usual_idle);
                following[queue] = above;
            }
            following[0] = above + idle_holding * stock;
            if size.is_multiple_of(self.rules.pack_size) {
                let per_unit = (busy_holding * (stock + 1.0) + usual_idle) / 2.0 - self.gain;
                let order = system.order_cost() + stock * per_unit;
                totals.iter_mut().zip(&following).for_each(|(total, after)| *total = order + after);
                if self.rules.when_empty == WhenEmpty::Wait {
                    totals[0] = totals[1];
                }
                visit(size, &totals);
            }
        }
    }

    /// The least value at each queue length, and the size that has it.
    pub fn best_orders(&self) -> (Vec<f64>, Vec<u32>) {
        let mut least = vec![f64::INFINITY; self.values.len()];
        let mut sizes = vec![self.rules.pack_size; self.values.len()];
        self.try_sizes(|size, totals| {
            for ((least, best), &total) in least.iter_mut().zip(&mut sizes).zip(totals) {
                *best = if total < *least { size } else { *best };
                *least = if total < *least { total } else { *least };
            }
        });
        (least, sizes)
    }

    /// The chance that a job leaves each queue length behind.
    pub fn weights(&self) -> Vec<f64> {
        let weight = |queue| self.system.slack() * self.system.load().powi(queue as i32);
        (0..self.values.len()).map(weight).collect()
    }
}
