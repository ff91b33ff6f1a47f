//! Bisects for the shortest cut of the best policy that stays within the tolerance.
//!
//! A cut ends in the mean of the sizes that it replaces or, if that is too poor, in the first of them.

use super::policies::{PoliciesView, rewrite};
use super::problem::Problem;
use crate::vector::power;
use crate::{Policy, Real, WhenEmpty};

#[derive(Clone, Copy, Debug)]
pub(super) struct Shortening {
    /// The longest cut that is known to be too poor.
    too_short: usize,
    begun: bool,
}

impl Shortening {
    /// The best constant policy has been tried already.
    pub fn new(when_empty: WhenEmpty) -> Self {
        Self { too_short: 1 + usize::from(when_empty == WhenEmpty::Wait), begun: false }
    }

    /// Makes the next cut the trial, after one that `failed` or not. Returns whether there is one.
    pub fn next<T: Real>(
        &mut self,
        problem: &Problem<T>,
        mut failed: bool,
        policies: &mut PoliciesView<'_>,
    ) -> bool {
        let best = Policy::trusted(policies.best).shortest();
        loop {
            if failed {
                let len = policies.trial.len();
                let own = best.order_size(len.saturating_sub(1));
                match policies.trial.last_mut() {
                    Some(tail) if *tail != own => *tail = own,
                    _ => (self.too_short, failed) = (len, false),
                }
            }
            if !failed {
                let len = self.next_len(problem, best.sizes().len());
                match best.sizes().split_at_checked(len.saturating_sub(1)) {
                    Some((head, rest)) if len > self.too_short => {
                        let tail = problem.mean_size(rest.iter().copied(), best.tail_size());
                        rewrite(policies.trial, head, tail);
                    }
                    _ => return false,
                }
            }
            // A cut that only repeats the last size of the one that was too poor needs no sweep.
            failed = Policy::trusted(policies.trial).shortest().sizes().len() <= self.too_short;
            if !failed {
                return true;
            }
        }
    }

    /// Halves the range of lengths. But where the policy of `full_len` entries looks unable to spare
    /// even one, the first cut tries just that.
    fn next_len<T: Real>(&mut self, problem: &Problem<T>, full_len: usize) -> usize {
        let is_first = !core::mem::replace(&mut self.begun, true);
        // The last change of size is near a tie, and saves about 1/n³ where the queue gets that long.
        let (system, size) = (&problem.system, T::count(problem.tail_size));
        let saving = system.slack() * power(system.load(), full_len) / (size * size * size);
        if is_first && saving > problem.tolerance {
            full_len.saturating_sub(1)
        } else {
            self.too_short.midpoint(full_len)
        }
    }
}
