//! Shows what was found: as words, JSON, tables, pages, ERP files and source code.

mod advice;
pub mod batch;
pub(crate) mod catalogue;
pub(crate) mod csv;
mod erp;
mod log;
pub(crate) mod numbers;
pub mod output;
pub(crate) mod page;
mod parts;
mod policy_file;
pub mod report;
mod rule_source;
mod source;

pub use catalogue::Format;
pub use erp::{Erp, ErpOptions};
#[doc(hidden)]
pub use numbers::percent;
pub use parts::{PartsList, PartsOptions};
pub use source::Language;
