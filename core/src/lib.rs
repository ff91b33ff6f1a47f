#![doc = include_str!("../README.md")]
#![no_std]
#![warn(clippy::missing_errors_doc, missing_docs, missing_debug_implementations)]

mod calendar;
mod constant;
pub mod controller;
pub mod cycle;
mod envelope;
mod error;
mod evaluation;
pub mod g_related;
pub mod learner;
mod matrix;
pub mod min_max;
pub mod optimizer;
mod policy;
mod real;
mod root;
mod series;
pub mod shelf;
mod spectrum;
pub mod sweep;
mod system;
mod table;
mod vector;

pub use calendar::Calendar;
pub use constant::{ConstantPolicy, WhenEmpty};
pub use error::{Error, Quantity};
pub use evaluation::Evaluation;
pub use matrix::{Matrices, MatrixWorkspace};
pub use policy::Policy;
pub use real::Real;
pub use system::System;
pub use table::Table;
