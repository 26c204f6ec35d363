//! Abaqus/Standard's UMAT: its pointers and array shapes.

use std::slice;

use libc::{c_char, c_int};

use super::umat_increment::Call;
use crate::arrays::Details;
use crate::ffi::boundary::{CUTBACK_FACTOR, constants, count, guarded, require_pointers};
use crate::ffi::cache::with_habits;
use crate::ffi::report::{Place, report};
use crate::material::rate::Clock;
use crate::{Error, Status};

/// One increment with the 37 arguments of an Abaqus UMAT. Returns a status, and lowers PNEWDT unless
/// that is 0.
///
/// NDI, NSHR are 3, 3 (3D), 3, 1 (plane strain, axisymmetry) or 2, 1 (plane stress). SSE and SPD are
/// per current volume. RPL, DRPLDE and DRPLDT are zero unless block 521 hands its heat to the host. These
/// three, CMNAME, NOEL, NPT and the arguments that are never read (SCD, PREDEF, DPRED, COORDS, LAYER, KSPT,
/// JSTEP, KINC) may be null. So may TIME without block 503, and CELENT without 661 and 662.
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
    let mut tangent_written = false;
    // SAFETY: each pointer is checked for null before its use, and has its size by the caller's promise.
    let result = guarded(|| unsafe {
        require_pointers!(stress, statev, ddsdde, sse, spd, ddsddt, stran, dstran, dtime, temp, dtemp);
        require_pointers!(ndi, nshr, ntens, nstatv, nprops, drot, pnewdt, dfgrd0, dfgrd1);
        let element = Element::new(*ndi, *nshr, *ntens)?;
        element.check_gradient(&*dfgrd1.cast())?;
        with_habits(constants(props, *nprops)?, |material, habits| {
            let plane_stress = element == Element::PlaneStress;
            material.check_use(plane_stress, count("NSTATV", *nstatv)?)?;
            let mut clock = Clock::lasting(*dtime);
            if material.derived.ages && !time.is_null() {
                clock.total = *time.add(1) + *dtime;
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
                start: element.gradient(&*dfgrd0.cast(), for_start),
                end: element.gradient(&*dfgrd1.cast(), for_end),
                drot: &*drot.cast(),
                clock,
                length,
                temperature: [*temp, *temp + *dtemp],
                dissipation: *spd,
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
            }
            if let Some(columns) = &whole_tangent {
                element.scatter_tangent(columns, ddsdde);
            }
            tangent_written = true;
            (*sse, *spd) = result?;
            element.scatter(&new_stress, stress);
            element.scatter(&details.thermal_slope, ddsddt);
            if !drplde.is_null() {
                element.scatter(&details.heat_slope, drplde);
            }
            for (to, value) in [rpl, drpldt].into_iter().zip(details.heat).filter(|(to, _)| !to.is_null()) {
                *to = value;
            }
            Ok(())
        })
    });
    let Err(error) = result else { return Status::Success as c_int };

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
            report(&error, Place { material: cmname, element: noel, point: npt });
        }
    }
    error.status() as c_int
}

/// Which of the components 11 22 33 12 13 23 a host's arrays hold.
#[derive(Clone, Copy, PartialEq)]
enum Element {
    Solid,
    PlaneStrain,
    PlaneStress,
}

impl Element {
    #[inline(always)]
    fn new(ndi: c_int, nshr: c_int, ntens: c_int) -> Result<Self, Error> {
        match (ndi, nshr, ntens) {
            (3, 3, 6) => Ok(Self::Solid),
            (3, 1, 4) => Ok(Self::PlaneStrain),
            (2, 1, 3) => Ok(Self::PlaneStress),
            _ => Err(Error::invalid(format!(
                "an element with NDI, NSHR, NTENS = {ndi}, {nshr}, {ntens} is not supported; allowed are 3, 3, 6 \
                 (3D), 3, 1, 4 (plane strain, axisymmetry) and 2, 1, 3 (plane stress, shells)"
            ))),
        }
    }

    #[inline(always)]
    fn components(self) -> &'static [usize] {
        match self {
            Self::Solid => &[0, 1, 2, 3, 4, 5],
            Self::PlaneStrain => &[0, 1, 2, 3],
            Self::PlaneStress => &[0, 1, 3],
        }
    }

    /// All six components: the host's own, or a copy in the zeros of `padded`.
    ///
    /// # Safety
    ///
    /// `from` holds NTENS numbers, which do not change while the result lives.
    #[inline(always)]
    unsafe fn tensor(self, from: *const f64, padded: &mut [f64; 6]) -> &[f64; 6] {
        // SAFETY: the caller's promise.
        unsafe {
            if self == Self::Solid {
                return &*from.cast();
            }
            self.components().iter().enumerate().for_each(|(at, &a)| padded[a] = *from.add(at));
        }
        padded
    }

    /// Four components have no room for the shears 13 and 23.
    #[inline(always)]
    fn check_gradient(self, f: &[f64; 9]) -> Result<(), Error> {
        if self == Self::PlaneStrain && [2, 5, 6, 7].iter().any(|&at| f[at].abs() > 1e-10) {
            return Err(Error::invalid(
                "NDI, NSHR = 3, 1 say that the only shear is 12, but DFGRD1 shears across that plane. Elmer's \
                 axisymmetric elements have that order, and would get no shear stress: use a 3D model",
            ));
        }
        Ok(())
    }

    /// The host's F, or in plane stress a copy with the identity's third row and column. All zeros, which
    /// say that the host has no F, stay so.
    #[inline(always)]
    fn gradient<'a>(self, f: &'a [f64; 9], padded: &'a mut [f64; 9]) -> &'a [f64; 9] {
        if self != Self::PlaneStress || f == &[0.0; 9] {
            return f;
        }
        *padded = [f[0], f[1], 0.0, f[3], f[4], 0.0, 0.0, 0.0, 1.0];
        padded
    }

    /// # Safety
    ///
    /// `to` holds NTENS numbers.
    #[inline(always)]
    unsafe fn scatter(self, values: &[f64; 6], to: *mut f64) {
        // SAFETY: the caller's promise.
        unsafe {
            match self {
                Self::Solid => to.cast::<[f64; 6]>().write(*values),
                _ => self.components().iter().enumerate().for_each(|(at, &a)| *to.add(at) = values[a]),
            }
        }
    }

    /// # Safety
    ///
    /// `to` holds NTENS² numbers.
    #[inline(always)]
    unsafe fn scatter_tangent(self, columns: &[[f64; 6]; 6], to: *mut f64) {
        // SAFETY: the caller's promise.
        unsafe {
            for (at, &b) in self.components().iter().enumerate() {
                self.scatter(&columns[b], to.add(at * self.components().len()));
            }
        }
    }
}
