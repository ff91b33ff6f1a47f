//! A material that few of a log's jobs need. Only those go on the tape.
//!
//! The rest crowd the machine, and suffer its stalls. What a week's jobs do to the machine does not
//! depend on the material, so it is summed once, and a week is then drawn in one step.

use std::sync::Arc;

use rand::rngs::Xoshiro256PlusPlus as Random;

use super::tape::{BLOCK, Entry, Source, Tape, later, place_among};
use crate::model::{LoggedJob, Shop};

/// Below this many jobs for each one that needs the material, it is quicker to draw them all.
const LEAST_SPACING: f64 = 4.0;

/// One of the log's weeks, on a machine that is free at its start.
struct Week {
    length: f64,
    work: f64,
    arrivals: Vec<f64>,
    /// The time that the machine has been idle when each job starts, and after the last.
    idle: Vec<f64>,
    last_idle: f64,
    /// The sum of `idle` over the jobs before each place.
    idle_sums: Vec<f64>,
    users: Vec<User>,
}

/// A job that needs the material.
struct User {
    place: usize,
    /// The machine's idle time when the job before it starts.
    idle_before: f64,
    work_before: f64,
    work_through: f64,
    units: u32,
}

impl Week {
    fn new(jobs: &[LoggedJob], length: f64, week_length: f64, mean_work: f64) -> Self {
        let zeros = |more: usize| vec![0.0; jobs.len() + more];
        let (mut arrivals, mut idle, mut idle_sums) = (zeros(0), zeros(0), zeros(1));
        let (mut users, mut work, mut last_idle) = (Vec::new(), 0.0, f64::NEG_INFINITY);
        for (place, job) in jobs.iter().enumerate() {
            let (arrival, work_before, idle_before) = (job.arrival * week_length, work, last_idle);
            last_idle = later(last_idle, arrival - work_before);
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

    /// The time that the jobs from place `first` to `end` lose to a `backlog` of work at its start.
    #[inline(always)]
    fn delay(&self, first: usize, end: usize, backlog: f64) -> f64 {
        // A backlog often lasts the whole week, or is none at all.
        let late = match self.idle[first..end] {
            [.., last] if last < backlog => end,
            [soonest, ..] if soonest >= backlog => return 0.0,
            ref idle => first + idle.partition_point(|&idle| idle < backlog),
        };
        (late - first) as i64 as f64 * backlog - (self.idle_sums[late] - self.idle_sums[first])
    }
}

/// The log's weeks, as one material sees them.
#[derive(Clone)]
pub(super) struct Crowded {
    weeks: Arc<[Week]>,
    /// The jobs that come for each one that needs the material.
    pub spacing: f64,
}

impl Crowded {
    /// `None` unless this is quicker than drawing each `bundle` of jobs.
    pub fn new(shop: &Shop, bundle: u32) -> Option<Self> {
        let log = shop.demand.weeks.as_ref().filter(|log| log.has_work && log.has_units)?;
        let jobs = || log.weeks.iter().flatten();
        let users = jobs().filter(|job| job.units > 0).count();
        let spacing = jobs().count() as f64 / users as f64;
        if users == 0 || spacing < LEAST_SPACING * f64::from(bundle) {
            return None;
        }
        let week_length = log.jobs_per_week() / shop.demand.arrival_rate;
        let mean_work = shop.service_rate?.recip();
        let weeks = log.weeks.iter().zip(&log.lengths);
        let weeks = weeks.map(|(jobs, &length)| Week::new(jobs, length, week_length, mean_work));
        Some(Self { weeks: weeks.collect(), spacing })
    }

    pub fn source(&self, random: Random) -> impl Source + use<> {
        CrowdedSource { weeks: self.weeks.clone(), random }
    }
}

/// A week on the tape, with the twin's clocks at its start.
#[derive(Clone, Copy, Default)]
struct DrawnWeek {
    which: usize,
    time: f64,
    work: f64,
    idle: f64,
    jobs: u64,
}

/// A job, by its drawn week and its place in that.
#[derive(Clone, Copy)]
struct Seat {
    week: usize,
    place: usize,
}

/// All the jobs that lie among those on a tape.
pub(super) struct Crowd {
    weeks: Arc<[Week]>,
    drawn: Vec<DrawnWeek>,
    next: DrawnWeek,
    /// One for each of the tape's entries.
    seats: Vec<Seat>,
}

/// What stalls have done to some jobs.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Harm {
    pub held_up: u64,
    pub delay: f64,
}

impl Crowd {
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

struct CrowdedSource {
    weeks: Arc<[Week]>,
    random: Random,
}

impl Source for CrowdedSource {
    fn add_jobs(&mut self, tape: &mut Tape) {
        let crowd = tape.crowd.get_or_insert_with(|| Crowd {
            weeks: self.weeks.clone(),
            drawn: Vec::new(),
            next: DrawnWeek::default(),
            seats: Vec::new(),
        });
        let (entries, mut drawn) = (&mut tape.entries, crowd.next);
        let mut last = entries.last().copied().unwrap_or_default();
        let enough = entries.len() + BLOCK / 8;
        while entries.len() < enough {
            drawn.which = place_among(self.weeks.len(), &mut self.random);
            let (week, lead) = (&self.weeks[drawn.which], drawn.time - drawn.work);
            for user in &week.users {
                let arrival = drawn.time + week.arrivals[user.place];
                let idle = later(drawn.idle, lead + user.idle_before);
                let [work_before, work_through] =
                    [user.work_before, user.work_through].map(|work| drawn.work + work);
                // Rounding must not start a job before the last has finished.
                let start = later(later(arrival, idle + work_before), last.finish);
                let finish = start + (user.work_through - user.work_before);
                let units_through = last.units_through + u64::from(user.units);
                last = Entry { arrival, start, finish, work_before, work_through, units_through };
                entries.push(last);
                crowd.seats.push(Seat { week: crowd.drawn.len(), place: user.place });
            }
            crowd.drawn.push(drawn);
            drawn.idle = later(drawn.idle, lead + week.last_idle);
            (drawn.time, drawn.work) = (drawn.time + week.length, drawn.work + week.work);
            drawn.jobs += week.arrivals.len() as u64;
        }
        crowd.next = drawn;
    }
}
