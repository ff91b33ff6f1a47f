//! The units that the waiting jobs need.

use heapless::Vec;

use super::orders::remove;
use crate::{Error, Quantity};

/// The oldest jobs whose units are kept one by one. Later jobs share a total, until their turn.
pub const MAX_SIZED_JOBS: usize = 32;

/// The queue's length is not kept here. A shop with one unit a job leaves this empty.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Jobs {
    /// The oldest jobs' units.
    sizes: Vec<u32, MAX_SIZED_JOBS>,
    /// What those need beyond one unit each, kept so that a decision need not add them up.
    listed: u32,
    /// What the other jobs need, beyond one unit each.
    extra: u32,
}

impl Jobs {
    pub const fn new() -> Self {
        Self { sizes: Vec::new(), listed: 0, extra: 0 }
    }

    pub fn parts(&self) -> (&[u32], u32) {
        (&self.sizes, self.extra)
    }

    pub fn replace(&mut self, sizes: &[u32], extra: u32) -> Result<(), Error> {
        if sizes.len() > MAX_SIZED_JOBS {
            return Err(Error::BufferTooShort { needed: sizes.len() });
        }
        if sizes.contains(&0) {
            return Err(Error::NotPositive(Quantity::JobUnits));
        }
        self.sizes.clear();
        sizes.iter().for_each(|&units| _ = self.sizes.push(units));
        (self.listed, self.extra) = (surplus(sizes), extra);
        Ok(())
    }

    /// Forgets any jobs past the end of the queue.
    pub fn fit(&mut self, queue: u32) {
        self.sizes.truncate(queue as usize);
        self.listed = surplus(&self.sizes);
        self.keep(queue, queue);
    }

    pub fn need(&self, queue: u32) -> u32 {
        queue.saturating_add(self.listed).saturating_add(self.extra)
    }

    pub fn first_need(&self, queue: u32) -> u32 {
        self.sizes.first().copied().unwrap_or(queue.min(1))
    }

    /// Adds a job behind `queue` others.
    pub fn push(&mut self, queue: u32, units: u32) {
        if units > 1 {
            while (self.sizes.len() as u32) < queue && self.sizes.push(1).is_ok() {}
            if !self.list(units) {
                self.extra = self.extra.saturating_add(units - 1);
            }
        }
    }

    /// Leaves the newest `kept` of `queue` jobs.
    pub fn keep(&mut self, queue: u32, kept: u32) {
        let (gone, sized) = (queue.saturating_sub(kept) as usize, self.sizes.len());
        self.listed =
            self.listed.saturating_sub(surplus(self.sizes.get(..gone).unwrap_or(&self.sizes)));
        remove(&mut self.sizes, 0, gone);
        if self.extra == 0 {
            return;
        }
        let sharing = queue.saturating_sub(sized as u32).max(1);
        let share = self.extra.div_ceil(sharing);
        let unsized_left = kept.saturating_sub(self.sizes.len() as u32);
        self.extra = self.extra.min(share.saturating_mul(unsized_left));
        while self.extra > 0 && self.list(share.min(self.extra).saturating_add(1)) {
            self.extra = self.extra.saturating_sub(share);
        }
    }

    /// Returns whether there was room.
    fn list(&mut self, units: u32) -> bool {
        let fits = self.sizes.push(units).is_ok();
        if fits {
            self.listed = self.listed.saturating_add(units.saturating_sub(1));
        }
        fits
    }
}

/// What jobs of these sizes need beyond one unit each.
fn surplus(sizes: &[u32]) -> u32 {
    sizes.iter().fold(0, |sum, units| sum.saturating_add(units.saturating_sub(1)))
}
