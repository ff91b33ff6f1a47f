use lotwise_board_tests::{MockFlash, field, longest_record, seeded};
use rand::RngExt;

use crate::with_board;

/// Returns whether the damage was reported. If it was not, the state must be `expected`.
fn is_reported(bytes: Vec<u8>, expected: &str) -> bool {
    let flash = MockFlash::holding(bytes);
    let (reported, queue) = with_board(&flash, |board| {
        let reported = board.greeting.starts_with("error corrupt_flash: ");
        if reported {
            assert!(board.greeting.contains("\r\nready protocol=1 restored=no queue=0 "));
        } else {
            assert_eq!(board.describe(), expected);
        }
        // Either way the board works on, through all of its pages.
        (reported, field(&board.tell(&["arrived"; 60]), "queue").to_owned())
    });
    with_board(&flash, |board| assert_eq!(field(&board.greeting, "queue"), queue));
    reported
}

/// A flash that has been filled more than once, and what the board says with it.
fn used_flash() -> (Vec<u8>, String) {
    let flash = MockFlash::blank(6);
    let state = with_board(&flash, |board| {
        board.tell(&["arrived"; 75]);
        board.describe()
    });
    (flash.bytes(), state)
}

#[test]
fn a_flipped_bit_is_harmless_or_reported() {
    let ((bytes, state), mut random) = (used_flash(), seeded(1));
    let reports = (0..bytes.len()).step_by(3).filter(|&at| {
        let mut damaged = bytes.clone();
        damaged[at] ^= 1 << random.random_range(0..8);
        is_reported(damaged, &state)
    });
    // Only the newest record matters.
    assert!((10..50).contains(&reports.count()));
}

#[test]
fn a_lost_page_is_harmless_or_reported() {
    let ((bytes, state), mut random) = (used_flash(), seeded(2));
    let mut reports = 0;
    for (page, kind) in (0..6).flat_map(|page| (0..20).map(move |kind| (page, kind))) {
        let mut damaged = bytes.clone();
        damaged[page * 1024..][..1024].fill_with(|| match kind {
            0 => 0,
            1 => 0xff,
            _ => random.random(),
        });
        reports += u32::from(is_reported(damaged, &state));
    }
    assert!(reports >= 20);
}

#[test]
fn status_tells_of_the_loss_until_it_is_acknowledged() {
    let flash = MockFlash::holding(vec![0x5a; 6 * 1024]);
    let is_lost = |lines: &[&str]| {
        with_board(&flash, |board| field(&board.tell(lines), "state_lost") == "yes")
    };
    assert!(is_lost(&["status"]) && is_lost(&["status"]) && is_lost(&["stock 4", "status"]));
    assert!(!is_lost(&["acknowledge", "status"]) && !is_lost(&["status"]));
}

#[test]
fn damage_to_any_piece_of_a_long_record_is_reported() {
    let flash = MockFlash::blank(8);
    let state = with_board(&flash, |board| {
        board.tell(&["set shortage_cost 5"]);
        longest_record().iter().for_each(|line| _ = board.tell(&[line]));
        board.describe()
    });
    let reports = (0..8 * 1024).step_by(29).filter(|&at| {
        let mut damaged = flash.bytes();
        damaged[at] ^= 4;
        is_reported(damaged, &state)
    });
    assert!(reports.count() > 25);
}

#[test]
fn garbage_is_reported() {
    let mut random = seeded(3);
    for _ in 0..200 {
        assert!(is_reported((0..6 * 1024).map(|_| random.random()).collect(), ""));
    }
}
