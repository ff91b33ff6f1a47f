//! Turns C's pointers into Rust's values, with every check that a pointer allows.
//!
//! The `unsafe` functions here need the contract in the crate's docs.

use core::slice;

use crate::status::lotwise_status::{self, *};

pub type Checked<T> = Result<T, lotwise_status>;

/// Runs the body of an exported function.
#[inline(always)]
pub fn call(body: impl FnOnce() -> Checked<()>) -> lotwise_status {
    body().err().unwrap_or(LOTWISE_OK)
}

/// C fills the fields that an initialiser leaves out with zero, so that asks for the default.
pub fn or_default<T: Default + PartialEq>(value: T, default: T) -> T {
    if value == T::default() { default } else { value }
}

fn check_one<T>(place: *const T) -> Checked<()> {
    match place {
        _ if place.is_null() => Err(LOTWISE_NULL_POINTER),
        _ if !place.is_aligned() => Err(LOTWISE_MISALIGNED),
        _ => Ok(()),
    }
}

fn check<T>(first: *const T, len: usize) -> Checked<()> {
    check_one(first)?;
    let bytes = len.checked_mul(size_of::<T>()).filter(|&bytes| isize::try_from(bytes).is_ok());
    bytes.and_then(|bytes| first.addr().checked_add(bytes)).map(drop).ok_or(LOTWISE_BAD_LENGTH)
}

/// Copies an input. Any bits must be a valid `T`, so inputs hold no `bool` and no enum.
pub unsafe fn read<T: Copy>(input: *const T) -> Checked<T> {
    // SAFETY: it is checked, and the caller vouches for the rest.
    check_one(input).map(|()| unsafe { input.read() })
}

/// Checks the place for a result before any work is done, and returns what fills it.
pub unsafe fn output<T>(place: *mut T) -> Checked<impl FnOnce(T)> {
    // SAFETY: it is checked, and the caller vouches for the rest.
    check_one(place).map(|()| move |value| unsafe { place.write(value) })
}

pub unsafe fn list<'a, T>(first: *const T, len: usize) -> Checked<&'a [T]> {
    // SAFETY: it is checked, and the caller vouches for the rest.
    check(first, len).map(|()| unsafe { slice::from_raw_parts(first, len) })
}

pub unsafe fn list_mut<'a, T>(first: *mut T, len: usize) -> Checked<&'a mut [T]> {
    // SAFETY: it is checked, and the caller vouches for the rest.
    check(first, len).map(|()| unsafe { slice::from_raw_parts_mut(first, len) })
}

/// Workspaces are measured in bytes, so that mixing up the two units is refused and harms nothing.
pub unsafe fn floats<'a>(first: *mut f32, bytes: usize) -> Checked<&'a mut [f32]> {
    // SAFETY: the same contract.
    check(first.cast::<u8>(), bytes).and_then(|()| unsafe { list_mut(first, bytes / 4) })
}

/// Storage that C declares, and that holds a Rust value.
pub trait Object: Sized {
    type Value;
    /// Differs between the kinds of object, and is odd, so that no seal is zero.
    const KIND: u32;
    /// Whether it has no workspace, and so may be copied and moved.
    const IS_PLAIN: bool = false;
}

#[repr(C)]
struct Sealed<T> {
    /// Depends on the address where there is a workspace, which a copy would share.
    seal: u32,
    value: T,
}

fn sealed<O: Object>(object: *mut O) -> Checked<(*mut Sealed<O::Value>, u32)> {
    const {
        assert!(size_of::<Sealed<O::Value>>() <= size_of::<O>(), "enlarge the object's storage");
        assert!(align_of::<Sealed<O::Value>>() <= align_of::<O>());
    }
    let address = if O::IS_PLAIN { 0 } else { object.addr() as u32 };
    check_one(object).map(|()| (object.cast(), address ^ O::KIND))
}

/// Puts a new value in `object`, which stays as it was if there is none.
pub unsafe fn start<O: Object>(
    object: *mut O,
    make: impl FnOnce() -> Checked<O::Value>,
) -> Checked<()> {
    let (place, seal) = sealed(object)?;
    let value = make()?;
    // SAFETY: it is checked, and the value fits.
    unsafe { place.write(Sealed { seal, value }) };
    Ok(())
}

/// The value that `start` put in `object`.
pub unsafe fn started<'a, O: Object>(object: *const O) -> Checked<&'a O::Value> {
    let (place, seal) = sealed(object.cast_mut())?;
    // SAFETY: it is checked, and the value is reached only behind the seal that `start` wrote.
    unsafe { if (*place).seal == seal { Ok(&(*place).value) } else { Err(LOTWISE_UNINITIALIZED) } }
}

pub unsafe fn started_mut<'a, O: Object>(object: *mut O) -> Checked<&'a mut O::Value> {
    // SAFETY: `started` finds a value there, and the caller vouches that nothing else uses it.
    unsafe { started(object).map(drop).map(|()| &mut (*object.cast::<Sealed<O::Value>>()).value) }
}
