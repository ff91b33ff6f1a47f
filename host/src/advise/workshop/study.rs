//! All that a report shows: the policies that it compares, and how they fare when things change.

use super::method::{Proof, SimpleRule, Solution};
use super::risk::{CycleQuestions, CycleRisk};
use crate::exact::cycle;
use crate::exact::lead_time::Price;
use crate::exact::policy::AnyPolicy;
use crate::read::Workshop;
use crate::{Error, Optimizer, Precision, Result, System};

/// The changes in the arrival rate, in tenths.
pub(crate) const TENTHS: [i8; 11] = [-5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5];

/// A load that is this close to 1 is 1, but for rounding.
const FULL: f64 = 1.0 - 4.0 * f64::EPSILON;

/// The most sizes to price, besides the best.
const MOST_SIZES: u32 = 30;

/// The points on the curve of a cycle's cost.
const POINTS: u32 = 400;

/// From this ratio of the 99th percentile to the median, a plain scale hides most cycles.
const WIDE_SPREAD: f64 = 40.0;

/// A page should take seconds, so it stays well within the limit of `lotwise cycle`.
const SHARE_OF_LIMIT: f64 = 0.2;

pub(crate) struct Study {
    pub best: Solution,
    pub advice: Plan,
    /// The best policy that ignores the queue.
    pub simple: Plan,
    pub own: Option<Plan>,
    /// The share of time at each stock, under the advice.
    pub stock_shares: Result<Vec<f64>>,
    pub other_sizes: OtherSizes,
    /// `None` with a lead time.
    pub rush: Option<Result<Rush>>,
    /// Each plan as demand changes, and last the best in hindsight, if that is quick to find.
    pub other_demand: Vec<Series>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Advice,
    Constant,
    Fixed,
    Own,
    /// The best policy for each demand.
    Hindsight,
}

pub(crate) struct Plan {
    pub role: Role,
    pub policy: AnyPolicy,
    pub price: Price,
}

/// One of the many prices on a curve, which may be missing.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Outcome {
    Costs(f64),
    /// The queue grows without end.
    Overloaded,
    PastLimit,
}

/// What the simple rule costs with other sizes.
#[derive(Clone, Default)]
pub(crate) struct OtherSizes {
    /// Evenly spaced sizes within the rules, with the best among them.
    pub curve: Vec<(u32, Outcome)>,
    pub stride: u32,
    /// About half the best size and twice it, where the rules allow them.
    pub half_and_twice: [Option<(u32, Outcome)>; 2],
}

/// What one policy costs under each of [`TENTHS`].
pub(crate) struct Series {
    pub role: Role,
    pub outcomes: [Outcome; TENTHS.len()],
}

/// A cycle's cost, with a curve of its distribution.
pub(crate) struct Rush {
    pub risk: CycleRisk,
    /// Whether the curve's costs are evenly spaced in their logarithms.
    pub is_spread: bool,
}

impl Study {
    /// `progress` hears the name of each step as it begins.
    pub fn new(
        workshop: &Workshop,
        own: Option<AnyPolicy>,
        progress: &mut dyn FnMut(&str),
    ) -> Result<Self> {
        progress("optimising");
        let plan = |role, policy| workshop.price(&policy).map(|price| Plan { role, policy, price });
        // A fault in the user's policy shows before the search, not after it.
        let own = own.map(|policy| plan(Role::Own, policy)).transpose()?;
        let best = workshop.optimize(Precision::F64, &mut |_| ())?;
        let (role, policy) = (Role::Advice, best.policy.clone());
        let advice = match best.price.clone() {
            Some(price) => Plan { role, policy, price },
            None => plan(role, policy)?,
        };
        let role = if workshop.lead_time.is_some() { Role::Fixed } else { Role::Constant };
        let simple = plan(role, workshop.policy_of(best.simple_rule)?)?;
        progress("finding the stock's distribution");
        let stock_shares = match &advice.policy {
            AnyPolicy::List(list) => crate::stock_distribution(&workshop.system, list.as_policy()),
            AnyPolicy::Table(_) => Ok(advice.price.stock_distribution.clone()),
        };
        let (other_sizes, rush, other_demand) = Default::default();
        let mut study =
            Self { best, advice, simple, own, stock_shares, other_sizes, rush, other_demand };
        progress("pricing constant sizes");
        study.other_sizes = study.price_other_sizes();
        progress("following the busy cycles");
        study.rush = study.follow_rush();
        progress("changing the demand");
        study.other_demand = study.change_demand();
        Ok(study)
    }

    /// The advice, and each policy that differs from it.
    pub fn plans(&self) -> Vec<&Plan> {
        let simple = Some(&self.simple).filter(|_| self.watches_queue());
        [Some(&self.advice), simple, self.own.as_ref()].into_iter().flatten().collect()
    }

    /// Whether the advice is other than the best rule that ignores the queue.
    pub fn watches_queue(&self) -> bool {
        self.advice.policy.to_table() != self.simple.policy.to_table()
    }

    /// The least and the greatest size that the advice orders.
    pub fn advised_sizes(&self) -> [u32; 2] {
        let table = self.advice.policy.to_table();
        let sizes = || table.as_table().sizes().iter().copied().filter(|&size| size > 0);
        [sizes().min(), sizes().max()].map(|size| size.unwrap_or(1))
    }

    fn price_other_sizes(&self) -> OtherSizes {
        let Solution { workshop, simple_rule, .. } = &self.best;
        let pack = workshop.rules.pack_size;
        let (best, most) =
            (simple_rule.size / pack, workshop.rules.max_order.unwrap_or(u32::MAX) / pack);
        let priced = |packs: u32| {
            let size = packs * pack;
            (size, workshop.price_simple(SimpleRule { size, ..*simple_rule }).into())
        };
        let last = best.saturating_mul(3).max(6).min(most);
        let stride = last.div_ceil(MOST_SIZES);
        let curve = ((best - 1) % stride + 1..=last).step_by(stride as usize).map(priced).collect();
        let half_and_twice = [best.div_ceil(2), best.saturating_mul(2)]
            .map(|packs| (packs != best && packs <= most).then(|| priced(packs)));
        OtherSizes { curve, stride: stride * pack, half_and_twice }
    }

    fn follow_rush(&self) -> Option<Result<Rush>> {
        let AnyPolicy::List(list) = &self.advice.policy else { return None };
        if cycle::share_of_limit(list.as_policy()) > SHARE_OF_LIMIT {
            let reason = "the orders are too large to follow a rush in full";
            return Some(Err(Error::Limit(reason.into())));
        }
        let asked = CycleQuestions { has_percentiles: true, ..CycleQuestions::default() };
        let mut is_spread = false;
        let risk = self.best.workshop.follow_cycles(&self.advice.policy, &asked, |percentiles| {
            let (median, highest) = (percentiles[0].cost, percentiles[2].cost);
            is_spread = median > 0.0 && highest > WIDE_SPREAD * median;
            let (first, last) = (median / 20.0, 1.1 * highest);
            let cost = |step: u32| match f64::from(step) / f64::from(POINTS) {
                along if is_spread => first * (last / first).powf(along),
                along => last * along,
            };
            (0..=POINTS).map(cost).collect()
        });
        Some(risk.map(|risk| Rush { risk, is_spread }))
    }

    fn change_demand(&self) -> Vec<Series> {
        let scan = |role, cost: &dyn Fn(&Workshop) -> Result<f64>| {
            let at = |tenths| self.changed(tenths).and_then(|workshop| cost(&workshop)).into();
            Series { role, outcomes: TENTHS.map(at) }
        };
        let kept = |plan: &Plan| {
            scan(plan.role, &|workshop| Ok(workshop.price(&plan.policy)?.cost_per_product))
        };
        let hindsight = self.is_quick_to_optimize().then(|| {
            scan(Role::Hindsight, &|workshop| {
                Ok(workshop.search(&mut Optimizer::default(), &mut |_| ())?.cost_per_product)
            })
        });
        self.plans().into_iter().map(kept).chain(hindsight).collect()
    }

    fn changed(&self, tenths: i8) -> Result<Workshop> {
        let (workshop, old) = (self.best.workshop.clone(), self.best.workshop.system);
        let rate = old.arrival_rate() * (1.0 + f64::from(tenths) / 10.0);
        if tenths > 0 && rate >= FULL * old.service_rate() {
            return Err(lotwise_core::Error::Overloaded.into());
        }
        let system = System::new(rate, old.service_rate(), old.order_cost(), old.holding_cost())?;
        Ok(Workshop { system, ..workshop })
    }

    /// Whether ten more searches take only seconds.
    fn is_quick_to_optimize(&self) -> bool {
        match (self.best.proof, &self.best.workshop.lead_time) {
            (Proof::Search { bounds, .. }, Some(lead)) => {
                let states = bounds.queue * (bounds.reorder_point + 1) * bounds.order_size;
                states * lead.distribution().phases() <= 1_000_000
            }
            _ => !self.watches_queue() || self.advised_sizes()[1] <= 300,
        }
    }
}

impl Outcome {
    pub fn cost(self) -> Option<f64> {
        if let Self::Costs(cost) = self { Some(cost) } else { None }
    }
}

impl From<Result<f64>> for Outcome {
    fn from(cost: Result<f64>) -> Self {
        match cost {
            Ok(cost) => Self::Costs(cost),
            // All else about these inputs has been accepted once already.
            Err(Error::Input(_) | Error::Model(lotwise_core::Error::Overloaded)) => {
                Self::Overloaded
            }
            Err(_) => Self::PastLimit,
        }
    }
}
