//! Finds the best policy, and proves how close it is.
//!
//! It is policy iteration on the orders. A sweep values the orders of a candidate, a recursion
//! prices every other size against those values, and the regrets bound what any policy could save.
//! At the end the policy is cut as short as the tolerance allows.
//!
//! ```
//! use lotwise_core::System;
//! use lotwise_core::optimizer::{self, Optimizer, Rules};
//!
//! let system = System::new(0.3_f64, 1.0, 30.0, 1.0)?;
//! let mut workspace = [0.0; optimizer::workspace_len(12, 32)];
//! let mut optimizer = Optimizer::<f64, 32>::new(&system, Rules::new(), &mut workspace)?;
//!
//! // Or `optimizer.finish()`. There is a usable policy after every step.
//! while !optimizer.advance(10) {}
//! let best = optimizer.best();
//! assert_eq!(best.policy.sizes(), [0, 4, 5, 6, 7, 8, 8, 9, 7, 7, 7, 8]);
//! assert!(best.gap_bound < 1.4e-9);
//! # Ok::<(), lotwise_core::Error>(())
//! ```

mod improve;
mod memory;
mod policies;
mod problem;
mod rules;
mod search;
mod shorten;
mod values;

pub use memory::workspace_len;
pub(crate) use policies::Policies;
pub use rules::{BestConstant, Rules};
pub(crate) use search::PolicySearch;

use crate::{Error, Policy, Real, System};

/// A search for the best policy of at most `MAX_LEN` entries.
#[derive(Debug)]
pub struct Optimizer<'w, T, const MAX_LEN: usize> {
    search: PolicySearch<T>,
    policies: Policies<MAX_LEN>,
    workspace: &'w mut [T],
}

/// The best policy found so far.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Optimum<'a, T> {
    /// The policy. It is never worse than the best constant one.
    pub policy: Policy<'a>,
    /// Its cost per product.
    pub cost_per_product: T,
    /// The most that any policy within the rules could save per product, rounding included.
    pub gap_bound: T,
    /// The best policy that ignores the queue.
    pub best_constant: BestConstant<T>,
}

impl<'w, T: Real, const MAX_LEN: usize> Optimizer<'w, T, MAX_LEN> {
    /// Starts from the best constant policy, in a workspace of [`workspace_len`] numbers.
    ///
    /// The workspace must hold [`Rules::tail_size`]. If it holds less than [`Rules::size_limit`],
    /// the search keeps to the sizes that fit, and the gap bound counts what that may cost.
    ///
    /// # Errors
    ///
    /// As [`Rules::tail_size`], or if the workspace is too small for that size.
    pub fn new(system: &System<T>, rules: Rules, workspace: &'w mut [T]) -> Result<Self, Error> {
        let mut policies = Policies::new();
        let search = PolicySearch::new(system, rules, workspace.len(), policies.lend())?;
        Ok(Self { search, policies, workspace })
    }

    /// Takes at most `steps` steps, and returns whether the search is over.
    ///
    /// A step is O(m·(m + `MAX_LEN`)) work: up to three passes over the sweep's table, or about as much.
    pub fn advance(&mut self, steps: u32) -> bool {
        self.search.advance(steps, self.policies.lend(), self.workspace)
    }

    /// Runs the search to its end: at most 38 rounds, then 3 + 2·log₂ `MAX_LEN` sweeps to shorten
    /// the policy.
    pub fn finish(&mut self) -> Optimum<'_, T> {
        while !self.advance(u32::MAX) {}
        self.best()
    }

    /// The best policy so far, with a bound that holds even if the search stops here.
    pub fn best(&self) -> Optimum<'_, T> {
        self.search.optimum(self.policies.best())
    }
}
