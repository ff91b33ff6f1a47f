//! Loops over rows. Their results do not depend on the width of the target's vectors.

use crate::Real;

/// Rows are padded to a multiple of this many numbers: the widest vector of `f64`.
pub(crate) const LANES: usize = 8;

/// The numbers that the innermost loops handle together.
pub(crate) const GROUP: usize = if cfg!(feature = "simd") { LANES } else { 4 };

pub(crate) type Group<T> = [T; GROUP];

/// Like `array::from_fn`, but without a loop even in a build that is optimised for size.
#[inline(always)]
pub(crate) fn group<T>(mut lane: impl FnMut(usize) -> T) -> Group<T> {
    #[cfg(feature = "simd")]
    return [lane(0), lane(1), lane(2), lane(3), lane(4), lane(5), lane(6), lane(7)];
    #[cfg(not(feature = "simd"))]
    [lane(0), lane(1), lane(2), lane(3)]
}

#[inline(always)]
pub(crate) fn four<T>(mut lane: impl FnMut(usize) -> T) -> [T; 4] {
    [lane(0), lane(1), lane(2), lane(3)]
}

#[inline(always)]
pub(crate) fn group_at<T>(cells: &[T], start: usize) -> Option<&Group<T>> {
    cells.get(start..)?.first_chunk()
}

/// Lane by lane, because a copy of the whole array goes through a Cortex-M's integer registers.
#[inline(always)]
pub(crate) fn load<T: Copy>(entries: &Group<T>) -> Group<T> {
    group(
        #[inline(always)]
        |lane| entries[lane],
    )
}

#[inline(always)]
pub(crate) fn store<T: Copy>(entries: &mut Group<T>, new: Group<T>) {
    group(
        #[inline(always)]
        |lane| entries[lane] = new[lane],
    );
}

#[inline(always)]
pub(crate) fn plus<T: Real>(sums: Group<T>, weight: T, source: &Group<T>) -> Group<T> {
    group(
        #[inline(always)]
        |lane| sums[lane] + weight * source[lane],
    )
}

/// For the body of a loop over groups. Without it the compiler vectorises across groups as well,
/// with gathers that are ten times as slow.
#[inline(always)]
pub(crate) fn one_group_at_a_time() {
    if cfg!(feature = "simd") {
        core::hint::black_box(());
    }
}

/// Numbers that a workspace needs to spare for its rows to start on a cache line.
pub(crate) const ALIGNMENT_SLACK: usize = 16;

pub(crate) const fn padded(len: usize) -> usize {
    len.saturating_add(LANES - 1) / LANES * LANES
}

/// Runs `work` with the widest vectors that this processor has. Only inlined code gains.
#[inline(always)]
pub(crate) fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(feature = "simd")]
    return pulp::Arch::new().dispatch(work);
    #[cfg(not(feature = "simd"))]
    work()
}

/// Skips at most [`ALIGNMENT_SLACK`] cells to reach a cache line, where that pays.
#[inline]
pub(crate) fn aligned<T>(cells: &mut [T]) -> &mut [T] {
    let skip = if cfg!(feature = "simd") { cells.as_ptr().align_offset(64) } else { 0 };
    split(cells, skip.min(ALIGNMENT_SLACK)).1
}

/// Like `split_at_mut`, but stops at the end where that would panic.
#[inline(always)]
pub(crate) fn split<T>(cells: &mut [T], at: usize) -> (&mut [T], &mut [T]) {
    cells.split_at_mut(at.min(cells.len()))
}

/// Takes `len` cells off the front of `cells`.
#[inline(always)]
pub(crate) fn take<'a, T>(cells: &mut &'a mut [T], len: usize) -> &'a mut [T] {
    let (front, rest) = split(core::mem::take(cells), len);
    *cells = rest;
    front
}

/// The cells from `start` on, `len` at most.
#[inline(always)]
pub(crate) fn part<T>(cells: &[T], start: usize, len: usize) -> &[T] {
    let rest = cells.get(start..).unwrap_or_default();
    rest.get(..len).unwrap_or(rest)
}

#[inline(always)]
pub(crate) fn part_mut<T>(cells: &mut [T], start: usize, len: usize) -> &mut [T] {
    split(split(cells, start).1, len).0
}

/// The whole rows of `cells`. Unlike `chunks_exact_mut` it neither divides nor panics.
#[inline(always)]
pub(crate) fn rows<T>(mut cells: &mut [T], stride: usize) -> impl Iterator<Item = &mut [T]> {
    core::iter::from_fn(move || {
        let (row, rest) = core::mem::take(&mut cells).split_at_mut_checked(stride.max(1))?;
        cells = rest;
        Some(row)
    })
}

/// The entry at `index`, or zero past the end.
#[inline(always)]
pub(crate) fn at<T: Real>(cells: &[T], index: usize) -> T {
    cells.get(index).copied().unwrap_or(T::ZERO)
}

#[inline(always)]
pub(crate) fn set<T>(cells: &mut [T], index: usize, value: T) {
    if let Some(cell) = cells.get_mut(index) {
        *cell = value;
    }
}

#[inline(always)]
pub(crate) fn copy<T: Copy>(target: &mut [T], source: &[T]) {
    target.iter_mut().zip(source).for_each(|(to, &from)| *to = from);
}

/// Takes the first entry out, moves the others down a place, and puts a zero last.
#[inline(always)]
pub(crate) fn shift_down<T: Real>(cells: &mut [T]) -> T {
    // `memmove` is quicker with vectors, but takes a microcontroller 1.5 KB of flash.
    if cfg!(feature = "simd")
        && let Some(&first) = cells.first()
    {
        cells.copy_within(1.., 0);
        set(cells, cells.len() - 1, T::ZERO);
        return first;
    }
    cells.iter_mut().rfold(T::ZERO, |next, cell| core::mem::replace(cell, next))
}

#[inline(always)]
pub(crate) fn scale<T: Real>(cells: &mut [T], factor: T) {
    cells.iter_mut().for_each(|cell| *cell = (*cell * factor).flushed());
}

#[inline(always)]
pub(crate) fn add_multiple<T: Real>(target: &mut [T], factor: T, source: &[T]) {
    target.iter_mut().zip(source).for_each(|(to, &from)| *to += factor * from);
}

/// Adds in four interleaved parts, so trailing zeros change no bit.
#[inline(always)]
pub(crate) fn sum<T: Real>(cells: &[T]) -> T {
    let (groups, rest) = cells.as_chunks::<4>();
    let mut parts = [T::ZERO; 4];
    for group in groups {
        parts = four(|lane| parts[lane] + group[lane]);
    }
    if !rest.is_empty() {
        parts = four(|lane| parts[lane] + at(rest, lane));
    }
    total(parts)
}

/// The scalar product, in the order of [`sum`].
#[inline(always)]
pub(crate) fn dot<T: Real>(left: &[T], right: &[T]) -> T {
    let len = left.len().min(right.len());
    let ((left, left_rest), (right, right_rest)) =
        (left[..len].as_chunks::<4>(), right[..len].as_chunks::<4>());
    let mut parts = [T::ZERO; 4];
    for (a, b) in left.iter().zip(right) {
        parts = four(|lane| parts[lane] + a[lane] * b[lane]);
    }
    if !left_rest.is_empty() {
        parts = four(|lane| parts[lane] + at(left_rest, lane) * at(right_rest, lane));
    }
    total(parts)
}

#[inline(always)]
fn total<T: Real>([a, b, c, d]: [T; 4]) -> T {
    (a + c) + (b + d)
}

/// `base` ≤ 1 to the given power, or zero if that is tiny.
#[inline(never)]
pub(crate) fn power<T: Real>(mut base: T, mut exponent: usize) -> T {
    let mut result = T::ONE;
    while exponent > 0 {
        if exponent % 2 == 1 {
            result = (result * base).flushed();
        }
        (base, exponent) = ((base * base).flushed(), exponent / 2);
    }
    result
}

/// The largest order size up to `most` whose workspace fits in `len` numbers.
pub(crate) fn capacity(len: usize, most: u32, len_for: impl Fn(u32) -> usize) -> u32 {
    if len_for(most) <= len {
        return most;
    }
    let (mut fits, mut too_large) = (0, most);
    while too_large - fits > 1 {
        let size = fits + (too_large - fits) / 2;
        if len_for(size) <= len { fits = size } else { too_large = size }
    }
    fits
}

/// Σ cₖ·xᵏ.
#[inline]
pub(crate) fn polynomial<T: Real>(coefficients: &[T], x: T) -> T {
    coefficients.iter().rev().fold(T::ZERO, |sum, &coefficient| sum * x + coefficient)
}
