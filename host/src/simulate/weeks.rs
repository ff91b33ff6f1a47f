//! Demand drawn from a log in whole weeks, which keeps its bursts.

use std::sync::Arc;

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus as Random;

use super::drawn::Drawn;
use super::tape::{BLOCK, Job, Source, Tape};
use crate::model::Weeks;

impl Weeks {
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
            clock: self.lengths[0],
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
    fn add_jobs(&mut self, tape: &mut Tape) {
        let (log, mut jobs) = (&*self.log, [Job::default(); BLOCK]);
        if !(log.has_work && log.has_units) {
            self.drawn.draw(&mut jobs);
        }
        for job in &mut jobs {
            let (mut arrival, mut work, mut units) = (0.0, 0.0, 0_u32);
            for _ in 0..self.bundle {
                while self.next >= log.weeks[self.week].len() {
                    self.clock -= log.lengths[self.week];
                    (self.week, self.next) = (self.random.random_range(0..log.weeks.len()), 0);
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
        tape.add(jobs.into_iter());
    }
}
