use lotwise_board_tests::{MockFlash, field};
use lotwise_firmware::protocol::LONGEST_LINE;

use crate::{with_board, with_new_board};

const REFUSED: [(&[u8], &str); 31] = [
    (b"order 5", "unknown_command"),
    (b"arrive", "unknown_command"),
    (b"arri\x00ved", "noise"),
    (b"\xff\xfe", "noise"),
    (b"\x1b[A", "noise"),
    (b"stock 3\xe9\x08", "noise"),
    (b"finished", "no_job"),
    (b"delivered", "no_order"),
    (b"arrived @999", "time_backward"),
    (b"arrived @1800000000", "time_jump"),
    (b"arrived #6", "stale_id"),
    (b"arrived #7", "stale_id"),
    (b"arrived 3", "usage"),
    (b"arrived @1500.5", "usage"),
    (b"arrived @2000 @3000", "usage"),
    (b"stock -1", "usage"),
    (b"stock 4294967296", "usage"),
    (b"costs 30", "usage"),
    (b"costs 30,5 1", "usage"),
    (b"follow 0 4", "usage"),
    (b"follow 1,2,3,4,5,6,7,8,9,1,2,3,4,5,6,7,8,9,1,2,3,4,5,6,7", "usage"),
    (b"erase", "usage"),
    (b"delivered 4294967295", "bad_value"),
    (b"costs -30 1", "bad_value"),
    (b"costs nan 1", "bad_value"),
    (b"costs 30 0", "bad_value"),
    (b"guess 0 1", "bad_value"),
    (b"guess 1e-45 1", "bad_value"),
    (b"set memory 1", "bad_value"),
    (b"follow 4,0,4", "bad_value"),
    (b"price 4000000000", "bad_value"),
];

#[test]
fn each_bad_line_gets_one_error_and_changes_nothing() {
    let flash = MockFlash::blank(8);
    with_board(&flash, |board| {
        board.tell(&["stock 3 @1000 #7"]);
        let before = (board.describe(), flash.bytes());
        let long = format!("arrived{}", " ".repeat(100_000));
        for (line, code) in REFUSED.into_iter().chain([(long.as_bytes(), "too_long")]) {
            let reply = board.send(&[line, b"\r\n"].concat());
            assert!(reply.starts_with(&format!("error {code}: ")), "{code}: {reply}");
            assert_eq!(reply.lines().count(), 1);
            assert!((board.describe(), flash.bytes()) == before, "{reply}");
        }
    });
}

#[test]
fn the_longest_line_is_accepted() {
    with_new_board(|board| {
        assert!(board.ask(&format!("{:>LONGEST_LINE$}", "arrived")).starts_with("ok"));
        assert!(board.ask(&format!(" {:>LONGEST_LINE$}", "arrived")).starts_with("error too_long"));
    });
}

#[test]
fn a_job_cannot_finish_without_stock() {
    with_new_board(|board| {
        board.tell(&["arrived"]);
        assert!(board.ask("finished #1").starts_with("error no_stock: "));
        // A refused event does not use up its id.
        assert_eq!(field(&board.tell(&["delivered", "finished #1"]), "repeat"), "no");
    });
}

#[test]
fn an_event_that_cannot_be_saved_is_undone() {
    let flash = MockFlash::blank(8);
    with_board(&flash, |board| {
        board.tell(&["follow table", "stock 0 @100"]);
        let before = board.describe();
        flash.cut_power_after(3, 0);
        for line in ["arrived @500 #1", "follow 4", "clock 9"] {
            assert!(board.ask(line).starts_with("error flash_failed: "));
            assert_eq!(board.describe(), before);
        }
        flash.restore_power();
        assert_eq!(field(&board.tell(&["arrived #1", "status"]), "time"), "100");
    });
}
