//! Where a log lies on the calendar, and how it stood at an earlier time.

use super::{Job, JobLog, Working};

impl JobLog {
    /// What the shop's calendar showed at time 0, in days since 1970, if the log has dates.
    pub(crate) fn first_day(&self) -> Option<f64> {
        self.first_day
    }

    /// The time at which the log was cut off, unless its file ends sooner.
    pub(crate) fn end(&self) -> Option<f64> {
        self.end
    }

    /// The log as it stood just before `time`. Every material keeps its place, and the first job stays.
    pub(crate) fn before(&self, time: f64) -> Self {
        let count = self.jobs.partition_point(|job| job.arrival < time).max(1);
        // In working time, the calendar still says what had happened.
        let cut = |jobs: &[Job]| {
            let job = |(job, dated): (&Job, &Job)| Job {
                start: job.start.filter(|_| dated.start < Some(time)),
                completion: job.completion.filter(|_| dated.completion < Some(time)),
                ..*job
            };
            jobs.iter().zip(&self.jobs[..count]).map(job).collect()
        };
        let working =
            |own: &Working| Working { jobs: cut(&own.jobs), shift: own.shift.clone(), ..*own };
        Self {
            jobs: cut(&self.jobs),
            materials: self.materials.iter().map(|material| material.of_first(count)).collect(),
            working: self.working.as_ref().map(working),
            suggested: self.suggested.as_ref().map(working),
            end: Some(time),
            ..self.clone()
        }
    }
}
