use crate::{Error, Evaluation, Real, System};

/// What to do when stock runs out and no job is waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum WhenEmpty {
    /// Order when the next job arrives: π(0) = 0.
    Wait,
    /// Order at once, so that the shop is always stocked: π(0) ≥ 1.
    Restock,
}

/// A policy that orders the same size at every queue length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ConstantPolicy {
    order_size: u32,
    when_empty: WhenEmpty,
}

impl ConstantPolicy {
    /// Checks that the size is at least 1.
    ///
    /// # Errors
    ///
    /// If it is 0.
    pub const fn new(order_size: u32, when_empty: WhenEmpty) -> Result<Self, Error> {
        if order_size == 0 {
            return Err(Error::ZeroOrderSize { queue: 1 });
        }
        Ok(Self { order_size, when_empty })
    }

    /// Prices the policy in closed form, as in the paper's Example 2.
    ///
    /// With size n, the cost per product is K/n + h(n + 1)/(2λ) when always stocked, and
    /// K/n + h((n − 1)/2 + ρ)/λ when the shop waits for a job.
    ///
    /// ```
    /// use lotwise_core::{ConstantPolicy, System, WhenEmpty};
    ///
    /// let system = System::new(0.3_f64, 1.0, 30.0, 1.0)?;
    /// let price = ConstantPolicy::new(4, WhenEmpty::Wait)?.evaluate(&system)?;
    /// assert!((price.cost_per_product - 13.5).abs() < 1e-12);
    /// # Ok::<(), lotwise_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the costs overflow.
    pub fn evaluate<T: Real>(&self, system: &System<T>) -> Result<Evaluation<T>, Error> {
        let size = T::count(self.order_size);
        let busy = (size + T::ONE) * T::HALF;
        let left = match self.when_empty {
            WhenEmpty::Wait => (size - T::ONE) * T::HALF,
            WhenEmpty::Restock => busy,
        };
        Evaluation::from_averages(system, T::ONE / size, busy, system.slack() * left)
    }
}
