//! What a fit says of materials, and of a shop's inputs.

use super::Fit;
use crate::read::Inputs;
use crate::read::job_log::{JobLog, Material, TimeUnit};

/// The most sizes of a job that a scenario lists.
const MOST_SIZES: usize = 200;

impl Fit {
    /// The jobs that need a material, and their units, per the rates' unit of time.
    pub(crate) fn rates_of(&self, material: &Material, log: &JobLog) -> [f64; 2] {
        [material.jobs as f64, material.units]
            .map(|count| self.arrival_rate * count / log.jobs().len() as f64)
    }

    /// The shop on the calendar, its unit of time, and what its reader must know of the jobs' units.
    pub(crate) fn to_inputs(
        &self,
        log: &JobLog,
        costs: &Inputs,
    ) -> (Inputs, Option<TimeUnit>, Option<&'static str>) {
        // Beside a shift, a rate per hour would be read as per working hour.
        let short =
            log.time_unit().filter(|unit| log.working.is_some() && unit.seconds() < 86_400.0);
        let scale = short.map_or(1.0, |unit| TimeUnit::Day.seconds() / unit.seconds());
        let (job_units, remark) = match log.materials() {
            _ if log.has_plain_jobs() => (None, None),
            [only] => (
                Some(sizes(only.units_of_each(log.jobs().len()))),
                Some(
                    "The log's jobs do not need one unit each. Only `lotwise advise` heeds their sizes.",
                ),
            ),
            _ => (
                None,
                Some(
                    "The log has several materials, and this takes each job as one unit. Fit one with --material.",
                ),
            ),
        };
        let inputs = Inputs {
            arrival_rate: Some(scale * log.on_calendar(self.arrival_rate)),
            service_rate: Some(scale * log.on_calendar(self.service_rate)),
            holding_cost: costs.holding_cost.map(|cost| scale * cost),
            job_units,
            ..costs.clone()
        };
        (inputs, short.map(|_| TimeUnit::Day).or(log.time_unit()), remark)
    }
}

/// Equally likely sizes with the same mean: the jobs' own, or the means of equal slices of them.
fn sizes(mut units: Vec<u32>) -> Vec<u32> {
    units.sort_unstable();
    let (jobs, count) = (
        units.len(),
        if units[0] == units[units.len() - 1] { 1 } else { units.len().min(MOST_SIZES) },
    );
    let (mut total, mut given) = (0.0, 0.0);
    let size = |slice: usize| {
        let own = &units[slice * jobs / count..(slice + 1) * jobs / count];
        total += own.iter().map(|&units| f64::from(units)).sum::<f64>() / own.len() as f64;
        (total.round() - std::mem::replace(&mut given, total.round())) as u32
    };
    (0..count).map(size).collect()
}
