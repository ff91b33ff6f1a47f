//! The two buttons, and the middle LED.

use lotwise_firmware::{Button, Buttons};
use nrf_pac::gpio::vals::{Dir, Input, Pull};
use nrf_pac::{GPIO, interrupt};

use crate::board::inbox::Inbox;
use crate::board::timers;

/// A and B.
const BUTTON_PINS: [usize; 2] = [17, 26];

/// The LED lights when its row is high and its column is low.
const LED_ROW_PIN: usize = 14;
const LED_COLUMN_PIN: usize = 6;

pub static PRESSES: Inbox<Button, 16> = Inbox::new();

pub fn start() {
    for number in BUTTON_PINS {
        GPIO.pin_cnf(number).write(|pin| {
            pin.set_input(Input::Connect);
            pin.set_pull(Pull::Pullup);
        });
    }
    for number in [LED_ROW_PIN, LED_COLUMN_PIN] {
        GPIO.pin_cnf(number).write(|pin| pin.set_dir(Dir::Output));
    }
}

pub fn light(on: bool) {
    if on {
        GPIO.outset().write(|pins| pins.set_pin(LED_ROW_PIN, true));
    } else {
        GPIO.outclr().write(|pins| pins.set_pin(LED_ROW_PIN, true));
    }
}

#[interrupt]
fn TIMER1() {
    static mut BUTTONS: Buttons = Buttons::new();

    timers::acknowledge_tick();
    let levels = GPIO.in_().read();
    if let Some(button) = BUTTONS.sample(BUTTON_PINS.map(|pin| !levels.pin(pin)))
        && !PRESSES.put(button)
    {
        defmt::warn!("too many presses are waiting, so one is lost");
    }
}
