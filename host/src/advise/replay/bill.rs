//! Counting the orders and the stock along a history.

use super::ReplayOptions;
use super::history::{Event, History};
use crate::Result;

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

/// The shop as a policy sees it.
#[derive(Debug, Default)]
pub(super) struct Shop {
    pub(super) queue: usize,
    pub(super) stock: u32,
}

impl Bill {
    /// Follows the history, and orders what `decide` says after each event.
    ///
    /// It must order only when there is no stock, and always if a job is waiting then.
    pub(super) fn new(
        history: &History,
        options: &ReplayOptions,
        mut decide: impl FnMut(Event, &Shop) -> Result<u32>,
    ) -> Result<Self> {
        let mut shop = Shop::default();
        let (mut now, mut stock_time, mut orders) = (0.0, 0.0, 0);
        for &event in &history.events {
            stock_time += f64::from(shop.stock) * (event.time - now);
            now = event.time;
            if event.is_completion {
                shop.queue -= 1;
                shop.stock -= 1;
            } else {
                shop.queue += 1;
            }
            let size = decide(event, &shop)?;
            shop.stock += size;
            orders += u64::from(size > 0);
        }
        let holding = options.holding_cost * stock_time;
        let ordering = options.order_cost * orders as f64;
        let total = holding + ordering;
        if !total.is_finite() {
            return Err(lotwise_core::Error::Overflow.into());
        }
        Ok(Self { total, holding, ordering, orders, final_stock: shop.stock })
    }
}
