//! Runs policies against a log's actual events, to see what each would have cost.
//!
//! The shop starts empty, with no stock, at the first arrival. Orders arrive at once, so no policy
//! delays a job and the log's completions hold for all of them.
//!
//! ```
//! use lotwise::read::job_log::{JobLog, LogOptions};
//! use lotwise::advise::replay::{Replay, ReplayOptions};
//!
//! let log = JobLog::from_bytes(b"arrival,completion\n0,1\n4,6\n", &LogOptions::default())?;
//! let mut options = ReplayOptions::new(30.0, 1.0);
//! options.policy = Some("0,2".parse()?);
//! let replay = Replay::new(&log, &options)?;
//! // One order, two units held until time 1, and one until time 6.
//! assert_eq!(replay.outcomes[0].bill.total, 30.0 + 2.0 + 5.0);
//! # Ok::<(), lotwise::Error>(())
//! ```

mod adaptive;
mod bill;
mod history;
mod planned;

use lotwise_core::controller::Rates;

use crate::exact::policy::PolicyList;
use crate::read::fit::{Fit, FitOptions, Warning, given_rate_note};
use crate::read::job_log::JobLog;
use crate::{Result, Rules, System};
pub use bill::Bill;
use history::History;

/// The costs, per the log's unit of time, and what to compare.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ReplayOptions {
    /// The cost of placing an order of any size.
    pub order_cost: f64,
    /// The cost of holding one unit for one unit of time.
    pub holding_cost: f64,
    /// The user's own policy. It needs no rates.
    pub policy: Option<PolicyList>,
    /// The rules that the other policies keep to.
    pub rules: Rules,
    /// An arrival rate to plan with, in place of the fitted one.
    pub arrival_rate: Option<f64>,
    /// A service rate to plan with. For a log of arplanned alone, production times are drawn at it.
    pub service_rate: Option<f64>,
    /// The seed of those production times.
    pub seed: u64,
}

impl ReplayOptions {
    /// Compares the planned policies at these costs, with the fitted rates and no rules.
    pub fn new(order_cost: f64, holding_cost: f64) -> Self {
        Self {
            order_cost,
            holding_cost,
            policy: None,
            rules: Rules::new(),
            arrival_rate: None,
            service_rate: None,
            seed: 1,
        }
    }

    /// A stable shop with these costs, whose busy machine works at `service_rate`.
    fn any_system(&self, service_rate: f64) -> Result<System<f64>> {
        Ok(System::new(service_rate / 2.0, service_rate, self.order_cost, self.holding_cost)?)
    }

    fn check(&self) -> Result<()> {
        for (name, rate) in [("arrival", self.arrival_rate), ("service", self.service_rate)] {
            rate.map(|rate| crate::read::fit::checked_rate(name, rate)).transpose()?;
        }
        self.any_system(1.0)?;
        Ok(self.rules.check()?)
    }
}

/// Where a replayed policy comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Contender {
    /// [`ReplayOptions::policy`].
    Given,
    /// The best policy for the rates.
    Optimum,
    /// The best constant size for the rates. Under overload it suits a machine that never rests.
    BestConstant,
    /// The core's controller, which starts from the rates and learns from the events as they come.
    Adaptive,
}

/// How one policy fared.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// Where the policy comes from.
    pub contender: Contender,
    /// The policy, unless it changed along the way.
    pub policy: Option<PolicyList>,
    /// What it would have cost.
    pub bill: Bill,
}

/// Policies compared on one log.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Replay {
    /// One for each policy that could be run, in the order of [`Contender`]. Never empty.
    pub outcomes: Vec<Outcome>,
    /// The finished jobs.
    pub products: usize,
    /// The time from the first event to the last.
    pub duration: f64,
    /// The rates that the policies were planned for, if there were any.
    pub rates: Option<Rates<f64>>,
    /// What was assumed, and why a policy is missing.
    pub notes: Vec<String>,
    /// The ways in which the log departs from the model that the plans rest on.
    pub warnings: Vec<Warning>,
}

impl Replay {
    /// Replays the given policy, and those of the others that the log's rates allow.
    ///
    /// # Errors
    ///
    /// If a cost or a rate is senseless, or if no policy can be run on the log.
    pub fn new(log: &JobLog, options: &ReplayOptions) -> Result<Self> {
        options.check()?;
        let mut notes = Vec::new();
        let history = History::new(log, options, &mut notes)?;
        let mut replay = Self {
            outcomes: Vec::new(),
            products: history.completions.len(),
            duration: history.rerun.end,
            rates: None,
            notes,
            warnings: Warning::of_reading(log),
        };
        if let Some(policy) = options.policy.clone() {
            replay.outcomes.push(Outcome::fixed(Contender::Given, policy, &history, options)?);
        }
        match replay.add_planned(log, &history, options) {
            Err(cause) if replay.outcomes.is_empty() => return Err(cause),
            Err(cause) => replay.notes.push(format!("Other policies are left out: {cause}.")),
            Ok(()) => {}
        }
        let is_given = options.arrival_rate.or(options.service_rate).is_some();
        if let Some(Ok(fit)) = is_given.then(|| Fit::new(log, &FitOptions::default())) {
            let note = |name, given: Option<f64>, shown| given_rate_note(log, name, given?, shown);
            replay.notes.extend(note("arrival", options.arrival_rate, fit.arrival_rate));
            replay.notes.extend(note("service", options.service_rate, fit.service_rate));
        }
        Ok(replay)
    }

    fn add_planned(
        &mut self,
        log: &JobLog,
        history: &History,
        options: &ReplayOptions,
    ) -> Result<()> {
        let fit = Fit::new(log, &FitOptions { service_rate: options.service_rate })?;
        let arrival_rate = options.arrival_rate.unwrap_or(fit.arrival_rate);
        let rates = Rates { arrival_rate, service_rate: fit.service_rate };
        (self.rates, self.warnings) = (Some(rates), fit.warnings);
        for (contender, policy) in planned::plan(rates, options, &mut self.notes)? {
            self.outcomes.push(Outcome::fixed(contender, policy, history, options)?);
        }
        let bill = adaptive::bill(history, rates, options)?;
        self.outcomes.push(Outcome { contender: Contender::Adaptive, policy: None, bill });
        Ok(())
    }
}

impl Outcome {
    fn fixed(
        contender: Contender,
        policy: PolicyList,
        history: &History,
        options: &ReplayOptions,
    ) -> Result<Self> {
        let (sizes, mut is_waiting) = (policy.as_policy(), true);
        let purchases = history.rerun.with_instant_orders(|queue| {
            // Of jobs that come together, the first ends the wait.
            let size = sizes.order_size(if is_waiting { queue.min(1) } else { queue } as usize);
            is_waiting = size == 0;
            size
        });
        Ok(Self { contender, bill: Bill::new(purchases, options)?, policy: Some(policy) })
    }
}

#[cfg(test)]
mod tests;
