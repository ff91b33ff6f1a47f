#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

pub mod advise;
pub mod batch;
pub mod cycle;
mod dense;
mod error;
mod evaluate;
mod exact;
pub mod fit;
pub mod job_log;
mod large_orders;
pub mod lead_time;
mod limits;
mod optimize;
pub mod output;
pub mod policy;
mod precision;
mod qbd;
mod r_related;
pub mod read;
pub mod replay;
pub mod report;
mod sheet;
pub mod simulate;
pub mod write;

pub use error::{Error, Result};
pub use evaluate::{Method, Price, evaluate, stock_distribution};
pub use lotwise_core::optimizer::{BestConstant, Rules};
pub use lotwise_core::{Policy, System, Table, WhenEmpty};
pub use optimize::{Optimizer, Optimum, optimize};
pub use precision::Precision;
pub use sheet::{Decimal, SheetOptions};
