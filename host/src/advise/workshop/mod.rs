//! The questions that a [`Workshop`](crate::read::Workshop) answers, each by the method that suits it.
//!
//! ```
//! use lotwise::Precision;
//! use lotwise::read::{Inputs, Workshop};
//!
//! let mut inputs = Inputs::default();
//! (inputs.arrival_rate, inputs.service_rate) = (Some(0.3), Some(1.0));
//! (inputs.order_cost, inputs.holding_cost) = (Some(30.0), Some(1.0));
//!
//! let best = Workshop::new(&inputs)?.optimize(Precision::F64, &mut |_share| ())?;
//! assert!(best.to_string().contains("Cost per job: 13.422609"));
//! # Ok::<(), lotwise::Error>(())
//! ```

mod method;
mod risk;
pub(crate) mod study;

pub use method::{CrossCheck, PricedPolicy, Solution};
pub(crate) use method::{Proof, SimpleRule};
pub use risk::{CycleQuestions, CycleRisk, SimulatedPolicy};
