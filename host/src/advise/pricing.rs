//! Prices the rules that were found, on jobs that their tuning never saw.

use super::advice::{AdviceOptions, PricedRule};
use super::formulas::Formulas;
use super::guess::Guess;
use super::tuner::Tuned;
use crate::model::MinMax;
use crate::model::Shop;
use crate::simulate::{Measures, Trial};

/// Far from the seeds that tuning counts through.
const SEED: u64 = 1 << 32;

/// At the default accuracy: the fewest jobs, and the most work for all rules together.
const FEWEST_JOBS: f64 = 2e5;
const MOST_WORK: f64 = 2.4e8;

/// How often a rule that misses its service level is raised and priced again.
const MOST_RAISES: u64 = 2;

/// A rule that holds up so many times the jobs allowed is raised, however wide its interval.
const GROSS_MISS: f64 = 2.0;

/// Prices every rule that has no exact price. The first `advised` must meet the service level.
pub(super) fn price(
    shop: &Shop,
    options: &AdviceOptions,
    found: &mut [Tuned],
    advised: usize,
) -> Vec<PricedRule> {
    let mut guess = None;
    for raises in 0..=MOST_RAISES {
        let open: Vec<usize> =
            (0..found.len()).filter(|&rule| found[rule].price.is_none()).collect();
        if open.is_empty() {
            break;
        }
        let guess = guess.get_or_insert_with(|| Guess::new(shop));
        let rules: Vec<_> = open.iter().map(|&rule| found[rule].rule.clone()).collect();
        let measures = simulate(shop, guess, &rules, options, raises);
        for ((place, rule), measures) in open.into_iter().zip(rules).zip(measures) {
            let target = shop.service_level.map(|level| 1.0 - level).filter(|_| place < advised);
            let miss = |target: &f64| {
                measures.held_up.low() > target + (options.accuracy / 5.0).min(target / 5.0)
                    || measures.held_up.mean > GROSS_MISS * target
            };
            match target.filter(miss).filter(|_| raises < MOST_RAISES) {
                Some(target) => {
                    let units = guess.units_to_meet(measures.held_up.mean, target).ceil() as u32;
                    found[place].rule = rule.shifted(units.next_multiple_of(shop.lot()).into(), 0);
                }
                None => found[place].price = Some(PricedRule::new(shop, rule, &measures)),
            }
        }
    }
    found.iter_mut().filter_map(|tuned| tuned.price.take()).collect()
}

/// Prices rules that no tuning has chosen, all in the same way.
pub(super) fn price_all(shop: &Shop, rules: &[MinMax], options: &AdviceOptions) -> Vec<PricedRule> {
    let formulas = Formulas::new(shop);
    let exact: Option<Vec<_>> = rules.iter().map(|rule| formulas.as_ref()?.price(rule)).collect();
    exact.unwrap_or_else(|| {
        let found = simulate(shop, &Guess::new(shop), rules, options, 0);
        let priced = |(rule, found): (&MinMax, _)| PricedRule::new(shop, rule.clone(), found);
        rules.iter().zip(&found).map(priced).collect()
    })
}

/// Runs each rule until its figures are as accurate as was asked, or the work is used up.
fn simulate(
    shop: &Shop,
    guess: &Guess,
    rules: &[MinMax],
    options: &AdviceOptions,
    raises: u64,
) -> Vec<Measures> {
    let most_work = MOST_WORK * options.effort() / (1 + raises) as f64;
    let telling = (4.0 * guess.jobs_to_judge).max(128.0 * guess.layout.memory as f64)
        * options.effort().sqrt();
    let jobs = telling
        .max(FEWEST_JOBS * options.effort())
        .min(guess.layout.jobs_within(most_work, shop, rules));
    let mut trial =
        Trial::new(shop, guess.layout, rules, guess.seed() + SEED + raises, jobs as usize);
    let mut settled: Vec<Option<Measures>> = vec![None; rules.len()];
    loop {
        let is_last = 1.2 * trial.work() > most_work;
        for (rule, slot) in settled.iter_mut().enumerate().filter(|(_, slot)| slot.is_none()) {
            let found = trial.measure(rule);
            let is_accurate = found.cost.half_width <= options.accuracy * found.cost.mean
                && found.held_up.half_width <= options.accuracy * (0.3 + found.held_up.mean);
            if is_accurate || is_last || !found.keeps_up {
                *slot = Some(found);
                trial.retire(rule);
            }
        }
        if let Some(all) = settled.iter().copied().collect() {
            return all;
        }
        trial.grow();
    }
}
