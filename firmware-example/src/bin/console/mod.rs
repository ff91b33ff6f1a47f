//! Where a program that runs to an end sends its log, and how it stops.

#[cfg(not(feature = "semihosting"))]
use defmt_rtt as _;
#[cfg(feature = "semihosting")]
use defmt_semihosting as _;
use nrf_pac as _;

#[cfg(feature = "semihosting")]
pub use semihosting::process::exit;

/// A real board has nothing to exit to.
#[cfg(not(feature = "semihosting"))]
pub fn exit(_status: i32) -> ! {
    loop {
        cortex_m::asm::wfi();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    defmt::error!("panic");
    exit(1)
}
