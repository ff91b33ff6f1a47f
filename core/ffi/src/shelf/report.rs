//! What a bin knows.

use lotwise_core::shelf::MAX_OPEN_ORDERS;

use super::lotwise_bin;
use crate::boundary::{call, output, started};
use crate::status::lotwise_status;

/// The orders that a bin keeps apart. A further one joins the newest.
pub const LOTWISE_BIN_OPEN_ORDERS: usize = 4;

// cbindgen cannot see the core's constants.
const _: () = assert!(LOTWISE_BIN_OPEN_ORDERS == MAX_OPEN_ORDERS);

/// An order of a bin's that has not come in full.
#[repr(C)]
#[derive(Default)]
pub struct lotwise_bin_order {
    /// The number that it is booked under.
    pub number: u32,
    /// The units that are still to come.
    pub outstanding: u32,
    /// When it was placed, or last joined by another.
    pub placed: u32,
}

/// A bin's counts, its rule and its estimates.
#[repr(C)]
pub struct lotwise_bin_state {
    /// The units in stock.
    pub stock: u32,
    /// The units that were wanted and are still to be handed over.
    pub owed: u32,
    /// The units that open orders still lack.
    pub on_order: u32,
    /// It orders when the stock and the open orders, less what is owed, are below this.
    pub min: u32,
    /// It then orders up to this, and further for the minimum order and whole packs.
    pub max: u32,
    /// The units wanted in an hour, closed hours included.
    pub demand: f32,
    /// The standard deviation of an hour's demand.
    pub demand_sd: f32,
    /// The days that the stock lasts, up to 99,999. It is -1 while there is no demand.
    pub days_of_cover: f32,
    /// The mean hours from order to delivery.
    pub lead_time: f32,
    /// Their standard deviation.
    pub lead_time_sd: f32,
    /// The share of units served at once, over about the last 500 lead times.
    pub share_served: f32,
    /// The number of an order that is overdue, or 0.
    pub overdue_order: u32,
    /// How many orders are open.
    pub order_count: u32,
    /// Those orders, oldest first, and then zeros.
    pub orders: [lotwise_bin_order; LOTWISE_BIN_OPEN_ORDERS],
    /// Whether the last reading found the bin off its scale.
    pub is_lifted: bool,
}

/// Reports on a bin. `now` tells whether an order is overdue, and does not move the clock.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_bin_report(
    bin: *const lotwise_bin,
    now: u32,
    state: *mut lotwise_bin_state,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe {
        let (bin, give) = (started(bin)?, output(state)?);
        let (demand, lead_time, open) = (bin.demand(), bin.lead_time(), bin.open_orders());
        let orders = core::array::from_fn(|place| {
            open.get(place).map_or_else(Default::default, |order| lotwise_bin_order {
                number: order.number.into(),
                outstanding: order.outstanding,
                placed: order.placed,
            })
        });
        give(lotwise_bin_state {
            stock: bin.stock(),
            owed: bin.owed(),
            on_order: bin.on_order(),
            min: bin.min(),
            max: bin.max(),
            demand: demand.rate,
            demand_sd: demand.sd,
            days_of_cover: demand.days_of_cover.unwrap_or(-1.0),
            lead_time: lead_time.mean,
            lead_time_sd: lead_time.sd(),
            share_served: bin.share_served(),
            overdue_order: bin.overdue(now).map_or(0, |order| order.number.into()),
            order_count: open.len() as u32,
            orders,
            is_lifted: bin.is_lifted(),
        });
        Ok(())
    })
}

/// Tells whether a bin is worth saving again, given a copy of it as it was last saved.
///
/// Most of a scale's readings only move a running average, and need not wear the flash.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_bin_has_news(
    bin: *const lotwise_bin,
    saved: *const lotwise_bin,
    has_news: *mut bool,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe {
        output(has_news)?(started(bin)?.has_news_since(started(saved)?));
        Ok(())
    })
}
