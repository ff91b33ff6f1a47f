//! Policy files and rule files: each a small JSON object with a format name and a version.

use std::fmt::Display;
use std::path::Path;

use lotwise_core::min_max::{Packing, Row};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::exact::policy::{AnyPolicy, MinMax, PolicyList, PolicyTable, RuleKind};
use crate::table::{self, input};
use crate::{Error, Result};

/// What a file holds, its version, and the command that writes it.
pub(crate) struct StoredFormat {
    pub holds: &'static str,
    pub version: u64,
    command: &'static str,
}

pub(crate) const POLICY_FILE: StoredFormat =
    StoredFormat { holds: "policy", version: 1, command: "optimize" };
pub(crate) const RULE_FILE: StoredFormat =
    StoredFormat { holds: "rule", version: 1, command: "advise" };

/// What every version has.
#[derive(Deserialize)]
struct Heading {
    format: String,
    version: u64,
}

#[derive(Deserialize)]
struct PolicyBody {
    policy: Option<Vec<u32>>,
    table: Option<Vec<Vec<u32>>>,
}

#[derive(Deserialize)]
struct RuleBody {
    kind: RuleKind,
    min_order: u32,
    pack_size: u32,
    rows: Vec<Row>,
}

impl StoredFormat {
    fn is_of(&self, text: &str) -> bool {
        serde_json::from_str(text)
            .is_ok_and(|heading: Heading| heading.format == format!("lotwise-{}", self.holds))
    }

    fn unreadable(&self, cause: impl Display) -> Error {
        let Self { holds, command, .. } = self;
        Error::Input(format!(
            "not a {holds} file ({cause}); `lotwise {command} --output FILE` writes one"
        ))
    }

    fn body<B: DeserializeOwned>(&self, text: &str) -> Result<B> {
        let Self { holds, version, .. } = *self;
        let heading: Heading =
            serde_json::from_str(text).map_err(|cause| self.unreadable(cause))?;
        if !self.is_of(text) {
            return Err(self.unreadable(format_args!("its format is not \"lotwise-{holds}\"")));
        }
        if heading.version != version {
            return Err(Error::Input(format!(
                "the {holds} file has version {}, and this lotwise reads version {version}; install a newer lotwise",
                heading.version
            )));
        }
        serde_json::from_str(text).map_err(|cause| self.unreadable(cause))
    }
}

/// What a policy file or a rule file holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Saved {
    /// What `lotwise optimize` saves.
    Policy(AnyPolicy),
    /// What `lotwise advise` saves.
    Rule(MinMax),
}

impl Saved {
    /// Reads a file of either kind, in whatever encoding an editor left it.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or as [`AnyPolicy::from_json`] and [`MinMax::from_json`].
    pub fn read(path: &Path) -> Result<Self> {
        read(path, |text| match RULE_FILE.is_of(text) {
            true => MinMax::from_json(text).map(Self::Rule),
            false => AnyPolicy::from_json(text).map(Self::Policy),
        })
    }
}

fn read<T>(path: &Path, parse: impl Fn(&str) -> Result<T>) -> Result<T> {
    let (text, _) = table::read_text(path, None)?;
    parse(&text).map_err(|cause| Error::Input(format!("{}: {cause}", input::name(path).display())))
}

impl AnyPolicy {
    /// Reads a policy file, in whatever encoding an editor left it.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or as [`AnyPolicy::from_json`].
    pub fn read(path: &Path) -> Result<Self> {
        read(path, Self::from_json)
    }

    /// Parses the contents of a policy file.
    ///
    /// # Errors
    ///
    /// If the text is no policy file, has a later version, or holds a policy that is not valid.
    pub fn from_json(text: &str) -> Result<Self> {
        if RULE_FILE.is_of(text) {
            let cause = "this file holds a min/max rule, which only `lotwise export` takes; to \
                         price one, give `lotwise advise` its --current-min and --current-max";
            return Err(Error::Input(cause.into()));
        }
        match POLICY_FILE.body(text)? {
            PolicyBody { policy: Some(sizes), table: None } => {
                Ok(Self::List(PolicyList::new(sizes)?))
            }
            PolicyBody { policy: None, table: Some(rows) } => {
                Ok(Self::Table(PolicyTable::from_rows(&rows)?))
            }
            _ => Err(POLICY_FILE.unreadable("it must have either \"policy\" or \"table\"")),
        }
    }
}

impl MinMax {
    /// Parses the contents of a rule file.
    ///
    /// # Errors
    ///
    /// If the text is no rule file, has a later version, or holds a rule that is not valid.
    pub fn from_json(text: &str) -> Result<Self> {
        let body: RuleBody = RULE_FILE.body(text)?;
        Self::new(body.kind, &body.rows, Packing::new(body.min_order, body.pack_size)?)
    }
}
