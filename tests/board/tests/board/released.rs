//! The first released firmware's replies and its flash, both taken from it under QEMU.
//!
//! Never change the files in `released`: add others for a later release.

use lotwise_board_tests::{Emulated, MockFlash, field};

use crate::{BOARD_PAGES, with_board, with_new_board};

const TRANSCRIPT: &str = include_str!("../../released/transcript.txt");

/// What that session left in the flash, at each area's offset. The rest was blank.
const IMAGE: [(usize, &[u8]); 2] = [
    (0, include_bytes!("../../released/records.bin")),
    (0x1_c000, include_bytes!("../../released/receipts.bin")),
];

/// Each line that was sent, and its reply.
fn exchanges() -> Vec<[&'static str; 2]> {
    let lines: Vec<_> = TRANSCRIPT.lines().map(|line| line.trim_start_matches("> ")).collect();
    lines.as_chunks().0.to_vec()
}

#[track_caller]
fn assert_replies(exchanges: &[[&str; 2]], mut ask: impl FnMut(&str) -> String) {
    for [line, released] in exchanges {
        let reply = ask(line);
        if released.starts_with("ok cost_per_product=") {
            // A price may move by its rounding.
            let [new, old] = [&reply, *released]
                .map(|reply| field(reply, "cost_per_product").parse::<f32>().unwrap());
            assert!((new - old).abs() < 1e-5 * old, "{line}: {reply}");
            continue;
        }
        let added = reply.strip_prefix(released).unwrap_or_else(|| panic!("{line}: {reply}"));
        assert!(added.is_empty() || added.starts_with([' ', ',']), "{line}: {reply}");
    }
}

/// The transcript ends with an event, and with all that the board says about itself.
fn assert_goes_on(mut ask: impl FnMut(&str) -> String) {
    let [[event, answer], description @ ..] = *exchanges().last_chunk::<4>().unwrap();
    assert_replies(&description, &mut ask);
    assert_eq!(ask(event), answer.replace("repeat=no", "repeat=yes"));

    // Its open order is still there once the board plans for a supplier.
    let on_order = field(answer, "on_order");
    assert_eq!(ask("set shortage_cost 5"), "ok");
    assert_eq!(ask("orders"), format!("ok open=1:{on_order}:0"));
    assert_eq!(field(&ask("delivered number=1"), "stock"), on_order);
}

#[test]
fn a_released_transcript_gets_the_same_replies() {
    with_new_board(|board| assert_replies(&exchanges(), |line| board.ask(line)));
}

#[test]
fn a_released_flash_image_opens_whole() {
    let mut bytes = vec![0xff; BOARD_PAGES * 1024];
    for (offset, area) in IMAGE {
        bytes[offset..][..area.len()].copy_from_slice(area);
    }
    let flash = MockFlash::holding(bytes);
    let state = with_board(&flash, |board| {
        assert!(board.greeting.starts_with("ready protocol=1 restored=yes"), "{}", board.greeting);
        assert_goes_on(|line| board.ask(line));
        board.describe()
    });
    assert_eq!(with_board(&flash, |board| board.describe()), state);
}

#[test]
fn it_opens_on_the_emulated_board_too() {
    let mut board = Emulated::start();
    for (offset, area) in IMAGE {
        board.write_saved_state(offset as u32, area);
    }
    assert!(board.reset().starts_with("ready protocol=1 restored=yes"));
    assert_goes_on(|line| board.ask(line));
}
