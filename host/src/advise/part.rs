//! Advice for one part of a catalogue, with what it comes to in a year.

use super::advice::{Advice, AdviceOptions};
use super::lumpy::advise_lumps;
use super::method::advise;
use crate::Result;
use crate::exact::policy::RuleKind;
use crate::read::job_log::TimeUnit;
use crate::read::{Inputs, Shop, per_year};

pub(crate) struct PartAdvice {
    /// `None` for a part that is never used, and so is not to be stocked.
    pub advice: Option<Advice>,
    pub order_now: Option<u32>,
    pub yearly_demand: f64,
    pub totals: Totals,
}

/// What the advice for some parts comes to. Costs are those of holding, ordering and shortage.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Totals {
    /// The parts that got advice.
    pub parts: u64,
    /// Those of them that are never used.
    pub unused: u64,
    /// Those whose advice has a warning.
    pub doubtful: u64,
    /// Those with a unit cost.
    pub valued: u64,
    /// The value of their mean stock.
    pub stock_value: f64,
    /// The cost of all parts in a year.
    pub yearly_cost: f64,
    /// The parts with a current rule that keeps up.
    pub compared: u64,
    /// Those whose current rule misses its service level.
    pub short: u64,
    /// What the advice saves over those rules in a year. Better service can make it negative.
    pub yearly_saving: f64,
}

/// Its sums are of finite numbers.
impl Eq for Totals {}

impl Totals {
    pub(super) fn add(&mut self, other: &Self) {
        self.parts += other.parts;
        self.unused += other.unused;
        self.doubtful += other.doubtful;
        self.valued += other.valued;
        self.stock_value += other.stock_value;
        self.yearly_cost += other.yearly_cost;
        self.compared += other.compared;
        self.short += other.short;
        self.yearly_saving += other.yearly_saving;
    }

    fn of_part(stock_value: Option<f64>, yearly_cost: f64, saving: Option<f64>) -> Self {
        Self {
            parts: 1,
            valued: stock_value.is_some().into(),
            stock_value: stock_value.unwrap_or(0.0),
            yearly_cost,
            compared: saving.is_some().into(),
            yearly_saving: saving.unwrap_or(0.0),
            ..Self::default()
        }
    }
}

impl PartAdvice {
    /// With a `kind`, the totals are those of that rule, as an ERP will run it.
    pub fn new(inputs: &Inputs, options: &AdviceOptions, kind: Option<RuleKind>) -> Result<Self> {
        let periods = per_year(inputs.time_unit.unwrap_or(TimeUnit::Day));
        if inputs.arrival_rate == Some(0.0) {
            return Ok(Self::unused(inputs, periods));
        }
        let shop = Shop::new(inputs)?;
        let mut advice = match inputs.dispersion {
            Some(dispersion) => advise_lumps(&shop, dispersion, options)?,
            None => advise(&shop, options)?,
        };
        advice.recommended =
            kind.filter(|&kind| advice.rule(kind).is_some()).unwrap_or(advice.recommended);
        let (best, jobs) = (advice.best(), periods * advice.products_per_time());
        let saving = advice.saving_per_product().map(|saving| jobs * saving);
        let value = inputs.unit_cost.map(|cost| cost * best.mean_stock);
        let mut totals = Totals::of_part(value, jobs * best.cost_per_product, saving);
        let service = advice.current.as_ref().map(|own| own.service_level + own.service_half_width);
        totals.short = (saving.is_some() && service < shop.service_level).into();
        let yearly_demand = periods * shop.model.demand_rate();
        Ok(Self { order_now: advice.order_now, advice: Some(advice), yearly_demand, totals })
    }

    /// The current rule would hold its min for good, and that is the saving.
    fn unused(inputs: &Inputs, periods: f64) -> Self {
        let holding = Shop::holding_cost(inputs).ok();
        let saving =
            inputs.current_min.zip(holding).map(|(min, cost)| periods * cost * f64::from(min));
        let position = inputs.stock.unwrap_or(0).saturating_add(inputs.on_order.unwrap_or(0));
        let today = inputs.stock.or(inputs.on_order).or(inputs.need);
        Self {
            advice: None,
            order_now: today.map(|_| inputs.need.unwrap_or(0).saturating_sub(position)),
            yearly_demand: 0.0,
            totals: Totals {
                unused: 1,
                ..Totals::of_part(inputs.unit_cost.map(|_| 0.0), 0.0, saving)
            },
        }
    }
}
