//! Pricing and optimising when orders are too large for a matrix over the stocks.
//!
//! The queue does not depend on the policy, and a job leaves q others behind with chance
//! (1 − ρ)ρ^q. So these methods work on the queue lengths that matter, whatever the order size.

mod price;
mod search;
mod values;

pub(crate) use price::OrderChain;
pub(crate) use search::{optimize, suits};

use lotwise_core::System;

/// The queue lengths to keep, so that the others have a chance of at most `neglected`.
fn queue_lengths(system: &System<f64>, neglected: f64) -> usize {
    ((neglected.ln() / system.load().ln()).ceil() as usize).saturating_add(3)
}

/// The orders of `size` after which the queue has forgotten its start, to the last digit.
fn passes_to_forget(system: &System<f64>, size: u32) -> f64 {
    let memory = (1.0 - system.load().sqrt()).powi(-2);
    8.0 + 40.0 * memory / f64::from(size)
}

/// The chances that a busy workshop next sees an arrival, or a finished job.
fn event_chances(system: &System<f64>) -> (f64, f64) {
    let finish = 1.0 / (1.0 + system.load());
    (system.load() * finish, finish)
}
