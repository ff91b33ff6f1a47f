//! The lines that a shelf sends.

use core::fmt;

use lotwise_core::shelf::{Bin, Goal, MOST_UNITS};

use super::state::{Answer, Place, Shelf};
use crate::protocol::VERSION;
use crate::protocol::reply::Line;

/// The numbers of the bins in use, as in `1,2,5`, or `none`.
struct Used<'a>(&'a [Place]);

impl fmt::Display for Used<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut before = "";
        for (number, _) in (1_u32..).zip(self.0).filter(|(_, place)| place.is_used) {
            write!(f, "{before}{number}")?;
            before = ",";
        }
        f.write_str(if before.is_empty() { "none" } else { "" })
    }
}

pub fn ready(line: &mut Line<'_>, shelf: &Shelf<'_>, restored: bool) {
    line.field("protocol", &VERSION).flag("restored", restored);
    line.field("program", &"shelf").field("bins", &Used(shelf.places));
}

pub fn status(line: &mut Line<'_>, shelf: &Shelf<'_>) {
    const WEEK_SECONDS: u32 = 7 * 24 * 3600;
    let (notes, calendar) = (&shelf.common.notes, &shelf.common.calendar);
    line.field("program", &"shelf")
        .field("bins", &Used(shelf.places))
        .count_or("time", notes.clock, "none")
        .count_or("id", notes.last_numbered.map(|last| last.id), "none")
        .real("open_hours", calendar.open_seconds(0, WEEK_SECONDS) as f32 / 3600.0)
        .flag("state_lost", notes.state_lost);
}

pub fn decision(line: &mut Line<'_>, index: usize, bin: &Bin, order: Answer, now: u32) {
    line.count_or("order", order.map(|(units, _)| units), "none");
    line.count_or("number", order.map(|(_, number)| number.into()), "none");
    counts(line.field("bin", &(index + 1)), bin, now);
}

fn counts(line: &mut Line<'_>, bin: &Bin, now: u32) {
    line.field("stock", &bin.stock())
        .field("owed", &bin.owed())
        .field("on_order", &bin.on_order())
        .field("open_orders", &bin.open_orders().len())
        .count_or("overdue", bin.overdue(now).map(|order| order.number.into()), "none");
    if bin.settings().unit_weight > 0.0 {
        line.flag("lifted", bin.is_lifted());
    }
}

pub fn bin_status(line: &mut Line<'_>, index: usize, Place { bin, name, .. }: &Place, now: u32) {
    counts(line.field("bin", &(index + 1)).field("name", name), bin, now);
    let (demand, lead_time) = (bin.demand(), bin.lead_time());
    line.field("min", &bin.min())
        .field("max", &bin.max())
        .real("demand", demand.rate)
        .real("demand_sd", demand.sd)
        .real_or_none("days_of_cover", demand.days_of_cover)
        .real("served", bin.share_served())
        .real("lead_time", lead_time.mean)
        .real("lead_time_sd", lead_time.sd());
}

/// Their ages are those at the shelf's `clock`.
pub fn orders(line: &mut Line<'_>, bin: &Bin, clock: u32) {
    let mut orders = bin
        .open_orders()
        .iter()
        .map(|order| [order.number.into(), order.outstanding, clock.wrapping_sub(order.placed)]);
    line.triples("open", &mut orders);
}

pub fn settings(line: &mut Line<'_>, bin: &Bin) {
    let settings = bin.settings();
    let (shortage_cost, service_level) = match settings.goal {
        Goal::ShortageCost(cost) => (Some(cost), None),
        Goal::ServiceLevel(share) => (None, Some(share)),
        _ => (None, None),
    };
    line.real("order_cost", settings.order_cost)
        .real("holding_cost", settings.holding_cost)
        .real_or_none("shortage_cost", shortage_cost)
        .real_or_none("service_level", service_level)
        .field("min_order", &settings.min_order)
        .field("pack_size", &settings.pack_size)
        .count_or("capacity", Some(settings.capacity).filter(|&most| most < MOST_UNITS), "none")
        .real("tare", settings.tare)
        .real_or_none("unit_weight", Some(settings.unit_weight).filter(|&weight| weight > 0.0));
}
