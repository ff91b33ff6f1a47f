//! Advice for a part whose demand varies more than that of jobs which come one by one.

use super::advice::{Advice, AdviceOptions, PricedRule};
use super::method::advise;
use crate::Result;
use crate::exact::lumps::{Lumps, lump_size};
use crate::exact::policy::{MinMax, RuleKind};
use crate::read::{Field, Shop};
use crate::simulate::Measures;

/// This keeps levels within a `u32`.
const LARGEST_LUMP: f64 = 1e7;

/// The equally likely sizes that stand for a lump's in a simulation.
const SIZES: u32 = 64;

/// `dispersion` is the variance of a period's demand over its mean. Figures stay per job.
pub(super) fn advise_lumps(
    shop: &Shop,
    dispersion: f64,
    options: &AdviceOptions,
) -> Result<Advice> {
    let (model, lump) = (&shop.model, lump_size(dispersion));
    let [mean, square] = model.unit_moments();
    // A machine that never rests smooths any demand.
    if dispersion <= square / mean || shop.is_overloaded() {
        return advise(shop, options);
    }
    if !(..=LARGEST_LUMP).contains(&lump) {
        let cause =
            "the demand comes in lumps of over 1e7 units; count the material in larger units";
        return Err(Field::ArrivalRate.fault(cause));
    }
    let has_formula = model.service_rate.is_none()
        && model.lead_time_sd == 0.0
        && shop.current.as_ref().is_none_or(|rule| rule.kind() == RuleKind::Forecast);
    let mut advice = if has_formula {
        by_formula(shop, dispersion, options)?
    } else {
        simulated(shop, lump, options)?
    };
    if lump >= 1.5 {
        advice
            .shop
            .notes
            .push(format!("Demand is uneven, as if it came {lump:.0} units at a time."));
    }
    Ok(advice)
}

fn by_formula(shop: &Shop, dispersion: f64, options: &AdviceOptions) -> Result<Advice> {
    let model = &shop.model;
    let (rate, units) = (model.demand_rate(), model.unit_moments()[0]);
    let lumps =
        Lumps::new(rate * model.lead_time, dispersion, |demand| shop.backorders(demand, 1.0));
    let price = |rule: MinMax| {
        let size = rule.order_size().into();
        let found = lumps.averages(rule.levels()[0].into(), size);
        let orders = units / lumps.mean_order(size);
        PricedRule::new(
            model,
            rule,
            &Measures::exact(found.held_up, found.stock, orders, found.backlog / rate),
        )
    };
    let (min, size) = lumps.best();
    // Rounding up to whole packs supplies the rest of the size.
    let max = min + size - i64::from(shop.packing.pack_size());
    let best =
        price(MinMax::new(RuleKind::Forecast, &[[0, min as u32, max as u32]], shop.packing)?);
    let odds =
        shop.service_level.filter(|_| shop.has_level_alone()).map(|level| level / (1.0 - level));
    Ok(Advice {
        shop: shop.clone(),
        recommended: RuleKind::Forecast,
        current: shop.current.clone().map(price),
        order_now: shop.today.map(|today| {
            best.rule.as_rule().order_size(today.position, today.need, today.need.min(1))
        }),
        implied_shortage_cost: odds.map(|odds| odds * model.holding_cost * units),
        rules: vec![best],
        options: *options,
    })
}

/// Each lump is one job of the simulator's, with the work and the shortage cost of all its own.
fn simulated(shop: &Shop, lump: f64, options: &AdviceOptions) -> Result<Advice> {
    let mut lumped = shop.clone();
    let model = &mut lumped.model;
    let size = |place: u32| {
        let beyond = (f64::from(place) + 0.5) / f64::from(SIZES);
        (beyond.ln() / (-1.0 / lump).ln_1p()).ceil().max(1.0) as u32
    };
    model.job_units = (0..SIZES).map(size).collect();
    let jobs = model.unit_moments()[0] / shop.model.unit_moments()[0];
    model.arrival_rate /= jobs;
    model.service_rate = model.service_rate.map(|rate| rate / jobs);
    model.shortage_cost *= jobs;

    let mut advice = advise(&lumped, options)?;
    for priced in advice.rules.iter_mut().chain(&mut advice.current) {
        for figure in [
            &mut priced.cost_per_product,
            &mut priced.half_width,
            &mut priced.holding_per_product,
            &mut priced.ordering_per_product,
            &mut priced.shortage_per_product,
            &mut priced.orders_per_product,
        ] {
            *figure /= jobs;
        }
    }
    advice.implied_shortage_cost = advice.implied_shortage_cost.map(|cost| cost / jobs);
    advice.shop = shop.clone();
    Ok(advice)
}
