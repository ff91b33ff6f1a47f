//! Any bytes as a log: read, fitted, replayed, and made into shops and a scenario.
#![no_main]

use lotwise::advise::replay::{Replay, ReplayOptions};
use lotwise::read::fit::{Fit, FitOptions};
use lotwise::read::job_log::{JobLog, LogOptions, RowKind, Shift, TimeUnit, UnitSize};
use lotwise::read::{Inputs, Shop};

/// One input in so many goes on to the solvers, which take far longer than reading.
const SOLVED: u32 = 64;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The length chooses the options, so that an input is a plain file.
    let [in_weeks, day_first, has_rate, has_shift, has_zone, has_size, are_steps] =
        [1, 2, 4, 8, 16, 32, 64].map(|bit| bytes.len() & bit != 0);
    let mut options = LogOptions::default();
    options.time_unit = in_weeks.then_some(TimeUnit::Week);
    options.date_orders.extend(day_first.then(|| "day-first".parse().unwrap()));
    options.time_zone = has_zone.then(|| "Europe/Berlin".to_owned());
    // A title above the header doubles as the text of a flag.
    let text = String::from_utf8_lossy(bytes);
    let title = text.lines().next().unwrap_or_default();
    let shift = title.parse::<Shift>().ok();
    options.shift = shift.or_else(|| "Mon-Fri 8-16".parse().ok().filter(|_| has_shift));
    options.sheet.columns.extend(title.split(';').filter_map(|rule| rule.parse().ok()));
    options.sheet.until = title.strip_prefix("until ").map(str::to_owned);
    let mut strict = options.clone();
    strict.unit_size = title.parse::<UnitSize>().ok().or("0.3".parse().ok().filter(|_| has_size));
    strict.rows = are_steps.then_some(RowKind::Steps);
    let read = |options| JobLog::from_bytes(bytes, options);
    let Ok(log) = read(&strict).or_else(|_| read(&options)) else { return };
    assert!(log.jobs().is_sorted_by_key(|job| job.arrival));
    for job in log.jobs() {
        let times = [Some(job.arrival), job.start, job.completion].into_iter().flatten();
        assert!(times.clone().all(f64::is_finite) && times.is_sorted());
    }
    for material in log.materials() {
        assert!(material.units >= 0.0 && material.units.is_finite());
        assert!(material.jobs <= log.jobs().len());
    }

    assert!(!log.account().is_empty());
    if !bytes.iter().copied().map(u32::from).sum::<u32>().is_multiple_of(SOLVED) {
        return;
    }

    let mut inputs = Inputs::default();
    (inputs.order_cost, inputs.holding_cost) = (Some(30.0), Some(1.0));
    inputs.service_rate = has_rate.then_some(1.0);
    let mut options = FitOptions::default();
    options.service_rate = inputs.service_rate;
    if let Ok(fit) = Fit::new(&log, &options) {
        let [low, high] = fit.arrival_rate_interval;
        assert!(0.0 < low && low < fit.arrival_rate && fit.arrival_rate < high);
        assert!(high.is_finite() && fit.service_rate.is_normal() && fit.load().is_normal());
        assert!(fit.to_json(&log)["load"].is_number() && !fit.to_text(&log).is_empty());
        assert!(!fit.to_scenario(&log, "log", &inputs).contains("= NaN"));
    }
    if let Ok(shops) = Shop::for_each_material(&inputs, &log) {
        assert!((1..=log.materials().len()).contains(&shops.len()));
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
