//! The constitutive laws, one a file, and the checked material that combines them.
//!
//! All tensors here are written in the material axes of the intermediate configuration.

mod at_temperature;
pub mod axes;
pub mod backstress;
pub mod block;
pub mod calibration;
#[cfg(test)]
mod derivative_tests;
mod derived;
pub mod effects;
pub mod elasticity;
pub mod hardening;
pub mod layout;
pub mod measure;
mod mirror;
pub mod modes;
mod plasticity;
mod prepare;
pub mod range;
pub mod rate;
mod requirements;
mod retune;
pub mod sheet;
pub mod spin;
pub mod stiffening;
pub mod surface;
pub mod temperature;
pub mod thermal;

pub use derived::{Derived, Kind};
pub use measure::Measure;
pub use plasticity::Plasticity;

use std::sync::Arc;

use crate::tensor::{Map, Mat3};
use backstress::ArmstrongFrederick;
use effects::Effects;
use elasticity::Elasticity;
use layout::Layout;
use stiffening::Stiffening;
use temperature::Temperatures;
use thermal::ThermalExpansion;

/// A material whose constants have been checked and prepared.
///
/// It never changes, so threads can share it. The history of each point is in that point's state.
#[derive(Clone, Debug)]
pub struct Material {
    pub(crate) elasticity: Elasticity,
    pub(crate) stiffening: Option<Stiffening>,
    pub(crate) expansion: Option<ThermalExpansion>,
    pub(crate) plasticity: Option<Plasticity>,
    pub(crate) effects: Effects,
    /// If the laws depend on temperature. Those above are then the coldest.
    pub(crate) temperatures: Option<Arc<Temperatures<Self>>>,
    pub(crate) measure: Measure,
    /// Columns: the material axes in the host's basis, if they differ from it.
    pub(crate) axes: Option<Mat3<f64>>,
    /// No law knows a direction, so stress and flow are coaxial with the trial strain.
    pub(crate) isotropic: bool,
    /// The same, but for the backstresses.
    pub(crate) isotropic_when_virgin: bool,
    pub(crate) layout: Layout,
    pub(crate) derived: Derived,
}

impl Material {
    /// Whether the algorithmic tangent is symmetric. If not, Abaqus needs `UNSYMM`.
    #[inline]
    pub fn has_symmetric_tangent(&self) -> bool {
        self.plasticity.as_ref().is_none_or(|plasticity| plasticity.associative)
    }

    /// The number of state variables (NSTATV) that a point needs.
    #[inline]
    pub fn state_len(&self, plane_stress: bool) -> usize {
        self.layout.len(plane_stress)
    }

    /// A short name for each state variable.
    pub fn state_names(&self, plane_stress: bool) -> Vec<String> {
        self.layout.names(plane_stress)
    }

    #[inline(always)]
    pub(crate) fn backstresses(&self) -> &[ArmstrongFrederick] {
        self.plasticity.as_ref().map_or(&[], |plasticity| &plasticity.backstresses)
    }

    #[inline(always)]
    pub(crate) fn has_spin(&self) -> bool {
        self.plasticity.as_ref().is_some_and(|plasticity| plasticity.spin.is_some())
    }

    #[inline(always)]
    pub(crate) fn is_rate_dependent(&self) -> bool {
        self.plasticity.as_ref().is_some_and(|plasticity| plasticity.viscosity.is_some())
    }

    /// The tensor components of ℂ in the host's basis.
    pub(crate) fn elastic_moduli(&self, axes: &Option<Mat3<f64>>) -> Map<f64> {
        let moduli = self.elasticity.stiffness.matrix.components();
        axes.map_or(moduli, |axes| moduli.carried(&axes, true))
    }
}
