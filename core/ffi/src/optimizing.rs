//! The best policy, when orders arrive at once.

use lotwise_core::optimizer::{Optimizer, Rules};
use lotwise_core::{Policy, WhenEmpty};

use crate::boundary::{Object, call, output, read, start, started, started_mut};
use crate::lease::Leased;
use crate::pricing::lotwise_system;
use crate::status::lotwise_status;

/// The most sizes in a policy that the optimiser finds or the controller follows.
pub const LOTWISE_MAX_POLICY_LEN: usize = 32;

/// The policies that the optimiser may choose from. All zeros allow any.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct lotwise_limits {
    /// No order is larger than this. 0 is no limit.
    pub max_order: u32,
    /// Every order is a multiple of this. 0 is 1.
    pub pack_size: u32,
    /// Unless this is 0, an order is placed when stock runs out even if no job is waiting.
    pub always_stocked: u32,
    /// The gap bound to reach, relative to the cost. 0 is 2e-5.
    pub tolerance: f32,
}

impl From<lotwise_limits> for Rules {
    fn from(limits: lotwise_limits) -> Self {
        let mut rules = Self::new();
        rules.max_order = (limits.max_order > 0).then_some(limits.max_order);
        rules.pack_size = limits.pack_size.max(1);
        rules.tolerance = (limits.tolerance != 0.0).then_some(limits.tolerance);
        if limits.always_stocked != 0 {
            rules.when_empty = WhenEmpty::Restock;
        }
        rules
    }
}

/// Order sizes by the jobs left, as `lotwise_evaluate` takes them.
#[repr(C)]
pub struct lotwise_policy {
    /// The sizes. The last one fills the rest of the array.
    pub sizes: [u32; LOTWISE_MAX_POLICY_LEN],
    /// How many there are.
    pub size_count: usize,
}

impl From<Policy<'_>> for lotwise_policy {
    fn from(policy: Policy<'_>) -> Self {
        let sizes = core::array::from_fn(|queue| policy.order_size(queue));
        Self { sizes, size_count: policy.sizes().len() }
    }
}

/// The best policy found so far.
#[repr(C)]
pub struct lotwise_optimum {
    /// It is never worse than the best constant size.
    pub policy: lotwise_policy,
    /// Its cost per product.
    pub cost_per_product: f32,
    /// The most that any policy within the limits could save per product.
    pub gap_bound: f32,
    /// The best size that ignores the queue.
    pub constant_size: u32,
    /// That size's cost per product.
    pub constant_cost_per_product: f32,
}

/// A search for the best policy.
#[repr(C)]
pub struct lotwise_optimizer {
    opaque: [u64; 72],
}

impl Object for lotwise_optimizer {
    type Value = Leased<Optimizer<'static, f32, LOTWISE_MAX_POLICY_LEN>>;
    const KIND: u32 = 0x6c77_4f51;
}

/// Starts a search from the best constant size, in a workspace of `LOTWISE_OPTIMIZER_FLOATS(m)`.
///
/// m must be at least the best size for long queues, about sqrt(2 * order_cost * service_rate /
/// holding_cost). Up to 1.5 times that may help, and the gap bound counts what less may cost.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_optimizer_init(
    optimizer: *mut lotwise_optimizer,
    system: *const lotwise_system,
    limits: *const lotwise_limits,
    workspace: *mut f32,
    workspace_bytes: usize,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe {
        start(optimizer, || {
            let (system, rules) = (read(system)?.checked()?, read(limits)?.into());
            Leased::new(workspace, workspace_bytes, |cells| {
                Ok(Optimizer::new(&system, rules, cells)?)
            })
        })
    })
}

/// Takes at most `steps` steps. Returns `LOTWISE_BUSY` until the search is over.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_optimizer_advance(
    optimizer: *mut lotwise_optimizer,
    steps: u32,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe { started_mut(optimizer) }?.advance(steps, Optimizer::advance))
}

/// Gives the best policy so far, with a bound that holds even if the search stops here.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_optimizer_best(
    optimizer: *const lotwise_optimizer,
    optimum: *mut lotwise_optimum,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe {
        let best = started(optimizer)?.value.best();
        output(optimum)?(lotwise_optimum {
            policy: best.policy.into(),
            cost_per_product: best.cost_per_product,
            gap_bound: best.gap_bound,
            constant_size: best.best_constant.order_size,
            constant_cost_per_product: best.best_constant.cost_per_product,
        });
        Ok(())
    })
}
