//! Advice for each material of a log.

use rayon::prelude::*;

use super::advice::{Advice, AdviceOptions};
use super::learned::{Served, TrackRecord};
use super::method::advise_together;
use super::own_jobs::{OwnJobs, completions};
use super::totals::TotalRecord;
use crate::model::{MinMax, Shop, TimeUnit};
use crate::progress::Counter;
use crate::read::Inputs;
use crate::read::job_log::JobLog;
use crate::simulate::Purchases;
use crate::{OnProgress, QUIET, Result};

/// A track record takes the last third of a log, within these lengths.
const SHORTEST_RECORD_DAYS: f64 = 14.0;
const LONGEST_RECORD_DAYS: f64 = 182.0;

/// Advice that takes a simulation is renewed so often in it, and may be so much less accurate.
const RENEWALS: usize = 3;
const ROUGHER: f64 = 4.0;

/// Advice for each material, named after it. It displays as plain words.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AdviceByMaterial {
    /// In the order of the log. Never empty.
    pub materials: Vec<Advice>,
}

impl AdviceByMaterial {
    /// Advises the shops of [`Shop::for_each_material`] together, each with its track record.
    ///
    /// # Errors
    ///
    /// As that, and as [`advise`](super::advise).
    pub fn new(inputs: &Inputs, log: &JobLog, options: &AdviceOptions) -> Result<Self> {
        Self::with_progress(inputs, log, options, QUIET)
    }

    /// As [`AdviceByMaterial::new`], with `progress` told of each material.
    ///
    /// # Errors
    ///
    /// As that, or if `progress` cancels.
    pub fn with_progress(
        inputs: &Inputs,
        log: &JobLog,
        options: &AdviceOptions,
        progress: OnProgress<'_>,
    ) -> Result<Self> {
        let shops = Shop::for_each_material(inputs, log)?;
        let counter = Counter::new(progress, shops.len() as u64);
        let mut advice = Self { materials: advise_together(&shops, options, &counter)? };
        let is_simulated = |shop: &Shop| shop.service_rate.is_some() || shop.demand.weeks.is_some();
        if inputs.arrival_rate.is_none() && shops.iter().any(is_simulated) {
            advice.record_own_jobs(inputs, log, options);
        }
        Ok(advice)
    }

    /// The materials' track records together.
    pub fn track_record(&self) -> TotalRecord {
        let mut total = TotalRecord::default();
        let records = self.materials.iter().filter_map(|advice| advice.track_record.as_ref());
        records.for_each(|record| total.add(&TotalRecord::of_part(record, None)));
        total
    }

    /// Gives each material the record of advice from the log as it stood, on the jobs that followed.
    fn record_own_jobs(
        &mut self,
        inputs: &Inputs,
        log: &JobLog,
        options: &AdviceOptions,
    ) -> Option<()> {
        self.materials.iter_mut().for_each(|advice| advice.track_record = None);
        let (day, jobs) = (TimeUnit::Day.over(log.time_unit()?), log.jobs());
        let last = jobs[jobs.len() - 1].arrival - jobs[0].arrival;
        let days = Some((last / day / 3.0).min(LONGEST_RECORD_DAYS).floor());
        let length = day * days.filter(|&days| days >= SHORTEST_RECORD_DAYS)?;
        let start = last - length;

        let rough = AdviceOptions { accuracy: (ROUGHER * options.accuracy).min(0.2), ..*options };
        let unasked = Inputs { current_min: None, current_max: None, ..inputs.clone() };
        let advise_at = |renewal: usize| {
            let time = length * renewal as f64 / RENEWALS as f64;
            let then = log.before(jobs[0].arrival + start + time);
            let is_used = then.materials().iter().any(|material| material.is_needed());
            let shops =
                if is_used { Shop::for_each_material(&unasked, &then).ok()? } else { Vec::new() };
            Some((time, advise_together(&shops, &rough, &Counter::new(QUIET, 0)).ok()?))
        };
        let earlier: Vec<_> = (0..RENEWALS).map(advise_at).collect::<Option<_>>()?;
        let machine =
            self.materials[0].shop.service_rate.map(|_| completions(log, inputs.service_rate, 1));
        let own_jobs = OwnJobs::new(log, machine.transpose().ok()?.map(|(times, _)| times));

        self.materials.par_iter_mut().for_each(|advice| {
            let (shop, nothing) = (&advice.shop, advice.best().rule.nothing());
            let Some(material) = log.materials().iter().find(|own| own.name == shop.name) else {
                return;
            };
            let rerun = own_jobs.of(material, start);
            let served = |rules: &[(f64, &MinMax)]| {
                let Purchases { users, users_held_up, stock_time, .. } =
                    rerun.with_rules(&shop.supply, rules, None, 1);
                let service_level = (users > 0).then(|| 1.0 - users_held_up as f64 / users as f64);
                Served { service_level, mean_stock: stock_time.max(0.0) / rerun.end }
            };
            let rules = earlier.iter().map(|(time, all)| {
                let then = all.iter().find(|then| then.shop.name == shop.name);
                (*time, then.map_or(&nothing, |then| &then.best().rule))
            });
            advice.track_record = Some(TrackRecord {
                days: length / day,
                advised: RENEWALS,
                counts_jobs: true,
                leaves_machine_out: false,
                advice: served(&rules.collect::<Vec<_>>()),
                current: shop.current.as_ref().map(|rule| served(&[(0.0, rule)])),
            });
        });
        Some(())
    }
}
