use crate::{ConstantPolicy, Error, Quantity, Real, System, WhenEmpty};

/// The policies that the optimiser may choose from, and how close it must come to the best.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Rules {
    /// [`WhenEmpty::Restock`] keeps the shop always stocked. The default is to wait.
    pub when_empty: WhenEmpty,
    /// No order is larger than this.
    pub max_order: Option<u32>,
    /// Every order is a multiple of this. The default is 1.
    pub pack_size: u32,
    /// The gap bound to reach, relative to the cost. The default is 1e-10 in `f64` and 2e-5 in
    /// `f32`. A tolerance below what rounding allows is raised to that.
    pub tolerance: Option<f32>,
}

/// The best policy that orders the same size at every queue length.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct BestConstant<T> {
    /// The size.
    pub order_size: u32,
    /// Its cost per product.
    pub cost_per_product: T,
}

impl<T: Real> BestConstant<T> {
    /// The same answer in `f64`, for the host's use.
    #[doc(hidden)]
    pub fn widened(&self) -> BestConstant<f64> {
        BestConstant {
            order_size: self.order_size,
            cost_per_product: self.cost_per_product.to_f64(),
        }
    }
}

impl Default for Rules {
    fn default() -> Self {
        Self::new()
    }
}

impl Rules {
    /// Any policy at all, to the default tolerance.
    pub const fn new() -> Self {
        Self { when_empty: WhenEmpty::Wait, max_order: None, pack_size: 1, tolerance: None }
    }

    /// Checks that some order size is allowed and that the tolerance is positive.
    ///
    /// # Errors
    ///
    /// Names the rule at fault.
    pub fn check(&self) -> Result<(), Error> {
        let (pack_size, max_order) = (self.pack_size, self.max_order.unwrap_or(u32::MAX));
        if let Some(tolerance) = self.tolerance {
            Quantity::Tolerance.positive(tolerance)?;
        }
        match (pack_size, max_order) {
            (0, _) => Err(Error::NotPositive(Quantity::PackSize)),
            (_, 0) => Err(Error::NotPositive(Quantity::MaxOrder)),
            _ if pack_size > max_order => Err(Error::PackExceedsCap { pack_size, max_order }),
            _ => Ok(()),
        }
    }

    /// The best constant size within the rules, in closed form. Of two that tie, the smaller.
    ///
    /// # Errors
    ///
    /// As [`Rules::check`], or if there is no finite optimum or its size is past `u32`.
    pub fn best_constant<T: Real>(&self, system: &System<T>) -> Result<BestConstant<T>, Error> {
        let order_size = self.economic_size(system.order_cost(), system.idle_holding())?;
        let price = ConstantPolicy::new(order_size, self.when_empty)?.evaluate(system)?;
        Ok(BestConstant { order_size, cost_per_product: price.cost_per_product })
    }

    /// The best size for a machine that never rests, which is the optimum's size for long queues.
    ///
    /// # Errors
    ///
    /// As [`Rules::check`], or if there is no finite optimum or its size is past `u32`.
    pub fn tail_size<T: Real>(&self, system: &System<T>) -> Result<u32, Error> {
        self.economic_size(system.order_cost(), system.busy_holding())
    }

    /// A size that no optimal order exceeds, about 2√(Kμ/h): a larger one is better split in two.
    ///
    /// # Errors
    ///
    /// As [`Rules::check`], or if there is no finite optimum or its size is past `u32`.
    pub fn size_limit<T: Real>(&self, system: &System<T>) -> Result<u32, Error> {
        let (order_cost, holding) = (system.order_cost(), system.busy_holding());
        // Splitting k packs saves the holding of ⌊k/2⌋ packs while the other ⌈k/2⌉ are used.
        self.most_packs(order_cost, holding, T::TWO * T::TWO, |packs| {
            T::count(packs / 2) * T::count(packs.div_ceil(2))
        })
    }

    /// The size n that minimises `order_cost`/n + `holding`·n/2.
    pub(crate) fn economic_size<T: Real>(&self, order_cost: T, holding: T) -> Result<u32, Error> {
        // k packs beat k − 1 where the order cost exceeds the holding of k(k − 1)/2 squared packs.
        self.most_packs(order_cost, holding, T::TWO, |packs| {
            T::count(packs) * T::count(packs - 1) * T::HALF
        })
    }

    /// The largest allowed size whose `threshold`, which is close to packs²/`divisor`, is below
    /// the order cost in units of holding one squared pack.
    fn most_packs<T: Real>(
        &self,
        order_cost: T,
        holding: T,
        divisor: T,
        threshold: impl Fn(u32) -> T,
    ) -> Result<u32, Error> {
        self.check()?;
        let pack = self.pack_size.max(1);
        if order_cost <= T::ZERO {
            return Ok(pack);
        }
        let ratio = order_cost / holding / T::count(pack) / T::count(pack);
        let estimate = (divisor * ratio).root().whole().max(1);
        let next = estimate.saturating_add(1);
        let is_worthwhile = |packs: &u32| threshold(*packs) < ratio;
        let packs = [next, estimate].into_iter().find(is_worthwhile).unwrap_or(estimate - 1).max(1);
        match self.max_order {
            Some(cap) => Ok(packs.min(cap / pack) * pack),
            None if holding <= T::ZERO => Err(Error::NoFiniteOptimum),
            None if estimate == u32::MAX => Err(Error::OrderTooLarge),
            None => packs.checked_mul(pack).ok_or(Error::OrderTooLarge),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_equal_a_plain_search() {
        for (order_cost, pack_size) in (0..400).flat_map(|k| [(k, 1), (k, 3), (7 * k, 10)]) {
            let system = System::new(0.3, 1.0, f64::from(order_cost), 1.0).unwrap();
            let rules = Rules { pack_size, ..Rules::new() };
            let sizes = || (1..200).map(|packs| packs * pack_size);
            let restless = |n: u32| f64::from(order_cost) / f64::from(n) + f64::from(n) / 2.0;
            let least = sizes().map(restless).fold(f64::INFINITY, f64::min);
            assert_eq!(
                rules.tail_size(&system).ok(),
                sizes().find(|&n| restless(n) < least + 1e-9)
            );

            let whole = |z: u32| z / pack_size / 2 * (z / pack_size).div_ceil(2) * pack_size.pow(2);
            let limit = sizes().rfind(|&z| z == pack_size || whole(z) < order_cost);
            assert_eq!(rules.size_limit(&system).ok(), limit);
        }
    }

    #[test]
    fn free_holding_needs_a_cap() {
        let system = System::new(0.3, 1.0, 5.0, 0.0).unwrap();
        assert_eq!(Rules::new().best_constant(&system), Err(Error::NoFiniteOptimum));
        let capped = Rules { max_order: Some(11), pack_size: 4, ..Rules::new() };
        assert_eq!(capped.best_constant(&system).unwrap().order_size, 8);
    }
}
