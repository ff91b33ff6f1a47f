//! Any bytes as a log: read, fitted and replayed.
#![no_main]

use lotwise::fit::{Fit, FitOptions};
use lotwise::job_log::{JobLog, LogOptions, TimeUnit};
use lotwise::replay::{Replay, ReplayOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The length chooses the options, so that an input is a plain file.
    let [in_weeks, day_first, has_rate] = [1, 2, 4].map(|bit| bytes.len() & bit != 0);
    let mut options = LogOptions::default();
    options.time_unit = in_weeks.then_some(TimeUnit::Week);
    options.date_orders.extend(day_first.then(|| "day-first".parse().unwrap()));
    let Ok(log) = JobLog::from_bytes(bytes, &options) else { return };
    assert!(log.jobs().is_sorted_by_key(|job| job.arrival));
    for job in log.jobs() {
        let times = [Some(job.arrival), job.start, job.completion].into_iter().flatten();
        assert!(times.clone().all(f64::is_finite) && times.is_sorted());
    }

    let mut options = FitOptions::default();
    options.service_rate = has_rate.then_some(1.0);
    if let Ok(fit) = Fit::new(&log, &options) {
        let [low, high] = fit.arrival_rate_interval;
        assert!(0.0 < low && low < fit.arrival_rate && fit.arrival_rate < high);
        assert!(high.is_finite() && fit.service_rate.is_normal() && fit.load().is_normal());
        assert!(fit.warnings.iter().all(|warning| !warning.to_string().contains("NaN")));
    }

    let mut replay = ReplayOptions::new(30.0, 1.0);
    replay.policy = Some("0,2,3".parse().unwrap());
    replay.service_rate = options.service_rate;
    // Larger orders would spend the time in the optimiser.
    replay.rules.max_order = Some(4);
    for outcome in Replay::new(&log, &replay).map_or(Vec::new(), |replay| replay.outcomes) {
        assert!(outcome.bill.holding >= 0.0 && outcome.bill.total.is_finite());
    }
});
