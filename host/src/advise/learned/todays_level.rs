//! Brings a shop's jobs to the level of the forecast, for a simulation.

use std::sync::Arc;

use lotwise_core::learner::Learner;

use crate::model::{LoggedJob, Shop, Weeks};

/// A forecast alone does not take a machine past this load. Its error would overload many that cope.
const MOST_FORECAST_LOAD: f64 = 0.95;

/// A material's share of the jobs' units must change by this much before their sizes are changed.
const NOTABLE_CHANGE: f64 = 0.1;

/// A week is stretched or squeezed by at most this factor.
const MOST_STRETCH: f64 = 5.0;

/// A week from when the material was used at under this share of today's rate is not drawn, as its
/// few jobs would be blown up into large ones. The last few weeks always are.
const TOO_QUIET: f64 = 0.5;
const FEWEST_WEEKS: usize = 4;

/// Whether the machine could not keep up with its history, and cannot with this `rate` either.
pub(super) fn is_still_overloaded(shop: &Shop, rate: f64) -> bool {
    shop.is_overloaded() && shop.load() * rate / shop.demand.rate() > MOST_FORECAST_LOAD
}

/// Makes the shop use `rate` units in a unit of time.
pub(super) fn at_todays_level(shop: &mut Shop, rate: f64) {
    let (demand, pace) = (&mut shop.demand, shop.service_rate);
    let (change, past_rate) = (rate / demand.rate(), demand.arrival_rate);
    let mut arrival_rate = past_rate * change;
    if let Some(weeks) = demand.weeks.as_deref() {
        let (mut weeks, more_jobs) = levelled(weeks);
        // The machine follows all jobs, and the material only its own.
        let is_shared = demand.sizes.each.contains(&0);
        if weeks.has_units && is_shared && (change / more_jobs - 1.0).abs() > NOTABLE_CHANGE {
            arrival_rate = past_rate * more_jobs;
            weeks = with_units_of(weeks, rate / arrival_rate);
            demand.sizes = weeks.weeks.iter().flatten().map(|job| job.units).collect();
        }
        demand.weeks = Some(Arc::new(weeks));
    }
    let coped = |pace: f64| if past_rate < pace { past_rate } else { 0.0 };
    let most = pace.map_or(f64::MAX, |pace| coped(pace).max(MOST_FORECAST_LOAD * pace));
    demand.arrival_rate = arrival_rate.min(most);
    if arrival_rate > most {
        let warning = "Demand has risen to about what the machine can do, or more. The rule is for \
                       a machine that just keeps up.";
        shop.warnings.push(warning.to_owned());
    }
}

/// The level around each of some amounts with their exposures, by the others alone, and today's.
fn levels(amounts: &[(f64, f64)]) -> (Vec<f64>, f64) {
    let learn = |learner: &mut Learner<f64>, &(amount, exposure): &(f64, f64)| {
        let before = learner.outlook().rate();
        learner.learn(amount, exposure);
        before
    };
    let (mut forward, mut backward) = (Learner::new(), Learner::new());
    let from_earlier: Vec<_> = amounts.iter().map(|week| learn(&mut forward, week)).collect();
    let from_later: Vec<_> = amounts.iter().rev().map(|week| learn(&mut backward, week)).collect();
    // Each side counts by how many weeks it has seen.
    let blend = |(place, (earlier, later)): (usize, (&f64, &f64))| {
        let along = place as f64 / (amounts.len() - 1) as f64;
        along * earlier + (1.0 - along) * later
    };
    let around = from_earlier.iter().zip(from_later.iter().rev()).enumerate().map(blend);
    (around.collect(), forward.outlook().rate())
}

/// The weeks with their drift taken out, and today's jobs over the mean. A week from a busy time
/// is made longer, so that what is left of its difference from the others is surprise.
fn levelled(weeks: &Weeks) -> (Weeks, f64) {
    let counts =
        weeks.weeks.iter().map(|week| week.len() as f64).zip(weeks.lengths.iter().copied());
    let (around, today) = levels(&counts.collect::<Vec<_>>());
    let (mean, mut levelled) = (weeks.jobs_per_week(), weeks.clone());
    for (place, level) in around.into_iter().enumerate() {
        let stretch = (level / mean).clamp(1.0 / MOST_STRETCH, MOST_STRETCH);
        levelled.lengths[place] *= stretch;
        levelled.weeks[place].iter_mut().for_each(|job| job.arrival *= stretch);
    }
    (levelled, (today / mean).max(1.0 / MOST_STRETCH))
}

/// The weeks with so many units in the `average` job, each scaled from the level of its own time.
fn with_units_of(weeks: Weeks, average: f64) -> Weeks {
    let units = |week: &[LoggedJob]| week.iter().map(|job| f64::from(job.units)).sum::<f64>();
    let amounts: Vec<_> = weeks.weeks.iter().map(|week| (units(week), week.len() as f64)).collect();
    let (around, least) = (levels(&amounts).0, TOO_QUIET * average);
    let last_use = amounts.iter().rposition(|amount| amount.0 > 0.0).unwrap_or(0);
    let is_kept = |&place: &usize| around[place] >= least || place + FEWEST_WEEKS > last_use;
    let kept: Vec<usize> = (0..around.len()).filter(is_kept).collect();

    let factor = |place: usize| around[place].max(least).recip();
    let sum = |part: &dyn Fn(usize) -> f64| kept.iter().map(|&place| part(place)).sum::<f64>();
    let common =
        average * sum(&|place| amounts[place].1) / sum(&|place| amounts[place].0 * factor(place));
    // What rounding takes from one job it gives to the next. The first that needs any keeps a unit.
    let mut total = 0.0_f64;
    let mut scaled = |place: usize, job: &LoggedJob| {
        let before = total.ceil();
        total += common * factor(place) * f64::from(job.units);
        LoggedJob { units: (total.ceil() - before) as u32, ..*job }
    };
    Weeks {
        lengths: kept.iter().map(|&place| weeks.lengths[place]).collect(),
        weeks: kept
            .iter()
            .map(|&place| weeks.weeks[place].iter().map(|job| scaled(place, job)).collect())
            .collect(),
        ..weeks
    }
}
