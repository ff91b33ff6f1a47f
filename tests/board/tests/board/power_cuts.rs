use lotwise_board_tests::{MockFlash, Workday, seeded};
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
#[test]
fn a_cut_at_any_write_leaves_the_old_state_or_the_new() {
    let (mut workday, mut random, mut cuts) = (Workday::new(1), seeded(2), 0);
    let flash = MockFlash::blank(6);
    with_board(&flash, |board| board.tell(&["plan", "set steps 0"]));
    let mut bytes = flash.bytes();
    for seed in 0..2000 {
        let change = workday.change();
        let line = change.map_or_else(|| workday.event().1, str::to_owned);
        let (reply, outcomes) = cut_everywhere(&bytes, &line, seed);
        if change.is_none() {
            workday.hear(&reply);
        }
        cuts += outcomes.len();
        bytes = outcomes.choose(&mut random).unwrap().clone();
    }
    assert!(cuts > 40_000, "only {cuts} cuts");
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
