//! Starting a bin, and what it is told as opposed to what it learns.

use lotwise_core::shelf::{Bin, Goal, MOST_UNITS, Settings};

use super::{change, lotwise_bin};
use crate::boundary::{Checked, call, or_default, output, read, start, started};
use crate::calendar::{lotwise_calendar, read_calendar};
use crate::status::lotwise_status::{self, LOTWISE_BAD_SERVICE_LEVEL, LOTWISE_BAD_SHORTAGE_COST};

/// A bin's costs, limits and scale. Give the first two, and a shortage cost or a service level.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct lotwise_bin_settings {
    /// The cost of placing an order of any size.
    pub order_cost: f32,
    /// The cost of holding one unit for an hour, above zero.
    pub holding_cost: f32,
    /// The cost of owing one unit for an hour.
    pub shortage_cost: f32,
    /// The share of units to serve at once, from 0.5 to 0.9999.
    pub service_level: f32,
    /// A smaller order is raised to this, and then to whole packs. 0 is 1.
    pub min_order: u32,
    /// Every order is a multiple of this. 0 is 1.
    pub pack_size: u32,
    /// Stock and open orders together stay within this. 0 is the most, 100 million.
    pub capacity: u32,
    /// What the scale reads with the bin empty, in any unit of weight.
    pub tare: f32,
    /// What one unit adds to that. 0 is a bin with no scale.
    pub unit_weight: f32,
}

impl lotwise_bin_settings {
    fn checked(self) -> Checked<Settings> {
        let goal = match (self.shortage_cost != 0.0, self.service_level != 0.0) {
            (true, false) => Goal::ShortageCost(self.shortage_cost),
            (false, true) => Goal::ServiceLevel(self.service_level),
            (false, false) => return Err(LOTWISE_BAD_SHORTAGE_COST),
            (true, true) => return Err(LOTWISE_BAD_SERVICE_LEVEL),
        };
        let mut settings = Settings::new(self.order_cost, self.holding_cost, goal);
        (settings.min_order, settings.pack_size) = (self.min_order.max(1), self.pack_size.max(1));
        settings.capacity = or_default(self.capacity, MOST_UNITS);
        (settings.tare, settings.unit_weight) = (self.tare, self.unit_weight);
        Ok(settings)
    }
}

/// Starts an empty bin with a lead time of a day. Until it has a guess or has seen some demand, it
/// orders only what is owed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_bin_init(
    bin: *mut lotwise_bin,
    settings: *const lotwise_bin_settings,
    calendar: *const lotwise_calendar,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe {
        start(bin, || {
            let mut new = Bin::new();
            new.configure(read(settings)?.checked()?, read_calendar(calendar)?)?;
            Ok(new)
        })
    })
}

/// Changes the settings and plans for them. What has been learned is kept.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_bin_configure(
    bin: *mut lotwise_bin,
    settings: *const lotwise_bin_settings,
    calendar: *const lotwise_calendar,
) -> lotwise_status {
    // SAFETY: the header's contract.
    unsafe {
        change(bin, calendar, |bin, calendar| {
            Ok(bin.configure(read(settings)?.checked()?, calendar)?)
        })
    }
}

/// Gives the settings in force.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_bin_get_settings(
    bin: *const lotwise_bin,
    settings: *mut lotwise_bin_settings,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe {
        let told = started(bin)?.settings();
        output(settings)?(lotwise_bin_settings {
            order_cost: told.order_cost,
            holding_cost: told.holding_cost,
            shortage_cost: if let Goal::ShortageCost(cost) = told.goal { cost } else { 0.0 },
            service_level: if let Goal::ServiceLevel(share) = told.goal { share } else { 0.0 },
            min_order: told.min_order,
            pack_size: told.pack_size,
            capacity: told.capacity,
            tare: told.tare,
            unit_weight: told.unit_weight,
        });
        Ok(())
    })
}

/// Starts the demand's estimate again from `rate` units an hour, closed hours included.
///
/// `sd` is the standard deviation of an hour's demand, and 0 is that of single units wanted at
/// random. The guess counts for as much as the `hours` of history behind it, which may be 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_bin_guess_demand(
    bin: *mut lotwise_bin,
    rate: f32,
    sd: f32,
    hours: f32,
    calendar: *const lotwise_calendar,
) -> lotwise_status {
    let sd = (sd != 0.0).then_some(sd);
    // SAFETY: the header's contract.
    unsafe {
        change(bin, calendar, |bin, calendar| Ok(bin.guess_demand(rate, sd, hours, calendar)?))
    }
}

/// Starts the lead time's estimate again from this mean and standard deviation, in hours.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_bin_guess_lead_time(
    bin: *mut lotwise_bin,
    mean: f32,
    sd: f32,
    calendar: *const lotwise_calendar,
) -> lotwise_status {
    // SAFETY: the header's contract.
    unsafe { change(bin, calendar, |bin, calendar| Ok(bin.guess_lead_time(mean, sd, calendar)?)) }
}
