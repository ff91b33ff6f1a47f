//! How far a policy's cost can stray: in one rush, and where the model's assumptions fail.

use crate::exact::cycle::{self, Distribution, Moments, Point};
use crate::exact::policy::AnyPolicy;
use crate::read::Workshop;
use crate::simulate::{Delivery, Settings, Simulation, simulate};
use crate::{Error, Method, Precision, Result};

/// What to ask about the cost of one busy cycle, besides its mean and variance.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CycleQuestions {
    /// The chance that a cycle costs at most each of these.
    pub cdf_at: Vec<f64>,
    /// The cost that a cycle stays within with each of these chances.
    pub quantiles: Vec<f64>,
    /// The Laplace-Stieltjes transform at each of these.
    pub lst_at: Vec<f64>,
    /// Whether to add the median and the 95th and 99th percentiles.
    pub has_percentiles: bool,
    /// How to compute the mean.
    pub method: Option<Method>,
    /// The float type for the moments and the transform.
    pub precision: Precision,
}

/// The answers to [`CycleQuestions`].
#[derive(Clone, Debug)]
pub struct CycleRisk {
    pub(crate) asked: CycleQuestions,
    pub(crate) products: f64,
    pub(crate) moments: Moments<f64>,
    pub(crate) transforms: Vec<f64>,
    pub(crate) cdf: Vec<Point>,
    pub(crate) quantiles: Vec<Point>,
    pub(crate) percentiles: Vec<Point>,
}

/// A simulation, beside the exact cost under the solvers' assumptions.
#[derive(Clone, Debug)]
pub struct SimulatedPolicy {
    pub(crate) settings: Settings,
    pub(crate) found: Simulation,
    pub(crate) exact_cost: Option<f64>,
    pub(crate) workshop: Workshop,
}

impl Workshop {
    /// Follows the cost of a busy cycle, from one moment when the workshop empties to the next.
    ///
    /// # Errors
    ///
    /// If there is a lead time, a question is out of range, or the policy is past the limits.
    pub fn cycle(&self, policy: &AnyPolicy, asked: &CycleQuestions) -> Result<CycleRisk> {
        self.follow_cycles(policy, asked, |_| asked.cdf_at.clone())
    }

    /// `cdf_at` picks costs once it knows the percentiles.
    pub(super) fn follow_cycles(
        &self,
        any: &AnyPolicy,
        asked: &CycleQuestions,
        cdf_at: impl FnOnce(&[Point]) -> Vec<f64>,
    ) -> Result<CycleRisk> {
        self.refuse_lead_time("`lotwise cycle`")?;
        let (system, list, precision) = (&self.system, any.to_list()?, asked.precision);
        let transform = |&at| cycle::transform(system, list.as_policy(), at, precision);
        let transforms = asked.lst_at.iter().map(transform).collect::<Result<_>>()?;
        let mut distribution = Distribution::new(system, list.as_policy())?;
        let quantiles = distribution.quantiles(&asked.quantiles)?;
        let mut moments = cycle::moments(system, list.as_policy(), precision)?;
        if asked.method.is_some_and(|method| method != Method::GRelated) {
            let price = self.evaluate(any, asked.method, precision)?.price;
            moments.mean = price.cost_per_product / system.slack();
        }
        let levels: &[f64] = if asked.has_percentiles { &[0.5, 0.95, 0.99] } else { &[] };
        let percentiles = distribution.quantiles(levels)?;
        let cdf = distribution.cdf(&cdf_at(&percentiles))?;
        let (asked, products) = (asked.clone(), 1.0 / system.slack());
        Ok(CycleRisk { asked, products, moments, transforms, cdf, quantiles, percentiles })
    }

    /// As [`simulate`], with this workshop's deliveries and shortage cost in the `settings`.
    ///
    /// # Errors
    ///
    /// If the settings are out of range, or the policy cannot keep up.
    pub fn simulate(
        &self,
        policy: &AnyPolicy,
        mut settings: Settings,
        progress: &mut dyn FnMut(u64),
    ) -> Result<SimulatedPolicy> {
        let mut workshop = self.clone();
        let constant = workshop.missed_lead_time.take_if(|[_, deviation]| *deviation == 0.0);
        settings.shortage_cost = self.lead_time.as_ref().map_or(0.0, |lead| lead.shortage_cost());
        settings.delivery = match (&self.lead_time, constant) {
            (None, _) => policy.to_list().map(|_| Delivery::Instant)?,
            (_, Some([time, _])) => Delivery::Constant(time),
            (Some(lead), None) => Delivery::PhaseType(lead.distribution().clone()),
        };
        // Whether a policy keeps up depends on production and deliveries, and not on arrivals.
        let has_same_pace = settings.service_cv == 1.0 && constant.is_none();
        let exact_cost = match self.price(policy) {
            Err(too_slow @ Error::Input(_)) if has_same_pace => return Err(too_slow),
            price => price.ok().map(|price| price.cost_per_product),
        };
        let found = simulate(&self.system, policy, &settings, progress)?;
        Ok(SimulatedPolicy { settings, found, exact_cost, workshop })
    }
}
