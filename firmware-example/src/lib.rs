//! The micro:bit controller without the micro:bit: its line protocol and its saved state.
//!
//! A [`Session`] takes bytes and button presses, writes replies, and keeps its state in any NOR
//! flash. The `controller` binary connects it to the board, and the host's tests to mocks.
//! [`shelf`] is a second program, made of the same parts.
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod button;
mod machine;
pub mod protocol;
pub mod saved;
mod session;
pub mod shelf;
mod table;
mod uptime;

pub use button::{Button, Buttons, Debouncer};
pub use session::{Next, Session};
// What `follow table` selects. `lotwise export` wrote that file, and can write yours.
pub use table::TABLE;
pub use uptime::Uptime;

/// The largest order size that the exact optimiser plans. A min/max rule has no such limit.
pub const MAX_ORDER: u32 = 24;

/// The most entries in a policy.
pub const MAX_LEN: usize = 24;

/// The numbers in the workspace that a [`Session`] borrows.
pub const WORKSPACE_LEN: usize = lotwise_core::controller::workspace_len(MAX_ORDER, MAX_LEN);

type Controller<'a> = lotwise_core::controller::Controller<'a, f32, MAX_LEN>;
type State = lotwise_core::controller::State<f32, MAX_LEN>;
