//! The distribution function of a cycle's cost.
//!
//! Its density jumps at each multiple of the order cost K, which spoils an inversion. So it is
//! split by the number of orders, F(x) = Σ H_k(x − kK), where each H_k is smooth. That takes work
//! in proportion to the jobs in a cycle. Very long cycles smooth F itself, which is then inverted.

use std::collections::BTreeMap;

use lotwise_core::{Policy, System};

use super::inversion::{self, Inverted, MOST_PASS_WORK, Octave};
use super::lanes::Lanes;
use super::model::Model;
use super::{by_orders, whole};
use crate::{Error, Result};

/// The accuracy of a chance, unless its [`Point`] says otherwise.
pub const PROMISED_ACCURACY: f64 = 1e-6;

/// What rounding and the paths left out can add to a chance's error.
const BEST_ACCURACY: f64 = 1e-8;

/// The whole transform is taken at once if it is this accurate.
const GOOD_ENOUGH: f64 = 5e-8;

/// A split that visits no more states than this in a pass is too quick to need a rival.
const QUICK_WORK: f64 = 1e5;

/// The H_k of long cycles are narrow, and need many terms. The smooth whole needs few.
const MOST_SPLIT_TERMS: usize = 2000;
const MOST_WHOLE_TERMS: usize = 100;

/// A chance that makes no difference.
const NO_CHANCE: f64 = 1e-12;

/// A point on the distribution function.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// A cost.
    pub cost: f64,
    /// The chance that a cycle costs no more.
    pub chance: f64,
    /// An estimate of how far that chance may be off.
    pub accuracy: f64,
}

/// The distribution of a busy cycle's cost. It keeps its work, so more points cost little.
#[derive(Debug)]
pub struct Distribution<'a> {
    pub(super) model: Model<'a>,
    /// By exponent, the series of the H_k, with the largest k among them.
    split: BTreeMap<i32, (usize, Octave)>,
    whole: BTreeMap<i32, Octave>,
    /// The chance of each number of orders, with the largest number covered.
    steps: (usize, Vec<f64>),
}

impl<'a> Distribution<'a> {
    /// Finds the stocks that cycles start with.
    ///
    /// # Errors
    ///
    /// If the policy is past the limit on sizes, or the costs overflow.
    pub fn new(system: &System<f64>, policy: Policy<'a>) -> Result<Self> {
        let model = Model::new(system, policy)?;
        Ok(Self { model, split: BTreeMap::new(), whole: BTreeMap::new(), steps: (0, Vec::new()) })
    }

    /// The chance that a cycle costs at most each of `costs`. A larger cost never has less.
    ///
    /// # Errors
    ///
    /// If a cost is NaN.
    pub fn cdf(&mut self, costs: &[f64]) -> Result<Vec<Point>> {
        if costs.iter().any(|cost| cost.is_nan()) {
            return Err(Error::Input("a cost of a cycle must be a number, not NaN".into()));
        }
        let point = |&cost| Point { cost, chance: 0.0, accuracy: 0.0 };
        let mut points: Vec<Point> = costs.iter().map(point).collect();
        let mut sorted: Vec<&mut Point> = points.iter_mut().collect();
        sorted.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        // The largest cost needs the most orders, so its work serves the others.
        for point in sorted.iter_mut().rev() {
            let found = self.at(point.cost / self.model.unit, None);
            (point.chance, point.accuracy) = (found.value, found.error);
        }
        let mut highest = 0.0;
        for point in sorted {
            point.accuracy += (highest - point.chance).max(0.0);
            highest = point.chance.max(highest);
            point.chance = highest;
        }
        Ok(points)
    }

    /// The distribution function, in the model's unit of money. A caller that only compares it
    /// with a `level` may get a rougher value, if that is clearly to one side.
    pub(super) fn at(&mut self, cost: f64, level: Option<f64>) -> Inverted {
        let found = self.by_best_method(cost, level);
        Inverted { value: found.value.clamp(0.0, 1.0), error: found.error.max(BEST_ACCURACY) }
    }

    fn by_best_method(&mut self, cost: f64, level: Option<f64>) -> Inverted {
        let model = &self.model;
        // Every cycle holds a unit for one job, and Markov's inequality bounds the other end.
        let is_too_little = cost < NO_CHANCE * model.holding;
        if is_too_little || model.mean <= NO_CHANCE * cost {
            return Inverted { value: f64::from(!is_too_little), error: 0.0 };
        }
        let orders = model.most_orders(model.order_cost, cost);
        // Steps take one pass, where an inversion takes at least five.
        let passes = if model.holding == 0.0 { 0.2 } else { 1.0 };
        let (split_work, whole_work) =
            (passes * by_orders::work(model, orders), whole::work(model));
        let is_worth_trying =
            split_work > whole_work.max(QUICK_WORK) && whole_work <= MOST_PASS_WORK;
        let smooth = is_worth_trying.then(|| self.without_ripple(cost));
        let suffices = |found: &Inverted| {
            let clears = |level: f64| (found.value - level).abs() > 2.0 * found.error;
            found.error <= GOOD_ENOUGH || level.is_some_and(clears)
        };
        match smooth {
            Some(found) if suffices(&found) || split_work > MOST_PASS_WORK => found,
            None if split_work > MOST_PASS_WORK => self.by_bounds(cost),
            _ => self.by_orders(cost, orders as usize),
        }
    }

    fn by_orders(&mut self, cost: f64, orders: usize) -> Inverted {
        let Model { order_cost, holding, .. } = self.model;
        // Three orders at 0.1 cost 0.3, although the floats say a little more.
        let rounding = 4.0 * f64::EPSILON * cost;
        let mut total = Inverted::default();
        for count in 0..=orders {
            let rest = cost - count as f64 * order_cost;
            let rest = if rest.abs() <= rounding { 0.0 } else { rest };
            if rest >= self.model.most_holding(count) {
                total.value += self.step(count, orders);
            } else if rest > NO_CHANCE * holding {
                let part = self.with_orders(count, orders, rest);
                total.value += part.value;
                total.error += part.error;
            }
        }
        total
    }

    /// The chance of `count` orders. The caller will ask for up to `orders`.
    fn step(&mut self, count: usize, orders: usize) -> f64 {
        if self.steps.0 < orders || self.steps.1.is_empty() {
            let chances = by_orders::transforms(&self.model, Lanes::default(), orders);
            self.steps = (orders, chances.iter().map(|chance| chance.get(0).re).collect());
        }
        self.steps.1.get(count).copied().unwrap_or(0.0)
    }

    /// The chance of `count` orders and a holding cost of at most `cost`: H_k.
    fn with_orders(&mut self, count: usize, orders: usize, cost: f64) -> Inverted {
        let (model, exponent) = (&self.model, inversion::exponent(cost));
        if self.split.get(&exponent).is_none_or(|&(covered, _)| covered < count) {
            let possible = model.most_orders(0.0, f64::from(exponent).exp2()) as usize;
            if count > possible {
                return Inverted::default();
            }
            // A little to spare saves a search from starting again at each step.
            let covered = possible.min(orders + orders / 8);
            let octave =
                Octave::new(exponent, by_orders::work(model, covered as f64), MOST_SPLIT_TERMS);
            self.split.insert(exponent, (covered, octave));
        }
        let (covered, octave) = self.split.get_mut(&exponent).expect("it was just made");
        octave.invert(count, cost, &|s| by_orders::transforms(model, s, *covered))
    }

    /// Inverts the whole transform, which misses the ripple of single orders, and counts what may
    /// be left of that as error.
    fn without_ripple(&mut self, cost: f64) -> Inverted {
        let [_, (spell, _)] = self.model.order_spells();
        // The smooth curve passes through the middle of each step.
        let middle = ((cost / spell * (1.0 + 4.0 * f64::EPSILON)).floor() + 0.5) * spell;
        let mut found = self.smoothed(if self.model.holding == 0.0 { middle } else { cost });
        let ripple_left = whole::ripple_left(&self.model, cost);
        if ripple_left > BEST_ACCURACY {
            let before = self.smoothed((cost - spell).max(cost / 2.0));
            found.error += ripple_left * (found.value - before.value).abs() / 2.0;
        }
        found
    }

    fn smoothed(&mut self, cost: f64) -> Inverted {
        let (model, exponent) = (&self.model, inversion::exponent(cost));
        let fresh = || Octave::new(exponent, whole::work(model), MOST_WHOLE_TERMS);
        let octave = self.whole.entry(exponent).or_insert_with(fresh);
        octave.invert(0, cost, &|s| vec![whole::transform(model, s)])
    }

    /// Out of reach of both methods, the chance lies between that of a lower cost and 1.
    fn by_bounds(&mut self, cost: f64) -> Inverted {
        let lower_cost = f64::from(inversion::exponent(cost) - 1).exp2();
        let (lower, by_markov) = (self.at(lower_cost, None), 1.0 - self.model.mean / cost);
        let least = (lower.value - lower.error).max(by_markov);
        // Under very heavy load, the tail falls with the square root of the cost.
        let value = (1.0 - (1.0 - lower.value) * (lower_cost / cost).sqrt()).max(by_markov);
        Inverted { value, error: (value - least).max(1.0 - value) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_whole_transform_and_the_bounds_are_as_accurate_as_they_claim() {
        let policies = [&[0, 1][..], &[12], &[0, 4, 5, 6, 7, 8, 8, 9, 8, 7, 7, 8], &[0, 1, 9, 2]];
        for (sizes, holding) in policies.into_iter().flat_map(|p| [0.0, 0.1, 3.0].map(|h| (p, h))) {
            let system = System::new(0.98, 1.0, 30.0, holding).unwrap();
            let mut found = Distribution::new(&system, Policy::new(sizes).unwrap()).unwrap();
            let per_job = found.model.mean * found.model.slack;
            for cost in [250.0, 243.3, 235.1, 90.0, 84.7].map(|jobs| jobs * per_job) {
                let orders = found.model.most_orders(found.model.order_cost, cost);
                let exact = found.by_orders(cost, orders as usize).value;
                for rough in [found.without_ripple(cost), found.by_bounds(cost)] {
                    let is_right = (rough.value - exact).abs() <= rough.error.max(BEST_ACCURACY);
                    assert!(is_right, "{rough:?} is not {exact}, for {sizes:?} and {holding}");
                }
            }
        }
    }
}
