//! A shop whose demand comes from a log.

use std::sync::Arc;

use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};

use super::inputs::Inputs;
use super::shop::Shop;
use crate::Result;
use crate::read::fit::{self, Fit, FitOptions, Warning, WarningKind};
use crate::read::job_log::{JobLog, TimeUnit};
use crate::simulate::{LoggedJob, Weeks};

/// With fewer weeks or jobs than these, the log's own weeks say less than a Poisson stream does.
const FEWEST_WEEKS: usize = 4;
const FEWEST_JOBS: usize = 30;

impl Shop {
    /// Checks the inputs, and takes the demand and any missing rate from a log.
    ///
    /// Whole weeks of the log are drawn, so that its bursts count toward the safety stock. A log
    /// of arrivals alone gives a shop with no machine, unless the inputs have a service rate.
    ///
    /// # Errors
    ///
    /// As [`Shop::new`], or if the log shows no rate of arrivals.
    pub fn from_log(inputs: &Inputs, log: &JobLog) -> Result<Self> {
        let (mut inputs, mut notes) = (inputs.clone(), Vec::new());
        let work = fit::work_of_each(log);
        let has_machine = inputs.service_rate.is_some() || work.is_some();
        // The checks on arrivals run without a machine too.
        let service_rate = inputs.service_rate.or((!has_machine).then_some(1e100));
        let fit = Fit::new(log, &FitOptions { service_rate })?;
        if !has_machine {
            notes.push(
                "The log shows no production times, so the shop is taken to have no machine."
                    .to_owned(),
            );
        }
        let weeks = whole_weeks(log, work.as_deref());
        let rate = weeks
            .as_ref()
            .map_or(fit.arrival_rate, |(weeks, length)| weeks.jobs_per_week() / length);
        notes.extend(
            inputs
                .arrival_rate
                .and_then(|given| fit::given_rate_note(log, "arrival", given, fit.arrival_rate)),
        );
        notes.extend(fit.given_service_rate_note(log).filter(|_| has_machine));
        inputs.arrival_rate.get_or_insert(rate);
        inputs.service_rate = has_machine.then_some(fit.service_rate);
        let is_overloaded = has_machine && inputs.arrival_rate >= Some(fit.service_rate);
        let weeks = weeks.map(|(weeks, _)| Arc::new(weeks));
        notes.extend(match &weeks {
            _ if is_overloaded => None,
            Ok(weeks) => Some(format!("Demand is drawn from the log's {} whole weeks, so its bursts count.", weeks.weeks.len())),
            Err(cause) => Some(format!("{cause}, so the fitted rates are used, with jobs arriving at random. Bursts would need more stock.")),
        });

        let mut shop = Self::with_weeks(&inputs, weeks.ok())?;
        let is_drawn = shop.model.weeks.is_some();
        let applies = |warning: &&Warning| match warning.kind() {
            WarningKind::Overloaded => false,
            WarningKind::Bursts | WarningKind::RegularArrivals | WarningKind::ProductionTimes => {
                !is_drawn
            }
            _ => true,
        };
        shop.warnings.extend(fit.warnings.iter().filter(applies).map(Warning::to_string));
        shop.notes.extend(notes);
        shop.time_unit = log.time_unit().map(|unit| unit.to_string());
        Ok(shop)
    }
}

/// The log's whole weeks and the length of one, or why it has too few.
fn whole_weeks(log: &JobLog, work: Option<&[Option<f64>]>) -> Result<(Weeks, f64), String> {
    let unit = log
        .time_unit()
        .ok_or("The log's times have no unit (--number-unit gives one) and show no weeks")?;
    let (jobs, length) = (log.jobs(), TimeUnit::Week.seconds() / unit.seconds());
    let span = jobs[jobs.len() - 1].arrival - jobs[0].arrival + log.resolution();
    let count = (span / length + 1e-9) as usize;
    if count < FEWEST_WEEKS || jobs.len() < FEWEST_JOBS || count > 100 * jobs.len() {
        return Err(format!(
            "The log is too short to draw whole weeks from (that takes {FEWEST_WEEKS} weeks and {FEWEST_JOBS} jobs)"
        ));
    }
    let known: Vec<f64> = work.into_iter().flatten().flatten().copied().collect();
    let (mut weeks, mut random) = (vec![Vec::new(); count], Random::seed_from_u64(1));
    for (place, job) in jobs.iter().enumerate() {
        // A date stands for its whole day, or a delivery would always be just in time for it.
        let time =
            (job.arrival - jobs[0].arrival + log.resolution() * random.random::<f64>()) / length;
        let work = work.map_or(0.0, |work| {
            work[place].unwrap_or_else(|| known[random.random_range(0..known.len())])
        });
        if let Some(week) = weeks.get_mut(time as usize) {
            week.push(LoggedJob { arrival: time.fract(), work, units: 1 });
        }
    }
    let (total, kept) = weeks
        .iter()
        .flatten()
        .fold((0.0, 0.0), |(total, kept), job| (total + job.work, kept + 1.0));
    for week in &mut weeks {
        week.sort_by(|a, b| a.arrival.total_cmp(&b.arrival));
        week.iter_mut().for_each(|job| job.work *= kept / total.max(f64::MIN_POSITIVE));
    }
    Ok((Weeks { weeks, has_work: total > 0.0, has_units: false }, length))
}
