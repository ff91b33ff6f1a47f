//! Shows what was found: as words, JSON, tables, pages, ERP files and source code.

mod advice;
pub mod batch;
pub(crate) mod catalogue;
pub(crate) mod csv;
mod draft;
mod erp;
mod log;
pub(crate) mod numbers;
pub mod output;
pub(crate) mod page;
mod part_columns;
mod part_warnings;
mod parts;
mod policy_file;
mod protocol;
pub mod report;
mod rule_source;
mod shelf;
mod shelf_lines;
mod shop_page;
mod shop_plan;
mod source;
mod totals;
mod track_records;
mod workbook;
mod workshop;

pub use crate::advise::{PartsList, PartsOptions};
pub use crate::model::{Erp, ErpOptions};
pub use crate::table::Format;
pub use source::Language;
pub use track_records::TrackRecords;

/// An answer that has a form in JSON, beside the words that it displays as.
pub trait ToJson {
    /// The object that the command line prints with `--json`.
    fn to_json(&self) -> serde_json::Value;
}
