//! The entry point for a CalculiX that says what it is doing. `calculix/points.f90` is its caller.

use std::slice::{from_raw_parts, from_raw_parts_mut, from_ref};

use libc::{c_char, c_int, size_t};

use super::orientation::material_axes;
use super::point::{NO_CUTBACK, Perturbation, advance, settings};
use crate::arrays::Points;
use crate::ffi::boundary::{count, given, guarded, require_pointers, sized, wanted};
use crate::ffi::cache::prepared;
use crate::ffi::report::{Place, Warning, report};
use crate::material::Measure;
use crate::material::layout::GAMMA;
use crate::material::rate::Clock;
use crate::{Error, Material, Status};

/// Option of `logplast_calculix`: the strain is Green's and the stress the second Piola-Kirchhoff one.
/// Without it both are those of small strain.
pub const LOGPLAST_CALCULIX_NLGEOM: c_int = 1;
/// Option of `logplast_calculix`: answer elastically, wherever the stress lies.
pub const LOGPLAST_CALCULIX_ELASTIC: c_int = 2;
/// Option of `logplast_calculix`: the host cannot cut back, so status 1 becomes status 2.
pub const LOGPLAST_CALCULIX_NO_CUTBACK: c_int = 4;
/// Option of `logplast_calculix`: this step leaves creep out.
pub const LOGPLAST_CALCULIX_NO_CREEP: c_int = 8;

/// One integration point, in CalculiX's conventions: tensor components 11 22 33 12 13 23, in global axes.
#[repr(C)]
pub struct LogplastCalculixPoint {
    /// The size of this struct in bytes. Later versions only add fields at its end.
    pub size: size_t,
    /// The material's name, of 80 characters, for messages; may be null.
    pub name: *const c_char,
    /// The element's number, for messages.
    pub element: c_int,
    /// The point's number, for messages.
    pub point: c_int,
    /// The constants at this temperature.
    pub props: *const f64,
    /// Their count.
    pub nprops: c_int,
    /// The length of each state.
    pub nstatv: c_int,
    /// A sum of the options above, or 0.
    pub options: c_int,
    /// The time increment.
    pub dtime: f64,
    /// The mechanical strain at the end of the increment: 6 numbers.
    pub strain: *const f64,
    /// F, column by column: 9 numbers.
    pub gradient: *const f64,
    /// Minus the initial stress: 6 numbers.
    pub beta: *const f64,
    /// The temperature, or null.
    pub temperature: *const f64,
    /// The 7 numbers of an orientation, or null.
    pub orientation: *const f64,
    /// The point's 3 coordinates, which an orientation needs.
    pub position: *const f64,
    /// The state at the start of the increment.
    pub old_state: *const f64,
    /// Null, or the 6 strains of a linear perturbation. The stress is then the elastic response to them, about
    /// the base that `strain`, `temperature` and `old_state` describe. A null `old_state` is the virgin one, and
    /// `gradient` and `new_state` are not used.
    pub perturbation: *const f64,
    /// The perturbation's change of temperature, for block 120.
    pub temperature_rise: f64,
    /// Out: the state at the end. It may be `old_state`.
    pub new_state: *mut f64,
    /// Out: 6 numbers.
    pub stress: *mut f64,
    /// Out, or null: the 21 numbers of the tangent's symmetric part, ordered as block 103.
    pub tangent: *mut f64,
    /// Out, or null: the stored energy and the increment's plastic work, per reference volume.
    pub energy: *mut f64,
    /// The total time at the end of the increment.
    pub time: f64,
    /// The element's length.
    pub length: f64,
    /// The temperature that a perturbation takes the constants at.
    pub perturbation_temperature: f64,
    /// Out, or null: the share of that work which block 521 gives the host, or -1 without the block; then the number
    /// of the state variable that creep adds to, or 0 without creep.
    pub nature: *mut f64,
}

static SMALL_STRAIN_WITH_NLGEOM: Warning = Warning::new(
    "a material with block 802 is used with NLGEOM, so its small strain law gets the Green strain; that holds \
     for large rotations, but not for large strains",
);

/// Updates one point for a CalculiX that knows logplast, and returns the status.
///
/// # Safety
///
/// `point` and each of its pointers are null or valid. Outputs overlap nothing else, but for the two states.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn logplast_calculix(point: *const LogplastCalculixPoint) -> c_int {
    let mut place = Place::UNKNOWN;
    // SAFETY: the caller's promise.
    let result = guarded(|| unsafe {
        require_pointers!(point);
        let point = sized(point, "LogplastCalculixPoint")?;
        place = Place { material: point.name, element: &point.element, point: &point.point };
        let LogplastCalculixPoint { strain, beta, stress, .. } = *point;
        require_pointers!(strain, beta, stress);
        point.answer(&prepared(point.props, point.nprops)?.material).map_err(|error| match error.status() {
            Status::Cutback if point.has(LOGPLAST_CALCULIX_NO_CUTBACK) => {
                Error::invalid(format!("{NO_CUTBACK} {error}"))
            }
            _ => error,
        })
    });
    let Err(error) = result else { return Status::Success as c_int };
    if error.status() == Status::Invalid {
        // SAFETY: the caller's promise.
        unsafe { report(&error, place) };
    }
    error.status() as c_int
}

impl LogplastCalculixPoint {
    #[inline(always)]
    fn has(&self, option: c_int) -> bool {
        self.options & option != 0
    }

    /// # Safety
    ///
    /// As for `logplast_calculix`, which has checked the pointers that any call needs.
    #[inline(always)]
    unsafe fn answer(&self, material: &Material) -> Result<(), Error> {
        let Self { gradient, old_state, new_state, temperature_rise, .. } = *self;
        let (len, nlgeom) = (
            material.checked_state_len(false, count("*DEPVAR", self.nstatv)?)?,
            self.has(LOGPLAST_CALCULIX_NLGEOM),
        );
        SMALL_STRAIN_WITH_NLGEOM.give_if(|| nlgeom && material.measure == Measure::Small);
        let clock =
            Clock { duration: self.dtime, total: self.time, creeps: !self.has(LOGPLAST_CALCULIX_NO_CREEP) };
        let mut settings = settings(material, clock, nlgeom, self.has(LOGPLAST_CALCULIX_ELASTIC));
        // SAFETY: each pointer is checked for null before its use, and has its size by the caller's promise.
        unsafe {
            let (system, position) = (self.orientation.cast::<[f64; 7]>(), self.position.cast::<[f64; 3]>());
            material_axes(material, system.as_ref(), position.as_ref(), &mut settings.axes)?;
            let (mode, minus_initial_stress) =
                (self.perturbation.cast::<[f64; 6]>().as_ref(), &*self.beta.cast());
            let point = Points {
                deformation: from_raw_parts(self.strain, 6),
                temperature: given(self.temperature, 1),
                length: Some(from_ref(&self.length)),
                old_state: if mode.is_some() || old_state != new_state {
                    given(old_state, len)
                } else {
                    None
                },
                stress: from_raw_parts_mut(self.stress, 6),
                tangent: wanted(self.tangent, 21),
                energy: wanted(self.energy, 2),
                ..Points::default()
            };
            if let Some(strain) = mode {
                let temperature = self.perturbation_temperature;
                return Perturbation { strain, temperature, temperature_rise, minus_initial_stress }.respond(
                    material,
                    &settings,
                    Points { energy: None, ..point },
                );
            }
            require_pointers!(gradient, old_state, new_state);
            let (state, temperature) =
                (from_raw_parts_mut(new_state, len), point.temperature.map_or(0.0, |it| it[0]));
            if let Some(nature) = wanted(self.nature, 2) {
                nature.copy_from_slice(&nature_of(material, temperature));
            }
            let result =
                advance((material, &settings), point, state, &*gradient.cast(), minus_initial_stress);
            let is_stuck = result.as_ref().is_err_and(|error| error.status() == Status::Cutback);
            if is_stuck && self.has(LOGPLAST_CALCULIX_NO_CUTBACK) && material.is_spent(state, temperature) {
                from_raw_parts_mut(self.stress, 6).fill(0.0);
                return Ok(());
            }
            result
        }
    }
}

#[inline(always)]
fn nature_of(material: &Material, temperature: f64) -> [f64; 2] {
    let share = material.heating.and_then(|_| Some(material.at(temperature)?.heating?.for_host.value));
    let creeping = material.plasticity.as_ref().filter(|laws| laws.creep.is_some());
    [share.unwrap_or(-1.0), creeping.map_or(0.0, |laws| laws.creep_strain.unwrap_or(GAMMA) as f64 + 1.0)]
}
