#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

pub mod batch;
pub mod cycle;
mod dense;
mod error;
pub mod fit;
pub mod job_log;
pub mod lead_time;
pub mod output;
pub mod policy;
mod qbd;
mod r_related;
pub mod replay;
pub mod report;
mod sheet;
pub mod simulate;

pub use error::{Error, Result};
pub use lotwise_core::optimizer::{BestConstant, Rules};
pub use lotwise_core::{Evaluation, Policy, System, Table, WhenEmpty};
pub use sheet::{Decimal, SheetOptions};
