//! For the project's own adapters in other crates. It is no stable interface.

pub use super::boundary::{CUTBACK_FACTOR, guarded};
use super::report::{Place, report};
use crate::material::Measure;
use crate::material::nature::{ANISOTROPIC, READS_LENGTH, READS_TOTAL_TIME};
use crate::material::rate::Clock;
use crate::update::{Form, Settings};
use crate::{Error, Material};

/// What a host must give a material.
#[derive(Clone, Copy)]
pub struct Needs {
    pub axes: bool,
    pub total_time: bool,
    pub length: bool,
    pub small_strain: bool,
    /// Which of the two kinds of point it can have.
    pub solid: bool,
    pub plane_stress: bool,
}

impl Needs {
    pub fn of(material: &Material) -> Self {
        Self {
            axes: material.is(ANISOTROPIC),
            total_time: material.is(READS_TOTAL_TIME),
            length: material.is(READS_LENGTH),
            small_strain: material.measure == Measure::Small,
            solid: material.checked_state_len(false, usize::MAX).is_ok(),
            plane_stress: material.checked_state_len(true, usize::MAX).is_ok(),
        }
    }
}

/// The most state variables that the library of MFront's interface can name.
pub const MOST_NAMES: usize = 1024;

/// In the library of MFront's interface, these bytes stand before NPROPS and the place for PROPS.
pub const BEHAVIOUR_MARK: [u8; 32] = *b"logplast: the constants go here.";

/// A stress at F = I in a state that has no history is an initial one. The state is changed to carry it.
pub fn take_initial_stress(
    material: &Material,
    stress: [f64; 6],
    temperature: f64,
    state: &mut [f64],
) -> Result<(), Error> {
    if !Material::is_virgin(state) {
        return Ok(());
    }
    let settings = Settings::new(material, Form::Cauchy, Clock::lasting(0.0), false);
    material.carry_initial_stress(&settings, stress, Some(temperature), state)
}

pub fn invalid(message: &'static str) -> Error {
    Error::invalid(message)
}

/// On standard error.
pub fn print_once(error: &Error) {
    // SAFETY: this place has only null pointers.
    unsafe { report(error, Place::UNKNOWN) }
}
