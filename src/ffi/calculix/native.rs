//! CalculiX's native user material, for builds that do not know logplast.

use std::ptr::null;
use std::slice::{from_raw_parts, from_raw_parts_mut};

use libc::{c_char, c_int};

use super::guess::{Kinematics, Strain};
use super::ignored_cutback::{Attempt, is_watched};
use super::orientation::material_axes;
use super::point::{Base, Increment, NO_CUTBACK, Outputs, Perturbation, form};
use crate::ffi::boundary::{CUTBACK_FACTOR, constants, count, guarded, require_pointers};
use crate::ffi::cache::with_material;
use crate::ffi::report::{Place, Warning, report};
use crate::ffi::stop::stop_job;
use crate::material::Measure;
use crate::update::{Form, Settings};
use crate::{Error, Status};

static ASSUMED_NLGEOM: Warning = Warning::new(
    "this CalculiX does not say whether NLGEOM is on, and a thermal or initial strain hides it, so it is taken \
     to be on. If it is off, add block 802 to the constants. The CalculiX of scripts/calculix needs neither",
);

/// Below this strain the two readings give stresses within a few parts in 10,000.
const NEGLIGIBLE_STRAIN: f64 = 1e-4;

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
        with_material(constants(elconloc, (*kode).saturating_neg().saturating_sub(100))?, |material| {
            let available = count("*DEPVAR", *nstate)?;
            material.check_use(false, available)?;
            let mut settings = Settings::new(material, form(material, true), *dtime);
            settings.elastic = *ielas == 1;
            let mut system = null();
            if *iorien > 0 {
                require_pointers!(orab);
                system = orab.add(7 * (*iorien as usize - 1));
            }
            material_axes(material, system, pgauss, &mut settings.axes)?;
            let (strain, gradient, minus_initial_stress) = (&*emec.cast(), &*xkl.cast(), &*beta.cast());
            let (stress, tangent) = (from_raw_parts_mut(stre, 6), Some(from_raw_parts_mut(stiff, 21)));
            let outputs = Outputs { stress, tangent, energy: None };

            // A buckling step has no state.
            let (end, mut is_mode) =
                (Kinematics { strain, gradient }, settings.elastic && xstateini.is_null());
            if !end.is_plain_green() {
                let start = emec0.cast::<[f64; 6]>().as_ref().zip(xokl.cast::<[f64; 9]>().as_ref());
                let start = start.map(|(strain, gradient)| Kinematics { strain, gradient });
                let reading = end.read(start, *ithermal > 0);
                // The call for a mode shape has no history before it.
                is_mode |= settings.elastic
                    && reading != Strain::Green
                    && outputs.stress == [0.0; 6]
                    && start.is_some_and(|start| *start.strain == [0.0; 6]);
                match reading {
                    Strain::Linear => settings.form = Form::Small,
                    Strain::Green => {}
                    Strain::Either | Strain::Neither => ASSUMED_NLGEOM.give_if(|| {
                        let matters = strain.iter().any(|strain| strain.abs() > NEGLIGIBLE_STRAIN);
                        matters && !settings.elastic && material.measure != Measure::Small
                    }),
                }
            }
            if is_mode {
                let mode = Perturbation {
                    strain,
                    temperature: if *ithermal > 0 { *t1l } else { 0.0 },
                    temperature_rise: 0.0,
                    minus_initial_stress,
                };
                return mode.respond(material, &settings, &Base::default(), outputs);
            }

            if let Some((before, since)) = ttime.as_ref().zip(time.as_ref()).filter(|_| material.derived.ages)
            {
                settings.clock.total = before + since;
            }
            if !settings.elastic {
                material.check_clock(&settings.clock)?;
            }
            material.check_lengths(None)?;
            require_pointers!(xstateini, xstate);
            let (offset, len) = (available * point_index(*iel, *iint, *mi)?, material.state_len(false));
            let (old, new) = (xstateini.add(offset), xstate.add(offset));
            let attempt = || {
                let end = *ttime.as_ref()? + *time.as_ref()?;
                Some(Attempt { state: new.addr(), end, duration: *dtime })
            };
            if is_watched(new.addr()) && attempt().is_some_and(Attempt::goes_on) {
                return Err(Error::invalid(format!("{NO_CUTBACK} {}", Error::CUTBACK)));
            }
            let temperature = (*ithermal > 0).then(|| from_raw_parts(t1l, 1));
            let old_state = (old != new).then(|| from_raw_parts(old, len));
            let result =
                Increment { strain, gradient, minus_initial_stress, temperature, length: None, old_state }
                    .update(material, &settings, from_raw_parts_mut(new, len), outputs);
            if result.is_err() {
                new.copy_from(old, len);
                // It arrives as −1, and any positive value is a request.
                *pnewdt = if *pnewdt > 0.0 { CUTBACK_FACTOR.min(*pnewdt) } else { CUTBACK_FACTOR };
                attempt().into_iter().for_each(Attempt::watch);
            }
            result
        })
    });
    if let Err(error) = result
        && error.status() == Status::Invalid
    {
        // SAFETY: the caller's promise.
        unsafe { report(&error, Place { material: amat, element: iel, point: iint }) };
        stop_job(&[]);
    }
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
