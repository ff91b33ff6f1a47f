//! A part and its answer as JSON, with the fields that `lotwise optimize` has.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::answer::Answer;
use super::cell::Cell;
use super::columns::Columns;
use crate::policy::AnyPolicy;

pub(super) struct Record<'a> {
    pub(super) columns: &'a Columns,
    pub(super) cells: &'a [Cell<'a>],
    pub(super) outcome: &'a Result<Answer, String>,
}

impl Serialize for Record<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for (column, cell) in self.columns.list.iter().zip(self.cells) {
            map.serialize_entry(&column.name, cell)?;
        }
        if let Ok(answer) = self.outcome {
            let baseline = match &answer.policy {
                AnyPolicy::List(list) => {
                    map.serialize_entry("policy", list.sizes())?;
                    "best_constant"
                }
                AnyPolicy::Table(table) => {
                    map.serialize_entry("table", &table.rows())?;
                    "best_fixed"
                }
            };
            map.serialize_entry("cost_per_product", &answer.cost_per_product)?;
            map.serialize_entry("gap_bound", &answer.gap_bound)?;
            map.serialize_entry(baseline, &answer.baseline)?;
            map.serialize_entry("saving_per_product", &answer.saving())?;
            if let Some(note) = &answer.note {
                map.serialize_entry("lead_time_note", note)?;
            }
        }
        map.serialize_entry("error", &self.outcome.as_ref().err())?;
        map.end()
    }
}
