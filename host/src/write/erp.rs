//! Files that an ERP imports. Their triggers differ by one unit, so each has its own arithmetic.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::csv::Csv;
use super::numbers::share;
use crate::advise::{Advice, PricedRule};
use crate::model::{Erp, ErpOptions, ErpPart};
use crate::{Error, Result};

impl Erp {
    pub(super) fn rule(self, advice: &Advice) -> &PricedRule {
        advice.rule(self.kind()).unwrap_or(&advice.rules[0])
    }
}

pub(super) fn part_name(advice: &Advice) -> &str {
    advice.shop.name.as_deref().unwrap_or("PART")
}

impl ErpOptions {
    /// The file for one part, which the shop names. It has no row if [`ErpOptions::try_file`] fails.
    pub fn file(&self, advice: &Advice) -> String {
        self.try_file(advice).unwrap_or_else(|_| ErpFile::new(self).text())
    }

    /// The file for one part, which the shop names.
    ///
    /// # Errors
    ///
    /// For InvenTree, if neither the `id` nor the shop's name is an integer key.
    pub fn try_file(&self, advice: &Advice) -> Result<String> {
        let (code, name) = (part_name(advice), advice.shop.name.as_deref().unwrap_or_default());
        let part = match self.id.as_deref() {
            Some(id) => ErpPart { code, name, id, warehouse: "" },
            None if self.system == Erp::InvenTree => ErpPart { id: code, ..ErpPart::default() },
            None => ErpPart { code, ..ErpPart::default() },
        };
        let mut file = ErpFile::new(self);
        file.add(self.row(part, Some(advice))?)?;
        Ok(file.text())
    }

    /// A log names its materials and has no keys, so InvenTree gets no rows.
    pub(super) fn file_of_all(&self, parts: &[Advice]) -> String {
        let mut file = ErpFile::new(self);
        for advice in parts {
            let part = ErpPart { code: part_name(advice), ..ErpPart::default() };
            self.row(part, Some(advice)).and_then(|row| file.add(row)).ok();
        }
        file.text()
    }

    /// What to know before importing that file.
    pub fn notes(&self, advice: &Advice) -> Vec<String> {
        let (used, best) = (self.system.rule(advice), advice.best());
        let mut notes = vec![self.system.instructions().to_owned()];
        if advice.shop.name.is_none() && self.system != Erp::InvenTree {
            notes.push("The file calls the part PART. Give its code as --part.".to_owned());
        }
        if used.rule.kind() != best.rule.kind() && !advice.shop.is_overloaded() {
            let more = used.cost_per_product / best.cost_per_product - 1.0;
            let cost =
                if more > 0.0 { format!("{} more", share(more)) } else { "no more".to_owned() };
            notes.push(format!(
                "The file has the {} rule, which that system can run. It costs {cost} than the \
                 advice.",
                used.rule.kind()
            ));
        }
        notes.extend(advice.unwarned_miss(used));
        if self.system == Erp::ErpNext && used.rule.levels()[0] == 0 {
            notes.push(
                "The level is -1. If ERPNext refuses that, use 0, which holds one unit more."
                    .to_owned(),
            );
        }
        notes
    }

    /// One part's row. With no advice the part is not stocked, which each system takes zeros to mean.
    pub(super) fn row(&self, part: ErpPart<'_>, advice: Option<&Advice>) -> Result<ErpRow> {
        let rule = advice.map(|advice| &self.system.rule(advice).rule);
        let [min, max] = rule.map_or([0; 2], |rule| rule.levels().map(i64::from));
        let pack = rule.map_or(1, |rule| i64::from(rule.as_rule().packing().pack_size()));
        let (usual_place, numbers) = match self.system {
            Erp::Odoo => ("WH/Stock", vec![min, max, pack]),
            // Rounding down to packs from this max is rounding up from the true one.
            Erp::Odoo18 => ("WH/Stock", vec![min, max + pack - 1, pack]),
            Erp::Odoo19 => ("WH/Stock", vec![min, max]),
            Erp::ErpNext => {
                ("Stores", rule.map_or(vec![0, 0], |rule| vec![min - 1, rule.order_size().into()]))
            }
            Erp::InvenTree => return inventree_row(part, [min, max]),
        };
        if part.code.is_empty() {
            return Err(Error::Input(
                "the part has no name, which the ERP needs; fill it in".into(),
            ));
        }
        let own = Some(part.warehouse).filter(|own| !own.is_empty());
        let place = own.or(self.location.as_deref()).unwrap_or(usual_place);
        let last = match part.id {
            _ if self.system == Erp::ErpNext => "Purchase".to_owned(),
            "" => format!("lotwise_{}__{}", in_an_id(part.code), in_an_id(place)),
            own => own.to_owned(),
        };
        Ok(ErpRow { part: part.code.to_owned(), place: Some(place.to_owned()), numbers, last })
    }
}

fn inventree_row(part: ErpPart<'_>, levels: [i64; 2]) -> Result<ErpRow> {
    let key = part.id.parse::<u32>().ok().filter(|&key| key > 0 && key.to_string() == part.id);
    let cause = format!(
        "InvenTree needs the part's integer key, and {:?} is none; download its table of parts, \
         and give the ID in a column of that name or as --erp-id",
        part.id
    );
    let key = key.ok_or(Error::Input(cause))?;
    let last = part.name.to_owned();
    Ok(ErpRow { part: key.to_string(), place: None, numbers: levels.into(), last })
}

/// An external ID holds no space or dot. No two texts come out alike, and none has `__`.
fn in_an_id(text: &str) -> String {
    let spelt = |byte: u8| match byte.is_ascii_alphanumeric() || byte == b'-' {
        true => char::from(byte).to_string(),
        false => format!("_{byte:02x}"),
    };
    text.bytes().map(spelt).collect()
}

/// The cells of one rule, in the file's order.
pub(super) struct ErpRow {
    part: String,
    place: Option<String>,
    numbers: Vec<i64>,
    /// Odoo's external ID, ERPNext's kind of request, or InvenTree's name of the part.
    last: String,
}

/// Rows in the order of their parts, since ERPNext needs an item's warehouses together.
pub(super) struct ErpFile {
    system: Erp,
    order: HashMap<String, usize>,
    rows: BTreeMap<(usize, Option<String>), ErpRow>,
}

impl ErpFile {
    pub fn new(options: &ErpOptions) -> Self {
        Self { system: options.system, order: HashMap::default(), rows: BTreeMap::new() }
    }

    /// Refuses a second rule for one part in one place, which would undo the first.
    pub fn add(&mut self, row: ErpRow) -> Result<()> {
        let next = self.order.len();
        let key = (*self.order.entry(row.part.clone()).or_insert(next), row.place.clone());
        if self.rows.contains_key(&key) {
            let place = row.place.map(|place| format!(" in {place:?}")).unwrap_or_default();
            return Err(Error::Input(format!(
                "the ERP keeps one rule for {:?}{place}, so only its first row is used; merge the rows",
                row.part
            )));
        }
        self.rows.insert(key, row);
        Ok(())
    }

    /// ERPNext replaces all of an item's rules, so its other rows would delete the one that failed.
    pub fn leave_out(&mut self, failed_part: &str) {
        if let Some(&own) = self.order.get(failed_part).filter(|_| self.system == Erp::ErpNext) {
            self.rows.retain(|(part, _), _| *part != own);
        }
    }

    pub fn text(&self) -> String {
        // InvenTree would take a blank for the part's new name.
        let has_last = self.rows.values().all(|row| !row.last.is_empty());
        let header = match self.system {
            Erp::Odoo | Erp::Odoo18 => {
                "product_id,location_id,product_min_qty,product_max_qty,qty_multiple,id"
            }
            Erp::Odoo19 => "product_id,location_id,product_min_qty,product_max_qty,id",
            Erp::ErpNext => {
                "ID,reorder_levels.warehouse,reorder_levels.warehouse_reorder_level,\
                 reorder_levels.warehouse_reorder_qty,reorder_levels.material_request_type"
            }
            Erp::InvenTree if has_last => "id,minimum_stock,maximum_stock,name",
            Erp::InvenTree => "id,minimum_stock,maximum_stock",
        };
        // The ERP must find the very name, so it gets no guard against spreadsheet formulas.
        let (mut csv, mut previous) = (Csv::new(false), None);
        for row in self.rows.values() {
            // Named a second time, an item would lose the row before.
            let continues = self.system == Erp::ErpNext && previous == Some(&row.part);
            csv.plain((!continues).then_some(&row.part));
            row.place.iter().for_each(|place| csv.plain(Some(place)));
            row.numbers.iter().for_each(|number| csv.plain(Some(number)));
            if has_last {
                csv.plain(Some(&row.last));
            }
            csv.end_row();
            previous = Some(&row.part);
        }
        format!("{header}\n{}", String::from_utf8_lossy(&csv.into_bytes()))
    }
}
