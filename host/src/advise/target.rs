//! Tunes a rule to meet a service level at the least cost.
//!
//! For each of three order sizes, two neighbouring levels show where the target is met and what
//! that costs. A parabola through the three gives the same for the sizes between. Where orders are
//! large, one size is simulated, and the two beside it follow by formula.

use lotwise_core::min_max::Row;

use super::family::{Family, Shift};
use super::judge::Judge;
use crate::model::{MinMax, RuleKind};
use crate::simulate::Measures;

/// The shortest queues, at each of which a rule may step from one level to the next.
const STEPS_TRIED: u32 = 6;

const MOST_ROUNDS: usize = 12;

/// The steps of level that a round may move at first. It grows while the target is far off.
const REACH: f64 = 3.0;

/// Early rounds leave this many times the doubt of the last: those at one size, and those at three.
const FIRST_LOOSENESS: f64 = 6.0;
const LATER_LOOSENESS: f64 = 4.0;

/// The sizes that are tried side by side differ by this share.
const SIZE_SPACING: f64 = 0.2;

/// The sizes between them at which the parabola is read.
const SIZES_READ: f64 = 64.0;

/// A level this far short of a whole one is within the noise, and a whole unit more is not.
const LEVEL_NOISE: f64 = 0.02;

/// A rule that meets the target.
pub(super) struct Met {
    pub rule: MinMax,
    /// The shortage cost at which a unit more or less of min would change nothing.
    pub shortage_cost: Option<f64>,
}

/// One order size. Levels and sizes are shifts of the family's base.
#[derive(Clone, Copy, Default)]
struct Column {
    size: i64,
    /// Where the target is met, and the cost there.
    level: f64,
    cost: f64,
    /// What a unit more of level adds to the cost, and takes from the delay.
    cost_slope: f64,
    delay_slope: f64,
    /// The units by which `level` was raised to be allowed.
    spare: f64,
    /// The units of level that divide the odds of being held up by e.
    level_scale: f64,
    /// The units in a mean order.
    order: f64,
    /// Whether `level` lies between the two that were tried.
    is_settled: bool,
    /// The larger [`doubt`] of those two.
    doubt: f64,
}

impl Judge<'_> {
    /// The cheapest rule of the family that holds up at most the share `target` of the jobs.
    pub(super) fn meet(&mut self, family: &Family, target: f64) -> Met {
        let columns = self.settle(family, target);
        let (shift, middle) = (cheapest_whole_shift(family, &columns), columns[columns.len() / 2]);
        let mut rule = family.rule(shift);
        let implied = Some(middle.cost_slope / middle.delay_slope + self.shop.costs.shortage);
        let shortage_cost = implied.filter(|cost| cost.is_normal() && *cost > 0.0);

        let is_coarse = middle.cost_slope > 2.0 * self.tolerance() * middle.cost;
        if rule.kind() == RuleKind::ByQueue && is_coarse && shift.level > family.least.level {
            let mut rules = vec![rule];
            rules.extend(self.between_levels(family, cheapest(&columns)));
            rule = rules.swap_remove(self.cheapest_within(&rules, target).unwrap_or(0));
        }
        Met { rule, shortage_cost }
    }

    /// Columns around the best size, each with the level that meets the target.
    fn settle(&mut self, family: &Family, target: f64) -> Vec<Column> {
        let (precision, mut centre) = (self.precision(target), Column::default());
        // For large jobs a grid follows, which has the last word.
        let looseness = if self.first_grid_step(true).is_some() { LATER_LOOSENESS } else { 1.0 };
        let (mut reach, mut last_move, mut has_turned, mut direction) = (REACH, 0.0, false, 0);
        // One size first, since the guess may be far off.
        for _ in 0..MOST_ROUNDS {
            let next =
                self.measure(family, &[centre], target, FIRST_LOOSENESS * precision, reach)[0];
            let moved = next.level - std::mem::replace(&mut centre, next).level;
            if centre.is_settled || self.is_spent() {
                break;
            }
            // Where large jobs make a staircase of the service level, only a turn shows the target.
            has_turned |= moved * std::mem::replace(&mut last_move, moved) < 0.0;
            reach = if has_turned { (reach / 2.0).max(1.0) } else { 1.5 * reach };
        }
        let mut columns = self.around(family, centre);
        let mut is_final = false;
        for _ in 0..MOST_ROUNDS {
            let allowed = if is_final { precision } else { LATER_LOOSENESS * precision };
            columns = if self.guess.has_large_orders(self.shop, family.base.kind()) {
                let held = columns.iter().find(|column| column.size == centre.size);
                let mut held = *held.unwrap_or(&centre);
                if !held.is_settled || held.doubt > allowed {
                    held = self.measure(family, &[held], target, allowed, REACH)[0];
                }
                columns.iter().map(|column| self.resized(family, held, column.size)).collect()
            } else {
                self.measure(family, &columns, target, allowed, REACH)
            };
            let best = cheapest(&columns);
            let held = columns.iter().find(|column| column.size == centre.size).unwrap_or(&best);
            let way = (best.size - centre.size).signum();
            let is_settled = columns.iter().all(|column| column.is_settled);
            if self.is_spent() || (is_final && is_settled) {
                break;
            } else if !is_final
                && way != -direction
                && best.cost < held.cost * (1.0 - self.tolerance())
            {
                (centre, direction) = (Column { is_settled: false, ..best }, way);
                columns = self.around(family, centre);
            } else if is_settled
                && columns.iter().all(|column| column.doubt <= looseness * precision)
            {
                break;
            } else {
                is_final |= is_settled;
            }
        }
        columns
    }

    /// `centre` and the sizes a step to each side, as far as they are allowed.
    fn around(&self, family: &Family, centre: Column) -> Vec<Column> {
        let step = family.size_step((self.guess.size + centre.size as f64) * SIZE_SPACING);
        let mut sizes =
            [-step, 0, step].map(|by| (centre.size + by).max(family.least.size)).to_vec();
        sizes.dedup();
        let level =
            |size: i64| centre.level + self.guess.level_per_size * (size - centre.size) as f64;
        sizes.into_iter().map(|size| Column { size, level: level(size), ..centre }).collect()
    }

    /// A large order lasts long enough for the shop to recover. So each has the same shortages
    /// whatever its size, and the jobs held up fall in proportion to the orders.
    fn resized(&self, family: &Family, column: Column, size: i64) -> Column {
        let (shop, more) = (self.shop, (size - column.size) as f64);
        let order = (column.order + more).max(1.0);
        let needed = column.level - column.spare - column.level_scale * (order / column.order).ln();
        let level = needed.max(family.least.level as f64);
        let ordering =
            shop.costs.order * shop.demand.sizes.mean * (1.0 / order - 1.0 / column.order);
        let holding = shop.costs.holding * more / 2.0 / shop.demand.arrival_rate;
        let cost = column.cost + ordering + holding + column.cost_slope * (level - column.level);
        Column { size, level, cost, order, spare: level - needed, ..column }
    }

    /// Moves each column to where two levels around it put the target, by at most `reach` steps.
    fn measure(
        &mut self,
        family: &Family,
        columns: &[Column],
        target: f64,
        precision: f64,
        reach: f64,
    ) -> Vec<Column> {
        let step = self.guess.level_step;
        let lower = |column: &Column| {
            ((column.level - (step - 1) as f64 / 2.0).floor() as i64).max(family.least.level)
        };
        let pair = |column: &Column| {
            [0, step].map(|more| family.base.shifted(lower(column) + more, column.size))
        };
        let rules: Vec<_> = columns.iter().flat_map(pair).collect();
        let found = self.compare(&rules, |is_last, trial| {
            let found: Vec<_> = (0..rules.len()).map(|rule| trial.measure(rule)).collect();
            let is_clear = |found: &Measures| doubt(found, target) <= precision;
            (is_last || found.iter().all(is_clear)).then_some(found)
        });
        // On this scale, the share held up falls in nearly a straight line as the level rises.
        let logit = |share: f64| {
            let share = share.clamp(target / 100.0, 1.0 - (1.0 - target) / 100.0);
            (share / (1.0 - share)).ln()
        };
        let moved = |(column, [low, high]): (&Column, &[Measures; 2])| {
            let [above, below] = [low, high].map(|found| logit(found.held_up.mean) - logit(target));
            let steps = if above > below { above / (above - below) } else { reach.copysign(above) };
            let least = (family.least.level - lower(column)) as f64 / step as f64;
            let needed = steps.clamp(-reach, 1.0 + reach);
            let steps = needed.max(least);
            // So far outside the two levels, the straight line can still be trusted.
            let slack = if step == 1 { 0.2 } else { 0.75 };
            Column {
                size: column.size,
                level: lower(column) as f64 + steps * step as f64,
                cost: low.cost.mean + steps * (high.cost.mean - low.cost.mean),
                cost_slope: (high.cost.mean - low.cost.mean) / step as f64,
                delay_slope: (low.delay - high.delay) / step as f64,
                spare: (steps - needed) * step as f64,
                level_scale: if above > below { step as f64 / (above - below) } else { 0.0 },
                order: self.shop.demand.sizes.mean / low.orders.max(f64::MIN_POSITIVE),
                is_settled: (-slack..=1.0 + slack).contains(&steps),
                doubt: doubt(low, target).max(doubt(high, target)),
            }
        };
        columns.iter().zip(found.as_chunks().0).map(moved).collect()
    }

    /// Rules that take the whole level above the target for some needs, and that below for the rest.
    fn between_levels(&self, family: &Family, best: Column) -> Vec<MinMax> {
        let mut rules = Vec::new();
        let upper =
            family.base.shifted((best.level.ceil() as i64).max(family.least.level + 1), best.size);
        for jobs in 1..=STEPS_TRIED {
            let edge = (f64::from(jobs) * self.shop.demand.sizes.typical()).round() as u32;
            for lowers_short_queues in [true, false] {
                let mut needs: Vec<u32> = upper.as_rule().rows().iter().map(|row| row[0]).collect();
                needs.extend([edge - 1, edge]);
                needs.sort_unstable();
                needs.dedup();
                let row = |need: u32| {
                    let by = u32::from((need < edge) == lowers_short_queues);
                    let [min, max] =
                        upper.as_rule().levels(need).map(|level| level.saturating_sub(by));
                    [need, min, max]
                };
                let rows: Vec<Row> = needs.into_iter().map(row).collect();
                if rows.is_sorted_by_key(|row| row[1]) {
                    rules.extend(MinMax::new(RuleKind::ByQueue, &rows, self.shop.supply.packing));
                }
            }
        }
        rules
    }
}

/// What a share held up leaves unknown at the `target`. That is nothing while it is plainly far off.
fn doubt(found: &Measures, target: f64) -> f64 {
    let at_target = found.held_up.half_width / (found.held_up.mean / target).max(1.0);
    if at_target <= (found.held_up.mean - target).abs() / 3.0 { 0.0 } else { at_target }
}

fn cheapest(columns: &[Column]) -> Column {
    *columns.iter().min_by(|a, b| a.cost.total_cmp(&b.cost)).expect("there are columns")
}

/// The cheapest whole level and size within the columns that meets the target.
fn cheapest_whole_shift(family: &Family, columns: &[Column]) -> Shift {
    let (first, last, middle) =
        (columns[0], columns[columns.len() - 1], columns[columns.len() / 2]);
    let through = |size: i64, part: fn(&Column) -> f64| -> f64 {
        let weight = |own: &Column| -> f64 {
            let others = columns.iter().filter(|other| other.size != own.size);
            others
                .map(|other| (size - other.size) as f64 / (own.size - other.size) as f64)
                .product()
        };
        columns.iter().map(|column| weight(column) * part(column)).sum()
    };
    let whole = |size: i64| {
        let exact = through(size, |column| column.level);
        let level = ((exact - LEVEL_NOISE).ceil() as i64).max(family.least.level);
        let cost = through(size, |column| column.cost) + middle.cost_slope * (level as f64 - exact);
        (cost, Shift { level, size })
    };
    let stride = family.size_step((last.size - first.size) as f64 / SIZES_READ);
    let sizes = (first.size..=last.size).step_by(stride as usize);
    sizes.map(whole).min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are sizes").1
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::advise::{AdviceOptions, advise, price};
    use crate::{Inputs, Shop};

    #[test]
    fn sizes_by_formula_lead_to_the_exact_optimum() {
        let inputs = Inputs::default().arrival_rate(3.0).lead_time(10.0).service_level(0.99);
        let shop = Shop::new(&inputs.order_cost(40.0).holding_cost(0.05)).unwrap();
        let options = AdviceOptions::default();
        let exact = advise(&shop, &options).unwrap().rules.remove(0);
        for size in [-30, 0, 60] {
            let mut judge = Judge::new(&shop, &options);
            assert!(judge.guess.has_large_orders(&shop, RuleKind::Forecast));
            let met = judge.meet(&Family::new(&shop, exact.rule.shifted(0, size)), 0.01);
            let found = price(&shop, &met.rule, &options).unwrap();
            assert!(found.service_level > 0.989, "{found:?}");
            assert!(found.cost_per_product < 1.005 * exact.cost_per_product, "{found:?}");
        }
    }

    #[test]
    fn a_target_is_met_from_far_above_and_from_far_below() {
        let inputs = Inputs::default().arrival_rate(3.0).lead_time(10.0).service_level(0.95);
        let shop = Shop::new(&inputs.order_cost(40.0).holding_cost(0.5)).unwrap();
        let options = AdviceOptions::default();
        let exact = advise(&shop, &options).unwrap().rules.remove(0);
        for level in [-6, 25] {
            let family = Family::new(&shop, exact.rule.shifted(level, 0));
            let met = Judge::new(&shop, &options).meet(&family, 0.05);
            let found = price(&shop, &met.rule, &options).unwrap();
            assert!(found.service_level > 0.947, "{found:?}");
            assert!(found.cost_per_product < 1.01 * exact.cost_per_product, "{found:?}");
        }
    }
}
