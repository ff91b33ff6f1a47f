//! The lines that go over the serial port. docs/controller.md describes them.

mod command;
mod line;
mod parse;
mod refusal;
pub(crate) mod reply;
pub(crate) mod sequence;
mod uart;
pub(crate) mod words;

pub use command::{Change, Command, Query, ROWS_PER_LINE, Report, Rows, Setting, Sizes};
pub(crate) use line::Listener;
pub use line::{LONGEST_LINE, LineReader};
pub use parse::parse;
pub(crate) use parse::usages;
pub use refusal::Refusal;
pub use uart::{RawByte, Received, Receiver, Uart};

/// Rises only if a line that once worked changes its meaning.
pub const VERSION: u32 = 1;
