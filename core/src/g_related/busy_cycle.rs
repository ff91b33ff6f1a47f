use core::ops::RangeInclusive;

use crate::evaluation::representable;
use crate::matrix::Square;
use crate::vector::{at, part_mut};
use crate::{Error, Evaluation, Policy, Real, System, WhenEmpty};

/// The time from one moment when the workshop empties to the next: an idle spell, then a rush.
///
/// An order placed at the moment of emptying belongs to the cycle that ends.
#[derive(Clone, Copy, Debug)]
pub struct BusyCycle<'a, T> {
    system: System<T>,
    start: Start<'a, T>,
    busy: &'a [T],
    orders: &'a [T],
    evaluation: Evaluation<T>,
}

impl<'a, T: Real> BusyCycle<'a, T> {
    /// Equations (44) and (48), from the counts of the passage from queue length 1.
    pub(super) fn new(
        system: &System<T>,
        start: Start<'a, T>,
        busy: &'a [T],
        orders: &'a [T],
    ) -> Result<Self, Error> {
        let per_product = |count: &dyn Fn(u32) -> T| system.slack() * start.average(count);
        let evaluation = Evaluation::from_averages(
            system,
            per_product(&|stock| start.orders(stock) + start.at_first_job(orders, stock)),
            per_product(&|stock| start.at_first_job(busy, stock)),
            per_product(&T::count),
        )?;
        Ok(Self { system: *system, start, busy, orders, evaluation })
    }

    /// The stocks that a cycle can start with.
    pub fn stocks(&self) -> RangeInclusive<u32> {
        self.start.stocks()
    }

    /// The long-run chance that a cycle starts with `stock`, β_0.
    pub fn start_chance(&self, stock: u32) -> T {
        self.start.chance(stock)
    }

    /// The expected cost of a cycle that starts with `stock`, u_c,0.
    ///
    /// # Errors
    ///
    /// If there can be no such stock.
    pub fn cost_from(&self, stock: u32) -> Result<T, Error> {
        self.start.check(stock)?;
        let orders = self.start.orders(stock) + self.start.at_first_job(self.orders, stock);
        let holding =
            self.system.holding(self.start.at_first_job(self.busy, stock), T::count(stock));
        representable(holding + self.system.order_cost() * orders)
    }

    /// The policy's price. A cycle makes 1/(1 − ρ) products on average.
    pub fn evaluation(&self) -> Evaluation<T> {
        self.evaluation
    }
}

/// The stocks that a busy cycle can start with, and their long-run chances.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Start<'a, T> {
    chances: &'a [T],
    least: u32,
    restart_size: u32,
}

impl<'a, T: Real> Start<'a, T> {
    /// Builds G_0 by equation (46) in place of `passage`, which is G_1, and solves for β_0.
    pub fn new(policy: Policy<'_>, passage: &mut Square<'_, T>, chances: &'a mut [T]) -> Self {
        let restart_size = policy.restart_size();
        let waits = policy.when_empty() == WhenEmpty::Wait;
        if waits {
            passage.prepend_row(restart_size as usize - 1, chances);
        } else {
            passage.shrink(passage.size().saturating_sub(1).max(restart_size as usize));
        }
        let chances = part_mut(chances, 0, passage.size());
        passage.stationary(chances);
        Self { chances, least: u32::from(!waits), restart_size }
    }

    pub fn stocks(&self) -> RangeInclusive<u32> {
        self.least..=(self.least + self.chances.len() as u32).saturating_sub(1)
    }

    pub fn check(&self, stock: u32) -> Result<(), Error> {
        if self.stocks().contains(&stock) { Ok(()) } else { Err(Error::NoSuchStock { stock }) }
    }

    pub fn chance(&self, stock: u32) -> T {
        stock.checked_sub(self.least).map_or(T::ZERO, |index| at(self.chances, index as usize))
    }

    /// The orders placed when the first job finds `stock`.
    pub fn orders(&self, stock: u32) -> T {
        if stock == 0 { T::ONE } else { T::ZERO }
    }

    /// The entry of a vector on level 1 for the cycle that starts with `stock`.
    pub fn at_first_job(&self, level: &[T], stock: u32) -> T {
        let stocked = if stock == 0 { self.restart_size } else { stock };
        at(level, (stocked as usize).wrapping_sub(1))
    }

    /// The long-run mean of `value` over the starting stock. The mean of a constant is exact.
    pub fn average(&self, value: &dyn Fn(u32) -> T) -> T {
        let (mut weighted, mut total) = (T::ZERO, T::ZERO);
        for (stock, &chance) in self.stocks().zip(self.chances).filter(|pair| *pair.1 > T::ZERO) {
            weighted += chance * value(stock);
            total += chance;
        }
        weighted / total
    }
}
