use super::{Plan, ROUNDING};
use crate::System;
use crate::exact::lead_time::PhaseType;
use crate::exact::lead_time::last_row::Routine;
use crate::exact::lead_time::limits::Extent;
use crate::exact::lead_time::sojourn::Sojourn;

/// A first cut leaves a chance beyond it that is about this much less than what may be lost.
const SPARE: f64 = 3e-4;

/// The rates out of a state.
#[derive(Clone, Debug)]
pub struct Rates {
    pub arrival: f64,
    pub service: f64,
    pub sojourn: Sojourn,
}

/// How the shop moves with an order outstanding, or with none.
#[derive(Clone, Debug)]
pub struct Stage {
    /// By whether jobs are admitted, and whether the machine works.
    rates: [[Rates; 2]; 2],
    /// The chance of starting in each phase, and the rate of delivery from it.
    pub initial: Vec<f64>,
    pub exits: Vec<f64>,
}

impl Stage {
    fn new(
        system: &System<f64>,
        [initial, exits]: [&[f64]; 2],
        sojourn: impl Fn(f64) -> Sojourn,
    ) -> Self {
        let rates =
            |arrival, service| Rates { arrival, service, sojourn: sojourn(arrival + service) };
        let rates = [0.0, system.arrival_rate()]
            .map(|arrival| [0.0, system.service_rate()].map(|service| rates(arrival, service)));
        Self { rates, initial: initial.to_vec(), exits: exits.to_vec() }
    }

    pub fn phases(&self) -> usize {
        self.exits.len()
    }

    #[inline(always)]
    pub fn rates(&self, cut: usize, (queue, stock): (usize, usize)) -> &Rates {
        &self.rates[usize::from(queue < cut)][usize::from(queue > 0 && stock > 0)]
    }
}

/// All that the passes need besides a plan.
#[derive(Clone, Debug)]
pub struct Workshop<'a> {
    pub system: &'a System<f64>,
    pub lead: &'a PhaseType,
    /// Roughly how the plans behave while the queue is long. It guides the work, not the answer.
    pub routine: Routine,
    pub waiting: Stage,
    pub on_order: Stage,
}

impl<'a> Workshop<'a> {
    pub fn new(system: &'a System<f64>, lead: &'a PhaseType, routine: Routine) -> Self {
        // No plan waits at the cut without stock, where nothing could happen. Any stay does there.
        let stay = |rate: f64| 1.0 / if rate > 0.0 { rate } else { system.service_rate() };
        let waiting = Stage::new(system, [&[1.0], &[0.0]], |rate| Sojourn::of_length(stay(rate)));
        let phases = [lead.initial(), lead.exit_rates()];
        let on_order = Stage::new(system, phases, |rate| Sojourn::new(lead, rate));
        Self { system, lead, routine, waiting, on_order }
    }

    /// The phases that an order may start in, each with its chance.
    pub fn starts(&self) -> Vec<(usize, f64)> {
        self.lead.initial().iter().copied().enumerate().filter(|start| start.1 > 0.0).collect()
    }

    /// The work for one size on order, in phases of an Erlang distribution.
    pub fn weight(&self) -> usize {
        self.on_order.rates[0][0].sojourn.weight()
    }

    /// A cut that is probably long enough. It is beyond the rows that `plan` has.
    pub fn likely_cut(&self, plan: &Plan) -> usize {
        let queue = self.likely_queue(ROUNDING);
        queue.max(plan.cut() + queue / 4 + 1)
    }

    /// The longest queue that counts: one that chance builds up, or one late delivery. The
    /// share `lost` of the delay may happen beyond it.
    pub fn likely_queue(&self, lost: f64) -> usize {
        self.queue_at(self.routine.sustained_rate, lost)
    }

    /// The same, if a long queue is served at the rate `sustained`.
    pub fn queue_at(&self, sustained: f64, lost: f64) -> usize {
        let (arrivals, mean) = (self.system.arrival_rate(), self.lead.mean());
        let lateness = self.lead.standard_deviation() * (self.lead.standard_deviation() / mean);
        let decay = (sustained / arrivals).min(1.0 + 1.0 / (arrivals * lateness));
        (-(SPARE * lost).ln() / decay.ln() + 2.0 * arrivals * mean + 4.0) as usize
    }

    pub fn extent(&self, plan: &Plan, cut: usize) -> Extent {
        Extent {
            queues: cut.saturating_add(1),
            stocks: plan.sizes.shape.stocks,
            largest_order: plan.by_size.last().map_or(0, |all| all.size),
            orders: plan.by_size.len() * self.weight(),
        }
    }
}
