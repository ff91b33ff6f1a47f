//! The jobs that need none of a material, but share its machine and suffer its stalls.
//!
//! What a week's jobs do to the machine is summed once. A week is then drawn in one step, and the
//! harm of a stall is read from those sums.

use std::sync::Arc;

use crate::model::LoggedJob;

/// One of the log's weeks, on a machine that is free at its start.
pub(super) struct Week {
    pub length: f64,
    pub work: f64,
    pub arrivals: Vec<f64>,
    /// The time that the machine has been idle when each job starts, and after the last.
    idle: Vec<f64>,
    pub last_idle: f64,
    /// The sum of `idle` over the jobs before each place.
    idle_sums: Vec<f64>,
    pub users: Vec<User>,
}

/// A job that needs the material.
pub(super) struct User {
    pub place: usize,
    /// The machine's idle time when the job before it starts.
    pub idle_before: f64,
    pub work_before: f64,
    pub work_through: f64,
    pub units: u32,
}

impl Week {
    pub fn new(jobs: &[LoggedJob], length: f64, week_length: f64, mean_work: f64) -> Self {
        let zeros = |more: usize| vec![0.0; jobs.len() + more];
        let (mut arrivals, mut idle, mut idle_sums) = (zeros(0), zeros(0), zeros(1));
        let (mut users, mut work, mut last_idle) = (Vec::new(), 0.0, f64::NEG_INFINITY);
        for (place, job) in jobs.iter().enumerate() {
            let (arrival, work_before, idle_before) = (job.arrival * week_length, work, last_idle);
            last_idle = last_idle.max(arrival - work_before);
            work += job.work * mean_work;
            (arrivals[place], idle[place]) = (arrival, last_idle);
            idle_sums[place + 1] = idle_sums[place] + last_idle;
            if job.units > 0 {
                users.push(User {
                    place,
                    idle_before,
                    work_before,
                    work_through: work,
                    units: job.units,
                });
            }
        }
        Self { length: length * week_length, work, arrivals, idle, last_idle, idle_sums, users }
    }

    /// The time that the jobs from place `first` to `end` lose to a `backlog` at the week's start.
    #[inline(always)]
    fn delay(&self, first: usize, end: usize, backlog: f64) -> f64 {
        // A backlog often lasts the whole week, or is none at all.
        let late = match self.idle[first..end] {
            [.., last] if last < backlog => end,
            [soonest, ..] if soonest >= backlog => return 0.0,
            ref idle => first + idle.partition_point(|&idle| idle < backlog),
        };
        (late - first) as f64 * backlog - (self.idle_sums[late] - self.idle_sums[first])
    }
}

/// A week on the tape, with the twin's clocks at its start.
#[derive(Clone, Copy, Default)]
pub(super) struct DrawnWeek {
    pub which: usize,
    pub time: f64,
    pub work: f64,
    pub idle: f64,
    pub jobs: u64,
}

/// A job, by its drawn week and its place in that.
#[derive(Clone, Copy)]
pub(super) struct Seat {
    pub week: usize,
    pub place: usize,
}

/// All the jobs that lie among those on a tape.
pub(super) struct Crowd {
    weeks: Arc<[Week]>,
    pub drawn: Vec<DrawnWeek>,
    pub next: DrawnWeek,
    /// One for each of the tape's entries.
    pub seats: Vec<Seat>,
}

/// What stalls have done to some jobs.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Harm {
    pub held_up: u64,
    pub delay: f64,
}

impl Crowd {
    pub fn new(weeks: Arc<[Week]>) -> Self {
        Self { weeks, drawn: Vec::new(), next: DrawnWeek::default(), seats: Vec::new() }
    }

    /// The jobs from one of the tape's entries up to another.
    pub fn count(&self, from: usize, to: usize) -> u64 {
        let rank = |Seat { week, place }: Seat| self.drawn[week].jobs + place as u64;
        rank(self.seats[to]) - rank(self.seats[from])
    }

    /// What those jobs suffer from a stall that `resumed` after so much `idle` time in all.
    pub fn harm(&self, from: usize, to: usize, resumed: f64, idle: f64) -> Harm {
        let (from, to, mut harm) = (self.seats[from], self.seats[to], Harm::default());
        for (number, drawn) in (from.week..).zip(&self.drawn[from.week..=to.week]) {
            if drawn.idle >= idle {
                break;
            }
            let week = &self.weeks[drawn.which];
            let first = if number == from.week { from.place } else { 0 };
            let end = if number == to.week { to.place } else { week.arrivals.len() };
            let backlog = |idle: f64| drawn.work + idle - drawn.time;
            harm.delay +=
                week.delay(first, end, backlog(idle)) - week.delay(first, end, backlog(drawn.idle));
            if drawn.time < resumed {
                let is_held = |&arrival: &f64| arrival < resumed - drawn.time;
                harm.held_up += week.arrivals[first..end].partition_point(is_held) as u64;
            }
        }
        harm
    }

    /// Drops the first `count` entries' weeks, and moves the clocks back.
    pub fn forget(&mut self, count: usize, time: f64, work: f64) {
        let gone = self.seats[count].week;
        self.seats.drain(..count);
        self.seats.iter_mut().for_each(|seat| seat.week -= gone);
        self.drawn.drain(..gone);
        for week in self.drawn.iter_mut().chain([&mut self.next]) {
            (week.time, week.work) = (week.time - time, week.work - work);
            week.idle -= time - work;
        }
    }
}
