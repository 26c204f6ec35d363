//! The entry points that belong to no host.

use libc::{c_char, c_int};

use super::boundary::guarded;
use super::cache::prepared;
use super::report::{Place, last_error, report};
use super::stop::stop_job;

/// Status: the outputs are written.
pub const LOGPLAST_SUCCESS: c_int = 0;
/// Status: this increment cannot be done. Stress and state are as they came, and the tangent is finite.
pub const LOGPLAST_CUTBACK: c_int = 1;
/// Status: no smaller increment can help. `logplast_last_error` and standard error say why.
pub const LOGPLAST_INVALID: c_int = 2;

const _: () = {
    use crate::Status::{Cutback, Invalid, Success};
    assert!(
        Success as c_int == LOGPLAST_SUCCESS
            && Cutback as c_int == LOGPLAST_CUTBACK
            && Invalid as c_int == LOGPLAST_INVALID
    );
};

/// The number of state variables that a material needs, or -1 if its constants are refused.
/// `plane_stress` is 0 or 1.
///
/// # Safety
///
/// `props` holds `nprops` numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn logplast_nstatv(props: *const f64, nprops: c_int, plane_stress: c_int) -> c_int {
    let len = guarded(|| {
        // SAFETY: the caller's promise.
        let material = &unsafe { prepared(props, nprops) }?.material;
        material.checked_state_len(plane_stress != 0, usize::MAX)
    });
    len.map(|len| len as c_int).unwrap_or_else(|error| {
        // SAFETY: this place has only null pointers.
        unsafe { report(&error, Place::UNKNOWN) };
        -1
    })
}

/// This thread's latest message of status 2, or "". It is valid until the thread's next call.
#[unsafe(no_mangle)]
pub extern "C" fn logplast_last_error() -> *const c_char {
    last_error()
}

/// The library's version, as "major.minor.patch".
#[unsafe(no_mangle)]
pub extern "C" fn logplast_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Ends the job after status 2: through Abaqus's XPLB_EXIT or XIT if the process has one, and else with
/// exit code 201. `is_explicit` is 1 in a VUMAT and 0 in a UMAT.
#[unsafe(no_mangle)]
pub extern "C" fn logplast_stop(is_explicit: c_int) {
    // As Fortran names them on Unix, and on Windows with and without /iface:cref.
    stop_job(&if is_explicit == 0 {
        [c"xit_", c"xit", c"XIT"]
    } else {
        [c"xplb_exit_", c"xplb_exit", c"XPLB_EXIT"]
    })
}
