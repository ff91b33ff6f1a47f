//! Min/max rules.

use std::fmt;
use std::str::FromStr;

use lotwise_core::min_max::{Packing, Row, Rule};

use crate::{Error, Result};

/// The need at which a forecast rule's rows end. No shop's jobs need more.
const FAR: u32 = 1_000_000_000;

/// What a min/max rule looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum RuleKind {
    /// Stock plus open orders, less what waiting jobs need. Odoo and ERPNext run this kind.
    Forecast,
    /// Stock plus open orders, as on a two-bin shelf.
    Plain,
    /// Stock plus open orders, against a min and a max for each need.
    ByQueue,
}

impl RuleKind {
    /// Every kind, from the one that is easiest to adopt.
    pub(crate) const ALL: [Self; 3] = [Self::Forecast, Self::Plain, Self::ByQueue];

    /// Its name in JSON and in flags.
    pub fn name(self) -> &'static str {
        match self {
            Self::Forecast => "forecast",
            Self::Plain => "plain",
            Self::ByQueue => "by_queue",
        }
    }
}

impl fmt::Display for RuleKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for RuleKind {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.to_lowercase().replace('-', "_");
        let kind = Self::ALL.into_iter().find(|kind| kind.name() == name);
        kind.ok_or_else(|| Error::invalid("kind", "the kind is forecast, plain or by_queue"))
    }
}

/// A checked min/max [`Rule`] that owns its rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MinMax {
    kind: RuleKind,
    rows: Vec<Row>,
    packing: Packing,
}

impl MinMax {
    /// A rule of any kind from its first row, or of [`RuleKind::ByQueue`] from all its `rows`.
    ///
    /// # Errors
    ///
    /// As [`Rule::new`], or if a level is over three billion.
    pub fn new(kind: RuleKind, rows: &[Row], packing: Packing) -> Result<Self> {
        let [min, max] = Rule::new(rows)?.levels(0);
        let top = max.checked_add(FAR).ok_or(lotwise_core::Error::OrderTooLarge)?;
        let rows = match kind {
            RuleKind::Forecast => vec![[0, min, max], [FAR, min + FAR, top]],
            RuleKind::Plain => vec![[0, min, max]],
            RuleKind::ByQueue => rows.to_vec(),
        };
        Ok(Self { kind, rows, packing })
    }

    /// What it looks at.
    pub fn kind(&self) -> RuleKind {
        self.kind
    }

    /// The rule, for deciding on orders.
    pub fn as_rule(&self) -> Rule<'_> {
        Rule::new(&self.rows).expect("the rows were checked").packed(self.packing)
    }

    /// `[min, max]` with no job waiting, which are the two numbers that an ERP takes.
    pub fn levels(&self) -> [u32; 2] {
        [self.rows[0][1], self.rows[0][2]]
    }

    /// The units in the smallest order with no job waiting.
    pub(crate) fn order_size(&self) -> u32 {
        let [min, max] = self.levels();
        self.packing.raised(max - min + 1)
    }

    /// Every min moved by `level`, and every max by `size` more than that.
    pub(crate) fn shifted(&self, level: i64, size: i64) -> Self {
        let moved =
            |value: u32, by: i64| (i64::from(value) + by).clamp(0, 2 * i64::from(FAR)) as u32;
        let row = |&[need, min, max]: &Row| {
            [need, moved(min, level), moved(max, level + size).max(moved(min, level))]
        };
        let rows: Vec<Row> = self.rows.iter().map(row).collect();
        Self::new(self.kind, &rows, self.packing).expect("shifting keeps rows valid")
    }

    /// The rule with each row's `[min, max]` changed. Those of a forecast rule are its first row's.
    pub(crate) fn with_levels(&self, change: impl Fn([u32; 2]) -> [u32; 2]) -> Self {
        let row = |&[need, min, max]: &Row| {
            let [min, max] = change([min, max]);
            [need, min, max]
        };
        let rows: Vec<Row> = self.rows.iter().map(row).collect();
        Self::new(self.kind, &rows, self.packing).expect("no min is above its max")
    }

    /// The rule that keeps no stock, and orders only what jobs need.
    pub(crate) fn nothing(&self) -> Self {
        self.with_kind(RuleKind::Forecast).with_levels(|_| [0, 0])
    }

    /// The same levels with no job waiting, as a rule of another kind.
    pub(crate) fn with_kind(&self, kind: RuleKind) -> Self {
        Self::new(kind, &self.rows[..1], self.packing).expect("the row was checked")
    }
}
