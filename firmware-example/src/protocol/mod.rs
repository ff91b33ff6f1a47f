//! The lines that go over the serial port. docs/controller.md describes them.

mod command;
mod line;
mod parse;
mod refusal;
pub(crate) mod reply;

pub use command::{Change, Command, Query, Report, Setting, Sizes};
pub use line::{LONGEST_LINE, LineReader};
pub use parse::parse;
pub use refusal::Refusal;

/// Rises only if a line that once worked changes its meaning.
pub const VERSION: u32 = 1;
