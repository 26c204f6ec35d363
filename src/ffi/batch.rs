//! The batch call, for research codes.

use std::hint::black_box;
use std::slice::{from_raw_parts, from_raw_parts_mut};

use libc::{c_int, size_t};

use super::boundary::{constants, count, guarded, require_pointers};
use super::cache::with_material;
use super::report::{Place, report};
use crate::{Batch, Error, Status, StressMeasure};

/// Option of `logplast_batch`: P and dP/dF, 9 and 81 numbers a point, in place of the Cauchy stress and
/// DDSDDE, 6 and 36.
pub const LOGPLAST_FIRST_PIOLA: c_int = 1;
/// Option of `logplast_batch`: plane stress. The records keep their sizes.
pub const LOGPLAST_PLANE_STRESS: c_int = 2;

/// One increment for `n` points of one material, on SIMD lanes and on the caller's thread. Returns the
/// worst status. A point that fails keeps its state and stress, gets the elastic tangent, and harms no
/// other. If the call itself is wrong, every point gets status 2 and nothing else is written.
///
/// Each array holds one point's record after the other, with matrices column by column: 9 numbers of
/// `gradient`, `nstatv` of each state, 1 of `temperature`, and 2 of `energy` (the stored energy and the
/// increment's plastic work, per reference volume). `options` is a sum of the options above, or 0.
/// `temperature`, `tangent` and `energy` may be null.
///
/// # Safety
///
/// Each array has that size. `old_state` and `new_state` may be the same; no others overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn logplast_batch(
    props: *const f64,
    nprops: c_int,
    options: c_int,
    n: size_t,
    nstatv: c_int,
    dtime: f64,
    gradient: *const f64,
    temperature: *const f64,
    old_state: *const f64,
    new_state: *mut f64,
    stress: *mut f64,
    tangent: *mut f64,
    energy: *mut f64,
    status: *mut c_int,
) -> c_int {
    // No array can be this long: it is a negative count that was converted.
    let plausible = n < 1 << 40;
    // SAFETY: each pointer is checked for null before its use, and has its size by the caller's promise.
    // Zero is a valid `Status`, which has the layout of an int.
    let result = guarded(|| unsafe {
        let nstatv = count("NSTATV", nstatv)?;
        if !plausible || n.checked_mul(nstatv).is_none_or(|len| len >= 1 << 56) {
            return Err(Error::invalid(format!("n is {}, which is no count of points", n as isize)));
        }
        if options & !(LOGPLAST_FIRST_PIOLA | LOGPLAST_PLANE_STRESS) != 0 {
            return Err(Error::invalid(format!("options is {options}, but must be 0, 1, 2 or 3")));
        }
        with_material(constants(props, nprops)?, |material| {
            if n == 0 {
                return Ok(Status::Success);
            }
            require_pointers!(gradient, old_state, new_state, stress, status);
            let (measure, len) = if options & LOGPLAST_FIRST_PIOLA == 0 {
                (StressMeasure::Cauchy, 6)
            } else {
                (StressMeasure::FirstPiola, 9)
            };
            status.write_bytes(0, n);
            let mut batch = Batch::new(
                from_raw_parts(gradient, 9 * n),
                from_raw_parts_mut(new_state, nstatv * n),
                from_raw_parts_mut(stress, len * n),
                from_raw_parts_mut(status.cast(), n),
            );
            if old_state != new_state {
                batch = batch.old_states(from_raw_parts(old_state, nstatv * n));
            }
            if !temperature.is_null() {
                batch = batch.temperatures(from_raw_parts(temperature, n));
            }
            if !tangent.is_null() {
                batch = batch.tangents(from_raw_parts_mut(tangent, len * len * n));
            }
            if !energy.is_null() {
                batch = batch.energies(from_raw_parts_mut(energy, 2 * n));
            }
            // By way of memory, as `guarded` asks.
            let duration = black_box(dtime);
            material.update_batch(
                batch.measure(measure).duration(duration).plane_stress(options & LOGPLAST_PLANE_STRESS != 0),
            )
        })
    });
    let error = match result {
        Ok(Status::Invalid) => Error::CORRUPT_STATE,
        Ok(worst) => return worst as c_int,
        Err(error) => {
            if plausible && !status.is_null() {
                // SAFETY: the caller's promise.
                (0..n).for_each(|point| unsafe { status.add(point).write(Status::Invalid as c_int) });
            }
            error
        }
    };
    // SAFETY: this place has only null pointers.
    unsafe { report(&error, Place::UNKNOWN) };
    Status::Invalid as c_int
}
