//! The parts of the micro:bit that the controller and the shelf both use.
//!
//! A program names the type that its bytes are queued as `Byte`, and handles `TIMER1`.

pub mod flash;
pub mod inbox;
pub mod serial;
pub mod timers;

use cortex_m::peripheral::{NVIC, SCB};
use cortex_m::{asm, interrupt};
use defmt_rtt as _;
use nrf_pac::Interrupt;
use nrf_pac::uart::vals::Baudrate;

use serial::Serial;

/// Starts the timers, the UART and their interrupts.
pub fn start(baud_rate: Baudrate) -> Serial {
    timers::start();
    let serial = Serial::start(baud_rate);
    #[expect(unsafe_code)]
    // SAFETY: no critical section relies on these being masked.
    unsafe {
        NVIC::unmask(Interrupt::UART0);
        NVIC::unmask(Interrupt::TIMER1);
    }
    serial
}

/// Waits for an interrupt, if no byte is waiting and all else `is_idle`.
///
/// A masked interrupt still ends the wait, so none can slip in between the check and the sleep.
pub fn sleep(is_idle: impl FnOnce() -> bool) {
    interrupt::free(|_| {
        if serial::RECEIVED.is_empty() && is_idle() {
            asm::wfi();
        }
    });
}

/// All that was acknowledged is in flash, so starting again is the safest thing to do.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    defmt::error!("panic");
    SCB::sys_reset()
}

#[allow(unsafe_code)]
#[cortex_m_rt::exception]
unsafe fn HardFault(_: &cortex_m_rt::ExceptionFrame) -> ! {
    SCB::sys_reset()
}
