//! Exact prices and optima: the paper's model on the heap, and the textbook's with no machine.

mod band;
pub mod cycle;
mod dense;
pub(crate) mod evaluate;
mod large_orders;
pub mod lead_time;
pub(crate) mod limits;
pub(crate) mod lumps;
pub(crate) mod no_machine;
pub(crate) mod optimize;
pub(crate) mod optimum;
pub mod policy;
pub(crate) mod precision;
mod qbd;
mod r_related;
