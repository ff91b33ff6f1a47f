//! Gives each offer its lead time from the receipts, and each item what is still on order.

use std::collections::{BTreeMap, BTreeSet};

use super::items::{Item, by_key, listed};
use super::measured::{MeasuredLeadTime, SupplierRecord};
use crate::model::TimeUnit;
use crate::read::{Receipt, Receipts};
use crate::table::Spellings;
use crate::{Error, Result};

/// An order that has been open for so many lead times, and so many days, will not come.
const LOST_LEAD_TIMES: f64 = 3.0;
const LOST_DAYS: f64 = 90.0;

/// The shop takes a deviation of at most this many means.
const MOST_VARIATION: f64 = 2.999;

/// Gives the offers their measured lead times and the items what is on order. Returns each
/// supplier's record, the latest first.
pub(super) fn measure(
    receipts: &Receipts,
    items: &mut [Item],
    today: f64,
    warnings: &mut Vec<String>,
) -> Result<Vec<SupplierRecord>> {
    let places = by_key(items);
    // A line with no supplier is from its part's only one.
    let only_supplier = |part: &str| {
        let mut offers = places.get(part)?.iter().flat_map(|&item| &items[item].offers);
        let first = offers.next()?.supplier.as_deref()?;
        offers
            .all(|offer| offer.supplier.as_deref() == Some(first))
            .then(|| Spellings::folded(first))
    };
    let (mut of_part, mut of_supplier) =
        (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
    for line in &receipts.lines {
        of_part.entry(&*line.part).or_default().push(line);
        let supplier = Some(line.supplier.clone())
            .filter(|name| !name.is_empty())
            .or_else(|| only_supplier(&line.part));
        supplier.into_iter().for_each(|name| of_supplier.entry(name).or_default().push(line));
    }
    let of_supplier: BTreeMap<_, _> = of_supplier
        .into_iter()
        .filter_map(|(name, lines)| Some((name, MeasuredLeadTime::of(&lines)?)))
        .collect();

    let mut stated = BTreeMap::<String, (MeasuredLeadTime, Vec<f64>)>::new();
    for item in items.iter_mut() {
        let own =
            of_part.get(&*item.key).filter(|_| !item.key.is_empty()).map_or(&[][..], |lines| lines);
        for (offer, found) in item.offers.iter_mut().zip(&mut item.lead_times) {
            let Ok(inputs) = &mut offer.inputs else { continue };
            let name = offer.supplier.as_deref().map(Spellings::folded);
            let is_its = |line: &&Receipt| {
                line.supplier.is_empty() || name.as_ref().is_none_or(|name| *name == line.supplier)
            };
            let lines: Vec<&Receipt> = own.iter().copied().filter(is_its).collect();
            let supplier = name
                .as_ref()
                .or(lines.last().map(|line| &line.supplier))
                .and_then(|name| of_supplier.get(name))
                .copied();
            let measured = match (MeasuredLeadTime::of(&lines), supplier) {
                (Some(own), Some(supplier)) => own.leaning_on(supplier),
                (Some(own), None) => own,
                (None, Some(supplier)) => MeasuredLeadTime { orders: 0, ..supplier },
                (None, None) => continue,
            };
            let unit = inputs.time_unit.unwrap_or(TimeUnit::Day).over(TimeUnit::Day);
            *found = Some(MeasuredLeadTime {
                stated: inputs.lead_time.map(|time| time * unit),
                ..measured
            });
            if let Some((name, supplier)) = offer.supplier.clone().zip(supplier) {
                stated
                    .entry(name)
                    .or_insert((supplier, Vec::new()))
                    .1
                    .extend(inputs.lead_time.map(|time| time * unit));
            }
            inputs.lead_time = Some(measured.mean / unit);
            inputs.lead_time_sd =
                Some(measured.deviation.min(MOST_VARIATION * measured.mean) / unit);
        }
    }

    let strays: Vec<&str> = of_part
        .keys()
        .copied()
        .filter(|part| !part.is_empty() && !places.contains_key(*part))
        .collect();
    if strays.len() == of_part.len()
        && items.iter().flat_map(|item| &item.lead_times).all(Option::is_none)
    {
        return Err(receipts.faults.refusal(format!(
            "none of its parts, such as {}, and none of its suppliers is in the catalogue; check that both use the same codes",
            listed(&strays)
        )));
    } else if !strays.is_empty() {
        warnings.push(format!(
            "Parts of {} that are not in the catalogue: {}.",
            receipts.faults.file,
            listed(&strays)
        ));
    }
    warnings.extend(unmatched(receipts, items));
    let mut faults = receipts.faults.clone();
    for (part, own) in BTreeMap::from_iter(&places) {
        count_open(
            of_part.get(&**part).map_or(&[], |lines| lines),
            own,
            items,
            today,
            &mut |cause| faults.leave_out(&cause),
        );
    }
    warnings.extend(faults.warnings());

    let record = |(name, (measured, times)): (String, (MeasuredLeadTime, Vec<f64>))| {
        let stated = (!times.is_empty()).then(|| times.iter().sum::<f64>() / times.len() as f64);
        SupplierRecord { name, lead_time: MeasuredLeadTime { stated, ..measured } }
    };
    let mut records: Vec<_> = stated.into_iter().map(record).collect();
    let lateness = |record: &SupplierRecord| record.lead_time.lateness().unwrap_or(0.0);
    records.sort_by(|a, b| lateness(b).total_cmp(&lateness(a)));
    Ok(records)
}

/// One part's open lines outweigh what the catalogue has on order, which counts the same orders.
fn count_open(
    lines: &[&Receipt],
    own: &[usize],
    items: &mut [Item],
    today: f64,
    leave_out: &mut dyn FnMut(Error),
) {
    let mut open = BTreeMap::<usize, f64>::new();
    for line in lines.iter().filter(|line| line.days.is_none()) {
        let is_there = |&item: &usize| {
            items[item].offers[0].warehouse.as_deref().map(Spellings::folded).as_ref()
                == Some(&line.warehouse)
        };
        let item =
            own.iter().copied().find(is_there).or(own.first().copied().filter(|_| own.len() == 1));
        let units = match (item, line.quantity) {
            (None, _) => {
                Err("is for a part in several warehouses, and names none of them".to_owned())
            }
            (Some(item), _) if is_lost(line, &items[item], today) => Err(format!(
                "has been open for {:.0} days, so it is not counted on; close it, or chase it",
                today - line.ordered
            )),
            (_, None) => Err("is open, and has no quantity to count as on order".to_owned()),
            (Some(item), Some((quantity, unit))) => {
                items[item].in_own_unit(quantity, unit).map(|units| (item, units))
            }
        };
        match units {
            Ok((item, units)) => *open.entry(item).or_default() += units,
            Err(cause) => leave_out(Error::Input(format!("the order {cause}")).on_line(line.line)),
        }
    }
    open.into_iter()
        .for_each(|(item, units)| items[item].facts.on_order = Some(units.round() as u32));
}

fn is_lost(line: &Receipt, item: &Item, today: f64) -> bool {
    let terms = item.offers.iter().filter_map(|offer| offer.inputs.as_ref().ok());
    let days = terms.filter_map(|terms| {
        Some(terms.lead_time? * terms.time_unit.unwrap_or(TimeUnit::Day).over(TimeUnit::Day))
    });
    today - line.ordered > days.map(|days| LOST_LEAD_TIMES * days).fold(LOST_DAYS, f64::max)
}

/// Warns of receipts that were of no use for lack of a partner.
fn unmatched(receipts: &Receipts, items: &[Item]) -> impl Iterator<Item = String> {
    let offers = items.iter().flat_map(|item| &item.offers);
    let known: BTreeSet<_> =
        offers.filter_map(|offer| offer.supplier.as_deref().map(Spellings::folded)).collect();
    let names = receipts.lines.iter().map(|line| &line.supplier).filter(|name| !name.is_empty());
    let strays = Vec::from_iter(BTreeSet::from_iter(
        names.filter(|name| !known.is_empty() && !known.contains(*name)),
    ));
    let nameless = receipts.lines.iter().find(|line| line.part.is_empty() && line.days.is_none());
    let file = &receipts.faults.file;
    let warnings = [
        (!strays.is_empty()).then(|| {
            format!("Suppliers of {file} that are not in the catalogue, so their lead times are not used: {}.", listed(&strays))
        }),
        nameless.map(|line| {
            format!("Open orders of {file}, as on line {}, name no part and are not counted; give --column HEADER=component.", line.line)
        }),
    ];
    warnings.into_iter().flatten()
}
