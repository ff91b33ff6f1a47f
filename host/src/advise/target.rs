//! Tunes a rule to meet a service level at the least cost.
//!
//! For each of three order sizes, two neighbouring levels show where the target is met and what
//! that costs. A parabola through the three gives the same for the sizes between.

use lotwise_core::min_max::Row;

use super::tuner::{Family, MOST_ROUNDS, Tuner};
use crate::exact::policy::{MinMax, RuleKind};
use crate::simulate::Measures;

/// The shortest queues, at each of which a rule may step from one level to the next.
const STEPS_TRIED: u32 = 6;

/// One order size. Levels and sizes are shifts of the family's base.
#[derive(Clone, Copy)]
struct Column {
    size: i64,
    /// Where the target is met, and the cost there.
    level: f64,
    cost: f64,
    /// What a unit more of level adds to the cost, and takes from the delay.
    cost_slope: f64,
    delay_slope: f64,
    /// Whether `level` lies between the two that were tried.
    is_settled: bool,
}

impl Tuner<'_> {
    /// A rule that holds up at most the share `target` of the jobs, and the shortage cost that it implies.
    pub(super) fn meet(&mut self, family: &Family, target: f64) -> (MinMax, Option<f64>) {
        // With a shortage cost too, the target can only ask for more stock than the cheapest rule has.
        let cheapest = (self.shop.model.shortage_cost > 0.0).then(|| self.descend(family));
        let precision = self.precision(target);
        let family = &match cheapest {
            None => Family { base: family.base.clone(), ..*family },
            Some((rule, _))
                if self.cheapest_within(std::slice::from_ref(&rule), target).is_some() =>
            {
                return (rule, None);
            }
            Some((base, [level, size])) => {
                let least_level = (family.least_level - level).max(-4 * self.guess.level_step);
                Family { base, least_level, least_size: family.least_size - size, ..*family }
            }
        };
        let columns = self.settle(family, target, precision);
        let (level, size, middle) = whole_rule(family, &columns);
        let rule = family.base.shifted(level, size);
        let implied = Some(middle.cost_slope / middle.delay_slope + self.shop.model.shortage_cost);
        let implied = implied.filter(|cost| cost.is_normal() && *cost > 0.0);

        let is_coarse = middle.cost_slope > 2.0 * self.tolerance() * middle.cost;
        if rule.kind() != RuleKind::ByQueue || !is_coarse || level <= family.least_level {
            return (rule, implied);
        }
        let rules = self.between_levels(family, &columns);
        let best = self.cheapest_within(&rules, target);
        (best.map_or(rule, |best| rules[best].clone()), implied)
    }

    /// The doubt that may be left in a share of jobs held up.
    fn precision(&self, target: f64) -> f64 {
        (self.accuracy / 4.0).min(target * self.accuracy * 30.0)
    }

    /// Columns around the best size, each with the level that meets the target.
    fn settle(&mut self, family: &Family, target: f64, precision: f64) -> Vec<Column> {
        let [cost, cost_slope, delay_slope] = [0.0; 3];
        let mut centre =
            Column { size: 0, level: 0.0, cost, cost_slope, delay_slope, is_settled: false };
        let (mut reach, mut last_move, mut has_turned, mut direction) = (3.0, 0.0, false, 0);
        // One size first, since the guess may be far off.
        for _ in 0..MOST_ROUNDS / 2 {
            let next = self.measure(family, &[centre], target, 6.0 * precision, reach)[0];
            let moved = next.level - std::mem::replace(&mut centre, next).level;
            if centre.is_settled || self.is_spent(0.0) {
                break;
            }
            // Where large jobs make a staircase of the service level, only a turn shows the target.
            has_turned |= moved * std::mem::replace(&mut last_move, moved) < 0.0;
            reach = if has_turned { (reach / 2.0).max(1.0) } else { 1.5 * reach };
        }
        let mut columns = self.around(family, centre);
        let mut is_final = false;
        for _ in 0..MOST_ROUNDS / 2 {
            let precision = if is_final { precision } else { 4.0 * precision };
            columns = self.measure(family, &columns, target, precision, 3.0);
            let best = *columns
                .iter()
                .min_by(|a, b| a.cost.total_cmp(&b.cost))
                .expect("there are columns");
            let held = columns.iter().find(|column| column.size == centre.size).unwrap_or(&best);
            let way = (best.size - centre.size).signum();
            if self.is_spent(0.0) || (is_final && columns.iter().all(|column| column.is_settled)) {
                break;
            } else if !is_final
                && way != -direction
                && best.cost < held.cost * (1.0 - self.tolerance())
            {
                (centre, direction, columns) = (best, way, self.around(family, best));
            } else {
                is_final |= columns.iter().all(|column| column.is_settled);
            }
        }
        columns
    }

    /// `centre` and the sizes a step to each side, as far as they are allowed.
    fn around(&self, family: &Family, centre: Column) -> Vec<Column> {
        let step = family.size_step((self.guess.size + centre.size as f64) / 5.0);
        let mut sizes =
            [-step, 0, step].map(|by| (centre.size + by).max(family.least_size)).to_vec();
        sizes.dedup();
        let level = |size: i64| centre.level + self.guess.ridge * (size - centre.size) as f64;
        sizes.into_iter().map(|size| Column { size, level: level(size), ..centre }).collect()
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
            ((column.level - (step - 1) as f64 / 2.0).floor() as i64).max(family.least_level)
        };
        let pair = |column: &Column| {
            [0, step].map(|more| family.base.shifted(lower(column) + more, column.size))
        };
        let rules: Vec<_> = columns.iter().flat_map(pair).collect();
        let found = self.compare(&rules, |is_last, trial| {
            let found: Vec<_> = (0..rules.len()).map(|rule| trial.measure(rule)).collect();
            // What counts is the doubt at the target, against the way that is left to it.
            let is_clear = |found: &Measures| {
                let miss = (found.held_up.mean - target).abs();
                found.held_up.half_width
                    <= precision.max(miss / 3.0) * (found.held_up.mean / target).max(1.0)
            };
            (is_last || found.iter().all(is_clear)).then_some(found)
        });
        let logit = |share: f64| {
            let share = share.clamp(target / 100.0, 1.0 - (1.0 - target) / 100.0);
            (share / (1.0 - share)).ln()
        };
        let moved = |(column, [low, high]): (&Column, &[Measures; 2])| {
            let [above, below] = [low, high].map(|found| logit(found.held_up.mean) - logit(target));
            let steps = if above > below { above / (above - below) } else { reach.copysign(above) };
            let least = (family.least_level - lower(column)) as f64 / step as f64;
            let steps = steps.clamp(-reach, 1.0 + reach).max(least);
            let slack = if step == 1 { 0.2 } else { 0.75 };
            Column {
                size: column.size,
                level: lower(column) as f64 + steps * step as f64,
                cost: low.cost.mean + steps * (high.cost.mean - low.cost.mean),
                cost_slope: (high.cost.mean - low.cost.mean) / step as f64,
                delay_slope: (low.delay - high.delay) / step as f64,
                is_settled: (-slack..=1.0 + slack).contains(&steps),
            }
        };
        columns.iter().zip(found.as_chunks().0).map(moved).collect()
    }

    /// Rules that take the whole level above the target for some needs, and that below for the rest.
    fn between_levels(&self, family: &Family, columns: &[Column]) -> Vec<MinMax> {
        let best =
            columns.iter().min_by(|a, b| a.cost.total_cmp(&b.cost)).expect("there are columns");
        let (level, size, _) = whole_rule(family, columns);
        let mut rules = vec![family.base.shifted(level, size)];
        let upper =
            family.base.shifted((best.level.ceil() as i64).max(family.least_level + 1), best.size);
        let [mean, square] = self.shop.model.unit_moments();
        for jobs in 1..=STEPS_TRIED {
            let edge = (f64::from(jobs) * square / mean).round() as u32;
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
                    rules.extend(MinMax::new(RuleKind::ByQueue, &rows, self.shop.packing));
                }
            }
        }
        rules
    }

    /// The place of the cheapest of `rules` that meets the target, if one does.
    pub(super) fn cheapest_within(&mut self, rules: &[MinMax], target: f64) -> Option<usize> {
        let precision = self.precision(target);
        let mut open: Vec<usize> = (0..rules.len()).collect();
        let limit = target + precision / 2.0;
        self.compare(rules, |is_last, trial| {
            let mut found: Vec<_> = open.iter().map(|&rule| (rule, trial.measure(rule))).collect();
            found.sort_by(|a, b| a.1.cost.mean.total_cmp(&b.1.cost.mean));
            found.retain(|(_, found)| found.keeps_up && found.held_up.low() <= limit);
            if let Some(sure) = found.iter().position(|(_, found)| found.held_up.high() <= limit) {
                found.truncate(sure + 1);
            }
            open.iter()
                .filter(|&&rule| found.iter().all(|kept| kept.0 != rule))
                .for_each(|&rule| trial.retire(rule));
            open = found.iter().map(|&(rule, _)| rule).collect();
            let is_clear = |found: &Measures| {
                found.held_up.half_width <= precision || found.held_up.high() <= limit
            };
            let winner =
                found.iter().find(|(_, found)| found.held_up.mean <= limit).map(|&(rule, _)| rule);
            (is_last || found.iter().all(|(_, found)| is_clear(found))).then_some(winner)
        })
    }
}

/// The cheapest whole level and size within the columns, and the middle column.
fn whole_rule(family: &Family, columns: &[Column]) -> (i64, i64, Column) {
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
        let level = through(size, |column| column.level);
        // A hair short of a whole level is within the noise, and a whole unit more is not.
        let whole = ((level - 0.02).ceil() as i64).max(family.least_level);
        (
            through(size, |column| column.cost) + middle.cost_slope * (whole as f64 - level),
            whole,
            size,
        )
    };
    let stride = family.size_step((last.size - first.size) as f64 / 64.0);
    let sizes = (first.size..=last.size).step_by(stride as usize);
    let (_, level, size) =
        sizes.map(whole).min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are sizes");
    (level, size, middle)
}
