//! Value iteration on the orders, which settles once the queue has forgotten where it started.
//!
//! If no size beats the values by more than ε at any queue length, no policy costs less than the
//! gain minus ε for each order. The queue is cut by turning jobs away. That adds at most ρ^cut idle
//! spells a product to any policy, each with at most the largest order in stock.

use lotwise_core::optimizer::Rules;
use lotwise_core::{System, WhenEmpty};

use super::values::Values;
use super::{OrderChain, passes_to_forget, queue_lengths};
use crate::Result;
use crate::exact::limits;
use crate::exact::optimum::Optimum;
use crate::exact::policy::PolicyList;

const DEFAULT_TOLERANCE: f64 = 1e-10;

/// What rounding and the cut queue may hide, relative to the cost. A pass leaves an error of a few
/// epsilons times a value for each job, and values span at most the cut queue's length in products.
const ALLOWANCE: f64 = 4e-12;

/// The queue lengths that make the cut's share of the allowance negligible.
fn cut(system: &System<f64>) -> usize {
    // The size limit is about 2/√ρ times the constant size, whose idle cost is below the whole.
    queue_lengths(system, 1e-13 * system.load().sqrt())
}

/// Whether [`optimize`] is within its limits, and quicker than the core's search if that is too.
pub(crate) fn suits(system: &System<f64>, rules: Rules) -> Result<bool> {
    let passes = passes_to_forget(system, rules.best_constant(system)?.order_size);
    let steps = passes * f64::from(rules.size_limit(system)?) * cut(system) as f64;
    // Each policy that it finds is priced, on a few more queue lengths than a constant one needs.
    let side = queue_lengths(system, 1e-15);
    let tail_size = rules.tail_size(system)?;
    // The weights are measured times, against the core's search at about n³.
    let size = f64::from(tail_size);
    let quicker = 2.0 * steps + 0.15 * size.log2() * (side as f64).powi(3) < size.powi(3);
    let affordable = steps <= limits::LARGE_ORDERS_WORK && side <= limits::LARGE_ORDERS_SIDE;
    Ok(affordable && (quicker || tail_size > limits::OPTIMIZER_TAIL))
}

pub(crate) fn optimize(system: &System<f64>, rules: Rules) -> Result<Optimum> {
    let constant = rules.best_constant(system)?;
    let tolerance = rules.tolerance.map_or(DEFAULT_TOLERANCE, f64::from).max(2.0 * ALLOWANCE);
    let mut guess = Values {
        system: *system,
        rules,
        size_limit: rules.size_limit(system)?,
        gain: constant.cost_per_product,
        values: vec![0.0; cut(system)],
    };
    let passes = 4.0 * passes_to_forget(system, constant.order_size);
    let (sizes, floor) = settle(&mut guess, (tolerance - ALLOWANCE) / 16.0, passes as u64);

    let first = |size| if rules.when_empty == WhenEmpty::Wait { 0 } else { size };
    let optimum = |policy: PolicyList, cost_per_product: f64| Optimum {
        policy: policy.as_policy().shortest().into(),
        cost_per_product,
        gap_bound: (cost_per_product - floor).max(0.0),
        best_constant: constant,
    };
    let suffices = |cost: f64| cost - floor <= tolerance * floor;
    let plain = PolicyList::new(vec![first(constant.order_size), constant.order_size])?;
    let mut best = optimum(plain, constant.cost_per_product);

    let (tails, mut allowed) = (best_tails(&guess, &sizes), 0.9 * (tolerance - ALLOWANCE) * floor);
    let mut tried = 0;
    // The losses are estimates, so each cut is priced, and lengthened if it falls short.
    while !suffices(best.cost_per_product) && tried + 1 < sizes.len() {
        let cut = (tried + 1..sizes.len()).find(|&queue| tails[queue].0 <= allowed);
        tried = cut.unwrap_or(sizes.len() - 1);
        let policy =
            PolicyList::new([&[first(sizes[0])], &sizes[1..tried], &[tails[tried].1]].concat())?;
        let cost = OrderChain::solve(system, policy.as_policy()).evaluation()?.cost_per_product;
        if cost < best.cost_per_product {
            best = optimum(policy, cost);
        }
        allowed /= 4.0;
    }
    Ok(best)
}

/// Iterates until the values are right to a relative `goal` per product. Returns the best size at
/// each queue length, and a cost that no policy goes below.
fn settle(guess: &mut Values, goal: f64, mut passes: u64) -> (Vec<u32>, f64) {
    let weights = guess.weights();
    let mut floor: f64 = 0.0;
    loop {
        let (least, sizes) = guess.best_orders();
        // A policy that beats the gain cannot afford more orders a product than this.
        let orders =
            (guess.gain / guess.system.order_cost()).min(1.0 / f64::from(guess.rules.pack_size));
        let changes = || least.iter().zip(&guess.values).map(|(new, old)| new - old);
        floor = floor.max(guess.gain * (1.0 - ALLOWANCE) + orders * changes().fold(0.0, f64::min));
        passes -= 1;
        if passes == 0 || changes().all(|change| orders * change.abs() <= goal * guess.gain) {
            return (sizes, floor);
        }
        let drift: f64 = changes().zip(&weights).map(|(change, weight)| change * weight).sum();
        guess.gain += drift / mean_size(&sizes, &weights);
        guess.values = least.iter().map(|value| value - drift).collect();
    }
}

/// For each queue length, the loss per product from ordering one size from there on, and that size.
fn best_tails(guess: &Values, sizes: &[u32]) -> Vec<(f64, u32)> {
    let weights = guess.weights();
    let per_product = 1.0 / mean_size(sizes, &weights);
    let candidates = *sizes.iter().min().unwrap_or(&0)..=*sizes.iter().max().unwrap_or(&0);
    let mut tails: Vec<_> = sizes.iter().map(|&size| (f64::INFINITY, size)).collect();
    guess.try_sizes(|size, totals| {
        let mut loss = 0.0;
        for queue in (0..sizes.len()).rev().take_while(|_| candidates.contains(&size)) {
            loss += weights[queue] * (totals[queue] - guess.values[queue]) * per_product;
            if loss < tails[queue].0 {
                tails[queue] = (loss, size);
            }
        }
    });
    tails
}

fn mean_size(sizes: &[u32], weights: &[f64]) -> f64 {
    sizes.iter().zip(weights).map(|(&size, weight)| f64::from(size) * weight).sum()
}
