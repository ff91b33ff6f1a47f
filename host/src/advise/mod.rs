//! A shop goes in, and advice comes out. This is the only place that picks a method.
//!
//! ```
//! use lotwise::advise::{AdviceOptions, advise};
//! use lotwise::read::{Inputs, Shop};
//!
//! let mut inputs = Inputs::default();
//! (inputs.arrival_rate, inputs.lead_time) = (Some(1.5), Some(2.0));
//! (inputs.order_cost, inputs.holding_cost) = (Some(100.0), Some(20.0));
//! inputs.shortage_cost = Some(150.0);
//!
//! let advice = advise(&Shop::new(&inputs)?, &AdviceOptions::default())?;
//! assert_eq!(advice.best().rule.levels(), [4, 8]);
//! assert!(advice.headline().ends_with("falls below 4, order up to 8."));
//! # Ok::<(), lotwise::Error>(())
//! ```

mod advice;
pub(crate) mod catalogue;
mod formulas;
mod guess;
mod lots;
mod lumpy;
mod materials;
mod method;
pub(crate) mod outlook;
pub(crate) mod part;
mod planned;
mod pricing;
pub mod replay;
mod target;
mod tuner;
pub mod workshop;

pub use advice::{Advice, AdviceOptions, PricedRule};
pub use materials::AdviceByMaterial;
pub use method::{advise, price};
pub use part::Totals;
