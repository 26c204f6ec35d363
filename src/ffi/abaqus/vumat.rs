//! Abaqus/Explicit's VUMAT: its pointers.

use std::slice::{from_raw_parts, from_raw_parts_mut};

use libc::{c_char, c_int};

use super::vumat_block::{Block, Phase};
use crate::ffi::boundary::{count, given, guarded, require_pointers};
use crate::ffi::cache::prepared;
use crate::ffi::report::{Place, Warning, report};
use crate::material::rate::Clock;
use crate::props::Prepared;
use crate::{Error, Status};

static UNDECLARED: Warning = Warning::new(
    "VUMAT cannot tell a shell from a plane strain element, and takes four components as plane strain or \
     axisymmetry. For shells, membranes and plane stress that is wrong: add \"703, 1\" to the constants. Otherwise \
     add \"703, 0\" to end this warning.",
);

/// One increment for a block of points, with those arguments of an Abaqus VUMAT that matter, in double
/// precision. `stress`, `state` and the energies hold the old values and receive the new. Returns 0, or
/// 2 after a message: an explicit host has no cutback. A point that has failed gets no stress, and its state
/// variable STATUS falls from 1 to 0.
///
/// # Safety
///
/// Each array has the size that Abaqus gives it, and none overlaps another.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn logplast_vumat_with_length(
    nblock: c_int,
    ndir: c_int,
    nshr: c_int,
    nstatev: c_int,
    nprops: c_int,
    lanneal: c_int,
    step_time: f64,
    total_time: f64,
    dt: f64,
    cmname: *const c_char,
    props: *const f64,
    density: *const f64,
    strain_inc: *mut f64,
    temp_old: *const f64,
    stretch_old: *const f64,
    temp_new: *const f64,
    stretch_new: *const f64,
    stress: *mut f64,
    state: *mut f64,
    ener_intern: *mut f64,
    ener_inelas: *mut f64,
    char_length: *const f64,
) -> c_int {
    // SAFETY: each pointer is checked for null before its use, and has its size by the caller's promise.
    let result = guarded(|| unsafe {
        require_pointers!(density, strain_inc, temp_old, stretch_old, temp_new, stretch_new);
        require_pointers!(stress, state, ener_intern, ener_inelas);
        let (n, nstatev) = (count("NBLOCK", nblock)?, count("NSTATEV", nstatev)?);
        if ndir != 3 || !(nshr == 1 || nshr == 3) {
            return Err(Error::invalid(format!(
                "an element with NDIR, NSHR = {ndir}, {nshr} is not supported; allowed are 3, 3 and 3, 1"
            )));
        }
        let components = 3 + nshr as usize;
        let &Prepared { ref material, habits, .. } = &*prepared(props, nprops)?;
        UNDECLARED.give_if(|| nshr == 1 && habits.explicit_shell.is_none());
        let shell = nshr == 1 && habits.explicit_shell == Some(true);
        let len = material.checked_state_len(shell, nstatev)?;
        let phase = match (lanneal, step_time == 0.0 && total_time == 0.0) {
            (1, _) => Phase::Annealing,
            (_, true) => Phase::StartUp,
            _ => Phase::Increment,
        };
        let mut block = Block {
            material,
            habits,
            shell,
            components,
            clock: Clock { total: total_time, ..Clock::lasting(dt) },
            length: given(char_length, n),
            density: from_raw_parts(density, n),
            strain_increment: from_raw_parts_mut(strain_inc, n * components),
            temperature: [from_raw_parts(temp_old, n), from_raw_parts(temp_new, n)],
            stretch: [
                from_raw_parts(stretch_old, n * components),
                from_raw_parts(stretch_new, n * components),
            ],
            stress: from_raw_parts_mut(stress, n * components),
            state: from_raw_parts_mut(state, n * len),
            internal_energy: from_raw_parts_mut(ener_intern, n),
            dissipation: from_raw_parts_mut(ener_inelas, n),
        };
        block.run(phase)
    });
    let Err(error) = result else { return Status::Success as c_int };
    // SAFETY: the caller's promise.
    unsafe { report(&error, Place { material: cmname, ..Place::UNKNOWN }) };
    Status::Invalid as c_int
}

/// `logplast_vumat_with_length` without the lengths, which only blocks 661 and 662 need.
///
/// # Safety
///
/// As for that function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn logplast_vumat(
    nblock: c_int,
    ndir: c_int,
    nshr: c_int,
    nstatev: c_int,
    nprops: c_int,
    lanneal: c_int,
    step_time: f64,
    total_time: f64,
    dt: f64,
    cmname: *const c_char,
    props: *const f64,
    density: *const f64,
    strain_inc: *mut f64,
    temp_old: *const f64,
    stretch_old: *const f64,
    temp_new: *const f64,
    stretch_new: *const f64,
    stress: *mut f64,
    state: *mut f64,
    ener_intern: *mut f64,
    ener_inelas: *mut f64,
) -> c_int {
    // SAFETY: the caller's promise.
    #[rustfmt::skip]
    return unsafe {
        logplast_vumat_with_length(
            nblock, ndir, nshr, nstatev, nprops, lanneal, step_time, total_time, dt, cmname, props, density, strain_inc,
            temp_old, stretch_old, temp_new, stretch_new, stress, state, ener_intern, ener_inelas, std::ptr::null(),
        )
    };
}
