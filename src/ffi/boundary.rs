//! What every entry point does first: contain panics and floating-point traps, and check pointers.

use std::panic::{AssertUnwindSafe, catch_unwind};

use libc::c_int;

use crate::Error;
use crate::props::MAX_PROPS;

/// A host is asked to shrink its increment by this factor.
pub const CUTBACK_FACTOR: f64 = 0.25;

/// Runs `body` so that neither a panic nor a floating-point trap reaches the host. `body` must take its
/// numbers from memory and leave them there: no access to memory moves across the mask's instructions.
#[inline(always)]
pub fn guarded<T>(body: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    let _traps = MaskedTraps::new();
    catch_unwind(AssertUnwindSafe(body))
        .unwrap_or_else(|_| Err(Error::invalid("internal error: logplast panicked")))
}

/// Masks the traps that a host has enabled, until it is dropped. Lanes compute both sides of a choice,
/// and bad input is found by its NaN, so the update needs IEEE's default of carrying on.
struct MaskedTraps(#[cfg(target_arch = "x86_64")] u32);

#[cfg(target_arch = "x86_64")]
impl MaskedTraps {
    const ALL_MASKED: u32 = 0x1f80;

    #[inline(always)]
    fn new() -> Self {
        let mut host = 0u32;
        // SAFETY: stores the control register in a local.
        unsafe { std::arch::asm!("stmxcsr [{}]", in(reg) &raw mut host, options(nostack, preserves_flags)) };
        Self::set_if_trapping(host, host | Self::ALL_MASKED);
        Self(host)
    }

    #[inline(always)]
    fn set_if_trapping(host: u32, control: u32) {
        if host & Self::ALL_MASKED != Self::ALL_MASKED {
            // SAFETY: loads the host's own value, at most with more exceptions masked, as Rust assumes.
            unsafe { std::arch::asm!("ldmxcsr [{}]", in(reg) &raw const control, options(nostack)) };
        }
    }
}

#[cfg(target_arch = "x86_64")]
impl Drop for MaskedTraps {
    #[inline(always)]
    fn drop(&mut self) {
        Self::set_if_trapping(self.0, self.0);
    }
}

#[cfg(not(target_arch = "x86_64"))]
impl MaskedTraps {
    fn new() -> Self {
        Self()
    }
}

/// Returns an error that names the first null pointer among the arguments.
macro_rules! require_pointers {
    ($($pointer:ident),*) => {$(
        if $pointer.is_null() {
            return Err(crate::Error::invalid(concat!("the argument ", stringify!($pointer), " is a null pointer")));
        }
    )*};
}
pub(crate) use require_pointers;

/// A count that the host passed.
#[inline(always)]
pub fn count(name: &str, value: c_int) -> Result<usize, Error> {
    usize::try_from(value).map_err(|_| Error::invalid(format!("{name} is {value}, but must not be negative")))
}

/// An input that may be left out.
///
/// # Safety
///
/// The pointer is null or holds `len` numbers.
#[inline(always)]
pub unsafe fn given<'a>(pointer: *const f64, len: usize) -> Option<&'a [f64]> {
    // SAFETY: the caller's promise.
    unsafe { std::ptr::slice_from_raw_parts(pointer, len).as_ref() }
}

/// The same for an output.
#[inline(always)]
pub unsafe fn wanted<'a>(pointer: *mut f64, len: usize) -> Option<&'a mut [f64]> {
    // SAFETY: the caller's promise.
    unsafe { std::ptr::slice_from_raw_parts_mut(pointer, len).as_mut() }
}

/// The host's constants. A count beyond the limit is refused before any is read.
///
/// # Safety
///
/// `props` is null or holds `nprops` numbers.
#[inline(always)]
pub unsafe fn constants<'a>(props: *const f64, nprops: c_int) -> Result<&'a [f64], Error> {
    require_pointers!(props);
    let len = count("NPROPS", nprops)?;
    if len > MAX_PROPS {
        return Err(Error::invalid(format!("NPROPS is {len}, but must be at most {MAX_PROPS}")));
    }
    // SAFETY: the caller's promise.
    Ok(unsafe { std::slice::from_raw_parts(props, len) })
}

/// A struct of the caller's that starts with its own size, if that is this version's.
///
/// # Safety
///
/// `pointer` is not null, and leads to as many bytes as its first field says.
#[inline(always)]
pub unsafe fn sized<'a, T>(pointer: *const T, name: &str) -> Result<&'a T, Error> {
    // SAFETY: the caller's promise. The size is checked before any other field is read.
    unsafe {
        match pointer.cast::<usize>().read() {
            size if size == size_of::<T>() => Ok(&*pointer),
            size => Err(Error::invalid(format!(
                "the caller's {name} has {size} bytes, which this version of the library does not know"
            ))),
        }
    }
}
