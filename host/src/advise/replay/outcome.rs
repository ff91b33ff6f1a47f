//! What a replay finds.

use lotwise_core::controller::Rates;

use super::bill::Bill;
use crate::advise::learned::TrackRecord;
use crate::exact::policy::PolicyList;
use crate::model::MinMax;
use crate::read::fit::Warning;

/// Where a replayed policy comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Contender {
    /// The user's own list of order sizes.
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
    /// For a min/max rule, the share of the jobs that use its material that were not held up.
    pub service_level: Option<f64>,
    /// The bill of [`Contender::Advice`] is hindsight, since it was fitted to the whole log. This is
    /// its method's test on jobs that it had not seen.
    pub track_record: Option<TrackRecord>,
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
