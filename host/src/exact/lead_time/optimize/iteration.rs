//! Policy iteration within fixed bounds.

use super::Sizes;
use crate::WhenEmpty;
use crate::exact::lead_time::cut::{Backward, Costs, Plan, Workshop, refine_values, sizes_alike};
use crate::exact::lead_time::grid::{Grid, Shape};

/// Far more rounds than any case has needed.
const MOST_ROUNDS: usize = 100;

/// How much each round cuts the error in the values. More is wasted while the plan still changes.
const REDUCTION: f64 = 1e-3;

/// The first rounds move the plan far, so they try only one of any sizes that are much alike.
const ROUGH_ROUNDS: usize = 3;

/// Up to this many sizes, the later rounds try them all.
const FEW_SIZES: usize = 64;

/// An entry changes only for a gain above this share of its value, so rounding cannot cycle.
const TIE: f64 = 1e-12;

/// A plan, and how much is known of what it costs.
pub struct Iteration<'a> {
    pub workshop: &'a Workshop<'a>,
    pub when_empty: WhenEmpty,
    pub costs: Costs,
    pub plan: Plan,
    /// The value of each of the plan's states with nothing on order.
    pub values: Grid<f64>,
    /// The rounds so far, within any bounds.
    pub rounds: usize,
}

impl Iteration<'_> {
    /// Improves the plan until no entry can be improved. Returns whether it came so far.
    ///
    /// Before each round, `may_go_on` hears how much work the last one took.
    pub fn improve(&mut self, sizes: Sizes, mut may_go_on: impl FnMut(f64) -> bool) -> bool {
        let shape = self.plan.sizes.shape;
        let mut pass =
            Backward::new(self.workshop, Shape { stocks: shape.stocks + sizes.largest, ..shape });
        let (mut solved, mut reduction) = (None, REDUCTION);
        for _ in 0..MOST_ROUNDS {
            if !may_go_on(std::mem::take(&mut pass.work)) {
                break;
            }
            let reached = self.plan.without_unreached();
            let mut values = reached.at_orders(&self.values);
            let Ok(is_exact) =
                refine_values(&mut pass, &reached, &mut self.costs, &mut values, reduction)
            else {
                // This plan only just keeps up, so go back to the last one that could be solved.
                if let Some(earlier) = solved {
                    self.plan = Plan::new(earlier);
                }
                break;
            };
            reached.put_at_orders(&values, &mut self.values);
            // The other orders lead only to those, so one pass finds their values.
            let all = self.plan.at_orders(&self.values);
            let orders = pass.earlier_orders((&self.plan, &self.plan.by_size), &all, &self.costs);

            self.rounds += 1;
            let every: Vec<_> = sizes.all().map(|size| (size, shape.stocks)).collect();
            let likely = self.likely_sizes(&every);
            let mut better = self.better_sizes(&mut pass, &orders, &likely);
            if better == self.plan.sizes && is_exact && likely != every {
                better = self.better_sizes(&mut pass, &orders, &every);
            }
            if better != self.plan.sizes {
                solved = Some(std::mem::replace(&mut self.plan, Plan::new(better)).sizes);
            } else if is_exact {
                return true;
            } else {
                reduction = 0.0;
            }
        }
        false
    }

    /// The part of `every` size and its stocks that is worth trying while the plan still changes.
    fn likely_sizes(&self, every: &[(usize, usize)]) -> Vec<(usize, usize)> {
        let mut likely = every.to_vec();
        if self.rounds <= ROUGH_ROUNDS {
            likely.dedup_by(|(size, _), (kept, _)| *size <= *kept + sizes_alike(*kept));
        } else if every.len() > FEW_SIZES {
            for (size, stocks) in &mut likely {
                let reach = 2 * sizes_alike(*size).max(every[0].0);
                let near = self.plan.by_size.iter().filter(|all| all.size.abs_diff(*size) <= reach);
                *stocks = near.map(|all| all.stocks + reach).max().unwrap_or(0).min(*stocks);
            }
            likely.retain(|&(_, stocks)| stocks > 0);
        }
        likely
    }

    /// The best choice in each state among the plan's, waiting and `sizes`, each below its own
    /// number of stocks. The plan's `orders` have these values.
    fn better_sizes(
        &mut self,
        pass: &mut Backward<'_>,
        orders: &[f64],
        sizes: &[(usize, usize)],
    ) -> Grid<u32> {
        let Self { plan, costs, values, when_empty, .. } = self;
        plan.put_at_orders(orders, values);
        let (least, mut better) = pass.best_orders((plan, orders), sizes, costs);
        let shape = plan.sizes.shape;
        pass.before_orders(shape.stocks, costs, |front, row| {
            for stock in shape.stocks_on(front) {
                let state = (shape.queue(front, stock), stock);
                let must_order =
                    stock == 0 && (state.0 == shape.cut || *when_empty == WhenEmpty::Restock);
                let waiting = (0, if must_order { f64::INFINITY } else { row[stock] });
                let present = if plan.sizes[state] == 0 {
                    waiting
                } else {
                    (plan.sizes[state], values[state])
                };
                let ordering =
                    if better[state] > 0 { (better[state], least[state]) } else { present };
                let best = if waiting.1 <= ordering.1 { waiting } else { ordering };
                let gains = best.1 + TIE * (1.0 + best.1.abs()) < present.1;
                (better[state], row[stock]) = if gains { best } else { present };
                values[state] = row[stock];
            }
        });
        better
    }
}
