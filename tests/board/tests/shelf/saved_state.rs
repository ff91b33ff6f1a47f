use lotwise_board_tests::{MockFlash, ShelfDay, field, seeded, with_shelf};
use rand::RngExt;
use sequential_storage::cache::Cache;
use sequential_storage::map::{MapConfig, MapStorage};

use crate::BOARD_PAGES;

/// The erases that the chip is rated for.
const ERASES: f64 = 20_000.0;

/// A flash that has been filled more than once.
fn used_flash() -> MockFlash {
    let (flash, mut day) = (MockFlash::blank(16), ShelfDay::new(4, 1));
    with_shelf(&flash, |shelf| {
        shelf.tell(&day.first_lines());
        (0..60).for_each(|_| {
            let reply = shelf.ask(&day.line());
            day.hear(&reply);
        });
        shelf.tell(&["shift Mon-Fri 08:00-16:00"]);
    });
    flash
}

#[test]
fn version_1_opens_whole() {
    let flash = MockFlash::holding(include_bytes!("state-1.bin").to_vec());
    assert_eq!(with_shelf(&flash, |shelf| shelf.describe()) + "\n", include_str!("state-1.txt"));
}

#[test]
fn damage_is_harmless_or_reported_and_spares_the_other_bins() {
    let (flash, mut random) = (used_flash(), seeded(1));
    let (bytes, state) = (flash.bytes(), with_shelf(&flash, |shelf| shelf.describe()));
    let flips = (0..bytes.len()).step_by(31).map(|at| at..at + 1);
    let pages = (0..40).map(|page| page % 16 * 1024..(page % 16 + 1) * 1024);
    let mut reports = 0;
    for place in flips.chain(pages) {
        let mut damaged = bytes.clone();
        damaged[place.clone()].iter_mut().for_each(|byte| *byte ^= random.random_range(1..=255));
        let flash = MockFlash::holding(damaged);
        let later = with_shelf(&flash, |shelf| {
            if shelf.greeting.starts_with("error corrupt_flash: ") {
                let status = shelf.ask("status");
                assert_eq!(field(&status, "state_lost"), "yes");
                assert!(field(&status, "bins").contains(|c: char| c.is_ascii_digit()), "{place:?}");
                reports += 1;
            } else {
                assert_eq!(shelf.describe(), state, "{place:?}");
            }
            shelf.tell(&["bin 9 stock 5"; 20]);
            shelf.describe()
        });
        assert_eq!(with_shelf(&flash, |shelf| shelf.describe()), later, "{place:?}");
    }
    assert!(reports > 40, "{reports}");
}

#[test]
fn a_later_version_is_kept_until_it_is_erased() {
    let flash = used_flash();
    let mut map =
        MapStorage::new(flash.clone(), MapConfig::new(0..14 * 1024), Cache::new_uncached());
    let item: &[u8] = &[0, 0, 1, 0, 2, 0, 0, 0, 0];
    embassy_futures::block_on(map.store_item(&mut [0; 384], &128_u8, &item)).unwrap();
    let bytes = flash.bytes();
    with_shelf(&flash, |shelf| {
        assert!(shelf.greeting.starts_with("error newer_format"));
        assert!(shelf.ask("bin 1 stock 3").starts_with("error newer_format"));
        assert!(flash.bytes() == bytes);
        shelf.tell(&["erase all"]);
    });
    assert!(with_shelf(&flash, |shelf| shelf.greeting.starts_with("ready protocol=1 restored=no")));
}

/// The years that the flash lasts with 32 scales read every minute, each with an id. Units are
/// taken one at a time, and orders come after 20 hours.
fn years(noise: f32, used_a_day: f64, days: u32) -> f64 {
    let (flash, mut random) = (MockFlash::blank(BOARD_PAGES), seeded(1));
    with_shelf(&flash, |shelf| {
        let mut bins = vec![(40 + 2 * used_a_day as u32, Vec::<(u32, u32)>::new()); 32];
        for bin in 1..=32 {
            let (name, guess) =
                (format!("name Part-{bin:0>19}"), format!("guess {}", used_a_day / 24.0));
            let settings = [&name, &guess, "lead_time 20", "tare 500", "unit_weight 10"];
            shelf.tell(&settings.map(|setting| format!("bin {bin} {setting}")));
        }
        for id in 0..days * 24 * 60 * 32 {
            let (minute, bin) = (id / 32, id % 32);
            let (stock, coming) = &mut bins[bin as usize];
            *stock +=
                coming.extract_if(.., |order| order.0 == minute).map(|order| order.1).sum::<u32>();
            *stock = stock.saturating_sub(random.random_bool(used_a_day / 1440.0).into());
            // The sum of three has a standard deviation of 1.
            let error: f32 = (0..3).map(|_| random.random_range(-1.0..1.0)).sum();
            let (weight, time) = (500.0 + 10.0 * (*stock as f32 + noise * error), 60 * minute);
            let line = format!("bin {} weighs {weight} @{} #{id}", bin + 1, 1_700_000_000 + time);
            if let Ok(units) = field(&shelf.tell(&[line]), "order").parse() {
                coming.push((minute + 20 * 60, units));
            }
        }
    });
    ERASES * f64::from(days) / f64::from(flash.wear()) / 365.0
}

#[test]
fn the_flash_outlasts_32_scales_that_are_read_every_minute() {
    for (noise, used_a_day, days, least) in
        [(2.0, 20.0, 8, 12.0), (0.05, 20.0, 8, 12.0), (0.05, 200.0, 2, 2.0)]
    {
        let years = years(noise, used_a_day, days);
        println!("{years:.1} years with a noise of {noise} and {used_a_day} used a day");
        assert!(years > least);
    }
}
