//! The constitutive laws, one a file, and the checked material that combines them.
//!
//! All tensors here are written in the material axes of the intermediate configuration.

pub mod axes;
pub mod backstress;
pub mod block;
pub mod calibration;
#[cfg(test)]
mod derivative_tests;
mod derived;
pub mod elasticity;
pub mod hardening;
pub mod layout;
pub mod measure;
mod mirror;
pub mod modes;
mod plasticity;
pub mod range;
pub mod rate;
mod retune;
pub mod sheet;
pub mod spin;
pub mod stiffening;
pub mod surface;
pub mod thermal;

pub use derived::{Derived, Kind};
pub use measure::Measure;
pub use plasticity::Plasticity;

use crate::Error;
use crate::tensor::{Map, Mat3};
use backstress::ArmstrongFrederick;
use elasticity::Elasticity;
use layout::Layout;
use stiffening::Stiffening;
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
        self.plasticity.as_ref().is_some_and(|plasticity| plasticity.rate.is_some())
    }

    /// The tensor components of ℂ in the host's basis.
    pub(crate) fn elastic_moduli(&self, axes: &Option<Mat3<f64>>) -> Map<f64> {
        let moduli = self.elasticity.stiffness.matrix.components();
        axes.map_or(moduli, |axes| moduli.carried(&axes, true))
    }

    /// Whether points with `available` state variables can use this material.
    #[inline(always)]
    pub(crate) fn check_use(&self, plane_stress: bool, available: usize) -> Result<(), Error> {
        let sheet_only = self.plasticity.as_ref().is_some_and(|it| it.surface.needs_plane_stress());
        if sheet_only && !plane_stress {
            return Err(Error::invalid(
                "block 206 (Barlat Yld2000-2d) is for plane stress only, and this point is not in plane stress \
                 (none is in CalculiX); block 205 works in 3D",
            ));
        }
        if plane_stress && !self.mirrors_about_plane() {
            return Err(Error::invalid(
                "plane stress needs axis 3 to be normal to a plane of symmetry of the material (with block 206, \
                 along material axis 3), and it is not: check blocks 103, 203, 210 and 701",
            ));
        }
        let needed = self.state_len(plane_stress);
        if available < needed {
            return Err(Error::invalid(format!(
                "NSTATV (*DEPVAR) is {available}, but this material needs at least {needed} state variables"
            )));
        }
        Ok(())
    }

    /// Only a rate-dependent material reads the duration.
    #[inline(always)]
    pub(crate) fn check_duration(&self, duration: f64) -> Result<(), Error> {
        if (0.0..f64::INFINITY).contains(&duration) || !self.is_rate_dependent() {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "the time increment is {duration}, but block 501 needs a finite one, at least 0"
        )))
    }
}
