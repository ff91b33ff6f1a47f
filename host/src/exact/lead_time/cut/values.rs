//! What each order costs from then on, beyond the long-run average: its value.

use super::drift::Drift;
use super::gmres::{self, Equations};
use super::plan::OfSize;
use super::{Backward, Costs, Plan};
use crate::Result;

/// The error to leave in the values' equations, relative to each value, in the mean.
const MISFIT: f64 = 2e-15;

/// Corrects the values of `plan`'s `orders`, and the average in `costs`, until their error is
/// `reduction` times what it was. Returns whether they are right to rounding.
pub fn refine_values(
    pass: &mut Backward<'_>,
    plan: &Plan,
    costs: &mut Costs,
    orders: &mut [f64],
    reduction: f64,
) -> Result<bool> {
    let target = MISFIT * (orders.len() as f64).sqrt();
    let (drift, rough, scales) =
        (Drift::new(pass.workshop, plan), plan.in_fewer_sizes(), Vec::new());
    let mut equations = ValueEquations { pass, plan, rough, drift, costs, orders, scales };
    gmres::solve(&mut equations, target, reduction)
}

/// An order's value is the cost until the next order, plus that one's value.
///
/// Values count only by their differences, which frees one unknown: a change of the anchor's value
/// also stands for a change of the average cost of a cycle.
struct ValueEquations<'a, 'b> {
    pass: &'a mut Backward<'b>,
    plan: &'a Plan,
    rough: Option<Vec<OfSize>>,
    drift: Drift,
    costs: &'a mut Costs,
    orders: &'a mut [f64],
    /// Each equation's unit. Values at long queues are huge, and must not drown the others.
    scales: Vec<f64>,
}

impl ValueEquations<'_, '_> {
    /// What the `orders` are worth by one more pass, less their values, in each equation's unit.
    fn shortfall(&mut self, orders: &[f64], costs: &Costs, is_exact: bool) -> Vec<f64> {
        let by_size = self.rough.as_ref().filter(|_| !is_exact).unwrap_or(&self.plan.by_size);
        let mut shortfall = self.pass.earlier_orders((self.plan, by_size), orders, costs);
        for ((earlier, value), scale) in shortfall.iter_mut().zip(orders).zip(&self.scales) {
            *earlier = (*earlier - value) / scale;
        }
        shortfall
    }

    /// The changes of the values and of the cost of time that `step` stands for.
    fn change(&self, step: &[f64]) -> (Vec<f64>, f64) {
        let mut change: Vec<_> =
            step.iter().zip(&self.scales).map(|(step, scale)| step * scale).collect();
        self.drift.add_later_costs(&mut change);
        let time = -change[self.drift.anchor] / self.pass.workshop.routine.cycle_time;
        (change, time)
    }
}

impl Equations for ValueEquations<'_, '_> {
    fn residual(&mut self) -> Vec<f64> {
        self.scales = self.orders.iter().map(|value| 1.0 + value.abs()).collect();
        let (orders, costs) = (self.orders.to_vec(), *self.costs);
        self.shortfall(&orders, &costs, true)
    }

    fn effect(&mut self, step: &[f64]) -> Vec<f64> {
        let (change, time) = self.change(step);
        let mut effect = self.shortfall(&change, &Costs { time, ..Costs::default() }, false);
        effect.iter_mut().for_each(|shortfall| *shortfall = -*shortfall);
        effect
    }

    fn is_rough(&self) -> bool {
        self.rough.is_some()
    }

    fn be_exact(&mut self) {
        self.rough = None;
    }

    fn correct(&mut self, step: &[f64]) {
        let (change, time) = self.change(step);
        self.orders.iter_mut().zip(change).for_each(|(value, change)| *value += change);
        self.costs.time += time;
    }
}
