//! The Laplace-Stieltjes transform, equations (28) to (32).
//!
//! Discounting at s is the same as being killed at s times the rate of spending. The chance of
//! being killed is carried beside each matrix, so that its eliminations need no subtraction.

use core::mem::swap;
use core::ops::RangeInclusive;

use super::MOST_DOUBLINGS;
use crate::g_related::{self, Start, StockMatrix};
use crate::matrix::Square;
use crate::vector::{add_multiple, at, copy, set};
use crate::{Error, Matrices, Policy, Quantity, Real, System};

/// The mean of exp(−s·cost) for a cycle, by its starting stock.
#[derive(Clone, Copy, Debug)]
pub struct CycleTransform<'a, T> {
    discount: Discount<T>,
    start: Start<'a, T>,
    /// The transform of the rush, by the stock at its first job.
    rushes: &'a [T],
}

impl<T: Real> CycleTransform<'_, T> {
    /// The stocks that a cycle can start with.
    pub fn stocks(&self) -> RangeInclusive<u32> {
        self.start.stocks()
    }

    /// For a cycle that starts with `stock`: a row sum of Φ*_0(s).
    ///
    /// # Errors
    ///
    /// If there can be no such stock.
    pub fn from_stock(&self, stock: u32) -> Result<T, Error> {
        self.start.check(stock).map(|()| self.unchecked(stock))
    }

    /// For a starting stock drawn from its long-run distribution.
    pub fn stationary(&self) -> T {
        self.start.average(&|stock| self.unchecked(stock))
    }

    /// The factor for the time before the first job. Row `stock` of Φ*_0(s) is this times the row
    /// of Φ*_1(s) for the same stock, or for the size ordered if `stock` is 0.
    pub fn before_first_job(&self, stock: u32) -> T {
        let Discount { idle, order, .. } = self.discount;
        if stock == 0 { order } else { T::ONE / (T::ONE + idle * T::count(stock)) }
    }

    fn unchecked(&self, stock: u32) -> T {
        (self.before_first_job(stock) * self.start.at_first_job(self.rushes, stock)).flushed()
    }
}

#[derive(Clone, Copy, Debug)]
struct Discount<T> {
    /// s·h/μ and s·h/λ.
    busy: T,
    idle: T,
    /// exp(−sK), and 1 minus that.
    order: T,
    order_loss: T,
}

impl<T: Real> Discount<T> {
    fn new(system: &System<T>, s: T) -> Self {
        // At the cap, the transform is already small enough to be flushed.
        let rate = |holding: T| {
            if s > T::ZERO { (s * holding).at_most(T::TWO / T::TINY) } else { T::ZERO }
        };
        let exponent = -s * system.order_cost();
        Self {
            busy: rate(system.busy_holding()),
            idle: rate(system.idle_holding()),
            order: exponent.exponential(),
            order_loss: -exponent.exponential_minus_one(),
        }
    }

    /// The rate of being killed while a job is made, for the stock of row `index`.
    fn holding_loss(&self, index: usize) -> T {
        self.busy * T::count(index as u32 + 1)
    }
}

/// Computes the transform at `s` ≥ 0, in at most 64 doublings and twice the G-related algorithm.
///
/// `visit` sees Φ*(s) for the tail, then Φ*_q(s) for each queue length from q* down to 1. Values
/// below 2e-19 in `f32`, or 1e-150 in `f64`, count as zero.
///
/// # Errors
///
/// If `s` is negative or not finite, or the workspace is too small for the policy.
pub fn transform<'a, T: Real>(
    system: &System<T>,
    policy: Policy<'_>,
    s: T,
    workspace: Matrices<'a, T, 6>,
    visit: &mut dyn FnMut(StockMatrix<'_, T>),
) -> Result<CycleTransform<'a, T>, Error> {
    let discount = Discount::new(system, Quantity::TransformArgument.non_negative(s)?);
    let ([mut passage, mut spares @ ..], [lost, starts, exits, scratch, killed, spare]) =
        workspace.shape(policy)?;
    let load = system.load();

    let [chances, ..] = &mut spares;
    g_related::tail::first_passage(system, policy.tail_size(), chances, [exits, scratch, spare]);
    let mut undiscounted = chances.reborrow();
    for (queue, stocks) in policy.levels_descending() {
        undiscounted.shrink(stocks as usize);
        g_related::invert_level(&mut undiscounted, load, T::ONE, exits);
        undiscounted.finish_job(policy.order_size(queue - 1), T::ONE);
    }
    let start = Start::new(policy, &mut undiscounted, starts);

    reduce(
        load,
        discount,
        policy.tail_size(),
        (&mut passage, lost),
        spares,
        [killed, exits, scratch, spare],
    );
    visit(StockMatrix::tail(&passage));

    for (queue, stocks) in policy.levels_descending() {
        let order_size = policy.order_size(queue - 1);
        for (index, (loss, exit)) in lost.iter_mut().zip(&mut *exits).enumerate() {
            *loss = load * *loss + discount.holding_loss(index);
            *exit = T::ONE + *loss;
        }
        if order_size > 0 {
            set(lost, 0, at(lost, 0) + discount.order_loss);
        }
        passage.shrink(stocks as usize);
        passage.scale(load);
        passage.invert(exits);
        passage.apply(lost, scratch);
        passage.finish_job(order_size, discount.order);
        visit(StockMatrix::level(&passage, queue, order_size));
    }

    // Of the two ways to the row sum, take the one that does not cancel.
    for (index, loss) in lost.iter_mut().enumerate() {
        *loss = if *loss < T::HALF { T::ONE - *loss } else { passage.row_sum(index) };
    }
    Ok(CycleTransform { discount, start, rushes: lost })
}

/// Solves equation (28) by logarithmic reduction, into `passage` and its chance `lost`.
fn reduce<T: Real>(
    load: T,
    discount: Discount<T>,
    tail_size: u32,
    (passage, lost): (&mut Square<'_, T>, &mut [T]),
    [mut up, mut down, mut all_up, mut visits, mut product]: [Square<'_, T>; 5],
    [killed, exits, scratch, spare]: [&mut [T]; 4],
) {
    up.clear();
    for (index, kill) in killed.iter_mut().enumerate() {
        let stay = T::ONE / (T::ONE + load + discount.holding_loss(index));
        up.add(index, index, load * stay);
        down.add(index, index, stay);
        let ordering = if index == 0 { discount.order_loss } else { T::ZERO };
        *kill = (discount.holding_loss(index) + ordering) * stay;
    }
    down.finish_job(tail_size, discount.order);
    passage.copy_from(&down);
    all_up.copy_from(&up);
    copy(lost, killed);

    for _ in 0..MOST_DOUBLINGS {
        // Watch the walk every second step: it returns, moves by two, or is killed.
        visits.set_product(&up, &down);
        visits.add_product(&down, &up);
        copy(exits, killed);
        for step in [&mut up, &mut down] {
            copy(spare, exits);
            step.apply(spare, scratch);
            add_multiple(killed, T::ONE, spare);
            product.set_product(step, step);
            swap(step, &mut product);
        }
        for (index, (exit, &kill)) in exits.iter_mut().zip(&*killed).enumerate() {
            *exit = kill + up.row_sum(index) + down.row_sum(index);
        }
        visits.invert(exits);
        visits.apply(killed, scratch);
        for step in [&mut up, &mut down] {
            product.set_product(&visits, step);
            product.scale(T::ONE);
            swap(step, &mut product);
        }

        passage.add_product(&all_up, &down);
        copy(spare, killed);
        all_up.apply(spare, scratch);
        add_multiple(lost, T::ONE, spare);
        product.set_product(&all_up, &up);
        swap(&mut all_up, &mut product);
        if (0..all_up.size()).all(|index| all_up.row_sum(index) < T::EPSILON * T::EPSILON) {
            return;
        }
    }
}
