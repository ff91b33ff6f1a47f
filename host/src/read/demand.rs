//! A shop whose demand comes from a log.

use std::sync::Arc;

use super::inputs::{Field, Inputs};
use super::log_weeks::LogWeeks;
use crate::model::{Recorded, Shop, slip_ceiling};
use crate::read::fit::{self, Fit, FitOptions, Warning, WarningKind};
use crate::read::job_log::{JobLog, Material, TimeUnit};
use crate::{Error, Result};

/// Each material takes a copy of the log's days or, with a simulation, of its jobs.
const MOST_MATERIALS: usize = 500;
const MOST_COPIED_JOBS: usize = 50_000_000;

/// Over fewer days than this, the hours at which jobs come matter, and daily sums hide them.
const SHORTEST_FORECAST_DAYS: f64 = 2.0;

impl Shop {
    /// Checks the inputs, and takes the demand and any missing rate from a log of one material.
    ///
    /// A log of four weeks or more is advised from its forecast, unless the inputs are `steady`.
    /// Where that takes a simulation, the log's own weeks are drawn, so that its bursts count. A log
    /// of arrivals alone gives a shop with no machine, unless the inputs have a service rate.
    ///
    /// # Errors
    ///
    /// As [`Shop::new`], or if the log shows no rate of arrivals, or has several materials.
    pub fn from_log(inputs: &Inputs, log: &JobLog) -> Result<Self> {
        if log.materials().len() > 1 {
            return Err(log.pick_one("this takes one material"));
        }
        Ok(Self::for_each_material(inputs, log)?.remove(0))
    }

    /// As [`Shop::from_log`], with a shop for each material that some job needs a unit of. The
    /// jobs of the other materials share its machine, and need no units.
    ///
    /// # Errors
    ///
    /// As that, or if several materials would share one stock or one current rule.
    pub fn for_each_material(inputs: &Inputs, log: &JobLog) -> Result<Vec<Self>> {
        let count = log.materials().len();
        let of_one =
            [Field::CurrentMin, Field::CurrentMax, Field::Stock, Field::OnOrder, Field::Need];
        if let Some(field) = of_one.into_iter().find(|&field| count > 1 && inputs.has(field)) {
            return Err(log.pick_one(&format!("{} is for one material", field.flag())));
        }
        let (needed, unneeded): (Vec<_>, Vec<_>) =
            log.materials().iter().partition(|m| m.is_needed());
        if needed.is_empty() {
            let cause =
                "the log's quantities do not add up to one unit; give a smaller --unit-size";
            return Err(Error::invalid("unit_size", cause));
        }
        let mut demand = Logged::new(inputs, log)?;
        let copies = demand.days.as_ref().filter(|_| demand.has_formula()).map(|days| days.1);
        if count * copies.unwrap_or(log.jobs().len()) > MOST_COPIED_JOBS
            || copies.is_none() && count > MOST_MATERIALS
        {
            return Err(log.pick_one("these are too many to advise at once"));
        }
        demand.notes.extend(unneeded.iter().filter_map(|material| material.name.as_ref()).map(
            |name| {
                format!("The jobs need less than one unit of {name} in all, so it gets no advice.")
            },
        ));
        if count > 1 {
            let note = "The same costs and lead time were used for every material. To give one its \
                        own, pick it with --material.";
            demand.notes.push(note.to_owned());
        }
        needed.into_iter().map(|material| demand.shop(material)).collect()
    }
}

/// What the materials of a log have in common.
struct Logged<'a> {
    log: &'a JobLog,
    /// With the rates on the calendar. The arrival rate is there only if it was given.
    inputs: Inputs,
    fit: Fit,
    weeks: Result<LogWeeks, String>,
    /// The weeks of finished jobs, if the machine never rests.
    output: Option<LogWeeks>,
    /// The day of each job and the number of days, if the demand is to be learned.
    days: Option<(Vec<u32>, usize)>,
    notes: Vec<String>,
}

impl<'a> Logged<'a> {
    fn new(given: &Inputs, log: &'a JobLog) -> Result<Self> {
        let (mut inputs, mut notes) = (given.clone(), Vec::new());
        inputs.time_unit = log.time_unit().or(inputs.time_unit);
        let work = fit::work_of_each(log);
        let has_machine = given.service_rate.is_some() || work.is_some();
        // The checks on arrivals run without a machine too.
        let service_rate = given.service_rate.or((!has_machine).then_some(1e100));
        let fit = Fit::new(log, &FitOptions { service_rate })?;
        if !has_machine {
            let note =
                "The log shows no production times, so the shop is taken to have no machine.";
            notes.push(note.to_owned());
        }
        let note = |given| fit::given_rate_note(log, "arrival", given, fit.arrival_rate);
        notes.extend(given.arrival_rate.and_then(note));
        notes.extend(fit.given_service_rate_note(log).filter(|_| has_machine));
        if log.columns().quantity.is_some() && inputs.job_units.take().is_some() {
            let note = "The log's quantities were used, and not job_units; see --quantity-column.";
            notes.push(note.to_owned());
        }
        inputs.arrival_rate = given.arrival_rate.map(|rate| log.on_calendar(rate));
        inputs.service_rate = has_machine.then(|| log.on_calendar(fit.service_rate));
        // With a shift, a job keeps the nights that it spent on the machine, and no others.
        let pace =
            log.working.as_ref().map(|_| log.on_calendar(fit.completions as f64 / fit.busy_time));
        let weeks = LogWeeks::new(log, |job| Some(job.arrival), work.as_deref(), pace);
        let is_restless =
            fit.warnings.iter().any(|warning| warning.kind() == WarningKind::NeverIdle);
        let output = is_restless.then(|| LogWeeks::new(log, |job| job.completion, None, None).ok());
        let days =
            log.days().filter(|_| given.steady != Some(true) && given.arrival_rate.is_none());
        Ok(Self { log, inputs, fit, weeks, output: output.flatten(), days, notes })
    }

    /// Whether daily sums are all that the advice needs.
    fn has_formula(&self) -> bool {
        let Inputs { service_rate, lead_time, review, time_unit, .. } = self.inputs;
        let days = |time: f64| time * time_unit.map_or(0.0, |unit| unit.over(TimeUnit::Day));
        let is_long =
            days(lead_time.unwrap_or(0.0) + review.unwrap_or(0.0)) >= SHORTEST_FORECAST_DAYS;
        self.days.is_some()
            && service_rate.is_none()
            && self.inputs.job_units.is_none()
            && (is_long || days(self.log.resolution()) >= 1.0)
    }

    fn shop(&self, material: &Material) -> Result<Shop> {
        let units = material.needs().iter().map(|need| f64::from(need.1));
        let ceiling = slip_ceiling(units).filter(|_| self.days.is_some());
        let capped = ceiling.map(|most| material.capped(most as u32));
        let material = capped.as_ref().unwrap_or(material);
        let mut shop = match &self.days {
            Some(days) if self.has_formula() => {
                let sizes = material.needs().iter().map(|need| need.1).filter(|&units| units > 0);
                Shop::new(
                    &self.inputs.clone().job_units(sizes.collect()).history(material.history(days)),
                )?
            }
            _ => self.with_weeks(material)?,
        };
        let sees_bursts = shop.demand.weeks.is_some() || self.days.is_some();
        let applies = |warning: &&Warning| match warning.kind() {
            WarningKind::Overloaded => false,
            WarningKind::Trend => self.days.is_none(),
            WarningKind::CoarseTimes => !self.has_formula(),
            WarningKind::Bursts | WarningKind::RegularArrivals => !sees_bursts,
            WarningKind::ProductionTimes => shop.demand.weeks.is_none(),
            _ => true,
        };
        let warnings: Vec<_> =
            self.fit.warnings.iter().filter(applies).map(Warning::to_string).collect();
        shop.warnings.extend(warnings);
        shop.warnings.extend(ceiling.map(|most| {
            format!(
                "One job needs over 10,000 times the units of any other. It is taken to be \
                 mistyped, and counted as {most}. If it is right, give --steady."
            )
        }));
        shop.notes.splice(0..0, self.notes.iter().cloned());
        shop.time_unit = self.log.time_unit().map(|unit| unit.to_string());
        Ok(shop.named(material.name.as_deref()))
    }

    fn with_weeks(&self, material: &Material) -> Result<Shop> {
        let (log, mut inputs, mut notes) = (self.log, self.inputs.clone(), Vec::new());
        let mut units = material.units_of_each(log.jobs().len());
        let has_units = inputs.job_units.is_none() || units.iter().any(|&units| units != 1);
        // With no machine to share, a job that needs none of the material plays no part.
        let has_machine = inputs.service_rate.is_some();
        let counts = |units: u32| has_machine || units > 0;
        let share =
            units.iter().filter(|&&units| counts(units)).count() as f64 / units.len() as f64;
        let weeks =
            self.weeks.as_ref().map_err(String::clone).and_then(|whole| {
                Ok((Arc::new(whole.of(&units, counts, has_units)?), whole.length))
            });
        let output =
            self.output.as_ref().and_then(|whole| whole.of(&units, counts, has_units).ok());
        let fitted = match &weeks {
            Ok((weeks, length)) => {
                units = weeks.weeks.iter().flatten().map(|job| job.units).collect();
                weeks.jobs_per_week() / length
            }
            Err(_) => share * log.on_calendar(self.fit.arrival_rate),
        };
        inputs.arrival_rate = Some(inputs.arrival_rate.map_or(fitted, |given| share * given));
        units.retain(|&units| counts(units));
        if has_units {
            units.truncate(if units.iter().all(|&size| size == units[0]) {
                1
            } else {
                units.len()
            });
            inputs.job_units = Some(units);
        }
        if has_machine && material.jobs < log.jobs().len() {
            let note = "All jobs share the machine, so costs a job and service levels count those of \
                        other materials too.";
            notes.push(note.to_owned());
        }
        notes.extend(match &weeks {
            _ if has_machine && inputs.arrival_rate >= inputs.service_rate => {
                output.as_ref().map(|output| {
                    let count = output.weeks.len();
                    format!("Material is used as in the log's {count} weeks of finished jobs.")
                })
            }
            Ok((weeks, _)) => Some(format!(
                "Demand is drawn from the log's {} weeks, so its bursts count.",
                weeks.weeks.len()
            )),
            Err(cause) => Some(format!(
                "{cause}, so the fitted rates are used, with jobs arriving at random. Bursts would \
                 need more stock."
            )),
        });

        let mut shop = Shop::new(&inputs)?;
        shop.demand.weeks = weeks.ok().map(|(weeks, _)| weeks);
        shop.demand.finished_weeks = output.map(Arc::new);
        if let (Some(days), Some(time_unit)) = (&self.days, log.time_unit()) {
            let mut history = material.history(days);
            let size = if has_units { 1.0 } else { shop.demand.sizes.mean };
            history.units.iter_mut().for_each(|jobs| *jobs *= size);
            shop.demand.history = Some(Arc::new(Recorded { history, time_unit, is_steady: false }));
        }
        shop.notes.extend(notes);
        Ok(shop)
    }
}
