//! What pricing and optimising take on. The limits keep each under a gigabyte.

use super::PhaseType;
use crate::{Error, Result, System};

const LARGEST_ORDER: usize = 20_000;
const HIGHEST_REORDER_POINT: usize = 1000;

/// Queue lengths × stocks in hand.
const MOST_CELLS: f64 = 1.5e7;

/// Queue lengths × stocks that order. Each is an unknown of a linear system.
const MOST_DECISIONS: f64 = 1.5e6;

/// Queue lengths × stocks that order × sizes × phases. One pass visits each.
const MOST_STATES: f64 = 5e8;

/// The work after which a search settles for the table that it has: some minutes.
pub(super) const MOST_SEARCH_WORK: f64 = 1e11;

/// How far any rate may be from the service rate, as a factor. Beyond it, chances underflow.
const WIDEST_RATIO: f64 = 1e30;

/// How much of the model a computation holds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub queues: usize,
    /// The stocks that may order, from 0 up.
    pub stocks: usize,
    pub largest_order: usize,
    /// The sizes times the phases.
    pub orders: usize,
}

impl Extent {
    pub fn cells(&self) -> f64 {
        self.queues as f64 * (self.stocks as f64 + self.largest_order as f64)
    }

    pub fn states(&self) -> f64 {
        self.decisions() * self.orders as f64
    }

    /// In visits to a state. The solver's own work on an unknown is that of up to a hundred.
    pub fn work_of_a_pass(&self) -> f64 {
        self.states() + 100.0 * self.decisions()
    }

    fn decisions(&self) -> f64 {
        self.queues as f64 * self.stocks as f64
    }

    pub fn check(&self) -> Result<()> {
        let (smaller, lighter) = ("count in larger units", "leave more spare capacity");
        let limits = [
            ("the order size", self.largest_order as f64, LARGEST_ORDER as f64, smaller),
            ("the reorder point", self.stocks as f64 - 1.0, HIGHEST_REORDER_POINT as f64, smaller),
            ("queue lengths × reorder points", self.decisions(), MOST_DECISIONS, lighter),
            ("queue lengths × stocks", self.cells(), MOST_CELLS, smaller),
            (
                "queue lengths × reorder points × sizes × phases",
                self.states(),
                MOST_STATES,
                "count in larger units, use fewer phases",
            ),
        ];
        match limits.into_iter().find(|&(_, needed, most, _)| needed > most) {
            None => Ok(()),
            Some((what, needed, most, cure)) => Err(Error::Limit(format!(
                "with a lead time, the limit on {what} is {most}, and this needs about \
                 {needed:.1e}; {cure}, or try a policy with `lotwise simulate`"
            ))),
        }
    }
}

pub(super) fn check_rates(system: &System<f64>, lead: &PhaseType) -> Result<()> {
    let phase_rates = (0..lead.phases()).map(|phase| lead.leave_rate(phase));
    let mut rates = phase_rates.chain([system.arrival_rate(), 1.0 / lead.mean()]);
    let range = 1.0 / WIDEST_RATIO..=WIDEST_RATIO;
    if rates.all(|rate| range.contains(&(rate / system.service_rate()))) {
        return Ok(());
    }
    Err(Error::Limit(format!(
        "the lead time and the time between jobs must be within a factor of {WIDEST_RATIO:e} of \
         the time that a job takes; check their units, or give a lead time of 0"
    )))
}
