//! Min/max rules and their planner, for a supplier who takes time.

use lotwise_core::min_max::{Conditions, Packing, Planner, Row, Rule};

use crate::boundary::{
    Checked, Object, call, list, list_mut, or_default, output, read, start, started_mut,
};
use crate::lease::Leased;
use crate::status::lotwise_status;

/// What the planner knows of a shop. The load may be 1 or more.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct lotwise_shop {
    /// Jobs arriving per unit of time.
    pub arrival_rate: f32,
    /// Jobs finished per unit of busy time.
    pub service_rate: f32,
    /// The cost of placing an order of any size.
    pub order_cost: f32,
    /// The cost of holding one unit for one unit of time.
    pub holding_cost: f32,
    /// The cost of delaying one job for one unit of time for lack of material.
    pub shortage_cost: f32,
    /// The mean time from order to delivery.
    pub lead_time: f32,
    /// Its standard deviation.
    pub lead_time_sd: f32,
    /// The mean of the units that a job needs. 0 is 1.
    pub mean_units: f32,
    /// The mean of their square. 0 is for jobs that all need the same.
    pub mean_square_units: f32,
    /// Planning stops once a pass moves the values by less than this share of the cost. 0 is 1e-3.
    pub tolerance: f32,
}

impl From<lotwise_shop> for Conditions<f32> {
    fn from(given: lotwise_shop) -> Self {
        let mut shop =
            Self::new(given.arrival_rate, given.service_rate, given.order_cost, given.holding_cost);
        shop.shortage_cost = given.shortage_cost;
        (shop.lead_time, shop.lead_time_sd) = (given.lead_time, given.lead_time_sd);
        shop.mean_units = or_default(given.mean_units, shop.mean_units);
        shop.mean_square_units =
            or_default(given.mean_square_units, shop.mean_units * shop.mean_units);
        shop.tolerance = or_default(given.tolerance, shop.tolerance);
        shop
    }
}

/// A row of a rule, in units. When stock plus units on order is below min, order up to max.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct lotwise_row {
    /// The units that the jobs in the shop still need.
    pub need: u32,
    /// The min at that need.
    pub min: u32,
    /// The max at that need.
    pub max: u32,
}

const _: () = assert!(size_of::<lotwise_row>() == size_of::<Row>());

/// A min/max rule. It is interpolated between rows, and the first and last hold beyond them.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct lotwise_rule {
    /// The rows, by rising need. They can sit in flash.
    pub rows: *const lotwise_row,
    /// How many there are.
    pub row_count: usize,
    /// The fewest units in an order. 0 is 1.
    pub min_order: u32,
    /// Every order is a multiple of this. 0 is 1.
    pub pack_size: u32,
}

pub(crate) unsafe fn read_rule<'a>(rule: *const lotwise_rule) -> Checked<Rule<'a>> {
    // SAFETY: the header's contract. Both kinds of row are three `u32` in the same order.
    unsafe {
        let rule = read(rule)?;
        let packing = Packing::new(rule.min_order, rule.pack_size.max(1))?;
        Ok(Rule::new(list(rule.rows.cast::<Row>(), rule.row_count)?)?.packed(packing))
    }
}

/// A min/max plan in progress.
#[repr(C)]
pub struct lotwise_planner {
    opaque: [u64; 112],
}

impl Object for lotwise_planner {
    type Value = Leased<Planner<'static, f32>>;
    const KIND: u32 = 0x2b9e_50c3;
}

/// Starts a plan that tells queues of up to `longest_queue` jobs apart. 24 suits a device.
///
/// The workspace is `LOTWISE_PLANNER_FLOATS(longest_queue)`, whatever the size of orders. A larger
/// one saves time, and gives the same rule.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_planner_init(
    planner: *mut lotwise_planner,
    shop: *const lotwise_shop,
    longest_queue: u32,
    workspace: *mut f32,
    workspace_bytes: usize,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe {
        start(planner, || {
            Leased::new(workspace, workspace_bytes, |cells| {
                Ok(Planner::new(&read(shop)?.into(), longest_queue, cells)?)
            })
        })
    })
}

/// Takes at most `steps` steps. Returns `LOTWISE_BUSY` until the plan is ready.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_planner_advance(
    planner: *mut lotwise_planner,
    steps: u32,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe { started_mut(planner) }?.advance(steps, Planner::advance))
}

/// Finishes the plan, writes its rows, and points `rule` at them. Set its packs afterwards.
///
/// `LOTWISE_PLANNER_ROWS(longest_queue)` rows always suffice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_planner_rule(
    planner: *mut lotwise_planner,
    rows: *mut lotwise_row,
    row_capacity: usize,
    rule: *mut lotwise_rule,
) -> lotwise_status {
    // SAFETY: the header's contract. Both kinds of row are three `u32` in the same order.
    call(|| unsafe {
        let (give, room) = (output(rule)?, list_mut(rows.cast::<Row>(), row_capacity)?);
        let row_count = started_mut(planner)?.work(|planner| planner.rule(room))??.rows().len();
        give(lotwise_rule { rows, row_count, min_order: 1, pack_size: 1 });
        Ok(())
    })
}

/// Gives the rule's min and max when the jobs in the shop need `need` units.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_rule_levels(
    rule: *const lotwise_rule,
    need: u32,
    levels: *mut lotwise_row,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe {
        let [min, max] = read_rule(rule)?.levels(need);
        output(levels).map(|give| give(lotwise_row { need, min, max }))
    })
}

/// Gives the units to order now, or 0. `position` is stock plus units on order.
///
/// `first_need` is the part of `need` that the oldest job needs. Whatever the rows say, that job's
/// units are ordered.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lotwise_rule_order_size(
    rule: *const lotwise_rule,
    position: u32,
    need: u32,
    first_need: u32,
    order_size: *mut u32,
) -> lotwise_status {
    // SAFETY: the header's contract.
    call(|| unsafe {
        let size = read_rule(rule)?.order_size(position, need, first_need);
        output(order_size).map(|give| give(size))
    })
}
