#![doc = include_str!("../README.md")]
#![warn(clippy::missing_errors_doc, missing_docs)]

pub mod advise;
mod error;
pub mod exact;
pub mod model;
mod progress;
pub mod read;
pub mod simulate;
mod table;
pub mod write;

pub use advise::{Advice, AdviceOptions, PartsList, PartsOptions, advise};
pub use error::{Error, Result};
pub use exact::evaluate::{Price, evaluate, stock_distribution};
pub use exact::limits::Method;
pub use exact::optimize::{Optimizer, optimize};
pub use exact::optimum::Optimum;
pub use exact::precision::Precision;
pub use lotwise_core::optimizer::{BestConstant, Rules};
pub use lotwise_core::{Policy, System, Table, WhenEmpty};
pub use model::{History, Shop, TimeUnit};
pub use progress::{OnProgress, Progress, QUIET};
pub use read::Inputs;
pub use table::{ColumnRule, Decimal, SheetOptions};

// Released paths keep working. The check of releases shows them, since it passes over hidden ones.
#[cfg_attr(not(released_paths), doc(hidden))]
pub use {
    advise::replay,
    exact::{cycle, lead_time},
    read::{fit, job_log},
    write::{batch, output, report},
};

/// The policies of [`exact::policy`], and the languages that they are exported in.
#[cfg_attr(not(released_paths), doc(hidden))]
pub mod policy {
    pub use crate::exact::policy::{AnyPolicy, PolicyList, PolicyTable};
    pub use crate::write::Language;
}
