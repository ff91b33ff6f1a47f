//! The rules in force: last month's output, or an ERP's export.

use std::path::Path;

use foldhash::HashMap;

use super::faults::Faults;
use crate::model::Erp;
use crate::table::records::{Holds, Records, Role};
use crate::table::{Source, Spellings};
use crate::{Error, Result, SheetOptions};

const PART: Role = Role { name: "part", holds: Holds::Text, is_needed: true };
const WAREHOUSE: Role = Role { name: "warehouse", holds: Holds::Text, is_needed: false };
const MIN: Role = Role { name: "rule_min", holds: Holds::Quantities, is_needed: false };
const MAX: Role = Role { name: "rule_max", holds: Holds::Quantities, is_needed: false };
const LEVEL: Role = Role { name: "rule_level", holds: Holds::Quantities, is_needed: false };
const SIZE: Role = Role { name: "rule_size", holds: Holds::Quantities, is_needed: false };
const MULTIPLE: Role = Role { name: "rule_multiple", holds: Holds::Quantities, is_needed: false };
const DEMAND: Role = Role { name: "rule_demand", holds: Holds::Quantities, is_needed: false };

/// A min and a max for each part.
pub struct PreviousRules {
    /// By the part's folded code.
    rules: HashMap<String, Vec<PreviousRule>>,
    pub(crate) faults: Faults,
}

pub(crate) struct PreviousRule {
    warehouse: String,
    levels: [u32; 2],
    /// Odoo's pack size, or 1.
    multiple: u32,
    /// The yearly demand that it was for, if lotwise made it.
    pub demand: Option<f64>,
}

impl PreviousRule {
    /// The `[min, max]` that round an order up to whole packs, as those of lotwise do.
    pub fn levels_in(&self, system: Option<Erp>) -> [u32; 2] {
        let [min, max] = self.levels;
        let rounded_off = if system == Some(Erp::Odoo18) { self.multiple - 1 } else { 0 };
        [min, max.saturating_sub(rounded_off).max(min)]
    }
}

impl PreviousRules {
    /// Reads a table with a part, and a min and a max or a reorder level and a quantity.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or lacks a column. A bad row is left out, with a warning in the plan.
    pub fn read(path: &Path, options: &SheetOptions) -> Result<Self> {
        let mut faults = Faults::of(path);
        let roles = [PART, WAREHOUSE, MIN, MAX, LEVEL, SIZE, MULTIPLE, DEMAND];
        let table = Records::open(Source::table(path)?, &roles, options, &[]);
        let mut table = table.map_err(|cause| faults.refusal(cause))?;
        if table
            .column(MIN)
            .or(table.column(LEVEL))
            .and(table.column(MAX).or(table.column(SIZE)))
            .is_none()
        {
            return Err(faults.refusal(
                "it has no min and max; name them with --column HEADER=rule_min and HEADER=rule_max",
            ));
        }
        let mut rules = HashMap::<_, Vec<_>>::default();
        let mut part = None;
        while table.advance()? {
            // ERPNext names an item only on the row of its first warehouse.
            let above = part.filter(|_| table.column(LEVEL).is_some());
            part = table.text(PART).map(str::to_owned).or(above);
            match (&part, rule(&table)) {
                (Some(part), Ok(rule)) => {
                    rules.entry(Spellings::folded(reference(part))).or_default().extend(rule)
                }
                (_, Err(cause)) => faults.leave_out(&cause.on_line(table.row.line())),
                _ => {}
            }
        }
        if rules.is_empty() { Err(faults.nothing_read()) } else { Ok(Self { rules, faults }) }
    }

    /// A part's rule in this warehouse, or its only one where the part is kept in one place.
    pub(crate) fn of(&self, part: &str, warehouse: Option<&str>) -> Option<&PreviousRule> {
        let rules = self.rules.get(&Spellings::folded(part))?;
        let own = rules
            .iter()
            .find(|rule| Some(&rule.warehouse) == warehouse.map(Spellings::folded).as_ref());
        own.or(rules
            .first()
            .filter(|only| rules.len() == 1 && (warehouse.is_none() || only.warehouse.is_empty())))
    }
}

/// Odoo exports a part as `[REF] Name`.
fn reference(part: &str) -> &str {
    part.strip_prefix('[').and_then(|rest| rest.split_once(']')).map_or(part, |(code, _)| code)
}

fn rule(table: &Records) -> Result<Option<PreviousRule>> {
    let number = |role| Ok::<_, Error>(table.quantity(role)?.map(|(number, _)| number));
    // ERPNext orders at its level, and not below it, unless that and its quantity are both zero.
    let is_off = number(SIZE)? == Some(0.0);
    let above = |level: f64| if is_off && level == 0.0 { 0.0 } else { level + 1.0 };
    let min = number(MIN)?.or(number(LEVEL)?.map(above));
    let max = number(MAX)?.or(min.zip(number(SIZE)?).map(|(min, size)| min + size.max(1.0) - 1.0));
    let Some((min, max)) = min.zip(max) else { return Ok(None) };
    if !(0.0..=max).contains(&min) {
        return Err(Error::Input(format!("a min of {min} does not go with a max of {max}")));
    }
    let warehouse = Spellings::folded(table.text(WAREHOUSE).unwrap_or_default());
    Ok(Some(PreviousRule {
        warehouse,
        levels: [min, max].map(|level| level.ceil() as u32),
        multiple: number(MULTIPLE)?.map_or(1, |units| units.max(1.0) as u32),
        demand: number(DEMAND)?,
    }))
}
