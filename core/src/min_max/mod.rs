//! Min/max rules, for a shop whose supplier takes time, and a planner that finds one.
//!
//! A rule looks at two numbers after every event. The *need* is the units that the jobs in the
//! shop still need, and the *position* is stock plus units on order. When the position is below
//! the need's min, the rule orders up to its max.
//!
//! ```
//! use lotwise_core::min_max::{self, Planner, Rule, Conditions};
//!
//! let mut shop = Conditions::new(0.6_f32, 1.0, 30.0, 1.0);
//! (shop.lead_time, shop.shortage_cost) = (20.0, 5.0);
//! let mut workspace = [0.0; min_max::workspace_len(24)];
//! let mut planner = Planner::new(&shop, 24, &mut workspace)?;
//! while !planner.advance(10) {}
//!
//! let mut rows = [[0; 3]; min_max::rows_len(24)];
//! let rule = planner.rule(&mut rows)?;
//! assert_eq!(rule.levels(0), [14, 21]);
//! // With 13 units in stock or on order and no job waiting, it orders 8.
//! assert_eq!(rule.order_size(13, 0, 0), 8);
//! # Ok::<(), lotwise_core::Error>(())
//! ```

mod bounds;
mod conditions;
mod lead_times;
mod memory;
mod passes;
mod poisson;
mod rule;
mod shortage;

pub use conditions::Conditions;
pub use memory::{rows_len, workspace_len};
pub(crate) use passes::Passes;
pub use rule::{Packing, Row, Rule};

use crate::{Error, Real};

/// Plans the rule that watches the queue, by value iteration over the net position.
///
/// Its memory depends on the longest queue that it tells apart, and not on the size of orders.
/// It treats what is on order as if the machine could already use it, so its rule is good and not
/// proved best. A shop at a load of 1 or more gets one row, for a machine that never rests.
#[derive(Debug)]
pub struct Planner<'w, T> {
    passes: Passes<T>,
    workspace: &'w mut [T],
}

impl<'w, T: Real> Planner<'w, T> {
    /// Starts a plan that tells queues of up to `longest_queue` jobs apart. 24 suits a device.
    ///
    /// A workspace longer than [`workspace_len`] saves time, and gives the same rule.
    ///
    /// # Errors
    ///
    /// If [`Conditions::check`] fails, if the workspace is too short, or if a lead time's demand or an
    /// order runs to over a million jobs.
    pub fn new(
        shop: &Conditions<T>,
        longest_queue: u32,
        workspace: &'w mut [T],
    ) -> Result<Self, Error> {
        Ok(Self { passes: Passes::new(shop, longest_queue, workspace.len())?, workspace })
    }

    /// Takes at most `steps` steps, and returns whether the plan is ready.
    ///
    /// A step values one state for each queue length, or walks once through the demand in one
    /// lead time. A plan ends after at most 300 passes over the states.
    pub fn advance(&mut self, steps: u32) -> bool {
        self.passes.advance(steps, self.workspace)
    }

    /// Finishes the plan, and writes its rule into `rows`.
    ///
    /// # Errors
    ///
    /// If `rows` is shorter than the rule, which [`rows_len`] bounds.
    pub fn rule<'r>(&mut self, rows: &'r mut [Row]) -> Result<Rule<'r>, Error> {
        while !self.advance(u32::MAX) {}
        self.passes.rule(self.workspace, rows)
    }
}
