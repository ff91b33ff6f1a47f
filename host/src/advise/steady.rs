//! Which method finds and prices each rule, for demand that is steady.

use std::borrow::Cow;
use std::cell::LazyCell;

use super::advice::{Advice, AdviceOptions, PricedRule};
use super::formulas::Formulas;
use super::guess::Guess;
use super::judge::Judge;
use super::tuner::Tuned;
use super::{lumpy, planned, pricing};
use crate::Result;
use crate::model::Shop;
use crate::model::{MinMax, RuleKind};

/// A kind that is easier to adopt is recommended unless it costs this much more.
const WORTH_THE_TROUBLE: f64 = 0.01;

/// A service level this far below the target still meets it.
const NEAR_ENOUGH: f64 = 0.004;

pub(super) fn advise(given: &Shop, options: &AdviceOptions) -> Result<Advice> {
    match given.demand.dispersion.filter(|_| given.is_lumpy()) {
        Some(dispersion) => lumpy::advise(given, dispersion, options, advise_jobs),
        None => advise_jobs(given, options),
    }
}

/// For a shop whose demand is all said by its jobs.
fn advise_jobs(given: &Shop, options: &AdviceOptions) -> Result<Advice> {
    let shop = &*given.sustainable();
    let kinds = match shop.service_rate {
        Some(_) => 3,
        None => 1 + usize::from(options.always_compares && !given.is_overloaded()),
    };
    let in_lots = shop.in_lots();
    let formulas = Formulas::new(&in_lots);
    let found = best_of_each(&in_lots, formulas.as_ref(), options, kinds).into_iter();
    let mut found: Vec<_> = found.map(|tuned| tuned.in_units_of(shop)).collect::<Result<_>>()?;
    found.extend(shop.current.clone().map(|rule| {
        // The user's rule counts units, so formulas that count lots cannot price it.
        let formulas = formulas.as_ref().filter(|_| shop.lot() == 1);
        let price = formulas.and_then(|formulas| formulas.price(&rule));
        Tuned { rule, price, shortage_cost: None }
    }));

    let mut rules = pricing::price(shop, options, &mut found, kinds);
    if rules.iter().any(|priced| !(priced.cost_per_product + priced.half_width).is_finite()) {
        return Err(lotwise_core::Error::Overflow.into());
    }
    let current = rules.split_off(kinds).pop();
    let mut best = recommended(shop, &rules);
    let implied_shortage_cost = found[best].shortage_cost.filter(|_| shop.has_level_alone());
    if given.is_overloaded() {
        rules.push(for_restless_machine(shop, &rules[0]));
        best = 1;
    }
    let kind = rules[best].rule.kind();
    Ok(Advice { current, implied_shortage_cost, ..Advice::new(given, rules, kind, options) })
}

/// The best rule of each of the first `kinds`.
fn best_of_each(
    shop: &Shop,
    formulas: Option<&Formulas<'_>>,
    options: &AdviceOptions,
    kinds: usize,
) -> Vec<Tuned> {
    let (mut judge, mut found) = (None, Vec::<Tuned>::new());
    for kind in RuleKind::ALL.into_iter().take(kinds) {
        let exact = formulas.and_then(|formulas| formulas.best(kind));
        found.push(exact.unwrap_or_else(|| {
            let judge = judge.get_or_insert_with(|| Judge::new(shop, options));
            let is_queue_worthless =
                !judge.guess.machine_matters && judge.first_grid_step(true).is_none();
            let start = match (kind, &found[..]) {
                (RuleKind::ByQueue, [forecast, ..]) if is_queue_worthless => {
                    return Tuned {
                        rule: planned::capped(shop, &forecast.rule),
                        price: None,
                        ..*forecast
                    };
                }
                (RuleKind::ByQueue, [forecast, ..]) => planned::by_queue(shop, options, forecast),
                (RuleKind::Plain, [forecast, ..]) => judge.guess.plain(shop, &forecast.rule),
                _ => judge.guess.forecast.clone(),
            };
            judge.tune(start)
        }));
    }
    found
}

/// Prices a rule of one's own: exactly where the shop has a formula for it, and else by simulation.
///
/// # Errors
///
/// If the options' accuracy is out of range.
pub fn price(shop: &Shop, rule: &MinMax, options: &AdviceOptions) -> Result<PricedRule> {
    options.check()?;
    let (stand_in, jobs) = shop.in_lumps();
    let mut priced =
        pricing::price_all(&stand_in.sustainable(), std::slice::from_ref(rule), options);
    Ok(priced.remove(0).shared_by(jobs))
}

impl Shop {
    /// The shop itself or, if it is overloaded, one with no machine and that machine's demand.
    pub(super) fn sustainable(&self) -> Cow<'_, Self> {
        let mut shop = Cow::Borrowed(self);
        if let Some(rate) = self.service_rate.filter(|_| self.is_overloaded()) {
            let Self { demand, service_rate, .. } = shop.to_mut();
            (demand.arrival_rate, demand.dispersion, *service_rate) = (rate, None, None);
            demand.weeks = demand.finished_weeks.take();
            if let Some(weeks) = demand.weeks.as_ref().filter(|weeks| weeks.has_units) {
                demand.sizes = weeks.weeks.iter().flatten().map(|job| job.units).collect();
            }
        }
        shop
    }
}

fn recommended(shop: &Shop, rules: &[PricedRule]) -> usize {
    let miss =
        |priced: &PricedRule| shop.service_level.map_or(0.0, |level| level - priced.service_level);
    let is_sound = |priced: &PricedRule| {
        priced.keeps_up && miss(priced) <= NEAR_ENOUGH.max(priced.service_half_width)
    };
    let any_sound = rules.iter().any(is_sound);
    // A near miss is charged the stock that it saves, or the rule that misses most would win.
    let guess = LazyCell::new(|| Guess::new(shop));
    let saved = |priced: &PricedRule| match shop.service_level {
        Some(level) if priced.service_level < level && rules.len() > 1 => {
            let units = guess.units_to_meet(1.0 - priced.service_level, 1.0 - level);
            units * shop.costs.holding / shop.demand.arrival_rate
        }
        _ => 0.0,
    };
    let cost = |priced: &PricedRule| match is_sound(priced) || !any_sound {
        true => priced.cost_per_product + saved(priced),
        false => f64::INFINITY,
    };
    let least = rules.iter().map(cost).fold(f64::INFINITY, f64::min);
    rules.iter().position(|priced| cost(priced) <= (1.0 + WORTH_THE_TROUBLE) * least).unwrap_or(0)
}

/// The stand-in's rule as the real shop must run it: its backlog grows without end, so the rule
/// leaves that out, and keeps the units of the job on the machine instead.
fn for_restless_machine(stand_in: &Shop, forecast: &PricedRule) -> PricedRule {
    let units = stand_in.demand.sizes.mean.round();
    let holding = stand_in.costs.holding * units / stand_in.demand.arrival_rate;
    PricedRule {
        rule: forecast.rule.with_kind(RuleKind::Plain).shifted(units as i64, 0),
        cost_per_product: forecast.cost_per_product + holding,
        holding_per_product: forecast.holding_per_product + holding,
        mean_stock: forecast.mean_stock + units,
        ..*forecast
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::Inputs;

    #[test]
    fn where_the_machine_is_left_out_tuning_would_gain_under_one_percent() {
        let inputs = Inputs::default().arrival_rate(30.0).service_rate(100.0).lead_time(3.0);
        let inputs = inputs.order_cost(400.0).holding_cost(0.05).shortage_cost(2.0);
        let (shop, options) = (Shop::new(&inputs).unwrap(), AdviceOptions::default());
        assert!(!Guess::new(&shop).machine_matters);
        let advice = advise(&shop, &options).unwrap();
        assert_eq!(advice.rules.len(), 3);
        for priced in advice.rules {
            let tuned = Judge::new(&shop, &options).tune(priced.rule.clone()).rule;
            let tuned = price(&shop, &tuned, &options).unwrap();
            assert!(priced.cost_per_product < 1.01 * tuned.cost_per_product, "{priced:?}");
        }
    }
}
