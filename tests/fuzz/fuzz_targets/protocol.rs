//! Any bytes on the controller's serial port. What it then saves must load again.
#![no_main]

use lotwise_board_tests::{Hosted, MockFlash, workspace};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (flash, mut cells) = (MockFlash::blank(8), workspace());
    let mut board = Hosted::start(&flash, &mut cells);
    let replies = board.send(bytes) + &board.send(b"\n") + &board.describe();
    assert!(replies.is_ascii() && !replies.contains("=NaN") && !replies.contains("=inf"));

    let greeting = Hosted::start(&flash, &mut cells).greeting;
    assert!(greeting.starts_with("ready"), "{greeting}");
});
