//! What a policy costs, when orders arrive at once.

use lotwise_core::{Error, Evaluation, Policy, System, sweep};

use crate::boundary::{call, floats, list, output, read};
use crate::lease;
use crate::status::lotwise_status;

/// A workshop whose orders arrive at once, and whose jobs use one unit each.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct lotwise_system {
    /// Jobs arriving per unit of time.
    pub arrival_rate: f32,
    /// Jobs finished per unit of busy time.
    pub service_rate: f32,
    /// The cost of placing an order of any size.
    pub order_cost: f32,
    /// The cost of holding one unit for one unit of time.
    pub holding_cost: f32,
}

impl lotwise_system {
    pub(crate) fn checked(self) -> Result<System<f32>, Error> {
        System::new(self.arrival_rate, self.service_rate, self.order_cost, self.holding_cost)
    }
}

/// What a policy costs in the long run.
#[repr(C)]
pub struct lotwise_evaluation {
    /// Holding and ordering together.
    pub cost_per_product: f32,
    /// The part spent on holding stock.
    pub holding_per_product: f32,
    /// The part spent on placing orders.
    pub ordering_per_product: f32,
    /// The units in stock, averaged over time.
    pub mean_stock: f32,
    /// Orders placed per finished job.
    pub orders_per_product: f32,
}

impl From<Evaluation<f32>> for lotwise_evaluation {
    fn from(price: Evaluation<f32>) -> Self {
        Self {
            cost_per_product: price.cost_per_product,
            holding_per_product: price.holding_per_product,
            ordering_per_product: price.ordering_per_product,
            mean_stock: price.mean_stock,
            orders_per_product: price.orders_per_product,
        }
    }
}

/// Prices a policy exactly, in a workspace of `LOTWISE_EVALUATE_FLOATS(largest size)`.
///
/// `sizes` are the orders to place when stock runs out with 0, 1, 2, ... jobs left. The last holds
/// for all longer queues. A first size of 0 waits for the next job.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_evaluate(
    system: *const lotwise_system,
    sizes: *const u32,
    size_count: usize,
    workspace: *mut f32,
    workspace_bytes: usize,
    evaluation: *mut lotwise_evaluation,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe {
        let (give, workspace) = (output(evaluation)?, floats(workspace, workspace_bytes)?);
        let (system, policy) = (read(system)?.checked()?, Policy::new(list(sizes, size_count)?)?);
        let price = sweep::evaluate(&system, policy, workspace);
        if !matches!(price, Err(Error::WorkspaceTooSmall { .. })) {
            lease::end_any(workspace);
        }
        give(price?.into());
        Ok(())
    })
}
