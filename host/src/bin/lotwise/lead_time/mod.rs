//! The flags and output for lead times.

mod args;

pub use args::LeadArgs;
