//! A shop whose demand comes from a log.

use std::sync::Arc;

use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};

use super::inputs::{Field, Inputs};
use crate::model::{LoggedJob, Shop, Weeks};
use crate::read::fit::{self, Fit, FitOptions, Warning, WarningKind};
use crate::read::job_log::{Job, JobLog, Material, TimeUnit};
use crate::{Error, Result};

/// With fewer weeks or jobs than these, the log's own weeks say less than a Poisson stream does.
const FEWEST_WEEKS: usize = 4;
const FEWEST_JOBS: usize = 30;

/// Each material takes a simulation, and a copy of the log's jobs.
const MOST_MATERIALS: usize = 500;
const MOST_COPIED_JOBS: usize = 50_000_000;

impl Shop {
    /// Checks the inputs, and takes the demand and any missing rate from a log of one material.
    ///
    /// Whole weeks of the log are drawn, so that its bursts count toward the safety stock. A log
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
        if count > MOST_MATERIALS || count * log.jobs().len() > MOST_COPIED_JOBS {
            return Err(log.pick_one("these are too many to advise at once"));
        }
        let (needed, unneeded): (Vec<_>, Vec<_>) =
            log.materials().iter().partition(|m| m.is_needed());
        if needed.is_empty() {
            let cause =
                "the log's quantities do not add up to one unit; give a smaller --unit-size";
            return Err(Error::invalid("unit_size", cause));
        }
        let mut demand = Logged::new(inputs, log)?;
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
    weeks: Result<WholeWeeks, String>,
    /// The weeks of finished jobs, if the machine never rests.
    output: Option<WholeWeeks>,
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
        let weeks = WholeWeeks::new(log, |job| Some(job.arrival), work.as_deref(), pace);
        let is_restless =
            fit.warnings.iter().any(|warning| warning.kind() == WarningKind::NeverIdle);
        let output =
            is_restless.then(|| WholeWeeks::new(log, |job| job.completion, None, None).ok());
        Ok(Self { log, inputs, fit, weeks, output: output.flatten(), notes })
    }

    fn shop(&self, material: &Material) -> Result<Shop> {
        let (log, mut inputs, mut notes) = (self.log, self.inputs.clone(), self.notes.clone());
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
                    format!(
                        "Material is used as in the log's {count} whole weeks of finished jobs."
                    )
                })
            }
            Ok((weeks, _)) => Some(format!(
                "Demand is drawn from the log's {} whole weeks, so its bursts count.",
                weeks.weeks.len()
            )),
            Err(cause) => Some(format!(
                "{cause}, so the fitted rates are used, with jobs arriving at random. Bursts would \
                 need more stock."
            )),
        });

        let is_drawn = weeks.is_ok();
        let mut shop = Shop::new(&inputs)?;
        shop.demand.weeks = weeks.ok().map(|(weeks, _)| weeks);
        let applies = |warning: &&Warning| match warning.kind() {
            WarningKind::Overloaded => false,
            WarningKind::Bursts | WarningKind::RegularArrivals | WarningKind::ProductionTimes => {
                !is_drawn
            }
            _ => true,
        };
        shop.warnings.extend(self.fit.warnings.iter().filter(applies).map(Warning::to_string));
        shop.notes.extend(notes);
        shop.demand.finished_weeks = output.map(Arc::new);
        shop.time_unit = log.time_unit().map(|unit| unit.to_string());
        Ok(shop.named(material.name.as_deref()))
    }
}

/// A log's jobs week by week, each with its place in the log.
struct WholeWeeks {
    weeks: Vec<Vec<(LoggedJob, usize)>>,
    /// The length of a week, in the log's unit.
    length: f64,
    has_work: bool,
}

impl WholeWeeks {
    /// Places each job at its `event`, or fails with the reason why there are too few. `pace` is the
    /// rate of which work is a multiple, if that is not the work's own.
    fn new(
        log: &JobLog,
        event: fn(&Job) -> Option<f64>,
        work: Option<&[Option<f64>]>,
        pace: Option<f64>,
    ) -> Result<Self, String> {
        let unit = log
            .time_unit()
            .ok_or("The log's times have no unit (--number-unit gives one) and show no weeks")?;
        let length = TimeUnit::Week.seconds() / unit.seconds();
        let events =
            || log.jobs().iter().enumerate().filter_map(|(place, job)| Some((place, event(job)?)));
        let (jobs, first, last) = events()
            .fold((0, f64::MAX, f64::MIN), |(jobs, first, last), (_, time)| {
                (jobs + 1, time.min(first), time.max(last))
            });
        let span = last - first + log.resolution();
        let count = (span / length + 1e-9) as usize;
        if count < FEWEST_WEEKS || jobs < FEWEST_JOBS || count > 100 * jobs {
            return Err(format!(
                "The log is too short to draw whole weeks from (that takes {FEWEST_WEEKS} weeks \
                 and {FEWEST_JOBS} jobs)"
            ));
        }
        let known: Vec<f64> = work.into_iter().flatten().flatten().copied().collect();
        let (mut weeks, mut random) = (vec![Vec::new(); count], Random::seed_from_u64(1));
        for (place, time) in events() {
            // A date stands for its whole day, or a delivery would always be just in time for it.
            let time = (time - first + log.resolution() * random.random::<f64>()) / length;
            let work = work.map_or(0.0, |work| {
                work[place].unwrap_or_else(|| known[random.random_range(0..known.len())])
            });
            if let Some(week) = weeks.get_mut(time as usize) {
                week.push((LoggedJob { arrival: time.fract(), work, units: 1 }, place));
            }
        }
        let kept = weeks.iter().map(Vec::len).sum::<usize>() as f64;
        let total: f64 = weeks.iter().flatten().map(|job| job.0.work).sum();
        // Nights must not fill the week, or the drawn queue would never clear.
        let pace = pace.filter(|pace| pace.is_normal() && total < 0.95 * count as f64 * length);
        let pace = pace.unwrap_or(kept / total.max(f64::MIN_POSITIVE));
        for week in &mut weeks {
            week.sort_by(|a, b| a.0.arrival.total_cmp(&b.0.arrival));
            week.iter_mut().for_each(|job| job.0.work *= pace);
        }
        Ok(Self { weeks, length, has_work: total > 0.0 })
    }

    /// The weeks of the jobs whose `units` make them count.
    fn of(
        &self,
        units: &[u32],
        counts: impl Fn(u32) -> bool,
        has_units: bool,
    ) -> Result<Weeks, String> {
        let job = |&(job, place): &(LoggedJob, usize)| {
            counts(units[place]).then_some(LoggedJob { units: units[place], ..job })
        };
        let weeks: Vec<Vec<_>> =
            self.weeks.iter().map(|week| week.iter().filter_map(job).collect()).collect();
        if weeks.iter().flatten().all(|job| job.units == 0) {
            return Err("No whole week of the log needs this material".to_owned());
        }
        Ok(Weeks { weeks, has_work: self.has_work, has_units })
    }
}
