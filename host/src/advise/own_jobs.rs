//! A log's own jobs, ready to meet a rule.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand_distr::{Distribution, Exp1};

use crate::read::job_log::{Job, JobLog, Material};
use crate::simulate::Rerun;
use crate::{Error, Result};

/// Times count from the log's first arrival.
pub(super) struct OwnJobs<'a> {
    log: &'a JobLog,
    has_machine: bool,
    /// When each job is finished with unlimited stock. An open one never is.
    finishes: Vec<f64>,
    pub finished: usize,
    /// The time of the last event.
    pub end: f64,
}

impl<'a> OwnJobs<'a> {
    /// With a machine, the jobs leave in turn at the times of its `completions`.
    pub fn new(log: &'a JobLog, completions: Option<Vec<f64>>) -> Self {
        let (jobs, has_machine) = (log.jobs(), completions.is_some());
        let arrival = |job: &Job| job.arrival - jobs[0].arrival;
        let completions = completions.unwrap_or_else(|| jobs.iter().map(arrival).collect());
        let finished = completions.len();
        let (mut completions, mut free) = (completions.into_iter(), 0.0_f64);
        // An open job that others have overtaken takes its units, and no time.
        let finish = |job: &Job| {
            let takes_time =
                finished == jobs.len() || job.completion.is_some() || completions.len() == 0;
            let own = if takes_time { completions.next().unwrap_or(f64::INFINITY) } else { 0.0 };
            free = free.max(own).max(arrival(job));
            free
        };
        let finishes: Vec<f64> = jobs.iter().map(finish).collect();
        let ends = finishes.iter().copied().filter(|finish| finish.is_finite());
        let end = ends.fold(arrival(&jobs[jobs.len() - 1]), f64::max);
        Self { log, has_machine, finishes, finished, end }
    }

    /// The jobs from the time `start` on, with their units of one material and a clock that starts then.
    pub fn of(&self, material: &Material, start: f64) -> Rerun {
        let jobs = self.log.jobs();
        let all = jobs.iter().zip(&self.finishes).zip(material.units_of_each(jobs.len()));
        let own = all.map(|((job, &finish), units)| {
            (job.arrival - jobs[0].arrival - start, finish - start, units)
        });
        Rerun::new(
            own.filter(|job| job.0 >= 0.0 && (self.has_machine || job.2 > 0)),
            self.end - start,
        )
    }
}

/// The log's times of completion in order or, if it has none, drawn ones with a note that says so.
pub(super) fn completions(
    log: &JobLog,
    service_rate: Option<f64>,
    seed: u64,
) -> Result<(Vec<f64>, Option<String>)> {
    let (jobs, mut note) = (log.jobs(), None);
    let mut completions: Vec<_> = jobs.iter().filter_map(|job| job.completion).collect();
    if completions.is_empty() {
        let service_rate = service_rate.ok_or_else(|| {
            Error::Input(format!(
                "the log has no completions to replay; {}, or give --service-rate to draw \
                 production times",
                log.completion_cure()
            ))
        })?;
        completions = drawn_completions(jobs, log.on_calendar(service_rate), seed);
        note = Some(format!(
            "The log has no completions. Its arrivals are real, and production times were drawn at \
             random with --seed {seed}."
        ));
    }
    completions.iter_mut().for_each(|time| *time -= jobs[0].arrival);
    completions.sort_by(f64::total_cmp);
    Ok((completions, note))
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
