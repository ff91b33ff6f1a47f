//! Advice for one part of a catalogue, with what it comes to in a year.

use super::advice::Advice;
use super::totals::{TotalRecord, Totals};
use crate::Result;
use crate::model::{Shop, Sizes, TimeUnit};
use crate::read::Inputs;

/// What a catalogue says of one part.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PartAdvice {
    /// `None` for a part that is never used, or is marked as not stocked.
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

    /// The units that a year at the forecast's rate would take, if there is a forecast.
    pub fn yearly_demand_ahead(&self) -> Option<f64> {
        let ahead = self.advice.as_ref()?.forecast.as_ref()?;
        Some(self.yearly_demand * ahead.rate / ahead.past_rate)
    }

    /// The advice, unless the part is not to be stocked.
    pub(crate) fn stocked(&self) -> Option<&Advice> {
        self.advice.as_ref().filter(|advice| !advice.has_stopped())
    }

    /// The shop of a part, or `None` if it is never used or is marked as not stocked.
    pub(super) fn shop(inputs: &Inputs) -> Result<Option<Shop>> {
        let is_stocked =
            inputs.mean_arrival_rate() != Some(0.0) && inputs.not_stocked != Some(true);
        is_stocked.then(|| Shop::new(inputs)).transpose()
    }

    pub(super) fn new(inputs: &Inputs, advice: Option<Advice>) -> Self {
        let periods = TimeUnit::Year.over(inputs.time_unit.unwrap_or(TimeUnit::Day));
        let Some(mut advice) = advice else { return Self::unstocked(inputs, periods) };
        inputs.fractional_pack.iter().for_each(|&pack| order_whole_packs(&mut advice, pack));
        let mut part = if advice.has_stopped() {
            Self::unstocked(inputs, periods)
        } else {
            let (best, jobs) = (advice.best(), periods * advice.products_per_time());
            let saving = advice.saving_per_product().map(|saving| jobs * saving);
            let service =
                advice.current.as_ref().map(|own| own.service_level + own.service_half_width);
            let totals = Totals {
                short: (saving.is_some() && service < advice.shop.service_level).into(),
                ..totals(inputs, best.mean_stock, jobs * best.cost_per_product, saving)
            };
            Self { advice: None, order_now: None, yearly_demand: 0.0, totals }
        };
        let past_rate =
            advice.forecast.as_ref().map_or(advice.shop.demand.rate(), |ahead| ahead.past_rate);
        part.totals.doubtful =
            (!advice.doubts().is_empty() || !advice.shop.warnings.is_empty()).into();
        part.totals.learned = advice.forecast.is_some().into();
        part.totals.stopped = advice.has_stopped().into();
        if let Some(record) = &advice.track_record {
            part.totals.record = TotalRecord::of_part(record, inputs.unit_cost);
        }
        Self {
            order_now: advice.order_now,
            advice: Some(advice),
            yearly_demand: periods * past_rate,
            ..part
        }
    }

    /// The current rule would hold its min for good, and that is the saving.
    fn unstocked(inputs: &Inputs, periods: f64) -> Self {
        let holding = Shop::holding_cost(inputs).ok();
        let saving =
            inputs.current_min.zip(holding).map(|(min, cost)| periods * cost * f64::from(min));
        let sizes: Sizes = inputs.job_units.as_deref().unwrap_or(&[1]).iter().copied().collect();
        let rate = inputs.mean_arrival_rate().unwrap_or(0.0) * sizes.mean;
        Self {
            advice: None,
            order_now: inputs.today().map(|today| today.need.saturating_sub(today.position)),
            yearly_demand: periods * rate,
            totals: Totals { unused: (rate == 0.0).into(), ..totals(inputs, 0.0, 0.0, saving) },
        }
    }
}

/// Rules count whole units, so only today's order can follow a pack such as 6.1.
fn order_whole_packs(advice: &mut Advice, pack: f64) {
    let mut note = format!("Round each order up to whole packs of {pack}.");
    if let Some(units) = advice.order_now.as_mut().filter(|units| **units > 0) {
        let packs = (f64::from(*units) / pack).ceil();
        *units = ((packs * pack) as u32).max(*units);
        note += &format!(" Today that is {packs} packs, or {}.", (packs * pack) as f32);
    }
    advice.shop.notes.push(note);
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
