//! What to buy today.

use std::ptr;

use foldhash::HashSet;
use rayon::prelude::*;

use super::plan::{PlannedPart, ShopPlan};
use super::riding::RidingAlong;
use crate::model::TimeUnit;
use crate::simulate::Line;

/// No date lies further ahead.
const MOST_DAYS: f64 = 3650.0;

/// One line of today's list.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Purchase<'a> {
    /// The part, with its supplier.
    pub part: &'a PlannedPart,
    /// In whole packs.
    pub quantity: u32,
    /// At the best price for that quantity, to the cent.
    pub value: Option<f64>,
    /// The day on which stock and open orders run out, in days since 1970.
    pub needed_by: i32,
    /// Whether that is before a delivery can come.
    pub is_late: bool,
    /// Stock plus open orders, less what open jobs need.
    pub available: i64,
    /// Why it is on the list.
    pub reason: Reason,
}

/// Why a part is bought today.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// Open jobs need more than is in stock and on order.
    Needed,
    /// It is below its min.
    BelowMin,
    /// It is nearly due, and its supplier gets an order anyway.
    RidesAlong,
}

impl ShopPlan {
    /// Today's list by supplier and, where an order's cost is paid once for each, what riding along
    /// saves. A part whose stock is unknown is not on it.
    pub fn purchases(&self) -> (Vec<Purchase<'_>>, Option<RidingAlong>) {
        let mut parts: Vec<&PlannedPart> = self.parts.iter().collect();
        parts.sort_by_key(|part| (part.supplier.is_none(), &part.supplier));
        let suppliers: Vec<_> = parts.chunk_by(|a, b| a.supplier == b.supplier).collect();
        let lists: Vec<_> =
            suppliers.into_par_iter().map(|parts| self.supplier_list(parts)).collect();
        let (mut all, mut total) = (Vec::new(), None::<RidingAlong>);
        for (list, riding) in lists {
            all.extend(list);
            riding.iter().for_each(|riding| total.get_or_insert_default().add(riding));
        }
        (all, total)
    }

    /// The parts that run out before a delivery can come, with their days, the soonest first.
    /// A rule that was left alone may not buy such a part today.
    pub(crate) fn running_out<'a>(
        &'a self,
        purchases: &[Purchase<'a>],
    ) -> Vec<(&'a PlannedPart, i32)> {
        let bought: HashSet<_> = purchases.iter().map(|line| ptr::from_ref(line.part)).collect();
        let late =
            purchases.iter().filter(|line| line.is_late).map(|line| (line.part, line.needed_by));
        let others = self
            .parts
            .iter()
            .filter(|&part| !bought.contains(&ptr::from_ref(part)) && part.falls_short());
        let day = |part: &PlannedPart| {
            self.today + part.days_of_cover(part.available().unwrap_or(0)) as i32
        };
        let mut all: Vec<_> = late.chain(others.map(|part| (part, day(part)))).collect();
        all.sort_by_key(|&(_, day)| day);
        all
    }

    fn supplier_list<'a>(
        &self,
        parts: &[&'a PlannedPart],
    ) -> (Vec<Purchase<'a>>, Option<RidingAlong>) {
        let shares_order = |part: &PlannedPart| {
            part.supplier.is_some() && part.inputs.order_cost_per_supplier == Some(true)
        };
        let sharing: Vec<_> = parts
            .iter()
            .filter(|part| shares_order(part))
            .filter_map(|part| part.stocked())
            .collect();
        let year = TimeUnit::Year.over(parts[0].inputs.time_unit.unwrap_or(TimeUnit::Day));
        let (reach, riding) =
            (sharing.len() > 1).then(|| RidingAlong::find(&sharing, year)).unzip();

        let due =
            |part: &PlannedPart| part.answer.as_ref().ok()?.order_now.filter(|&units| units > 0);
        let reach = reach.filter(|_| parts.iter().any(|part| due(part).is_some()));
        let line = |&part: &&'a PlannedPart| {
            let available = part.available()?;
            if let Some(units) = due(part) {
                let reason = if available < 0 { Reason::Needed } else { Reason::BelowMin };
                return Some(self.purchase(part, units, available, reason));
            }
            let rule = &part.stocked().filter(|_| shares_order(part))?.rules[0].rule;
            let is_near =
                (available as f64) < Line::nearly_due(rule.levels().map(f64::from), reach?);
            let units = rule
                .as_rule()
                .packing()
                .raised((i64::from(rule.levels()[1]) - available).max(1) as u32);
            is_near.then(|| self.purchase(part, units, available, Reason::RidesAlong))
        };
        (parts.iter().filter_map(line).collect(), riding)
    }

    fn purchase<'a>(
        &self,
        part: &'a PlannedPart,
        quantity: u32,
        available: i64,
        reason: Reason,
    ) -> Purchase<'a> {
        let days = part.days_of_cover(available);
        let prices =
            part.prices.iter().filter(|(least, _)| *least <= quantity).map(|price| price.1);
        let price = prices.reduce(f64::min).or(part.inputs.unit_cost);
        Purchase {
            part,
            quantity,
            value: price.map(|price| (100.0 * price * f64::from(quantity)).round() / 100.0),
            needed_by: self.today + days as i32,
            is_late: days < part.lead_days(),
            available,
            reason,
        }
    }
}

impl PlannedPart {
    /// Whether a lead time's demand is at least a unit more than is available.
    pub(crate) fn falls_short(&self) -> bool {
        let demand = self.daily_demand() * self.lead_days();
        self.available().is_some_and(|available| demand >= available.max(0) as f64 + 1.0)
    }

    fn available(&self) -> Option<i64> {
        let today = self.inputs.today().filter(|_| self.inputs.stock.is_some())?;
        Some(i64::from(today.position) - i64::from(today.need))
    }

    fn days_of_cover(&self, available: i64) -> f64 {
        if available > 0 { (available as f64 / self.daily_demand()).min(MOST_DAYS) } else { 0.0 }
    }

    fn daily_demand(&self) -> f64 {
        self.stocked().map_or(0.0, |advice| advice.shop.demand.rate() / self.unit_days())
    }

    fn lead_days(&self) -> f64 {
        self.inputs.lead_time.unwrap_or(0.0) * self.unit_days()
    }

    fn unit_days(&self) -> f64 {
        self.inputs.time_unit.unwrap_or(TimeUnit::Day).over(TimeUnit::Day)
    }
}
