use crate::{Error, Real, System};

/// What a policy costs in the long run.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Evaluation<T> {
    /// Holding and ordering together, g.
    pub cost_per_product: T,
    /// The part spent on holding stock.
    pub holding_per_product: T,
    /// The part spent on placing orders.
    pub ordering_per_product: T,
    /// The units in stock, averaged over time, the one on the machine included.
    pub mean_stock: T,
    /// Orders placed per finished job.
    pub orders_per_product: T,
}

impl<T: Real> Evaluation<T> {
    /// Prices three averages per product: the orders placed, the stock held while the job was
    /// made, and the stock left to an idle spell after it.
    #[doc(hidden)]
    pub fn from_averages(system: &System<T>, orders: T, busy: T, idle: T) -> Result<Self, Error> {
        let holding_per_product = system.holding(busy, idle);
        let ordering_per_product = system.order_cost() * orders;
        Ok(Self {
            cost_per_product: representable(holding_per_product + ordering_per_product)?,
            holding_per_product,
            ordering_per_product,
            mean_stock: representable(system.load() * busy + idle)?,
            orders_per_product: orders,
        })
    }
}

pub(crate) fn representable<T: Real>(value: T) -> Result<T, Error> {
    if value.finite() { Ok(value) } else { Err(Error::Overflow) }
}
