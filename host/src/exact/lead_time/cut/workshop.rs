use super::{LANES, Plan};
use crate::System;
use crate::exact::lead_time::PhaseType;
use crate::exact::lead_time::last_row::Routine;
use crate::exact::lead_time::limits::Extent;
use crate::exact::lead_time::sojourn::Sojourn;

/// A first cut leaves a chance of about e to the minus this beyond it.
const CUT_DEPTH: f64 = 38.0;

/// The rates out of a state.
#[derive(Clone, Debug)]
pub struct Rates {
    pub arrival: f64,
    pub service: f64,
    /// The mean stay with nothing on order.
    pub stay: f64,
    /// The stay with an order outstanding.
    pub sojourn: Sojourn,
}

/// All that the passes need besides a plan.
#[derive(Clone, Debug)]
pub struct Workshop<'a> {
    pub system: &'a System<f64>,
    pub lead: &'a PhaseType,
    /// Roughly how the plans behave while the queue is long. It guides the work, not the answer.
    pub routine: Routine,
    /// By whether jobs are admitted, and whether the machine works.
    rates: [[Rates; 2]; 2],
}

impl<'a> Workshop<'a> {
    pub fn new(system: &'a System<f64>, lead: &'a PhaseType, routine: Routine) -> Self {
        let rates = |arrival: f64, service: f64| {
            let rate = arrival + service;
            // No plan waits at the cut without stock.
            let stay = if rate > 0.0 { 1.0 / rate } else { 0.0 };
            Rates { arrival, service, stay, sojourn: Sojourn::new(lead, rate) }
        };
        let rates = [0.0, system.arrival_rate()]
            .map(|arrival| [0.0, system.service_rate()].map(|service| rates(arrival, service)));
        Self { system, lead, routine, rates }
    }

    #[inline(always)]
    pub fn rates(&self, cut: usize, queue: usize, stock: usize) -> &Rates {
        &self.rates[usize::from(queue < cut)][usize::from(queue > 0 && stock > 0)]
    }

    /// The work for one size on order, in phases of an Erlang distribution.
    pub fn weight(&self) -> usize {
        self.rates[0][0].sojourn.weight()
    }

    /// A cut that is probably long enough. It is beyond the rows that `plan` has.
    pub fn likely_cut(&self, plan: &Plan) -> usize {
        let queue = self.likely_queue();
        queue.max(plan.cut() + queue / 4 + 1)
    }

    /// The longest queue that counts: one that chance builds up, or one late delivery.
    pub fn likely_queue(&self) -> usize {
        let (arrivals, mean) = (self.system.arrival_rate(), self.lead.mean());
        let lateness = self.lead.standard_deviation() * (self.lead.standard_deviation() / mean);
        let decay = (self.routine.sustained_rate / arrivals).min(1.0 + 1.0 / (arrivals * lateness));
        (CUT_DEPTH / decay.ln() + 2.0 * arrivals * mean + 4.0) as usize
    }

    pub fn extent(&self, plan: &Plan, cut: usize) -> Extent {
        Extent {
            queues: cut.saturating_add(1),
            stocks: plan.sizes.stocks(),
            largest_order: plan.sizes.cells.iter().max().map_or(0, |&size| size as usize),
            orders: plan.bands.len() * LANES * self.weight(),
        }
    }
}
