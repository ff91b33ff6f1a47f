//! Policies that own their sizes, as text, in files and as source code.

mod file;
mod list;
mod min_max;
mod source;
mod table;

pub(crate) use file::stored;
pub use list::PolicyList;
pub use min_max::{MinMax, RuleKind};
pub use source::Language;
pub(crate) use source::source_name;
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
