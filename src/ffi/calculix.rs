//! CalculiX's native user material.

use std::hint::black_box;
use std::slice;

use libc::{c_char, c_int};

use super::boundary::{CUTBACK_FACTOR, constants, count, guarded, require_pointers};
use super::cache::with_material;
use super::calculix_geometry::{is_linear_strain, no_axes, orientation};
use super::report::{Place, report, stop_job};
use crate::material::Measure;
use crate::tensor::Mat3;
use crate::update::{Form, Points, Settings};
use crate::{Error, Material, Status};

/// One increment with the 30 arguments of CalculiX's `umat_user`: what `*MATERIAL,NAME=@LOGPLAST_CCX@...`
/// calls. A cutback sets `pnewdt` to 0.25. Status 2 prints its message and ends the process with code 201.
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
        require_pointers!(iel, iint, kode, emec, beta, xkl, ithermal, t1l, dtime, icmd, ielas, mi, nstate);
        require_pointers!(stre, stiff, iorien, pnewdt);
        with_material(constants(elconloc, (*kode).saturating_neg().saturating_sub(100))?, |material| {
            let available = count("*DEPVAR", *nstate)?;
            material.check_use(false, available)?;
            material.check_duration(*dtime)?;
            require_pointers!(xstateini, xstate);
            let offset = available * point_index(*iel, *iint, *mi)?;
            let len = material.state_len(false);
            let (old_state, state) = (xstateini.add(offset), xstate.add(offset));

            let mut settings =
                Settings { elastic: *ielas == 1, ..Settings::new(material, Form::Green, *dtime) };
            if *iorien > 0 && (!material.isotropic || material.has_spin()) {
                require_pointers!(orab, pgauss);
                let system = &*orab.add(7 * (*iorien as usize - 1)).cast();
                let Some(local) = orientation(system, &*pgauss.cast()) else { return Err(no_axes(system)) };
                settings.axes = Some(if let Some(axes) = &material.axes { local * *axes } else { local });
            }
            let call = Call {
                strain: &*emec.cast(),
                gradient: &*xkl.cast(),
                minus_initial_stress: &*beta.cast(),
                temperature: (*ithermal > 0).then(|| slice::from_raw_parts(t1l, 1)),
                old_state: (old_state != state).then(|| slice::from_raw_parts(old_state, len)),
            };
            let stiffness = (*icmd != 3).then(|| slice::from_raw_parts_mut(stiff, 21));
            let (state, stress) = (slice::from_raw_parts_mut(state, len), slice::from_raw_parts_mut(stre, 6));
            let result = call.update(material, &mut settings, state, stress, stiffness);
            if result.is_err() {
                xstate.add(offset).copy_from(old_state, len);
                // It arrives as −1, and any positive value is a request.
                *pnewdt = if *pnewdt > 0.0 { CUTBACK_FACTOR.min(*pnewdt) } else { CUTBACK_FACTOR };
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

struct Call<'a> {
    /// The mechanical strain.
    strain: &'a [f64; 6],
    /// The whole F, with thermal expansion.
    gradient: &'a [f64; 9],
    minus_initial_stress: &'a [f64; 6],
    temperature: Option<&'a [f64]>,
    /// Unless the new state's array holds it.
    old_state: Option<&'a [f64]>,
}

impl Call<'_> {
    #[inline(always)]
    fn update(
        mut self,
        material: &Material,
        settings: &mut Settings,
        state: &mut [f64],
        stress: &mut [f64],
        stiffness: Option<&mut [f64]>,
    ) -> Result<(), Error> {
        if material.measure == Measure::Small
            || is_linear_strain(self.strain, self.gradient, self.temperature.is_some())
        {
            settings.form = Form::Small;
        }
        // The Green strain hides an inversion. A predictor's F may be inverted without harm.
        let upright = Mat3::from_columns(*self.gradient).determinant() > 0.0;
        if !upright && settings.form != Form::Small && !settings.elastic {
            // A branch, which the update need not wait for as it would for a selection.
            self.strain = black_box(&[f64::NAN; 6]);
        }
        if Material::is_virgin(self.old_state.unwrap_or(state)) && *self.minus_initial_stress != [0.0; 6] {
            if let Some(old) = self.old_state.take() {
                state.copy_from_slice(old);
            }
            material.carry_initial_stress(
                settings,
                self.minus_initial_stress.map(|value| -value),
                None,
                state,
            )?;
        }

        let mut status = [Status::Success];
        Points {
            deformation: self.strain,
            temperature: self.temperature,
            old_state: self.old_state,
            state,
            stress,
            tangent: stiffness,
            triangular: true,
            status: &mut status,
            ..Points::default()
        }
        .update(material, settings);
        status[0].into_result()?;
        if material.has_spin() && settings.form == Form::Green {
            material.write_axes(&settings.axes, Some(&Mat3::from_columns(*self.gradient)), state);
        }
        Ok(())
    }
}
