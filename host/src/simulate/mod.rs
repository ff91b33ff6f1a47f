//! A seeded discrete-event simulation of the workshop, which shares no formula with the solvers.
//!
//! It confirms their answers, and shows what happens when their assumptions do not hold.
//!
//! ```
//! use lotwise::System;
//! use lotwise::exact::policy::AnyPolicy;
//! use lotwise::simulate::{Settings, simulate};
//!
//! let system = System::new(0.3, 1.0, 30.0, 1.0)?;
//! let policy = AnyPolicy::List("0,4".parse()?);
//! let mut settings = Settings::default();
//! settings.jobs = 100_000;
//!
//! let [low, high] = simulate(&system, &policy, &settings, &mut |_| ())?.interval.unwrap();
//! assert!(low < 13.5 && 13.5 < high);
//! # Ok::<(), lotwise::Error>(())
//! ```
//!
//! # The interval
//!
//! Now and then a job finds the shop empty, with nothing on order and the same stock as at an earlier
//! such moment. The shop then starts afresh. So the run is a series of independent trials, one between
//! each two such moments, and the interval comes from how much their costs differ. It needs no warm-up.
//! `cycles` counts the trials, and all figures cover whole ones. Two things make them tell less:
//!
//! | Cause | What `simulate` does | With trials of n jobs, whose costs miss the mean by r |
//! | --- | --- | --- |
//! | In a busy shop, a few long trials hold most of the jobs. | It works out how many equal trials they are worth. Below 200 it warns and suggests a run's length. Below 4 it gives no interval, and its figures cover the whole run. | They are worth (Σn)²/Σn², which sets the degrees of freedom of Student's t. |
//! | Shortages are rare and dear, so the run may see few or none. | It widens the interval as if there had been one more, lasting the mean lead time and two standard deviations. It warns if fewer than 10 trials make up most of the spread. | That count is (Σr²)²/Σr⁴. Twice it caps the degrees of freedom. |
//!
//! A run needs about 400/(1 − load)² jobs, and some hundreds of orders placed at an empty queue. This is
//! how often the interval held the exact cost, for `--seed` 0 to 999 with a service rate of 1, an order
//! cost of 30 and a holding cost of 1:
//!
//! | Arrival rate | Other flags | `--jobs` | Warned | Covered |
//! | --- | --- | --- | --- | --- |
//! | 0.3 | `--policy 0,4,5,6,7,8,8,9,8,7,7,8` | 10,000 | 0% | 95.1% |
//! | 0.3 | `--policy 0,4` | 100 | 100% | 94.6% |
//! | 0.99 | `--policy 0,4,5,8` | 200,000 | 100% | 95.5% of the 981 given |
//! | 0.6 | `--lead-time 3 --shortage-cost 2 --reorder-point 2 --order-size 9` | 100,000 | 14% | 94.9% |
//! | 0.6 | The same | 3,000 | 100% | 86.5% |
//! | 0.3 | `--lead-time 3 --shortage-cost 1e4 --reorder-point 10 --order-size 6` | 100,000 | 100% | 100% |

mod batches;
mod buyers;
mod crowd;
mod crowded;
mod cycles;
mod drawn;
mod draws;
mod floor;
mod jobs;
mod joint;
mod layout;
mod leaps;
mod long_run;
mod lookout;
mod open_orders;
mod poisson;
mod rehearsal;
mod rerun;
mod run;
mod settings;
mod tally;
mod tape;
mod trace;
mod trial;
mod weeks;

pub(crate) use joint::{Joint, JointRun, Line};
pub(crate) use layout::Layout;
pub(crate) use rehearsal::{Rehearsal, Stretch};
pub(crate) use rerun::{Purchases, Rerun};
pub use settings::{Delivery, MOST_JOBS, MOST_VARIATION, Settings};
pub(crate) use trace::{Moment, trace};
pub(crate) use trial::{Measures, Trial};

use self::cycles::Cycles;
use self::long_run::LongRun;
use self::tally::{Prices, Tally};
use crate::exact::policy::AnyPolicy;
use crate::{Error, Result, System};

/// The jobs between two reports of progress.
const CHUNK: u64 = 1 << 20;

/// From this many cycles of equal length, the interval's coverage is close to its level.
const ENOUGH_CYCLES: f64 = 200.0;

/// The same, for the cycles that make up the variance.
const ENOUGH_TELLING: f64 = 10.0;

/// What a run measured, over its whole cycles if it has an interval and over all of it if not.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Simulation {
    /// Holding, ordering and shortage together.
    pub cost_per_product: f64,
    /// The 95% confidence interval of that cost, or `None` if the run is too short to give one.
    pub interval: Option<[f64; 2]>,
    /// If the run is too short for its interval to be trusted, about how many jobs it needs.
    pub jobs_needed: Option<u64>,
    /// The part spent on holding stock.
    pub holding_per_product: f64,
    /// The part spent on placing orders.
    pub ordering_per_product: f64,
    /// The part charged for delay.
    pub shortage_per_product: f64,
    /// How much later a job is finished than it would be with unlimited stock, on average.
    pub mean_delay: f64,
    /// The units in hand, averaged over time.
    pub mean_stock: f64,
    /// The jobs in the workshop, averaged over time.
    pub mean_queue: f64,
    /// Orders placed per job.
    pub orders_per_product: f64,
    /// The share of time in which jobs wait and there is no stock.
    pub starved_fraction: f64,
    /// The independent cycles that the interval rests on.
    pub cycles: u64,
    /// The arrivals, completions and deliveries simulated.
    pub events: u64,
}

/// Runs `policy` until `settings.jobs` jobs are finished. Its memory is that of the longest queue.
///
/// `progress` hears the number of jobs so far, about once in a million.
///
/// # Errors
///
/// If the settings are out of range, or the policy cannot keep up.
pub fn simulate(
    system: &System<f64>,
    policy: &AnyPolicy,
    settings: &Settings,
    progress: &mut dyn FnMut(u64),
) -> Result<Simulation> {
    settings.check()?;
    let table = policy.to_table();
    let start = || LongRun::new(system, table.as_table(), settings);
    if let Some(pace) = start()?.pace_if_too_slow() {
        return Err(Error::Input(format!(
            "the policy cannot keep up: with jobs always waiting it sustains about {} jobs per \
             unit of time, and {} arrive; order more at a time, or sooner",
            three_digits(pace * system.arrival_rate()),
            system.arrival_rate()
        )));
    }

    let prices = Prices::new(system, settings.shortage_cost)?;
    let unseen = prices.one_shortage(system, settings.delivery.slow_time());
    let mut cycles = Cycles::new(prices, unseen);
    let mut run = start()?;
    while let left @ 1.. = settings.jobs - run.tally().jobs {
        run.run(left.min(CHUNK) as usize, &mut cycles)?;
        progress(run.tally().jobs);
    }
    let whole = run.tally();
    let deliveries = if settings.delivery.slow_time() > 0.0 { whole.orders } else { 0 };
    summarize(system, prices, whole, 2 * whole.jobs + deliveries, &cycles)
}

fn summarize(
    system: &System<f64>,
    prices: Prices,
    whole: Tally,
    events: u64,
    cycles: &Cycles,
) -> Result<Simulation> {
    let estimate = cycles.estimate();
    let tally = estimate.map_or(whole, |estimate| estimate.tally);
    let jobs = tally.jobs as f64;
    let (charges, per_job) = (prices.of(&tally), |part: f64| part / jobs * prices.unit);
    let cost = per_job(charges.total);
    let margin = estimate.map(|estimate| estimate.margin * prices.unit);
    if !(cost + margin.unwrap_or(0.0)).is_finite() {
        return Err(lotwise_core::Error::Overflow.into());
    }
    let shortfall = estimate.map_or(ENOUGH_CYCLES, |estimate| {
        (ENOUGH_CYCLES / estimate.equal_cycles).max(ENOUGH_TELLING / estimate.telling_cycles)
    });
    // A short run understates the longest cycles, so the advice has room to spare.
    let jobs_needed = 2.0 * whole.jobs as f64 * shortfall;
    let per_time = |total: f64| if tally.time > 0.0 { total / tally.time } else { 0.0 };
    Ok(Simulation {
        cost_per_product: cost,
        interval: margin.map(|margin| [(cost - margin).max(0.0), cost + margin]),
        jobs_needed: (shortfall > 1.0).then(|| round_up(jobs_needed)),
        holding_per_product: per_job(charges.holding),
        ordering_per_product: per_job(charges.ordering),
        shortage_per_product: per_job(charges.shortage),
        mean_delay: tally.delay() / jobs / system.arrival_rate(),
        mean_stock: per_time(tally.stock_time),
        mean_queue: per_time(tally.queue_time),
        orders_per_product: tally.orders as f64 / jobs,
        starved_fraction: per_time(tally.starved_time),
        cycles: estimate.map_or(0, |estimate| estimate.cycles),
        events,
    })
}

/// The next number with one significant digit.
fn round_up(jobs: f64) -> u64 {
    let step = 10_f64.powi(jobs.log10() as i32);
    ((jobs / step).ceil() * step) as u64
}

fn three_digits(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}
