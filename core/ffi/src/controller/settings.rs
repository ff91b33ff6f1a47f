//! What a controller is told, as opposed to what it learns.

use lotwise_core::WhenEmpty;
use lotwise_core::controller::{Deliveries, Settings};

use super::{change, lotwise_controller};
use crate::boundary::{call, or_default, output, read, start, started};
use crate::calendar::{lotwise_calendar, read_calendar};
use crate::optimizing::lotwise_limits;
use crate::status::lotwise_status;

/// A controller's costs, clock and pace of learning. Only the first three must be given.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct lotwise_settings {
    /// The cost of placing an order of any size.
    pub order_cost: f32,
    /// The cost of holding one unit for one unit of time.
    pub holding_cost: f32,
    /// The clock's ticks in one unit of time.
    pub ticks_per_unit: f32,
    /// The cost of delaying one job for one unit of time for lack of material. With 0, plans take
    /// orders to arrive at once, and jobs to need one unit.
    pub shortage_cost: f32,
    /// The orders that a plan may choose from.
    pub limits: lotwise_limits,
    /// A smaller order is raised to this, and then to whole packs. 0 is 1.
    pub min_order: u32,
    /// The jobs that the estimates of the rates span. 0 is 200.
    pub memory: u32,
    /// The orders that the estimate of the lead time spans. 0 is 20.
    pub lead_memory: u32,
    /// A new plan starts once an estimate has moved by this share. 0 is 0.05.
    pub replan_threshold: f32,
    /// Unless this is 0, an order becomes stock at once, and no delivery is reported.
    pub instant_deliveries: u32,
}

impl From<lotwise_settings> for Settings<f32> {
    fn from(given: lotwise_settings) -> Self {
        let mut settings = Self::new(given.order_cost, given.holding_cost, given.ticks_per_unit);
        settings.shortage_cost = (given.shortage_cost != 0.0).then_some(given.shortage_cost);
        settings.rules = given.limits.into();
        settings.min_order = or_default(given.min_order, settings.min_order);
        settings.memory = or_default(given.memory, settings.memory);
        settings.lead_memory = or_default(given.lead_memory, settings.lead_memory);
        settings.replan_threshold = or_default(given.replan_threshold, settings.replan_threshold);
        if given.instant_deliveries != 0 {
            settings.deliveries = Deliveries::Instant;
        }
        settings
    }
}

impl From<Settings<f32>> for lotwise_settings {
    fn from(settings: Settings<f32>) -> Self {
        Self {
            order_cost: settings.order_cost,
            holding_cost: settings.holding_cost,
            ticks_per_unit: settings.ticks_per_unit,
            shortage_cost: settings.shortage_cost.unwrap_or(0.0),
            limits: lotwise_limits {
                max_order: settings.rules.max_order.unwrap_or(0),
                pack_size: settings.rules.pack_size,
                always_stocked: (settings.rules.when_empty == WhenEmpty::Restock).into(),
                tolerance: settings.rules.tolerance.unwrap_or(0.0),
            },
            min_order: settings.min_order,
            memory: settings.memory,
            lead_memory: settings.lead_memory,
            replan_threshold: settings.replan_threshold,
            instant_deliveries: (settings.deliveries == Deliveries::Instant).into(),
        }
    }
}

/// Gives the settings in force.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_settings(
    controller: *const lotwise_controller,
    settings: *mut lotwise_settings,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe {
        output(settings)?(started(controller)?.value.state().settings.into());
        Ok(())
    })
}

/// Changes the settings. Limits hold at once, and costs from the next plan on. The options stay.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_configure(
    controller: *mut lotwise_controller,
    settings: *const lotwise_settings,
) -> lotwise_status {
    // SAFETY: the header's contract.
    unsafe {
        change(controller, |controller| {
            let (mut new, old) = (Settings::from(read(settings)?), &controller.state().settings);
            (new.service_level, new.learns_bursts) = (old.service_level, old.learns_bursts);
            new.calendar = old.calendar;
            Ok(controller.configure(new)?)
        })
    }
}

/// What a controller may be told beside its settings. All zeros is how it starts.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct lotwise_options {
    /// The share of jobs that are not to be held up, from 0.5 to 0.9999. Unless it is 0, it takes
    /// the place of the shortage cost.
    pub service_level: f32,
    /// Unless this is 0, a min/max plan allows for the batches and busy spells that it has seen.
    pub learns_bursts: u32,
}

/// Sets the options and the calendar, which is copied.
///
/// Under a calendar the clock counts Unix seconds in the shop's own zone. The rates then count open
/// time only, while costs and lead times run on, also when the clock is set ahead.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_set_options(
    controller: *mut lotwise_controller,
    options: *const lotwise_options,
    calendar: *const lotwise_calendar,
) -> lotwise_status {
    // SAFETY: the header's contract.
    unsafe {
        change(controller, |controller| {
            let (options, mut settings) = (read(options)?, controller.state().settings);
            settings.service_level =
                (options.service_level != 0.0).then_some(options.service_level);
            settings.learns_bursts = options.learns_bursts != 0;
            settings.calendar = *read_calendar(calendar)?;
            Ok(controller.configure(settings)?)
        })
    }
}

/// Gives the options and the calendar in force.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_controller_options(
    controller: *const lotwise_controller,
    options: *mut lotwise_options,
    calendar: *mut lotwise_calendar,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe {
        let (settings, give) = (&started(controller)?.value.state().settings, output(options)?);
        start(calendar, || Ok(settings.calendar))?;
        let service_level = settings.service_level.unwrap_or(0.0);
        give(lotwise_options { service_level, learns_bursts: settings.learns_bursts.into() });
        Ok(())
    })
}
