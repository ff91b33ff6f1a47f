use lotwise_core::controller::{Event, MAX_OPEN_ORDERS, MAX_ROWS, MAX_SIZED_JOBS};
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

/// What a shop with a supplier sends instead.
const SUPPLIER_CHANGES: [&str; 14] = [
    "set shortage_cost 5",
    "set shortage_cost 20",
    "set shortage_cost 0.5",
    "lead_time 6",
    "lead_time 12 3",
    "set lead_memory 8",
    "set min_order 5",
    "set min_order 1",
    "set pack_size 3",
    "set pack_size 1",
    "follow rule 0:14:15,4:18:19,9:22:23",
    "follow rule 0:200:210,1:201:211,2:202:212,3:203:213,4:204:214,5:205:215,6:206:216,7:207:217",
    "follow adaptive",
    "follow adaptive",
];

/// Lines that fill every list of the saved state with long numbers, after `set shortage_cost`.
pub fn longest_record() -> Vec<String> {
    let row = |row: u32| format!("{0}:{0}:{0}", 300_000_000 + row);
    let mut lines = vec!["queue 0".to_owned(), "stock 1000000000".to_owned()];
    lines.push(format!("follow rule {}", row(0)));
    lines.extend((1..MAX_ROWS as u32).map(|next| format!("rows {}", row(next))));
    lines.extend((0..MAX_SIZED_JOBS + 2).map(|_| "arrived units=3000000".to_owned()));
    // One order may be open already.
    lines.extend((1..MAX_OPEN_ORDERS).map(|_| "ordered 100000000".to_owned()));
    lines
}

/// Makes up a workshop's events, going by the board's replies as a workshop would.
pub struct Workday {
    random: Random,
    queue: u32,
    stock: u32,
    on_order: u32,
    /// Whether orders take hours and come in parts, and jobs need several units.
    has_supplier: bool,
    open_orders: u32,
    /// The newest order's number, until a delivery may have closed it.
    newest: Option<u16>,
    /// The last event's time. It wraps around early in the run.
    pub time: u32,
    /// The last event's id.
    pub id: u32,
}

impl Workday {
    pub fn new(seed: u64) -> Self {
        let time = u32::MAX - 300_000;
        Self {
            random: seeded(seed),
            queue: 0,
            stock: 0,
            on_order: 0,
            has_supplier: false,
            open_orders: 0,
            newest: None,
            time,
            id: 0,
        }
    }

    /// A shop for a board that has a shortage cost.
    pub fn with_supplier(seed: u64) -> Self {
        Self { has_supplier: true, ..Self::new(seed) }
    }

    /// The next event, and its line.
    pub fn event(&mut self) -> (Event, String) {
        let arrivals = DEMANDS[(self.id / EVENTS_PER_DEMAND) as usize % DEMANDS.len()];
        let finishes = if self.queue > 0 && self.stock > 0 { 1.0 } else { 0.0 };
        let deliveries = match self.has_supplier {
            true => f64::from(self.open_orders) / 6.0,
            false => f64::from(self.on_order.min(1)) * 3.0,
        };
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
            2 if !self.has_supplier => {
                (Event::Delivered(Some(count)), format!("delivered {count}"))
            }
            _ if draw < arrivals => (Event::JobArrived, "arrived".into()),
            _ if draw < arrivals + finishes => (Event::JobFinished, "finished".into()),
            _ => (Event::Delivered(None), "delivered".into()),
        };
        let (event, words) = self.with_details(event, count + 1).unwrap_or((event, words));
        (event, format!("{words} @{} #{}", self.time, self.id))
    }

    /// With a supplier, often another form of the same event.
    fn with_details(&mut self, event: Event, count: u32) -> Option<(Event, String)> {
        let form = self.has_supplier.then(|| self.random.random_range(0..12))?;
        let newest = if event == Event::Delivered(None) { self.newest.take() } else { None };
        Some(match (event, form, newest) {
            (Event::JobArrived, 0, _) if self.open_orders < MAX_OPEN_ORDERS as u32 => {
                (Event::Ordered(count), format!("ordered {count}"))
            }
            (Event::JobArrived, 1..5, _) => {
                (Event::JobArrivedFor(count), format!("arrived units={count}"))
            }
            // Past nine units the stock is enough for any job.
            (Event::JobFinished, ..) if form == 0 || self.stock < 9 => {
                let units = count.min(self.stock);
                (Event::JobFinishedWith(units), format!("finished units={units}"))
            }
            (_, 0..4, Some(number)) => (
                Event::OrderDelivered { number, units: None },
                format!("delivered number={number}"),
            ),
            (Event::Delivered(None), 4..8, _) => {
                let units = (count - 1).min(self.on_order);
                (Event::Delivered(Some(units)), format!("delivered {units}"))
            }
            _ => return None,
        })
    }

    /// Now and then, a line that changes the settings.
    pub fn change(&mut self) -> Option<&'static str> {
        let changes = if self.has_supplier { SUPPLIER_CHANGES } else { CHANGES };
        self.random.random_bool(0.01).then(|| changes[self.random.random_range(0..changes.len())])
    }

    /// Takes the board's reply to an event.
    pub fn hear(&mut self, reply: &str) {
        [self.queue, self.stock, self.on_order] =
            ["queue", "stock", "on_order"].map(|name| field(reply, name).parse().unwrap());
        if self.has_supplier {
            self.open_orders = field(reply, "open_orders").parse().unwrap();
            self.newest = field(reply, "number").parse().ok().or(self.newest);
        }
    }
}
