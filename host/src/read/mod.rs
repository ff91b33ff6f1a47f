//! From flags and files to a shop.
//!
//! Flags, scenario keys and a catalogue's cells all fill [`Inputs`], and [`Shop`] checks them
//! for advice, or [`Workshop`] for the exact methods.

mod bill;
mod bill_lines;
pub(crate) mod catalogue;
mod daily;
mod demand;
mod faults;
pub mod fit;
mod holding;
mod inputs;
pub mod job_log;
mod log_weeks;
mod policy_file;
mod previous;
mod receipts;
pub mod scenario;
mod shelf;
mod shop;
mod value;
mod workshop;

pub use crate::model::Shop;
pub use bill::BillOfMaterials;
pub use inputs::{Field, Inputs};
pub use policy_file::Saved;
pub(crate) use policy_file::{POLICY_FILE, RULE_FILE, StoredFormat};
pub use previous::PreviousRules;
pub(crate) use receipts::Receipt;
pub use receipts::Receipts;
pub use shelf::{Shelf, ShelfBin};
pub(crate) use value::{Form, Value};
pub use workshop::Workshop;
