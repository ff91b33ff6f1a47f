//! Any bytes on the shelf's serial port. What it then saves must load again.
#![no_main]

use lotwise_board_tests::{MockFlash, with_shelf};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let flash = MockFlash::blank(32);
    with_shelf(&flash, |shelf| {
        let replies = shelf.send(&[bytes, b"\nmodbus off\n"].concat(), 0);
        assert!(replies.is_ascii());
        let state = shelf.describe();
        let mut fields = state.split_whitespace().filter(|field| !field.starts_with("name="));
        assert!(!fields.any(|field| field.ends_with("=NaN") || field.ends_with("=inf")), "{state}");
    });
    with_shelf(&flash, |shelf| assert!(shelf.greeting.starts_with("ready"), "{}", shelf.greeting));
});
