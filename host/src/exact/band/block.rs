//! Eliminates the orders of eight neighbouring queue lengths together, one in each vector lane.

use std::array::from_fn;
use std::hint::black_box;

use crate::exact::dense::vectorized;

pub(super) const ROWS: usize = 8;

const REWARDS: usize = 4;

/// A number for each row. It starts on a cache line, since straddling one is slow.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Column([f64; ROWS]);

/// From each order at the queue lengths from `first`, to the first order below them all.
pub(super) struct Block {
    first: usize,
    /// That order's chance to be at each queue length, up to the one just below `first`.
    exits: Vec<Column>,
    rewards: [Column; REWARDS],
}

/// The rows that are being eliminated, with a column for each queue length that they can reach.
pub(super) struct Window {
    columns: Vec<Column>,
    rewards: [Column; REWARDS],
    /// The queue lengths of the first row and of the first column.
    first: usize,
    offset: usize,
    /// The columns outside this range of queue lengths are zero.
    low: usize,
    high: usize,
    most_drop: usize,
    top: usize,
}

impl Window {
    /// For orders that shorten the queue by at most `most_drop`, and lengthen it by `most_growth`.
    pub fn new(most_drop: usize, most_growth: usize, top: usize) -> Self {
        let columns = vec![Column::default(); most_drop.min(top) + most_growth + 3 * ROWS];
        let rewards = Default::default();
        Self { columns, rewards, first: 0, offset: 0, low: 0, high: 0, most_drop, top }
    }

    /// Starts on empty rows for the queue lengths from `first`.
    pub fn move_to(&mut self, first: usize) {
        self.columns[self.low - self.offset..self.high - self.offset].fill(Column::default());
        (self.first, self.low, self.high) = (first, first, first);
        self.offset = first.saturating_sub(self.most_drop);
    }

    /// Gives `row` its rewards, and its chances for the queue lengths from `lowest` up.
    pub fn set_row(&mut self, row: usize, lowest: usize, chances: &[f64], rewards: [f64; REWARDS]) {
        let room = self.offset + self.columns.len() - ROWS;
        let end = (lowest + chances.len()).min(self.top + 1).min(room);
        let columns = &mut self.columns[lowest - self.offset..end - self.offset];
        let entries = columns.iter_mut().zip(chances).chain(self.rewards.iter_mut().zip(&rewards));
        entries.for_each(|(column, &entry)| column.0[row] = entry);
        (self.low, self.high) = (self.low.min(lowest), self.high.max(end));
    }

    /// Replaces the chances of reaching `block` by where that leads. Higher blocks come first.
    pub fn pass_through(&mut self, block: &Block) {
        if block.first >= self.high {
            return;
        }
        let lowest = block.first - block.exits.len();
        let (lower, reached) = self.columns.split_at_mut(block.first - self.offset);
        let weights = from_fn(|row| reached[row]);
        add_product(&mut lower[lowest - self.offset..], &weights, &block.exits);
        add_product(&mut self.rewards, &weights, &block.rewards);
        self.low = self.low.min(lowest);
    }

    /// Takes out the rows' own queue lengths, once they have passed through all the higher ones.
    pub fn eliminate(&self, neglect: f64) -> Block {
        vectorized(
            #[inline(always)]
            || self.block(neglect),
        )
    }

    #[inline(always)]
    fn block(&self, neglect: f64) -> Block {
        let (lower, own) = self.columns.split_at(self.first - self.offset);
        let lower = &lower[self.low - self.offset..];
        let leaving = lower.iter().fold([0.0; ROWS], |sums, next| {
            black_box(());
            from_fn(|row| sums[row] + next.0[row])
        });
        let visits = visits(from_fn(|row| own[row]), Column(leaving));

        let kept = lower.iter().position(|column| column.0.iter().any(|&chance| chance > neglect));
        let lower = &lower[kept.unwrap_or(0)..];
        let exits = vec![Column::default(); lower.len()];
        let mut block = Block { first: self.first, exits, rewards: Default::default() };
        add_product(&mut block.exits, &visits, lower);
        add_product(&mut block.rewards, &visits, &self.rewards);
        block
    }

    pub fn rewards(&self, row: usize) -> [f64; REWARDS] {
        self.rewards.map(|column| column.0[row])
    }
}

/// The visits to each of the block's orders, from each, before the block is left. Every pivot is
/// rebuilt as a sum, so nothing is subtracted.
#[inline(always)]
fn visits(mut moves: [Column; ROWS], mut leaving: Column) -> [Column; ROWS] {
    let mut visits = from_fn(|to| Column(from_fn(|from| f64::from(from == to))));
    for row in (0..ROWS).rev() {
        let onward = moves[..row].iter().fold(leaving.0[row], |sum, column| sum + column.0[row]);
        let (factor, mut weights, mut kept) = (1.0 / onward, moves[row].0, [1.0; ROWS]);
        (weights[row], kept[row]) = (1.0, 0.0);
        for Column(column) in moves[..row].iter_mut().chain(&mut visits).chain([&mut leaving]) {
            let pivot = column[row] * factor;
            *column = from_fn(|other| kept[other] * column[other] + weights[other] * pivot);
        }
    }
    visits
}

/// Adds the square matrix `weights` times each column of `source` to that of `target`.
fn add_product(target: &mut [Column], weights: &[Column; ROWS], source: &[Column]) {
    vectorized(
        #[inline(always)]
        || {
            // Half of the weights fit in the registers of any processor with wide vectors.
            for half in [0, 4] {
                let [a, b, c, d] = from_fn(|index| weights[half + index].0);
                for (Column(to), Column(from)) in target.iter_mut().zip(source) {
                    // Or the compiler vectorises across columns too, with slow gathers.
                    black_box(());
                    let [w, x, y, z] = from_fn(|index| from[half + index]);
                    for row in 0..ROWS {
                        to[row] += (a[row] * w + b[row] * x) + (c[row] * y + d[row] * z);
                    }
                }
            }
        },
    );
}
