//! The table for diagonal q*, above which every order has the tail size n.
//!
//! `exits[k]` is the chance that, after an order lands on a diagonal d of the tail, the first
//! order to go below d is placed at queue length d + k. Row n of the table is that same
//! distribution, so repeating "fill the table, read row n" converges to it.

use super::table::{REWARDS, Table};
use crate::system::Race;
use crate::vector::{at, part, part_mut, rows, set, split, sum};
use crate::{Real, System};

/// A round gains more than a bit at any load, so `f64` settles well within this.
const MOST_ROUNDS: u32 = 64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tail<T> {
    race: Race<T>,
    weight: T,
    rounds: u32,
}

impl<T: Real> Tail<T> {
    /// Starts from uniform exits. An error in them counts for `weight`, which is at most 1.
    pub fn new(system: &System<T>, exits: &mut [T], weight: T) -> Self {
        exits.fill(T::ONE / T::count(exits.len() as u32));
        Self { race: system.race(), weight, rounds: 0 }
    }

    /// For exits that have settled before.
    pub fn resume(system: &System<T>) -> Self {
        Self { race: system.race(), weight: T::ONE, rounds: MOST_ROUNDS }
    }

    /// Fills the table's rows up to n, in O(n²), and improves `exits` if they need it. Returns
    /// whether they have settled, in which case calling again fills in the same rows.
    pub fn refine(&mut self, exits: &mut [T], table: &mut Table<'_, T>) -> bool {
        let size = exits.len();
        let first = part_mut(table.stocks, 0, table.stride);
        first.fill(T::ZERO);
        set(first, REWARDS, T::ONE);
        fill_rows(self.race, exits, table, 0, size);

        let next = part(table.stocks, size * table.stride + REWARDS, size);
        let normaliser = T::ONE / sum(next);
        let mut change = T::ZERO;
        for (&old, &new) in exits.iter().zip(next) {
            change += (new * normaliser - old).magnitude();
        }
        // The change is compared with 8√n machine epsilons.
        let error = change * self.weight / T::EPSILON;
        if error * error <= T::count(64) * T::count(size as u32) || self.rounds >= MOST_ROUNDS {
            return true;
        }
        self.rounds += 1;
        exits.iter_mut().zip(next).for_each(|(old, &new)| *old = (new * normaliser).flushed());
        false
    }
}

/// Fills the rows above n, and gives every row its share of `order`, the tail order's rewards.
pub(super) fn complete<T: Real>(
    system: &System<T>,
    exits: &[T],
    largest: u32,
    table: &mut Table<'_, T>,
    order: [T; REWARDS],
) {
    let (size, largest) = (exits.len(), largest as usize);
    fill_rows(system.race(), exits, table, size, largest);
    let per_order = T::ONE / (system.slack() * T::count(size as u32));
    let mut arrivals = T::ZERO;
    for row in rows(table.stocks, table.stride).take(largest + 1) {
        let (earned, rest) = split(row, REWARDS);
        let (chances, unused) = split(rest, size);
        unused.fill(T::ZERO);
        // Σ k·F(k), as the sum of the tail sums of F.
        let (mut beyond, mut overshoot) = (T::ZERO, T::ZERO);
        for &chance in chances.iter().rev() {
            overshoot += beyond;
            beyond += chance;
        }
        // Wald's identity. Its cancellation near load 1 scales cost and products alike.
        let orders = T::ONE + (arrivals - overshoot).at_least(T::ZERO) * per_order;
        earned.iter_mut().zip(order).for_each(|(cell, reward)| *cell = orders * reward);
        arrivals += system.load();
    }
}

/// Computes the rows after `from` up to `to`, each from the one below.
fn fill_rows<T: Real>(
    race: Race<T>,
    exits: &[T],
    table: &mut Table<'_, T>,
    from: usize,
    to: usize,
) {
    let (size, stride) = (exits.len(), table.stride);
    // Where a job that climbs past the last order's column comes down.
    let returns = part_mut(table.pivot, 0, size);
    let mut climbing = T::ZERO;
    for (cell, &exit) in returns.iter_mut().zip(exits) {
        climbing = exit + race.arrival * climbing;
        *cell = climbing;
    }
    let escape = race.arrival / (race.finish * sum(returns));

    let cells = part_mut(table.stocks, from * stride, (to.saturating_sub(from) + 1) * stride);
    let mut chances = rows(cells, stride).map(|row| part_mut(row, REWARDS, size));
    let Some(mut below) = chances.next() else { return };
    for row in chances {
        let mut climbing = T::ZERO;
        for (cell, &lower) in row.iter_mut().zip(&*below) {
            climbing = race.finish * lower + race.arrival * climbing;
            *cell = climbing;
        }
        let escaped = at(row, size.wrapping_sub(1)) * escape;
        for (cell, &back) in row.iter_mut().zip(&*returns) {
            *cell = (*cell + escaped * back).flushed();
        }
        below = row;
    }
}
