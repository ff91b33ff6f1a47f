//! A service level, bursts and a calendar, as they are typed.

use lotwise_board_tests::{Hosted, MockFlash, Workday, field, workspace};

use crate::{BOARD_PAGES, with_board, with_new_board};

const HOUR: u32 = 3600;
const MONDAY: u32 = 96 * HOUR;

fn number(reply: &str, name: &str) -> f32 {
    field(reply, name).parse().unwrap()
}

fn first_min(board: &mut Hosted<'_>) -> u32 {
    field(&board.ask("plan"), "rule").split(':').nth(1).unwrap().parse().unwrap()
}

#[test]
fn they_are_set_shown_and_refused() {
    with_new_board(|board| {
        assert!(board.ask("settings").ends_with("service_level=none bursts=no open_hours=168"));
        let lines = ["set shortage_cost 5", "set service_level 0.97", "set bursts yes"];
        board.tell(&lines);
        let settings = board.tell(&["shift Mon-Fri 08:00-16:00", "settings"]);
        assert!(settings.ends_with("service_level=0.97 bursts=yes open_hours=40"), "{settings}");
        assert_eq!(field(&settings, "shortage_cost"), "none");
        for (line, code) in [
            ("set service_level 97", "bad_value"),
            ("set service_level nan", "bad_value"),
            ("set bursts often", "usage"),
            ("shift", "bad_value"),
            ("shift Mon-Fry 8-16", "bad_value"),
            ("shifts 8-16", "unknown_command"),
        ] {
            assert!(board.ask(line).starts_with(&format!("error {code}: ")), "{line}");
        }
        assert_eq!(board.ask("settings"), settings);
        assert_eq!(
            field(&board.tell(&["set shortage_cost 5", "settings"]), "service_level"),
            "none"
        );
    });
}

#[test]
fn a_higher_service_level_has_a_higher_min() {
    with_new_board(|board| {
        board.tell(&["guess 0.6 1", "lead_time 20"]);
        let mins = [0.8, 0.95, 0.999].map(|share| {
            board.tell(&[&format!("set service_level {share}")]);
            first_min(board)
        });
        assert!(mins[0] < mins[1] && mins[1] < mins[2], "{mins:?}");
    });
}

#[test]
fn batches_raise_the_min_once_bursts_are_learned() {
    let [at_random, learned] = ["no", "yes"].map(|bursts| {
        with_new_board(|board| {
            board.tell(&["guess 0.4 1", "lead_time 20", "set shortage_cost 20", "stock 999"]);
            board.tell(&[&format!("set bursts {bursts}"), "plan"]);
            for batch in 1..=20 {
                for job in 0..24 {
                    let (event, hour) =
                        if job < 12 { ("arrived", 0) } else { ("finished", job - 11) };
                    board.tell(&[&format!("{event} @{}", (30 * batch + hour) * HOUR)]);
                }
                board.idle();
            }
            first_min(board)
        })
    });
    assert!(learned >= at_random + 3, "{learned} and {at_random}");
}

#[test]
fn a_weekend_is_lead_time_and_no_evidence_of_low_demand() {
    with_new_board(|board| {
        let (friday_at_four, monday_at_eight) = (MONDAY + 112 * HOUR, MONDAY + 176 * HOUR);
        board.tell(&["shift Mon-Fri 8-16", "guess 1 2", "set shortage_cost 5"]);
        board.tell(&[&format!("clock {}", friday_at_four - HOUR), "follow rule 0:5:9"]);
        assert_eq!(field(&board.tell(&[&format!("arrived @{friday_at_four}")]), "order"), "9");
        board.tell(&[&format!("clock {monday_at_eight}"), "delivered"]);
        // The last gap has one open hour too, and a night.
        for hour in [1, 2, 3, 4, 5, 6, 7, 8, 25] {
            board.tell(&[&format!("arrived @{}", monday_at_eight + hour * HOUR)]);
        }
        let status = board.ask("status");
        assert_eq!([number(&status, "lead_time"), number(&status, "arrival_rate")], [64.0, 1.0]);
    });
}

#[test]
fn a_reset_before_every_event_changes_no_answer() {
    let (flash, other_flash) = (MockFlash::blank(BOARD_PAGES), MockFlash::blank(BOARD_PAGES));
    let (cells, mut workday) = (&mut workspace(), Workday::with_supplier(5));
    let mut unbroken = Hosted::start(&other_flash, cells);
    let lines = ["lead_time 9", "shift 6-22", "set bursts yes", "set service_level 0.9"];
    unbroken.tell(&lines);
    with_board(&flash, |board| board.tell(&lines));
    for _ in 0..400 {
        let lines = ["plan", &workday.event().1];
        let reply = unbroken.tell(&lines);
        assert_eq!(with_board(&flash, |board| board.tell(&lines)), reply);
        workday.hear(&reply);
    }
    assert_eq!(with_board(&flash, |board| board.ask("plan")), unbroken.ask("plan"));
}
