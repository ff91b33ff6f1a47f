//! The two policies that a search holds.

use heapless::{Vec, VecView};

use crate::Policy;

/// The best policy so far, and the one being tried.
#[derive(Debug)]
pub(crate) struct Policies<const MAX_LEN: usize> {
    best: Vec<u32, MAX_LEN>,
    trial: Vec<u32, MAX_LEN>,
}

/// The same without the capacity in its type, so that the search is compiled once.
pub(crate) struct PoliciesView<'a> {
    pub(super) best: &'a mut VecView<u32>,
    pub(super) trial: &'a mut VecView<u32>,
}

impl<const MAX_LEN: usize> Policies<MAX_LEN> {
    pub const fn new() -> Self {
        const { assert!(MAX_LEN >= 2, "a policy needs room for two entries") };
        Self { best: Vec::new(), trial: Vec::new() }
    }

    pub fn lend(&mut self) -> PoliciesView<'_> {
        PoliciesView { best: &mut self.best, trial: &mut self.trial }
    }

    pub fn best(&self) -> Policy<'_> {
        Policy::trusted(&self.best).shortest()
    }
}

/// Makes `policy` the entries of `head`, then `tail`.
#[inline(never)]
pub(super) fn rewrite(policy: &mut VecView<u32>, head: &[u32], tail: u32) {
    policy.clear();
    for &size in head.iter().chain([&tail]) {
        if policy.push(size).is_err() {
            return;
        }
    }
}
