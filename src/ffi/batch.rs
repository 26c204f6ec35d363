//! Many points at a time, for research codes.

use std::hint::black_box;
use std::ptr::{null, null_mut};
use std::slice::{from_raw_parts, from_raw_parts_mut};

use libc::{c_int, size_t};

use super::boundary::{constants, count, given, guarded, require_pointers, sized, wanted};
use super::cache::prepared;
use super::report::{Place, report};
use crate::arrays::Points;
use crate::material::rate::Clock;
use crate::update::{Form, Settings};
use crate::{Error, Material, Status};

/// Option of a batch: P and dP/dF, 9 and 81 numbers a point, in place of the Cauchy stress and
/// DDSDDE, 6 and 36.
pub const LOGPLAST_FIRST_PIOLA: c_int = 1;
/// Option of a batch: plane stress. The records keep their sizes.
pub const LOGPLAST_PLANE_STRESS: c_int = 2;

/// A checked and prepared material. It never changes, so threads can share it.
pub struct LogplastMaterial(Material);

/// One increment for `n` points. The arrays are those of `logplast_batch`.
#[repr(C)]
pub struct LogplastIncrement {
    /// The size of this struct in bytes. Later versions only add fields at its end, and go on taking this size.
    pub size: size_t,
    /// The number of points.
    pub n: size_t,
    /// The length of each state.
    pub nstatv: c_int,
    /// A sum of the options above, or 0.
    pub options: c_int,
    /// The time increment.
    pub dtime: f64,
    /// The total time at its end, for block 503.
    pub time: f64,
    /// F: 9 numbers a point.
    pub gradient: *const f64,
    /// At the end: 1 number a point, or null.
    pub temperature: *const f64,
    /// The element's length, for blocks 661 and 662: 1 number a point, or null.
    pub length: *const f64,
    /// The states at the start.
    pub old_state: *const f64,
    /// Out: the states at the end. It may be `old_state`.
    pub new_state: *mut f64,
    /// Out: 6 or 9 numbers a point.
    pub stress: *mut f64,
    /// Out, or null: 36 or 81 numbers a point.
    pub tangent: *mut f64,
    /// Out, or null: 2 numbers a point.
    pub energy: *mut f64,
    /// Out: 1 status a point.
    pub status: *mut c_int,
}

/// Checks and prepares a material, or returns null after a message. Free it with `logplast_material_free`.
///
/// # Safety
///
/// `props` holds `nprops` numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn logplast_material_new(props: *const f64, nprops: c_int) -> *mut LogplastMaterial {
    // SAFETY: the caller's promise.
    let material =
        guarded(|| Ok(Box::new(LogplastMaterial(Material::new(unsafe { constants(props, nprops) }?)?))));
    // SAFETY: this place has only null pointers.
    material.inspect_err(|error| unsafe { report(error, Place::UNKNOWN) }).map_or(null_mut(), Box::into_raw)
}

/// Frees a material. Null is ignored.
///
/// # Safety
///
/// It came from `logplast_material_new`, and is not used again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn logplast_material_free(material: *mut LogplastMaterial) {
    if !material.is_null() {
        // SAFETY: the caller's promise.
        drop(unsafe { Box::from_raw(material) });
    }
}

/// `logplast_batch` for a prepared material, with all that any law needs. Returns the worst status.
///
/// # Safety
///
/// Each pointer is null or valid, and the arrays are as for `logplast_batch`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn logplast_update(
    material: *const LogplastMaterial,
    increment: *const LogplastIncrement,
) -> c_int {
    let mut known = None;
    // SAFETY: the caller's promise.
    let result = guarded(|| unsafe {
        require_pointers!(increment);
        known = Some(sized(increment, "LogplastIncrement")?);
        require_pointers!(material);
        (*increment).apply_to(&(*material).0)
    });
    // SAFETY: the caller's promise.
    unsafe { conclude(result, known) }
}

/// One increment for `n` points of one material, on SIMD lanes and on the caller's thread. Returns the
/// worst status. A point that fails keeps its state and stress, gets the elastic tangent, and harms no
/// other. If the call itself is wrong, every point gets status 2 and nothing else is written.
///
/// Each array holds one point's record after the other, with matrices column by column: 9 numbers of
/// `gradient`, `nstatv` of each state, 1 of `temperature`, and 2 of `energy` (the stored energy and the
/// increment's plastic work, per reference volume). `options` is a sum of the options above, or 0.
/// `temperature`, `tangent` and `energy` may be null. There is no total time or element length here;
/// `logplast_update` has them.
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
    let (size, time, length) = (size_of::<LogplastIncrement>(), f64::NAN, null());
    #[rustfmt::skip]
    let increment = LogplastIncrement {
        size, n, nstatv, options, dtime, time, gradient, temperature, length, old_state, new_state, stress, tangent, energy, status,
    };
    // SAFETY: the caller's promise. The increment goes by way of memory, as `guarded` asks.
    unsafe {
        let result = guarded(|| black_box(&increment).apply_to(&prepared(props, nprops)?.material));
        conclude(result, Some(&increment))
    }
}

impl LogplastIncrement {
    /// No array can be longer: it is a negative count that was converted.
    fn has_plausible_count(&self) -> bool {
        self.n < 1 << 40
    }

    /// # Safety
    ///
    /// As for `logplast_batch`.
    unsafe fn apply_to(&self, material: &Material) -> Result<Status, Error> {
        let Self { n, options, gradient, old_state, new_state, stress, status, .. } = *self;
        let nstatv = count("NSTATV", self.nstatv)?;
        if !self.has_plausible_count() || n.checked_mul(nstatv).is_none_or(|len| len >= 1 << 56) {
            return Err(Error::invalid(format!("n is {}, which is no count of points", n as isize)));
        }
        if options & !(LOGPLAST_FIRST_PIOLA | LOGPLAST_PLANE_STRESS) != 0 {
            return Err(Error::invalid(format!("options is {options}, but must be 0, 1, 2 or 3")));
        }
        if n == 0 {
            return Ok(Status::Success);
        }
        require_pointers!(gradient, old_state, new_state, stress, status);
        let form = if options & LOGPLAST_FIRST_PIOLA == 0 { Form::Cauchy } else { Form::FirstPiola };
        let (clock, len) = (Clock { total: self.time, ..Clock::lasting(self.dtime) }, form.stress_len());
        // SAFETY: each pointer is checked for null before its use, and has its size by the caller's promise.
        // Zero is a valid `Status`, which has the layout of an int.
        let points = unsafe {
            status.write_bytes(0, n);
            Points {
                deformation: from_raw_parts(gradient, 9 * n),
                temperature: given(self.temperature, n),
                length: given(self.length, n),
                old_state: (old_state != new_state).then(|| from_raw_parts(old_state, nstatv * n)),
                state: from_raw_parts_mut(new_state, nstatv * n),
                stress: from_raw_parts_mut(stress, len * n),
                tangent: wanted(self.tangent, len * len * n),
                energy: wanted(self.energy, 2 * n),
                status: from_raw_parts_mut(status.cast(), n),
                ..Points::default()
            }
        };
        points.update(material, &Settings::new(material, form, clock, options & LOGPLAST_PLANE_STRESS != 0))
    }
}

/// The worst status, after a message if that is 2.
///
/// # Safety
///
/// The increment's statuses are null or have their size.
unsafe fn conclude(result: Result<Status, Error>, increment: Option<&LogplastIncrement>) -> c_int {
    let error = match result {
        Ok(Status::Invalid) => Error::CORRUPT_STATE,
        Ok(worst) => return worst as c_int,
        Err(error) => {
            if let Some(it) = increment.filter(|it| it.has_plausible_count() && !it.status.is_null()) {
                // SAFETY: the caller's promise.
                (0..it.n).for_each(|point| unsafe { it.status.add(point).write(Status::Invalid as c_int) });
            }
            error
        }
    };
    // SAFETY: this place has only null pointers.
    unsafe { report(&error, Place::UNKNOWN) };
    Status::Invalid as c_int
}
