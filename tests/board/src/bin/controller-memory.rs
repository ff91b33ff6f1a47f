//! Prints the flash and the RAM that the controller's firmware needs.

use lotwise_board_tests::{Emulated, Workday, longest_record, print_footprint};

const DEEP_CALLS: [&str; 9] = [
    // From here on no planning is in progress when a byte arrives.
    "set steps 0",
    // A number that is all but halfway between two floats takes the parser's slow path.
    "costs 16777217.000000000000000000000000000000001 1",
    "costs 290 1",
    "guess 0.8 1",
    "plan",
    "price 0,24,1,24,2,23,3,22,4,21,5,20,6,19,7,18,8,17,9,16,10,15,11,24",
    "status",
    "settings",
    "help",
];

/// These plan with a lead time that varies, and with every option.
const SUPPLIER_CALLS: [&str; 9] = [
    "costs 30 1",
    "guess 0.6 1",
    "set shortage_cost 5",
    "lead_time 20 5",
    "plan",
    "shift 8-12 13-17",
    "set bursts yes",
    "set service_level 0.97",
    "plan",
];

fn main() {
    print_footprint("controller", exercise);
}

fn exercise(board: &mut Emulated) {
    for line in DEEP_CALLS {
        assert!(!board.ask(line).contains("error"), "{line} was refused");
    }
    // These fill the flash, so that old pages are cleared.
    let mut workday = Workday::new(1);
    for _ in 0..1500 {
        let reply = board.ask(&workday.event().1);
        workday.hear(&reply);
    }
    // The longest record is then written over every page, and read at the reset.
    for line in SUPPLIER_CALLS.map(str::to_owned).into_iter().chain(longest_record()) {
        assert!(!board.ask(&line).contains("error"), "{line} was refused");
    }
    for line in ["stock 0", "status", "policy", "orders"].repeat(150) {
        assert!(board.ask(line).starts_with("ok"), "{line} was refused");
    }
}
