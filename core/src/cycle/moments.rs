//! Moments, from the derivatives of equations (28) to (32) at s = 0.
//!
//! With N = ((1 + ρ)I − ρG′)⁻¹ and B = (h/μ)·diag(stock) + ρM′, where a prime marks the level above:
//!
//! ```text
//! M = N·B·G + K·N·e₁e₁ᵀ·D      u = N·(B·1 + K·e₁)      w = N·(2B·u + ρw′ + K²e₁)
//! ```
//!
//! M holds the conditional expected costs, u the mean cost, and w the mean of its square.

use core::mem::swap;
use core::ops::RangeInclusive;

use super::MOST_DOUBLINGS;
use crate::evaluation::representable;
use crate::g_related::{Start, StockMatrix, invert_level, tail};
use crate::matrix::Square;
use crate::vector::{at, copy, set};
use crate::{Error, Matrices, Policy, Real, System};

/// The mean and variance of a cycle's cost.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Moments<T> {
    /// The expected cost.
    pub mean: T,
    /// Its variance.
    pub variance: T,
}

/// The moments of a cycle's cost, by its starting stock.
#[derive(Clone, Copy, Debug)]
pub struct CycleMoments<'a, T> {
    system: System<T>,
    start: Start<'a, T>,
    means: &'a [T],
    squares: &'a [T],
    stationary: Moments<T>,
}

impl<T: Real> CycleMoments<'_, T> {
    /// The stocks that a cycle can start with.
    pub fn stocks(&self) -> RangeInclusive<u32> {
        self.start.stocks()
    }

    /// For a cycle that starts with `stock`.
    ///
    /// # Errors
    ///
    /// If there can be no such stock.
    pub fn from_stock(&self, stock: u32) -> Result<Moments<T>, Error> {
        self.start.check(stock)?;
        self.unchecked(stock).checked()
    }

    /// For a starting stock drawn from its long-run distribution.
    pub fn stationary(&self) -> Moments<T> {
        self.stationary
    }

    fn unchecked(&self, stock: u32) -> Moments<T> {
        // The idle spell's cost is exponential, and independent of the rush.
        let idle = self.system.holding(T::ZERO, T::count(stock));
        let rush = self.start.at_first_job(self.means, stock);
        let spread = self.start.at_first_job(self.squares, stock) - rush * rush;
        Moments {
            mean: idle + self.system.order_cost() * self.start.orders(stock) + rush,
            variance: idle * idle + spread.at_least(T::ZERO),
        }
    }
}

impl<T: Real> Moments<T> {
    /// The same values in `f64`.
    pub fn widened(&self) -> Moments<f64> {
        Moments { mean: self.mean.to_f64(), variance: self.variance.to_f64() }
    }

    fn checked(self) -> Result<Self, Error> {
        Ok(Self { mean: representable(self.mean)?, variance: representable(self.variance)? })
    }
}

/// Computes the moments, in about three times the work of the G-related algorithm.
///
/// `visit` sees the conditional expected costs of Theorem 4, for the tail and then for each queue
/// length from q* down to 1. An entry is a passage's cost times the chance that it ends so.
///
/// # Errors
///
/// If the workspace is too small for the policy, or the costs overflow.
pub fn moments<'a, T: Real>(
    system: &System<T>,
    policy: Policy<'_>,
    workspace: Matrices<'a, T, 5>,
    visit: &mut dyn FnMut(StockMatrix<'_, T>),
) -> Result<CycleMoments<'a, T>, Error> {
    let ([mut chances, mut costs, mut product, mut left, mut right], vectors) =
        workspace.shape(policy)?;
    let [means, squares, starts, exits, scratch, weighted] = vectors;
    let (load, tail_size) = (system.load(), policy.tail_size());
    let mut level = Level { system, means, squares, weighted, scratch };

    tail::first_passage(system, tail_size, &mut chances, [exits, level.scratch, starts]);
    left.copy_from(&chances);
    invert_level(&mut left, load, T::ONE, exits);
    level.weigh(&mut costs);
    level.expected_costs(&left, &mut costs, &mut product, tail_size);
    right.copy_from(&chances);
    sum_over_arrivals(system, &mut costs, [&mut left, &mut right, &mut product]);
    left.copy_from(&chances);
    invert_level(&mut left, load, system.slack(), exits);
    // The tail is its own level above, so u′ and w′ are solved for with u and w.
    product.copy_from(&costs);
    level.weigh(&mut product);
    level.moments(&left, &product, tail_size)?;
    visit(StockMatrix::tail(&costs));

    for (queue, stocks) in policy.levels_descending() {
        let order_size = policy.order_size(queue - 1);
        chances.shrink(stocks as usize);
        costs.shrink(stocks as usize);
        invert_level(&mut chances, load, T::ONE, exits);
        level.weigh(&mut costs);
        level.moments(&chances, &costs, order_size)?;
        level.expected_costs(&chances, &mut costs, &mut product, order_size);
        chances.finish_job(order_size, T::ONE);
        visit(StockMatrix::level(&costs, queue, order_size));
    }

    let start = Start::new(policy, &mut chances, starts);
    let stationary = Moments { mean: T::ZERO, variance: T::ZERO };
    let mut cycle = CycleMoments {
        system: *system,
        start,
        means: level.means,
        squares: level.squares,
        stationary,
    };
    let mean = start.average(&|stock| cycle.unchecked(stock).mean);
    let variance = start.average(&|stock| {
        let given = cycle.unchecked(stock);
        given.variance + (given.mean - mean) * (given.mean - mean)
    });
    cycle.stationary = Moments { mean, variance }.checked()?;
    Ok(cycle)
}

struct Level<'s, 'a, T> {
    system: &'s System<T>,
    means: &'a mut [T],
    squares: &'a mut [T],
    weighted: &'a mut [T],
    scratch: &'a mut [T],
}

impl<T: Real> Level<'_, '_, T> {
    /// Turns M′ into B.
    fn weigh(&self, costs: &mut Square<'_, T>) {
        costs.multiply(self.system.load());
        for index in 0..costs.size() {
            costs.add(index, index, holding(self.system, index));
        }
    }

    /// Turns B into M, given N as `visits`.
    fn expected_costs(
        &self,
        visits: &Square<'_, T>,
        costs: &mut Square<'_, T>,
        product: &mut Square<'_, T>,
        order_size: u32,
    ) {
        product.set_product(costs, visits);
        if order_size > 0 {
            product.add(0, 0, self.system.order_cost());
        }
        costs.set_product(visits, product);
        costs.finish_job(order_size, T::ONE);
    }

    /// Turns u′ and w′ into u and w, given N and B. It fails if they are too large for the type.
    fn moments(
        &mut self,
        visits: &Square<'_, T>,
        weights: &Square<'_, T>,
        order_size: u32,
    ) -> Result<(), Error> {
        let order_cost = if order_size > 0 { self.system.order_cost() } else { T::ZERO };
        for (index, mean) in self.means.iter_mut().enumerate().take(visits.size()) {
            *mean = representable(holding(self.system, index) + self.system.load() * *mean)?;
        }
        set(self.means, 0, at(self.means, 0) + order_cost);
        visits.apply(self.means, self.scratch);

        copy(self.weighted, self.means);
        weights.apply(self.weighted, self.scratch);
        for (square, &weighted) in self.squares.iter_mut().zip(&*self.weighted) {
            *square = T::TWO * weighted + self.system.load() * *square;
        }
        set(self.squares, 0, at(self.squares, 0) + order_cost * order_cost);
        visits.apply(self.squares, self.scratch);
        Ok(())
    }
}

/// The cost of holding the stock of row `index` while one job is made.
fn holding<T: Real>(system: &System<T>, index: usize) -> T {
    system.busy_holding() * T::count(index as u32 + 1)
}

/// Solves equation (36), M = C + ρ·N·M·G, by doubling the terms of its series. `costs` holds C,
/// and `left` and `right` hold N and G, which are spoilt.
fn sum_over_arrivals<'a, T: Real>(
    system: &System<T>,
    costs: &mut Square<'_, T>,
    [left, right, product]: [&mut Square<'a, T>; 3],
) {
    // The weight ρ^k is kept with its complement, which has the digits under heavy load.
    let (mut weight, mut complement) = (system.load(), system.slack());
    let mut settled = false;
    for _ in 0..MOST_DOUBLINGS {
        product.set_product(costs, right);
        // Once the powers have settled, the rest of the series is geometric.
        product.multiply(if settled { weight / complement } else { weight });
        costs.add_product(left, product);
        complement *= T::ONE + weight;
        weight = if weight > T::HALF { T::ONE - complement } else { weight * weight };
        if settled || weight < T::EPSILON {
            return;
        }
        settled = true;
        for power in [&mut *left, &mut *right] {
            product.set_product(power, power);
            product.normalize_rows();
            // The error after a squaring is about the square of the change.
            settled = settled && product.distance(power) < T::EPSILON.root() / T::count(4);
            swap(power, product);
        }
    }
}
