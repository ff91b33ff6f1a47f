//! Advice for a part whose demand varies more than that of jobs which come one by one.

use std::borrow::Cow;

use super::advice::{Advice, AdviceOptions, PricedRule};
use crate::exact::lumps::{Lumps, lump_size};
use crate::model::{MinMax, RuleKind, Shop};
use crate::simulate::Measures;
use crate::{Error, Result};

/// This keeps levels within a `u32`.
const LARGEST_LUMP: f64 = 1e7;

/// The equally likely sizes that stand for a lump's in a simulation.
const SIZES: u32 = 64;

/// Smaller lumps round to one unit.
const LEAST_NOTED_LUMP: f64 = 1.5;

/// Figures stay per job. Where there is no formula, `advise_jobs` gets each lump as a job.
pub(super) fn advise(
    shop: &Shop,
    dispersion: f64,
    options: &AdviceOptions,
    advise_jobs: impl Fn(&Shop, &AdviceOptions) -> Result<Advice>,
) -> Result<Advice> {
    let lump = checked_lump(dispersion)?;
    let has_formula = shop.service_rate.is_none()
        && shop.supply.lead_time_sd + shop.supply.review == 0.0
        && shop.current.as_ref().is_none_or(|rule| rule.kind() == RuleKind::Forecast);
    let mut advice = if has_formula {
        by_formula(shop, dispersion, options)?
    } else {
        let (lumped, jobs) = shop.in_lumps();
        let advice = advise_jobs(&lumped, options)?;
        Advice {
            shop: shop.clone(),
            rules: advice.rules.into_iter().map(|priced| priced.shared_by(jobs)).collect(),
            current: advice.current.map(|priced| priced.shared_by(jobs)),
            implied_shortage_cost: advice.implied_shortage_cost.map(|cost| cost / jobs),
            ..advice
        }
    };
    let note = || format!("Demand is uneven, as if it came {lump:.0} units at a time.");
    advice.shop.notes.extend((lump >= LEAST_NOTED_LUMP).then(note));
    Ok(advice)
}

fn checked_lump(dispersion: f64) -> Result<f64> {
    let cause = "the demand comes in lumps of over 1e7 units; count the material in larger units";
    let lump = Some(lump_size(dispersion)).filter(|lump| (..=LARGEST_LUMP).contains(lump));
    lump.ok_or_else(|| Error::invalid("arrival_rate", cause))
}

fn by_formula(shop: &Shop, dispersion: f64, options: &AdviceOptions) -> Result<Advice> {
    let (rate, units, packing) = (shop.demand.rate(), shop.demand.sizes.mean, shop.supply.packing);
    let lumps =
        Lumps::new(rate * shop.supply.lead_time, dispersion, |demand| shop.backorders(demand, 1.0));
    let price = |rule: MinMax| {
        let size = rule.order_size().into();
        let found = lumps.averages(rule.levels()[0].into(), size);
        let orders = units / lumps.mean_order(size);
        let found = Measures::exact(found.held_up, found.stock, orders, found.backlog / rate);
        PricedRule::new(shop, rule, &found)
    };
    let (min, size) = lumps.best();
    // Rounding up to whole packs supplies the rest of the size.
    let max = min + size - i64::from(packing.pack_size());
    let best = price(MinMax::new(RuleKind::Forecast, &[[0, min as u32, max as u32]], packing)?);
    let odds =
        shop.service_level.filter(|_| shop.has_level_alone()).map(|level| level / (1.0 - level));
    Ok(Advice {
        current: shop.current.clone().map(price),
        implied_shortage_cost: odds.map(|odds| odds * shop.costs.holding * units),
        ..Advice::new(shop, vec![best], RuleKind::Forecast, options)
    })
}

impl Shop {
    /// Whether demand varies more than its jobs explain. A machine that never rests smooths any.
    pub(super) fn is_lumpy(&self) -> bool {
        self.demand.dispersion > Some(self.demand.sizes.typical()) && !self.is_overloaded()
    }

    /// The shop in which each lump is one job, with the work and the shortage cost of all its own,
    /// and the number of jobs that it stands for.
    pub(super) fn in_lumps(&self) -> (Cow<'_, Self>, f64) {
        let Some(dispersion) = self.demand.dispersion.filter(|_| self.is_lumpy()) else {
            return (Cow::Borrowed(self), 1.0);
        };
        let (lump, mut lumped) = (lump_size(dispersion).min(LARGEST_LUMP), self.clone());
        let size = |place: u32| {
            let beyond = (f64::from(place) + 0.5) / f64::from(SIZES);
            (beyond.ln() / (-1.0 / lump).ln_1p()).ceil().max(1.0) as u32
        };
        (lumped.demand.sizes, lumped.demand.dispersion) = ((0..SIZES).map(size).collect(), None);
        let jobs = lumped.demand.sizes.mean / self.demand.sizes.mean;
        lumped.demand.arrival_rate /= jobs;
        lumped.service_rate = self.service_rate.map(|rate| rate / jobs);
        lumped.costs.shortage *= jobs;
        (Cow::Owned(lumped), jobs)
    }
}
