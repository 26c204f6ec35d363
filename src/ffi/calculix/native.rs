//! CalculiX's native user material, for builds that do not know logplast.

use std::slice::{from_raw_parts, from_raw_parts_mut};

use libc::{c_char, c_int};

use super::cutback::advance_or_cut_back;
use super::guess::read_strain;
use super::orientation::material_axes;
use super::point::{Perturbation, settings};
use crate::arrays::Points;
use crate::ffi::boundary::{count, guarded, require_pointers};
use crate::ffi::cache::prepared;
use crate::ffi::report::{Place, report};
use crate::ffi::stop::stop_job;
use crate::material::nature::READS_TOTAL_TIME;
use crate::material::rate::Clock;
use crate::{Error, Status};

/// One increment with the 30 arguments of CalculiX's `umat_user`: what `*MATERIAL,NAME=@LOGPLAST_CCX@...`
/// calls in a build that does not know logplast. `stiff` is written whatever `icmd` says, since hourglass
/// control reads it. A cutback sets `pnewdt` to 0.25. Status 2 prints its message and ends the process with
/// code 201, and so does a cutback that the host ignores.
///
/// # Safety
///
/// Each pointer is null or has the size that CalculiX gives it. Outputs overlap no other argument, but
/// `xstate` may be `xstateini`.
#[unsafe(no_mangle)]
#[allow(non_snake_case, unused_variables)]
pub unsafe extern "C" fn CCX(
    amat: *const c_char,
    iel: *const c_int,
    iint: *const c_int,
    kode: *const c_int,
    elconloc: *const f64,
    emec: *const f64,
    emec0: *const f64,
    beta: *const f64,
    xokl: *const f64,
    voj: *const f64,
    xkl: *const f64,
    vj: *const f64,
    ithermal: *const c_int,
    t1l: *const f64,
    dtime: *const f64,
    time: *const f64,
    ttime: *const f64,
    icmd: *const c_int,
    ielas: *const c_int,
    mi: *const c_int,
    nstate: *const c_int,
    xstateini: *const f64,
    xstate: *mut f64,
    stre: *mut f64,
    stiff: *mut f64,
    iorien: *const c_int,
    pgauss: *const f64,
    orab: *const f64,
    pnewdt: *mut f64,
    ipkon: *const c_int,
) {
    // SAFETY: each pointer is checked for null before its use, and has its size by the caller's promise.
    let result = guarded(move || unsafe {
        require_pointers!(iel, iint, kode, emec, beta, xkl, ithermal, t1l, dtime, ielas, mi, nstate);
        require_pointers!(stre, stiff, iorien, pnewdt);
        let material = &prepared(elconloc, (*kode).saturating_neg().saturating_sub(100))?.material;
        let available = count("*DEPVAR", *nstate)?;
        let len = material.checked_state_len(false, available)?;
        let mut settings = settings(material, Clock::lasting(*dtime), true, *ielas == 1);
        let position = pgauss.cast::<[f64; 3]>().as_ref();
        material_axes(material, system(orab, *iorien)?.as_ref(), position, &mut settings.axes)?;
        let (strain, gradient, beta) = (&*emec.cast::<[f64; 6]>(), &*xkl.cast(), &*beta.cast());
        let (stress, tangent) = (from_raw_parts_mut(stre, 6), Some(from_raw_parts_mut(stiff, 21)));
        let temperature = (*ithermal > 0).then(|| from_raw_parts(t1l, 1));
        let point = Points { deformation: strain, temperature, stress, tangent, ..Points::default() };
        let start = || emec0.cast::<[f64; 6]>().as_ref().zip(xokl.cast::<[f64; 9]>().as_ref());
        // A buckling step has no state.
        if read_strain((strain, gradient), start, &point, material, &mut settings)
            || (settings.elastic && xstateini.is_null())
        {
            let temperature = temperature.map_or(0.0, |it| it[0]);
            let mode =
                Perturbation { strain, temperature, temperature_rise: 0.0, minus_initial_stress: beta };
            let base = Points { deformation: &[0.0; 6], temperature: None, ..point };
            return mode.respond(material, &settings, base);
        }

        require_pointers!(xstateini, xstate);
        let end = || Some(*ttime.as_ref()? + *time.as_ref()?);
        if material.is(READS_TOTAL_TIME) {
            settings.clock.total = end().unwrap_or(f64::NAN);
        }
        let offset = available * point_index(*iel, *iint, *mi)?;
        let (old, new) = (xstateini.add(offset), xstate.add(offset));
        let point = Points { old_state: (old != new).then(|| from_raw_parts(old, len)), ..point };
        let state = from_raw_parts_mut(new, len);
        advance_or_cut_back((material, &settings), point, state, (gradient, beta), end, &mut *pnewdt)
    });
    if let Err(error) = result
        && error.status() == Status::Invalid
    {
        // SAFETY: the caller's promise.
        unsafe { report(&error, Place { material: amat, element: iel, point: iint }) };
        stop_job(&[]);
    }
}

/// The seven numbers of an orientation, or null if its `number` is none.
#[inline(always)]
fn system(orab: *const f64, number: c_int) -> Result<*const [f64; 7], Error> {
    if number < 1 {
        return Ok(std::ptr::null());
    }
    require_pointers!(orab);
    Ok(orab.wrapping_add(7 * (number as usize - 1)).cast())
}

/// The place of a point in CalculiX's whole-model arrays.
#[inline(always)]
fn point_index(element: c_int, point: c_int, points_per_element: c_int) -> Result<usize, Error> {
    if element < 1 || !(1..=points_per_element).contains(&point) {
        return Err(Error::invalid(format!(
            "iel, iint and mi(1) must rise from 1, but mi(1) is {points_per_element}"
        )));
    }
    Ok((point as usize - 1) + points_per_element as usize * (element as usize - 1))
}
