//! A lead time as receipts show it.

use std::collections::BTreeMap;

use crate::read::Receipt;

/// A supplier's figures count as so many orders of each of its parts.
const SUPPLIER_WEIGHT: f64 = 3.0;

/// A lead time from receipts, in days.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct MeasuredLeadTime {
    /// The mean.
    pub mean: f64,
    /// The standard deviation.
    pub deviation: f64,
    /// The orders that it rests on. For a part these are its own, and its supplier's count besides.
    pub orders: usize,
    /// What the catalogue says.
    pub stated: Option<f64>,
}

/// How one supplier has delivered.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct SupplierRecord {
    /// Its name in the catalogue.
    pub name: String,
    /// Over all its orders. What is stated is the mean over its parts.
    pub lead_time: MeasuredLeadTime,
}

impl MeasuredLeadTime {
    /// The days by which deliveries take longer than is stated.
    pub fn lateness(&self) -> Option<f64> {
        Some(self.mean - self.stated?)
    }

    pub(super) fn remark(&self) -> String {
        let stated = self
            .stated
            .map(|days| format!(", where the catalogue says {days:.0}"))
            .unwrap_or_default();
        format!(
            "Receipts show a lead time of {:.1} ± {:.1} days{stated}.",
            self.mean, self.deviation
        )
    }

    /// The lines of one order count once, with their mean.
    pub(super) fn of(lines: &[&Receipt]) -> Option<Self> {
        let mut orders = BTreeMap::<_, Vec<f64>>::new();
        for line in lines {
            line.days.iter().for_each(|&days| orders.entry(&line.order).or_default().push(days));
        }
        let mean_of = |days: &[f64]| days.iter().sum::<f64>() / days.len() as f64;
        let days: Vec<f64> = orders.values().map(|days| mean_of(days)).collect();
        let mean = Some(mean_of(&days)).filter(|_| !days.is_empty())?;
        let squares: f64 = days.iter().map(|days| (days - mean).powi(2)).sum();
        let deviation = (squares / (days.len() - 1).max(1) as f64).sqrt();
        Some(Self { mean, deviation, orders: days.len(), stated: None })
    }

    pub(super) fn leaning_on(self, supplier: Self) -> Self {
        let blend = |own: f64, orders: usize, other: f64| {
            (own * orders as f64 + other * SUPPLIER_WEIGHT) / (orders as f64 + SUPPLIER_WEIGHT)
        };
        let variance = blend(self.deviation.powi(2), self.orders - 1, supplier.deviation.powi(2));
        Self {
            mean: blend(self.mean, self.orders, supplier.mean),
            deviation: variance.sqrt(),
            ..self
        }
    }
}
