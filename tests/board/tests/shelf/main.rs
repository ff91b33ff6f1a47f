mod bad_input;
mod command_line;
mod commands;
mod emulated;
mod modbus;
mod power_cuts;
mod saved_state;

use lotwise_board_tests::{HostedShelf, MockFlash, with_shelf};

/// The pages of flash that the board uses.
const BOARD_PAGES: usize = 128;

/// Bin 3 on a Monday at midnight, with 40 in stock.
const FIRST_LINES: [&str; 7] = [
    "clock 345600",
    "shift Mon-Fri 08:00-16:00",
    "bin 3 costs 30 1",
    "bin 3 lead_time 20",
    "bin 3 shortage_cost 20",
    "bin 3 guess 0.6",
    "bin 3 stock 40",
];

/// Runs `work` on a new shelf that has had those lines.
fn with_bin_3<R>(work: impl FnOnce(&mut HostedShelf<'_>, &MockFlash) -> R) -> R {
    let flash = MockFlash::blank(10);
    with_shelf(&flash, |shelf| {
        shelf.tell(&FIRST_LINES);
        work(shelf, &flash)
    })
}
