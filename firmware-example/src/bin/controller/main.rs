//! The replenishment controller for the BBC micro:bit v1. docs/controller.md is its manual.
//!
//! Interrupts only queue bytes and button presses. The main loop answers those, and plans a step
//! at a time when there are none.
#![no_std]
#![no_main]

mod flash;
mod inbox;
mod panel;
mod serial;
mod timers;

use core::mem::MaybeUninit;

use cortex_m::peripheral::{NVIC, SCB};
use cortex_m::{asm, interrupt};
use defmt_rtt as _;
use lotwise_firmware::{Button, Next, Session, Uptime, WORKSPACE_LEN};
use nrf_pac::Interrupt;

use flash::Flash;
use serial::Serial;

#[cortex_m_rt::entry]
fn main() -> ! {
    // `entry` turns each of these into a `&'static mut`.
    static mut WORKSPACE: [f32; WORKSPACE_LEN] = [0.0; WORKSPACE_LEN];
    static mut SESSION: MaybeUninit<Session<'static, Flash>> = MaybeUninit::uninit();

    timers::start();
    panel::start();
    let mut serial = Serial::start();
    #[expect(unsafe_code)]
    // SAFETY: no critical section relies on these being masked.
    unsafe {
        NVIC::unmask(Interrupt::UART0);
        NVIC::unmask(Interrupt::TIMER1);
    }

    let session = create(SESSION, WORKSPACE);
    session.start(&mut serial);
    defmt::info!("started with {}", session.shop());
    serve(session, &mut serial)
}

/// Out of line, so that the copies made on the way do not stay on the stack.
#[inline(never)]
fn create(
    place: &'static mut MaybeUninit<Session<'static, Flash>>,
    workspace: &'static mut [f32; WORKSPACE_LEN],
) -> &'static mut Session<'static, Flash> {
    place.write(defmt::unwrap!(Session::new(Flash, workspace)))
}

#[inline(never)]
fn serve(session: &mut Session<'_, Flash>, serial: &mut Serial) -> ! {
    let (mut uptime, mut shop) = (Uptime::default(), session.shop());
    loop {
        let now = uptime.seconds(timers::microseconds());
        if let Some(byte) = serial.read() {
            if session.take(byte, now, serial) == Next::Reboot {
                SCB::sys_reset();
            }
        } else if let Some(button) = panel::PRESSES.take() {
            let name = match button {
                Button::Arrived => "A",
                Button::Finished => "B",
                Button::Delivered => "A+B",
            };
            defmt::info!("button {=str}", name);
            session.press(button, now, serial);
        } else {
            session.notice_silence(now, serial);
            if !session.work() {
                sleep();
            }
        }
        if shop != session.shop() {
            shop = session.shop();
            defmt::info!("{}", shop);
        }
        panel::light(session.is_lit(now));
    }
}

/// A masked interrupt still ends the wait, so none can slip in between the check and the sleep.
fn sleep() {
    interrupt::free(|_| {
        if serial::RECEIVED.is_empty() && panel::PRESSES.is_empty() {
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
