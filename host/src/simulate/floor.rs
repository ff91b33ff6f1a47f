//! The shop floor, job by job.
//!
//! Jobs are served in turn, so each starts at the latest of its arrival, the last finish and the
//! delivery of its units. Arrivals are not events here. The buyer says what need could make it
//! order, and the floor looks that far ahead on the tape. It serves any buyer, and shows each job
//! to a watcher. Advice needs neither, and takes the quicker `leaps`.

use super::draws::Times;
use super::open_orders::{Open, OpenOrders};
use super::tally::Tally;
use super::tape::{Entry, Follower, Rewind, Tape, TapeTooShort, later};

/// What [`Buyer::quiet_below`] answers if no need at all would make the buyer order.
pub(crate) const ANY_NEED: u64 = u64::MAX;

/// The shop as a buyer sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct View {
    /// Stock plus units on order.
    pub position: u64,
    /// Exact only for a buyer that [`Buyer::WATCHES_STOCK`].
    pub stock: u64,
    /// What the next job to be finished needs, whether or not it has arrived.
    pub next_units: u64,
}

/// Whoever decides on orders.
pub(crate) trait Buyer {
    /// Whether a delivery can make it order. If not, deliveries are booked only when needed.
    const WATCHES_STOCK: bool;

    /// A need below which it will not order in this state, or [`ANY_NEED`].
    fn quiet_below(&self, view: View) -> u64;

    /// The units to order, when the jobs in the shop need `need`.
    fn order_size(&mut self, view: View, need: u64) -> u32;
}

/// Hears what happens. The unit type hears nothing.
pub(crate) trait Watcher {
    /// A job is about to find the shop empty, with nothing on order. The buyer must watch stock.
    fn restarts(&mut self, _stock: u64, _tally: &Tally) {}
    fn orders(&mut self, _time: f64, _due: f64, _units: u32) {}
    fn finishes(&mut self, _time: f64, _units: u64, _was_held_up: bool) {}
}

impl Watcher for () {}

/// How a wait for more need ended.
enum Wait {
    Reached(u64),
    TimeIsUp,
}

#[derive(Clone)]
pub(crate) struct ShopFloor {
    lead_times: Times,
    /// The time between the buyer's looks at the stock, or 0 if it always watches, and its next look.
    review: f64,
    next_look: f64,
    open: OpenOrders,
    /// The place on the tape of the next job to finish.
    front: usize,
    /// That of the first job that the buyer may not have seen.
    seen: usize,
    stock: u64,
    position: u64,
    /// The units that finished jobs have used.
    used: u64,
    /// The time of the last event, and whether the buyer has yet to hear of it.
    now: f64,
    has_news: bool,
    last_finish: f64,
    /// When work last resumed after standing still for lack of material.
    resumed: f64,
    tally: Tally,
}

impl ShopFloor {
    /// An empty shop at time 0.
    pub fn new(stock: u32, lead_times: Times) -> Self {
        Self {
            lead_times,
            review: 0.0,
            next_look: 0.0,
            open: OpenOrders::default(),
            front: 0,
            seen: 0,
            stock: stock.into(),
            position: stock.into(),
            used: 0,
            now: 0.0,
            has_news: true,
            last_finish: 0.0,
            resumed: f64::NEG_INFINITY,
            tally: Tally::default(),
        }
    }

    /// The same shop, whose buyer looks at the stock only once in each `review`.
    pub fn reviewed(self, review: f64) -> Self {
        Self { review, ..self }
    }

    /// The totals up to the last finish.
    pub fn tally(&mut self) -> Tally {
        while self.open.next_due() <= self.last_finish {
            self.book_delivery();
        }
        self.tally
    }

    /// The place on the tape of the next job to finish.
    pub fn front(&self) -> usize {
        self.front
    }

    /// Goes on with a new tape, whose clock starts at the last finish.
    pub fn change_tape(&mut self) {
        self.forget(Rewind { jobs: usize::MAX, time: self.last_finish, work: 0.0 });
        self.used = 0;
    }

    /// Finishes the jobs before place `end`.
    pub fn run<B: Buyer>(
        &mut self,
        tape: &Tape,
        end: usize,
        buyer: &mut B,
        watcher: &mut impl Watcher,
    ) -> Result<(), TapeTooShort> {
        let jobs = &tape.entries[..];
        while self.front < end {
            let job = *jobs.get(self.front).ok_or(TapeTooShort)?;
            let units = job.units_through - self.used;
            let finish = loop {
                let ready = later(later(self.last_finish, self.resumed), job.start);
                let has_units = self.stock >= units;
                let finish =
                    if has_units { job.finish + (ready - job.start) } else { f64::INFINITY };
                let may_book = B::WATCHES_STOCK || !has_units;
                let delivery = if may_book { self.open.next_due() } else { f64::INFINITY };
                let is_idle = B::WATCHES_STOCK && self.now < job.arrival;
                let mut until = if delivery < finish { delivery } else { finish };
                if is_idle && job.arrival < until {
                    until = job.arrival;
                }

                let view = View { position: self.position, stock: self.stock, next_units: units };
                let least = buyer.quiet_below(view);
                if least != ANY_NEED && self.now < until {
                    let count = match least {
                        0 => self.front,
                        _ => tape.place_reaching(self.used.saturating_add(least), self.front) + 1,
                    };
                    let may_reach = least == 0 || jobs[count.min(jobs.len()) - 1].arrival < until;
                    if may_reach
                        && let Wait::Reached(need) = self.await_need(jobs, least, count, until)?
                        && let Wait::Reached(need) = self.await_look(jobs, need, until)?
                    {
                        self.place(buyer.order_size(view, need), watcher);
                        continue;
                    }
                }
                if is_idle && until == job.arrival && delivery > until {
                    self.greet(until, watcher);
                } else if delivery < finish || (delivery == finish && finish < f64::INFINITY) {
                    if !has_units && delivery > ready {
                        self.tally.starved_time += delivery - ready;
                        self.resumed = delivery;
                    }
                    (self.now, self.has_news) = (later(self.now, delivery), true);
                    self.book_delivery();
                } else if finish < f64::INFINITY {
                    break finish;
                } else {
                    return Err(TapeTooShort);
                }
            };
            self.finish(&job, units, finish);
            watcher.finishes(finish, units, job.arrival < self.resumed);
        }
        Ok(())
    }

    /// Lets jobs arrive until they need `least` units, or until the time is `until`. The jobs before
    /// place `count` are the fewest that need so many.
    #[inline]
    fn await_need(
        &mut self,
        jobs: &[Entry],
        least: u64,
        count: usize,
        until: f64,
    ) -> Result<Wait, TapeTooShort> {
        let (front, used) = (self.front, self.used);
        let need = |seen: usize| if seen > front { jobs[seen - 1].units_through - used } else { 0 };
        let arrival_of = |place: usize| jobs.get(place).map(|job| job.arrival).ok_or(TapeTooShort);
        self.seen = self.seen.max(front);
        if count > self.seen && arrival_of(count - 1)? > self.now {
            (self.seen, self.has_news) = (count - 1, false);
        } else if self.has_news {
            self.seen = self.seen.max(count);
            while arrival_of(self.seen)? <= self.now {
                self.seen += 1;
            }
            self.has_news = false;
            if need(self.seen) >= least {
                return Ok(Wait::Reached(need(self.seen)));
            }
        }
        while let arrival = arrival_of(self.seen)?
            && arrival < until
        {
            (self.now, self.seen) = (arrival, self.seen + 1);
            if need(self.seen) >= least {
                return Ok(Wait::Reached(need(self.seen)));
            }
        }
        Ok(Wait::TimeIsUp)
    }

    /// The jobs have a `need` that calls for an order. This lets more of them arrive until the buyer
    /// next looks, unless that is after `until`.
    #[inline]
    fn await_look(&mut self, jobs: &[Entry], need: u64, until: f64) -> Result<Wait, TapeTooShort> {
        if self.review == 0.0 {
            return Ok(Wait::Reached(need));
        }
        self.next_look += ((self.now - self.next_look) / self.review).ceil().max(0.0) * self.review;
        // Whatever happens next, the buyer must be asked again.
        self.has_news = true;
        if self.next_look >= until {
            return Ok(Wait::TimeIsUp);
        }
        while jobs.get(self.seen).ok_or(TapeTooShort)?.arrival <= self.next_look {
            self.seen += 1;
        }
        (self.now, self.next_look) =
            (later(self.now, self.next_look), self.next_look + self.review);
        let needed =
            if self.seen > self.front { jobs[self.seen - 1].units_through } else { self.used };
        Ok(Wait::Reached(needed - self.used))
    }

    #[inline]
    fn place(&mut self, units: u32, watcher: &mut impl Watcher) {
        if units == 0 {
            return;
        }
        let due = self.now + self.lead_times.draw();
        self.open.add(Open { due, units });
        self.position += u64::from(units);
        self.tally.orders += 1;
        watcher.orders(self.now, due, units);
    }

    /// Holding is counted from one finish to the next, so this corrects for the delivery's own time.
    #[inline(always)]
    fn book_delivery(&mut self) {
        if let Some(Open { due, units }) = self.open.take_next() {
            self.stock += u64::from(units);
            self.tally.stock_time -= f64::from(units) * (due - self.last_finish);
        }
    }

    /// A job comes to an empty shop.
    #[inline(always)]
    fn greet(&mut self, arrival: f64, watcher: &mut impl Watcher) {
        if self.open.is_empty() {
            let (mut tally, idle) = (self.tally, arrival - self.last_finish);
            tally.time += idle;
            tally.stock_time += idle * self.stock as i64 as f64;
            watcher.restarts(self.stock, &tally);
        }
        (self.now, self.has_news) = (arrival, true);
    }

    #[inline(always)]
    fn finish(&mut self, job: &Entry, units: u64, finish: f64) {
        let (tally, span) = (&mut self.tally, finish - self.last_finish);
        tally.jobs += 1;
        tally.held_up += u64::from(job.arrival < self.resumed);
        tally.time += span;
        // Signed integers convert in one instruction.
        tally.stock_time += span * self.stock as i64 as f64;
        tally.queue_time += finish - job.arrival;
        tally.twin_queue_time += job.finish - job.arrival;
        self.stock -= units;
        self.position -= units;
        self.used = job.units_through;
        (self.front, self.last_finish) = (self.front + 1, finish);
        (self.now, self.has_news) = (finish, true);
    }
}

impl Follower for ShopFloor {
    fn forget(&mut self, Rewind { jobs, time, .. }: Rewind) {
        (self.front, self.seen) = (self.front.saturating_sub(jobs), self.seen.saturating_sub(jobs));
        let clocks = [&mut self.now, &mut self.last_finish, &mut self.resumed, &mut self.next_look];
        clocks.into_iter().for_each(|clock| *clock -= time);
        self.open.rewind(time);
    }
}
