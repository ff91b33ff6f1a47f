//! Stock, orders, time and settings.

use lotwise_core::shelf::{Bin, Event, Goal, MOST_UNITS, Settings};
use lotwise_core::{Calendar, Error, Quantity};

use crate::{HOUR, Shop};

fn open(shop: &Shop) -> Vec<(u16, u32)> {
    shop.bin.open_orders().iter().map(|order| (order.number, order.outstanding)).collect()
}

/// A bin at its max.
fn stocked(mut shop: Shop) -> Shop {
    shop.tell(Event::Counted(shop.bin.max()));
    shop
}

#[test]
fn what_stock_cannot_cover_is_owed_until_a_delivery() {
    let mut shop = stocked(Shop::plain());
    let max = shop.bin.max();
    assert_eq!(shop.tell(Event::Wanted(2 * max)).unwrap().units, 2 * max);
    assert_eq!((shop.bin.stock(), shop.bin.owed(), shop.bin.share_served()), (0, max, 0.5));
    shop.tell(Event::Delivered(Some(max + 1)));
    assert_eq!((shop.bin.stock(), shop.bin.owed(), shop.bin.on_order()), (1, 0, max - 1));
    shop.tell(Event::Delivered(Some(100)));
    assert_eq!((shop.bin.stock(), shop.bin.on_order()), (101, 0));
    assert_eq!(shop.bin.demand().days_of_cover.map(f32::round), Some(7.0));
}

#[test]
fn a_fifth_order_joins_the_newest() {
    let mut shop = stocked(Shop::plain());
    let orders = [21, 22, 23, 24, 25].map(|units| shop.tell(Event::Wanted(units)).unwrap());
    assert_eq!(orders.map(|order| (order.number, order.units))[3..], [(4, 24), (4, 25)]);
    shop.tell(Event::Delivered(Some(22)));
    shop.tell(Event::OrderDelivered { number: 3, units: Some(3) });
    shop.tell(Event::Delivered(Some(30)));
    assert_eq!(open(&shop), [(3, 11), (4, 49)]);
    let again = shop.tell(Event::OrderDelivered { number: 4, units: Some(0) }).unwrap();
    assert_eq!((again.number, again.units), (5, 49));
}

#[test]
fn orders_heed_the_minimum_the_packs_and_the_capacity() {
    for (min_order, pack_size, capacity) in [(30, 1, 1000), (1, 12, 1000), (5, 4, 18), (7, 7, 7)] {
        let mut shop = Shop::plain().with(|bin| {
            (bin.min_order, bin.pack_size, bin.capacity) = (min_order, pack_size, capacity);
        });
        for step in 0..300 {
            if let Some(order) = shop.after(HOUR, Event::Wanted(step % 4)) {
                assert!(order.units >= min_order && order.units.is_multiple_of(pack_size));
            }
            let position = shop.bin.stock() + shop.bin.on_order() - shop.bin.owed();
            assert!((shop.bin.min()..=capacity).contains(&position));
            if step % 20 == 19 && shop.bin.on_order() > 0 {
                shop.tell(Event::Delivered(Some(shop.bin.on_order())));
            }
        }
    }
}

#[test]
fn a_lead_time_runs_through_a_weekend_that_says_nothing_of_demand() {
    let calendar = "Mon-Fri 08:00-16:00".parse().unwrap();
    let mut shop = Shop::new(Goal::ShortageCost(20.0), calendar);
    shop.now += (4 * 24 + 16) * HOUR;
    assert!(shop.tell(Event::Counted(0)).is_some());
    assert_eq!(shop.bin.overdue(shop.now + 21 * HOUR), None);
    assert!(shop.bin.overdue(shop.now + 23 * HOUR).is_some());
    let rate = shop.bin.demand().rate;
    shop.after(64 * HOUR, Event::Delivered(None));
    assert_eq!(shop.bin.demand().rate, rate);
    assert!((shop.bin.lead_time().mean - (20.0 + 64.0) / 2.0).abs() < 1e-3);
}

#[test]
fn with_no_guess_it_learns_demand_and_a_long_lead_time() {
    let mut shop = Shop { bin: Bin::new(), ..Shop::plain() };
    let mut coming = std::collections::VecDeque::new();
    for hour in 0..6000 {
        let mut orders = vec![shop.after(HOUR, Event::Wanted(2))];
        while let Some(&(_, units)) = coming.front().filter(|&&(due, _)| due == hour) {
            coming.pop_front();
            orders.push(shop.tell(Event::Delivered(Some(units))));
        }
        coming.extend(orders.into_iter().flatten().map(|order| (hour + 150, order.units)));
    }
    assert!((shop.bin.demand().rate - 2.0).abs() < 0.02);
    assert!((shop.bin.lead_time().mean - 150.0).abs() < 8.0, "{:?}", shop.bin.lead_time());
    assert!((300..420).contains(&shop.bin.min()), "{}", shop.bin.min());
}

#[test]
fn a_clock_that_is_moved_passes_no_time() {
    let mut shop = Shop::plain();
    shop.tell(Event::Wanted(9));
    let mut moved = Shop { now: shop.now - 50 * HOUR, ..shop.clone() };
    moved.bin.move_clock(-50 * HOUR as i32);
    for shop in [&mut shop, &mut moved] {
        shop.after(30 * HOUR, Event::Delivered(None));
    }
    assert_eq!(moved.bin.lead_time(), shop.bin.lead_time());
    assert_eq!(moved.bin.demand(), shop.bin.demand());
}

#[test]
fn impossible_events_and_settings_change_nothing() {
    let Shop { mut bin, calendar, now } = stocked(Shop::plain());
    let before = bin.clone();
    let too_many = Error::TooManyUnits { most: MOST_UNITS };
    let events = [
        (Event::Wanted(1), now - 5, Error::TimeRanBackward { ticks: 5 }),
        (Event::Wanted(u32::MAX), now + 99 * HOUR, too_many),
        (Event::Delivered(Some(MOST_UNITS)), now, too_many),
        (Event::Delivered(None), now, Error::NothingOnOrder),
        (Event::OrderDelivered { number: 7, units: None }, now, Error::NoSuchOrder { number: 7 }),
        (Event::Ordered(0), now, Error::NotPositive(Quantity::OrderSize)),
    ];
    for (event, time, error) in events {
        assert_eq!(bin.handle(event, time, &calendar), Err(error));
    }
    let mut settings = Settings::new(30.0, 1.0, Goal::ServiceLevel(97.0));
    let always = &Calendar::ALWAYS_OPEN;
    assert_eq!(bin.configure(settings, always), Err(Error::ServiceLevelOutOfRange));
    (settings.goal, settings.pack_size, settings.capacity) = (Goal::ServiceLevel(0.97), 12, 10);
    assert_eq!(bin.configure(settings, always), Err(Error::CapacityTooSmall { needed: 12 }));
    assert!(bin.guess_demand(f32::NAN, None, 0.0, always).is_err());
    assert!(bin.guess_lead_time(-1.0, 0.0, always).is_err());
    assert_eq!(bin, before);
}
