//! Checks of a log against the model. `docs/logs.md` gives their thresholds.

use super::statistics::{Durations, unrounded_gaps};
use super::work::Work;
use super::{Warning, WarningKind as Kind, figure};
use crate::read::job_log::{Job, Working};

/// With fewer jobs than this, the checks miss most departures.
const FEW_JOBS: usize = 30;

/// Every warning that applies, the gravest first. Arrivals were rounded to `step`, and `suggested`
/// are the same jobs within a shift that the log shows.
pub(super) fn run(
    jobs: &[Job],
    step: f64,
    work: &Work,
    load: f64,
    suggested: Option<&Working>,
) -> Vec<Warning> {
    // Nights are no bursts.
    let (paced, pace_step) =
        suggested.map_or((jobs, step), |working| (&working.jobs, working.resolution));
    let gaps = Durations::new(&unrounded_gaps(paced.iter().map(|job| job.arrival), pace_step));
    let paced_work = suggested.map(|working| Work::new(&working.jobs));
    // Rounding distorts production times that last only a few steps.
    let is_fine = rounding(jobs, step) <= 0.5 * work.busy_time / work.completions as f64;
    let production = Durations::new(&paced_work.as_ref().unwrap_or(work).production_times);
    [
        overloaded(load),
        suggested
            .zip(paced_work.as_ref())
            .map(|(working, paced)| working_hours(working, paced, load)),
        never_idle(work),
        gaps.as_ref().and_then(uneven_arrivals),
        long_gap(jobs),
        gaps.as_ref().and_then(|gaps| trend(gaps, "arrival rate")),
        production.as_ref().and_then(|times| trend(times, "service rate")),
        side_by_side(jobs, work),
        production.as_ref().filter(|_| is_fine).and_then(production_times),
        stranded_jobs(jobs, work),
        coarse_times(jobs, work, step),
        few_jobs(jobs, work),
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// The step to which completions were rounded, if it is the arrivals' step, or else zero.
fn rounding(jobs: &[Job], step: f64) -> f64 {
    let mut counts = jobs.iter().filter_map(|job| Some((job.completion? - job.arrival) / step));
    if counts.all(|count| (count - count.round()).abs() < 1e-4) { step } else { 0.0 }
}

fn overloaded(load: f64) -> Option<Warning> {
    (load >= 1.0).then(|| {
        let message = format!(
            "The shop is overloaded: jobs arrive {load:.2} times as fast as they are made. The \
             queue would grow without end, so no policy has a long-run cost at these rates."
        );
        Warning::new(Kind::Overloaded, message)
    })
}

fn working_hours(working: &Working, work: &Work, load: f64) -> Warning {
    let (jobs, shift) = (&working.jobs, &working.shift);
    let arrival_rate = (jobs.len() - 1) as f64 / (jobs[jobs.len() - 1].arrival - jobs[0].arrival);
    let within = arrival_rate * work.busy_time / work.completions as f64;
    let effect = match within.is_normal() && load > 1e-9 {
        true => format!(" The load is then {}, and not {}.", figure(within), figure(load)),
        false => String::new(),
    };
    let message = format!(
        "The log seems to keep working hours, but all hours were counted. If the shop rests \
         outside them, give --shift \"{shift}\".{effect}"
    );
    Warning::new(Kind::WorkingHours, message)
}

fn never_idle(work: &Work) -> Option<Warning> {
    (work.completions > 1 && work.idle_share()? < 0.01).then(|| {
        let message = format!(
            "The shop is {}never idle in this log, so the log cannot show spare capacity. The \
             service rate is only the pace at which jobs left; if you know the true one, give \
             --service-rate.",
            if work.occupied.len() > 1 { "almost " } else { "" }
        );
        Warning::new(Kind::NeverIdle, message)
    })
}

fn uneven_arrivals(gaps: &Durations) -> Option<Warning> {
    let (kind, how, effect) = if gaps.variation > 1.0 {
        (Kind::Bursts, "in batches or bursts", "longer, and the rate less certain,")
    } else {
        (Kind::RegularArrivals, "more regularly than at random", "shorter")
    };
    gaps.are_far_from_exponential().then(|| {
        let message = format!(
            "Jobs arrive {how}: the gaps' squared coefficient of variation is {:.2}, where \
             Poisson arrivals have 1. Queues will be {effect} than the model says.",
            gaps.variation
        );
        Warning::new(kind, message)
    })
}

fn long_gap(jobs: &[Job]) -> Option<Warning> {
    let span = jobs.last()?.arrival - jobs.first()?.arrival;
    let pair = jobs.windows(2).find(|pair| pair[1].arrival - pair[0].arrival > 0.5 * span)?;
    (jobs.len() >= FEW_JOBS).then(|| {
        let message = format!(
            "More than half of the log's time passes between the arrivals on lines {} and {}. \
             Look for a mistyped date or a closure, which would make the arrival rate too low.",
            pair[0].line, pair[1].line
        );
        Warning::new(Kind::LongGap, message)
    })
}

fn trend(durations: &Durations, rate: &str) -> Option<Warning> {
    let ratio = durations.trend()?;
    let message = format!(
        "The {rate} has a {} trend: in the second half of the log it is {ratio:.2} times that in \
         the first. The fit is an average; a recent part of the log may describe today better.",
        if ratio > 1.0 { "rising" } else { "falling" }
    );
    Some(Warning::new(Kind::Trend, message))
}

fn side_by_side(jobs: &[Job], work: &Work) -> Option<Warning> {
    let finding = match work.worked_time {
        Some(worked) => (worked > 1.05 * work.busy_time).then(|| {
            let in_hand = worked / work.busy_time;
            format!("Jobs are worked on side by side, {in_hand:.2} at a time on average.")
        }),
        None => {
            // The finished jobs are in order of arrival, and of completion within one arrival.
            let mut latest = f64::NEG_INFINITY;
            let overtakes = |&end: &f64| {
                latest = latest.max(end);
                end < latest
            };
            let count = jobs.iter().filter_map(|job| job.completion).filter(overtakes).count();
            (count > 1 && 10 * count > work.completions).then(|| {
                format!(
                    "Jobs are worked on side by side or out of turn: {count} of {} finished \
                     before one that arrived earlier.",
                    work.completions
                )
            })
        }
    }?;
    let message = format!(
        "{finding} The model makes one job at a time, so the service rate is that of the whole \
         shop."
    );
    Some(Warning::new(Kind::SideBySide, message))
}

fn production_times(times: &Durations) -> Option<Warning> {
    times.are_far_from_exponential().then(|| {
        let message = format!(
            "Production times are far from exponential: their squared coefficient of variation \
             is {:.2}, where the model has 1. Queues will be {} than the model says.",
            times.variation,
            if times.variation > 1.0 { "longer" } else { "shorter" }
        );
        Warning::new(Kind::ProductionTimes, message)
    })
}

fn stranded_jobs(jobs: &[Job], work: &Work) -> Option<Warning> {
    let [.., _, (last_restart, _)] = work.occupied[..] else { return None };
    let is_stranded = |job: &&Job| job.completion.is_none() && job.arrival < last_restart;
    let mut stranded = jobs.iter().filter(is_stranded);
    let (line, count) = (stranded.next()?.line, 1 + stranded.count());
    (20 * count > jobs.len() && count > 1).then(|| {
        let message = format!(
            "{count} jobs, the first on line {line}, stay open while the shop seems idle. If they \
             were cancelled, the arrival rate is too high; if their completions are missing, the \
             service rate is too low."
        );
        Warning::new(Kind::StrandedJobs, message)
    })
}

fn coarse_times(jobs: &[Job], work: &Work, step: f64) -> Option<Warning> {
    let span = jobs.last()?.arrival - jobs.first()?.arrival;
    let blurs_arrivals = step * (jobs.len() - 1) as f64 > 1.5 * span;
    let blurs_work = rounding(jobs, step) * work.completions as f64 > 1.5 * work.busy_time;
    (blurs_arrivals || blurs_work).then(|| {
        let message = "The times are rounded so coarsely that many events share one. That hides \
                       small batches, idle spells and the length of single jobs; export finer \
                       times if you have them.";
        Warning::new(Kind::CoarseTimes, message.to_owned())
    })
}

fn few_jobs(jobs: &[Job], work: &Work) -> Option<Warning> {
    let (count, what) = match work.completions {
        finished @ 1..FEW_JOBS if jobs.len() >= FEW_JOBS => (finished, "finished jobs"),
        _ => (jobs.len(), "jobs"),
    };
    (count < FEW_JOBS).then(|| {
        let message = format!(
            "The log has few {what} ({count}), so the rates are rough and the model cannot be \
             checked well."
        );
        Warning::new(Kind::FewJobs, message)
    })
}
