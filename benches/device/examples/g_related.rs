//! The G-related algorithm alone.
#![no_std]
#![no_main]

use lotwise_core::{Matrices, g_related};
use lotwise_device_benches::{call, halt, keep};

#[cortex_m_rt::entry]
fn main() -> ! {
    keep(call::<f32>(|(system, policy, cells)| {
        g_related::evaluate(&system, policy, Matrices::from_slice(cells)).map(keep)
    }));
    halt()
}
