//! The columns that say what an ERP knows each part by.

use super::Parts;
use super::columns::Columns;
use super::names::part_name_rank;
use crate::model::{Erp, ErpPart};
use crate::read::Value;
use crate::table::{likeness, words};
use crate::{Error, Result};

/// Places among a row's cells.
#[derive(Clone, Copy)]
pub(crate) struct ErpColumns {
    system: Erp,
    code: usize,
    /// Odoo's exports begin with an `id` that is no part's code.
    code_beside_id: Option<usize>,
    name: Option<usize>,
    warehouse: Option<usize>,
    id: Option<usize>,
}

impl Parts {
    /// Finds them among the columns that hold no input, and notes which it took.
    pub fn erp_columns(&mut self, system: Erp) -> Result<ErpColumns> {
        let found = ErpColumns::find(&self.columns, system, &mut self.notes)?;
        self.columns.required_name = Some(found.code).filter(|&code| found.id != Some(code));
        Ok(found)
    }
}

impl ErpColumns {
    fn find(columns: &Columns, system: Erp, notes: &mut Vec<String>) -> Result<Self> {
        let header = |place: usize| &columns.list[place].header;
        let free =
            || (0..columns.list.len()).filter(|&place| columns.list[place].heading.is_none());
        let named = |role: &str| {
            let rank = |place| Some((likeness(role, &words(header(place)))?.rank, place));
            free().filter_map(rank).min().map(|(_, place)| place)
        };
        let cause = "an ERP file needs each part's name; add a column such as part or sku";
        let code = columns.part_name().ok_or_else(|| Error::invalid("erp", cause))?;
        let (id, warehouse) = match system {
            Erp::InvenTree => (named("erp.key"), None),
            Erp::ErpNext => (None, named("warehouse").or(named("erp.location"))),
            _ => (named("erp.rule"), named("erp.location").or(named("warehouse"))),
        };
        let others = free().filter(|&place| ![id, warehouse].contains(&Some(place)));
        let code_beside_id =
            others.min_by_key(|&place| part_name_rank(header(place)).unwrap_or(usize::MAX));

        notes.push(match (system, id) {
            (Erp::InvenTree, None) => {
                let cause = "InvenTree takes only its own integer keys, and a numeric SKU would \
                    update another part; download its table of parts as CSV, and add the columns \
                    ID and Name to the parts list";
                return Err(Error::invalid("erp", cause));
            }
            (Erp::InvenTree, Some(id)) => {
                format!("InvenTree's keys are taken from the column {:?}.", header(id))
            }
            (_, Some(id)) if id == code => {
                let other = header(code_beside_id.unwrap_or(code));
                format!(
                    "The ERP's parts are named as in the column {:?}, or in {other:?} where that \
                     holds an external ID.",
                    header(id)
                )
            }
            _ => format!("The ERP's parts are named as in the column {:?}.", header(code)),
        });
        notes.extend(warehouse.map(|place| {
            let header = header(place);
            format!("Each rule is for the place in the column {header:?}, or else for --location.")
        }));
        Ok(Self { system, code, code_beside_id, name: named("erp.name"), warehouse, id })
    }

    pub fn part<'a>(&self, cells: &[Value<'a>]) -> ErpPart<'a> {
        let text = |place: Option<usize>| place.and_then(|at| cells[at].text()).unwrap_or_default();
        let (mut code, mut id) = (text(Some(self.code)), text(self.id));
        if self.system.is_odoo() {
            let is_rule = is_odoo_rule(id);
            if self.id == Some(self.code) && (is_rule || id.is_empty() || id.starts_with("__")) {
                code = text(self.code_beside_id);
            }
            id = if is_rule { id } else { "" };
        }
        ErpPart { code, name: text(self.name), warehouse: text(self.warehouse), id }
    }
}

/// An export of products has their external IDs too, and Odoo refuses those for a rule.
fn is_odoo_rule(id: &str) -> bool {
    id.contains("orderpoint") || id.trim_start_matches("__import__.").starts_with("lotwise_")
}
