use lotwise_board_tests::{MockFlash, Workday, field, longest_record, seeded};
use rand::seq::IndexedRandom;

use crate::with_board;

/// What a board with these bytes in its flash says about itself. It must start without complaint.
fn state_of(flash: &MockFlash) -> String {
    with_board(flash, |board| {
        assert!(board.greeting.starts_with("ready protocol=1 restored=yes"), "{}", board.greeting);
        board.describe()
    })
}

/// Sends `line` with the power cut at each word and page in turn, and then sends it again.
/// Returns its reply, and what each cut left in the flash in the end.
fn cut_everywhere(before: &[u8], line: &str, seed: u64) -> (String, Vec<Vec<u8>>) {
    let flash = MockFlash::holding(before.to_vec());
    let old = state_of(&flash);
    let reply = with_board(&flash, |board| board.tell(&[line]));
    let new = state_of(&flash);

    let mut outcomes = Vec::new();
    for cut in 0.. {
        let flash = MockFlash::holding(before.to_vec());
        let acknowledged = with_board(&flash, |board| {
            flash.cut_power_after(cut, seed * 1000 + cut as u64);
            board.ask(line).starts_with("ok")
        });
        if !flash.restore_power() {
            break;
        }
        let found = state_of(&flash);
        assert!(found == new || found == old && !acknowledged, "{line}, cut {cut}: {found}");

        let again = with_board(&flash, |board| board.ask(line));
        assert_eq!(again.replace("repeat=yes", "repeat=no"), reply, "{line}, cut {cut}");
        assert_eq!(state_of(&flash), new, "{line}, cut {cut}");
        outcomes.push(flash.bytes());
    }
    (reply, outcomes)
}

/// The flash is small, so that it fills many times, and it goes on from one of the cuts each time.
/// Returns the number of cuts.
fn cut_a_workday(mut workday: Workday, pages: usize, first_lines: &[&str], writes: u64) -> usize {
    let (flash, mut random, mut cuts) = (MockFlash::blank(pages), seeded(2), 0);
    with_board(&flash, |board| board.tell(&[first_lines, &["plan", "set steps 0"]].concat()));
    let mut bytes = flash.bytes();
    for seed in 0..writes {
        let change = workday.change();
        let line = change.map_or_else(|| workday.event().1, str::to_owned);
        let (reply, outcomes) = cut_everywhere(&bytes, &line, seed);
        if change.is_none() {
            workday.hear(&reply);
        }
        cuts += outcomes.len();
        bytes = outcomes.choose(&mut random).unwrap().clone();
    }
    cuts
}

#[test]
fn a_cut_at_any_write_leaves_the_old_state_or_the_new() {
    let cuts = cut_a_workday(Workday::new(1), 6, &[], 2000);
    assert!(cuts > 40_000, "only {cuts} cuts");
}

#[test]
fn so_does_one_in_a_shop_with_a_supplier() {
    let first_lines = ["lead_time 6", "set shortage_cost 5"];
    let cuts = cut_a_workday(Workday::with_supplier(1), 8, &first_lines, 500);
    assert!(cuts > 20_000, "only {cuts} cuts");
}

#[test]
fn so_does_one_in_the_longest_record() {
    let (flash, mut random) = (MockFlash::blank(8), seeded(3));
    with_board(&flash, |board| {
        board.tell(&["set shortage_cost 5", "set steps 0"]);
        longest_record().iter().for_each(|line| _ = board.tell(&[line]));
    });
    let mut bytes = flash.bytes();
    // The record then shrinks, and leaves pieces behind that are carried from page to page.
    let shorter = ["queue 0 #20", "follow rule 0:0:0", "set deliveries instant"].map(str::to_owned);
    let counts = |ids: std::ops::Range<u32>| ids.map(|id| format!("stock {id} #{id}"));
    for (seed, line) in (0..).zip(counts(1..9).chain(shorter).chain(counts(30..70))) {
        bytes = cut_everywhere(&bytes, &line, seed).1.choose(&mut random).unwrap().clone();
    }
}

#[test]
fn a_cut_while_starting_afresh_does_not_hide_the_loss() {
    let used = MockFlash::blank(6);
    with_board(&used, |board| board.tell(&["arrived"; 3]));
    let mut damaged = used.bytes();
    damaged[..1024].fill(0x5a);
    for cut in 0.. {
        let flash = MockFlash::holding(damaged.clone());
        flash.cut_power_after(cut, cut as u64);
        with_board(&flash, |_| ());
        let was_cut = flash.restore_power();
        assert_eq!(field(&with_board(&flash, |board| board.ask("status")), "state_lost"), "yes");
        if !was_cut {
            break;
        }
    }
}

#[test]
fn a_cut_while_erasing_never_brings_an_older_state_back() {
    for events in 20..60 {
        let full = MockFlash::blank(6);
        with_board(&full, |board| board.tell(&vec!["arrived"; events]));
        for cut in 0..6 {
            let flash = MockFlash::holding(full.bytes());
            flash.cut_power_after(cut, events as u64);
            with_board(&flash, |board| board.ask("erase all"));
            assert!(flash.restore_power());
            let greeting = with_board(&flash, |board| board.greeting.clone());
            let kept = format!("restored=yes queue={events} ");
            assert!(greeting.contains(&kept) || greeting.contains("restored=no"), "{greeting}");
        }
    }
}
