//! What the programs in `examples` share. Each calls a part of the core with inputs that the
//! compiler cannot see, so its size shows that part's flash, and its linking shows no panic.
#![no_std]

use core::hint::black_box;
use core::panic::PanicInfo;

use lotwise_core::{Error, Policy, Real, System};

pub type Inputs<'a, T> = (System<T>, Policy<'a>, &'a mut [T]);

/// Checks unknown inputs, and gives them to `work`.
#[inline(always)]
pub fn call<T: Real>(work: impl FnOnce(Inputs<'_, T>) -> Result<(), Error>) -> Result<(), Error> {
    let [arrivals, services, order, holding] = black_box([T::from_f64(0.0); 4]);
    let system = System::new(arrivals, services, order, holding)?;
    work((system, Policy::new(black_box(&[]))?, black_box(&mut [])))
}

/// Keeps `result` from being optimised away.
pub fn keep<R>(result: R) {
    black_box(&result);
}

pub fn halt() -> ! {
    loop {
        cortex_m::asm::wfi();
    }
}

#[panic_handler]
fn panic(_: &PanicInfo<'_>) -> ! {
    unsafe extern "Rust" {
        // Nothing defines this, so a program that can panic does not link.
        safe fn a_panic_path_remains() -> !;
    }
    a_panic_path_remains()
}
