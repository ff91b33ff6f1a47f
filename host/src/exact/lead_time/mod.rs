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
//!
//! # Methods
//!
//! The state is the queue, the stock, the size on order and its phase. Pricing keeps the states that the
//! table reaches, and takes the quicker of two methods. The tests compare them to 1e-10.
//!
//! | Method | Work | Suits |
//! | --- | --- | --- |
//! | A matrix for each queue length (a quasi-birth-and-death process) | p³ for each row of the table, with p states at a queue length | Few states, at any load |
//! | Passes from one order to the next, solved by GMRES. They cut the queue where under 1e-13 of the delay happens. | Q × R × Z × k for each pass. Most passes follow only sizes a twelfth apart, and an exact one corrects them. | Many states, and the optimiser |
//!
//! | Factor | Counts | In the optimiser, about |
//! | --- | --- | --- |
//! | Q | Queue lengths | The greater of 33 / ln(sustained rate / arrival rate) and 35 times the jobs that arrive in an exponential lead time. The first is 320 at a load of 0.9 and 3,300 at 0.99. A steadier lead time lowers the second. |
//! | R | Stocks that may order | The jobs that the machine could finish in three to nine lead times |
//! | Z | Sizes | 1.5 times the best fixed size, plus half of R |
//! | k | Phases | As given, or k²/2 with moves between all phases |
//!
//! So time grows with the order size, the phases, and up to the cube of the jobs in a lead time. A table
//! that barely keeps up, as under a tight `--max-order`, takes tens of times more passes.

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
