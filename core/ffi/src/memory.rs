//! Small routines to copy and clear, which `seal` puts in the place of Rust's on Arm.
//!
//! Rust's take over a kilobyte, to be quick on long and misaligned runs, which this library does
//! not have. The accesses are volatile so that the compiler does not turn each loop into a call.

use core::mem::MaybeUninit;

/// Padding is copied too.
type Byte = MaybeUninit<u8>;
type Word = MaybeUninit<u32>;

#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap___aeabi_memcpy(to: *mut Byte, from: *const Byte, len: usize) {
    // SAFETY: the compiler passes runs of `len` bytes.
    (0..len).for_each(|at| unsafe { to.add(at).write_volatile(from.add(at).read()) });
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap___aeabi_memcpy4(to: *mut Word, from: *const Word, len: usize) {
    // SAFETY: the compiler passes runs of `len` bytes that start on a word.
    unsafe {
        (0..len / 4).for_each(|at| to.add(at).write_volatile(from.add(at).read()));
        __wrap___aeabi_memcpy(to.add(len / 4).cast(), from.add(len / 4).cast(), len % 4);
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap___aeabi_memclr(to: *mut u8, len: usize) {
    // SAFETY: the compiler passes a run of `len` bytes.
    (0..len).for_each(|at| unsafe { to.add(at).write_volatile(0) });
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap___aeabi_memclr4(to: *mut u32, len: usize) {
    // SAFETY: the compiler passes a run of `len` bytes that starts on a word.
    unsafe {
        (0..len / 4).for_each(|at| to.add(at).write_volatile(0));
        __wrap___aeabi_memclr(to.add(len / 4).cast(), len % 4);
    }
}
