//! Host.
#![warn(missing_docs)]

mod error;
pub mod output;

pub use error::{Error, Result};
