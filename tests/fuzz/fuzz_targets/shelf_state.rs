//! Any bytes in the shelf's flash: raw, as a record with a good checksum, and as a bin with one.
#![no_main]

use lotwise_board_tests::{MockFlash, with_shelf};
use sequential_storage::cache::Cache;
use sequential_storage::map::{MapConfig, MapStorage};

const PAGES: usize = 8;
const PAGE: usize = 1024;
const SAVED_BIN: usize = 256;

const LINES: &[u8] = b"\nmodbus off\nbin 1 wanted 3\nbin 1 weighs 70\nbin 1 delivered\nshift 8-9\n\
    bin 1 weighs 900 @9000000\nbin 1 costs 3 1\nbin 1\n";

fn start_from(flash: &MockFlash) {
    with_shelf(flash, |shelf| {
        assert!(shelf.send(LINES, 0).is_ascii());
        shelf.describe();
    });
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut image = bytes.to_vec();
    image.resize(PAGES * PAGE, 0xff);
    start_from(&MockFlash::holding(image));

    let mut record = bytes.to_vec();
    if let Some(bin) = record.last_chunk_mut::<SAVED_BIN>() {
        let (body, checksum) = bin.split_at_mut(SAVED_BIN - 4);
        let crc = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
        checksum.copy_from_slice(&crc.checksum(body).to_le_bytes());
    }
    for key in [128_u8, 129] {
        let flash = MockFlash::blank(PAGES);
        let records = MapConfig::new(0..((PAGES - 2) * PAGE) as u32);
        let mut map = MapStorage::new(flash.clone(), records, Cache::new_uncached());
        if embassy_futures::block_on(map.store_item(&mut [0; 384], &key, &&record[..])).is_ok() {
            start_from(&flash);
        }
    }
});
