//! The units that the waiting jobs need.

use heapless::Vec;

use crate::{Error, Quantity};

/// The oldest jobs whose units are kept one by one. Later jobs share a total, until their turn.
pub const MAX_SIZED_JOBS: usize = 32;

/// The queue's length is not kept here. A shop with one unit a job leaves this empty.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Jobs {
    /// The oldest jobs' units.
    sizes: Vec<u32, MAX_SIZED_JOBS>,
    /// What the other jobs need, beyond one unit each.
    extra: u32,
}

impl Jobs {
    pub const fn new() -> Self {
        Self { sizes: Vec::new(), extra: 0 }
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
        self.extra = extra;
        Ok(())
    }

    pub fn need(&self, queue: u32) -> u32 {
        let add = |need: u32, units: &u32| need.saturating_add(units.saturating_sub(1));
        self.sizes.iter().fold(queue.saturating_add(self.extra), add)
    }

    pub fn first_need(&self, queue: u32) -> u32 {
        self.sizes.first().copied().unwrap_or(queue.min(1))
    }

    /// Adds a job behind `queue` others.
    pub fn push(&mut self, queue: u32, units: u32) {
        if units > 1 {
            while (self.sizes.len() as u32) < queue && self.sizes.push(1).is_ok() {}
            if self.sizes.push(units).is_err() {
                self.extra = self.extra.saturating_add(units - 1);
            }
        }
    }

    /// Leaves the newest `kept` of `queue` jobs.
    pub fn keep(&mut self, queue: u32, kept: u32) {
        let (gone, sized) = (queue.saturating_sub(kept) as usize, self.sizes.len());
        for index in gone..sized {
            if let Some(&units) = self.sizes.get(index)
                && let Some(place) = self.sizes.get_mut(index - gone)
            {
                *place = units;
            }
        }
        self.sizes.truncate(sized.saturating_sub(gone).min(kept as usize));
        if self.extra == 0 {
            return;
        }
        let sharing = queue.saturating_sub(sized as u32).max(1);
        let share = self.extra.div_ceil(sharing);
        let unsized_left = kept.saturating_sub(self.sizes.len() as u32);
        self.extra = self.extra.min(share.saturating_mul(unsized_left));
        while self.extra > 0 && self.sizes.push(share.min(self.extra).saturating_add(1)).is_ok() {
            self.extra = self.extra.saturating_sub(share);
        }
    }
}
