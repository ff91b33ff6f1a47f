//! Files that an ERP imports. Their triggers differ by one unit, so each has its own arithmetic.

use super::csv::Csv;
use super::numbers::share;
use crate::advise::{Advice, PricedRule};
use crate::model::MinMax;
use crate::model::{Erp, ErpOptions};

impl Erp {
    fn rule(self, advice: &Advice) -> &PricedRule {
        advice.rule(self.kind()).unwrap_or(&advice.rules[0])
    }
}

pub(super) fn part_name(advice: &Advice) -> &str {
    advice.shop.name.as_deref().unwrap_or("PART")
}

impl ErpOptions {
    /// The file for one part, which the shop names.
    pub fn file(&self, advice: &Advice) -> String {
        self.file_of_all(std::slice::from_ref(advice))
    }

    pub(super) fn file_of_all(&self, parts: &[Advice]) -> String {
        let mut csv = Csv::new(false);
        parts.iter().for_each(|advice| self.row(part_name(advice), Some(advice), &mut csv));
        self.header().to_owned() + &String::from_utf8_lossy(&csv.into_bytes())
    }

    /// What to know before importing that file.
    pub fn notes(&self, advice: &Advice) -> Vec<String> {
        let (used, best) = (self.system.rule(advice), advice.best());
        let mut notes = vec![self.system.instructions().to_owned()];
        if advice.shop.name.is_none() {
            notes.push(
                "Replace PART in the file by the part's name or id, or give --part.".to_owned(),
            );
        }
        if used.rule.kind() != best.rule.kind() && !advice.shop.is_overloaded() {
            let more = used.cost_per_product / best.cost_per_product - 1.0;
            let cost =
                if more > 0.0 { format!("{} more", share(more)) } else { "no more".to_owned() };
            notes.push(format!("The file has the {} rule, which that system can run. It costs {cost} than the advice.", used.rule.kind()));
        }
        if self.system == Erp::ErpNext && used.rule.levels()[0] == 0 {
            notes.push(
                "The level is -1. If ERPNext refuses that, use 0, which holds one unit more."
                    .to_owned(),
            );
        }
        notes
    }

    pub(super) fn header(&self) -> &'static str {
        match self.system {
            Erp::Odoo => "product_id,location_id,product_min_qty,product_max_qty,qty_multiple\n",
            Erp::Odoo19 => "product_id,location_id,product_min_qty,product_max_qty\n",
            Erp::ErpNext => {
                "ID,reorder_levels.warehouse,reorder_levels.warehouse_reorder_level,\
                 reorder_levels.warehouse_reorder_qty,reorder_levels.material_request_type\n"
            }
            Erp::InvenTree => "id,minimum_stock\n",
        }
    }

    /// With no advice the part is not stocked, which each system takes zeros to mean.
    pub(super) fn row(&self, part: &str, advice: Option<&Advice>, csv: &mut Csv) {
        let rule = advice.map(|advice| &self.system.rule(advice).rule);
        let ([min, max], location) =
            (rule.map_or([0; 2], MinMax::levels), self.location.as_deref());
        // The ERP must find the very name, so it gets no guard against spreadsheet formulas.
        csv.plain(Some(part));
        match self.system {
            Erp::Odoo | Erp::Odoo19 => {
                csv.plain(location.or(Some("WH/Stock")));
                [min, max].into_iter().for_each(|level| csv.plain(Some(level)));
                if self.system == Erp::Odoo {
                    csv.plain(Some(rule.map_or(1, |rule| rule.as_rule().packing().pack_size())));
                }
            }
            Erp::ErpNext => {
                csv.plain(location.or(Some("Stores")));
                csv.plain(Some(rule.map_or(0, |_| i64::from(min) - 1)));
                csv.plain(Some(rule.map_or(0, MinMax::order_size)));
                csv.plain(Some("Purchase"));
            }
            Erp::InvenTree => csv.plain(Some(min)),
        }
        csv.end_row();
    }
}
