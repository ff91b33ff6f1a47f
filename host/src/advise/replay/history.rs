//! A log as events in order of time.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand_distr::{Distribution, Exp1};

use super::ReplayOptions;
use crate::read::job_log::{Job, JobLog};
use crate::{Error, Result};

#[derive(Debug, Clone, Copy)]
pub(super) struct Event {
    /// The time since the first arrival.
    pub(super) time: f64,
    pub(super) is_completion: bool,
}

/// At least one arrival and one completion.
pub(super) struct History {
    pub(super) events: Vec<Event>,
}

impl History {
    pub(super) fn new(
        log: &JobLog,
        options: &ReplayOptions,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let jobs = log.jobs();
        let mut completions: Vec<_> = jobs.iter().filter_map(|job| job.completion).collect();
        if completions.is_empty() {
            let service_rate = options.service_rate.ok_or_else(|| {
                Error::Input(format!(
                    "the log has no completions to replay; {}, or give --service-rate to draw \
                     production times",
                    log.completion_cure()
                ))
            })?;
            completions = drawn_completions(jobs, service_rate, options.seed);
            notes.push(format!(
                "The log has no completions. Its arrivals are real, and production times were \
                 drawn at random with --seed {}.",
                options.seed
            ));
        }
        let origin = jobs.first().map_or(0.0, |job| job.arrival);
        let event = |is_completion| move |time| Event { time: time - origin, is_completion };
        let arrivals = jobs.iter().map(|job| job.arrival).map(event(false));
        let mut events: Vec<_> = arrivals.chain(completions.into_iter().map(event(true))).collect();
        // At equal times arrivals stay first, so no job leaves before it has come. Adding zero
        // turns −0 into 0.
        events.sort_by(|a, b| (a.time + 0.0).total_cmp(&(b.time + 0.0)));
        Ok(Self { events })
    }

    pub(super) fn products(&self) -> usize {
        self.events.iter().filter(|event| event.is_completion).count()
    }

    pub(super) fn duration(&self) -> f64 {
        self.events.last().map_or(0.0, |event| event.time)
    }

    pub(super) fn longest_gap(&self) -> f64 {
        self.events.windows(2).map(|pair| pair[1].time - pair[0].time).fold(0.0, f64::max)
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
