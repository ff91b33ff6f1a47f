//! What the finished jobs show of the shop's work.

use crate::read::job_log::Job;

/// From when to when.
type Period = (f64, f64);

#[derive(Debug)]
pub(super) struct Work {
    pub(super) completions: usize,
    /// The time during which at least one job was in hand.
    pub(super) busy_time: f64,
    /// The jobs' own durations added up, if the log has starts. It exceeds `busy_time` by overlaps.
    pub(super) worked_time: Option<f64>,
    /// The busy time before each completion, back to the completion before.
    ///
    /// For one exponential server these are exponential, in whatever order it takes the jobs.
    pub(super) production_times: Vec<f64>,
    /// The unbroken periods in which jobs were waiting or in hand.
    pub(super) occupied: Vec<Period>,
}

impl Work {
    pub(super) fn new(jobs: &[Job]) -> Self {
        let mut finished: Vec<_> =
            jobs.iter().filter_map(|job| Some((job, job.completion?))).collect();
        let occupied = merged(finished.iter().map(|&(job, end)| (job.arrival, end)).collect());
        let has_starts = finished.iter().any(|(job, _)| job.start.is_some());
        finished.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (busy, worked_time) = if has_starts {
            let spells = spells(&finished);
            let worked_time = length(&spells);
            (merged(spells), Some(worked_time))
        } else {
            (occupied.clone(), None)
        };
        Self {
            completions: finished.len(),
            busy_time: length(&busy),
            worked_time,
            production_times: production_times(&busy, finished.iter().map(|job| job.1)),
            occupied,
        }
    }

    /// The share of time with no job at all, from the first arrival to the last completion.
    pub(super) fn idle_share(&self) -> Option<f64> {
        let span = self.occupied.last()?.1 - self.occupied.first()?.0;
        (span > 0.0).then(|| 1.0 - length(&self.occupied) / span)
    }
}

/// When each job was in hand. One with no start is taken up as soon as the shop is free.
fn spells(by_completion: &[(&Job, f64)]) -> Vec<Period> {
    let mut free = f64::NEG_INFINITY;
    let spell = |&(job, end): &(&Job, f64)| {
        let free = std::mem::replace(&mut free, end);
        (job.start.unwrap_or(job.arrival.max(free)), end)
    };
    by_completion.iter().map(spell).collect()
}

/// The union of periods, in order.
fn merged(mut periods: Vec<Period>) -> Vec<Period> {
    periods.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    periods.dedup_by(|next, kept| {
        let touches = next.0 <= kept.1;
        if touches {
            kept.1 = kept.1.max(next.1);
        }
        touches
    });
    periods
}

fn length(periods: &[Period]) -> f64 {
    periods.iter().fold(0.0, |total, (from, to)| total + (to - from))
}

fn production_times(busy: &[Period], completions: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut completions = completions.peekable();
    let mut times = Vec::new();
    for &(mut previous, end) in busy {
        while let Some(completion) = completions.next_if(|&completion| completion <= end) {
            times.push(completion - previous);
            previous = completion;
        }
    }
    times
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::job_log::{JobLog, LogOptions};

    fn work(text: &str) -> Work {
        Work::new(JobLog::from_bytes(text.as_bytes(), &LogOptions::default()).unwrap().jobs())
    }

    #[test]
    fn waiting_is_not_counted_twice() {
        let work = work("arrival,completion\n0,5\n1,2\n8,10\n9,");
        assert_eq!((work.completions, work.busy_time), (3, 7.0));
        assert_eq!(work.production_times, [2.0, 3.0, 2.0]);
        assert_eq!(work.occupied, [(0.0, 5.0), (8.0, 10.0)]);
    }

    #[test]
    fn starts_leave_out_the_wait_and_show_overlaps() {
        let work = work("arrival,start,completion\n0,1,4\n0,3,5\n2,,7");
        assert_eq!((work.busy_time, work.worked_time), (6.0, Some(7.0)));
    }
}
