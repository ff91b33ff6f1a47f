use embassy_futures::block_on;
use lotwise_board_tests::{MockFlash, Workday, field, seeded, workspace};
use lotwise_core::controller::{Controller, Rates, Settings};
use lotwise_firmware::MAX_LEN;
use rand::RngExt;
use sequential_storage::cache::{Cache, CacheImpl};
use sequential_storage::map::{MapConfig, MapStorage};

use crate::{BOARD_PAGES, with_board};

/// Boards in the field hold bytes like these. Never change them: add a sample for a new version.
#[rustfmt::skip]
const VERSION_1: &[u8] = &[
    10, 0, 0, 0, 1,                      // the tenth record, in version 1
    1, 0, 5, 1, 128, 50,                 // queue 1, stock 0, 5 on order, at 6400 s
    0, 0, 54, 66, 0, 0, 128, 62,         // costs 45.5 and 0.25
    172, 2, 205, 204, 76, 61,            // memory 300, threshold 0.05
    1, 20, 1, 1, 0, 1, 0,                // at most 20, packs of 1, stocked, reported, 0 steps
    246, 18, 26, 64, 6, 248, 10,         // arrivals: 2.407 hours, weight 6, 1400 s pending
    102, 102, 102, 63, 5, 0,             // services: 0.9 hours, weight 5, none pending
    0, 0, 3, 3, 5, 200, 1, 0,            // fixed, no table, sizes 3,5,200, not planned
    1, 77, 1, 1, 5,                      // id 77 finished a job and ordered 5
];

/// What the storage crate puts before it: the page's mark, a checksum, a checked length, the key.
const FRAME: &[u8] = &[0, 0, 0, 0, 39, 211, 68, 123, 59, 0, 232, 224, 0];

const SAMPLE_LINES: [&str; 10] = [
    "set steps 0",
    "costs 45.5 0.25",
    "set memory 300",
    "set max_order 20",
    "set always_stocked yes",
    "follow 3,5,200",
    "stock 1 @1000",
    "arrived @4600",
    "arrived @5000",
    "finished @6400 #77",
];

fn records(flash: &MockFlash) -> MapStorage<u8, MockFlash, impl CacheImpl<u8>> {
    MapStorage::new(flash.clone(), MapConfig::new(0..6 * 1024), Cache::new_uncached())
}

fn flash_with(item: &[u8]) -> MockFlash {
    let flash = MockFlash::blank(8);
    block_on(records(&flash).store_item(&mut [0; 260], &0, &item)).unwrap();
    flash
}

#[test]
fn version_1_is_written_and_read_as_it_was_pinned() {
    let flash = MockFlash::blank(8);
    let state = with_board(&flash, |board| {
        board.tell(&SAMPLE_LINES);
        board.describe()
    });
    let buffer = &mut [0; 260];
    let item: &[u8] = block_on(records(&flash).fetch_item(buffer, &0)).unwrap().unwrap();
    assert_eq!(item, VERSION_1);

    let mut page = [FRAME, VERSION_1].concat();
    page.resize(8 * 1024, 0xff);
    with_board(&MockFlash::holding(page), |board| {
        assert_eq!(board.describe(), state);
        assert_eq!(field(&board.ask("finished #77"), "order"), "5");
    });
}

#[test]
fn fields_that_later_firmware_appends_are_passed_over() {
    let flash = flash_with(&[VERSION_1, &[1, 2, 3]].concat());
    with_board(&flash, |board| assert_eq!(field(&board.greeting, "restored"), "yes"));
}

#[test]
fn a_later_version_is_kept_until_it_is_erased() {
    let flash = flash_with(&[9, 0, 0, 0, 2, 42]);
    let before = flash.bytes();
    with_board(&flash, |board| {
        assert!(board.greeting.starts_with("error newer_format: "));
        assert!(board.ask("arrived").starts_with("error newer_format: "));
        assert_eq!(flash.bytes(), before);
        board.tell(&["erase all"]);
    });
    with_board(&flash, |board| board.tell(&["arrived"]));
}

#[test]
fn a_record_with_a_good_checksum_and_any_contents_is_checked() {
    let (mut random, mut refused) = (seeded(1), 0);
    for _ in 0..5000 {
        let mut item = VERSION_1.to_vec();
        for _ in 0..random.random_range(1..4) {
            item[random.random_range(5..VERSION_1.len())] = random.random();
        }
        with_board(&flash_with(&item), |board| {
            refused += u32::from(board.greeting.starts_with("error corrupt_flash: "));
            let replies = board.send(b"follow adaptive\narrived\nplan\nprice\nstatus\nsettings\n");
            assert!(!replies.contains("=NaN") && !replies.contains("=inf"), "{replies}");
        });
    }
    assert!((500..4500).contains(&refused));
}

#[test]
fn a_reset_before_every_event_changes_no_answer() {
    let (mut cells, flash, mut workday) = (workspace(), MockFlash::blank(8), Workday::new(2));
    let guess = Rates { arrival_rate: 0.3, service_rate: 1.0 };
    let mut unbroken =
        Controller::<f32, MAX_LEN>::new(Settings::new(30.0, 1.0, 3600.0), guess, &mut cells)
            .unwrap();
    for _ in 0..3000 {
        let (event, line) = workday.event();
        let reply = with_board(&flash, |board| board.tell(&["plan", &line]));
        while !unbroken.plan(100) {}
        let order = unbroken.handle(event, workday.time).unwrap();
        assert_eq!(field(&reply, "order").parse().ok(), order, "{line}");
        let status = with_board(&flash, |board| board.ask("status"));
        assert_eq!(field(&status, "arrival_rate").parse(), Ok(unbroken.rates().arrival_rate));
        assert_eq!(field(&status, "service_rate").parse(), Ok(unbroken.rates().service_rate));
        workday.hear(&reply);
    }
}

#[test]
fn the_flash_lasts_as_long_as_the_manual_says() {
    let (flash, mut workday, days) = (MockFlash::blank(BOARD_PAGES), Workday::new(3), 20);
    with_board(&flash, |board| {
        board.tell(&["follow 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,24"]);
        for _ in 0..days * 1000 {
            let reply = board.ask(&workday.event().1);
            workday.hear(&reply);
        }
    });
    let years = 20_000 * days / flash.wear() / 365;
    assert!(years >= 54, "{years} years");
}
