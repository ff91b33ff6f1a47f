//! A min/max rule on the shop floor, delivery by delivery.
//!
//! Stalls only add to the time that the machine has stood still. Given that time, the tape says when
//! any job starts and finishes. So this leaps to the first job that the deliveries so far do not
//! cover, and visits no others but those that are late. It does what
//! [`ShopFloor`](super::floor::ShopFloor) does job by job, and the tests hold it to that.

use super::buyers::MinMaxBuyer;
use super::crowd::Harm;
use super::draws::Times;
use super::lookout::{Ahead, Lookout};
use super::open_orders::{Open, OpenOrders};
use super::tape::{Follower, Rewind, Sums, Tape, TapeTooShort, later};
use crate::model::{MinMax, Supply};

/// Running totals, up to the finish of some job on the tape.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Totals {
    /// The tape's jobs, and those with the crowd among them.
    pub entries: u64,
    pub jobs: u64,
    /// The jobs during whose stay work stood still for lack of material.
    pub held_up: u64,
    pub orders: u64,
    pub units_ordered: u64,
    pub units_used: u64,
    pub stock_time: f64,
    /// The time that jobs lost for lack of stock.
    pub delay: f64,
    /// The time that the tape's jobs spent in the shop while work stood still.
    pub stalled_queue_time: f64,
}

impl Totals {
    /// What was added after `earlier`.
    pub fn since(&self, earlier: &Self) -> Self {
        Self {
            entries: self.entries - earlier.entries,
            jobs: self.jobs - earlier.jobs,
            held_up: self.held_up - earlier.held_up,
            orders: self.orders - earlier.orders,
            units_ordered: self.units_ordered - earlier.units_ordered,
            units_used: self.units_used - earlier.units_used,
            stock_time: self.stock_time - earlier.stock_time,
            delay: self.delay - earlier.delay,
            stalled_queue_time: self.stalled_queue_time - earlier.stalled_queue_time,
        }
    }
}

pub(super) struct LeapingFloor<'a> {
    lookout: Lookout<'a>,
    lead_times: Times,
    open: OpenOrders,
    /// The first stock and all deliveries so far.
    delivered: u64,
    /// The place of the last job that waited for a delivery, or had to check for one.
    front: usize,
    /// When the last stall ended, and the time that the machine had stood still by then.
    resumed: f64,
    idle: f64,
    /// The place of the first job that came after that stall.
    stalled: usize,
    /// The place of the first job whose lateness is not yet counted, and the units before it.
    counted: usize,
    counted_units: u64,
    /// The place and the time at which the totals were last whole, and the stock then.
    closed: usize,
    closed_at: f64,
    closing_stock: u64,
    totals: Totals,
}

impl<'a> LeapingFloor<'a> {
    /// An empty shop at time 0, with the rule's max in stock and the lead times for `seed`.
    pub fn new(rule: &'a MinMax, supply: &Supply, seed: u64) -> Self {
        let stock = rule.levels()[1];
        Self {
            lookout: Lookout::new(MinMaxBuyer::new(rule, supply), stock, supply.review),
            lead_times: supply.lead_times(seed),
            open: OpenOrders::default(),
            delivered: stock.into(),
            front: 0,
            resumed: f64::NEG_INFINITY,
            idle: f64::NEG_INFINITY,
            stalled: 0,
            counted: 0,
            counted_units: 0,
            closed: 0,
            closed_at: 0.0,
            closing_stock: stock.into(),
            totals: Totals::default(),
        }
    }

    /// The same shop with a part of its stock still on the way, as far as it has so much.
    pub fn awaiting(mut self, orders: impl Iterator<Item = Open>) -> Self {
        for order in orders {
            let Some(left) = self.delivered.checked_sub(order.units.into()) else { break };
            (self.delivered, self.closing_stock) = (left, left);
            self.open.add(order);
        }
        self
    }

    pub fn totals(&self) -> Totals {
        self.totals
    }

    /// Finishes the jobs before place `end`, which have these `sums` since the last run.
    pub fn run(&mut self, tape: &Tape, end: usize, sums: &Sums) -> Result<(), TapeTooShort> {
        let jobs = &tape.entries[..];
        while let front = tape.place_reaching(self.delivered + 1, self.front)
            && front < end
        {
            self.front = front;
            let start = later(jobs[front].start_after(self.idle), self.resumed);
            // Orders are looked for only when a job could otherwise stall.
            while let due = self.open.next_due()
                && due > start
            {
                if !self.order(tape, front, due)? {
                    self.stall(tape, start, due)?;
                    self.lookout.move_to(jobs, front, due);
                    break;
                }
            }
            self.book_delivery();
        }
        let finish = jobs[end - 1].finish_after(self.idle);
        while self.order(tape, end - 1, finish)? {}
        self.lookout.move_to(jobs, end, finish);
        self.close(tape, end, sums);
        Ok(())
    }

    /// Ends a run that the tape was too short for, with the jobs that it did finish.
    pub fn give_up(&mut self, tape: &Tape) {
        if self.front > self.closed {
            self.close(tape, self.front, &tape.sums(self.closed..self.front));
        }
    }

    /// Places the next order, if it comes before `until`. The job at place `last` stays so long.
    #[inline(always)]
    fn order(&mut self, tape: &Tape, last: usize, until: f64) -> Result<bool, TapeTooShort> {
        let ahead = Ahead { idle: self.idle, last, until };
        let Some((time, units)) = self.lookout.order(tape, ahead)? else { return Ok(false) };
        self.open.add(Open { due: time + self.lead_times.draw(), units });
        self.totals.orders += 1;
        self.totals.units_ordered += u64::from(units);
        Ok(true)
    }

    /// Each unit is held from its delivery to its job's finish, so the first time counts negative.
    #[inline(always)]
    fn book_delivery(&mut self) {
        if let Some(Open { due, units }) = self.open.take_next() {
            self.delivered += u64::from(units);
            self.totals.stock_time -= f64::from(units) * due;
        }
    }

    /// Work stands still from `from` to `to`.
    fn stall(&mut self, tape: &Tape, from: f64, to: f64) -> Result<(), TapeTooShort> {
        let jobs = &tape.entries[..];
        jobs.last().filter(|last| last.arrival >= to).ok_or(TapeTooShort)?;
        self.count_lateness(tape, self.front);
        let mut stalled = self.stalled.max(self.front);
        let mut waited = (stalled - self.front) as f64 * (to - from);
        while jobs[stalled].arrival < to {
            waited += to - later(jobs[stalled].arrival, from);
            stalled += 1;
        }
        self.totals.stalled_queue_time += waited;
        (self.stalled, self.resumed, self.idle) = (stalled, to, to - jobs[self.front].work_before);
        Ok(())
    }

    /// Counts what the last stall did to the jobs before place `end`.
    fn count_lateness(&mut self, tape: &Tape, end: usize) {
        let (first, mut used) = (self.counted, self.counted_units);
        if first == end {
            return;
        }
        let (mut delay, mut late_stock) = (0.0, 0.0);
        for job in &tape.entries[first..end] {
            let lateness = self.idle + job.work_through - job.finish;
            if lateness <= 0.0 {
                break;
            }
            delay += lateness;
            late_stock += lateness * job.units_after(used);
            used = job.units_through;
        }
        let harm = match &tape.crowd {
            Some(crowd) => crowd.harm(first, end, self.resumed, self.idle),
            None => Harm { held_up: self.stalled.min(end).saturating_sub(first) as u64, delay },
        };
        self.totals.held_up += harm.held_up;
        self.totals.delay += harm.delay;
        self.totals.stock_time += late_stock;
        (self.counted, self.counted_units) = (end, tape.entries[end - 1].units_through);
    }

    /// Makes the totals whole up to the finish of the job before place `end`.
    fn close(&mut self, tape: &Tape, end: usize, sums: &Sums) {
        let last = &tape.entries[end - 1];
        let finish = last.finish_after(self.idle);
        while self.open.next_due() <= finish {
            self.book_delivery();
        }
        self.count_lateness(tape, end);
        let (stock, entries) = (self.delivered - last.units_through, (end - self.closed) as u64);
        let totals = &mut self.totals;
        totals.stock_time +=
            sums.use_time + stock as f64 * finish - self.closing_stock as f64 * self.closed_at;
        totals.entries += entries;
        totals.jobs += tape.crowd.as_ref().map_or(entries, |crowd| crowd.count(self.closed, end));
        totals.units_used = last.units_through;
        (self.front, self.closed, self.closed_at, self.closing_stock) = (end, end, finish, stock);
    }
}

impl Follower for LeapingFloor<'_> {
    fn forget(&mut self, rewind: Rewind) {
        for place in [&mut self.front, &mut self.stalled, &mut self.counted, &mut self.closed] {
            *place = place.saturating_sub(rewind.jobs);
        }
        self.resumed -= rewind.time;
        self.closed_at -= rewind.time;
        self.idle -= rewind.time - rewind.work;
        self.open.rewind(rewind.time);
        self.lookout.forget(rewind);
    }
}

#[cfg(test)]
mod tests;
