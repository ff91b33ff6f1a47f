//! Runs policies against a log's actual events, to see what each would have cost.
//!
//! The shop starts empty at the first arrival. Where orders arrive at once and each job needs one
//! unit, the paper's policies are compared, starting with no stock. With a lead time, a current
//! rule, or the log's own quantities or materials, min/max rules are compared.
//!
//! ```
//! use lotwise::Inputs;
//! use lotwise::advise::replay::Replay;
//! use lotwise::exact::policy::AnyPolicy;
//! use lotwise::read::job_log::{JobLog, LogOptions};
//!
//! let log = JobLog::from_bytes(b"arrival,completion\n0,1\n4,6\n", &LogOptions::default())?;
//! let inputs = Inputs::default().order_cost(30.0).holding_cost(1.0);
//! let replay = Replay::of(&log, &inputs, Some(&AnyPolicy::List("0,2".parse()?)), 1)?;
//! // One order, two units held until time 1, and one until time 6.
//! assert_eq!(replay.outcomes[0].bill.total, 30.0 + 2.0 + 5.0);
//! # Ok::<(), lotwise::Error>(())
//! ```

mod adaptive;
mod bill;
mod history;
mod min_max;
mod options;
mod outcome;
mod planned;
mod terms;

use lotwise_core::controller::Rates;

use crate::Result;
use crate::exact::policy::{AnyPolicy, PolicyList};
use crate::read::Inputs;
use crate::read::fit::{Fit, FitOptions, Warning, given_rate_note};
use crate::read::job_log::JobLog;
pub use bill::Bill;
use history::History;
pub use options::ReplayOptions;
pub use outcome::{Contender, Outcome, Replay};
use terms::Terms;

impl Replay {
    /// As [`Replay::of`].
    ///
    /// # Errors
    ///
    /// As that.
    pub fn new(log: &JobLog, options: &ReplayOptions) -> Result<Self> {
        options.rules.check()?;
        let policy = options.policy.clone().map(AnyPolicy::List);
        Self::of(log, &options.inputs(), policy.as_ref(), options.seed)
    }

    /// Finds the faults of [`Replay::of`] that need no log.
    ///
    /// # Errors
    ///
    /// As that.
    pub fn check(inputs: &Inputs, policy: Option<&AnyPolicy>) -> Result<()> {
        Terms::new(inputs.clone(), policy, 1).map(drop)
    }

    /// Replays the user's own `policy`, and those of the others that the log's rates allow.
    ///
    /// It takes the inputs as advice does. The `seed` is that of lead times that vary, and of the
    /// production times that are drawn for a log of arrivals alone.
    ///
    /// # Errors
    ///
    /// If an input is missing or senseless, if a list is given with a lead time or a min/max rule,
    /// or if no policy can be run on the log.
    pub fn of(
        log: &JobLog,
        inputs: &Inputs,
        policy: Option<&AnyPolicy>,
        seed: u64,
    ) -> Result<Self> {
        let time_unit = log.time_unit().or(inputs.time_unit);
        let terms = &Terms::new(Inputs { time_unit, ..inputs.clone() }, policy, seed)?;
        let has_plain_jobs = log.has_plain_jobs();
        if terms.policy.is_none() && (terms.asks_for_min_max() || !has_plain_jobs) {
            return min_max::replay(log, terms);
        }
        let note = "A list of order sizes takes each job as one unit. To use the log's quantities and \
                    materials, give your rule as --current-min and --current-max.";
        let mut notes = Vec::from_iter((!has_plain_jobs).then(|| note.to_owned()));
        let history = History::new(log, terms, &mut notes)?;
        let mut replay = Self {
            outcomes: Vec::new(),
            products: history.completions.len(),
            duration: history.rerun.end,
            rates: None,
            lead_time: None,
            notes,
            warnings: Warning::of_reading(log),
        };
        if let Some(policy) = terms.policy.clone() {
            replay.outcomes.push(Outcome::fixed(Contender::Given, policy, &history, terms)?);
        }
        match replay.add_planned(log, &history, terms) {
            Err(cause) if replay.outcomes.is_empty() => return Err(cause),
            Err(cause) => replay.notes.push(format!("Other policies are left out: {cause}.")),
            Ok(()) => {}
        }
        let is_given = terms.inputs.arrival_rate.or(terms.inputs.service_rate).is_some();
        if let Some(Ok(fit)) = is_given.then(|| Fit::new(log, &FitOptions::default())) {
            let note = |name, given: Option<f64>, shown| given_rate_note(log, name, given?, shown);
            replay.notes.extend(note("arrival", terms.inputs.arrival_rate, fit.arrival_rate));
            replay.notes.extend(note("service", terms.inputs.service_rate, fit.service_rate));
        }
        Ok(replay)
    }

    fn add_planned(&mut self, log: &JobLog, history: &History, terms: &Terms) -> Result<()> {
        let fit = Fit::new(log, &FitOptions { service_rate: terms.inputs.service_rate })?;
        let arrival_rate = terms.inputs.arrival_rate.unwrap_or(fit.arrival_rate);
        let [arrival_rate, service_rate] =
            [arrival_rate, fit.service_rate].map(|rate| log.on_calendar(rate));
        let rates = Rates { arrival_rate, service_rate };
        (self.rates, self.warnings) = (Some(rates), fit.warnings);
        for (contender, policy) in planned::plan(rates, terms, &mut self.notes)? {
            self.outcomes.push(Outcome::fixed(contender, policy, history, terms)?);
        }
        let bill = adaptive::bill(history, rates, terms)?;
        self.outcomes.push(Outcome::of_list(Contender::Adaptive, None, bill));
        Ok(())
    }
}

impl Outcome {
    fn of_list(contender: Contender, policy: Option<PolicyList>, bill: Bill) -> Self {
        Self {
            contender,
            policy,
            rule: None,
            material: None,
            bill,
            service_level: None,
            track_record: None,
        }
    }

    fn fixed(
        contender: Contender,
        policy: PolicyList,
        history: &History,
        terms: &Terms,
    ) -> Result<Self> {
        let (sizes, mut is_waiting) = (policy.as_policy(), true);
        let purchases = history.rerun.with_instant_orders(|queue| {
            // Of jobs that come together, the first ends the wait.
            let size = sizes.order_size(if is_waiting { queue.min(1) } else { queue } as usize);
            is_waiting = size == 0;
            size
        });
        Ok(Self::of_list(contender, Some(policy), Bill::new(purchases, &terms.costs)?))
    }
}

#[cfg(test)]
mod tests;
