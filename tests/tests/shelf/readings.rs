//! A bin that is told nothing but a noisy scale's readings.

use std::collections::VecDeque;

use lotwise_core::Calendar;
use lotwise_core::shelf::{Event, Goal, MOST_UNITS};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rand_distr::{Poisson, StandardNormal};

use crate::costs::range;
use crate::{HOUR, Shop, seeds};

const TARE: f32 = 400.0;
const UNIT_WEIGHT: f32 = 12.0;
const READINGS_A_DAY: u32 = 144;
const DAYS: u32 = 400;
const SETTLING_DAYS: u32 = 40;
const USED_A_DAY: f64 = 20.0;

#[derive(Clone, Copy, Debug)]
struct World {
    /// In units.
    noise: f32,
    units_a_pick: u32,
    lead_hours: u32,
    guessed_hours: f32,
    holding_cost: f32,
    capacity: u32,
    /// Whether those who found the bin empty come back for their units.
    waits: bool,
    /// Whether the bin is also lifted and knocked, its scale drifts and deliveries are reported.
    is_rough: bool,
}

const PLAIN: World = World {
    noise: 2.0,
    units_a_pick: 1,
    lead_hours: 20,
    guessed_hours: 20.0,
    holding_cost: 1.0,
    capacity: MOST_UNITS,
    waits: false,
    is_rough: false,
};

/// Returns the mean of the learned demand over the true one, and the share served.
fn run(world: World, seed: u64) -> [f64; 2] {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut shop = Shop::new(Goal::ServiceLevel(0.95), Calendar::ALWAYS_OPEN).with(|settings| {
        (settings.tare, settings.unit_weight) = (TARE, UNIT_WEIGHT);
        (settings.holding_cost, settings.capacity) = (world.holding_cost, world.capacity);
    });
    shop.bin.guess_lead_time(world.guessed_hours, 0.0, &shop.calendar).unwrap();
    let picks = Poisson::new(USED_A_DAY / f64::from(READINGS_A_DAY * world.units_a_pick)).unwrap();
    let (mut stock, mut owed, mut coming) =
        (20 + world.lead_hours, 0, VecDeque::<(u32, u32)>::new());
    let (mut wanted, mut served, mut learned) = (0, 0, 0.0);
    for reading in 0..DAYS * READINGS_A_DAY {
        shop.now += 24 * HOUR / READINGS_A_DAY;
        let mut orders = Vec::new();
        while let Some(&(_, units)) = coming.front().filter(|&&(due, _)| due <= shop.now) {
            coming.pop_front();
            let handed_over = units.min(owed);
            (stock, owed) = (stock + units - handed_over, owed - handed_over);
            if world.is_rough && random.random_bool(0.5) {
                orders.extend(shop.tell(Event::Delivered(Some(units))));
            }
        }
        let asked = random.sample::<f64, _>(picks) as u32 * world.units_a_pick;
        let taken = asked.min(stock);
        (stock, owed) = (stock - taken, owed + if world.waits { asked - taken } else { 0 });

        let mut units = stock as f32 + world.noise * random.sample::<f32, _>(StandardNormal);
        if world.is_rough {
            units +=
                0.5 * (reading as f32 / 50.0).sin() + if reading % 331 == 7 { 60.0 } else { 0.0 };
        }
        let is_lifted = world.is_rough && reading % 500 > 496;
        let weight = if is_lifted { 0.0 } else { TARE + UNIT_WEIGHT * units };
        orders.extend(shop.tell(Event::Weighed(weight)));
        coming.extend(orders.iter().map(|order| (shop.now + world.lead_hours * HOUR, order.units)));

        if reading >= SETTLING_DAYS * READINGS_A_DAY {
            (wanted, served) = (wanted + asked, served + taken);
            if reading % READINGS_A_DAY == 0 {
                learned += 24.0 * f64::from(shop.bin.demand().rate);
            }
        }
    }
    [learned / f64::from(wanted), f64::from(served) / f64::from(wanted)]
}

#[test]
fn demand_is_learned_and_served_from_readings_alone() {
    let worlds = [
        PLAIN,
        World { waits: true, ..PLAIN },
        World { lead_hours: 72, guessed_hours: 72.0, holding_cost: 0.01, ..PLAIN },
        World { lead_hours: 120, guessed_hours: 120.0, waits: true, ..PLAIN },
        World { lead_hours: 60, ..PLAIN },
        World { guessed_hours: 60.0, ..PLAIN },
        World { is_rough: true, ..PLAIN },
        World { noise: 0.05, is_rough: true, ..PLAIN },
        World { noise: 0.5, units_a_pick: 4, ..PLAIN },
        World { noise: 0.0, units_a_pick: 4, ..PLAIN },
        World { noise: 0.0, units_a_pick: 4, waits: true, ..PLAIN },
        World { noise: 5.0, ..PLAIN },
    ];
    for world in worlds {
        let runs: Vec<_> = seeds().map(|seed| run(world, seed)).collect();
        let [learned, served] = [0, 1].map(|figure| range(runs.iter().map(|run| run[figure])));
        println!("{world:?} learns {learned:.3?} and serves {served:.3?}");
        assert!(learned.0 >= 0.95 && learned.1 <= 1.05, "{world:?}");
        assert!(served.0 >= 0.93, "{world:?}");
    }
}

/// With these seeds, those who wait take several deliveries in a row before the scale sees them.
#[test]
fn a_bin_whose_deliveries_go_unseen_catches_up() {
    let batches = World { units_a_pick: 4, waits: true, ..PLAIN };
    let cases = [
        (World { noise: 0.0, ..batches }, 131),
        (World { noise: 0.5, units_a_pick: 10, ..batches }, 127),
        (World { capacity: 80, ..batches }, 3),
        (World { capacity: 80, ..batches }, 12),
    ];
    for (world, seed) in cases {
        let [_, served] = run(world, seed);
        assert!(served >= 0.93, "{world:?} serves {served}");
    }
}
