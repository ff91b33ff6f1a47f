//! Finds the moment at which a min/max rule next orders, without visiting the jobs before it.

use super::buyers::MinMaxBuyer;
use super::floor::{ANY_NEED, Buyer, View};
use super::tape::{Entry, Rewind, Tape, TapeTooShort, later};
use crate::model::RuleKind;

/// A queue of up to so many jobs is quicker walked than bisected.
const SHORT_QUEUE: usize = 16;

/// What is known of the machine for some time ahead.
#[derive(Clone, Copy)]
pub(super) struct Ahead {
    /// The time that it has stood still so far, for any reason, as of its last stall.
    pub idle: f64,
    /// The jobs before this place finish with no further stall.
    pub last: usize,
    /// The job at that place does not finish before this time.
    pub until: f64,
}

pub(super) struct Lookout<'a> {
    buyer: MinMaxBuyer<'a>,
    /// The time between looks at the stock, or 0 if it is always watched, and the next look.
    review: f64,
    next_look: f64,
    /// The first stock and all orders so far.
    supplied: u64,
    /// Nothing is left to order before this time.
    now: f64,
    /// The jobs before this place have finished by then, and their units are used.
    front: usize,
    used: u64,
    /// The jobs before this place have arrived by then.
    seen: usize,
}

impl<'a> Lookout<'a> {
    pub fn new(buyer: MinMaxBuyer<'a>, stock: u32, review: f64) -> Self {
        let supplied = stock.into();
        Self { buyer, review, next_look: 0.0, supplied, now: 0.0, front: 0, used: 0, seen: 0 }
    }

    /// All orders before `now` have been placed, and the jobs before place `front` are finished.
    #[inline(always)]
    pub fn move_to(&mut self, jobs: &[Entry], front: usize, now: f64) {
        self.now = later(self.now, now);
        if front > self.front {
            (self.front, self.used) = (front, jobs[front - 1].units_through);
        }
    }

    /// Places the next order, if there is one within the time `ahead`, and gives its time and units.
    #[inline(always)]
    pub fn order(&mut self, tape: &Tape, ahead: Ahead) -> Result<Option<(f64, u32)>, TapeTooShort> {
        let jobs = &tape.entries[..];
        let units = if self.buyer.kind() == RuleKind::Forecast {
            // A finish lowers the position and the need alike, so this rule heeds arrivals alone.
            let time = self.first_short(tape, ahead.until)?;
            self.order_between(jobs, time, ahead.until, f64::INFINITY)?
        } else {
            self.skip_quiet_jobs(tape, ahead)?;
            self.order_by_job(tape, ahead)?
        };
        Ok(units.map(|units| (self.now, units)))
    }

    /// When the units that no job has asked for first fall below the rule's reserve.
    #[inline(always)]
    fn first_short(&mut self, tape: &Tape, until: f64) -> Result<f64, TapeTooShort> {
        let total = (self.supplied + 1).saturating_sub(self.buyer.reserve());
        if self.used >= total {
            return Ok(self.now);
        }
        let place = tape.place_reaching(total, self.seen.max(self.front + 1) - 1);
        let time = later(self.now, tape.arrival_before(place, until)?);
        if time < until {
            self.seen = self.seen.max(place);
        }
        Ok(time)
    }

    /// Passes the jobs that finish before the position is below any min, or before it is short.
    #[inline(always)]
    fn skip_quiet_jobs(&mut self, tape: &Tape, ahead: Ahead) -> Result<(), TapeTooShort> {
        let jobs = &tape.entries[..];
        let total = (self.supplied + 1).saturating_sub(self.buyer.highest_min());
        let mut front = self.front;
        if self.used < total {
            front = (tape.place_reaching(total, front) + 1).min(ahead.last);
        }
        if self.buyer.kind() == RuleKind::ByQueue && front < ahead.last {
            let short = self.first_short(tape, ahead.until)?;
            if short >= ahead.until {
                front = ahead.last;
            }
            let is_gone = |job: &Entry| job.finish_after(ahead.idle) <= short;
            if front < ahead.last && is_gone(&jobs[front]) {
                // The queue at that time is mostly short, so look for its head from its end.
                let arrived = &jobs[front..self.seen.clamp(front + 1, ahead.last)];
                let queue = arrived.iter().rev().take(SHORT_QUEUE).position(is_gone);
                front += queue.map_or_else(
                    || arrived.partition_point(is_gone),
                    |queue| arrived.len() - queue,
                );
            }
        }
        if front > self.front {
            self.move_to(jobs, front, jobs[front - 1].finish_after(ahead.idle));
        }
        Ok(())
    }

    /// Looks at the time for which each job in turn is the next to finish.
    #[inline(always)]
    fn order_by_job(&mut self, tape: &Tape, ahead: Ahead) -> Result<Option<u32>, TapeTooShort> {
        loop {
            let (job, is_last) = (&tape.entries[self.front], self.front >= ahead.last);
            let leaves = if is_last { ahead.until } else { job.finish_after(ahead.idle) };
            let (position, start) = (self.supplied - self.used, job.start_after(ahead.idle));
            let mut time = match self.buyer.quiet_below(View { position, stock: 0, next_units: 0 })
            {
                0 => self.now,
                ANY_NEED => f64::INFINITY,
                need => {
                    let place = tape.place_reaching(self.used + need, self.front);
                    tape.arrival_before(place, leaves)?
                }
            };
            if job.units_through > self.supplied {
                time = time.min(start);
            }
            let time = later(time, self.now);
            let units = self.order_between(&tape.entries, time, leaves, start)?;
            if units.is_some() || is_last {
                return Ok(units);
            }
            self.move_to(&tape.entries, self.front + 1, leaves);
        }
    }

    /// Asks the buyer from `time` on, while no job finishes. The first job reaches the machine at
    /// its `start`, and must then get its units whatever the min.
    #[inline(always)]
    fn order_between(
        &mut self,
        jobs: &[Entry],
        mut time: f64,
        until: f64,
        start: f64,
    ) -> Result<Option<u32>, TapeTooShort> {
        loop {
            if self.review > 0.0 {
                let looks_missed = ((time - self.next_look) / self.review).ceil().max(0.0);
                // Rounding must not put the look before the time that asked for it.
                time = later(self.next_look + looks_missed * self.review, time);
            }
            if time >= until {
                return Ok(None);
            }
            let first_need = jobs[self.front].units_through - self.used;
            let next_units = if time >= start { first_need } else { 0 };
            let is_plain = self.buyer.kind() == RuleKind::Plain;
            let need = if is_plain { next_units } else { self.need_at(jobs, time)? };
            let view = View { position: self.supplied - self.used, stock: 0, next_units };
            let units = self.buyer.order_size(view, need.max(next_units));
            if units > 0 {
                self.supplied += u64::from(units);
                (self.now, self.next_look) = (time, time + self.review);
                return Ok(Some(units));
            }
            // Nothing can change the buyer's mind before the next arrival, or the first job's start.
            self.see_arrivals(jobs, time)?;
            time = jobs[self.seen].arrival.min(if time < start { start } else { f64::INFINITY });
        }
    }

    #[inline(always)]
    fn need_at(&mut self, jobs: &[Entry], time: f64) -> Result<u64, TapeTooShort> {
        self.see_arrivals(jobs, time)?;
        Ok(if self.seen > self.front { jobs[self.seen - 1].units_through - self.used } else { 0 })
    }

    #[inline(always)]
    fn see_arrivals(&mut self, jobs: &[Entry], time: f64) -> Result<(), TapeTooShort> {
        let mut seen = self.seen.max(self.front);
        while jobs.get(seen).ok_or(TapeTooShort)?.arrival <= time {
            seen += 1;
        }
        self.seen = seen;
        Ok(())
    }

    pub fn forget(&mut self, rewind: Rewind) {
        self.front = self.front.saturating_sub(rewind.jobs);
        self.seen = self.seen.saturating_sub(rewind.jobs);
        (self.now, self.next_look) = (self.now - rewind.time, self.next_look - rewind.time);
    }
}
