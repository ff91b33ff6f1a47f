//! Advice for one part of a catalogue, with what it comes to in a year.

use super::advice::{Advice, AdviceOptions};
use super::method::advise;
use super::totals::Totals;
use crate::Result;
use crate::model::{RuleKind, Shop, TimeUnit};
use crate::read::Inputs;

/// What a catalogue says of one part.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PartAdvice {
    /// `None` for a part that is not to be stocked.
    pub advice: Option<Advice>,
    /// The units to order today, if the part's stock was given.
    pub order_now: Option<u32>,
    /// The units used in a year: as given, or the history's mean.
    pub yearly_demand: f64,
    /// Its share of the catalogue's totals.
    pub totals: Totals,
}

impl PartAdvice {
    /// `[min, max]`. Both are 0 for a part that is not to be stocked.
    pub fn levels(&self) -> [u32; 2] {
        self.advice.as_ref().map_or([0; 2], |advice| advice.best().rule.levels())
    }

    /// With a `kind`, the totals are those of that rule, as an ERP will run it.
    pub(super) fn new(
        inputs: &Inputs,
        options: &AdviceOptions,
        kind: Option<RuleKind>,
    ) -> Result<Self> {
        let periods = TimeUnit::Year.over(inputs.time_unit.unwrap_or(TimeUnit::Day));
        if inputs.mean_arrival_rate() == Some(0.0) {
            return Ok(Self::unused(inputs, periods));
        }
        let shop = Shop::new(inputs)?;
        let mut advice = advise(&shop, options)?;
        if let Some(kind) = kind {
            advice = advice.following(kind);
        }
        let (best, jobs) = (advice.best(), periods * advice.products_per_time());
        let saving = advice.saving_per_product().map(|saving| jobs * saving);
        let service = advice.current.as_ref().map(|own| own.service_level + own.service_half_width);
        let totals = Totals {
            doubtful: (!advice.doubts().is_empty() || !advice.shop.warnings.is_empty()).into(),
            short: (saving.is_some() && service < shop.service_level).into(),
            ..totals(inputs, best.mean_stock, jobs * best.cost_per_product, saving)
        };
        let yearly_demand = periods * shop.demand.rate();
        Ok(Self { order_now: advice.order_now, advice: Some(advice), yearly_demand, totals })
    }

    /// The current rule would hold its min for good, and that is the saving.
    fn unused(inputs: &Inputs, periods: f64) -> Self {
        let holding = Shop::holding_cost(inputs).ok();
        let saving =
            inputs.current_min.zip(holding).map(|(min, cost)| periods * cost * f64::from(min));
        Self {
            advice: None,
            order_now: inputs.today().map(|today| today.need.saturating_sub(today.position)),
            yearly_demand: 0.0,
            totals: Totals { unused: 1, ..totals(inputs, 0.0, 0.0, saving) },
        }
    }
}

fn totals(inputs: &Inputs, mean_stock: f64, yearly_cost: f64, saving: Option<f64>) -> Totals {
    Totals {
        parts: 1,
        valued: inputs.unit_cost.is_some().into(),
        stock_value: inputs.unit_cost.unwrap_or(0.0) * mean_stock,
        yearly_cost,
        compared: saving.is_some().into(),
        yearly_saving: saving.unwrap_or(0.0),
        ..Totals::default()
    }
}
