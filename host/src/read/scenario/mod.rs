//! Scenario files, which give flags in TOML.
//!
//! With the `cli` feature, `expand` lays a file under a command line. So every flag is a key, with
//! the same checks. Any other program has [`Inputs::add_scenario`](crate::Inputs::add_scenario).

#[cfg(feature = "cli")]
mod command_line;
#[cfg(feature = "cli")]
mod file;
#[cfg(feature = "cli")]
mod keys;
#[cfg(feature = "cli")]
mod merge;
#[cfg(feature = "cli")]
mod setting;
mod text;
#[cfg(feature = "cli")]
mod typed;
#[cfg(feature = "cli")]
mod unit;

#[cfg(feature = "cli")]
pub use command_line::{CommandLine, expand, with_flag};
