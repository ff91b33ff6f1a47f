//! The UART that the micro:bit's USB port carries.

use core::fmt;

use lotwise_firmware::protocol::{LONGEST_LINE, Receiver, Uart};
use nrf_pac::gpio::vals::{Dir, Input, Pull};
use nrf_pac::uart::vals::{Baudrate, Enable};
use nrf_pac::{GPIO, UART0, interrupt};

use super::inbox::Inbox;
use crate::Byte;

const TX_PIN: usize = 24;
const RX_PIN: usize = 25;

/// A whole line fits, however long the main loop is busy.
pub static RECEIVED: Inbox<Byte, { LONGEST_LINE + 8 }> = Inbox::new();

pub struct Serial(());

impl Serial {
    pub fn start(baud_rate: Baudrate) -> Self {
        GPIO.outset().write(|pins| pins.set_pin(TX_PIN, true));
        GPIO.pin_cnf(TX_PIN).write(|pin| pin.set_dir(Dir::Output));
        // Nothing drives this pin while the USB bridge has no power.
        GPIO.pin_cnf(RX_PIN).write(|pin| {
            pin.set_input(Input::Connect);
            pin.set_pull(Pull::Pullup);
        });
        UART0.pseltxd().write_value(TX_PIN as u32);
        UART0.pselrxd().write_value(RX_PIN as u32);
        UART0.baudrate().write(|rate| rate.set_baudrate(baud_rate));
        UART0.enable().write(|uart| uart.set_enable(Enable::Enabled));
        UART0.intenset().write(|events| events.set_rxdrdy(true));
        UART0.tasks_starttx().write_value(1);
        UART0.tasks_startrx().write_value(1);
        Self(())
    }

    pub fn read(&mut self) -> Option<Byte> {
        let byte = RECEIVED.take()?;
        // There is room again, in case the interrupt had turned itself off.
        UART0.intenset().write(|events| events.set_rxdrdy(true));
        Some(byte)
    }

    pub fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            UART0.events_txdrdy().write_value(0);
            UART0.txd().write(|data| data.set_txd(byte));
            while UART0.events_txdrdy().read() == 0 {}
        }
    }
}

impl fmt::Write for Serial {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.write(text.as_bytes());
        Ok(())
    }
}

struct Registers;

impl Uart for Registers {
    const FIFO_LEN: u8 = 6;

    fn has_byte(&mut self) -> bool {
        UART0.events_rxdrdy().read() != 0
    }

    fn take_byte(&mut self) -> u8 {
        UART0.events_rxdrdy().write_value(0);
        UART0.rxd().read().rxd()
    }

    fn take_fault(&mut self) -> bool {
        let faults = UART0.errorsrc().read();
        if faults.0 != 0 {
            UART0.errorsrc().write_value(faults);
            defmt::warn!("serial fault {=u32:#06b}", faults.0);
        }
        faults.0 != 0
    }
}

#[interrupt]
fn UART0() {
    static mut RECEIVER: Receiver = Receiver::new();

    while !RECEIVED.is_full() {
        let Some(received) = RECEIVER.take_raw(&mut Registers) else { return };
        RECEIVED.put(received);
    }
    // The sender has run ahead. Should the UART overrun too, it will say so.
    UART0.intenclr().write(|events| events.set_rxdrdy(true));
}
