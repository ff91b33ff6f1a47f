//! The replenishment controller for the BBC micro:bit v1. docs/controller.md is its manual.
//!
//! Interrupts only queue bytes and button presses. The main loop answers those, and plans a step
//! at a time when there are none.
#![no_std]
#![no_main]

#[path = "../board/mod.rs"]
mod board;
mod panel;

use core::mem::MaybeUninit;

use cortex_m::peripheral::SCB;
use lotwise_firmware::protocol::Received;
use lotwise_firmware::{Button, Next, Session, Uptime, WORKSPACE_LEN};
use nrf_pac::uart::vals::Baudrate;

use board::flash::Flash;
use board::serial::Serial;
use board::timers;

/// Erasing a page of flash halts the CPU for up to 22.3 ms, and a button can cause that in the
/// middle of a line. At this rate the UART's own buffer lasts for 25 ms. If the buttons are never
/// used, any rate is safe for a sender that waits for each reply.
const BAUD_RATE: Baudrate = Baudrate::Baud2400;

type Byte = Received;

#[cortex_m_rt::entry]
fn main() -> ! {
    // `entry` turns each of these into a `&'static mut`.
    static mut WORKSPACE: [f32; WORKSPACE_LEN] = [0.0; WORKSPACE_LEN];
    static mut SESSION: MaybeUninit<Session<'static, Flash>> = MaybeUninit::uninit();

    panel::start();
    let mut serial = board::start(BAUD_RATE);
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
                board::sleep(|| panel::PRESSES.is_empty());
            }
        }
        if shop != session.shop() {
            shop = session.shop();
            defmt::info!("{}", shop);
        }
        panel::light(session.is_lit(now));
    }
}
