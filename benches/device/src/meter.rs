//! Instructions from SysTick, and stack from painting.

use cortex_m::peripheral::SYST;
use cortex_m::peripheral::syst::SystClkSource;

/// With `-icount shift=0` an instruction takes a nanosecond, and this board ticks at 25 MHz.
const INSTRUCTIONS_PER_TICK: u32 = 40;
const TICK_MASK: u32 = 0x00ff_ffff;

const PAINT: u32 = 0x5ca1_ab1e;
const PAINTED_WORDS: usize = 4096;

pub struct Meter(());

impl Meter {
    pub fn start() -> Self {
        let mut timer = cortex_m::Peripherals::take().unwrap().SYST;
        timer.set_clock_source(SystClkSource::Core);
        timer.set_reload(TICK_MASK);
        timer.clear_current();
        timer.enable_counter();
        Self(())
    }

    /// The instructions of one run, to the nearest tick.
    pub fn rough(&self, run: &mut dyn FnMut()) -> u32 {
        let before = SYST::get_current();
        run();
        (before.wrapping_sub(SYST::get_current()) & TICK_MASK) * INSTRUCTIONS_PER_TICK
    }

    /// Repeats `run` until a tick stands for one instruction of each, unless the timer would wrap.
    pub fn exact(&self, run: &mut dyn FnMut()) -> u32 {
        let once = self.rough(run);
        if once > TICK_MASK / 2 {
            return once;
        }
        self.rough(&mut || (0..INSTRUCTIONS_PER_TICK).for_each(|_| run())) / INSTRUCTIONS_PER_TICK
    }
}

/// How far below this function's frame `run` writes.
#[inline(never)]
pub fn stack_bytes(run: &mut dyn FnMut()) -> usize {
    let top = cortex_m::register::msp::read() as *mut u32;
    // SAFETY: the words below the stack pointer are free RAM, and no interrupt is enabled.
    (1..=PAINTED_WORDS).for_each(|depth| unsafe { top.sub(depth).write_volatile(PAINT) });
    core::hint::black_box(run)();
    // SAFETY: as above.
    let deepest =
        (1..=PAINTED_WORDS).rfind(|&depth| unsafe { top.sub(depth).read_volatile() } != PAINT);
    4 * deepest.unwrap_or(0)
}
