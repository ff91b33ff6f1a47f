//! Polishes a rule by simulation: it shifts all mins and all maxes while that lowers the cost.

use super::advice::PricedRule;
use super::family::{Family, Shift};
use super::judge::{Judge, Winner};
use super::target::Met;
use crate::model::MinMax;

const MOST_ROUNDS: usize = 24;

/// A step of the size is this share of it, times the stride up to the limit.
const SIZE_STEP: f64 = 0.1;
const LONGEST_SIZE_STRIDE: i64 = 3;

/// The steps of level by which a target may undercut the cheapest rule, whose size it may change.
const STEPS_BELOW_CHEAPEST: i64 = 4;

/// Jobs are large if they have this many units and, under a shortage cost, this share of the stock.
const LARGE_JOB_UNITS: f64 = 1.5;
const LARGE_JOB_SHARE: f64 = 1.0 / 6.0;

/// The steps of min and of max on a grid for large jobs. Each grid is so many times finer than the last.
const MIN_STEPS: [i64; 5] = [0, -1, 1, -2, 2];
const MAX_STEPS: [i64; 7] = [0, -1, 1, -2, 2, -4, 4];
const REFINEMENT: f64 = 3.0;

/// A rule that has been found, and perhaps priced exactly.
pub(super) struct Tuned {
    pub rule: MinMax,
    pub price: Option<PricedRule>,
    /// The shortage cost at which a unit more or less of min would change nothing.
    pub shortage_cost: Option<f64>,
}

impl Judge<'_> {
    /// The best rule near `start`. Where shortages are too rare to simulate, that is `start` itself.
    pub(super) fn tune(&mut self, start: MinMax) -> Tuned {
        let (shop, family) = (self.shop, Family::new(self.shop, start));
        self.renew();
        let level = shop.service_level.filter(|_| shop.supply.mean_wait() > 0.0);
        let target = level.map(|level| 1.0 - level);
        let unpriced = |shift| Met { rule: family.rule(shift), shortage_cost: None };
        let Met { mut rule, shortage_cost } = match target {
            _ if !self.can_judge() => unpriced(family.start()),
            None => unpriced(self.descend(&family)),
            Some(target) if shop.has_level_alone() => self.meet(&family, target),
            Some(target) => self.descend_and_meet(&family, target),
        };
        if self.can_judge() {
            rule = self.fit_to_large_jobs(rule, target);
        }
        // With no machine and one unit a job, this is the cost that a service level implies.
        let odds = shop.service_level.map(|level| level / (1.0 - level));
        let holding = shop.costs.holding * shop.demand.sizes.mean;
        Tuned {
            rule,
            price: None,
            shortage_cost: shortage_cost.or(odds.map(|odds| odds * holding)),
        }
    }

    /// With a shortage cost too, the target can only ask for more stock than the cheapest rule has.
    fn descend_and_meet(&mut self, family: &Family, target: f64) -> Met {
        let shift = self.descend(family);
        let base = family.rule(shift);
        if self.cheapest_within(std::slice::from_ref(&base), target).is_some() {
            return Met { rule: base, shortage_cost: None };
        }
        let level =
            (family.least.level - shift.level).max(-STEPS_BELOW_CHEAPEST * self.guess.level_step);
        let least = Shift { level, size: family.least.size - shift.size };
        self.meet(&Family { base, least, grain: family.grain }, target)
    }

    /// Steps to the cheapest neighbour again and again, in longer strides while the way stays the same.
    fn descend(&mut self, family: &Family) -> Shift {
        let (mut at, mut last_way, mut stride) = (family.start(), 0, 1);
        for _ in 0..MOST_ROUNDS {
            let shifts = self.neighbours(family, at, stride);
            let rules: Vec<_> = shifts.iter().map(|&shift| family.rule(shift)).collect();
            let (next, is_clear) = match self.cheapest(&rules) {
                Some(Winner { place, is_clear }) => (shifts[place], is_clear),
                // No rule here keeps up, so only more stock can help.
                None => {
                    let leap = 2 * stride * self.guess.level_step + at.level.abs() / 2;
                    (Shift { level: at.level + leap, ..at }, true)
                }
            };
            let (way, is_over) = ((next.level - at.level).signum(), !is_clear && stride == 1);
            if !is_clear || way * last_way < 0 {
                stride = (stride / 2).max(1);
            } else if way * last_way > 0 {
                stride *= 2;
            }
            (at, last_way) = (next, way);
            if is_over || self.is_spent() {
                break;
            }
        }
        at
    }

    /// `at` itself, and then the shifts around it. A larger order goes with a lower min.
    fn neighbours(&self, family: &Family, at: Shift, stride: i64) -> Vec<Shift> {
        let order = self.guess.size + at.size as f64;
        let size_step =
            family.size_step(stride.min(LONGEST_SIZE_STRIDE) as f64 * order * SIZE_STEP);
        let mut shifts = vec![at];
        for size_way in [-1, 0, 1] {
            let size = (at.size + size_way * size_step).max(family.least.size);
            let centre =
                at.level + (self.guess.level_per_size * (size - at.size) as f64).round() as i64;
            for level_way in [-1, 0, 1] {
                let level = centre + level_way * stride * self.guess.level_step;
                let shift = Shift { level: level.max(family.least.level), size };
                if !shifts.contains(&shift) {
                    shifts.push(shift);
                }
            }
        }
        shifts
    }

    /// The units between the rules on a first grid, if jobs are large enough to need one.
    pub(super) fn first_grid_step(&self, has_target: bool) -> Option<f64> {
        let job = self.shop.demand.sizes.typical();
        // A service level hangs on single steps, where a shortage cost blurs all but the largest.
        let is_large =
            job >= LARGE_JOB_UNITS && (has_target || job >= self.stock() * LARGE_JOB_SHARE);
        Some(job / REFINEMENT).filter(|&step| is_large && step >= self.finest_step())
    }

    fn stock(&self) -> f64 {
        self.guess.size + 2.0 * self.guess.deviation
    }

    fn finest_step(&self) -> f64 {
        (2.0 * self.tolerance() * self.stock()).max(0.45)
    }

    /// Jobs that are large beside the stock make costs jagged, so that slopes mislead. This tries a
    /// whole grid of mins and maxes around the rule, and then finer ones.
    fn fit_to_large_jobs(&mut self, mut rule: MinMax, target: Option<f64>) -> MinMax {
        let Some(mut step) = self.first_grid_step(target.is_some()) else { return rule };
        // Jobs of nearly one size make a stair for each, and the best rule may be on the next.
        if target.is_some() && self.shop.demand.sizes.are_alike() {
            step *= REFINEMENT;
        }
        for _ in 0..MOST_ROUNDS / 2 {
            let (family, units) = (Family::new(self.shop, rule), step.round().max(1.0) as i64);
            let mut rules = grid(&family, units);
            let best = match target {
                Some(target) => self.cheapest_within(&rules, target),
                None => self.cheapest(&rules).map(|winner| winner.place),
            };
            let above_grid = || family.base.shifted(3 * units, 0);
            rule = best.map_or_else(above_grid, |best| rules.swap_remove(best));
            let [min_move, max_move] = [0, 1]
                .map(|part| i64::from(rule.levels()[part].abs_diff(family.base.levels()[part])));
            let is_inside_grid = min_move < 2 * units && max_move < 4 * units;
            if is_inside_grid {
                step /= REFINEMENT;
            }
            if step < self.finest_step() || self.is_spent() {
                break;
            }
        }
        rule
    }
}

/// The base, and the rules whose min and max are some steps of so many `units` from its own.
fn grid(family: &Family, units: i64) -> Vec<MinMax> {
    let mut rules = Vec::new();
    for (min, max) in MIN_STEPS.into_iter().flat_map(|min| MAX_STEPS.map(|max| (min, max))) {
        let level = (min * units).max(family.least.level);
        let size = (max * units - level) / family.grain * family.grain;
        let rule = family.rule(Shift { level, size: size.max(family.least.size) });
        if !rules.contains(&rule) {
            rules.push(rule);
        }
    }
    rules
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::advise::{AdviceOptions, advise, price};
    use crate::{Inputs, Shop};

    #[test]
    fn a_poor_start_is_tuned_to_the_exact_optimum() {
        let inputs = Inputs::default().arrival_rate(3.0).lead_time(10.0).shortage_cost(8.0);
        let shop = Shop::new(&inputs.order_cost(40.0).holding_cost(0.5)).unwrap();
        let options = AdviceOptions::default();
        let exact = advise(&shop, &options).unwrap().rules.remove(0);
        for (level, size) in [(-15, 20), (30, -12)] {
            let tuned = Judge::new(&shop, &options).tune(exact.rule.shifted(level, size));
            let found = price(&shop, &tuned.rule, &options).unwrap();
            assert!(found.cost_per_product < 1.005 * exact.cost_per_product, "{found:?}");
        }
    }
}
