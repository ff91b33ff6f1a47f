//! A shop goes in, and advice comes out. This is the only place that picks a method.

mod advice;
pub(crate) mod batch;
pub(crate) mod batch_options;
pub(crate) mod catalogue;
mod family;
mod formulas;
mod guess;
mod judge;
mod lots;
mod lumpy;
mod materials;
mod method;
mod normal;
pub(crate) mod outlook;
mod part;
mod parts;
mod planned;
mod pricing;
pub mod replay;
mod target;
mod totals;
mod tuner;
pub mod workshop;

pub(crate) use advice::Doubt;
pub use advice::{Advice, AdviceOptions, PricedRule};
pub use catalogue::{Answered, Summary};
pub use materials::AdviceByMaterial;
pub use method::{advise, price};
pub use outlook::Outlook;
pub use part::PartAdvice;
pub use parts::{PartsList, PartsOptions};
pub use totals::Totals;
