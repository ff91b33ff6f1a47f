//! What is paid for orders, stock and delay.

/// A shop's three prices.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Costs {
    /// Of placing one order.
    pub order: f64,
    /// Of holding one unit for one unit of time.
    pub holding: f64,
    /// Of delaying one job for one unit of time. It is 0 where delay has no price.
    pub shortage: f64,
}

/// The three things that have a price: in all, for each job, or in a unit of time.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Usage {
    pub orders: f64,
    /// Units in hand, times the time that they were held.
    pub stock_time: f64,
    pub delay: f64,
}

/// What some [`Usage`] costs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Charges {
    pub ordering: f64,
    pub holding: f64,
    pub shortage: f64,
    pub total: f64,
}

impl Costs {
    pub(crate) fn of(&self, usage: Usage) -> Charges {
        let ordering = self.order * usage.orders;
        let holding = self.holding * usage.stock_time;
        let shortage = self.shortage * usage.delay;
        Charges { ordering, holding, shortage, total: holding + ordering + shortage }
    }
}
