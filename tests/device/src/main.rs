#![no_std]
#![no_main]

use core::fmt;

#[cfg(target_arch = "arm")]
use cortex_m_rt::entry;
use lotwise_cases::{LARGE_WORKSPACE, SMALL_WORKSPACE};
#[cfg(target_arch = "riscv32")]
use riscv_rt::entry;

const WORKSPACE: usize = if cfg!(microbit) { SMALL_WORKSPACE } else { LARGE_WORKSPACE };

struct Console;

impl fmt::Write for Console {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        semihosting::print!("{text}");
        Ok(())
    }
}

#[entry]
fn main() -> ! {
    lotwise_cases::run::<WORKSPACE>(&mut Console);
    semihosting::process::exit(0)
}
