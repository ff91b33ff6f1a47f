//! The saved state's fields. Their order and their types are the format.
//!
//! Version 1 is [`Basics`]. Version 2 adds [`Supplier`], and then three lists, and may end with
//! what `demand` holds. Each part is read and written out of line, so that no two share the stack.
//!
//! The firmware writes version 2, and reads 1 and 2.
//!
//! | Addresses | Contents |
//! | --- | --- |
//! | `0x00000` to `0x1ffff` | The program |
//! | `0x20000` to `0x3bfff` | Records: a `sequential-storage` 8 map with one-byte keys |
//! | `0x3c000` to `0x3ffff` | Receipts: a second such map. Key 0 has the number of the last record that was written whole. |
//!
//! No item has over 256 bytes, and each starts with its record's number (four bytes, little-endian). Key 0
//! holds a record's head: the number, the version (one byte), the key set (one byte, 0 or 1), and up to 250
//! bytes of the fields. Each further 250 bytes are a piece, and piece n is under key 2n − 1 plus the key set.
//! The head is written last. A record with pieces takes the other key set than the record before, which so
//! stays whole. Version 1 has no key set and no pieces.
//!
//! The fields are in [postcard](https://postcard.jamesmunns.com)'s encoding. A `?` marks an option, and `[…]` a sequence.
//!
//! | From version | Fields | Types |
//! | --- | --- | --- |
//! | 1 | Queue, stock, units on order, time of the last event | `u32`, `u32`, `u32`, `u32?` |
//! | 1 | Order cost, holding cost, memory, threshold | `f32`, `f32`, `u32`, `f32` |
//! | 1 | Maximum order, pack size, always stocked, instant deliveries, steps | `u32?`, `u32`, `bool`, `bool`, `u32?` |
//! | 1 | For arrivals, then for services: mean hours, its weight in jobs, seconds toward the next job | `f32`, `u32`, `u32`, twice |
//! | 1 | Adaptive, follows the table, the policy's sizes | `bool`, `bool`, `[u32]` |
//! | 1 | The arrival and service rates of the last plan | `(f32, f32)?` |
//! | 1 | The last id, its event and its order | `(u32, event, u32?)?` |
//! | 2 | State lost, clock set since the last arrival | `bool`, `bool` |
//! | 2 | Shortage cost, minimum order, lead memory | `f32?`, `u32`, `u32` |
//! | 2 | The lead time's mean, variance and weight | Three `f32` |
//! | 2 | The last lead time if it was unusual, with the mean and the variance before it | `(f32, f32, f32)?` |
//! | 2 | The mean, variance and weight of a job's units | Three `f32` |
//! | 2 | The last plan's lead time, its standard deviation, and the mean and mean square of a job's units | `(f32, f32, f32, f32)?` |
//! | 2 | Jobs finished, those of them held up, waiting jobs held up | Three `u32` |
//! | 2 | The last order's number, and that of the order which answered the last id | `u16`, `u16?` |
//! | 2 | What the jobs past the list of units need, beyond one each | `u32` |
//! | 2 | Open orders: number, size, units to come, seconds open, the board's own | `[(u16, u32, u32, u32, bool)]` |
//! | 2 | The units of the oldest jobs, and the rule's rows of need, min and max | `[u32]`, `[(u32, u32, u32)]` |
//! | 2, only if one is set | The byte 3, the service level, bursts, and the shifts' first and last minutes from Monday | `u8`, `f32?`, `bool`, `[(u16, u16)]` |
//! | The same | The learner, then the other fields of `controller::Periods` in their order | 14 `f32`, four `u32`, `f32`, two `u32`, `bool` |
//!
//! An event is 0 for arrived, 1 for finished, 2 and a `u32?` for delivered, 3 and a `u32` for stock, or 4 and a
//! `u32` for queue. Version 2 adds 5 and 6 with a `u32` for arrived and finished with units, 7 with a `u16` and a
//! `u32?` for a delivery by number, and 8 with a `u32` for ordered. Units on order in version 1 become order 1.
//! Later firmware may append fields, which this one passes over.

use heapless::Vec;
use lotwise_core::controller::{
    Deliveries, Estimate, Event, MAX_OPEN_ORDERS, MAX_ROWS, MAX_SIZED_JOBS, OpenOrder, Rates,
    Spread, Supply, Surprise,
};
use lotwise_core::{Policy, WhenEmpty};
use serde::{Deserialize, Serialize};

use super::demand;
use super::stream::{Sink, Source};
use crate::State;
use crate::machine::{Machine, Notes, Numbered};
use crate::protocol::Sizes;

/// The policy's sizes are borrowed for writing, and owned for reading.
#[derive(Serialize, Deserialize)]
struct Basics<S> {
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
    sizes: S,
    planned_for: Option<(f32, f32)>,
    /// The id, the event and the order.
    last_numbered: Option<(u32, SavedEvent, Option<u32>)>,
}

#[derive(Serialize, Deserialize)]
struct Supplier {
    state_lost: bool,
    clock_was_set: bool,
    shortage_cost: Option<f32>,
    min_order: u32,
    lead_memory: u32,
    lead_time: SavedSpread,
    /// An unusual lead time, and the mean and the variance before it.
    surprise: Option<[f32; 3]>,
    job_units: SavedSpread,
    planned_supply: Option<[f32; 4]>,
    /// The finished jobs, those of them that were held up, and those still in the shop that were.
    hold_ups: [u32; 3],
    last_order: u16,
    /// The number of the order that answered the last id.
    answered_number: Option<u16>,
    /// What the jobs past the list of sizes need, beyond one unit each.
    extra_units: u32,
}

/// The mean time, its weight and the pending seconds.
type SavedEstimate = (f32, u32, u32);

/// The mean, the variance and their weight.
type SavedSpread = [f32; 3];

/// The number, the size, the units to come, the age, and whether the board asked for it.
type SavedOrder = (u16, u32, u32, u32, bool);

#[derive(Clone, Copy, Serialize, Deserialize)]
enum SavedEvent {
    Arrived,
    Finished,
    Delivered(Option<u32>),
    Stock(u32),
    Queue(u32),
    ArrivedFor(u32),
    FinishedWith(u32),
    OrderDelivered(u16, Option<u32>),
    Ordered(u32),
}

/// Writes the newest version.
pub fn write(machine: &Machine<'_>, mut sink: Sink<'_>) {
    let state = machine.controller.state();
    Basics::write(machine, &mut sink);
    Supplier::write(state, &machine.notes, &mut sink);
    sink.put(&state.open_orders().len());
    for order in state.open_orders() {
        sink.put::<SavedOrder>(&(
            order.number,
            order.size,
            order.outstanding,
            order.age,
            order.is_own,
        ));
    }
    sink.put(state.job_sizes().0);
    sink.put(state.rule().map_or(&[][..], |rule| rule.rows()));
    demand::write(state, &mut sink);
}

/// Puts `machine` in the saved state, or leaves it alone if no controller could have been in that.
///
/// What version 1 lacks stays as it is in `machine`.
pub fn read(machine: &mut Machine<'_>, version: u8, source: &mut Source<'_>) -> Option<()> {
    let mut state = machine.snapshot();
    let mut notes = machine.notes;
    let follows_table = Basics::read(source, &mut state, &mut notes)?;
    if version > 1 {
        let extra_units = Supplier::read(source, &mut state, &mut notes)?;
        read_orders(source, &mut state)?;
        read_jobs(source, &mut state, extra_units)?;
        read_rule(source, &mut state)?;
        demand::read(source, &mut state)?;
    }
    machine.restore(&state, follows_table, notes).ok()
}

#[inline(never)]
fn read_orders(source: &mut Source<'_>, state: &mut State) -> Option<()> {
    let mut orders = Vec::<_, MAX_OPEN_ORDERS>::new();
    for _ in 0..source.take::<u32>()? {
        let mut order = OpenOrder::default();
        (order.number, order.size, order.outstanding, order.age, order.is_own) =
            source.take::<SavedOrder>()?;
        orders.push(order).ok()?;
    }
    state.set_open_orders(&orders).ok()
}

#[inline(never)]
fn read_jobs(source: &mut Source<'_>, state: &mut State, extra_units: u32) -> Option<()> {
    let mut sizes = Vec::<_, MAX_SIZED_JOBS>::new();
    for _ in 0..source.take::<u32>()? {
        sizes.push(source.take()?).ok()?;
    }
    state.set_job_sizes(&sizes, extra_units).ok()
}

#[inline(never)]
fn read_rule(source: &mut Source<'_>, state: &mut State) -> Option<()> {
    let mut rows = Vec::<_, MAX_ROWS>::new();
    for _ in 0..source.take::<u32>()? {
        rows.push(source.take()?).ok()?;
    }
    if rows.is_empty() { Some(()) } else { state.set_rule(&rows).ok() }
}

impl<'a> Basics<&'a [u32]> {
    #[inline(never)]
    fn write(machine: &'a Machine<'_>, sink: &mut Sink<'_>) {
        let state = machine.controller.state();
        let settings = &state.settings;
        let saved = |mean: Estimate<f32>| (mean.mean_time, mean.weight, mean.pending_ticks);
        sink.put(&Self {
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
            steps: machine.notes.steps,
            arrivals: saved(state.arrivals),
            services: saved(state.services),
            adaptive: state.adaptive,
            follows_table: machine.controller.table().is_some(),
            sizes: machine.controller.policy().sizes(),
            planned_for: state.planned_for.map(|rates| (rates.arrival_rate, rates.service_rate)),
            last_numbered: machine
                .notes
                .last_numbered
                .and_then(|last| Some((last.id, SavedEvent::of(last.event)?, last.order))),
        });
    }
}

impl Basics<Sizes> {
    /// Returns whether the table is followed.
    #[inline(never)]
    fn read(source: &mut Source<'_>, state: &mut State, notes: &mut Notes) -> Option<bool> {
        let saved: Self = source.take()?;
        (state.shop.queue, state.shop.stock) = (saved.queue, saved.stock);
        (state.shop.on_order, state.clock) = (saved.on_order, saved.clock);

        let settings = &mut state.settings;
        (settings.order_cost, settings.holding_cost) = (saved.order_cost, saved.holding_cost);
        (settings.memory, settings.replan_threshold) = (saved.memory, saved.threshold);
        (settings.rules.max_order, settings.rules.pack_size) = (saved.max_order, saved.pack_size);
        settings.rules.when_empty =
            if saved.always_stocked { WhenEmpty::Restock } else { WhenEmpty::Wait };
        settings.deliveries =
            if saved.instant_deliveries { Deliveries::Instant } else { Deliveries::Reported };

        let estimates = [&mut state.arrivals, &mut state.services];
        for (estimate, saved) in estimates.into_iter().zip([saved.arrivals, saved.services]) {
            (estimate.mean_time, estimate.weight, estimate.pending_ticks) = saved;
        }
        state.adaptive = saved.adaptive;
        state.set_policy(Policy::new(&saved.sizes).ok()?).ok()?;
        state.planned_for = saved
            .planned_for
            .map(|(arrival_rate, service_rate)| Rates { arrival_rate, service_rate });

        notes.steps = saved.steps;
        notes.last_numbered = saved.last_numbered.map(|(id, event, order)| Numbered {
            id,
            event: event.into(),
            order,
            number: None,
        });
        Some(saved.follows_table)
    }
}

impl Supplier {
    #[inline(never)]
    fn write(state: &State, notes: &Notes, sink: &mut Sink<'_>) {
        let saved = |spread: Spread<f32>| [spread.mean, spread.variance, spread.weight];
        sink.put(&Self {
            state_lost: notes.state_lost,
            clock_was_set: state.clock_was_set,
            shortage_cost: state.settings.shortage_cost,
            min_order: state.settings.min_order,
            lead_memory: state.settings.lead_memory,
            lead_time: saved(state.lead_time),
            surprise: state
                .surprise
                .map(|last| [last.lead_time, last.usual_mean, last.usual_variance]),
            job_units: saved(state.job_units),
            planned_supply: state.planned_supply.map(|supply| {
                [supply.lead_time, supply.lead_time_sd, supply.mean_units, supply.mean_square_units]
            }),
            hold_ups: [state.hold_ups.finished, state.hold_ups.held_up, state.hold_ups.waiting],
            last_order: state.last_order,
            answered_number: notes.last_numbered.and_then(|last| last.number),
            extra_units: state.job_sizes().1,
        });
    }

    /// Returns the extra units, which go with the list of jobs.
    #[inline(never)]
    fn read(source: &mut Source<'_>, state: &mut State, notes: &mut Notes) -> Option<u32> {
        let saved: Self = source.take()?;
        (notes.state_lost, state.clock_was_set) = (saved.state_lost, saved.clock_was_set);
        let settings = &mut state.settings;
        (settings.shortage_cost, settings.min_order) = (saved.shortage_cost, saved.min_order);
        (settings.lead_memory, state.last_order) = (saved.lead_memory, saved.last_order);

        let spreads = [&mut state.lead_time, &mut state.job_units];
        for (spread, saved) in spreads.into_iter().zip([saved.lead_time, saved.job_units]) {
            [spread.mean, spread.variance, spread.weight] = saved;
        }
        state.surprise = saved.surprise.map(|[lead_time, usual_mean, usual_variance]| Surprise {
            lead_time,
            usual_mean,
            usual_variance,
        });
        state.planned_supply =
            saved.planned_supply.map(|[lead_time, lead_time_sd, mean_units, mean_square_units]| {
                Supply { lead_time, lead_time_sd, mean_units, mean_square_units }
            });
        [state.hold_ups.finished, state.hold_ups.held_up, state.hold_ups.waiting] = saved.hold_ups;
        if let Some(last) = &mut notes.last_numbered {
            last.number = saved.answered_number;
        }
        Some(saved.extra_units)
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
            Event::JobArrivedFor(units) => Some(Self::ArrivedFor(units)),
            Event::JobFinishedWith(units) => Some(Self::FinishedWith(units)),
            Event::OrderDelivered { number, units } => Some(Self::OrderDelivered(number, units)),
            Event::Ordered(units) => Some(Self::Ordered(units)),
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
            SavedEvent::ArrivedFor(units) => Self::JobArrivedFor(units),
            SavedEvent::FinishedWith(units) => Self::JobFinishedWith(units),
            SavedEvent::OrderDelivered(number, units) => Self::OrderDelivered { number, units },
            SavedEvent::Ordered(units) => Self::Ordered(units),
        }
    }
}
