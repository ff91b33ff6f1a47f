//! How orders are placed and delivered.

use lotwise_core::min_max::Packing;

/// A supplier's terms.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Supply {
    /// The mean time from order to delivery.
    pub lead_time: f64,
    /// Its standard deviation.
    pub lead_time_sd: f64,
    /// The minimum order and the pack size.
    pub packing: Packing,
}
