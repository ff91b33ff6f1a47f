//! Min/max rules, open orders and jobs of several units, as they are typed.

use lotwise_board_tests::{Hosted, MockFlash, field};
use lotwise_firmware::Button;

use crate::{with_board, with_new_board};

const MEDIUM: [&str; 3] = ["guess 0.6 1", "lead_time 20", "set shortage_cost 5"];

#[track_caller]
fn assert_fields(reply: &str, expected: &str) {
    for (name, value) in expected.split(' ').map(|pair| pair.split_once('=').unwrap()) {
        assert_eq!(field(reply, name), value, "{name} in {reply}");
    }
}

/// Orders 1, 2 and 3 are open, for 8, 9 and 10 units.
fn with_three_orders(work: impl FnOnce(&mut Hosted<'_>)) {
    with_new_board(|board| {
        board.tell(&["follow rule 0:0:0", "ordered 8", "ordered 9", "ordered 10"]);
        work(board);
    });
}

#[test]
fn planning_for_the_lead_time_starts_with_a_shortage_cost_and_ends_with_it() {
    with_new_board(|board| {
        let exact = board.tell(&["guess 0.6 1", "plan"]);
        assert_eq!(board.tell(&["lead_time 20", "plan"]), exact);
        // The old policy holds until the rule is ready.
        let waiting = exact.replace("planning=no", "planning=yes");
        assert_eq!(board.tell(&["set shortage_cost 5", "policy"]), waiting);
        board.idle();
        assert!(board.ask("policy").starts_with("ok follow=adaptive rule=0:14:21,1:15:22,"));
        assert!(board.ask("price").starts_with("error bad_value: "));
        assert_eq!(board.tell(&["lead_time 0", "plan"]), exact);
        assert_eq!(board.tell(&["lead_time 20", "plan", "set shortage_cost none", "plan"]), exact);
    });
}

#[test]
fn orders_may_be_far_larger_than_the_exact_optimiser_s() {
    with_new_board(|board| {
        board.tell(&[
            "costs 80 0.02",
            "guess 40 50",
            "lead_time 14",
            "set shortage_cost 1",
            "plan",
        ]);
        assert_eq!(field(&board.ask("stock 581"), "order"), "577");
        // This shop gets the rule of one with no machine, whose economic size is 63,246.
        let reply = board.tell(&[
            "delivered",
            "costs 1e6 0.02",
            "lead_time 14",
            "plan",
            "stock 0",
            "arrived",
        ]);
        let size: u32 = field(&reply, "on_order").parse().unwrap();
        assert!((62_000..65_000).contains(&size), "{size}");
    });
}

#[test]
fn a_planned_rule_keeps_to_the_supplier_s_sizes() {
    let sizes = [("min_order 12", "12"), ("pack_size 5", "10"), ("max_order 6", "6")];
    for (setting, size) in sizes {
        with_new_board(|board| {
            board.tell(&MEDIUM);
            let reply = board.tell(&["plan", &format!("set {setting}"), "stock 13"]);
            assert_eq!(field(&reply, "order"), size, "{setting}");
        });
    }
}

#[test]
fn a_rule_comes_in_parts_and_is_followed_after_a_reset() {
    let flash = MockFlash::blank(8);
    let parts =
        ["follow rule 0:14:21, 4:18:25", "rows 10:22:30 20:30:39", "rows 10:22:30,20:30:39"];
    with_board(&flash, |board| board.tell(&parts));
    with_board(&flash, |board| {
        let rule = "ok follow=rule rule=0:14:21,4:18:25,10:22:30,20:30:39 planning=no";
        assert_eq!(board.ask("policy"), rule);
        assert_fields(&board.ask("stock 14"), "order=none number=none");
        assert_fields(&board.ask("arrived units=7"), "order=14 number=1 need=7");
        assert_fields(&board.ask("arrived units=13 #1"), "order=11 number=2 open_orders=2");
    });
    with_board(&flash, |board| {
        assert_fields(&board.ask("arrived units=13 #1"), "order=11 number=2 repeat=yes");
        assert_fields(&board.ask("finished"), "stock=7 need=13");
        assert!(board.ask("finished").starts_with("error no_stock: the job needs 13 units"));
        assert_fields(&board.ask("finished units=6"), "stock=1 need=0");
    });
}

#[test]
fn a_delivery_may_be_partial_or_overtake_another() {
    let cases = [
        ("delivered", "2:9:0,3:10:0"),
        ("delivered 3", "1:5:0,2:9:0,3:10:0"),
        ("delivered 10", "1:8:0,2:9:0"),
        ("delivered 20", "3:7:0"),
        ("delivered 0", "2:9:0,3:10:0"),
        ("delivered number=2", "1:8:0,3:10:0"),
        ("delivered 8 number=3", "1:8:0,2:9:0,3:2:0"),
        ("delivered 0 number=3", "1:8:0,2:9:0"),
        ("delivered 27", "none"),
        ("set deliveries instant", "none"),
    ];
    for (line, open) in cases {
        with_three_orders(|board| assert_eq!(field(&board.tell(&[line, "orders"]), "open"), open));
    }
}

#[test]
fn each_bad_rule_order_or_delivery_gets_one_error_and_changes_nothing() {
    let refused = [
        ("follow rule 0:5:4", "bad_value"),
        ("follow rule 3:1:4,2:1:4", "bad_value"),
        ("follow rule 0:1", "usage"),
        ("follow rule 0:1:2:3", "usage"),
        ("follow rule", "usage"),
        ("rows 30:5:4", "bad_value"),
        ("rows 24:1:4", "bad_value"),
        ("rows 30:1:4,31:1:4", "too_many"),
        ("ordered 5", "too_many"),
        ("ordered 0", "bad_value"),
        ("delivered 81", "no_order"),
        ("delivered 6 number=2", "no_order"),
        ("delivered number=17", "no_order"),
        ("delivered number=65537", "usage"),
        ("arrived units=0", "bad_value"),
        ("arrived units=2 units=3", "usage"),
        ("stock 4 units=2", "usage"),
        ("lead_time -1", "bad_value"),
        ("lead_time 0 3", "bad_value"),
        ("lead_time 5 nan", "bad_value"),
        ("lead_time 1e30", "bad_value"),
        ("set shortage_cost -1", "bad_value"),
        ("set min_order 51", "bad_value"),
        ("set lead_memory 1", "bad_value"),
    ];
    let flash = MockFlash::blank(8);
    with_board(&flash, |board| {
        assert!(board.ask("rows 1:2:3").starts_with("error bad_value: no rule has been given"));
        board.tell(&["set max_order 50", "follow rule 0:0:0"]);
        assert!(board.ask("delivered 5").starts_with("error no_order: "));
        (1..25).for_each(|need| _ = board.tell(&[&format!("rows {need}:0:0")]));
        board.tell(&["ordered 5"; 16]);
        let before = (board.describe(), flash.bytes());
        for (line, code) in refused {
            let reply = board.ask(line);
            assert!(reply.starts_with(&format!("error {code}: ")), "{line}: {reply}");
            assert_eq!(reply.lines().count(), 1);
            assert!((board.describe(), flash.bytes()) == before, "{reply}");
        }
    });
}

#[test]
fn a_seventeenth_order_waits_for_a_delivery_and_no_job_is_lost() {
    with_new_board(|board| {
        board.tell(&["follow rule 0:0:0,100:100:100"]);
        assert_fields(&board.tell(&["arrived"; 16]), "order=1 open_orders=16 order_waiting=no");
        assert_fields(&board.tell(&["arrived"; 3]), "order=none queue=19 order_waiting=yes");
        assert_fields(&board.ask("delivered"), "order=3 number=17 order_waiting=no");
    });
}

#[test]
fn an_overdue_order_and_held_up_jobs_are_reported() {
    with_new_board(|board| {
        board.tell(&["follow rule 0:0:2", "lead_time 10 1", "arrived"]);
        let lights = |board: &mut Hosted<'_>| [(); 2].map(|()| (board.wait(1), board.is_lit()).1);
        board.uptime = 14 * 3600 - 10;
        assert_eq!((field(&board.ask("status"), "overdue"), lights(board)), ("none", [true; 2]));
        board.uptime += 20;
        assert_eq!(field(&board.ask("status"), "overdue"), "1");
        assert_eq!(lights(board), [false, true]);
        assert_eq!(field(&board.ask("arrived @54000"), "overdue"), "1");

        board.tell(&["delivered @72000", "finished @73000", "finished @74000", "stock 5"]);
        board.tell(&["arrived @75000", "finished @76000", "arrived @77000", "finished @78000"]);
        assert_fields(&board.ask("status"), "overdue=none lead_time=15 finished=4 held_up=0.5");
    });
}

#[test]
fn both_buttons_together_report_the_oldest_order() {
    with_three_orders(|board| {
        let reply = board.press(Button::Delivered);
        assert!(reply.starts_with("button delivered ok order=none queue=0 stock=8 on_order=19 "));
    });
}
