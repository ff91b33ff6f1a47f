//! The optimiser alone.
#![no_std]
#![no_main]

use core::hint::black_box;

use lotwise_core::optimizer::{Optimizer, Rules};
use lotwise_device_benches::{call, halt, keep};

#[cortex_m_rt::entry]
fn main() -> ! {
    keep(call::<f32>(|(system, _, cells)| {
        keep(Optimizer::<f32, 32>::new(&system, black_box(Rules::new()), cells)?.finish());
        Ok(())
    }));
    halt()
}
