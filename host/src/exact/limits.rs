//! The methods, and what each takes on. Each limit stands for about ten seconds or a gigabyte, or less.

use lotwise_core::optimizer::Rules;
use lotwise_core::{Policy, System};

use crate::Error;

/// The longest queue that the methods for large orders keep.
pub(crate) const LARGE_ORDERS_SIDE: usize = 1800;

/// The steps of value iteration for large orders.
pub(crate) const LARGE_ORDERS_WORK: f64 = 6e9;

/// The tail size up to which the core's optimiser runs at any load.
pub(crate) const OPTIMIZER_TAIL: u32 = 1000;

/// The R-related algorithm sums a geometric series, which loses digits as the load nears 1.
const R_RELATED_SLACK: f64 = 1e-9;

/// It also multiplies chances of the order of the load, whose products must not underflow.
const R_RELATED_LEAST_LOAD: f64 = 1e-100;

/// A way to price a policy. All give the same answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The core's [`sweep`](lotwise_core::sweep). In `f64`, large orders get methods that suit them better.
    #[default]
    Sweep,
    /// The paper's [`g_related`](lotwise_core::g_related) algorithm, from the core.
    GRelated,
    /// The paper's R-related algorithm, in `f64` only. It also gives the stock's distribution.
    RRelated,
}

impl Method {
    /// The work for `policy`, in the unit of this method's limit.
    pub(crate) fn work(self, policy: Policy<'_>) -> f64 {
        let (len, size) =
            (policy.shortest().sizes().len() as f64, f64::from(policy.largest_size()));
        match self {
            Self::Sweep => (len + size) * size * size,
            Self::GRelated => (len + 10.0) * size * size * size,
            Self::RRelated => (len + 100.0) * size * size * size,
        }
    }

    /// Why this method does not take `policy` on, if it does not.
    pub(crate) fn objection(self, system: &System<f64>, policy: Policy<'_>) -> Option<String> {
        let (name, formula, limit) = match self {
            Self::Sweep => ("the sweep", "(L + m)·m²", 3e10),
            Self::GRelated => ("the G-related algorithm", "(L + 10)·m³", 1.5e11),
            Self::RRelated => ("the R-related algorithm", "(L + 100)·m³", 2e11),
        };
        let (len, size) = (policy.shortest().sizes().len(), policy.largest_size());
        let past = |formula: &str, limit: f64| {
            format!(
                "a policy of L = {len} entries with sizes up to m = {size} is past the limit of \
                 {name}, {formula} ≤ {limit:e}"
            )
        };
        let stored = len as f64 * (f64::from(size) + 4.0).powi(2);
        if self.work(policy) > limit {
            Some(past(formula, limit))
        } else if self == Self::RRelated && stored > 1.2e8 {
            Some(past("L·(m + 4)²", 1.2e8))
        } else if self == Self::RRelated && system.slack() < R_RELATED_SLACK {
            Some(format!("{name} needs a load of at most {}", 1.0 - R_RELATED_SLACK))
        } else if self == Self::RRelated && system.load() < R_RELATED_LEAST_LOAD {
            Some(format!("{name} needs a load of at least {R_RELATED_LEAST_LOAD:e}"))
        } else {
            None
        }
    }
}

/// The textbook's economic order quantity.
pub(crate) fn economic_size(system: &System<f64>) -> f64 {
    (2.0 * system.order_cost() / system.holding_cost() * system.arrival_rate()).sqrt()
}

/// Refuses for `reason`, and names the best constant size, which is known at any scale.
pub(crate) fn refusal(reason: &str, system: &System<f64>, rules: Rules) -> Error {
    let economic = economic_size(system);
    Error::Limit(match rules.best_constant(system) {
        Ok(best) => format!(
            "{reason}. The best constant order size is {}, at {:.6} per job",
            best.order_size, best.cost_per_product
        ),
        Err(_) if economic < 1e15 => {
            format!("{reason}. The best constant order size is {economic:.0}")
        }
        Err(_) if economic.is_finite() => {
            format!("{reason}. The best constant order size is {economic:.6e}")
        }
        Err(_) => reason.to_owned(),
    })
}
