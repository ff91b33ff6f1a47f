//! From flags and files to a shop.
//!
//! Flags, scenario keys and a catalogue's cells all fill [`Inputs`], and [`Shop`] checks them.

pub(crate) mod catalogue;
mod demand;
mod inputs;
mod rule_file;
mod shop;
mod value;

pub use inputs::{Field, Inputs};
pub(crate) use rule_file::{RULE_FORMAT, RULE_VERSION};
pub use shop::Shop;
pub(crate) use value::{Form, Value};
