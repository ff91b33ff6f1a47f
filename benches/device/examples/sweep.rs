//! The sweep alone.
#![no_std]
#![no_main]

use lotwise_core::sweep;
use lotwise_device_benches::{call, halt, keep};

#[cortex_m_rt::entry]
fn main() -> ! {
    keep(call::<f32>(|(system, policy, cells)| sweep::evaluate(&system, policy, cells).map(keep)));
    halt()
}
