//! Rule files: a small JSON object with a format name and a version.

use std::path::Path;

use lotwise_core::min_max::{Packing, Row};
use serde::Deserialize;

use crate::policy::{MinMax, RuleKind};
use crate::{Error, Result, sheet};

pub(crate) const RULE_FORMAT: &str = "lotwise-rule";
pub(crate) const RULE_VERSION: u64 = 1;

#[derive(Deserialize)]
struct Body {
    kind: RuleKind,
    min_order: u32,
    pack_size: u32,
    rows: Vec<Row>,
}

impl MinMax {
    /// Reads a rule file, or gives `None` if the file is of another kind.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or as [`MinMax::from_json`].
    pub fn read(path: &Path) -> Result<Option<Self>> {
        let (text, _) = sheet::read_text(path, None)?;
        let blame = |cause| Error::invalid("policy_file", format!("{}: {cause}", path.display()));
        text.contains(RULE_FORMAT).then(|| Self::from_json(&text).map_err(blame)).transpose()
    }

    /// Parses the contents of a rule file.
    ///
    /// # Errors
    ///
    /// If the text is no rule file, has a later version, or holds a rule that is not valid.
    pub fn from_json(text: &str) -> Result<Self> {
        let body: Body = crate::policy::stored(text, "rule", RULE_FORMAT, RULE_VERSION, "advise")?;
        Self::new(body.kind, &body.rows, Packing::new(body.min_order, body.pack_size)?)
    }
}
