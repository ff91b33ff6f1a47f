//! Counts the instructions of the controller's slowest decision, under QEMU with `-icount shift=0`.
#![no_std]
#![no_main]

mod console;

use core::hint::black_box;

use cortex_m::peripheral::SYST;
use cortex_m::peripheral::syst::SystClkSource;
use lotwise_core::Error;
use lotwise_core::controller::{self, Deliveries, Event, Rates, Settings};
use lotwise_firmware::{MAX_LEN, MAX_ORDER, TABLE, WORKSPACE_LEN};

type Controller<'a> = controller::Controller<'a, f32, MAX_LEN>;

const SYSTICK_MASK: u32 = 0x00ff_ffff;

/// A tick is 62.5 instructions, so over this many runs each instruction adds four ticks.
const RUNS: u32 = 250;
const TICKS_PER_INSTRUCTION: u32 = 4;

/// Every kind of event. The stock runs out at a finished job, an arrival and a recount.
const ROUND: [Event; 11] = [
    Event::JobArrived,
    Event::StockCounted(1),
    Event::JobArrived,
    Event::Delivered(Some(0)),
    Event::JobFinished,
    Event::Delivered(None),
    Event::QueueCounted(0),
    Event::StockCounted(0),
    Event::JobArrived,
    Event::Delivered(Some(1)),
    Event::QueueCounted(30),
];

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut WORKSPACE: [f32; WORKSPACE_LEN] = [0.0; WORKSPACE_LEN];

    let mut systick = defmt::unwrap!(cortex_m::Peripherals::take()).SYST;
    systick.set_clock_source(SystClkSource::Core);
    systick.set_reload(SYSTICK_MASK);
    systick.enable_counter();

    let mut worst = 0;
    for variant in 0..16 {
        let mut controller = defmt::unwrap!(controller(variant, WORKSPACE));
        let mut now = u32::MAX - 20_000;
        for (step, &event) in (0..66).zip(ROUND.iter().cycle()) {
            now = now.wrapping_add(step * step * 37 % 2000);
            worst = worst.max(instructions(&mut controller, event, now));
        }
    }
    defmt::println!("controller_decision_instructions {=u32}", worst);
    console::exit(0)
}

/// Each bit of `variant` picks one side of a branch in the decision.
fn controller(variant: u32, workspace: &mut [f32]) -> Result<Controller<'_>, Error> {
    let [overloaded, packs, instant, table] = [1, 2, 4, 8].map(|bit| variant & bit != 0);
    let mut settings = Settings::new(280.0, 1.1, 3600.0);
    if packs {
        (settings.rules.pack_size, settings.rules.max_order) = (3, Some(MAX_ORDER));
    }
    if instant {
        settings.deliveries = Deliveries::Instant;
    }
    let service_rate = if overloaded { 0.11 } else { 7.0 };
    let rates = Rates { arrival_rate: 0.7, service_rate };
    let mut controller = Controller::new(settings, rates, workspace)?;
    if table {
        controller.follow_table(TABLE);
    }
    Ok(controller)
}

/// Handles `event`, and returns the instructions that it takes.
fn instructions(controller: &mut Controller<'_>, event: Event, now: u32) -> u32 {
    let (state, table) = (controller.state().clone(), controller.table());
    let mut ticks = |decide: bool| {
        let start = SYST::get_current();
        for _ in 0..RUNS {
            defmt::unwrap!(controller.restore(state.clone()));
            if let Some(table) = table {
                controller.follow_table(table);
            }
            if black_box(decide) {
                black_box(controller.handle(black_box(event), black_box(now))).ok();
            }
        }
        start.wrapping_sub(SYST::get_current()) & SYSTICK_MASK
    };
    let overhead = ticks(false);
    (ticks(true) - overhead + TICKS_PER_INSTRUCTION / 2) / TICKS_PER_INSTRUCTION
}
