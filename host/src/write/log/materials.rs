//! Advice for several materials as words, as JSON and as an ERP's file.

use std::fmt;

use serde_json::{Value, json};

use crate::advise::{Advice, AdviceByMaterial};
use crate::write::erp::part_name;
use crate::write::{ErpOptions, ToJson};

impl AdviceByMaterial {
    /// The file for an ERP, with a row for each material.
    pub fn to_erp(&self, erp: &ErpOptions) -> String {
        erp.file_of_all(&self.materials)
    }

    /// What to know before importing that file.
    pub fn erp_notes(&self, erp: &ErpOptions) -> Vec<String> {
        let remarks = |advice: &Advice| [erp.notes(advice), advice.warnings()].concat();
        let mut notes = self.shared(remarks);
        for advice in &self.materials {
            let own = remarks(advice).into_iter().filter(|note| !notes.contains(note));
            notes.extend(
                own.map(|note| format!("{}: {note}", part_name(advice))).collect::<Vec<_>>(),
            );
        }
        notes
    }

    /// The remarks that hold for every material.
    fn shared(&self, remarks: impl Fn(&Advice) -> Vec<String>) -> Vec<String> {
        let mut shared = remarks(&self.materials[0]);
        for others in self.materials.iter().map(remarks) {
            shared.retain(|remark| others.contains(remark));
        }
        shared
    }
}

impl ToJson for AdviceByMaterial {
    fn to_json(&self) -> Value {
        let entry = |advice: &Advice| {
            let mut json = advice.to_json();
            json["material"] = json!(advice.shop.name);
            json
        };
        json!({ "materials": self.materials.iter().map(entry).collect::<Vec<_>>() })
    }
}

impl fmt::Display for AdviceByMaterial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let notes = self.shared(|advice| advice.shop.notes.clone());
        let warnings = self.shared(|advice| advice.shop.warnings.clone());
        for mut advice in self.materials.iter().cloned() {
            advice.shop.notes.retain(|note| !notes.contains(note));
            advice.shop.warnings.retain(|warning| !warnings.contains(warning));
            let name = part_name(&advice);
            writeln!(out, "{name}\n{}\n{advice}", "=".repeat(name.chars().count()))?;
        }
        notes.iter().try_for_each(|note| writeln!(out, "Note: {note}"))?;
        warnings.iter().try_for_each(|warning| writeln!(out, "\nWarning: {warning}"))
    }
}
