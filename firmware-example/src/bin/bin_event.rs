//! Counts the instructions of a bin's slowest event and slowest plan.
//! It runs under QEMU with `-icount shift=0`.
#![no_std]
#![no_main]

mod console;
mod meter;

use core::hint::black_box;

use lotwise_core::shelf::{Bin, Event, Goal, Settings};
use lotwise_core::{Calendar, Error};

const TARE: f32 = 412.5;
const UNIT_WEIGHT: f32 = 7.3;

/// As many spans as a calendar can have.
const SHIFTS: &str = "Mon-Fri 6-10 10:15-13 14-22, Sat 6-12";

#[derive(Clone, Copy, Default)]
struct Worst {
    event: u32,
    plan: u32,
}

#[cortex_m_rt::entry]
fn main() -> ! {
    meter::start();
    let mut worst = Worst::default();
    for variant in 0..16 {
        defmt::unwrap!(run(variant, &mut worst));
    }
    defmt::println!("shelf_event_instructions {=u32}", worst.event);
    defmt::println!("shelf_plan_instructions {=u32}", worst.plan);
    console::exit(0)
}

/// Empties a bin until its book of orders is full, and refills it, again and again. Each bit of
/// `variant` picks one side of a branch.
#[inline(never)]
fn run(variant: u32, worst: &mut Worst) -> Result<(), Error> {
    let [has_scale, is_noisy, has_packs, has_level] = [1, 2, 4, 8].map(|bit| variant & bit != 0);
    let goal = if has_level { Goal::ServiceLevel(0.97) } else { Goal::ShortageCost(20.0) };
    let (mut settings, calendar) = (Settings::new(30.0, 1.1, goal), SHIFTS.parse::<Calendar>()?);
    (settings.tare, settings.unit_weight) = (TARE, if has_scale { UNIT_WEIGHT } else { 0.0 });
    if has_packs {
        (settings.min_order, settings.pack_size, settings.capacity) = (5, 3, 100);
    }
    let mut bin = Bin::new();
    bin.configure(settings, &calendar)?;
    bin.guess_demand(0.6, None, 0.0, &calendar)?;

    let (mut now, mut units) = (1_700_000_000, 60_u32);
    for step in 0..400_u32 {
        now += step * step * 37 % 9000;
        let noise = (step * step * 7 % 11) as f32 * if is_noisy { 0.5 } else { 0.01 };
        let refill = bin.on_order() / (1 + step / 50 % 3);
        units = match step % 50 {
            47 => units + refill,
            _ => units.saturating_sub(step % 3 * (step % 4)),
        };
        let number = bin.open_orders().last().map_or(0, |order| order.number);
        let event = match step % 100 {
            13 => Event::Ordered(7),
            22 => Event::OrderDelivered { number, units: Some(2) },
            46 => Event::Delivered(Some(refill)),
            71 => Event::Counted(units),
            78 => Event::Delivered(None),
            _ if has_scale && step % 9 != 0 => {
                Event::Weighed(TARE + UNIT_WEIGHT * (units as f32 + noise))
            }
            _ => Event::Wanted(step % 7),
        };
        worst.plan = worst.plan.max(meter::once(|| bin.plan(now, &calendar)));
        let before = bin.clone();
        worst.event = worst.event.max(meter::extra(|works| {
            bin.clone_from(black_box(&before));
            if works {
                black_box(bin.record(black_box(event), black_box(now), &calendar)).ok();
            }
        }));
    }
    Ok(())
}
