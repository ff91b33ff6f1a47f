//! A log's own jobs, once and in their own order.

use super::buyers::MinMaxBuyer;
use super::draws::Times;
use super::floor::{ANY_NEED, Buyer, ShopFloor, View, Watcher};
use super::tape::{Entry, Tape, later};
use crate::model::MinMax;
use crate::model::Supply;

/// Jobs whose times count from the first arrival. Each run goes on until their tape ends.
pub(crate) struct Rerun {
    tape: Tape,
    /// The time of the log's last event.
    pub end: f64,
}

/// What a buyer did until the log's last event.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Purchases {
    pub orders: u64,
    pub stock_time: f64,
    pub final_stock: i64,
    /// These two count every finished job, however late.
    pub held_up: u64,
    pub delay: f64,
    /// The finished jobs that need some of the material, and those of them that were held up.
    pub users: u64,
    pub users_held_up: u64,
    end: f64,
}

impl Rerun {
    /// Takes each job's arrival, its finish with unlimited stock, and its units. Both times must
    /// be in order. An open job's finish is infinite.
    pub fn new(jobs: impl Iterator<Item = (f64, f64, u32)>, end: f64) -> Self {
        let (mut entries, mut free, mut units_through) = (Vec::new(), 0.0, 0);
        // A job that never comes keeps the buyer at work after the last real one.
        for (arrival, finish, units) in jobs.chain([(f64::INFINITY, f64::INFINITY, 1)]) {
            units_through += u64::from(units);
            let start = later(arrival, std::mem::replace(&mut free, finish)).min(f64::MAX);
            entries.push(Entry { arrival, start, finish, units_through, ..Entry::default() });
        }
        Self { tape: Tape::of(entries), end }
    }

    /// Starts with no stock. Whenever there is none, `size` hears the queue, and its order arrives
    /// at once.
    pub fn with_instant_orders(&self, size: impl FnMut(u64) -> u32) -> Purchases {
        let mut purchases = Purchases { end: self.end, ..Purchases::default() };
        let mut floor = ShopFloor::new(0, Times::constant(0.0));
        floor.run(&self.tape, usize::MAX, &mut WhenOut(size), &mut purchases).ok();
        purchases
    }

    /// Follows each of the `rules` from the first job that arrives at its time or later. With no
    /// `stock` given, a first order has just brought it to the first rule's max.
    pub fn with_rules(
        &self,
        supply: &Supply,
        rules: &[(f64, &MinMax)],
        stock: Option<u32>,
        seed: u64,
    ) -> Purchases {
        let first = stock.unwrap_or(rules[0].1.levels()[1]);
        let orders = u64::from(stock.is_none() && first > 0);
        let mut purchases = Purchases { orders, end: self.end, ..Purchases::default() };
        purchases.add_stock(0.0, first.into());
        let mut floor = supply.floor(first, seed);
        let place = |time: f64| self.tape.entries.partition_point(|job| job.arrival < time);
        let ends = rules.iter().skip(1).map(|&(time, _)| place(time)).chain([usize::MAX]);
        for ((_, rule), end) in rules.iter().zip(ends) {
            floor.run(&self.tape, end, &mut MinMaxBuyer::new(rule, supply), &mut purchases).ok();
        }
        let tally = floor.tally();
        Purchases { held_up: tally.held_up, delay: tally.delay(), ..purchases }
    }
}

impl Purchases {
    fn add_stock(&mut self, time: f64, units: i64) {
        if time <= self.end {
            self.stock_time += units as f64 * (self.end - time);
            self.final_stock += units;
        }
    }
}

impl Watcher for Purchases {
    fn orders(&mut self, time: f64, due: f64, units: u32) {
        self.orders += u64::from(time <= self.end);
        self.add_stock(due, units.into());
    }

    fn finishes(&mut self, time: f64, units: u64, was_held_up: bool) {
        self.users += u64::from(units > 0);
        self.users_held_up += u64::from(units > 0 && was_held_up);
        self.add_stock(time, -(units as i64));
    }
}

struct WhenOut<F>(F);

impl<F: FnMut(u64) -> u32> Buyer for WhenOut<F> {
    const WATCHES_STOCK: bool = true;

    fn quiet_below(&self, view: View) -> u64 {
        if view.position == 0 { 0 } else { ANY_NEED }
    }

    fn order_size(&mut self, _: View, need: u64) -> u32 {
        self.0(need)
    }
}
