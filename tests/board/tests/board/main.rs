mod bad_input;
mod commands;
mod corruption;
mod demand;
mod emulated;
mod parser;
mod power_cuts;
mod released;
mod saved_state;
mod signals;
mod supplier;
mod uart;

use lotwise_board_tests::{Hosted, MockFlash, workspace};

/// The pages of flash that the board uses.
const BOARD_PAGES: usize = 128;

/// Runs `work` on a board that has just been started with `flash`.
fn with_board<R>(flash: &MockFlash, work: impl FnOnce(&mut Hosted<'_>) -> R) -> R {
    work(&mut Hosted::start(flash, &mut workspace()))
}

fn with_new_board<R>(work: impl FnOnce(&mut Hosted<'_>) -> R) -> R {
    with_board(&MockFlash::blank(8), work)
}
