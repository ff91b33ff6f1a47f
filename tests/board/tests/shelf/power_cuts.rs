use lotwise_board_tests::{MockFlash, ShelfDay, field, seeded, with_shelf};
use rand::seq::IndexedRandom;

use crate::with_bin_3;

/// What a shelf with these bytes in its flash says about itself. It must start without complaint.
fn state_of(flash: &MockFlash) -> String {
    with_shelf(flash, |shelf| {
        assert!(shelf.greeting.starts_with("ready protocol=1 restored=yes"), "{}", shelf.greeting);
        shelf.describe()
    })
}

/// The flash is small, so that it fills many times, and it goes on from one of the cuts each time.
#[test]
fn a_cut_at_any_write_leaves_the_old_state_or_the_new() {
    let (mut day, mut random, mut cuts) = (ShelfDay::new(4, 1), seeded(2), 0);
    let flash = MockFlash::blank(16);
    with_shelf(&flash, |shelf| shelf.tell(&day.first_lines()));
    with_shelf(&flash, |shelf| shelf.tell(&["bin 32 name seldom-used"]));
    let mut bytes = flash.bytes();
    for seed in 0..150 {
        let (line, flash) = (day.line(), MockFlash::holding(bytes.clone()));
        let old = state_of(&flash);
        let reply = with_shelf(&flash, |shelf| shelf.tell(&[&line]));
        let (new, mut outcomes) = (state_of(&flash), vec![flash.bytes()]);
        for cut in 0.. {
            let flash = MockFlash::holding(bytes.clone());
            let is_acknowledged = with_shelf(&flash, |shelf| {
                flash.cut_power_after(cut, seed * 1000 + cut as u64);
                shelf.ask(&line).starts_with("ok")
            });
            if !flash.restore_power() {
                break;
            }
            let found = state_of(&flash);
            assert!(found == new || found == old && !is_acknowledged, "{line}, cut {cut}: {found}");

            let again = with_shelf(&flash, |shelf| shelf.ask(&line));
            assert_eq!(again.replace("repeat=yes", "repeat=no"), reply, "{line}, cut {cut}");
            assert_eq!(state_of(&flash), new, "{line}, cut {cut}");
            outcomes.push(flash.bytes());
        }
        day.hear(&reply);
        cuts += outcomes.len();
        bytes = outcomes.choose(&mut random).unwrap().clone();
    }
    assert!(cuts > 12_000, "only {cuts} cuts");
}

#[test]
fn a_write_that_fails_is_undone_even_if_it_reached_the_flash() {
    let mut failures = 0;
    for cut in 0..100 {
        with_bin_3(|shelf, flash| {
            let before = shelf.describe();
            flash.cut_power_after(cut, cut as u64);
            let reply = shelf.ask("bin 3 wanted 30 #1");
            flash.restore_power();
            if reply.starts_with("error flash_failed") {
                failures += 1;
                assert_eq!(shelf.describe(), before);
            }
            shelf.tell(&["bin 4 stock 1"]);
            assert_eq!(state_of(flash), shelf.describe());
        });
    }
    assert!(failures > 70);
}

#[test]
fn a_cut_while_starting_afresh_does_not_hide_the_loss() {
    let mut damaged = with_bin_3(|_, flash| flash.bytes());
    damaged[..1024].fill(0x5a);
    for cut in 0.. {
        let flash = MockFlash::holding(damaged.clone());
        flash.cut_power_after(cut, cut as u64);
        with_shelf(&flash, |_| ());
        let was_cut = flash.restore_power();
        assert_eq!(field(&with_shelf(&flash, |shelf| shelf.ask("status")), "state_lost"), "yes");
        if !was_cut {
            break;
        }
    }
}

#[test]
fn a_reading_that_was_not_saved_is_made_up_for_by_the_next() {
    with_bin_3(|shelf, flash| {
        shelf.tell(&["bin 3 unit_weight 10", "bin 3 weighs 400 @349200"]);
        let saved = flash.bytes();
        assert_eq!(field(&shelf.ask("bin 3 weighs 900 @349260 #1"), "stock"), "40");
        assert!(flash.bytes() == saved);
        let lines = ["bin 3 weighs 900 @349260 #1", "bin 3 weighs 900 @349320 #2"];
        assert_eq!(field(&with_shelf(flash, |shelf| shelf.tell(&lines)), "stock"), "90");
    });
}
