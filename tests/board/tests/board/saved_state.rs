use embassy_futures::block_on;
use lotwise_board_tests::{MockFlash, Workday, field, longest_record, seeded, workspace};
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

const SUPPLIER_LINES: [&str; 8] = [
    "set shortage_cost 2.5",
    "set min_order 4",
    "set lead_memory 30",
    "lead_time 8 0.5",
    "follow rule 0:6:12,40:30:40",
    "arrived units=3 @7000",
    "delivered 4 @49600",
    "arrived units=30 @50000 #78",
];

#[rustfmt::skip]
const VERSION_2: &[u8] = &[
    18, 0, 0, 0, 2, 0,                   // the eighteenth record, in version 2, with key set 0
    3, 4, 32, 1, 208, 134, 3,            // queue 3, stock 4, 32 on order, at 50,000 s
    0, 0, 54, 66, 0, 0, 128, 62,         // the settings of version 1's sample
    172, 2, 205, 204, 76, 61, 1, 20, 1, 1, 0, 1, 0,
    57, 142, 87, 64, 8, 0,               // arrivals: 3.368 hours, weight 8, none pending
    102, 102, 102, 63, 5, 144, 3,        // services: 0.9 hours, weight 5, 400 s pending
    0, 0, 3, 3, 5, 200, 1, 0,            // fixed, no table, sizes 3,5,200, not planned
    1, 78, 5, 30, 1, 21,                 // id 78 was a job of 30 units and ordered 21
    0, 0,                                // no state lost, the clock not just set
    1, 0, 0, 32, 64, 4, 30,              // shortage cost 2.5, at least 4, lead memory 30
    199, 113, 28, 65, 60, 221, 130, 64,  // lead time: 9.778 hours, variance 4.09,
    102, 102, 230, 63,                   //     weight 1.8
    1, 0, 0, 64, 65,                     // a surprise of 12 hours,
    0, 0, 0, 65, 0, 0, 128, 62,          //     after a mean of 8 and a variance of 0.25
    0, 0, 12, 65, 0, 48, 23, 67,         // job units: 8.75, variance 151.2,
    0, 0, 128, 64,                       //     weight 4
    0, 1, 0, 2,                          // not planned; 1 job finished, 0 held up, 2 waiting were
    3, 1, 3, 0,                          // the last order is 3, which answered the id; no extra units
    3, 1, 5, 1, 208, 212, 2, 1,          // three orders: 1 lacks 1 of 5 after 43,600 s,
    2, 10, 10, 248, 207, 2, 1,           //     2 lacks 10 of 10 after 43,000 s,
    3, 21, 21, 0, 1,                     //     and 3 lacks 21 of 21; all are the board's own
    3, 1, 3, 30,                         // jobs of 1, 3 and 30 units
    2, 0, 6, 12, 40, 30, 40,             // two rows
];

/// The record's number, and its last two rows: 24 rows of 5 bytes make it 10 longer than an item.
const SECOND_PIECE: &[u8] = &[21, 0, 0, 0, 63, 231, 7, 231, 7, 64, 231, 7, 231, 7];

fn item(flash: &MockFlash, key: u8) -> Vec<u8> {
    block_on(records(flash).fetch_item::<&[u8]>(&mut [0; 260], &key)).unwrap().unwrap().to_vec()
}

fn records(flash: &MockFlash) -> MapStorage<u8, MockFlash, impl CacheImpl<u8>> {
    MapStorage::new(flash.clone(), MapConfig::new(0..6 * 1024), Cache::new_uncached())
}

fn flash_with(item: &[u8]) -> MockFlash {
    let flash = MockFlash::blank(8);
    block_on(records(&flash).store_item(&mut [0; 260], &0, &item)).unwrap();
    flash
}

#[test]
fn version_1_is_read_as_it_was_pinned() {
    let state = with_board(&MockFlash::blank(8), |board| {
        board.tell(&SAMPLE_LINES);
        board.send(b"status\nsettings\npolicy\n")
    });
    let mut page = [FRAME, VERSION_1].concat();
    page.resize(8 * 1024, 0xff);
    with_board(&MockFlash::holding(page), |board| {
        // Version 1 did not count finished jobs.
        let state = state.replace("finished=1 ", "finished=0 ");
        assert_eq!(board.send(b"status\nsettings\npolicy\n"), state);
        assert_eq!(field(&board.ask("finished #77"), "order"), "5");
    });
}

#[test]
fn version_2_is_written_and_read_as_it_was_pinned() {
    let flash = MockFlash::blank(8);
    let state = with_board(&flash, |board| {
        board.tell(&SAMPLE_LINES);
        board.tell(&SUPPLIER_LINES);
        board.describe()
    });
    assert_eq!(item(&flash, 0), VERSION_2);
    with_board(&flash_with(VERSION_2), |board| {
        assert_eq!(board.describe(), state);
        assert_eq!(field(&board.ask("arrived units=30 #78"), "number"), "3");
    });

    // A longer record goes on under key 2, and the next one under key 1.
    let rows =
        |first| (first..first + 8).map(|need| format!(" {need}:999:999")).collect::<String>();
    with_board(&flash, |board| {
        [41, 49, 57].map(|first| board.tell(&[&format!("rows{}", rows(first))]))
    });
    let head = item(&flash, 0);
    assert_eq!((&head[..6], head.len()), (&[21, 0, 0, 0, 2, 1][..], 256));
    assert_eq!(item(&flash, 2), SECOND_PIECE);
    with_board(&flash, |board| board.tell(&["acknowledge"]));
    assert_eq!((item(&flash, 0)[5], &item(&flash, 1)[4..]), (0, &SECOND_PIECE[4..]));
}

/// What follows version 2's lists on a board with a service level, bursts or a calendar.
#[rustfmt::skip]
const DEMAND: &[u8] = &[
    3, 1, 0, 0, 64, 63, 1,               // the mark, a service level of 0.75, bursts
    2, 224, 33, 160, 41, 128, 45, 192, 52, // two spans: minutes 4320 to 5280, and 5760 to 6720
    0, 0, 192, 64, 0, 0, 128, 65, 0, 0, 0, 67, // each smoother's level, weight and squares: 6, 16, 128,
    0, 0, 208, 64, 0, 0, 0, 65, 0, 0, 16, 67,  //     6.5, 8, 144,
    0, 0, 224, 64, 0, 0, 64, 64, 0, 0, 32, 67, //     7, 3, 160,
    0, 0, 0, 65, 0, 0, 160, 63, 0, 0, 64, 67,  //     and 8, 1.25, 192
    0, 0, 112, 65, 0, 0, 96, 65,         // 15 periods judged, and 14 with demand
    192, 112, 120, 4, 0,                 // periods of 14,400 s; this one is 120 s old, with 4 units
    0, 0, 0, 63, 1, 0, 0,                // a caution of 0.5, after 1 job and no hold-up; no news
];

#[test]
fn a_service_level_bursts_and_a_calendar_are_kept_as_they_were_pinned() {
    let flash = flash_with(&[VERSION_2, DEMAND].concat());
    with_board(&flash, |board| {
        assert!(board.ask("settings").ends_with("service_level=0.75 bursts=yes open_hours=32"));
        board.tell(&["acknowledge"]);
    });
    assert!(item(&flash, 0).ends_with(DEMAND));
}

#[test]
fn fields_that_later_firmware_appends_are_passed_over() {
    for sample in [VERSION_1, VERSION_2] {
        let flash = flash_with(&[sample, &[1, 2, 3]].concat());
        with_board(&flash, |board| assert_eq!(field(&board.greeting, "restored"), "yes"));
    }
}

#[test]
fn a_later_version_is_kept_until_it_is_erased() {
    let flash = flash_with(&[9, 0, 0, 0, 3, 42]);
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
    let with_demand = [VERSION_2, DEMAND].concat();
    for sample in [VERSION_1, VERSION_2, VERSION_1, VERSION_2, &with_demand].repeat(1250) {
        let mut item = sample.to_vec();
        for _ in 0..random.random_range(1..4) {
            item[random.random_range(5..sample.len())] = random.random();
        }
        with_board(&flash_with(&item), |board| {
            refused += u32::from(board.greeting.starts_with("error corrupt_flash: "));
            let replies = board.send(b"finished\ndelivered\norders\nfollow adaptive\narrived\nplan\nprice\nstatus\nsettings\n");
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

/// The years that the flash lasts at 1,000 events a day, after `first_lines`.
fn years(mut workday: Workday, first_lines: &[&str]) -> u32 {
    let (flash, days) = (MockFlash::blank(BOARD_PAGES), 12);
    with_board(&flash, |board| {
        board.tell(first_lines);
        for _ in 0..days * 1000 {
            let reply = board.ask(&workday.event().1);
            workday.hear(&reply);
        }
    });
    20_000 * days / flash.wear() / 365
}

#[test]
fn the_flash_lasts_as_long_as_the_manual_says() {
    let list = "follow 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,24";
    let rule = ["guess 0.9 1", "lead_time 150", "set shortage_cost 5", "plan"];
    let found = [years(Workday::new(3), &[list]), years(Workday::with_supplier(3), &rule)];
    assert!(found[0] >= 43 && found[1] >= 18, "{found:?} years");

    let flash = MockFlash::blank(BOARD_PAGES);
    with_board(&flash, |board| {
        board.tell(&["set shortage_cost 5"]);
        longest_record().iter().for_each(|line| _ = board.tell(&[line]));
        board.tell(&["stock 0"; 2000]);
    });
    assert!(20_000 * 2 / flash.wear() / 365 >= 6, "{} erases", flash.wear());
}
