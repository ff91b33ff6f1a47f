//! The passes over the table, where the sweep spends its time.
//!
//! A pass takes four rows at a time, or keeps a short row in registers, so that each entry is loaded
//! and stored once. An entry gets the same operations whatever the width of the target's vectors.

use crate::Real;
use crate::vector::{GROUP, Group, group, one_group_at_a_time, part, vectorized};

use super::table::REWARDS;

#[derive(Clone, Copy)]
pub(super) struct Pass<'a, T> {
    pub stride: usize,
    /// Its length is the columns that the pass covers.
    pub pivot: &'a [T],
    /// The column that weighs the pivot row.
    pub column: usize,
    /// The chance s that a job finishes before the next arrives.
    pub finish: T,
}

impl<T: Real> Pass<'_, T> {
    /// Adds the pivot row to each row, weighted by that row's entry in the column.
    #[inline(never)]
    pub fn update(&self, rows: &mut [T]) {
        vectorized(
            #[inline(always)]
            || self.run::<false>(self.pivot, rows),
        );
    }

    /// Updates each row, and then adds s times the row below it, from `lowest` up.
    #[inline(never)]
    pub fn update_and_carry(&self, lowest: &[T], higher: &mut [T]) {
        vectorized(
            #[inline(always)]
            || self.run::<true>(lowest, higher),
        );
    }

    /// Ends with `None` when the rows do.
    #[inline(always)]
    fn run<const CARRY: bool>(self, lowest: &[T], rows: &mut [T]) -> Option<()> {
        let (pivot, rest) = (self.pivot.as_chunks().0, &mut rows.as_chunks_mut().0);
        let mut below = lowest.as_chunks().0.get(..pivot.len())?;
        // Checked once, this spares the loops every other check.
        if pivot.len() > self.stride / GROUP || self.column >= self.stride / GROUP * GROUP {
            return None;
        }
        if cfg!(feature = "simd") {
            match pivot.len() {
                1 => return self.narrow::<CARRY, 1>(pivot, below, rest),
                2 => return self.narrow::<CARRY, 2>(pivot, below, rest),
                3 => return self.narrow::<CARRY, 3>(pivot, below, rest),
                4 => return self.narrow::<CARRY, 4>(pivot, below, rest),
                _ => {}
            }
        }
        while rest.len() >= 4 * (self.stride / GROUP) {
            let mut block =
                [self.next(rest)?, self.next(rest)?, self.next(rest)?, self.next(rest)?];
            self.block::<CARRY, 4>(pivot, below, &mut block);
            let [.., (_, row)] = block;
            below = row;
        }
        loop {
            let mut block = [self.next(rest)?];
            self.block::<CARRY, 1>(pivot, below, &mut block);
            let [(_, row)] = block;
            below = row;
        }
    }

    /// For rows so short that the pivot and the row below stay in vector registers.
    #[inline(always)]
    fn narrow<const CARRY: bool, const GROUPS: usize>(
        self,
        pivot: &[Group<T>],
        below: &[Group<T>],
        rows: &mut &mut [Group<T>],
    ) -> Option<()> {
        let (pivot, mut below) = (*pivot.first_chunk::<GROUPS>()?, *below.first_chunk::<GROUPS>()?);
        loop {
            one_group_at_a_time();
            let (weight, row) = self.next(rows)?;
            let row = row.first_chunk_mut::<GROUPS>()?;
            for index in 0..GROUPS {
                below[index] =
                    self.entries::<CARRY>(&row[index], weight, &pivot[index], &below[index]);
                row[index] = below[index];
            }
        }
    }

    #[inline(always)]
    fn entries<const CARRY: bool>(
        self,
        old: &Group<T>,
        weight: T,
        pivot: &Group<T>,
        below: &Group<T>,
    ) -> Group<T> {
        group(
            #[inline(always)]
            |lane| {
                let entry = old[lane] + weight * pivot[lane];
                if CARRY { entry + self.finish * below[lane] } else { entry }
            },
        )
    }

    /// Takes the first of `rows`, and returns it with its weight.
    #[inline(always)]
    fn next<'r>(self, rows: &mut &'r mut [Group<T>]) -> Option<(T, &'r mut [Group<T>])> {
        let row;
        (row, *rows) = core::mem::take(rows).split_at_mut_checked(self.stride / GROUP)?;
        Some((*row.as_flattened().get(self.column)?, row.get_mut(..self.pivot.len() / GROUP)?))
    }

    #[inline(always)]
    fn block<const CARRY: bool, const ROWS: usize>(
        self,
        pivot: &[Group<T>],
        below: &[Group<T>],
        rows: &mut [(T, &mut [Group<T>]); ROWS],
    ) {
        for index in 0..pivot.len() {
            one_group_at_a_time();
            let (pivot, Some(mut below)) = (load(&pivot[index]), below.get(index).map(load)) else {
                return;
            };
            up_to_four(
                ROWS,
                #[inline(always)]
                |row| {
                    let (weight, Some(entries)) = (rows[row].0, rows[row].1.get_mut(index)) else {
                        return;
                    };
                    below = self.entries::<CARRY>(entries, weight, &pivot, &below);
                    group(
                        #[inline(always)]
                        |lane| entries[lane] = below[lane],
                    );
                },
            );
        }
    }
}

/// Lane by lane, because a copy of the whole array goes through a Cortex-M's integer registers.
#[inline(always)]
fn load<T: Copy>(entries: &Group<T>) -> Group<T> {
    group(
        #[inline(always)]
        |lane| entries[lane],
    )
}

/// A loop that is unrolled even in a build that is optimised for size.
#[inline(always)]
fn up_to_four(count: usize, mut body: impl FnMut(usize)) {
    body(0);
    if count == 4 {
        body(1);
        body(2);
        body(3);
    }
}

/// Writes `source` over `target`, scaled so that its chances add up to 1. Returns the factor.
#[inline(never)]
pub(super) fn normalize<T: Real>(target: &mut [T], source: &[T]) -> T {
    let source = part(source, 0, target.len());
    vectorized(
        #[inline(always)]
        || {
            let Some((first, rest)) = source.as_chunks::<4>().0.split_first() else { return T::ONE };
            let [mut a, mut b, mut c, mut d] = [T::ZERO, T::ZERO, T::ZERO, first[REWARDS]];
            for chances in rest {
                (a, b, c, d) = (a + chances[0], b + chances[1], c + chances[2], d + chances[3]);
            }
            let factor = T::ONE / ((a + c) + (b + d));
            for (to, from) in
                target.as_chunks_mut::<GROUP>().0.iter_mut().zip(source.as_chunks::<GROUP>().0)
            {
                one_group_at_a_time();
                *to = group(
                    #[inline(always)]
                    |lane| (from[lane] * factor).rounded_off(),
                );
            }
            factor
        },
    )
}
