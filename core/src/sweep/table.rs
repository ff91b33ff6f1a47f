//! The sweep's memory: a table of first passages, and the lists that say where its orders land.

use crate::Real;
use crate::vector::{padded, part_mut, set, take};

/// The leading columns of a row, which hold expected rewards. Chances of orders follow.
pub(crate) const REWARDS: usize = 3;

/// The end of a list of slots.
pub(super) const NO_SLOT: usize = 1 << 30;

/// Each live order has a slot, and each slot a column.
pub(crate) struct Passages<'a, T> {
    pub(super) stride: usize,
    /// A row for each stock from 0 up.
    pub(super) stocks: &'a mut [T],
    /// The row of the state that follows an order at an empty queue. Before the sweep starts, it
    /// holds the tail's exits.
    pub(super) start: &'a mut [T],
    /// Where the order that is being eliminated leads.
    pub(super) pivot: &'a mut [T],
    /// A ring with an entry for each coming diagonal: the first slot whose order lands there.
    pub(super) first_to_land: Labels<'a, T>,
    /// For each slot, the next on its list.
    pub(super) links: Labels<'a, T>,
    pub(super) sizes: Labels<'a, T>,
}

impl<'a, T: Real> Passages<'a, T> {
    pub const fn len(max_order: u32) -> usize {
        let slots = (max_order as usize).saturating_add(1);
        let stride = padded(slots.saturating_add(REWARDS));
        stride.saturating_mul(slots.saturating_add(2)).saturating_add(slots.saturating_mul(3))
    }

    #[inline(always)]
    pub fn new(mut cells: &'a mut [T], max_order: u32) -> Self {
        let slots = max_order as usize + 1;
        let stride = padded(slots + REWARDS);
        Self {
            stride,
            stocks: take(&mut cells, slots * stride),
            start: take(&mut cells, stride),
            pivot: take(&mut cells, stride),
            first_to_land: Labels(take(&mut cells, slots)),
            links: Labels(take(&mut cells, slots)),
            sizes: Labels(take(&mut cells, slots)),
        }
    }

    /// The exits of a tail of `size`, until the sweep starts.
    pub fn exits(&mut self, size: u32) -> &mut [T] {
        part_mut(self.start, 0, size as usize)
    }

    /// The rewards from one order at an empty queue to the next, once the sweep is over.
    pub fn totals(&self) -> [T; REWARDS] {
        self.start.first_chunk().copied().unwrap_or([T::ZERO; REWARDS])
    }
}

/// Adds `times` the given rewards to `row`.
#[inline(always)]
pub(super) fn earn<T: Real>(row: &mut [T], times: T, [a, b, c]: [T; REWARDS]) {
    if let Some(row) = row.first_chunk_mut() {
        let [first, second, third, chance] = *row;
        // With vectors, the fourth entry makes this one store.
        let chance = if cfg!(feature = "simd") { chance + times * T::ZERO } else { chance };
        *row = [first + times * a, second + times * b, third + times * c, chance];
    }
}

/// Whole numbers, kept in the cells of a workspace of floats.
pub(super) struct Labels<'a, T>(&'a mut [T]);

impl<T: Real> Labels<'_, T> {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> usize {
        self.0.get(index).map_or(0, |cell| cell.label() as usize)
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, label: usize) {
        set(self.0, index, T::from_label(label as u32));
    }
}
