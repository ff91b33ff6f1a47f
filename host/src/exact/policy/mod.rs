//! Policies and rules that own their numbers.

mod list;
mod table;
mod thinned;

pub use crate::model::{MinMax, RuleKind};
pub use list::PolicyList;
pub(crate) use list::runs;
pub use table::PolicyTable;

/// A policy of either kind.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AnyPolicy {
    /// Orders when stock runs out, by queue length.
    List(PolicyList),
    /// Orders by queue length and stock.
    Table(PolicyTable),
}

impl AnyPolicy {
    /// The same policy as a table. A list orders at a stock of 0 only.
    pub fn to_table(&self) -> PolicyTable {
        match self {
            Self::List(list) => list.into(),
            Self::Table(table) => table.clone(),
        }
    }
}
