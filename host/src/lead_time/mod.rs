//! Pricing and optimising when orders take time to arrive.

mod matching;
mod phase_type;

pub use matching::Matched;
pub use phase_type::PhaseType;

use crate::{Error, Result};

/// How long orders take to arrive, and what the delay to jobs costs.
#[derive(Clone, Debug, PartialEq)]
pub struct LeadTime {
    distribution: PhaseType,
    shortage_cost: f64,
}

impl LeadTime {
    /// Checks that the shortage cost is finite and not negative.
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
