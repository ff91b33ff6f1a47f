//! What is and is not demand on a scale.

use lotwise_core::shelf::{Event, MOST_UNITS};
use lotwise_core::{Error, Quantity};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

use crate::{HOUR, Shop};

const MINUTE: u32 = 60;

impl Shop {
    /// A bin of 40 units that weigh 10 each.
    fn on_scale(tare: f32) -> Self {
        let mut shop = Self::plain().with(|scale| (scale.tare, scale.unit_weight) = (tare, 10.0));
        assert_eq!(shop.show(40.0), 0);
        shop
    }

    /// Three readings of so many units, a minute apart. Returns the units ordered.
    fn show(&mut self, units: f32) -> u32 {
        let reading = Event::Weighed(self.bin.settings().tare + 10.0 * units);
        (0..3).filter_map(|_| self.after(MINUTE, reading)).map(|order| order.units).sum()
    }

    fn books(&self) -> [u32; 2] {
        [self.bin.stock(), self.bin.on_order()]
    }
}

#[test]
fn a_lifted_bin_and_a_knock_change_nothing() {
    for (tare, minutes) in [(300.0, 600), (0.0, 60)] {
        let mut shop = Shop::on_scale(tare);
        let before = shop.clone();
        shop.after(MINUTE, Event::Weighed(tare + 90.0));
        for _ in 0..minutes {
            assert_eq!(shop.after(MINUTE, Event::Weighed(1.0)), None);
            assert!(shop.bin.is_lifted());
        }
        shop.show(40.0);
        shop.after(MINUTE, Event::Weighed(2000.0));
        shop.show(40.0);
        assert!(!shop.bin.has_news_since(&before.bin) || minutes > 60);
        assert_eq!((shop.books(), shop.bin.share_served()), ([40, 0], 1.0));
        assert!(shop.bin.demand().rate <= 0.6001);
    }
}

#[test]
fn with_no_tare_a_bin_that_stays_at_nothing_is_empty() {
    let mut shop = Shop::on_scale(0.0);
    assert!((0..50).map(|_| shop.show(0.0)).sum::<u32>() > 0);
    assert_eq!(shop.bin.stock(), 0);
}

#[test]
fn noise_and_drift_are_no_demand() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut learned_a_day = |noise: f32, drift_a_day: f32| {
        let mut shop = Shop::on_scale(300.0);
        for reading in 0..30 * 144 {
            let drift = drift_a_day * reading as f32 / 144.0;
            let units = 40.0 + drift + noise * random.sample::<f32, _>(StandardNormal);
            assert_eq!(shop.after(10 * MINUTE, Event::Weighed(300.0 + 10.0 * units)), None);
        }
        assert!(shop.bin.stock().abs_diff(40) as f32 <= 1.5 * noise);
        24.0 * shop.bin.demand().rate
    };
    // All that a still scale learns is what is left of the guess.
    let still = learned_a_day(0.0, 0.0);
    assert_eq!([learned_a_day(0.05, -0.5), learned_a_day(0.0, 2.0)], [still; 2]);
    assert!(learned_a_day(2.0, 0.0) < still + 0.1);
}

#[test]
fn a_refill_and_its_report_are_one_delivery() {
    let mut shop = Shop::on_scale(300.0);
    let first = shop.show(12.0);
    let second = shop.show(2.0);
    assert!(first > 0 && second > 0);
    let reports = [
        Event::Delivered(Some(first)),
        Event::Delivered(None),
        Event::OrderDelivered { number: 1, units: None },
    ];
    for report in reports {
        for is_report_first in [true, false] {
            let mut shop = shop.clone();
            shop.show(2.0);
            if is_report_first {
                shop.tell(report);
                // The goods wait at the door.
                shop.show(2.0);
                assert_eq!(shop.books(), [2 + first, second]);
            }
            shop.show((2 + first) as f32);
            if !is_report_first {
                shop.tell(report);
            }
            shop.show((2 + first) as f32);
            assert_eq!(shop.books(), [2 + first, second], "{report:?}");
        }
    }
}

#[test]
fn a_partial_refill_leaves_the_rest_open() {
    let mut shop = Shop::on_scale(300.0).with(|settings| settings.min_order = 50);
    assert_eq!(shop.show(10.0), 50);
    shop.show(30.0);
    assert_eq!(shop.books(), [30, 30]);
}

#[test]
fn an_empty_bin_keeps_its_demand_and_loses_service() {
    let mut shop = Shop::on_scale(300.0);
    for units in (0..40).rev() {
        shop.after(100 * MINUTE, Event::Weighed(300.0 + 10.0 * units as f32));
    }
    for _ in 0..200 {
        shop.after(HOUR, Event::Weighed(300.0));
    }
    assert!((shop.bin.demand().rate - 0.6).abs() < 0.03);
    assert!((shop.bin.share_served() - 0.25).abs() < 0.02, "{}", shop.bin.share_served());
    assert_eq!(shop.bin.overdue(shop.now).map(|order| order.number), Some(1));
}

#[test]
fn a_bin_that_stays_empty_keeps_ordering() {
    for capacity in [60, MOST_UNITS] {
        let mut shop = Shop::on_scale(300.0).with(|settings| settings.capacity = capacity);
        for week in 0..8 {
            let orders = (0..168).filter_map(|_| shop.after(HOUR, Event::Weighed(300.0)));
            assert!(orders.count() > 0, "none in week {week} with room for {capacity}");
        }
        assert!(shop.bin.overdue(shop.now).is_some());
    }
}

#[test]
fn a_reported_pick_and_a_recount_are_not_undone_by_the_next_reading() {
    let mut shop = Shop::on_scale(300.0);
    shop.tell(Event::Wanted(5));
    shop.show(35.0);
    assert_eq!(shop.books(), [35, 0]);
    shop.tell(Event::Counted(31));
    shop.show(33.0);
    assert_eq!(shop.books(), [29, 0]);
}

#[test]
fn bad_readings_change_nothing() {
    let scale = || Shop::on_scale(300.0);
    let cases = [
        (Shop::plain(), 100.0, Error::NoUnitWeight),
        (scale(), -1.0, Error::Negative(Quantity::Weight)),
        (scale(), f32::NAN, Error::NotFinite(Quantity::Weight)),
        (scale(), 1e9, Error::AbsurdWeight { most: 1_000_000 }),
        (scale().with(|bin| bin.capacity = 100), 5000.0, Error::AbsurdWeight { most: 400 }),
    ];
    for (Shop { mut bin, calendar, now }, weight, error) in cases {
        let before = bin.clone();
        assert_eq!(bin.handle(Event::Weighed(weight), now + 99 * HOUR, &calendar), Err(error));
        assert_eq!(bin, before);
    }
}
