//! The paper's G-related algorithm: O(m³) work for each queue length, in two m × m matrices.
//!
//! A *passage* from queue length q lasts until the queue is first shorter. G_q gives the stock at
//! its end, and u_c,q its expected cost. Each level follows from the one above, and only one is
//! kept. [`sweep`](crate::sweep) gives the same price much faster. Use this module for the
//! passages themselves, or as a second opinion.
//!
//! ```
//! use lotwise_core::{MatrixWorkspace, Policy, System, g_related};
//!
//! let system = System::new(0.3_f64, 1.0, 30.0, 1.0)?;
//! let mut workspace = MatrixWorkspace::<f64, 16>::new();
//! let price = g_related::evaluate(&system, Policy::new(&[4])?, workspace.lend())?;
//! assert!((price.cost_per_product - 15.833333).abs() < 1e-6);
//! # Ok::<(), lotwise_core::Error>(())
//! ```

mod busy_cycle;
mod passage;
pub(crate) mod tail;

pub use busy_cycle::BusyCycle;
pub(crate) use busy_cycle::Start;
pub use passage::{Passage, StockMatrix};

use crate::matrix::Square;
use crate::vector::{at, set};
use crate::{Error, Evaluation, Matrices, Policy, Real, System};

/// Prices `policy`. No loop depends on the load: there are q* + 2 eliminations of m × m matrices.
///
/// # Errors
///
/// If the workspace is too small for the policy, or the costs overflow.
pub fn evaluate<T: Real>(
    system: &System<T>,
    policy: Policy<'_>,
    workspace: Matrices<'_, T, 2>,
) -> Result<Evaluation<T>, Error> {
    Ok(solve(system, policy.shortest(), workspace, &mut |_| ())?.evaluation())
}

/// Shows `visit` the tail's passage, then each one from q* down to 1, and returns the busy cycle.
///
/// # Errors
///
/// If the workspace is too small for the policy, or the costs overflow.
pub fn solve<'a, T: Real>(
    system: &System<T>,
    policy: Policy<'_>,
    workspace: Matrices<'a, T, 2>,
    visit: &mut dyn FnMut(Passage<'_, T>),
) -> Result<BusyCycle<'a, T>, Error> {
    let ([mut matrix, mut spare], [busy, orders, starts, exits, scratch, _]) =
        workspace.shape(policy)?;
    let load = system.load();

    // Equation (39): (I − ρG)u = c.
    tail::first_passage(system, policy.tail_size(), &mut matrix, [exits, scratch, starts]);
    spare.copy_from(&matrix);
    invert_level(&mut spare, load, system.slack(), exits);
    add_first_job(load, true, busy, orders);
    spare.apply(busy, scratch);
    spare.apply(orders, scratch);
    visit(Passage { system, chances: StockMatrix::tail(&matrix), busy, orders });

    // Equations (41) and (42).
    for (queue, stocks) in policy.levels_descending() {
        let order_size = policy.order_size(queue - 1);
        matrix.shrink(stocks as usize);
        invert_level(&mut matrix, load, T::ONE, exits);
        add_first_job(load, order_size > 0, busy, orders);
        matrix.apply(busy, scratch);
        matrix.apply(orders, scratch);
        matrix.finish_job(order_size, T::ONE);
        let chances = StockMatrix::level(&matrix, queue, order_size);
        visit(Passage { system, chances, busy, orders });
    }

    let start = Start::new(policy, &mut matrix, starts);
    BusyCycle::new(system, start, busy, orders)
}

/// Replaces a stochastic `matrix` G with ((exit + ρ)I − ρG)⁻¹. With an `exit` of 1, that is the
/// chance of each stock when the level's own job is finished.
pub(crate) fn invert_level<T: Real>(matrix: &mut Square<'_, T>, load: T, exit: T, exits: &mut [T]) {
    matrix.scale(load);
    exits.fill(exit);
    matrix.invert(exits);
}

/// Turns the counts of the level above into those of one job and the ρ arrivals during it.
fn add_first_job<T: Real>(load: T, reorders: bool, busy: &mut [T], orders: &mut [T]) {
    let mut stock = T::ZERO;
    for (held, placed) in busy.iter_mut().zip(&mut *orders) {
        stock += T::ONE;
        *held = stock + load * *held;
        *placed = (load * *placed).flushed();
    }
    if reorders {
        set(orders, 0, at(orders, 0) + T::ONE);
    }
}
