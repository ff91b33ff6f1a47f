//! What orders and stock cost.

use super::ReplayOptions;
use crate::Result;
use crate::simulate::Purchases;

/// What a policy would have cost over a whole log.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Bill {
    /// Holding and ordering together.
    pub total: f64,
    /// The part spent on holding stock.
    pub holding: f64,
    /// The part spent on placing orders.
    pub ordering: f64,
    /// The orders placed.
    pub orders: u64,
    /// The units left after the last event. Their order has been paid for in full.
    pub final_stock: u32,
}

impl Bill {
    pub(super) fn new(purchases: Purchases, options: &ReplayOptions) -> Result<Self> {
        let (orders, final_stock) = (purchases.orders, purchases.final_stock as u32);
        let holding = options.holding_cost * purchases.stock_time.max(0.0);
        let ordering = options.order_cost * orders as f64;
        let total = holding + ordering;
        if !total.is_finite() {
            return Err(lotwise_core::Error::Overflow.into());
        }
        Ok(Self { total, holding, ordering, orders, final_stock })
    }
}
