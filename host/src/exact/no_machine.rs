//! The forecast rule of a shop with no machine: the textbook's (r, Q) model with backorders.
//!
//! With a constant lead time and one unit a job, the net position is uniform from min to max, and
//! the net stock is that less one lead time's demand N (Federgruen and Zheng, 1992).

use lotwise_core::min_max::Packing;

use crate::model::{Costs, Usage};

/// Weights below this share of the mode's count as zero.
const NEGLIGIBLE: f64 = 1e-18;

/// The most sizes on each side of the best fractional rule that are tried with whole mins.
const MOST_NEIGHBOURS: i64 = 2000;

/// The demand in one lead time.
pub(crate) trait LeadDemand {
    fn mean(&self) -> f64;
    /// A level that it does not exceed.
    fn top(&self) -> i64;
    /// E(N − level)⁺.
    fn loss(&self, level: i64) -> f64;
    /// The sum of the losses from `level` up.
    fn total_loss(&self, level: i64) -> f64;
}

pub(crate) struct Poisson {
    mean: f64,
    top: i64,
    /// The loss and the total loss, from the top down.
    losses: Vec<[f64; 2]>,
}

impl Poisson {
    pub fn new(mean: f64) -> Self {
        let (mut top, mut weight) = (mean.floor(), 1.0);
        while weight * mean / (top + 1.0) > NEGLIGIBLE {
            top += 1.0;
            weight *= mean / top;
        }
        let mut losses = Vec::with_capacity((2.0 * (top - mean)) as usize + 2);
        let (mut count, mut tail, mut loss, mut total) = (top, 0.0, 0.0, 0.0);
        while count >= 0.0 && (count >= mean.floor() || weight > NEGLIGIBLE) {
            loss += tail;
            total += loss;
            losses.push([loss, total]);
            tail += weight;
            weight *= count / mean;
            count -= 1.0;
        }
        losses.as_flattened_mut().iter_mut().for_each(|sum| *sum /= tail);
        Self { mean, top: top as i64, losses }
    }

    #[inline]
    fn at(&self, level: i64) -> [f64; 2] {
        let Ok(depth) = usize::try_from(self.top - level) else { return [0.0; 2] };
        self.losses.get(depth).copied().unwrap_or_else(|| {
            // Below the table, each level loses one unit more.
            let steps = (depth + 1 - self.losses.len()) as f64;
            let (loss, total) = (self.mean - level as f64, self.losses[self.losses.len() - 1][1]);
            [loss, total + steps * (loss - (steps - 1.0) / 2.0)]
        })
    }
}

impl LeadDemand for Poisson {
    fn mean(&self) -> f64 {
        self.mean
    }

    fn top(&self) -> i64 {
        self.top
    }

    fn loss(&self, level: i64) -> f64 {
        self.at(level)[0]
    }

    fn total_loss(&self, level: i64) -> f64 {
        self.at(level)[1]
    }
}

/// Costs are per unit and per unit of time.
pub(crate) struct Backorders<D> {
    pub demand: D,
    /// The order cost times the units used in a unit of time.
    pub ordering: f64,
    pub holding_cost: f64,
    pub shortage_cost: f64,
    pub packing: Packing,
    pub least_min: i64,
    /// The largest share of the demand that may wait.
    pub most_held_up: f64,
}

/// Averages over time, and the share of the demand that waits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Averages {
    pub stock: f64,
    pub backlog: f64,
    pub held_up: f64,
}

impl<D: LeadDemand> Backorders<D> {
    /// The rule that orders `size` units whenever the net position falls below `min`.
    pub fn averages(&self, min: i64, size: i64) -> Averages {
        let backlog =
            (self.demand.total_loss(min) - self.demand.total_loss(min + size)) / size as f64;
        let stock = min as f64 + (size - 1) as f64 / 2.0 - self.demand.mean() + backlog;
        Averages { stock: stock.max(0.0), backlog, held_up: self.held_up(min, size) }
    }

    /// The min and the size of the cheapest rule.
    pub fn best(&self) -> (i64, i64) {
        let (pack, least) =
            (i64::from(self.packing.pack_size()), i64::from(self.packing.raised(1)));
        let size = |index: i64| least + pack * index;
        let bound = |index| self.least_cost(size(index));
        let rises = |index| bound(index + 1) >= bound(index);
        let economic = ((2.0 * self.ordering / self.holding_cost).sqrt() as i64 - least) / pack;
        let mut high = economic.clamp(1, 1 << 40);
        while high < 1 << 40 && !rises(high) {
            high *= 2;
        }
        // Rounding min up to meet a target makes the cost jagged, above a smooth bound.
        let centre = first(0, high, rises);
        let whole = |index| {
            let min = self.fractional_min(size(index)).ceil() as i64;
            (self.cost(min, size(index)), min, size(index))
        };
        let mut best = whole(centre);
        for direction in [-1, 1] {
            for index in (1..MOST_NEIGHBOURS).map(|step| centre + direction * step) {
                if index < 0 || bound(index) >= best.0 * (1.0 - 1e-12) {
                    break;
                }
                best = Some(whole(index)).filter(|other| other.0 < best.0).unwrap_or(best);
            }
        }
        (best.1, best.2)
    }

    /// The best min for a size. It is a fraction where the target is met between two whole ones.
    pub fn fractional_min(&self, size: i64) -> f64 {
        let critical = self.holding_cost / (self.holding_cost + self.shortage_cost);
        let top = self.demand.top().max(self.least_min) + 1;
        let cheapest = first(self.least_min, top, |min| self.held_up(min + 1, size) <= critical);
        if self.held_up(cheapest, size) <= self.most_held_up {
            return cheapest as f64;
        }
        let min = first(cheapest, top, |min| self.held_up(min, size) <= self.most_held_up);
        let [met, missed] = [min, min - 1].map(|min| self.held_up(min, size));
        min as f64 - (self.most_held_up - met) / (missed - met)
    }

    /// What orders of this size cost at best, if the min need not be whole.
    pub fn least_cost(&self, size: i64) -> f64 {
        self.cost_between(self.fractional_min(size), size)
    }

    #[inline]
    fn held_up(&self, min: i64, size: i64) -> f64 {
        // An order that arrives at once serves the job that caused it.
        if self.demand.mean() == 0.0 {
            return 0.0;
        }
        ((self.demand.loss(min - 1) - self.demand.loss(min + size - 1)) / size as f64).min(1.0)
    }

    fn cost(&self, min: i64, size: i64) -> f64 {
        let Averages { stock, backlog, .. } = self.averages(min, size);
        let order = self.ordering / size as f64;
        let costs = Costs { order, holding: self.holding_cost, shortage: self.shortage_cost };
        costs.of(Usage { orders: 1.0, stock_time: stock, delay: backlog }).total
    }

    fn cost_between(&self, min: f64, size: i64) -> f64 {
        let (below, share) = (self.cost(min as i64, size), min.fract());
        if share == 0.0 { below } else { below + share * (self.cost(min as i64 + 1, size) - below) }
    }
}

/// The first number from `low` that `holds` for, or else `high`.
pub(super) fn first(mut low: i64, mut high: i64, holds: impl Fn(i64) -> bool) -> i64 {
    while low < high {
        let middle = low + (high - low) / 2;
        if holds(middle) { high = middle } else { low = middle + 1 }
    }
    low
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_rule_equals_a_plain_search() {
        for case in 0..240_u32 {
            let pick =
                |values: &[f64], stride: u32| values[(case / stride) as usize % values.len()];
            let mean = pick(&[0.0, 0.4, 7.0, 60.0], 1);
            let most_held_up = pick(&[1.0, 0.2, 0.01], 4);
            let shop = Backorders {
                demand: Poisson::new(mean),
                ordering: pick(&[0.0, 3.0, 40.0, 300.0, 900.0], 12),
                holding_cost: 1.0,
                shortage_cost: pick(&[0.0, 9.0], 60),
                packing: if case < 120 { Packing::ANY } else { Packing::new(5, 3).unwrap() },
                least_min: if most_held_up < 1.0 { mean.ceil() as i64 } else { 0 },
                most_held_up,
            };
            let sizes = (1..170).map(|size| i64::from(shop.packing.raised(size)));
            let rules = sizes.flat_map(|size| (shop.least_min..100).map(move |min| (min, size)));
            let allowed = rules.filter(|&(min, size)| shop.held_up(min, size) <= most_held_up);
            let least = allowed.map(|(min, size)| shop.cost(min, size)).fold(f64::MAX, f64::min);
            let (min, size) = shop.best();
            assert!(shop.cost(min, size) <= least * (1.0 + 1e-11) + 1e-12, "case {case}");
            assert!(shop.held_up(min, size) <= most_held_up, "case {case}");
        }
    }
}
