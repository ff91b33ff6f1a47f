//! Counting the orders and the stock along a history.

use super::ReplayOptions;
use super::history::{Event, History};
use crate::{Error, Result, Table};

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
    pub final_stock: u64,
}

/// The shop as a policy sees it.
#[derive(Debug, Default)]
pub(super) struct Shop {
    queue: usize,
    stock: u64,
    orders: u64,
}

impl Shop {
    /// Places an order, which arrives at once.
    pub(super) fn order(&mut self, size: u32) {
        self.stock += u64::from(size);
        self.orders += 1;
    }
}

impl Bill {
    /// Follows the history, and lets `decide` place orders after each event.
    pub(super) fn new(
        history: &History,
        options: &ReplayOptions,
        mut decide: impl FnMut(Event, &mut Shop) -> Result<()>,
    ) -> Result<Self> {
        let mut shop = Shop::default();
        let (mut now, mut stock_time) = (0.0, 0.0);
        for &event in &history.events {
            stock_time += shop.stock as f64 * (event.time - now);
            now = event.time;
            if event.is_completion {
                shop.queue -= 1;
                shop.stock -= 1;
            } else {
                shop.queue += 1;
            }
            decide(event, &mut shop)?;
            if shop.queue > 0 && shop.stock == 0 {
                return Err(Error::Input(format!(
                    "the policy orders nothing at queue length {} with no stock, so jobs could \
                     not have finished when the log says; give it an order size there",
                    shop.queue
                )));
            }
        }
        let holding = options.holding_cost * stock_time;
        let ordering = options.order_cost * shop.orders as f64;
        let total = holding + ordering;
        if !total.is_finite() {
            return Err(lotwise_core::Error::Overflow.into());
        }
        Ok(Self { total, holding, ordering, orders: shop.orders, final_stock: shop.stock })
    }

    pub(super) fn for_table(history: &History, options: &ReplayOptions, table: Table) -> Result<Self> {
        let size = |shop: &Shop| table.order_size(shop.queue, shop.stock.try_into().unwrap_or(u32::MAX));
        Self::new(history, options, |_, shop| {
            // A delivery may leave the stock at or below a reorder point.
            while let size @ 1.. = size(shop) {
                shop.order(size);
            }
            Ok(())
        })
    }
}
