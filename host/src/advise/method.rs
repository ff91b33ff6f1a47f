//! Picks the method for a shop: its history's forecast, or demand that is steady.

use rayon::prelude::*;

use super::advice::{Advice, AdviceOptions, PricedRule};
use super::guess::Guess;
use super::learned::{Method, Plan, SAMPLE_PARTS, steady_record};
use super::planned;
use super::steady::{self, price};
use crate::Result;
use crate::model::{MinMax, RuleKind, Shop};
use crate::progress::Counter;

/// Finds the best rule of each kind, prices it, and recommends one.
///
/// A history is advised from its forecast, and has a track record. For a given rate it uses exact
/// formulas where the shop has them (Federgruen and Zheng, 1992; He and Jewkes, 2000), and else the
/// core's planner and a seeded simulation. The same input gives the same answer.
///
/// # Errors
///
/// If the options' accuracy is out of range, or if the costs overflow.
pub fn advise(shop: &Shop, options: &AdviceOptions) -> Result<Advice> {
    advise_by(shop, Method::plans(None, &[Some(shop)]).remove(0), options)
}

/// Advises shops that share their season and their service levels.
pub(super) fn advise_together(
    shops: &[Shop],
    options: &AdviceOptions,
    counter: &Counter<'_>,
) -> Result<Vec<Advice>> {
    let method = Method::new(shops.iter().step_by(shops.len().div_ceil(SAMPLE_PARTS).max(1)));
    let all: Vec<_> = shops.iter().map(Some).collect();
    let plans = Method::plans(method.as_ref(), &all);
    let each = shops.par_iter().zip(plans).with_max_len(1).map(|(shop, plan)| {
        counter.count_one()?;
        advise_by(shop, plan, options)
    });
    each.collect()
}

/// Follows the shop's `plan`, if it has one.
pub(super) fn advise_by(
    shop: &Shop,
    plan: Option<Plan<'_>>,
    options: &AdviceOptions,
) -> Result<Advice> {
    options.check()?;
    let Some(plan) = plan.or_else(|| shop.safety.map(|_| Plan::steady(shop))) else {
        let advise = |shop: &Shop| {
            steady::advise(shop, options)?.within_capacity(|rule| price(shop, rule, options))
        };
        let levels = |earlier: &Shop| Some(advise(earlier).ok()?.rules[0].rule.levels());
        return Ok(Advice { track_record: steady_record(shop, levels), ..advise(shop)? });
    };
    let stand_in = plan.stand_in();
    let can_ignore_machine = || {
        stand_in.demand.weeks.is_none()
            && !stand_in.is_overloaded()
            && !Guess::new(&stand_in).machine_matters
    };
    let mut advice = if plan.has_formula() || can_ignore_machine() {
        by_formula(&plan, &stand_in, options)?
    } else {
        let stricter = Shop { service_level: plan.corrected_level(), ..stand_in };
        let mut advice = steady::advise(&stricter, options)?
            .within_capacity(|rule| price(&stricter, rule, options))?;
        advice.shop.service_level = shop.service_level;
        advice
    };
    advice.shop.warnings.extend(plan.warnings);
    Ok(Advice { forecast: plan.forecast, track_record: plan.record, ..advice })
}

fn by_formula(plan: &Plan<'_>, stand_in: &Shop, options: &AdviceOptions) -> Result<Advice> {
    let price = |rule: &MinMax| match rule.kind() {
        // A plain rule overlooks the jobs that wait, and the formulas cannot.
        RuleKind::Plain if plan.rate() > 0.0 => price(stand_in, rule, &options.at_most_rough()),
        _ => Ok(PricedRule::new(stand_in, rule.clone(), &plan.measure(rule))),
    };
    let rule = plan.rule()?;
    // A machine that is left out here hardly matters, so the formulas serve its rules too.
    let has_machine = !plan.has_formula();
    let plain = (options.always_compares || has_machine).then(|| rule.with_kind(RuleKind::Plain));
    let by_queue = has_machine.then(|| planned::capped(stand_in, &rule));
    let rules = [rule].iter().chain(&plain).chain(&by_queue).map(price).collect::<Result<_>>()?;
    let has_implied_cost = stand_in.has_level_alone() && plan.deviation() > 0.0;
    let advice = Advice {
        current: stand_in.current.as_ref().map(price).transpose()?,
        implied_shortage_cost: has_implied_cost.then(|| plan.implied_shortage_cost()),
        counts_units: true,
        ..Advice::new(stand_in, rules, RuleKind::Forecast, options)
    };
    advice.within_capacity(price)
}
