//! The entries of one row for the few states that are eliminated together.
//!
//! A matrix may end before its last line does. The entries past its end count as zeros. With
//! `VECTORS`, each line is whole and is handled as one vector.

use crate::Real;
use crate::vector::{add_multiple, at, set};

/// How many states are eliminated in one pass over the other rows. It decides how sums are rounded,
/// so it is the same on every target.
pub(super) const PANEL: usize = 8;

pub(super) type Line<T> = [T; PANEL];

/// Like `array::from_fn` for a [`Line`], but without a loop or a call even in a build that is
/// optimised for size.
macro_rules! for_line {
    (|$state:ident| $entry:expr) => {
        for_line!($state, $entry, 0 1 2 3 4 5 6 7)
    };
    ($state:ident, $entry:expr, $($index:literal)*) => {
        [$({
            let $state: usize = $index;
            $entry
        }),*]
    };
}
pub(super) use for_line;

/// The line at the start of `cells`.
#[cfg_attr(feature = "simd", inline(always))]
#[cfg_attr(not(feature = "simd"), inline(never))]
pub(super) fn read<T: Real, const VECTORS: bool>(cells: &[T]) -> Line<T> {
    match cells.first_chunk::<PANEL>() {
        Some(line) => for_line!(|to| line[to]),
        None if VECTORS => [T::ZERO; PANEL],
        None => for_line!(|to| at(cells, to)),
    }
}

#[cfg_attr(feature = "simd", inline(always))]
#[cfg_attr(not(feature = "simd"), inline(never))]
pub(super) fn write<T: Real, const VECTORS: bool>(cells: &mut [T], new: &Line<T>) {
    if let Some(line) = cells.first_chunk_mut::<PANEL>() {
        for_line!(|to| line[to] = new[to]);
    } else if !VECTORS {
        for_line!(|to| set(cells, to, new[to]));
    }
}

/// Turns the rate into `state` into rates to where its `pivot` line leads. Returns that rate.
#[inline(always)]
pub(super) fn redirect<T: Real, const VECTORS: bool>(
    cells: &mut [T],
    state: usize,
    pivot: &Line<T>,
) -> Option<T> {
    if VECTORS {
        // The entry is cleared in registers, as a load would wait for a store of one number.
        let line = cells.first_chunk_mut::<PANEL>()?;
        let (rate, kept) = (*line.get(state)?, for_line!(|to| T::count(u32::from(to != state))));
        *line = for_line!(|to| line[to] * kept[to] + rate * pivot[to]);
        return Some(rate);
    }
    let rate = core::mem::replace(cells.get_mut(state)?, T::ZERO);
    match cells.first_chunk_mut::<PANEL>() {
        Some(line) => _ = for_line!(|to| line[to] += rate * pivot[to]),
        None => add_multiple(cells, rate, pivot),
    }
    Some(rate)
}
