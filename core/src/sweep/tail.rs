//! The table for the diagonals of the tail, on and above which only orders of the tail size n land.
//!
//! Exit k is the chance that, after an order lands on a diagonal d of the tail, the first order to
//! go below d is placed at queue length d + k. Row n of the table is that same distribution, so
//! repeating "fill the table, read row n" converges to it. The first guess is nearly exact, because
//! zⁿ − Σ exit(k)·zᵏ has the eigenvalues of the tail's G as its roots.

use super::kernel::clear;
use super::table::{Passages, REWARDS, earn};
use crate::spectrum::{chord, eigenvalue};
use crate::system::NextEvent;
use crate::vector::{one_group_at_a_time, part, part_mut, rows, set, split};
use crate::{Policy, Real, System};

/// One or two rounds are usual. Each gains more than a bit at any load, whatever the guess.
const MOST_ROUNDS: u32 = 64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tail<T> {
    next_event: NextEvent<T>,
    size: u32,
    rounds: u32,
}

impl<T: Real> Tail<T> {
    /// Guesses the exits, in O(n²).
    pub fn new(system: &System<T>, size: u32, table: &mut Passages<'_, T>) -> Self {
        clear(table.start);
        guess(system, table.exits(size));
        Self::resume(system, size)
    }

    /// Goes on from the exits that the table holds.
    pub fn resume(system: &System<T>, size: u32) -> Self {
        Self { next_event: system.next_event(), size, rounds: 0 }
    }

    /// Fills the table's chances, in O(mn), and improves the exits if they need it. Returns
    /// whether they have settled.
    pub fn refine(&mut self, table: &mut Passages<'_, T>) -> bool {
        let size = self.size as usize;
        fill_rows(self.next_event, size, table);
        let (exits, next) = (
            part_mut(table.start, 0, size),
            part(table.stocks, size * table.stride + REWARDS, size),
        );
        let normaliser = T::ONE / next.iter().fold(T::ZERO, |total, &chance| total + chance);
        let change = exits
            .iter()
            .zip(next)
            .fold(T::ZERO, |total, (&old, &new)| total + (new * normaliser - old).magnitude());
        // The change is compared with 8√n machine epsilons.
        let error = change / T::EPSILON;
        if error * error <= T::count(64) * T::count(self.size) || self.rounds >= MOST_ROUNDS {
            return true;
        }
        self.rounds += 1;
        exits.iter_mut().zip(next).for_each(|(old, &new)| *old = new * normaliser);
        false
    }
}

/// The lowest diagonal above 0 whose table is the tail's.
///
/// An order of another size makes no difference until it lands, or until one of size n would have.
pub(super) fn lowest_diagonal(policy: Policy<'_>) -> usize {
    let tail = policy.tail_size();
    let mut lowest = 1;
    for (queue, &size) in policy.sizes().iter().enumerate().rev() {
        if queue <= lowest {
            break;
        }
        if size != tail {
            lowest = lowest.max((queue + 1).saturating_sub(size.min(tail) as usize));
        }
    }
    lowest
}

/// Multiplies out the polynomial, over zeros. Its coefficient of zᵏ ends up in place k, with its sign changed.
fn guess<T: Real>(system: &System<T>, exits: &mut [T]) {
    let size = exits.len();
    let mut terms = 2;
    // The first factor is z − 1.
    set(exits, 0, T::ONE);
    set(exits, 1, -T::ONE);
    // Neighbouring roots would swell the coefficients, so the turns come in bit-reversed order.
    let turns = (size / 2 + 1).next_power_of_two();
    for index in 1..turns {
        let turn = index.reverse_bits() >> (turns - 1).leading_zeros().min(usize::BITS - 1);
        if 2 * turn > size {
            continue;
        }
        let root = eigenvalue(system, chord(turn, size));
        // A root stands for its conjugate too, unless it is its own.
        let (constant, linear, square) = if 2 * turn == size {
            (-root.re, T::ONE, T::ZERO)
        } else {
            (root.re * root.re + root.im * root.im, -T::TWO * root.re, T::ONE)
        };
        let (mut last, mut before) = (T::ZERO, T::ZERO);
        terms += 2;
        for exit in part_mut(exits, 0, terms) {
            (*exit, last, before) =
                (constant * *exit + linear * last + square * before, *exit, last);
        }
    }
    // Any positive guess converges, so this makes one of whatever rounding has left.
    for exit in exits {
        *exit = if *exit > T::TINY { exit.at_most(T::ONE) } else { T::TINY };
    }
}

/// Computes each row's chances from those of the row below.
fn fill_rows<T: Real>(next_event: NextEvent<T>, size: usize, table: &mut Passages<'_, T>) {
    // Where a queue that grows past the last order's column comes down.
    let returns = part_mut(table.pivot, 0, size);
    let (mut rising, mut total) = (T::ZERO, T::ZERO);
    for (cell, &exit) in returns.iter_mut().zip(&*table.start) {
        rising = exit + next_event.arrival * rising;
        (*cell, total) = (rising, total + rising);
    }
    let escape = next_event.arrival / (next_event.finish * total);

    clear(table.stocks);
    set(table.stocks, REWARDS, T::ONE);
    let mut chances = rows(table.stocks, table.stride).map(|row| part_mut(row, REWARDS, size));
    let Some(mut below) = chances.next() else { return };
    // A row gets its returns in the loop that computes the next.
    let (mut escaped, two_arrivals) =
        (T::ZERO, (next_event.arrival * next_event.arrival).flushed());
    for row in chances {
        let mut rising = T::ZERO;
        let finished = |lower: &mut T, back: T| {
            *lower = (*lower + escaped * back).rounded_off();
            next_event.finish * *lower
        };
        let ((cells, odd_cell), (lowers, odd_lower)) =
            (row.as_chunks_mut::<2>(), below.as_chunks_mut());
        let (backs, odd_back) = returns.as_chunks::<2>();
        // Two entries at a time, because each would otherwise wait for the one before.
        for ((cells, [first, second]), backs) in cells.iter_mut().zip(lowers).zip(backs) {
            let (first, second) = (finished(first, backs[0]), finished(second, backs[1]));
            let [even, odd] = cells;
            *even = first + next_event.arrival * rising;
            one_group_at_a_time();
            *odd = (second + next_event.arrival * first) + two_arrivals * rising;
            rising = *odd;
        }
        if let ([cell], [lower], [back]) = (odd_cell, odd_lower, odd_back) {
            rising = finished(lower, *back) + next_event.arrival * rising;
            *cell = rising;
        }
        (below, escaped) = (row, rising * escape);
    }
    for (last, &back) in below.iter_mut().zip(&*returns) {
        *last = (*last + escaped * back).rounded_off();
    }
}

/// Gives every row its share of `order`, the rewards of an order of the tail `size`.
pub(super) fn complete<T: Real>(
    system: &System<T>,
    size: u32,
    table: &mut Passages<'_, T>,
    order: [T; REWARDS],
) {
    // How far below its diagonal an order lands on average, Σ (n − k)·exit(k), as a sum of sums.
    let (mut within, mut drop) = (T::ZERO, T::ZERO);
    for &exit in &*table.exits(size) {
        within += exit;
        drop += within;
    }
    // An arrival in the last column takes the queue past it. By Wald's identity, it comes back after
    // drop/((1 − ρ)n) orders on average.
    let per_visit = system.load() * drop / (within * system.slack() * T::count(size));
    let mut orders = T::ZERO;
    for row in rows(split(table.stocks, table.stride).1, table.stride) {
        let Some(&last) = row.get(REWARDS + size as usize - 1) else { return };
        orders += per_visit * last;
        earn(row, orders, order);
    }
}
