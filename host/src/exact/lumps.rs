//! The forecast rule of a shop with no machine, whose jobs come in lumps.
//!
//! Lumps arrive in a Poisson stream, and their sizes are geometric with mean 1/p. A lead time's
//! demand N then has the Pólya–Aeppli distribution. Sizes have no memory, so a cycle visits each
//! net position p times on average, and those of the top pack p/(1 − (1 − p)^pack) times. A unit
//! waits if N and one more lump together exceed the position.

use super::no_machine::{Averages, Backorders, LeadDemand, first};

/// Weights below this share of the total count as zero.
const NEGLIGIBLE: f64 = 1e-11;

/// Larger lumps and wider spreads are counted in lots, of which they have at least so many.
const LOTS_PER_LUMP: f64 = 16.0;
const LOTS_PER_DEVIATION: f64 = 40.0;

/// The steps in each round of the search for a size, and the share of it at which that stops.
const SIZES_PER_ROUND: i64 = 10;
const SIZE_PRECISION: i64 = 200;

/// A distribution on whole lots.
pub(crate) struct InLots {
    mean: f64,
    lot: i64,
    /// The lots at the first row.
    bottom: i64,
    /// For each count of lots: the chance of at least that, the loss, and the total loss.
    rows: Vec<[f64; 3]>,
}

impl InLots {
    fn new(mean: f64, lot: i64, bottom: i64, weights: &[f64]) -> Self {
        let (size, scale) = (lot as f64, weights.iter().sum::<f64>().recip());
        let mut rows = vec![[0.0; 3]; weights.len()];
        let (mut tail, mut loss, mut total) = (0.0, 0.0, 0.0);
        for (row, weight) in rows.iter_mut().zip(weights).rev() {
            total += size * (loss + tail * (size + 1.0) / 2.0);
            loss += size * tail;
            tail += scale * weight;
            *row = [tail, loss, total];
        }
        Self { mean, lot, bottom, rows }
    }

    /// The row at or above `level`, and the units up to it.
    #[inline]
    fn above(&self, level: i64) -> ([f64; 3], f64) {
        let lots = ((level + self.lot - 1) / self.lot).max(self.bottom);
        let row = self.rows.get((lots - self.bottom) as usize);
        (row.copied().unwrap_or_default(), (lots * self.lot - level) as f64)
    }
}

impl LeadDemand for InLots {
    fn mean(&self) -> f64 {
        self.mean
    }

    fn top(&self) -> i64 {
        (self.bottom + self.rows.len() as i64) * self.lot
    }

    fn loss(&self, level: i64) -> f64 {
        let ([tail, loss, _], units) = self.above(level);
        loss + units * tail
    }

    fn total_loss(&self, level: i64) -> f64 {
        let ([tail, loss, total], units) = self.above(level);
        total + units * (loss + tail * (units + 1.0) / 2.0)
    }
}

/// The mean size of the lumps whose demand has this ratio of variance to mean.
pub(crate) fn lump_size(dispersion: f64) -> f64 {
    (dispersion + 1.0) / 2.0
}

/// A lead time's demand of this mean and dispersion, and the same with one more lump.
fn demands(mean: f64, dispersion: f64) -> [InLots; 2] {
    let (lump, deviation) = (lump_size(dispersion), (mean * dispersion).sqrt());
    let lot = (lump / LOTS_PER_LUMP).max(deviation / LOTS_PER_DEVIATION).clamp(1.0, lump).floor();
    // In lots, the lumps keep the mean and the variance of the demand.
    let (lots, ends) = (mean / lot, lump_size(dispersion / lot).recip());
    let (goes_on, last_ends) = (1.0 - ends, lot / lump);
    // The recurrence forgets its start long before the weights count.
    let bottom = ((mean - 9.0 * deviation) / lot).floor().max(0.0);
    let (mut weights, mut with_lump) = (vec![1.0], vec![0.0]);
    let (mut count, mut before, mut last, mut more, mut total) = (bottom, 0.0, 1.0, 0.0, 1.0);
    while count <= lots || last + more > NEGLIGIBLE * total * last_ends {
        let next = (2.0 * goes_on * count + lots * ends * ends) * last
            - goes_on * goes_on * (count - 1.0) * before;
        count += 1.0;
        more = last_ends * last + (1.0 - last_ends) * more;
        (before, last) = (last, (next / count).max(0.0));
        total += last;
        weights.push(last);
        with_lump.push(more);
    }
    [(mean, weights), (mean + lump, with_lump)]
        .map(|(mean, weights)| InLots::new(mean, lot as i64, bottom as i64, &weights))
}

pub(crate) struct Lumps {
    costs: Backorders<InLots>,
    with_lump: InLots,
    dispersion: f64,
    /// A cycle's further visits to each position of the top pack, against those to any other.
    extra: f64,
}

impl Lumps {
    /// `costs` puts a lead time's demand, whose mean is `mean`, into a shop.
    pub fn new(
        mean: f64,
        dispersion: f64,
        costs: impl FnOnce(InLots) -> Backorders<InLots>,
    ) -> Self {
        let [demand, with_lump] = demands(mean, dispersion);
        let costs = costs(demand);
        let spills = (1.0 - lump_size(dispersion).recip()).powf(costs.packing.pack_size().into());
        Self { costs, with_lump, dispersion, extra: spills / (1.0 - spills) }
    }

    /// The mean order of a rule whose net position ranges over `size` units, a whole number of packs.
    pub fn mean_order(&self, size: i64) -> f64 {
        size as f64 + self.extra * self.pack() as f64
    }

    /// That rule's figures, when its lowest position is `min`.
    pub fn averages(&self, min: i64, size: i64) -> Averages {
        let demand = &self.costs.demand;
        let backlog = self.mean_of(min, size, |level| demand.total_loss(level));
        let weight = size as f64 / self.mean_order(size);
        let height =
            weight * (size - 1) as f64 + (1.0 - weight) * (2 * size - self.pack() - 1) as f64;
        let stock = (min as f64 + height / 2.0 - demand.mean + backlog).max(0.0);
        Averages { stock, backlog, held_up: self.held_up(min, size) }
    }

    /// The min and the size of the cheapest rule.
    pub fn best(&self) -> (i64, i64) {
        let Backorders { demand, ordering, holding_cost, packing, .. } = &self.costs;
        let least = i64::from(packing.raised(1));
        let spread = (demand.mean * self.dispersion).sqrt() + self.dispersion;
        let reach = 3.0 * ((2.0 * ordering / holding_cost).sqrt() + spread) + demand.mean;
        let (mut low, mut high) = (0, reach as i64 / self.pack() + 1);
        let mut best = (f64::INFINITY, 0, 0);
        loop {
            let step = ((high - low) / SIZES_PER_ROUND).max(1);
            for packs in (low..=high).step_by(step as usize) {
                let size = least + packs * self.pack();
                let min = self.best_min(size);
                let cost = self.cost(min, size);
                if cost < best.0 {
                    best = (cost, min, packs);
                }
            }
            if step <= (best.2 / SIZE_PRECISION).max(1) {
                return (best.1, least + best.2 * self.pack());
            }
            // Whole mins make the cost jagged, so the last round looks a little wider.
            let margin = step.max(SIZES_PER_ROUND - 1);
            (low, high) = ((best.2 - margin).max(0), best.2 + margin);
        }
    }

    fn best_min(&self, size: i64) -> i64 {
        let Backorders { demand, holding_cost, shortage_cost, least_min, most_held_up, .. } =
            &self.costs;
        let critical = holding_cost / (holding_cost + shortage_cost);
        first(*least_min, self.with_lump.top().max(*least_min), |min| {
            self.held_up(min, size) <= *most_held_up
                && (critical == 1.0
                    || self.mean_of(min, size, |level| demand.loss(level)) <= critical)
        })
    }

    fn cost(&self, min: i64, size: i64) -> f64 {
        let (costs, Averages { stock, backlog, .. }) = (&self.costs, self.averages(min, size));
        costs.ordering / self.mean_order(size)
            + costs.holding_cost * stock
            + costs.shortage_cost * backlog
    }

    fn held_up(&self, min: i64, size: i64) -> f64 {
        // An order that arrives at once serves the jobs that caused it.
        if self.costs.demand.mean == 0.0 {
            return 0.0;
        }
        self.mean_of(min, size, |level| self.with_lump.loss(level)).min(1.0)
    }

    /// The mean over the positions of something whose sum from a level up is `total`.
    #[inline]
    fn mean_of(&self, min: i64, size: i64, total: impl Fn(i64) -> f64) -> f64 {
        let beyond = total(min + size);
        let top = total(min + size - self.pack()) - beyond;
        ((total(min) - beyond + self.extra * top) / self.mean_order(size)).max(0.0)
    }

    fn pack(&self) -> i64 {
        self.costs.packing.pack_size().into()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::VecDeque;

    use lotwise_core::min_max::Packing;
    use rand::rngs::Xoshiro256PlusPlus as Random;
    use rand::{RngExt, SeedableRng};

    use super::*;

    /// A shop whose lead time is the unit of time.
    fn shop(
        rate: f64,
        dispersion: f64,
        pack: u32,
        [shortage_cost, most_held_up]: [f64; 2],
    ) -> Lumps {
        let packing = Packing::new(1, pack).unwrap();
        Lumps::new(rate, dispersion, |demand| Backorders {
            demand,
            ordering: 20.0 * rate,
            holding_cost: 1.0,
            shortage_cost,
            packing,
            least_min: 0,
            most_held_up,
        })
    }

    /// The stock, the backlog, the share that waits and the mean order, lump by lump.
    fn simulated(rate: f64, dispersion: f64, pack: i64, (min, size): (i64, i64)) -> [f64; 4] {
        let (lump, mut random) = (lump_size(dispersion), Random::seed_from_u64(7));
        let (mut position, mut net, mut due) = (min, min, VecDeque::<(f64, i64)>::new());
        let (mut now, mut sums, mut units, mut orders) = (0.0, [0.0; 3], 0.0, 0.0);
        let lumps = 600_000;
        for _ in 0..lumps {
            now -= random.random::<f64>().ln() * lump / rate;
            while due.front().is_some_and(|order| order.0 <= now) {
                net += due.pop_front().unwrap().1;
            }
            let taken = (random.random::<f64>().ln() / (1.0 - 1.0 / lump).ln()).ceil() as i64;
            let seen = [net.max(0), (-net).max(0), (taken - net.max(0)).max(0)];
            sums.iter_mut().zip(seen).for_each(|(sum, seen)| *sum += seen as f64);
            (position, net, units) = (position - taken, net - taken, units + taken as f64);
            if position < min {
                let order = (min + size - position - 1) / pack * pack;
                (position, orders) = (position + order, orders + 1.0);
                due.push_back((now + 1.0, order));
            }
        }
        [sums[0] / lumps as f64, sums[1] / lumps as f64, sums[2] / units, units / orders]
    }

    #[test]
    fn the_figures_are_those_of_a_simulation() {
        for (rate, dispersion, pack) in
            [(6.0, 4.0, 1), (92.0, 164.0, 1), (40.0, 9.0, 12), (9e4, 900.0, 50)]
        {
            let shop = shop(rate, dispersion, pack, [0.0, 0.1]);
            let (min, size) = shop.best();
            let Averages { stock, backlog, held_up } = shop.averages(min, size);
            let stated = [stock, backlog, held_up, shop.mean_order(size)];
            let found = simulated(rate, dispersion, pack.into(), (min, size));
            for ((stated, found), share) in stated.iter().zip(found).zip([0.02, 0.15, 0.08, 0.01]) {
                assert!((stated - found).abs() < share * found, "{rate}: {stated} for {found}");
            }
        }
    }

    #[test]
    fn the_best_rule_is_that_of_a_plain_search() {
        for case in 0..36 {
            let (rate, dispersion) = ([0.3, 5.0, 40.0][case % 3], [1.2, 6.0, 50.0][case / 3 % 3]);
            let (pack, goal) = ([1, 5][case / 9 % 2], [[0.0, 0.05], [9.0, 1.0]][case / 18]);
            let shop = shop(rate, dispersion, pack, goal);
            let sizes = (1..200).map(|packs| packs * i64::from(pack));
            let rules = sizes.flat_map(|size| (0..250).map(move |min| (min, size)));
            let allowed = rules.filter(|&(min, size)| shop.held_up(min, size) <= goal[1]);
            let least = allowed.map(|(min, size)| shop.cost(min, size)).fold(f64::MAX, f64::min);
            let (min, size) = shop.best();
            assert!(shop.cost(min, size) <= 1.003 * least, "case {case}");
            assert!(shop.held_up(min, size) <= goal[1], "case {case}");
        }
    }
}
