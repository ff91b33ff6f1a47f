//! The min/max planner alone.
#![no_std]
#![no_main]

use core::hint::black_box;

use lotwise_core::min_max::{Conditions, Planner};
use lotwise_device_benches::{halt, keep};

#[cortex_m_rt::entry]
fn main() -> ! {
    let shop = black_box(Conditions::new(0.0_f32, 0.0, 0.0, 0.0));
    let planner = Planner::new(&shop, black_box(0), black_box(&mut []));
    keep(planner.and_then(|mut planner| planner.rule(black_box(&mut []))));
    halt()
}
