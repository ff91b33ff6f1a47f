//! Version 1 of the saved state. The order and the types of these fields are the format.

use lotwise_core::controller::{Deliveries, Estimate, Event, Rates};
use lotwise_core::{Error, Policy, WhenEmpty};
use serde::{Deserialize, Serialize};

use crate::TABLE;
use crate::machine::{Machine, Numbered};
use crate::protocol::Sizes;

#[derive(Serialize, Deserialize)]
pub struct Record {
    queue: u32,
    stock: u32,
    on_order: u32,
    clock: Option<u32>,
    order_cost: f32,
    holding_cost: f32,
    memory: u32,
    threshold: f32,
    max_order: Option<u32>,
    pack_size: u32,
    always_stocked: bool,
    instant_deliveries: bool,
    steps: Option<u32>,
    arrivals: SavedEstimate,
    services: SavedEstimate,
    adaptive: bool,
    follows_table: bool,
    sizes: Sizes,
    planned_for: Option<(f32, f32)>,
    /// The id, the event and the order.
    last_numbered: Option<(u32, SavedEvent, Option<u32>)>,
}

/// The mean time, its weight and the pending seconds.
type SavedEstimate = (f32, u32, u32);

#[derive(Clone, Copy, Serialize, Deserialize)]
enum SavedEvent {
    Arrived,
    Finished,
    Delivered(Option<u32>),
    Stock(u32),
    Queue(u32),
}

impl Record {
    pub fn of(machine: &Machine<'_>) -> Self {
        let state = machine.controller.state();
        let settings = &state.settings;
        let saved = |mean: Estimate<f32>| (mean.mean_time, mean.weight, mean.pending_ticks);
        Self {
            queue: state.shop.queue,
            stock: state.shop.stock,
            on_order: state.shop.on_order,
            clock: state.clock,
            order_cost: settings.order_cost,
            holding_cost: settings.holding_cost,
            memory: settings.memory,
            threshold: settings.replan_threshold,
            max_order: settings.rules.max_order,
            pack_size: settings.rules.pack_size,
            always_stocked: settings.rules.when_empty == WhenEmpty::Restock,
            instant_deliveries: settings.deliveries == Deliveries::Instant,
            steps: machine.steps,
            arrivals: saved(state.arrivals),
            services: saved(state.services),
            adaptive: state.adaptive,
            follows_table: machine.controller.table().is_some(),
            sizes: machine.sizes(),
            planned_for: state.planned_for.map(|rates| (rates.arrival_rate, rates.service_rate)),
            last_numbered: machine
                .last_numbered
                .and_then(|last| Some((last.id, SavedEvent::of(last.event)?, last.order))),
        }
    }

    /// Puts `machine` in this state, or leaves it alone if no controller could have been in it.
    pub fn restore(&self, machine: &mut Machine<'_>) -> Result<(), Error> {
        let mut state = machine.controller.state().clone();
        (state.shop.queue, state.shop.stock) = (self.queue, self.stock);
        (state.shop.on_order, state.clock) = (self.on_order, self.clock);

        let settings = &mut state.settings;
        (settings.order_cost, settings.holding_cost) = (self.order_cost, self.holding_cost);
        (settings.memory, settings.replan_threshold) = (self.memory, self.threshold);
        (settings.rules.max_order, settings.rules.pack_size) = (self.max_order, self.pack_size);
        settings.rules.when_empty =
            if self.always_stocked { WhenEmpty::Restock } else { WhenEmpty::Wait };
        settings.deliveries =
            if self.instant_deliveries { Deliveries::Instant } else { Deliveries::Reported };

        let estimates = [&mut state.arrivals, &mut state.services];
        for (estimate, saved) in estimates.into_iter().zip([self.arrivals, self.services]) {
            (estimate.mean_time, estimate.weight, estimate.pending_ticks) = saved;
        }
        state.adaptive = self.adaptive;
        state.set_policy(Policy::new(&self.sizes)?)?;
        state.planned_for = self
            .planned_for
            .map(|(arrival_rate, service_rate)| Rates { arrival_rate, service_rate });

        machine.controller.restore(state)?;
        if self.follows_table {
            machine.controller.follow_table(TABLE);
        }
        machine.steps = self.steps;
        machine.last_numbered = self.last_numbered.map(|(id, event, order)| Numbered {
            id,
            event: event.into(),
            order,
        });
        Ok(())
    }
}

impl SavedEvent {
    fn of(event: Event) -> Option<Self> {
        match event {
            Event::JobArrived => Some(Self::Arrived),
            Event::JobFinished => Some(Self::Finished),
            Event::Delivered(units) => Some(Self::Delivered(units)),
            Event::StockCounted(units) => Some(Self::Stock(units)),
            Event::QueueCounted(jobs) => Some(Self::Queue(jobs)),
            _ => None,
        }
    }
}

impl From<SavedEvent> for Event {
    fn from(event: SavedEvent) -> Self {
        match event {
            SavedEvent::Arrived => Self::JobArrived,
            SavedEvent::Finished => Self::JobFinished,
            SavedEvent::Delivered(units) => Self::Delivered(units),
            SavedEvent::Stock(units) => Self::StockCounted(units),
            SavedEvent::Queue(jobs) => Self::QueueCounted(jobs),
        }
    }
}
