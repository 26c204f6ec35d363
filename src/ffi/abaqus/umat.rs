//! Abaqus/Standard's UMAT: its pointers.

use std::slice;

use libc::{c_char, c_int};

use super::callers::UNDECLARED_KRATOS;
use super::element::Element;
use super::umat_increment::{Call, IDENTITY};
use crate::arrays::Details;
use crate::ffi::boundary::{CUTBACK_FACTOR, constants, count, guarded, require_pointers};
use crate::ffi::cache::with_habits;
use crate::ffi::report::{Place, report};
use crate::material::habits::Caller;
use crate::material::rate::Clock;
use crate::{Error, Status};

/// One increment with the 37 arguments of an Abaqus UMAT. Returns a status, and lowers PNEWDT unless
/// that is 0.
///
/// NDI, NSHR are 3, 3 (3D), 3, 1 (plane strain, axisymmetry) or 2, 1 (plane stress). SSE and SPD are
/// per current volume. RPL, DRPLDE and DRPLDT are zero unless block 521 hands its heat to the host. These
/// three, CMNAME, NOEL, NPT and the arguments that are never read (SCD, PREDEF, DPRED, COORDS, LAYER, KSPT,
/// JSTEP, KINC) may be null. So may TIME without block 503, and CELENT without 661 and 662. Blocks 704 and
/// 705 select the conventions of Elmer and of Kratos.
///
/// # Safety
///
/// Each pointer is null or has the size that Abaqus gives it. STATEV and DDSDDE overlap no other argument.
#[unsafe(no_mangle)]
#[allow(unused_variables)]
pub unsafe extern "C" fn logplast_umat(
    stress: *mut f64,
    statev: *mut f64,
    ddsdde: *mut f64,
    sse: *mut f64,
    spd: *mut f64,
    scd: *mut f64,
    rpl: *mut f64,
    ddsddt: *mut f64,
    drplde: *mut f64,
    drpldt: *mut f64,
    stran: *const f64,
    dstran: *const f64,
    time: *const f64,
    dtime: *const f64,
    temp: *const f64,
    dtemp: *const f64,
    predef: *const f64,
    dpred: *const f64,
    cmname: *const c_char,
    ndi: *const c_int,
    nshr: *const c_int,
    ntens: *const c_int,
    nstatv: *const c_int,
    props: *const f64,
    nprops: *const c_int,
    coords: *const f64,
    drot: *const f64,
    pnewdt: *mut f64,
    celent: *const f64,
    dfgrd0: *const f64,
    dfgrd1: *const f64,
    noel: *const c_int,
    npt: *const c_int,
    layer: *const c_int,
    kspt: *const c_int,
    jstep: *const c_int,
    kinc: *const c_int,
) -> c_int {
    let (mut tangent_written, mut caller) = (false, Caller::Abaqus);
    let is_like_kratos = ddsddt.is_null() && dfgrd1.is_null();
    // SAFETY: each pointer is checked for null before its use, and has its size by the caller's promise.
    let result = guarded(|| unsafe {
        require_pointers!(
            stress, statev, ddsdde, sse, spd, stran, dstran, dtime, ndi, nshr, ntens, nstatv, nprops
        );
        with_habits(constants(props, *nprops)?, |material, habits| {
            caller = habits.caller;
            let (drot, start, end, temperature, dissipation) = if caller == Caller::Kratos {
                material.check_temperature(false)?;
                (&IDENTITY, &[0.0; 9], &[0.0; 9], [0.0; 2], 0.0)
            } else {
                if is_like_kratos {
                    return Err(Error::invalid(UNDECLARED_KRATOS));
                }
                require_pointers!(ddsddt, temp, dtemp, drot, pnewdt, dfgrd0, dfgrd1);
                (&*drot.cast(), &*dfgrd0.cast(), &*dfgrd1.cast(), [*temp, *temp + *dtemp], *spd)
            };
            let mut element = Element::new([*ndi, *nshr, *ntens], caller, end)?;
            let plane_stress = element == Element::PlaneStress;
            material.check_use(plane_stress, count("NSTATV", *nstatv)?)?;
            let mut clock = Clock::lasting(*dtime);
            if material.derived.ages && !time.is_null() {
                clock.total = *time.add(usize::from(caller != Caller::Kratos)) + *dtime;
            }
            let length = (material.derived.needs_length && !celent.is_null())
                .then(|| slice::from_raw_parts(celent, 1));
            material.check_clock(&clock)?;
            material.check_lengths(length)?;
            let mut padded = ([[0.0; 6]; 3], [[0.0; 9]; 2]);
            let ([for_stress, for_strain, for_increment], [for_start, for_end]) = &mut padded;
            let call = Call {
                habits,
                plane_stress,
                stress: element.tensor(stress, for_stress),
                strain: element.tensor(stran, for_strain),
                strain_increment: element.tensor(dstran, for_increment),
                start: element.gradient(start, for_start),
                end: element.gradient(end, for_end),
                drot,
                clock,
                length,
                temperature,
                dissipation,
            };
            let (mut new_stress, mut details) = ([0.0; 6], Details::default());
            let mut whole_tangent = None;
            let tangent = match element {
                Element::Solid => slice::from_raw_parts_mut(ddsdde, 36),
                _ => whole_tangent.insert([[0.0; 6]; 6]).as_flattened_mut(),
            };
            let state = slice::from_raw_parts_mut(statev, material.state_len(plane_stress));
            let result = call.update(material, state, &mut new_stress, tangent, &mut details);
            if result.is_err() {
                whole_tangent = Some(material.elastic_moduli(&material.axes).0);
            } else if caller == Caller::Elmer {
                element = element.in_elmer(end, &new_stress);
            }
            if let Some(columns) = &whole_tangent {
                element.scatter_tangent(columns, ddsdde);
            }
            tangent_written = true;
            (*sse, *spd) = result?;
            element.scatter(&new_stress, stress);
            for (slope, to) in [(&details.thermal_slope, ddsddt), (&details.heat_slope, drplde)] {
                if !to.is_null() {
                    element.scatter(slope, to);
                }
            }
            for (to, value) in [rpl, drpldt].into_iter().zip(details.heat).filter(|(to, _)| !to.is_null()) {
                *to = value;
            }
            Ok(())
        })
    });
    let Err(error) = result else { return Status::Success as c_int };
    let error = caller.without_cutback(error);

    // SAFETY: as above.
    unsafe {
        // By its bits, since comparing a NaN may trap here.
        if let Some(pnewdt) =
            pnewdt.as_mut().filter(|old| !(1..CUTBACK_FACTOR.to_bits()).contains(&old.to_bits()))
        {
            *pnewdt = CUTBACK_FACTOR;
        }
        if let Some(&n @ 1..=6) = ntens.as_ref().filter(|_| !tangent_written && !ddsdde.is_null()) {
            // With no material to ask, the identity is at least finite and regular.
            for at in 0..n * n {
                *ddsdde.add(at as usize) = if at % (n + 1) == 0 { 1.0 } else { 0.0 };
            }
        }
        if error.status() == Status::Invalid {
            // Kratos sets none of the three.
            let place = Place { material: cmname, element: noel, point: npt };
            report(&error, if is_like_kratos { Place::UNKNOWN } else { place });
        }
    }
    error.status() as c_int
}
