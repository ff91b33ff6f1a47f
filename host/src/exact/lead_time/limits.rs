//! What pricing and optimising take on. The limits keep each to about a gigabyte.

use super::PhaseType;
use crate::{Error, Result, System};

const LARGEST_ORDER: usize = 20_000;
const HIGHEST_REORDER_POINT: usize = 2000;

/// Queue lengths × stocks in hand.
const MOST_CELLS: f64 = 2e7;

/// Queue lengths × stocks that order. Each is an unknown of a linear system.
const MOST_DECISIONS: f64 = 5e6;

/// Queue lengths × stocks that order × sizes × phases. One pass visits each.
const MOST_STATES: f64 = 1e10;

/// The work after which a search settles for the table that it has: some minutes.
pub(super) const MOST_SEARCH_WORK: f64 = 3e11;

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

    /// In nanoseconds or so. Each size takes some time for each front, however short that is.
    pub fn work_of_a_pass(&self) -> f64 {
        self.states() / 2.0 + self.cells() + 30.0 * self.queues as f64 * (self.orders + 1) as f64
    }

    fn decisions(&self) -> f64 {
        self.queues as f64 * self.stocks as f64
    }

    pub fn check(&self) -> Result<()> {
        let smaller = "count in larger units";
        // Queue lengths grow with the load and with the jobs in a lead time, and stocks with those.
        let lighter = "both grow with the jobs in one lead time, and the first with the load, so \
                       count in larger units, leave more spare capacity";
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
                 {needed:.1e}; {cure}, get a rule from `lotwise advise`, or try a policy with \
                 `lotwise simulate`"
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
