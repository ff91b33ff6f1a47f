//! The fastest way to price a policy: O(m²) work for each queue length, in O(m²) memory.
//!
//! The level of a state is its diagonal, jobs minus stock. An arrival raises it by one and a
//! finished job leaves it alone, so only an order lowers it. The sweep walks down the diagonals
//! with a table of which order is the first to go lower, and eliminates each order where it lands.
//! It never subtracts, so `f32` keeps its digits under heavy load.
//!
//! ```text
//!  stock                                    Each state shows its diagonal.
//!    3 |  -3   -2   -1  [ 0]    1           An arrival moves right, to the next diagonal up.
//!      |              /   ^                 A finished job moves down and left, along its own.
//!    2 |  -2   -1    0    |     2
//!      |         /        |                 Stock runs out with 3 jobs left, at (3), and 3 units
//!    1 |  -1    0    1    |     3           are ordered. That order lands at [0]: on diagonal
//!      |    /             |                 3 - 3, with a stock of 3.
//!    0 |   0    1    2  ( 3)    4
//!      +--------------------------- jobs    It is live on the diagonals 3, 2 and 1, where it has
//!          0    1    2    3     4           a column of the table, and is eliminated on 0.
//! ```

mod kernel;
mod table;
mod tail;
mod walk;

pub(crate) use table::{Passages, REWARDS};
pub(crate) use tail::Tail;
pub(crate) use walk::{Elimination, Rewards, Sweep};

use crate::vector::{ALIGNMENT_SLACK, aligned, capacity, vectorized};
use crate::{ConstantPolicy, Error, Evaluation, Policy, Real, System};

/// The numbers in a workspace for order sizes up to `max_order`, whatever the policy's length.
///
/// With m = `max_order`, it is (m + 3)·w + 3m + 19, where w is m + 4 rounded up to a multiple of 8.
pub const fn workspace_len(max_order: u32) -> usize {
    Passages::<f32>::len(max_order).saturating_add(ALIGNMENT_SLACK)
}

/// Prices `policy`, in a workspace of [`workspace_len`] numbers whose contents do not matter.
///
/// The work is at most 64 passes over the table for the tail, where two are usual, then one for
/// each of q* + m diagonals and each of q* + n orders.
///
/// # Errors
///
/// If the workspace is too small for the policy, or the costs overflow.
pub fn evaluate<T: Real>(
    system: &System<T>,
    policy: Policy<'_>,
    workspace: &mut [T],
) -> Result<Evaluation<T>, Error> {
    let needed = policy.largest_size();
    let capacity = capacity(workspace.len(), needed, workspace_len);
    if capacity < needed {
        return Err(Error::WorkspaceTooSmall { needed, capacity });
    }
    if system.load() < T::TINY {
        // To the last digit, no job ever finds another in the workshop.
        return ConstantPolicy::new(policy.restart_size(), policy.when_empty())?.evaluate(system);
    }
    let counts = Counts { idle_spell: T::ONE / system.load() };
    let policy = within_reach(system, policy.shortest());
    let mut table = Passages::new(aligned(workspace), policy.largest_size());
    let mut tail = Tail::new(system, policy.tail_size(), &mut table);
    while !tail.refine(&mut table) {}
    let mut sweep = Sweep::new(system, policy, &mut table, &counts);
    vectorized(
        #[inline(always)]
        || while !sweep.step(policy, &mut table, &counts, |_| ()) {},
    );

    let [orders, products, held] = table.totals();
    Evaluation::from_averages(system, orders / products, held / products, T::ZERO)
}

/// Drops the entries that cannot change the last digit. A job leaves q or more behind with chance
/// ρ^q, and an order counts for at most the square of its size.
fn within_reach<'a, T: Real>(system: &System<T>, policy: Policy<'a>) -> Policy<'a> {
    let (sizes, largest) = (policy.sizes(), policy.largest_size());
    let least =
        sizes.iter().fold(largest, |least, &size| if size > 0 { least.min(size) } else { least });
    let spread = T::count(largest) / T::count(least);
    let (mut weight, mut len) = (spread * spread * system.load(), 2);
    while len < sizes.len() && weight > T::EPSILON * T::HALF {
        (weight, len) = (weight * system.load(), len + 1);
    }
    policy.cut(len)
}

/// Counts orders, products, and stock times the time that it is held, in mean production times.
struct Counts<T> {
    idle_spell: T,
}

impl<T: Real> Rewards<T> for Counts<T> {
    fn order(&self, size: T) -> [T; REWARDS] {
        [T::ONE, size, size * (size + T::ONE) * T::HALF]
    }

    fn idle(&self, stock: T) -> [T; REWARDS] {
        [T::ZERO, T::ZERO, stock * self.idle_spell]
    }
}
