//! Any Modbus frames: each starts with its length, and is sent raw and then with a good checksum.
#![no_main]

use lotwise_board_tests::{MockFlash, frame, with_shelf};

const SETUP: [&str; 3] = ["bin 1 guess 1", "bin 2 unit_weight 3", "modbus 1"];
const GAP_MICROS: u32 = 2000;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let flash = MockFlash::blank(32);
    with_shelf(&flash, |shelf| {
        shelf.tell(&SETUP);
        let mut rest = bytes;
        while let Some((&len, after)) = rest.split_first() {
            let body;
            (body, rest) = after.split_at(after.len().min(len.into()));
            shelf.send(body, GAP_MICROS);
            let reply = shelf.send(&frame(body), GAP_MICROS);
            let is_frame = || reply == frame(&reply[..reply.len() - 2]);
            // The bytes may have spelt the way back to lines.
            assert!(reply.is_ascii() || is_frame());
        }
    });
    with_shelf(&flash, |shelf| assert!(!shelf.greeting.contains("error"), "{}", shelf.greeting));
});
