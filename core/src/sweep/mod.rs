//! The fastest way to price a policy: O(m²) work for each queue length, in O(m²) memory.
//!
//! The level of a state is its diagonal, jobs minus stock. An arrival raises it by one and a
//! finished job leaves it alone, so only an order lowers it. The sweep walks down the diagonals
//! with a table of which order is the first to go lower, and eliminates each order where it lands.
//! It never subtracts, so `f32` keeps its digits under heavy load.

mod kernel;
mod table;
mod tail;

pub(crate) use table::{Elimination, REWARDS, Rewards, Sweep, Table};
pub(crate) use tail::Tail;

use crate::vector::{ALIGNMENT_SLACK, aligned, capacity, take};
use crate::{Error, Evaluation, Policy, Real, System};

/// The numbers in a workspace for order sizes up to `max_order`, whatever the policy's length.
///
/// With m = `max_order`, it is (m + 3)·w + 3m + 18, where w is m + 5 rounded up to a multiple of 8.
pub const fn workspace_len(max_order: u32) -> usize {
    Table::<f32>::len(max_order).saturating_add(max_order as usize).saturating_add(ALIGNMENT_SLACK)
}

/// Prices `policy`, in a workspace of [`workspace_len`] numbers whose contents do not matter.
///
/// The work is at most 64 rounds of n² steps for the tail, then one pass over the table for each
/// of q* + m diagonals and each of q* + n orders.
pub fn evaluate<T: Real>(
    system: &System<T>,
    policy: Policy<'_>,
    workspace: &mut [T],
) -> Result<Evaluation<T>, Error> {
    let policy = policy.shortest();
    let needed = policy.largest_size();
    let capacity = capacity(workspace.len(), needed, workspace_len);
    if capacity < needed {
        return Err(Error::WorkspaceTooSmall { needed, capacity });
    }
    let mut cells = aligned(workspace);
    let mut table = Table::new(take(&mut cells, Table::<T>::len(needed)), needed);
    let exits = take(&mut cells, policy.tail_size() as usize);

    let mut tail = Tail::new(system, exits, tail_weight(system, policy));
    while !tail.refine(exits, &mut table) {}
    let mut sweep = Sweep::new(system, policy, exits, &mut table, &Counts);
    while !sweep.step(policy, &mut table, &Counts, |_| ()) {}

    let [orders, products, busy, idle] = table.totals();
    Evaluation::from_averages(system, orders / products, busy / products, idle / products)
}

/// A bound on how much of an error in the tail reaches the cost: a job leaves the queue there with
/// chance ρ^q*, and no order costs more than m² times another.
fn tail_weight<T: Real>(system: &System<T>, policy: Policy<'_>) -> T {
    let largest = T::count(policy.largest_size());
    let (mut weight, mut power, mut exponent) =
        (largest * largest, system.load(), policy.tail_start());
    while exponent > 0 {
        if exponent % 2 == 1 {
            weight = (weight * power).flushed();
        }
        power = (power * power).flushed();
        exponent /= 2;
    }
    weight.at_most(T::ONE)
}

/// Counts orders, products, stock held during jobs, and stock held through idle spells.
struct Counts;

impl<T: Real> Rewards<T> for Counts {
    fn order(&self, size: T) -> [T; REWARDS] {
        [T::ONE, size, size * (size + T::ONE) * T::HALF, T::ZERO]
    }

    fn idle(&self, stock: T) -> [T; REWARDS] {
        [T::ZERO, T::ZERO, T::ZERO, stock]
    }
}
