//! Any bytes in the controller's flash: raw, and as a record with a good checksum.
#![no_main]

use lotwise_board_tests::{Hosted, MockFlash, workspace};
use sequential_storage::cache::Cache;
use sequential_storage::map::{MapConfig, MapStorage};

const PAGE: usize = 1024;

fn start_from(flash: &MockFlash) {
    let mut cells = workspace();
    let mut board = Hosted::start(flash, &mut cells);
    assert!(board.greeting.lines().last().is_some_and(|line| line.starts_with("ready")));
    let replies = board.describe()
        + &board.send(b"arrived\narrived units=3\ndelivered 1\ndelivered\nfinished\nprice\nfollow adaptive\nplan\nstatus\n");
    assert!(!replies.contains("=NaN") && !replies.contains("=inf"), "{replies}");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut image = bytes.to_vec();
    image.resize(4 * PAGE, 0xff);
    start_from(&MockFlash::holding(image));

    let flash = MockFlash::blank(4);
    let records = MapConfig::new(0..2 * PAGE as u32);
    let mut map = MapStorage::new(flash.clone(), records, Cache::new_uncached());
    if embassy_futures::block_on(map.store_item(&mut [0; 260], &0_u8, &bytes)).is_ok() {
        start_from(&flash);
    }
});
