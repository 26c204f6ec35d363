//! What all points of a call share.

use crate::material::rate::Clock;
use crate::material::{Material, Measure, Plasticity};
use crate::tensor::Mat3;

/// What a host passes and expects. Symmetric tensors are tensor components 11 22 33 12 13 23, and all
/// matrices are in Fortran's order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// F → the Cauchy stress and Abaqus's DDSDDE.
    Cauchy,
    /// F → P and dP/dF.
    FirstPiola,
    /// The Green strain A → S and dS/dA.
    Green,
    /// ε → σ and dσ/dε, by the small strain variant whatever the material's measure.
    Small,
}

impl Form {
    #[inline(always)]
    pub fn has_gradient(self) -> bool {
        matches!(self, Self::Cauchy | Self::FirstPiola)
    }

    #[inline(always)]
    pub fn stress_len(self) -> usize {
        if self == Self::FirstPiola { 9 } else { 6 }
    }
}

/// What all points of a call share.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub form: Form,
    pub clock: Clock,
    pub plane_stress: bool,
    /// Answer elastically, wherever the stress lies.
    pub elastic: bool,
    /// Laws then take a missing temperature as 0, and thermal expansion is left out.
    pub may_lack_temperature: bool,
    /// Whether the caller reads the slopes in temperature, and the heat with its slopes.
    pub with_thermal_slopes: bool,
    /// A trial stress this far outside the surface, relative to it, still counts as elastic.
    pub yield_tolerance: f64,
    /// Columns: the material axes in the host's basis, if they differ from it.
    pub axes: Option<Mat3<f64>>,
}

impl Settings {
    /// Above the rounding of a trial stress rebuilt from the state, so that a point at rest on the
    /// surface stays elastic.
    const YIELD_TOLERANCE: f64 = 1e-11;

    #[inline(always)]
    pub fn new(material: &Material, form: Form, clock: Clock, plane_stress: bool) -> Self {
        Self {
            form,
            clock,
            plane_stress,
            elastic: false,
            may_lack_temperature: false,
            with_thermal_slopes: false,
            yield_tolerance: Self::YIELD_TOLERANCE,
            axes: material.axes,
        }
    }

    /// None if the increment is elastic wherever the stress lies.
    #[inline(always)]
    pub fn plasticity<'a>(&self, material: &'a Material) -> Option<&'a Plasticity> {
        let laws = material.plasticity.as_ref()?;
        (!self.elastic && (!material.derived.is_rate_dependent || laws.can_flow(&self.clock))).then_some(laws)
    }

    /// Whether the host's stress belongs to the configuration that F leads to.
    #[inline(always)]
    pub fn has_geometry(&self, material: &Material) -> bool {
        self.form.has_gradient() && material.measure != Measure::Small
    }

    #[inline(always)]
    pub fn measure(&self, material: &Material) -> Measure {
        if self.form == Form::Small { Measure::Small } else { material.measure }
    }
}
