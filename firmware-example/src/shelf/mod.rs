//! A shelf of named bins, over the line protocol or Modbus RTU. docs/shelf.md is its manual.

mod command;
mod ledger;
mod modbus;
mod parse;
mod record;
mod reply;
mod session;
mod state;

pub use session::{Moment, Port, Session};
pub use state::Place;

/// The bins on a shelf, which are numbered from 1.
pub const BINS: usize = 32;

/// The most characters in a bin's name.
const LONGEST_NAME: usize = 24;

type Name = heapless::String<LONGEST_NAME, u8>;
