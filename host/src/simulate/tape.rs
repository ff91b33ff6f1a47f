//! The jobs, drawn once for every rule that is to meet them.

/// The jobs that are done before the tape moves on. They fit in the cache.
pub(super) const STRETCH: usize = 2048;

/// Whatever holds places or times on a tape.
pub(super) trait Follower {
    /// The first `count` jobs are gone, and the clock has moved back by `time`.
    fn forget(&mut self, count: usize, time: f64);
}

/// A job as a source gives it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Order {
    /// The time since the job before.
    pub gap: f64,
    pub work: f64,
    pub units: u32,
}

/// An endless series of jobs.
pub(crate) trait Source: Send {
    fn draw(&mut self, jobs: &mut [Order]);
}

/// A job, with its times in a twin shop that never lacks material.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry {
    pub arrival: f64,
    pub start: f64,
    pub finish: f64,
    /// The units that it and all earlier jobs need.
    pub units_through: u64,
}

/// More jobs must be drawn before a run can go on.
pub(crate) struct TapeTooShort;

/// A window on a series of jobs.
#[derive(Default)]
pub(crate) struct Tape {
    pub(super) entries: Vec<Entry>,
    /// The most units that a job has needed.
    pub(super) most_units: u32,
    pub(super) demand: DemandIndex,
}

/// For each running total of units, a time before which the jobs have not asked for so many.
#[derive(Default)]
pub(super) struct DemandIndex {
    times: Vec<f64>,
    /// Totals share an entry if they differ only in this many low bits.
    coarseness: u32,
    first: u64,
}

impl DemandIndex {
    /// Covers `jobs`, whose clock must not move while this is in use.
    pub fn cover(&mut self, jobs: &[Entry]) {
        let (Some(first), Some(last)) = (jobs.first(), jobs.last()) else { return };
        let units = last.units_through - first.units_through;
        self.coarseness = units.div_ceil(2 * jobs.len() as u64).next_power_of_two().ilog2();
        self.first = first.units_through;
        self.times.clear();
        self.times.resize((units >> self.coarseness) as usize + 1, f64::INFINITY);
        for job in jobs.iter().rev() {
            self.times[((job.units_through - self.first) >> self.coarseness) as usize] =
                job.arrival;
        }
        let mut soonest = f64::INFINITY;
        for time in self.times.iter_mut().rev() {
            soonest = if *time < soonest { *time } else { soonest };
            *time = soonest;
        }
    }

    #[inline(always)]
    pub fn not_before(&self, total: u64) -> f64 {
        let place = (total.saturating_sub(self.first) >> self.coarseness) as usize;
        let last = self.times.len().wrapping_sub(1);
        self.times.get(place.min(last)).copied().unwrap_or(f64::NEG_INFINITY)
    }
}

impl Tape {
    /// Draws jobs until the window holds at least `len`.
    pub fn extend(&mut self, source: &mut dyn Source, len: usize) {
        let mut block = [Order::default(); 128];
        let mut last = self.entries.last().copied().unwrap_or_default();
        while self.entries.len() < len {
            source.draw(&mut block);
            self.most_units = block.iter().fold(self.most_units, |most, job| most.max(job.units));
            self.entries.extend(block.iter().map(|job| {
                let arrival = last.arrival + job.gap;
                let start = later(arrival, last.finish);
                let units_through = last.units_through + u64::from(job.units);
                last = Entry { arrival, start, finish: start + job.work, units_through };
                last
            }));
        }
    }

    /// Ends the series, so that looking further ahead finds no job.
    pub fn closed(mut self) -> Self {
        let [arrival, start, finish] = [f64::INFINITY; 3];
        let units_through = self.entries.last().map_or(0, |last| last.units_through);
        self.entries.push(Entry { arrival, start, finish, units_through });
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
        let time = self.entries[count].arrival;
        followers.into_iter().for_each(|follower| follower.forget(count, time));
        self.entries.drain(..count);
        for entry in &mut self.entries {
            entry.arrival -= time;
            entry.start -= time;
            entry.finish -= time;
        }
        true
    }
}

/// Quicker than `f64::max`, which has to look for NaN.
#[inline(always)]
pub(super) fn later(first: f64, second: f64) -> f64 {
    if first > second { first } else { second }
}
