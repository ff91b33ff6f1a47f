//! Counts instructions by SysTick, under QEMU with `-icount shift=0`.

use cortex_m::peripheral::SYST;
use cortex_m::peripheral::syst::SystClkSource;

const SYSTICK_MASK: u32 = 0x00ff_ffff;
const INSTRUCTIONS_IN_TWO_TICKS: u32 = 125;

/// A tick is 62.5 instructions, so over this many runs a count is good to within three.
const RUNS: u32 = 50;

pub fn start() {
    let mut systick = defmt::unwrap!(cortex_m::Peripherals::take()).SYST;
    systick.set_clock_source(SystClkSource::Core);
    systick.set_reload(SYSTICK_MASK);
    systick.enable_counter();
}

/// The instructions of one run, to within a tick.
pub fn once(work: impl FnOnce()) -> u32 {
    let start = SYST::get_current();
    work();
    (start.wrapping_sub(SYST::get_current()) & SYSTICK_MASK) * INSTRUCTIONS_IN_TWO_TICKS / 2
}

/// The instructions that `run` takes with `true`, beyond those that it takes with `false`.
pub fn extra(mut run: impl FnMut(bool)) -> u32 {
    let mut runs = |works| once(|| (0..RUNS).for_each(|_| run(core::hint::black_box(works))));
    let overhead = runs(false);
    (runs(true) - overhead) / RUNS
}
