//! Brings a shop's jobs to the level of the forecast, for a simulation.

use std::sync::Arc;

use lotwise_core::learner::Learner;

use crate::model::{Shop, Weeks};

/// A forecast alone does not take a machine past this load. Its error would overload many that cope.
const MOST_FORECAST_LOAD: f64 = 0.95;

/// A material's share of the jobs' units must change by this much before their sizes are changed.
const NOTABLE_CHANGE: f64 = 0.1;

/// A week is stretched or squeezed by at most this factor.
const MOST_STRETCH: f64 = 5.0;

/// Makes the shop use `rate` units in a unit of time.
pub(super) fn at_todays_level(shop: &mut Shop, rate: f64) {
    let (demand, load) = (&mut shop.demand, shop.service_rate);
    let (change, past_rate) = (rate / demand.rate(), demand.arrival_rate);
    let mut more_jobs = change;
    if let Some(weeks) = demand.weeks.as_deref() {
        let (mut weeks, jobs_change) = levelled(weeks);
        // The machine follows all jobs, and the material only its own.
        let is_shared = demand.sizes.each.contains(&0);
        if weeks.has_units && is_shared && (change / jobs_change - 1.0).abs() > NOTABLE_CHANGE {
            scale_units(&mut weeks, change / jobs_change);
            demand.sizes = weeks.weeks.iter().flatten().map(|job| job.units).collect();
            more_jobs = jobs_change;
        }
        demand.weeks = Some(Arc::new(weeks));
    }
    let most = load.map_or(f64::MAX, |pace| past_rate.max(MOST_FORECAST_LOAD * pace));
    demand.arrival_rate = (past_rate * more_jobs).min(most);
    if past_rate * more_jobs > most {
        let warning = "Demand has risen to about what the machine can do, or more. The rule is for \
                       a machine that just keeps up.";
        shop.warnings.push(warning.to_owned());
    }
}

/// The weeks with their drift taken out, and today's jobs over the mean. A week from a busy time
/// is made longer, so that what is left of its difference from the others is surprise.
fn levelled(weeks: &Weeks) -> (Weeks, f64) {
    let mean = weeks.jobs_per_week();
    let counts = || weeks.weeks.iter().map(|week| week.len() as f64).zip(&weeks.lengths);
    let learn = |learner: &mut Learner<f64>, (jobs, &length): (f64, &f64)| {
        let before = (!learner.is_empty()).then(|| learner.outlook().rate());
        learner.learn(jobs, length);
        before
    };
    let (mut forward, mut backward) = (Learner::new(), Learner::new());
    let from_earlier: Vec<_> = counts().map(|week| learn(&mut forward, week)).collect();
    let mut from_later: Vec<_> = counts().rev().map(|week| learn(&mut backward, week)).collect();
    from_later.reverse();

    let mut levelled = weeks.clone();
    let last = (weeks.weeks.len() - 1) as f64;
    for (place, (earlier, later)) in from_earlier.into_iter().zip(from_later).enumerate() {
        // Each side counts by how many weeks it has seen.
        let along = place as f64 / last;
        let level = along * earlier.unwrap_or(mean) + (1.0 - along) * later.unwrap_or(mean);
        let stretch = (level / mean).clamp(1.0 / MOST_STRETCH, MOST_STRETCH);
        levelled.lengths[place] *= stretch;
        levelled.weeks[place].iter_mut().for_each(|job| job.arrival *= stretch);
    }
    (levelled, (forward.outlook().rate() / mean).max(1.0 / MOST_STRETCH))
}

/// What rounding takes from one job it gives to the next. The first that needs any keeps a unit.
fn scale_units(weeks: &mut Weeks, factor: f64) {
    let mut total = 0.0_f64;
    for job in weeks.weeks.iter_mut().flatten() {
        let before = total.ceil();
        total += factor * f64::from(job.units);
        job.units = (total.ceil() - before) as u32;
    }
}
