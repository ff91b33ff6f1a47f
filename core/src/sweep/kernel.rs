//! The passes over the table, where the sweep spends its time.
//!
//! A pass takes four rows at a time, or keeps a short row in registers, so that each entry is loaded
//! and stored once. An entry gets the same operations whatever the width of the target's vectors.

use crate::Real;
use crate::vector::{
    GROUP, Group, at, four, group, load, one_group_at_a_time, part, set, store, vectorized,
};

use super::table::{REWARDS, earn};

/// The longest row that is kept in registers.
const NARROW: usize = 32;

/// The columns that a pass covers if this many are in use.
pub(super) fn width(columns: usize) -> usize {
    if columns <= NARROW { columns.next_multiple_of(4) } else { columns.next_multiple_of(GROUP) }
}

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
            || self.run::<true, false>(self.pivot, rows),
        );
    }

    /// Updates each row, and then adds s times the row below it, from `lowest` up.
    #[inline(never)]
    pub fn update_and_carry(&self, lowest: &[T], higher: &mut [T]) {
        vectorized(
            #[inline(always)]
            || self.run::<true, true>(lowest, higher),
        );
    }

    /// The same where there is nothing to update.
    #[inline(never)]
    pub fn carry(&self, lowest: &[T], higher: &mut [T]) {
        vectorized(
            #[inline(always)]
            || self.run::<false, true>(lowest, higher),
        );
    }

    /// Ends with `None` when the rows do.
    #[inline(always)]
    fn run<const UPDATE: bool, const CARRY: bool>(
        self,
        lowest: &[T],
        rows: &mut [T],
    ) -> Option<()> {
        let rest = &mut rows.as_chunks_mut().0;
        // Checked once, this spares the loops every other check.
        let padded = self.stride / GROUP * GROUP;
        if self.pivot.len() > padded || self.column >= padded {
            return None;
        }
        // A Cortex-M's registers hold a pivot of this width, or the row below, but not both.
        if self.pivot.len() == 12 && (cfg!(feature = "simd") || UPDATE != CARRY) {
            return self.narrow::<UPDATE, CARRY, 3>(lowest, rest);
        }
        if cfg!(feature = "simd") {
            match self.pivot.len() {
                4 => return self.narrow::<UPDATE, CARRY, 1>(lowest, rest),
                8 => return self.narrow::<UPDATE, CARRY, 2>(lowest, rest),
                16 => return self.narrow::<UPDATE, CARRY, 4>(lowest, rest),
                20 => return self.narrow::<UPDATE, CARRY, 5>(lowest, rest),
                24 => return self.narrow::<UPDATE, CARRY, 6>(lowest, rest),
                28 => return self.narrow::<UPDATE, CARRY, 7>(lowest, rest),
                NARROW => return self.narrow::<UPDATE, CARRY, 8>(lowest, rest),
                _ => {}
            }
        }
        let pivot = self.pivot.as_chunks().0;
        let mut below = lowest.as_chunks().0.get(..pivot.len())?;
        // Rare passes are not worth the flash of a second loop.
        while (cfg!(feature = "simd") || UPDATE) && rest.len() >= 4 * (self.stride / GROUP) {
            let mut block =
                [self.next(rest)?, self.next(rest)?, self.next(rest)?, self.next(rest)?];
            self.block::<UPDATE, CARRY, 4>(pivot, below, &mut block);
            let [.., (_, row)] = block;
            below = row;
        }
        loop {
            let mut block = [self.next(rest)?];
            self.block::<UPDATE, CARRY, 1>(pivot, below, &mut block);
            let [(_, row)] = block;
            below = row;
        }
    }

    /// For rows so short that the pivot and the row below stay in vector registers.
    #[inline(always)]
    fn narrow<const UPDATE: bool, const CARRY: bool, const FOURS: usize>(
        self,
        lowest: &[T],
        rows: &mut &mut [Group<T>],
    ) -> Option<()> {
        let (pivot, mut below) = (fours::<T, FOURS>(self.pivot)?, fours::<T, FOURS>(lowest)?);
        loop {
            one_group_at_a_time();
            let row;
            (row, *rows) = core::mem::take(rows).split_at_mut_checked(self.stride / GROUP)?;
            let row = row.as_flattened_mut();
            let weight = *row.get(self.column)?;
            let row = row.as_chunks_mut::<4>().0.first_chunk_mut::<FOURS>()?;
            unrolled::<FOURS>(
                #[inline(always)]
                |index| {
                    let (entries, pivot, lower) =
                        (&mut row[index], &pivot[index], &mut below[index]);
                    *lower = four(
                        #[inline(always)]
                        |lane| {
                            self.entry::<UPDATE, CARRY>(
                                entries[lane],
                                weight,
                                pivot[lane],
                                lower[lane],
                            )
                        },
                    );
                    four(
                        #[inline(always)]
                        |lane| entries[lane] = lower[lane],
                    );
                },
            );
        }
    }

    #[inline(always)]
    fn entry<const UPDATE: bool, const CARRY: bool>(
        self,
        old: T,
        weight: T,
        pivot: T,
        below: T,
    ) -> T {
        let entry = if UPDATE { old + weight * pivot } else { old };
        if CARRY { entry + self.finish * below } else { entry }
    }

    /// Takes the first of `rows`, and returns it with its weight.
    #[inline(always)]
    fn next<'r>(self, rows: &mut &'r mut [Group<T>]) -> Option<(T, &'r mut [Group<T>])> {
        let row;
        (row, *rows) = core::mem::take(rows).split_at_mut_checked(self.stride / GROUP)?;
        Some((*row.as_flattened().get(self.column)?, row.get_mut(..self.pivot.len() / GROUP)?))
    }

    #[inline(always)]
    fn block<const UPDATE: bool, const CARRY: bool, const ROWS: usize>(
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
            unrolled::<ROWS>(
                #[inline(always)]
                |row| {
                    let (weight, Some(entries)) = (rows[row].0, rows[row].1.get_mut(index)) else {
                        return;
                    };
                    below = group(
                        #[inline(always)]
                        |lane| {
                            self.entry::<UPDATE, CARRY>(
                                entries[lane],
                                weight,
                                pivot[lane],
                                below[lane],
                            )
                        },
                    );
                    store(entries, below);
                },
            );
        }
    }
}

/// A loop whose first four rounds are unrolled even in a build that is optimised for size.
#[inline(always)]
fn unrolled<const COUNT: usize>(mut body: impl FnMut(usize)) {
    four(
        #[inline(always)]
        |index| {
            if index < COUNT {
                body(index)
            }
        },
    );
    for index in 4..COUNT {
        body(index);
    }
}

/// The first entries of `row`, for registers.
#[inline(always)]
fn fours<T: Real, const FOURS: usize>(row: &[T]) -> Option<[[T; 4]; FOURS]> {
    let (row, mut fours) = (row.as_chunks::<4>().0.first_chunk::<FOURS>()?, [[T::ZERO; 4]; FOURS]);
    unrolled::<FOURS>(
        #[inline(always)]
        |index| {
            fours[index] = four(
                #[inline(always)]
                |lane| row[index][lane],
            )
        },
    );
    Some(fours)
}

/// Like [`set`]. With vectors it stores a whole one, as loading a vector that was stored in parts
/// has to wait until every earlier store is done.
#[inline(always)]
pub(super) fn set_entry<T: Real>(row: &mut [T], column: usize, value: T) {
    if !cfg!(feature = "simd") {
        return set(row, column, value);
    }
    if let Some(entries) = row.as_chunks_mut::<4>().0.get_mut(column / 4) {
        let (lanes, wanted) = (four(|lane| T::count(lane as u32)), T::count(column as u32 % 4));
        *entries = four(|lane| if lanes[lane] == wanted { value } else { entries[lane] });
    }
}

/// Replaces each entry of `row`, whose length is a [`width`].
#[inline(always)]
pub(super) fn map_row<T: Real>(row: &mut [T], new: impl Fn(T) -> T) {
    for entries in row.as_chunks_mut::<4>().0 {
        one_group_at_a_time();
        *entries = four(|lane| new(entries[lane]));
    }
}

/// Hiding the zero keeps this a short loop, where a call of `memset` takes twice as long.
#[inline(always)]
pub(super) fn clear<T: Real>(row: &mut [T]) {
    let zero = core::hint::black_box(T::ZERO);
    map_row(row, |_| zero);
}

/// Writes over `target` where an order leads, given the row where it lands and its own `rewards`.
///
/// The order in `column` is repeated until another comes first. That entry becomes −1, so that an
/// update with this row also clears the column, exactly.
#[cfg_attr(feature = "simd", inline(always))]
#[cfg_attr(not(feature = "simd"), inline(never))]
pub(super) fn follow_order<T: Real>(
    target: &mut [T],
    landed: &mut [T],
    column: usize,
    rewards: [T; REWARDS],
) {
    // Vectors pick the column out in registers, and single numbers do so in memory.
    let (repeat, in_registers) = (at(landed, column), cfg!(feature = "simd"));
    let wanted = T::count(column as u32);
    let replace = |columns: &mut [T; 4], entries: [T; 4], value: T| {
        let here = core::mem::replace(columns, four(|lane| columns[lane] + T::count(4)));
        four(|lane| if in_registers && here[lane] == wanted { value } else { entries[lane] })
    };
    if !in_registers {
        set(landed, column, T::ZERO);
    }
    let source = part(landed, 0, target.len()).as_chunks::<4>().0;
    let Some((first, rest)) = source.split_first() else { return };

    // Summing the other orders' chances, not taking this one's from 1, avoids cancellation.
    let (mut columns, mut sums) = (four(|lane| T::count(lane as u32)), [T::ZERO; 4]);
    let first = replace(&mut columns, *first, T::ZERO)[REWARDS];
    for &entries in rest {
        one_group_at_a_time();
        let chances = replace(&mut columns, entries, T::ZERO);
        sums = four(|lane| sums[lane] + chances[lane]);
    }
    let factor = T::ONE / ((sums[0] + sums[2]) + (sums[1] + sums[3]) + first);
    columns = four(|lane| T::count(lane as u32));
    for (to, from) in target.as_chunks_mut::<4>().0.iter_mut().zip(source) {
        one_group_at_a_time();
        *to = replace(&mut columns, four(|lane| (from[lane] * factor).rounded_off()), -T::ONE);
    }
    if !in_registers {
        set(landed, column, repeat);
        set(target, column, -T::ONE);
    }
    earn(target, T::ONE + repeat * factor, rewards);
}
