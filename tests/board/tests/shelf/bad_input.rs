use lotwise_board_tests::{seeded, with_shelf};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::with_bin_3;

const REFUSED: [(&str, &str); 29] = [
    ("bin 0 stock 1", "unknown_bin"),
    ("bin 33 stock 1", "unknown_bin"),
    ("bin washers wanted 1", "unknown_bin"),
    ("bin 9 wanted 1", "unknown_bin"),
    ("bin 9 status", "unknown_bin"),
    ("bin 4 weighs -1", "bad_value"),
    ("bin 4 weighs 1e12", "bad_value"),
    ("bin 4 weighs nan", "bad_value"),
    ("bin 4 weighs heavy", "usage"),
    ("bin 3 weighs 1840", "no_unit_weight"),
    ("bin 3 unit_weight 0", "bad_value"),
    ("bin 3 wanted 1 @349199", "time_backward"),
    ("bin 4 weighs 500 @349199", "time_backward"),
    ("bin 3 wanted 1 @99999999", "time_jump"),
    ("bin 3 wanted 2 #7", "stale_id"),
    ("bin 4 wanted 1 #7", "stale_id"),
    ("bin 3 wanted 1 #6", "stale_id"),
    ("bin 3 wanted -1", "usage"),
    ("bin 3 wanted 4000000000", "bad_value"),
    ("bin 3 delivered", "no_order"),
    ("bin 3 delivered 4 number=9", "no_order"),
    ("bin 9 service_level 97", "bad_value"),
    ("bin 3 name NUTS", "bad_value"),
    ("bin 3 name 5", "bad_value"),
    ("bin 3 name a-name-of-twenty-five-abc", "usage"),
    ("bin 3 dance", "unknown_command"),
    ("bin", "usage"),
    ("shift Mon-Fri 8", "bad_value"),
    ("modbus 248", "usage"),
];

#[test]
fn each_fault_gets_its_error_and_changes_nothing() {
    with_bin_3(|shelf, flash| {
        shelf.tell(&["bin 4 name nuts", "bin 4 unit_weight 2", "bin 3 wanted 1 @349200 #7"]);
        let before = (shelf.describe(), flash.bytes());
        for (line, code) in REFUSED {
            let reply = shelf.ask(line);
            assert!(reply.starts_with(&format!("error {code}: ")), "{line}: {reply}");
            assert!((shelf.describe(), flash.bytes()) == before, "{line}");
        }
    });
}

#[test]
fn any_line_gets_one_reply_and_leaves_a_state_that_loads() {
    let commands = "wanted delivered ordered stock weighs weighs name costs shortage_cost \
        service_level lead_time guess min_order pack_size capacity tare unit_weight status orders";
    let words = "0 1 2 7 300 99999999 4294967295 -1 -0 0.97 1e-45 1e-9 1e8 3e38 nan inf none \
        @400000 @9000000 #1 #2 number=1 number=70000";
    let [commands, words] = [commands, words].map(|all| all.split(' ').collect::<Vec<_>>());
    let mut random = seeded(1);
    with_bin_3(|shelf, flash| {
        for step in 0..6000 {
            let mut line = vec!["bin", ["3", "4"][step % 2], commands.choose(&mut random).unwrap()];
            line.extend((0..random.random_range(1..3)).map(|_| words.choose(&mut random).unwrap()));
            let (before, line) = (shelf.describe(), line.join(" "));
            let (reply, after) = (shelf.ask(&line), shelf.describe());
            assert!(
                reply.starts_with("ok") || reply.starts_with("error") && after == before,
                "{line}"
            );
            assert!(!reply.contains('\n') && !after.contains("=NaN") && !after.contains("sd=inf"));
            if step % 50 == 0 {
                assert!(with_shelf(flash, |shelf| shelf.greeting.contains("restored=yes")));
            }
        }
    });
}
