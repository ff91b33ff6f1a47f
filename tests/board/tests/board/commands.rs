use lotwise_board_tests::{MockFlash, field};
use lotwise_firmware::{Button, TABLE};

use crate::{with_board, with_new_board};

#[test]
fn the_manual_s_session_is_true() {
    let manual = include_str!("../../../../docs/controller.md");
    let blocks = manual.split("```text\n").skip(1);
    let mut lines = blocks.flat_map(|block| block.split("```").next().unwrap().lines());
    with_new_board(|board| {
        assert_eq!(board.greeting, lines.next().unwrap());
        while let Some(typed) = lines.next() {
            assert_eq!(board.ask(typed.strip_prefix("> ").unwrap()), lines.next().unwrap());
        }
    });
}

#[test]
fn the_manual_has_every_command_of_the_help() {
    let manual = include_str!("../../../../docs/controller.md");
    let help = with_new_board(|board| board.ask("help"));
    let usages: Vec<_> = help.lines().filter_map(|line| line.strip_prefix("info ")).collect();
    assert_eq!(usages.len(), 24);
    for name in usages.iter().map(|usage| usage.split(' ').next().unwrap()) {
        assert!(manual.contains(&format!("| `{name}")), "{name} is not in the manual");
    }
}

#[test]
fn any_line_ending_and_letter_case_work() {
    let replies = |text: &str| with_new_board(|board| board.send(text.as_bytes()));
    let expected = replies("arrived\ndelivered\nfinished\n");
    assert_eq!(expected.lines().count(), 3);
    assert_eq!(replies("arrived\rdelivered\rfinished\r"), expected);
    assert_eq!(replies("ARRIVED\r\nDelivered\r\n\r\n \t fInIsHeD \r\n"), expected);
    assert_eq!(replies("arrx\x08ived\ndeliveredd\x7f\n\x7ffinished\n"), expected);
}

#[test]
fn an_event_with_no_time_uses_the_board_s_clock() {
    let flash = MockFlash::blank(8);
    with_board(&flash, |board| {
        board.uptime = 50;
        assert_eq!(field(&board.tell(&["arrived", "status"]), "time"), "50");
        board.tell(&["arrived @7000"]);
        board.uptime = 80;
        assert_eq!(field(&board.tell(&["arrived", "status"]), "time"), "7030");
    });
    with_board(&flash, |board| {
        board.uptime = 5;
        assert_eq!(field(&board.tell(&["arrived", "status"]), "time"), "7035");
    });
}

#[test]
fn setting_the_clock_counts_no_time() {
    let rate = |lines: &[&str]| {
        with_new_board(|board| field(&board.tell(lines), "arrival_rate").to_owned())
    };
    let plain = rate(&["arrived @0", "arrived @600", "status"]);
    assert_eq!(rate(&["arrived @0", "clock 1800000000", "arrived @1800000600", "status"]), plain);
    assert_eq!(rate(&["arrived @9000", "clock 0", "arrived @600", "status"]), plain);
}

#[test]
fn the_first_arrival_after_the_clock_is_set_is_no_gap_of_zero() {
    let rate = |lines: &[&str]| {
        let flash = MockFlash::blank(8);
        lines.iter().for_each(|line| _ = with_board(&flash, |board| board.tell(&[line])));
        with_board(&flash, |board| field(&board.ask("status"), "arrival_rate").to_owned())
    };
    let guess = rate(&[]);
    assert_eq!(rate(&["clock 1000", "arrived @1000"]), guess);
    assert_eq!(rate(&["clock 1000", "stock 3 @1001", "arrived @1004"]), guess);
    assert_eq!(rate(&["arrived @0", "clock 90000", "arrived @90000"]), guess);
    // Jobs that do come together still count.
    assert_eq!(rate(&["clock 1000", "arrived", "arrived"]), rate(&["arrived", "arrived"]));
    assert_ne!(rate(&["arrived", "arrived"]), guess);
}

#[test]
fn an_event_that_is_sent_again_is_counted_once() {
    let flash = MockFlash::blank(8);
    let first = with_board(&flash, |board| board.tell(&["arrived #4294967295"]));
    let saved = flash.bytes();
    with_board(&flash, |board| {
        assert_eq!(board.ask("arrived #4294967295"), first.replace("repeat=no", "repeat=yes"));
        assert_eq!(flash.bytes(), saved);
        board.press(Button::Arrived);
        assert_eq!(field(&board.ask("arrived #4294967295"), "queue"), "2");
        assert_eq!(field(&board.ask("arrived #0"), "queue"), "3");
    });
}

#[test]
fn the_buttons_alone_run_a_shop_with_instant_deliveries() {
    with_new_board(|board| {
        board.tell(&["set deliveries instant"]);
        let arrived = "button arrived ok order=4 queue=1 stock=4 on_order=0 overloaded=no";
        assert_eq!(board.press(Button::Arrived), arrived);
        assert_eq!(field(&board.press(Button::Finished), "stock"), "3");
        assert!(board.press(Button::Finished).starts_with("button finished error no_job: "));
    });
}

#[test]
fn planning_is_done_while_idle_or_in_counted_steps() {
    with_new_board(|board| {
        assert_eq!(board.ask("policy"), "ok follow=adaptive sizes=0,4 planning=yes");
        board.idle();
        let planned = board.ask("policy");
        assert_eq!(field(&planned, "planning"), "no");

        board.tell(&["set steps 3", "costs 200 1"]);
        board.idle();
        let waiting = planned.replace("planning=no", "planning=yes");
        let replies = std::iter::repeat_with(|| board.ask("policy")).take(1000);
        assert!((10..1000).contains(&replies.take_while(|reply| *reply == waiting).count()));
        assert_eq!(field(&board.ask("policy"), "sizes"), "0,11,12,13,14,15");
    });
}

#[test]
fn a_fixed_policy_and_the_table_are_followed_after_a_reset() {
    let flash = MockFlash::blank(8);
    with_board(&flash, |board| board.tell(&["follow 0, 7, 90"]));
    with_board(&flash, |board| {
        assert_eq!(field(&board.ask("queue 5"), "order"), "90");
        board.tell(&["follow table"]);
    });
    with_board(&flash, |board| {
        let size = TABLE.order_size(usize::MAX, 0).to_string();
        assert_eq!(field(&board.tell(&["queue 1000", "delivered 0"]), "order"), size);
        assert_eq!(field(&board.tell(&["follow adaptive", "plan"]), "follow"), "adaptive");
    });
}

#[test]
fn overload_is_announced_and_met() {
    with_new_board(|board| {
        let reply = board.tell(&["guess 3 1", "arrived"]);
        assert_eq!((field(&reply, "order"), field(&reply, "overloaded")), ("8", "yes"));
        assert!(board.ask("price 4").starts_with("error overloaded: "));
    });
}
