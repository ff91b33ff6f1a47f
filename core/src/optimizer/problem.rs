use heapless::VecView;

use super::policies::rewrite;
use super::{BestConstant, Rules};
use crate::evaluation::representable;
use crate::sweep::{REWARDS, Rewards};
use crate::{Error, Real, System, WhenEmpty};

/// All that stays fixed during a search.
///
/// Values are in units of `unit`, the cost per product of a machine that never rests, so that they
/// have the same size whatever the currency.
#[derive(Clone, Copy, Debug)]
pub(super) struct Problem<T> {
    pub system: System<T>,
    pub when_empty: WhenEmpty,
    pub pack_size: u32,
    pub tail_size: u32,
    /// No optimal order is larger.
    pub size_limit: u32,
    pub best_constant: BestConstant<T>,
    pub unit: T,
    pub order_cost: T,
    busy_holding: T,
    pub idle_holding: T,
    /// The relative error of a value after it has been carried through an order's jobs.
    pub rounding: T,
    /// The relative gap to reach.
    pub tolerance: T,
}

impl<T: Real> Problem<T> {
    pub fn new(system: &System<T>, rules: Rules) -> Result<Self, Error> {
        let best_constant = rules.best_constant(system)?;
        let (tail_size, size_limit) = (rules.tail_size(system)?, rules.size_limit(system)?);
        let size = T::count(tail_size);
        let unit = system.order_cost() / size + system.holding((size + T::ONE) * T::HALF, T::ZERO);
        let rounding = (T::count(4) + T::count(size_limit).root()) * T::EPSILON;
        let asked = rules.tolerance.map_or(T::TOLERANCE, T::widened);
        Ok(Self {
            system: *system,
            when_empty: rules.when_empty,
            pack_size: rules.pack_size,
            tail_size,
            size_limit,
            best_constant,
            unit: representable(unit)?,
            order_cost: system.order_cost() / unit,
            busy_holding: system.busy_holding() / unit,
            idle_holding: system.idle_holding() / unit,
            rounding,
            tolerance: asked.at_least(T::count(12) * rounding),
        })
    }

    /// What rounding may hide, relative to the cost: in the costs, and in regrets taken as zero.
    pub fn allowance(&self) -> T {
        T::count(8) * self.rounding
    }

    /// The allowed size nearest to the mean of `sizes` and then `tail` for ever, for successive
    /// queue lengths, each weighted by its chance.
    pub fn mean_size(&self, sizes: impl DoubleEndedIterator<Item = u32>, tail: u32) -> u32 {
        let mean = sizes.rfold(T::count(tail), |later, size| {
            later + self.system.slack() * (T::count(size) - later)
        });
        (mean / T::count(self.pack_size) + T::HALF).whole().max(1).saturating_mul(self.pack_size)
    }

    /// Writes the optimum of a shop whose jobs flow evenly: the best constant size, and one unit
    /// more for each further job that waits, up to the tail size.
    pub fn write_first_guess(&self, policy: &mut VecView<u32>) {
        let least = self.best_constant.order_size;
        rewrite(policy, &[], if self.when_empty == WhenEmpty::Wait { 0 } else { least });
        let (mut further, mut chance) = (0, self.system.load());
        loop {
            let size = least.saturating_add(further - further % self.pack_size.max(1));
            let last = size >= self.tail_size
                || chance < self.tolerance
                || policy.len() + 1 >= policy.capacity();
            if policy.push(if last { self.tail_size } else { size }).is_err() || last {
                return;
            }
            (further, chance) = (further + 1, chance * self.system.load());
        }
    }

    /// How much more an order of `size` costs than its products would on a machine that never rests.
    pub fn excess(&self, size: T) -> T {
        let tail = T::count(self.tail_size);
        ((size - tail) * (self.busy_holding * size * T::HALF - self.order_cost / tail))
            .at_least(T::ZERO)
    }
}

/// The columns are the excess and the idle spells. Both are zero in the tail, so values stay bounded
/// as the load nears 1. No excess is negative, so the cost follows from them without cancellation.
impl<T: Real> Rewards<T> for Problem<T> {
    fn order(&self, size: T) -> [T; REWARDS] {
        [self.excess(size), T::ZERO, T::ZERO]
    }

    fn idle(&self, stock: T) -> [T; REWARDS] {
        [self.idle_holding * stock, T::ONE, T::ZERO]
    }
}
