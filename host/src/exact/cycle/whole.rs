//! The transform of a cycle's whole cost at complex s, in work that does not grow with the load.
//!
//! This is the core's [`sweep`](lotwise_core::sweep) with discounted chances, along the diagonals
//! of queue length less stock. Only an order leads to a lower diagonal.

use std::f64::consts::PI;

use super::lanes::{Lanes, add_multiple};
use super::model::{Model, Step};
use super::tail;
use crate::exact::dense::vectorized;

/// The entries that a sweep updates, the tail's rounds included.
pub(super) fn work(model: &Model<'_>) -> f64 {
    let size = model.largest_size() as f64;
    (model.policy.sizes().len() as f64 + size + 50.0) * size * size
}

/// How much is left, at `cost`, of the ripple that single orders put into the distribution. It
/// fades as the holding costs of many orders blur together.
pub(super) fn ripple_left(model: &Model<'_>, cost: f64) -> f64 {
    let left = |(spell, variance): (f64, f64)| {
        (-2.0 * PI * PI * (cost / spell - 1.0).max(0.0) * variance / (spell * spell)).exp()
    };
    model.order_spells().map(left).into_iter().fold(0.0, f64::max)
}

/// For each stock on the current diagonal, the discounted chance of one way to leave it downward.
/// One more entry has the same for the cycles that started on the diagonals passed.
type Column = Vec<Lanes>;

/// The mean of exp(−s·cost).
pub(super) fn transform(model: &Model<'_>, s: Lanes) -> Lanes {
    let mut steps = model.steps(s);
    let order = s.map(|s| (-s * model.order_cost).exp());
    let (zero, one) = (Lanes::default(), Lanes::real(1.0));
    let restart = model.order_size(1);
    steps[restart].start = steps[restart].start + steps[0].start * order;

    let (started, tail_start) = (steps.len(), model.policy.sizes().len());
    let blank = || vec![zero; started + 1];
    let rows = tail::first_orders(model, s, &steps, order);
    let tail_column =
        |k: usize| (tail_start + k, rows.iter().map(|row| row[k]).chain([zero]).collect());
    // The ways down are the orders, each with its queue length, and the cycle's end.
    let mut orders: Vec<(usize, Column)> =
        (0..model.order_size(tail_start)).map(tail_column).collect();
    let mut end = blank();

    for diagonal in (1 - model.largest_size() as isize..tail_start as isize).rev() {
        let lowest = diagonal.min(0).unsigned_abs();
        orders.iter_mut().for_each(|(_, column)| column[lowest] = zero);
        if diagonal > 0 {
            orders.push((diagonal as usize, blank()));
            orders.last_mut().expect("it was just pushed").1[0] = one;
        } else {
            end[lowest] = if lowest == 0 && model.order_size(0) > 0 { order } else { one };
        }
        for column in columns(&mut orders, &mut end) {
            next_diagonal(&mut column[lowest..started], &steps[lowest..]);
            if diagonal <= 0 {
                column[started] = column[started] + steps[lowest + 1].start * column[lowest + 1];
            }
        }
        let lands = |queue: usize| queue as isize - model.order_size(queue) as isize == diagonal;
        while let Some(index) = orders.iter().position(|&(queue, _)| lands(queue)) {
            let (queue, placed) = orders.swap_remove(index);
            let stock = model.order_size(queue);
            let returns = order * (order * placed[stock]).map(|again| (1.0 - again).finv());
            for column in columns(&mut orders, &mut end) {
                let weight = returns * column[stock];
                add_multiple(&mut column[lowest..], weight, &placed[lowest..]);
            }
        }
    }
    end[started]
}

fn columns<'a>(
    orders: &'a mut [(usize, Column)],
    end: &'a mut Column,
) -> impl Iterator<Item = &'a mut Column> {
    orders.iter_mut().map(|(_, column)| column).chain([end])
}

/// Moves a column to the next diagonal down, given its first entry there.
fn next_diagonal(column: &mut [Lanes], steps: &[Step]) {
    vectorized(
        #[inline(always)]
        || {
            let mut below = column[0];
            for (entry, step) in column.iter_mut().zip(steps).skip(1) {
                below = step.arrival * *entry + step.finish * below;
                *entry = below;
            }
        },
    );
}

#[cfg(test)]
mod tests {
    use lotwise_core::{Policy, System};
    use num_complex::Complex64;

    use super::*;
    use crate::exact::cycle::lanes::LANES;
    use crate::exact::cycle::{self, by_orders};

    const POLICIES: [&[u32]; 5] = [&[1], &[0, 1], &[7], &[9, 2, 3, 2], &[0, 3, 14, 2, 11, 5]];

    #[test]
    fn it_is_the_sum_over_the_number_of_orders() {
        for (sizes, holding) in POLICIES.into_iter().flat_map(|sizes| [(sizes, 0.0), (sizes, 0.2)])
        {
            let system = System::new(0.7, 1.0, 30.0, holding).unwrap();
            let model = Model::new(&system, Policy::new(sizes).unwrap()).unwrap();
            let frequencies = [0.0, 1e-3, 0.1, 1.0, 3.0, 6.27, 6.3, 50.0];
            let s = Lanes::from_fn(|lane| Complex64::new(1e-3, frequencies[lane]));
            let (whole, parts) = (transform(&model, s), by_orders::transforms(&model, s, 2000));
            for lane in 0..LANES {
                let shifted = |(count, part): (usize, &Lanes)| {
                    part.get(lane) * (-s.get(lane) * model.order_cost * count as f64).exp()
                };
                let sum: Complex64 = parts.iter().enumerate().map(shifted).sum();
                assert!((whole.get(lane) - sum).norm() < 1e-12, "{sizes:?}, {holding}, {lane}");
            }
        }
    }

    #[test]
    fn it_is_the_cores_transform_at_real_s_under_any_load() {
        for (sizes, slack) in POLICIES.into_iter().zip([1e-3, 1e-15, 1e-9, 1e-6, 1e-12]) {
            let system = System::new(1.0 - slack, 1.0, 1.0, 0.1).unwrap();
            let policy = Policy::new(sizes).unwrap();
            let s = Lanes::from_fn(|lane| 1e-3_f64.powi(lane as i32).into());
            let whole = transform(&Model::new(&system, policy).unwrap(), s);
            for lane in 0..LANES {
                let core = cycle::transform(&system, policy, s.get(lane).re, Default::default());
                assert!((whole.get(lane) - core.unwrap()).norm() < 1e-14, "{sizes:?}, {lane}");
            }
        }
    }
}
