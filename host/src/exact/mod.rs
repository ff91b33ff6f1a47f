//! Exact prices and optima.

pub(crate) mod no_machine;
