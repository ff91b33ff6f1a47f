//! A log as events in order of time.

use lotwise_core::controller::Event;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand_distr::{Distribution, Exp1};

use super::terms::Terms;
use crate::read::job_log::{Job, JobLog};
use crate::simulate::Rerun;
use crate::{Error, Result};

/// At least one arrival and one completion, each in order and counted from the first arrival.
pub(super) struct History {
    arrivals: Vec<f64>,
    pub(super) completions: Vec<f64>,
    pub(super) rerun: Rerun,
}

impl History {
    pub(super) fn new(log: &JobLog, terms: &Terms, notes: &mut Vec<String>) -> Result<Self> {
        let jobs = log.jobs();
        let mut completions: Vec<_> = jobs.iter().filter_map(|job| job.completion).collect();
        if completions.is_empty() {
            let service_rate = terms.inputs.service_rate.ok_or_else(|| {
                Error::Input(format!(
                    "the log has no completions to replay; {}, or give --service-rate to draw \
                     production times",
                    log.completion_cure()
                ))
            })?;
            completions = drawn_completions(jobs, log.on_calendar(service_rate), terms.seed);
            notes.push(format!(
                "The log has no completions. Its arrivals are real, and production times were \
                 drawn at random with --seed {}.",
                terms.seed
            ));
        }
        let arrivals: Vec<_> = jobs.iter().map(|job| job.arrival - jobs[0].arrival).collect();
        completions.iter_mut().for_each(|time| *time -= jobs[0].arrival);
        completions.sort_by(f64::total_cmp);
        // Jobs of one unit are alike, so the stock is the same if they leave in turn.
        let finishes = completions.iter().copied().chain(std::iter::repeat(f64::INFINITY));
        let end = arrivals[arrivals.len() - 1].max(completions[completions.len() - 1]);
        let rerun = Rerun::new(arrivals.iter().zip(finishes).map(|(&a, b)| (a, b, 1)), end);
        Ok(Self { arrivals, completions, rerun })
    }

    /// At equal times arrivals come first, so no job leaves before it has come.
    pub(super) fn events(&self) -> Vec<(f64, Event)> {
        let arrivals = self.arrivals.iter().map(|&time| (time, Event::JobArrived));
        let completions = self.completions.iter().map(|&time| (time, Event::JobFinished));
        let mut events: Vec<_> = arrivals.chain(completions).collect();
        // Adding zero turns −0 into 0.
        events.sort_by(|a, b| (a.0 + 0.0).total_cmp(&(b.0 + 0.0)));
        events
    }
}

/// When one machine with exponential production times would finish the jobs, taken in turn.
fn drawn_completions(jobs: &[Job], service_rate: f64, seed: u64) -> Vec<f64> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut free = f64::NEG_INFINITY;
    let completion = |job: &Job| {
        let work: f64 = Exp1.sample(&mut random);
        free = free.max(job.arrival) + work / service_rate;
        free
    };
    jobs.iter().map(completion).collect()
}
