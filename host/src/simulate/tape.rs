//! The jobs, drawn once for every rule that is to meet them.

use std::ops::Range;

use rand::Rng;

use super::crowd::Crowd;

/// The jobs that are done before the tape moves on. They fit in the cache.
pub(super) const STRETCH: usize = 1024;

/// The jobs that are drawn at once.
pub(super) const BLOCK: usize = 128;

/// How far a tape has moved on: the jobs that are gone, and what was taken off its two clocks.
#[derive(Clone, Copy)]
pub(super) struct Rewind {
    pub jobs: usize,
    pub time: f64,
    pub work: f64,
}

/// Whatever holds places or times on a tape.
pub(super) trait Follower {
    fn forget(&mut self, rewind: Rewind);
}

/// A job as a source gives it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Job {
    /// The time since the job before.
    pub gap: f64,
    pub work: f64,
    pub units: u32,
}

/// An endless series of jobs.
pub(crate) trait Source: Send {
    /// Adds one job or more.
    fn add_jobs(&mut self, tape: &mut Tape);
}

/// A job, with its times in a twin shop that never lacks material.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry {
    pub arrival: f64,
    pub start: f64,
    pub finish: f64,
    /// The work of all earlier jobs, and that with its own.
    pub work_before: f64,
    pub work_through: f64,
    /// The units that it and all earlier jobs need.
    pub units_through: u64,
}

impl Entry {
    /// Its start, if stalls and lack of jobs have left the machine `idle` for at least so long.
    #[inline(always)]
    pub fn start_after(&self, idle: f64) -> f64 {
        later(self.start, idle + self.work_before)
    }

    #[inline(always)]
    pub fn finish_after(&self, idle: f64) -> f64 {
        later(self.finish, idle + self.work_through)
    }

    /// Its own units, given those of all earlier jobs.
    #[inline(always)]
    pub fn units_after(&self, earlier: u64) -> f64 {
        // Signed integers convert in one instruction.
        (self.units_through - earlier) as i64 as f64
    }
}

/// What some jobs come to in the twin shop.
#[derive(Clone, Copy, Default)]
pub(super) struct Sums {
    /// The time that they spend in it.
    pub stays: f64,
    /// The times at which their units are used, all added up.
    pub use_time: f64,
}

/// More jobs must be drawn before a run can go on.
pub(crate) struct TapeTooShort;

/// A window on a series of jobs.
#[derive(Default)]
pub(crate) struct Tape {
    pub(super) entries: Vec<Entry>,
    /// The jobs that take no units, where they are left off the tape.
    pub(super) crowd: Option<Crowd>,
    /// The units of the jobs that are gone.
    units_gone: u64,
    /// The mean in the window, with 32 fractional bits.
    jobs_per_unit: u64,
}

impl Tape {
    /// A tape that no source adds to.
    pub fn of(entries: Vec<Entry>) -> Self {
        let mut tape = Self { entries, ..Self::default() };
        tape.measure();
        tape
    }

    /// Draws jobs until the window holds at least `len`.
    pub fn extend(&mut self, source: &mut dyn Source, len: usize) {
        if self.entries.len() >= len {
            return;
        }
        while self.entries.len() < len {
            source.add_jobs(self);
        }
        self.measure();
    }

    fn measure(&mut self) {
        let units = self.entries.last().map_or(0, |last| last.units_through - self.units_gone);
        self.jobs_per_unit = ((self.entries.len() as u64) << 32) / units.max(1);
    }

    #[inline(always)]
    pub(super) fn add(&mut self, jobs: impl Iterator<Item = Job>) {
        let mut last = self.entries.last().copied().unwrap_or_default();
        // A closure that owns its state keeps it in registers.
        self.entries.extend(jobs.map(move |job| {
            let arrival = last.arrival + job.gap;
            let start = later(arrival, last.finish);
            last = Entry {
                arrival,
                start,
                finish: start + job.work,
                work_before: last.work_through,
                work_through: last.work_through + job.work,
                units_through: last.units_through + u64::from(job.units),
            };
            last
        }));
    }

    /// The first place, not before `from`, by which jobs need `total` units, or else the tape's end.
    #[inline(always)]
    pub(super) fn place_reaching(&self, total: u64, from: usize) -> usize {
        let jobs = &self.entries[..];
        let Some(lack @ 1..) = total.checked_sub(jobs[from].units_through) else { return from };
        // The guess is right if all jobs are alike, and else near.
        let guess = (lack.saturating_mul(self.jobs_per_unit) >> 32) as usize;
        let mut place = from.saturating_add(guess).min(jobs.len() - 1);
        while jobs[place].units_through < total {
            place += 1;
            if place == jobs.len() {
                return place;
            }
        }
        while jobs[place - 1].units_through >= total {
            place -= 1;
        }
        place
    }

    /// A job's arrival. Past the tape's end, it is enough to know that it is not before `until`.
    #[inline(always)]
    pub(super) fn arrival_before(&self, place: usize, until: f64) -> Result<f64, TapeTooShort> {
        let last = || self.entries.last().filter(|last| last.arrival >= until);
        Ok(self.entries.get(place).or_else(last).ok_or(TapeTooShort)?.arrival)
    }

    pub(super) fn sums(&self, places: Range<usize>) -> Sums {
        let earlier = self.entries[..places.start].last();
        let mut used = earlier.map_or(self.units_gone, |job| job.units_through);
        let mut sums = Sums::default();
        for job in &self.entries[places] {
            sums.stays += job.finish - job.arrival;
            sums.use_time += job.finish * job.units_after(used);
            used = job.units_through;
        }
        sums
    }

    /// Ends the series, so that looking further ahead finds no job.
    pub fn closed(mut self) -> Self {
        let [arrival, start, finish] = [f64::INFINITY; 3];
        let last = self.entries.last().copied().unwrap_or_default();
        self.entries.push(Entry { arrival, start, finish, ..last });
        self
    }

    /// Draws until `work` has seen enough past place `end`, unless that takes over `most` jobs.
    pub(super) fn drive(
        &mut self,
        source: &mut dyn Source,
        end: usize,
        most: usize,
        mut work: impl FnMut(&Self) -> Result<(), TapeTooShort>,
    ) -> bool {
        self.extend(source, end + 1);
        while work(self).is_err() {
            let ahead = self.entries.len() - end;
            if ahead > most {
                return false;
            }
            self.extend(source, end + ahead + ahead / 2 + 1);
        }
        true
    }

    /// Drops the first `count` jobs, and moves the clock back so that it keeps its digits. It says
    /// whether it did, since moving a long queue for a few jobs would cost more than doing them.
    pub(super) fn forget<'a, F: Follower + 'a>(
        &mut self,
        count: usize,
        followers: impl IntoIterator<Item = &'a mut F>,
    ) -> bool {
        if 2 * count < self.entries.len() {
            return false;
        }
        let Entry { arrival: time, work_before: work, .. } = self.entries[count];
        let rewind = Rewind { jobs: count, time, work };
        followers.into_iter().for_each(|follower| follower.forget(rewind));
        self.crowd.iter_mut().for_each(|crowd| crowd.forget(count, time, work));
        self.units_gone = self.entries[count - 1].units_through;
        self.entries.drain(..count);
        for entry in &mut self.entries {
            entry.arrival -= time;
            entry.start -= time;
            entry.finish -= time;
            entry.work_before -= work;
            entry.work_through -= work;
        }
        true
    }
}

/// Quicker than `f64::max`, which has to look for NaN.
#[inline(always)]
pub(super) fn later(first: f64, second: f64) -> f64 {
    if first > second { first } else { second }
}

/// One of so many equally likely places. With 64 bits, no list is long enough to show a bias.
#[inline(always)]
pub(super) fn place_among(count: usize, random: &mut impl Rng) -> usize {
    ((u128::from(random.next_u64()) * count as u128) >> 64) as usize
}
