//! The constitutive laws, one a file, and the checked material that combines them.
//!
//! All tensors here are written in the material axes of the intermediate configuration.

mod at_temperature;
mod axes;
pub mod block;
pub mod build;
pub mod calibration;
pub mod creep;
#[cfg(test)]
mod derivative_tests;
mod derived;
pub mod elasticity;
pub mod failure;
mod falling_modulus;
pub mod flow;
pub mod habits;
mod hardening;
pub mod kinematic;
pub mod layout;
pub mod list;
mod measure;
mod mirror;
pub mod modes;
pub mod nature;
pub mod output;
mod plasticity;
pub mod range;
pub mod rate;
mod requirements;
mod rules;
pub mod sheet;
pub mod spin;
mod stiffening;
pub mod surface;
pub mod table;
pub mod temperature;
pub mod thermal;

pub use at_temperature::Tuned;
pub use measure::Measure;
pub use plasticity::{Conditions, Plasticity};

use std::sync::Arc;

use crate::tensor::{Map, Mat3, Real};
use block::Block;
use derived::Derived;
use elasticity::Elasticity;
use failure::Criterion;
use failure::damage::Damage;
use falling_modulus::FallingModulus;
use flow::Unknown;
use kinematic::Backstress;
use layout::Layout;
use list::Tags;
use nature::Nature;
use spin::PlasticSpin;
use stiffening::Stiffening;
use temperature::Temperatures;
use thermal::expansion::ThermalExpansion;
use thermal::heating::Heating;

/// A material whose constants have been checked and prepared.
///
/// It never changes, so threads can share it. The history of each point is in that point's state.
#[derive(Clone, Debug)]
pub struct Material {
    /// The blocks that it was made of.
    pub(crate) tags: Tags,
    pub(crate) elasticity: Elasticity,
    pub(crate) stiffening: Option<Stiffening>,
    pub(crate) falling_modulus: Option<FallingModulus>,
    pub(crate) expansion: Option<ThermalExpansion>,
    pub(crate) plasticity: Option<Plasticity>,
    pub(crate) heating: Option<Heating>,
    /// These have the places of their state variables.
    pub(crate) criteria: Vec<(Criterion, usize)>,
    pub(crate) damage: Option<(Damage, usize)>,
    pub(crate) output: Option<usize>,
    pub(crate) last_temperature: Option<usize>,
    /// If there are tables over temperature. The laws above are then the coldest.
    pub(crate) temperatures: Option<Arc<Temperatures>>,
    pub(crate) measure: Measure,
    /// Columns: the material axes in the host's basis, if they differ from it.
    pub(crate) axes: Option<Mat3<f64>>,
    /// Of all its laws, at all temperatures, and a block that is for plane stress only.
    pub(crate) nature: Nature,
    pub(crate) sheet_only: Option<&'static Block>,
    pub(crate) layout: Layout,
    pub(crate) derived: Derived,
}

impl Material {
    /// Before any block is installed.
    fn blank() -> Self {
        Self {
            tags: Tags::default(),
            elasticity: Elasticity::default(),
            stiffening: None,
            falling_modulus: None,
            expansion: None,
            plasticity: None,
            heating: None,
            criteria: Vec::new(),
            damage: None,
            output: None,
            last_temperature: None,
            temperatures: None,
            measure: Measure::default(),
            axes: None,
            nature: nature::PLAIN,
            sheet_only: None,
            layout: Layout::default(),
            derived: Derived::default(),
        }
    }

    /// Whether the algorithmic tangent is symmetric. If not, Abaqus needs `UNSYMM`.
    #[inline]
    pub fn has_symmetric_tangent(&self) -> bool {
        !self.is(nature::UNSYMMETRIC)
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
    pub(crate) fn is(&self, nature: Nature) -> bool {
        self.nature & nature != 0
    }

    /// Whether no law knows a direction, so that stress and flow are coaxial with the trial strain.
    #[inline(always)]
    pub(crate) fn is_isotropic(&self) -> bool {
        !self.is(nature::ANISOTROPIC) && self.backstresses().is_empty()
    }

    #[inline(always)]
    pub(crate) fn backstresses(&self) -> &[Backstress] {
        self.plasticity.as_ref().map_or(&[], |plasticity| &plasticity.backstresses)
    }

    #[inline(always)]
    pub(crate) fn spin(&self) -> Option<PlasticSpin> {
        self.plasticity.as_ref()?.spin
    }

    #[inline(always)]
    pub(crate) fn own_unknown(&self) -> Option<Unknown> {
        self.plasticity.as_ref()?.own
    }

    /// Whether a point's status can fall to 0.
    #[inline(always)]
    pub(crate) fn can_fail(&self) -> bool {
        self.damage.is_some() || self.own_unknown().is_some()
    }

    /// What a falling modulus multiplies ℂ by.
    #[inline(always)]
    pub(crate) fn stiffness_factor<R: Real>(&self, gamma: R) -> R {
        if let Some(law) = &self.falling_modulus { law.factor(gamma) } else { R::one() }
    }

    /// The rise of a point's own temperature for a unit of plastic work.
    #[inline(always)]
    pub(crate) fn warming(&self) -> f64 {
        self.heating.map_or(0.0, |law| law.warming.value)
    }

    /// Whether the flow stress is a function of the temperature.
    #[inline(always)]
    pub(crate) fn softens(&self) -> bool {
        self.plasticity.as_ref().is_some_and(|laws| laws.softening.is_some() || laws.arrhenius.is_some())
    }

    #[inline(always)]
    pub(crate) fn melting_point(&self) -> f64 {
        self.plasticity
            .as_ref()
            .and_then(|laws| laws.softening)
            .map_or(f64::INFINITY, |law| law.melting_point())
    }

    /// The tensor components of ℂ in the host's basis.
    pub(crate) fn elastic_moduli(&self, axes: &Option<Mat3<f64>>) -> Map<f64> {
        let moduli = self.elasticity.stiffness.matrix.components();
        axes.map_or(moduli, |axes| moduli.carried(&axes, true))
    }
}
