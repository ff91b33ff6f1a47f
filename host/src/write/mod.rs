//! Shows what was found: as words, JSON, tables, pages, ERP files and source code.

mod advice;
pub(crate) mod catalogue;
pub(crate) mod csv;
mod erp;
pub(crate) mod numbers;
pub(crate) mod page;
mod parts;
mod rule;

pub use catalogue::Format;
pub use erp::{Erp, ErpOptions};
pub use parts::{PartsList, PartsOptions};
