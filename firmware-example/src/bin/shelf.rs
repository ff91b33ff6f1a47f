//! A shelf of 32 bins for the BBC micro:bit v1. docs/shelf.md is its manual.
#![no_std]
#![no_main]

mod board;

use core::mem::MaybeUninit;

use cortex_m::peripheral::SCB;
use lotwise_firmware::protocol::RawByte;
use lotwise_firmware::shelf::{BINS, Moment, Place, Port, Session};
use lotwise_firmware::{Next, Uptime};
use nrf_pac::interrupt;
use nrf_pac::uart::vals::Baudrate;

use board::flash::Flash;
use board::serial::Serial;
use board::timers;

/// The usual rate for Modbus. Flash is written only while the sender waits, so no byte is lost.
const BAUD_RATE: Baudrate = Baudrate::Baud19200;

type Byte = RawByte;

#[cortex_m_rt::entry]
fn main() -> ! {
    // `entry` turns each of these into a `&'static mut`.
    static mut PLACES: [Place; BINS] = [Place::UNUSED; BINS];
    static mut SESSION: MaybeUninit<Session<'static, Flash>> = MaybeUninit::uninit();

    let mut serial = board::start(BAUD_RATE);
    let session = create(SESSION, PLACES);
    session.start(&mut serial);
    serve(session, &mut serial)
}

/// Out of line, so that the copies made on the way do not stay on the stack.
#[inline(never)]
fn create(
    place: &'static mut MaybeUninit<Session<'static, Flash>>,
    places: &'static mut [Place; BINS],
) -> &'static mut Session<'static, Flash> {
    place.write(Session::new(Flash, places))
}

#[inline(never)]
fn serve(session: &mut Session<'_, Flash>, serial: &mut Serial) -> ! {
    let mut uptime = Uptime::default();
    loop {
        let micros = timers::microseconds();
        let now = Moment { seconds: uptime.seconds(micros), micros };
        if let Some(byte) = serial.read() {
            if session.take(byte, now, serial) == Next::Reboot {
                SCB::sys_reset();
            }
        } else {
            let is_busy = session.notice_silence(now, serial);
            board::sleep(|| !is_busy);
        }
    }
}

impl Port for Serial {
    fn send(&mut self, frame: &[u8]) {
        self.write(frame);
    }
}

/// It only ends the sleep, so that silences are noticed.
#[interrupt]
fn TIMER1() {
    timers::acknowledge_tick();
}
