//! The start-up code and the vector table, which every program has.
#![no_std]
#![no_main]

#[cortex_m_rt::entry]
fn main() -> ! {
    lotwise_device_benches::halt()
}
