//! Saved bins, and bins that are told anything at all.

use lotwise_core::Error;
use lotwise_core::shelf::{Bin, Event, Goal, SAVED_LEN};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::{HOUR, Shop};

/// Version 1, as `pinned_shop` left it.
const PINNED: &[u8; SAVED_LEN] = include_bytes!("bin-1.bin");

fn pinned_shop() -> Shop {
    let mut shop = Shop::new(Goal::ServiceLevel(0.97), "Mon-Fri 8-16".parse().unwrap());
    shop = shop.with(|bin| (bin.tare, bin.unit_weight, bin.pack_size) = (300.0, 10.0, 6));
    for units in [60, 52, 41, 33, 20, 12, 9] {
        shop.after(9 * HOUR, Event::Weighed((300 + 10 * units) as f32));
    }
    shop
}

/// Gives the bytes a good CRC-32.
fn sealed(mut bytes: [u8; SAVED_LEN]) -> [u8; SAVED_LEN] {
    let (body, checksum) = bytes.split_at_mut(SAVED_LEN - 4);
    let crc = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
    checksum.copy_from_slice(&crc.checksum(body).to_le_bytes());
    bytes
}

#[test]
fn the_pinned_bin_opens_whole() {
    let bin = Bin::restore(PINNED).unwrap();
    assert_eq!(&bin.save(), PINNED);
    assert_eq!(bin.settings(), pinned_shop().bin.settings());
    assert_eq!((bin.stock(), bin.on_order(), bin.min(), bin.max()), (9, 18, 27, 34));
}

#[test]
fn damage_and_later_versions_are_refused() {
    for bit in 0..8 * SAVED_LEN {
        let mut bytes = *PINNED;
        bytes[bit / 8] ^= 1 << (bit % 8);
        assert_eq!(Bin::restore(&bytes), Err(Error::DamagedState));
    }
    let mut later = *PINNED;
    later[0] = 2;
    assert_eq!(Bin::restore(&sealed(later)), Err(Error::NewerState));
}

/// Tells it something that may be extreme, and checks what must hold after anything.
fn abuse(shop: &mut Shop, random: &mut Xoshiro256PlusPlus) {
    let counts = [0, 1, 2, 7, 40, 1000, 999_999, 50_000_000, 100_000_000, u32::MAX];
    let reals = [0.0, 1e-38, 1e-6, 0.3, 0.97, 1.0, 20.0, 400.0, 9e5, 1e8, 3e38, -1.0, f32::NAN];
    let [count, other] = [(); 2].map(|()| *counts.choose(random).unwrap());
    let [real, second] = [(); 2].map(|()| *reals.choose(random).unwrap());
    let Shop { bin, calendar, now } = shop;
    let (before, mut settings) = (bin.clone(), *bin.settings());
    *now = now.wrapping_add(*[0, 1, 600, 600, 40_000, 9_000_000].choose(random).unwrap());
    let mut tell = |event| bin.handle(event, *now, calendar).map(drop);
    let outcome = match random.random_range(0..20) {
        0..3 => tell(Event::Wanted(count)),
        3 => tell(Event::Delivered(Some(count))),
        4 => tell(Event::Delivered(None)),
        5 => tell(Event::Ordered(count)),
        6 => tell(Event::Counted(count)),
        7..16 => tell(Event::Weighed(real)),
        16 => bin.guess_demand(real, Some(second), real, calendar),
        17 => bin.guess_lead_time(real, second, calendar),
        _ => {
            match random.random_range(0..6) {
                0 => (settings.order_cost, settings.holding_cost) = (real, second),
                1 => (settings.tare, settings.unit_weight) = (real, second),
                2 => (settings.min_order, settings.pack_size) = (count, other),
                3 => settings.capacity = count,
                4 => settings.goal = Goal::ServiceLevel(real),
                _ => settings.goal = Goal::ShortageCost(real),
            }
            bin.configure(settings, calendar)
        }
    };
    assert!(outcome.is_ok() || *bin == before);
    let demand = bin.demand();
    let figures = [demand.rate, demand.sd, demand.days_of_cover.unwrap_or(0.0), bin.share_served()];
    assert!(figures.iter().all(|figure| figure.is_finite() && *figure >= 0.0), "{bin:?}");
}

#[test]
fn whatever_a_bin_is_told_it_can_be_restored() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..200 {
        let mut shop = pinned_shop();
        for _ in 0..200 {
            abuse(&mut shop, &mut random);
            assert_eq!(Bin::restore(&shop.bin.save()).as_ref(), Ok(&shop.bin));
        }
    }
}

#[test]
fn whatever_is_restored_goes_on_working() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
    let mut accepted = 0;
    for _ in 0..5000 {
        let mut bytes = *PINNED;
        for _ in 0..3 {
            bytes[random.random_range(4..SAVED_LEN)] = random.random();
        }
        if let Ok(bin) = Bin::restore(&sealed(bytes)) {
            let mut shop = Shop { bin, ..pinned_shop() };
            (0..10).for_each(|_| abuse(&mut shop, &mut random));
            accepted += 1;
        }
    }
    assert!((500..4900).contains(&accepted), "{accepted}");
}
