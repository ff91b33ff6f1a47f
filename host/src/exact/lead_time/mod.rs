//! Pricing and optimising when orders take time to arrive.
//!
//! At most one order is outstanding, and the machine stands still while stock is out. Whenever
//! nothing is on order, a [`Table`](crate::Table) says how much to order.
//!
//! ```
//! use lotwise::exact::lead_time::{self, LeadTime, PhaseType};
//! use lotwise::exact::policy::PolicyTable;
//! use lotwise::{Rules, System};
//!
//! let system = System::new(0.3, 1.0, 30.0, 1.0)?;
//! let lead = LeadTime::new(PhaseType::erlang(5.0, 3)?, 5.0)?;
//!
//! let fixed = lead_time::evaluate(&system, &lead, PolicyTable::fixed(1, 6)?.as_table())?;
//! assert!((fixed.cost_per_product - 20.204443).abs() < 1e-6);
//!
//! let best = lead_time::optimize(&system, &lead, Rules::new(), |_progress| {})?;
//! assert!((best.price.cost_per_product - 19.100139).abs() < 1e-6);
//! # Ok::<(), lotwise::Error>(())
//! ```

mod blocks;
mod cut;
mod evaluate;
mod grid;
mod last_row;
mod limits;
mod matching;
mod optimize;
mod phase_type;
mod price;
mod reach;
mod sojourn;

pub use evaluate::evaluate;
pub use matching::Matched;
pub use optimize::{BestFixed, BestTable, Bounds, Progress, optimize};
// The released name of `BestTable`.
#[cfg_attr(not(released_paths), doc(hidden))]
pub use optimize::BestTable as Optimum;
pub use phase_type::PhaseType;
pub use price::Price;

use crate::{Error, Result};

/// How long orders take to arrive, and what the delay to jobs costs.
#[derive(Clone, Debug, PartialEq)]
pub struct LeadTime {
    distribution: PhaseType,
    shortage_cost: f64,
}

impl LeadTime {
    /// A lead time whose delay to jobs costs `shortage_cost`.
    ///
    /// # Errors
    ///
    /// If the shortage cost is negative or not finite.
    pub fn new(distribution: PhaseType, shortage_cost: f64) -> Result<Self> {
        if !(shortage_cost.is_finite() && shortage_cost >= 0.0) {
            return Err(Error::Input(
                "the shortage cost must be a finite number, zero or more".into(),
            ));
        }
        // The magnitude turns −0 into 0.
        Ok(Self { distribution, shortage_cost: shortage_cost.abs() })
    }

    /// The time from placing an order to its delivery.
    pub fn distribution(&self) -> &PhaseType {
        &self.distribution
    }

    /// The cost of delaying one job for one unit of time, beyond what unlimited stock would give.
    pub fn shortage_cost(&self) -> f64 {
        self.shortage_cost
    }
}
