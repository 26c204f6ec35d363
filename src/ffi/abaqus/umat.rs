//! Abaqus/Standard's UMAT: its pointers.

use std::slice::{from_raw_parts, from_raw_parts_mut};

use libc::{c_char, c_int};

use super::callers::UNDECLARED_KRATOS;
use super::element::Element;
use super::umat_increment::{Call, IDENTITY};
use crate::arrays::Details;
use crate::ffi::boundary::{CUTBACK_FACTOR, count, given, guarded, require_pointers, wanted};
use crate::ffi::cache::prepared;
use crate::ffi::report::{Place, report};
use crate::material::habits::Caller;
use crate::material::nature::{READS_LENGTH, READS_TOTAL_TIME};
use crate::material::rate::Clock;
use crate::props::{Habits, Prepared};
use crate::{Error, Material, Status};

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
    let inputs = [time, dtime, temp, dtemp, stran, dstran, drot, dfgrd0, dfgrd1, celent];
    let arguments = Arguments {
        stress,
        ddsdde,
        energies: [sse, spd],
        slopes: [ddsddt, drplde],
        heat: [rpl, drpldt],
        pnewdt,
        inputs,
    };
    let (mut tangent_written, mut caller) = (false, Caller::Abaqus);
    // SAFETY: each pointer is checked for null before its use, and has its size by the caller's promise.
    let result = guarded(|| unsafe {
        require_pointers!(
            stress, statev, ddsdde, sse, spd, stran, dstran, dtime, ndi, nshr, ntens, nstatv, nprops
        );
        let &Prepared { ref material, habits, .. } = &*prepared(props, *nprops)?;
        caller = habits.caller;
        let mut room = Room::default();
        let (element, call) = arguments.read(material, habits, [*ndi, *nshr, *ntens], &mut room)?;
        let len = material.checked_state_len(call.plane_stress, count("NSTATV", *nstatv)?)?;
        tangent_written = true;
        arguments.answer(material, element, call, from_raw_parts_mut(statev, len))
    });
    let Err(error) = result else { return Status::Success as c_int };
    let error = caller.without_cutback(error);
    // SAFETY: as above.
    unsafe {
        arguments.give_up(ntens.as_ref().filter(|_| !tangent_written));
        if error.status() == Status::Invalid {
            // Kratos sets none of the three.
            let place = Place { material: cmname, element: noel, point: npt };
            report(&error, if arguments.are_like_kratos() { Place::UNKNOWN } else { place });
        }
    }
    error.status() as c_int
}

/// For the tensors and gradients that the host gives in part.
type Room = ([Option<[f64; 6]>; 3], [Option<[f64; 9]>; 2]);

/// Its arrays and numbers. The methods are as unsafe as `logplast_umat`, and need the pointers that it has checked.
#[derive(Clone, Copy)]
struct Arguments {
    stress: *mut f64,
    ddsdde: *mut f64,
    energies: [*mut f64; 2],
    slopes: [*mut f64; 2],
    heat: [*mut f64; 2],
    pnewdt: *mut f64,
    inputs: [*const f64; 10],
}

impl Arguments {
    #[inline(always)]
    fn are_like_kratos(self) -> bool {
        let [.., dfgrd1, _] = self.inputs;
        self.slopes[0].is_null() && dfgrd1.is_null()
    }

    #[inline(always)]
    unsafe fn read<'a>(
        self,
        material: &Material,
        habits: Habits,
        shape: [c_int; 3],
        room: &'a mut Room,
    ) -> Result<(Element, Call<'a>), Error> {
        let Self { slopes: [ddsddt, _], energies: [_, spd], pnewdt, .. } = self;
        let [time, dtime, temp, dtemp, stran, dstran, drot, dfgrd0, dfgrd1, celent] = self.inputs;
        let ([for_stress, for_strain, for_increment], [for_start, for_end]) = room;
        // SAFETY: the caller's promise.
        unsafe {
            let (drot, start, end, temperature, dissipation) = if habits.caller == Caller::Kratos {
                (&IDENTITY, &[0.0; 9], &[0.0; 9], [0.0; 2], 0.0)
            } else if self.are_like_kratos() {
                return Err(Error::invalid(UNDECLARED_KRATOS));
            } else {
                require_pointers!(ddsddt, temp, dtemp, drot, pnewdt, dfgrd0, dfgrd1);
                (&*drot.cast(), &*dfgrd0.cast(), &*dfgrd1.cast(), [*temp, *temp + *dtemp], *spd)
            };
            let (element, has_time) =
                (Element::new(shape, habits.caller, end)?, material.is(READS_TOTAL_TIME) && !time.is_null());
            let before =
                if has_time { *time.add(usize::from(habits.caller != Caller::Kratos)) } else { f64::NAN };
            let own = |tensor| from_raw_parts(tensor, element.components().len());
            let call = Call {
                habits,
                plane_stress: element == Element::PlaneStress,
                stress: element.tensor(own(self.stress.cast_const()), for_stress),
                strain: element.tensor(own(stran), for_strain),
                strain_increment: element.tensor(own(dstran), for_increment),
                start: element.gradient(start, for_start),
                end: element.gradient(end, for_end),
                drot,
                clock: Clock { total: before + *dtime, ..Clock::lasting(*dtime) },
                length: if material.is(READS_LENGTH) { given(celent, 1) } else { None },
                temperature,
                dissipation,
            };
            Ok((element, call))
        }
    }

    /// After a failure it has written only the elastic tangent.
    #[inline(always)]
    unsafe fn answer(
        self,
        material: &Material,
        mut element: Element,
        call: Call<'_>,
        state: &mut [f64],
    ) -> Result<(), Error> {
        let (mut stress, mut details, mut whole_tangent) = ([0.0; 6], Details::default(), None);
        let (caller, end, len) = (call.habits.caller, call.end, element.components().len());
        // SAFETY: the caller's promise.
        unsafe {
            let tangent = match element {
                Element::Solid => from_raw_parts_mut(self.ddsdde, 36),
                _ => whole_tangent.insert([[0.0; 6]; 6]).as_flattened_mut(),
            };
            let result = call.update(material, state, &mut stress, tangent, &mut details);
            if result.is_err() {
                whole_tangent = Some(material.elastic_moduli(&material.axes).0);
            } else if caller == Caller::Elmer {
                element = element.in_elmer(end, &stress);
            }
            if let Some(columns) = &whole_tangent {
                element.scatter_tangent(columns, from_raw_parts_mut(self.ddsdde, len * len));
            }
            (*self.energies[0], *self.energies[1]) = result?;
            element.scatter(&stress, from_raw_parts_mut(self.stress, len));
            for n in 0..2 {
                if let Some(slope) = wanted(self.slopes[n], len) {
                    element.scatter([&details.thermal_slope, &details.heat_slope][n], slope);
                }
                if !self.heat[n].is_null() {
                    *self.heat[n] = details.heat[n];
                }
            }
        }
        Ok(())
    }

    /// Asks for a cutback, and writes a tangent of this size. With no material to ask, the identity is at least regular.
    unsafe fn give_up(self, size: Option<&c_int>) {
        // SAFETY: the caller's promise.
        unsafe {
            // By its bits, since comparing a NaN may trap here.
            if let Some(pnewdt) =
                self.pnewdt.as_mut().filter(|old| !(1..CUTBACK_FACTOR.to_bits()).contains(&old.to_bits()))
            {
                *pnewdt = CUTBACK_FACTOR;
            }
            if let Some(&n @ 1..=6) = size.filter(|_| !self.ddsdde.is_null()) {
                (0..n * n).for_each(|at| *self.ddsdde.add(at as usize) = f64::from(at % (n + 1) == 0));
            }
        }
    }
}
