//! What orders and stock cost.

use crate::Result;
use crate::model::{Charges, Costs, Usage};
use crate::simulate::Purchases;

/// What a policy would have cost over a whole log.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Bill {
    /// Holding, ordering and shortage together.
    pub total: f64,
    /// The part spent on holding stock.
    pub holding: f64,
    /// The part spent on placing orders.
    pub ordering: f64,
    /// The part charged for delay, which is 0 without a shortage cost.
    pub shortage: f64,
    /// The jobs during whose stay work stood still for lack of material.
    pub held_up: u64,
    /// The time by which they were late, added up.
    pub delay: f64,
    /// The orders placed.
    pub orders: u64,
    /// The units left after the last event. Their order has been paid for in full.
    pub final_stock: u32,
}

impl Bill {
    pub(super) fn new(purchases: Purchases, costs: &Costs) -> Result<Self> {
        let Purchases { orders, stock_time, held_up, delay, .. } = purchases;
        let Charges { ordering, holding, shortage, total } =
            costs.of(Usage { orders: orders as f64, stock_time: stock_time.max(0.0), delay });
        if !total.is_finite() {
            return Err(lotwise_core::Error::Overflow.into());
        }
        let final_stock = purchases.final_stock as u32;
        Ok(Self { total, holding, ordering, shortage, held_up, delay, orders, final_stock })
    }
}
