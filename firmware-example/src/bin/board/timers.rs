//! TIMER0 keeps the time, even while the CPU is halted. TIMER1 interrupts every 10 ms.

use nrf_pac::timer::vals::Bitmode;
use nrf_pac::{CLOCK, TIMER0, TIMER1};

/// Divides 16 MHz by 2⁴.
const MICROSECOND_PRESCALER: u8 = 4;
const MICROSECONDS_PER_TICK: u32 = 10_000;

pub fn start() {
    // The chip's own oscillator is too loose for a clock or a UART.
    CLOCK.tasks_hfclkstart().write_value(1);
    while CLOCK.events_hfclkstarted().read() == 0 {}

    TIMER0.bitmode().write(|mode| mode.set_bitmode(Bitmode::_32bit));
    TIMER1.cc(0).write_value(MICROSECONDS_PER_TICK);
    TIMER1.shorts().write(|shorts| shorts.set_compare_clear(0, true));
    TIMER1.intenset().write(|events| events.set_compare(0, true));
    for timer in [TIMER0, TIMER1] {
        timer.prescaler().write(|divider| divider.set_prescaler(MICROSECOND_PRESCALER));
        timer.tasks_start().write_value(1);
    }
}

/// The time since [`start`], which wraps around.
pub fn microseconds() -> u32 {
    TIMER0.tasks_capture(0).write_value(1);
    TIMER0.cc(0).read()
}

pub fn acknowledge_tick() {
    TIMER1.events_compare(0).write_value(0);
}
