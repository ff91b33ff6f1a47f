//! The best rule of a shop with no machine, nearly: enough to start and to bound the search.

use super::lead_times;
use super::poisson::{Tail, Top, signed};
use crate::Real;

/// The counts that one step goes down, for each lead time together.
const STRIDE: usize = 256;

/// A rule for the net position, and its cost per unit of time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reorder<T> {
    pub min: i32,
    pub max: i32,
    pub cost: T,
}

/// Lowers min for as long as that saves more ordering than it adds in shortage.
///
/// With G(y) the cost of position y, the best rule covers the positions where G is below its own
/// cost g, and the area between the two is the cost of ordering (Federgruen and Zheng, 1992).
/// Toward max, G is taken to be the straight line of holding alone, so one walk down finds both.
#[derive(Clone, Copy, Debug)]
pub(super) struct Descent<T> {
    /// The order cost times the demand.
    ordering: T,
    /// Holding and shortage together, h + b.
    penalty: T,
    min: i32,
    /// Σ E(N − y)⁺ over y from `min` up.
    backlog: T,
}

impl<T: Real> Descent<T> {
    pub fn new(ordering: T, shortage_cost: T) -> Self {
        Self { ordering, penalty: T::ONE + shortage_cost, min: i32::MAX, backlog: T::ZERO }
    }

    /// Goes down a stretch, given each lead time's demand. `walks` keeps their sums between steps.
    pub fn step(
        &mut self,
        tops: impl Iterator<Item = Top<T>>,
        walks: &mut heapless::Vec<Tail<T>, { lead_times::MOST }>,
        demand: T,
    ) -> Option<Reorder<T>> {
        if self.min == i32::MAX {
            walks.clear();
            self.min = 0;
            for top in tops {
                self.min = self.min.max(top.count as i32);
                walks.push(Tail::new(top, T::ZERO)).ok();
            }
        }
        let share = self.penalty / T::count(walks.len().max(1) as u32);
        for _ in 0..STRIDE / walks.len().max(1) {
            let lower = self.min - 1;
            let height =
                share * walks.iter_mut().fold(T::ZERO, |sum, walk| sum + walk.at(lower).excess);
            let area = height * (height + T::ONE) * T::HALF - self.backlog - height;
            if lower < 0 || area > self.ordering {
                return Some(self.rule(demand));
            }
            (self.min, self.backlog) = (lower, self.backlog + height);
        }
        None
    }

    fn rule(&self, demand: T) -> Reorder<T> {
        let size = (T::TWO * (self.ordering + self.backlog)).root().at_least(T::ONE);
        let whole = (size + T::HALF).whole().min(1 << 24) as i32;
        let cost = signed::<T>(self.min) - T::HALF - demand + size;
        Reorder { min: self.min, max: self.min + whole - 1, cost: cost.at_least(T::HALF) }
    }
}
