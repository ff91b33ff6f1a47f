use lotwise_board_tests::{MockFlash, field, with_shelf};

use crate::with_bin_3;

#[test]
fn the_manual_s_conversation_is_true() {
    hold_conversation(include_str!("../../../../docs/shelf.md"));
}

#[test]
fn the_readme_s_conversation_is_true_on_a_new_board() {
    hold_conversation(include_str!("../../../../README.md"));
}

fn hold_conversation(page: &str) {
    let block = page.split("```text\n").nth(1).unwrap().split("```").next().unwrap();
    with_shelf(&MockFlash::blank(8), |shelf| {
        let mut reply = shelf.greeting.clone();
        for line in block.lines() {
            match line.strip_prefix("> ") {
                Some(typed) => reply = shelf.ask(typed),
                None => assert_eq!(std::mem::replace(&mut reply, "ok".into()), line),
            }
            assert!(!reply.starts_with("error"), "{reply}");
        }
    });
}

#[test]
fn a_bin_goes_by_its_name_in_any_case() {
    with_bin_3(|shelf, _| {
        let reply = shelf.tell(&["BIN 3 NAME M6x20-Bolt", "bin m6X20-bolt"]);
        assert_eq!((field(&reply, "bin"), field(&reply, "name")), ("3", "M6x20-Bolt"));
        assert_eq!(field(&shelf.tell(&["bin 4 name 100234", "bin 100234 stock 2"]), "bin"), "4");
        assert_eq!(field(&shelf.tell(&["bin 3 clear", "status"]), "bins"), "4");
        assert!(shelf.ask("bin m6x20-bolt").starts_with("error unknown_bin"));
    });
}

#[test]
fn an_event_that_is_sent_again_counts_once_even_after_a_reset() {
    with_bin_3(|shelf, flash| {
        let first = shelf.ask("bin 3 wanted 30 @349200 #7");
        assert_ne!(field(&first, "order"), "none");
        let again = first.replace("repeat=no", "repeat=yes");
        assert_eq!(shelf.ask("bin 3 wanted 30 @349200 #7"), again);
        assert_eq!(with_shelf(flash, |shelf| shelf.ask("bin 3 wanted 30 #7")), again);
    });
}

#[test]
fn a_morning_clock_lets_the_weekend_pass() {
    let friday = 345_600 + (4 * 24 + 16) * 3600;
    let flash = with_bin_3(|shelf, flash| {
        shelf.tell(&["bin 3 clear", "bin 3 guess 0.6", "bin 3 lead_time 20"]);
        shelf.tell(&[format!("bin 3 stock 0 @{friday}")]);
        flash.clone()
    });
    with_shelf(&flash, |shelf| {
        let before = shelf.ask("bin 3");
        let monday = shelf.tell(&[&format!("clock {}", friday + 64 * 3600), "bin 3"]);
        assert_eq!(field(&monday, "overdue"), "1");
        let after = shelf.tell(&["bin 3 delivered", "bin 3"]);
        assert_eq!(field(&after, "lead_time"), "42");
        assert_eq!(field(&after, "demand"), field(&before, "demand"));
    });
}

#[test]
fn a_first_clock_or_one_set_back_lets_no_time_pass() {
    let flash = MockFlash::blank(8);
    with_shelf(&flash, |shelf| shelf.tell(&["bin 1 guess 1", "bin 1 stock 0"]));
    for time in [345_600, 1_700_000_000, 1_600_000_000] {
        let age = |lines: &[&str]| {
            let orders = with_shelf(&flash, |shelf| shelf.tell(lines));
            field(&orders, "open").rsplit(':').next().unwrap().to_owned()
        };
        assert_eq!(age(&[&format!("clock {time}"), "bin 1 orders"]), "0");
        assert_eq!(age(&["bin 1 orders"]), "0");
    }
}

#[test]
fn a_new_shift_changes_every_rule_at_once() {
    with_bin_3(|shelf, flash| {
        let min = |reply: String| field(&reply, "min").parse::<u32>().unwrap();
        let (by_shifts, always) =
            (min(shelf.ask("bin 3")), min(shelf.tell(&["shift always", "bin 3"])));
        assert!(always < by_shifts);
        assert_eq!(min(with_shelf(flash, |shelf| shelf.ask("bin 3"))), always);
    });
}

#[test]
fn help_lists_each_command() {
    let help = with_bin_3(|shelf, _| shelf.ask("help"));
    assert!(help.contains("info bin BIN weighs ") && help.contains("info shift "));
    assert!(help.ends_with("\r\nok"));
}
