//! Prints the flash and the RAM that the shelf's firmware needs.

use lotwise_board_tests::{Emulated, ShelfDay, print_footprint, read_frame, write_frame};

const DEEP_CALLS: [&str; 6] = [
    // A number that is all but halfway between two floats takes the parser's slow path.
    "bin 1 costs 16777217.000000000000000000000000000000001 1",
    "shift Mon-Fri 6-10 10:15-13 14-22, Sat 6-12",
    "bin 2 status",
    "bin 2 settings",
    "status",
    "modbus 1",
];

fn main() {
    print_footprint("shelf", exercise);
}

/// Fills the flash by lines and again by Modbus, so that both clear old pages.
fn exercise(board: &mut Emulated) {
    let mut day = ShelfDay::new(32, 1);
    board.tell(&day.first_lines());
    for _ in 0..250 {
        let reply = board.ask(&day.line());
        day.hear(&reply);
    }
    board.tell(&DEEP_CALLS);
    for id in 1000..1030 {
        let wanted = write_frame(1, &[id, 1, 1, 3, 1_701_000_000 + 9000 * id]);
        assert_eq!(board.exchange(&wanted, 8)[1], 16);
        assert_eq!(board.exchange(&read_frame(1, 100, 100), 205)[1], 3);
    }
    board.tell(&["modbus off"]);
}
