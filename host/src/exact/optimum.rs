//! What a search finds.

use lotwise_core::optimizer::BestConstant;

use crate::exact::policy::PolicyList;

/// The best policy, with a proof of how close it is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Optimum {
    /// The policy, as short as the tolerance allows.
    pub policy: PolicyList,
    /// Its cost per product.
    pub cost_per_product: f64,
    /// The most that any policy within the rules could save per product.
    pub gap_bound: f64,
    /// The best policy that ignores the queue.
    pub best_constant: BestConstant<f64>,
}
