//! Demand drawn from a log in whole weeks, which keeps its bursts.

use std::sync::Arc;

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus as Random;

use super::drawn::Drawn;
use super::tape::{Order, Source};

/// One job of a log.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LoggedJob {
    /// In weeks, from the start of its own.
    pub arrival: f64,
    /// In mean production times.
    pub work: f64,
    pub units: u32,
}

/// At least one job, week by week. Some weeks may be empty.
#[derive(Debug)]
pub(crate) struct Weeks {
    pub weeks: Vec<Vec<LoggedJob>>,
    /// Whether the jobs' own work and units are known. If not, they are drawn.
    pub has_work: bool,
    pub has_units: bool,
}

impl Weeks {
    pub fn jobs_per_week(&self) -> f64 {
        self.weeks.iter().map(Vec::len).sum::<usize>() as f64 / self.weeks.len() as f64
    }

    /// The same jobs, with their units counted in lots.
    pub fn in_lots(&self, lot: u32) -> Self {
        let job = |job: &LoggedJob| LoggedJob { units: job.units / lot, ..*job };
        let weeks = self.weeks.iter().map(|week| week.iter().map(job).collect()).collect();
        Self { weeks, ..*self }
    }

    /// The variance of a week's units over its mean number of jobs, given the moments of a job's.
    pub(super) fn dispersion(&self, mean: f64, square: f64) -> f64 {
        let units = |job: &LoggedJob| if self.has_units { f64::from(job.units) } else { mean };
        let jobs = self.jobs_per_week();
        let misses =
            self.weeks.iter().map(|week| week.iter().map(units).sum::<f64>() - jobs * mean);
        let variance = misses.map(|miss| miss * miss).sum::<f64>() / self.weeks.len() as f64;
        variance / jobs + if self.has_units { 0.0 } else { square - mean * mean }
    }

    pub(super) fn source(
        self: &Arc<Self>,
        (arrival_rate, service_rate): (f64, Option<f64>),
        drawn: Drawn,
        bundle: u32,
        random: Random,
    ) -> impl Source + use<> {
        Shuffled {
            log: self.clone(),
            week_length: self.jobs_per_week() / arrival_rate,
            mean_work: service_rate.map_or(0.0, f64::recip),
            drawn,
            bundle,
            random,
            week: 0,
            next: usize::MAX,
            clock: 1.0,
        }
    }
}

struct Shuffled {
    log: Arc<Weeks>,
    week_length: f64,
    mean_work: f64,
    /// For what the log does not say.
    drawn: Drawn,
    bundle: u32,
    random: Random,
    week: usize,
    next: usize,
    /// The last arrival, in weeks from the start of this one.
    clock: f64,
}

impl Source for Shuffled {
    fn draw(&mut self, jobs: &mut [Order]) {
        let log = &*self.log;
        if !(log.has_work && log.has_units) {
            self.drawn.draw(jobs);
        }
        for job in jobs {
            let (mut arrival, mut work, mut units) = (0.0, 0.0, 0_u32);
            for _ in 0..self.bundle {
                while self.next >= log.weeks[self.week].len() {
                    (self.week, self.next) = (self.random.random_range(0..log.weeks.len()), 0);
                    self.clock -= 1.0;
                }
                let logged = log.weeks[self.week][self.next];
                (arrival, work) = (logged.arrival, work + logged.work);
                (units, self.next) = (units.saturating_add(logged.units), self.next + 1);
            }
            job.gap = (arrival - std::mem::replace(&mut self.clock, arrival)) * self.week_length;
            if log.has_work {
                job.work = work * self.mean_work;
            }
            if log.has_units {
                job.units = units;
            }
        }
    }
}
