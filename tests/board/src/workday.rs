use lotwise_core::controller::Event;
use rand::RngExt;

use crate::{Random, field, seeded};

/// Arrivals per hour, for a few hundred events each. The machine finishes one job an hour.
const DEMANDS: [f64; 5] = [0.3, 0.7, 1.6, 0.2, 0.5];
const EVENTS_PER_DEMAND: u32 = 400;

const CHANGES: [&str; 14] = [
    "costs 280 1",
    "costs 30 1",
    "costs 12.5 0.35",
    "guess 0.5 1.1",
    "set memory 50",
    "set pack_size 2",
    "set pack_size 1",
    "set max_order 20",
    "set always_stocked yes",
    "set always_stocked no",
    "follow 0,4,5,6,7,8,8,9,8,7,7,8",
    "follow table",
    "follow adaptive",
    "follow adaptive",
];

/// Makes up a workshop's events, going by the board's replies as a workshop would.
pub struct Workday {
    random: Random,
    queue: u32,
    stock: u32,
    on_order: u32,
    /// The last event's time. It wraps around early in the run.
    pub time: u32,
    /// The last event's id.
    pub id: u32,
}

impl Workday {
    pub fn new(seed: u64) -> Self {
        let time = u32::MAX - 300_000;
        Self { random: seeded(seed), queue: 0, stock: 0, on_order: 0, time, id: 0 }
    }

    /// The next event, and its line.
    pub fn event(&mut self) -> (Event, String) {
        let arrivals = DEMANDS[(self.id / EVENTS_PER_DEMAND) as usize % DEMANDS.len()];
        let finishes = if self.queue > 0 && self.stock > 0 { 1.0 } else { 0.0 };
        let deliveries = if self.on_order > 0 { 3.0 } else { 0.0 };
        let total = arrivals + finishes + deliveries;
        let hours = -(1.0 - self.random.random::<f64>()).ln() / total;
        if self.random.random_bool(0.97) {
            self.time = self.time.wrapping_add((hours * 3600.0) as u32);
        }
        self.id += 1;

        let (draw, count) = (self.random.random_range(0.0..total), self.random.random_range(0..9));
        let (event, words) = match self.random.random_range(0..200) {
            0 => (Event::StockCounted(count), format!("stock {count}")),
            1 => (Event::QueueCounted(count), format!("queue {count}")),
            2 => (Event::Delivered(Some(count)), format!("delivered {count}")),
            _ if draw < arrivals => (Event::JobArrived, "arrived".into()),
            _ if draw < arrivals + finishes => (Event::JobFinished, "finished".into()),
            _ => (Event::Delivered(None), "delivered".into()),
        };
        (event, format!("{words} @{} #{}", self.time, self.id))
    }

    /// Now and then, a line that changes the settings.
    pub fn change(&mut self) -> Option<&'static str> {
        self.random.random_bool(0.01).then(|| CHANGES[self.random.random_range(0..CHANGES.len())])
    }

    /// Takes the board's reply to an event.
    pub fn hear(&mut self, reply: &str) {
        [self.queue, self.stock, self.on_order] =
            ["queue", "stock", "on_order"].map(|name| field(reply, name).parse().unwrap());
    }
}
