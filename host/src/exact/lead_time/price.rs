use super::LeadTime;
use crate::{Result, System};

/// What a table costs in the long run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Price {
    /// Holding, ordering and shortage together.
    pub cost_per_product: f64,
    /// The part spent on holding stock in hand.
    pub holding_per_product: f64,
    /// The part spent on placing orders.
    pub ordering_per_product: f64,
    /// The part that is the shortage cost times the delay.
    pub shortage_per_product: f64,
    /// The units in hand, averaged over time.
    pub mean_stock: f64,
    /// Orders placed per finished job.
    pub orders_per_product: f64,
    /// The jobs in the workshop, averaged over time.
    pub mean_queue: f64,
    /// The share of time with jobs waiting and no stock.
    pub starved_fraction: f64,
    /// How much longer the average job takes than it would with unlimited stock.
    pub delay_per_product: f64,
    /// The jobs per unit of time that the table can finish while the queue is long.
    pub sustained_rate: f64,
    /// The share of time at each stock from 0 up.
    pub stock_distribution: Vec<f64>,
}

/// The averages over time that a price follows from.
#[derive(Clone, Debug)]
pub(super) struct Averages {
    pub stock_distribution: Vec<f64>,
    /// Orders per unit of time.
    pub order_rate: f64,
    pub starved_fraction: f64,
    /// The jobs in the workshop, counted only while stock is out.
    pub starved_jobs: f64,
}

impl Averages {
    /// The queue's flows up and down balance, which gives E\[q\] − ρ/(1 − ρ) = E\[q; i = 0\]/(1 − ρ).
    /// So the delay needs no subtraction, however short it is.
    pub fn price(
        self,
        system: &System<f64>,
        lead: &LeadTime,
        sustained_rate: f64,
    ) -> Result<Price> {
        let shares = self.stock_distribution.iter().enumerate();
        let mean_stock: f64 = shares.map(|(stock, share)| stock as f64 * share).sum();
        let orders_per_product = self.order_rate / system.arrival_rate();
        let delay_per_product = self.starved_jobs / system.slack() / system.arrival_rate();
        let holding_per_product = system.holding_cost() * (mean_stock / system.arrival_rate());
        let ordering_per_product = system.order_cost() * orders_per_product;
        let shortage_per_product = lead.shortage_cost() * delay_per_product;
        let cost_per_product = holding_per_product + ordering_per_product + shortage_per_product;
        if !cost_per_product.is_finite() {
            return Err(lotwise_core::Error::Overflow.into());
        }
        Ok(Price {
            cost_per_product,
            holding_per_product,
            ordering_per_product,
            shortage_per_product,
            mean_stock,
            orders_per_product,
            mean_queue: (system.load() + self.starved_jobs) / system.slack(),
            starved_fraction: self.starved_fraction,
            delay_per_product,
            sustained_rate,
            stock_distribution: self.stock_distribution,
        })
    }
}
