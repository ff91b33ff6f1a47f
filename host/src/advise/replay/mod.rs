//! Runs policies against a log's actual events, to see what each would have cost.
//!
//! The shop starts empty at the first arrival. Where orders arrive at once and each job needs one
//! unit, the paper's policies are compared, starting with no stock. With a lead time, a current
//! rule, or the log's own quantities or materials, min/max rules are compared.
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
mod min_max;
mod planned;

use lotwise_core::controller::Rates;

use crate::exact::policy::{AnyPolicy, MinMax, PolicyList};
use crate::read::fit::{Fit, FitOptions, Warning, given_rate_note};
use crate::read::job_log::JobLog;
use crate::read::{Field, Inputs, Shop};
use crate::simulate::Purchases;
use crate::{Error, Result, Rules, System};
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
    /// The seed of those production times, and of lead times that vary.
    pub seed: u64,
    /// The rest of the shop, for min/max rules. The fields above override its own.
    shop: Inputs,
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
            shop: Inputs::default(),
        }
    }

    /// Takes the shop's inputs as advice does, and perhaps the user's own list of order sizes.
    ///
    /// # Errors
    ///
    /// If an input is missing or senseless, or if a list is given with a lead time or a min/max rule.
    pub fn for_shop(inputs: &Inputs, policy: Option<&AnyPolicy>) -> Result<Self> {
        let order_cost = Field::OrderCost.required(inputs.order_cost)?;
        let Inputs { arrival_rate, service_rate, .. } = *inputs;
        let (rules, shop) = (inputs.rules()?, inputs.clone());
        let mut options =
            Self { rules, arrival_rate, service_rate, shop, ..Self::new(order_cost, 0.0) };
        options.holding_cost = Field::HoldingCost.required(inputs.holding_cost)?;
        if options.asks_for_min_max() {
            Shop::check_defaults(inputs)?;
        }
        if options.asks_for_min_max() && policy.is_some() {
            let cause = "a list of order sizes does not support lead times or a minimum order; give \
                         your rule as --current-min and --current-max alone";
            return Err(Error::invalid("policy", cause));
        }
        options.policy = policy.map(AnyPolicy::to_list).transpose()?;
        Ok(options)
    }

    fn asks_for_min_max(&self) -> bool {
        let shop = &self.shop;
        shop.lead_time.is_some_and(|time| time != 0.0)
            || shop.current_min.or(shop.current_max).is_some()
            || shop.min_order > Some(1)
    }

    fn bill(&self, purchases: Purchases) -> Result<Bill> {
        Bill::new(purchases, [self.order_cost, self.holding_cost, 0.0])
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
    /// The min/max rule that is advised for the log.
    Advice,
    /// The best rule with one min and one max, where the advice watches the queue.
    Simplest,
    /// The user's own min/max rule.
    Current,
}

/// How one policy fared.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// Where the policy comes from.
    pub contender: Contender,
    /// The policy, if it is a list that stayed the same along the way.
    pub policy: Option<PolicyList>,
    /// The rule, if it is a min/max rule.
    pub rule: Option<MinMax>,
    /// The material that the rule is for, if the log names it.
    pub material: Option<String>,
    /// What it would have cost.
    pub bill: Bill,
}

/// Policies compared on one log.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Replay {
    /// One for each policy that could be run, by material and in the order of [`Contender`]. Never empty.
    pub outcomes: Vec<Outcome>,
    /// The finished jobs.
    pub products: usize,
    /// The time from the first event to the last.
    pub duration: f64,
    /// The rates that the policies were planned for, if there were any.
    pub rates: Option<Rates<f64>>,
    /// The mean lead time, if min/max rules were compared.
    pub lead_time: Option<f64>,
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
        let has_plain_jobs = log.has_plain_jobs();
        if options.policy.is_none() && (options.asks_for_min_max() || !has_plain_jobs) {
            return min_max::replay(log, options);
        }
        let note = "A list of order sizes takes each job as one unit. To use the log's quantities and \
                    materials, give your rule as --current-min and --current-max.";
        let mut notes = Vec::from_iter((!has_plain_jobs).then(|| note.to_owned()));
        let history = History::new(log, options, &mut notes)?;
        let mut replay = Self {
            outcomes: Vec::new(),
            products: history.completions.len(),
            duration: history.rerun.end,
            rates: None,
            lead_time: None,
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
        let [arrival_rate, service_rate] =
            [arrival_rate, fit.service_rate].map(|rate| log.on_calendar(rate));
        let rates = Rates { arrival_rate, service_rate };
        (self.rates, self.warnings) = (Some(rates), fit.warnings);
        for (contender, policy) in planned::plan(rates, options, &mut self.notes)? {
            self.outcomes.push(Outcome::fixed(contender, policy, history, options)?);
        }
        let bill = adaptive::bill(history, rates, options)?;
        self.outcomes.push(Outcome::of_list(Contender::Adaptive, None, bill));
        Ok(())
    }
}

impl Outcome {
    fn of_list(contender: Contender, policy: Option<PolicyList>, bill: Bill) -> Self {
        Self { contender, policy, rule: None, material: None, bill }
    }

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
        Ok(Self::of_list(contender, Some(policy), options.bill(purchases)?))
    }
}

#[cfg(test)]
mod tests;
