//! How the optimiser divides its workspace.

use crate::Real;
use crate::sweep::Passages;
use crate::vector::{ALIGNMENT_SLACK, aligned, take};

/// A record is an order's queue length and slot, its excess and idle spells, and each slot's chance.
pub(super) const RECORD_HEADER: usize = 4;

/// The numbers in a workspace for order sizes up to `max_order` and `max_len` policy entries.
///
/// It is the sweep's workspace and (`max_len` + m)(m + 5) more, except for very small m.
pub const fn workspace_len(max_order: u32, max_len: usize) -> usize {
    let shape = Shape { max_order, max_len };
    let fixed = (max_order as usize).saturating_add(ALIGNMENT_SLACK);
    shape.shared_len().saturating_add(shape.records_len()).saturating_add(fixed)
}

/// Queue lengths past the horizon to allow for: no queue grows by more during an order of `size`.
pub(super) const fn spare_levels(size: usize) -> usize {
    100 + 12 * (whole_root(size) + 1)
}

/// The same as `usize::isqrt`, whose table and steps take 750 bytes of flash.
const fn whole_root(value: usize) -> usize {
    let (mut root, mut bit) = (0, 1 << ((value | 1).ilog2() / 2));
    while bit > 0 {
        if (root + bit) * (root + bit) <= value {
            root += bit;
        }
        bit /= 2;
    }
    root
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub max_order: u32,
    pub max_len: usize,
}

pub(super) struct Memory<'a, T> {
    /// The sweep's table, and between sweeps the [`Vectors`].
    pub shared: &'a mut [T],
    pub exits: &'a mut [T],
    /// One record for each order, in the order of elimination.
    pub records: &'a mut [T],
}

/// Each has an entry for each queue length.
pub(super) struct Vectors<'a, T> {
    /// The value of what follows an order, for the size being tried.
    pub following: &'a mut [T],
    /// The value of the candidate's order. Later, its weighted regret.
    pub current: &'a mut [T],
    /// The least value of any size tried.
    pub least: &'a mut [T],
    /// The best size tried that fits the workspace, or zero for the candidate's own.
    pub choices: &'a mut [T],
}

impl Shape {
    pub const fn record_len(self) -> usize {
        (self.max_order as usize).saturating_add(RECORD_HEADER + 1)
    }

    const fn records_len(self) -> usize {
        self.max_len.saturating_add(self.max_order as usize).saturating_mul(self.record_len())
    }

    /// The size limit is at most twice the tail size, and the horizon is q* plus both.
    const fn horizon(self) -> usize {
        self.max_len.saturating_add((self.max_order as usize).saturating_mul(3))
    }

    const fn spare_levels(self) -> usize {
        spare_levels((self.max_order as usize).saturating_mul(2))
    }

    const fn shared_len(self) -> usize {
        let table = Passages::<f32>::len(self.max_order);
        let vectors = self.horizon().saturating_mul(4).saturating_add(self.spare_levels());
        if table > vectors { table } else { vectors }
    }

    pub fn divide<T: Real>(self, workspace: &mut [T], tail_size: u32) -> Memory<'_, T> {
        let mut cells = aligned(workspace);
        let shared = take(&mut cells, self.shared_len());
        Memory { shared, exits: take(&mut cells, tail_size as usize), records: cells }
    }
}

impl<'a, T> Vectors<'a, T> {
    /// For decisions below `horizon`, with queue lengths below `top` taken into account.
    pub fn new(mut cells: &'a mut [T], horizon: usize, top: usize) -> Self {
        Self {
            following: take(&mut cells, top),
            current: take(&mut cells, horizon),
            least: take(&mut cells, horizon),
            choices: take(&mut cells, horizon),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_roots_are_those_of_the_standard_library() {
        for value in (0..5000).chain([u32::MAX as usize, usize::MAX]) {
            assert_eq!(whole_root(value), value.isqrt());
        }
    }
}
