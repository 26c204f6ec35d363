//! The functions that hosts call, and their pointers.

use std::ffi::{c_char, c_int};
use std::slice::{from_raw_parts, from_raw_parts_mut};

use logplast::adapter::{CUTBACK_FACTOR, guarded, invalid, print_once};
use logplast::{Error, Status};

use crate::call::{Call, Hypothesis, Request, Stiffness};
use crate::layout::{Kind, Tensor, turn_matrix};
use crate::material::BEHAVIOUR;
use crate::measures::{Stress, Tangent};

/// One end of an increment. The density and the energies may be null.
#[repr(C)]
struct Side {
    gradient: *const f64,
    stress: *mut f64,
    density: *const f64,
    properties: *const f64,
    state: *mut f64,
    stored_energy: *mut f64,
    dissipated_energy: *mut f64,
    external: *const f64,
}

#[repr(C)]
struct Data {
    /// Null, or `MESSAGE_LEN` bytes.
    message: *mut c_char,
    duration: f64,
    /// The request comes in it, and the tangent leaves in it.
    k: *mut f64,
    step_factor: *mut f64,
    wave_speed: *mut f64,
    old: Side,
    new: Side,
}

const MESSAGE_LEN: usize = 512;

/// # Safety
///
/// Each pointer is null or has the size that the description gives it. The two sides may share their arrays.
#[inline(always)]
unsafe fn integrate(data: &Data, hypothesis: Hypothesis) -> Result<(), Error> {
    let (behaviour, Data { old, new, .. }) = (BEHAVIOUR.as_ref().map_err(Clone::clone)?, data);
    let inputs = [old.gradient, new.gradient, old.external, new.external];
    if inputs.iter().any(|it| it.is_null())
        || [data.k, old.state, new.state, new.stress].iter().any(|it| it.is_null())
    {
        return Err(invalid(
            "the host passes a null pointer for a gradient, a state, the stress, K or the temperature",
        ));
    }
    let (is_3d, is_finite) = (hypothesis == Hypothesis::Solid, !behaviour.needs.small_strain);
    let kind = if is_finite { Kind::General } else { Kind::Symmetric };
    let len = behaviour.material.state_len(hypothesis == Hypothesis::PlaneStress);
    // SAFETY: the caller's promise. Each array of the old side is read before that of the new one is written.
    unsafe {
        let request = Request::new(*data.k, is_finite.then(|| [*data.k.add(1), *data.k.add(2)]))?;
        let gradient =
            |side: &Side| Call::gradient(from_raw_parts(side.gradient, kind.len(is_3d)), kind, hypothesis);
        let call = Call {
            behaviour,
            hypothesis,
            duration: data.duration,
            gradients: [gradient(old), gradient(if request.is_prediction { old } else { new })],
            external: from_raw_parts(new.external, 1 + behaviour.external_variables().count()),
        };
        let stress_kind = request.stress.kind();
        let mut scratch = vec![];
        let state = if request.is_prediction {
            scratch.extend_from_slice(from_raw_parts(old.state, len));
            &mut scratch[..]
        } else {
            std::ptr::copy(old.state, new.state, len);
            from_raw_parts_mut(new.state, len)
        };
        if call.gradients[0] == Tensor::identity() && !old.stress.is_null() {
            let stress = stress_kind.read(from_raw_parts(old.stress, stress_kind.len(is_3d)));
            call.mind_initial_stress(&stress, *old.external, state)?;
        }
        let [of, by] = request.tangent.kinds();
        let tangent_len =
            if request.stiffness == Stiffness::None { 0 } else { of.len(is_3d) * by.len(is_3d) };
        let (stress, [stored, dissipated]) =
            call.answer(&request, state, from_raw_parts_mut(data.k, tangent_len))?;

        if let Some((speed, density)) =
            data.wave_speed.as_mut().zip(new.density.as_ref()).filter(|_| request.wants_wave_speed)
        {
            *speed = call.wave_speed(*density, len)?;
        }
        if !request.is_prediction {
            stress_kind.write(&stress, from_raw_parts_mut(new.stress, stress_kind.len(is_3d)));
            let dissipated = old.dissipated_energy.as_ref().map_or(dissipated, |old| old + dissipated);
            for (to, value) in [(new.stored_energy, stored), (new.dissipated_energy, dissipated)] {
                if !to.is_null() {
                    *to = value;
                }
            }
        }
    }
    Ok(())
}

/// Returns 1, or −1 with a smaller step and a message.
///
/// # Safety
///
/// As for `integrate`.
unsafe fn enter(data: *const Data, hypothesis: Hypothesis) -> c_int {
    // SAFETY: the caller's promise.
    unsafe {
        let Some(data) = data.as_ref() else { return -1 };
        let Err(error) = guarded(|| integrate(data, hypothesis)) else { return 1 };
        if !data.step_factor.is_null() {
            *data.step_factor = CUTBACK_FACTOR;
        }
        // The interface cannot say that no smaller step will help, and most hosts drop the message.
        if error.status() == Status::Invalid {
            print_once(&error);
        }
        if !data.message.is_null() {
            let mut text = format!("logplast: {error}").into_bytes();
            text.truncate(MESSAGE_LEN - 1);
            text.push(0);
            data.message.copy_from_nonoverlapping(text.as_ptr().cast(), text.len());
        }
    }
    -1
}

/// What a host turns between its own basis and the material's.
#[derive(Clone, Copy)]
enum Turned {
    Gradient,
    Stress(Stress),
    Tangent(Tangent),
}

/// With R row by row, gradients become Rᵀ F R, and the results go back. It may work in place.
///
/// # Safety
///
/// `to` and `from` hold `count` records, and `rotation` nine numbers.
unsafe fn turn(
    what: Turned,
    is_3d: bool,
    (to, from): (*mut f64, *const f64),
    rotation: *const f64,
    count: usize,
) {
    let is_small = BEHAVIOUR.as_ref().is_ok_and(|it| it.needs.small_strain);
    let (of, by) = match what {
        Turned::Gradient => (if is_small { Kind::Symmetric } else { Kind::General }, None),
        Turned::Stress(measure) => (measure.kind(), None),
        Turned::Tangent(tangent) => (tangent.kinds()[0], Some(tangent.kinds()[1])),
    };
    let len = of.len(is_3d) * by.map_or(1, |kind| kind.len(is_3d));
    // SAFETY: the caller's promise.
    let (r, records) = unsafe {
        std::ptr::copy(from, to, len * count);
        (Tensor::from_row_slice(from_raw_parts(rotation, 9)), from_raw_parts_mut(to, len * count))
    };
    let q = if matches!(what, Turned::Gradient) { r.transpose() } else { r };
    for record in records.chunks_exact_mut(len) {
        match by {
            Some(by) => turn_matrix([of, by], is_3d, &q, record),
            None => of.turn(&q, record),
        }
    }
}

macro_rules! turns {
    ($name:literal $is_3d:expr; $($suffix:literal $what:expr),*) => {$(
        const _: () = {
            #[unsafe(export_name = concat!("logplast_", $name, "_rotate", $suffix))]
            unsafe extern "C" fn one(to: *mut f64, from: *const f64, rotation: *const f64) {
                // SAFETY: the host follows the interface.
                unsafe { turn($what, $is_3d, (to, from), rotation, 1) }
            }
            #[unsafe(export_name = concat!("logplast_", $name, "_rotateArrayOf", $suffix))]
            unsafe extern "C" fn many(to: *mut f64, from: *const f64, rotation: *const f64, count: usize) {
                // SAFETY: as above.
                unsafe { turn($what, $is_3d, (to, from), rotation, count) }
            }
        };
    )*};
}

macro_rules! hypotheses {
    ($($name:literal $hypothesis:ident),*) => {$(
        const _: () = {
            #[unsafe(export_name = concat!("logplast_", $name))]
            unsafe extern "C" fn entry(data: *const Data) -> c_int {
                // SAFETY: the host follows the interface.
                unsafe { enter(data, Hypothesis::$hypothesis) }
            }
        };
        turns!($name Hypothesis::$hypothesis == Hypothesis::Solid;
            "Gradients" Turned::Gradient,
            "ThermodynamicForces" Turned::Stress(Stress::Cauchy),
            "ThermodynamicForces_CauchyStress" Turned::Stress(Stress::Cauchy),
            "ThermodynamicForces_PK2Stress" Turned::Stress(Stress::SecondPiola),
            "ThermodynamicForces_PK1Stress" Turned::Stress(Stress::FirstPiola),
            "TangentOperatorBlocks" Turned::Tangent(Tangent::Small),
            "TangentOperatorBlocks_dsig_dF" Turned::Tangent(Tangent::Cauchy),
            "TangentOperatorBlocks_dPK2_dEGL" Turned::Tangent(Tangent::SecondPiola),
            "TangentOperatorBlocks_dPK1_dF" Turned::Tangent(Tangent::FirstPiola),
            "TangentOperatorBlocks_dtau_ddF" Turned::Tangent(Tangent::Kirchhoff));
    )*};
}

hypotheses!("Tridimensional" Solid, "PlaneStrain" Plane, "Axisymmetrical" Plane, "PlaneStress" PlaneStress);
