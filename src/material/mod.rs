//! The constitutive laws, one a file, and the checked material that combines them.
//!
//! All tensors here are written in the material axes of the intermediate configuration.

pub mod backstress;
pub mod calibration;
#[cfg(test)]
mod derivative_tests;
pub mod elasticity;
pub mod hardening;
pub mod modes;
mod plasticity;
pub mod rate;
pub mod spin;
pub mod stiffening;
pub mod surface;
pub mod thermal;

pub use plasticity::Plasticity;

use crate::tensor::{Mat3, Mat6, Sym};
use elasticity::Elasticity;
use stiffening::Stiffening;
use thermal::ThermalExpansion;

/// The elastic strain that the stored energy and the flow rule are written in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    /// Ee = ½ ln Ce.
    Logarithmic,
    /// Ae = ½(Ce − I), the paper's Table 4.
    Green,
    /// ε − εp, the paper's Table 1.
    Small,
}

/// The commonest materials have shorter ways through an increment. Both are linear in the logarithmic strain,
/// harden isotropically, and have no linear yield term, spin or thermal strain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Isotropic elasticity and von Mises.
    Radial,
    /// Orthotropic elasticity, and quadratic yield that does not feel one stress, such as the pressure.
    Orthotropic,
    General,
}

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
    pub(crate) kind: Kind,
    /// Whether the host's axis 3 is the normal of a plane of symmetry, as plane stress needs.
    pub(crate) mirrors_about_plane: bool,
    /// Block 702: whether the basis of DFGRD turns as in Abaqus.
    pub(crate) turning_basis: Option<bool>,
    /// Block 703: whether a VUMAT's four components belong to a shell.
    pub(crate) explicit_shell: Option<bool>,
}

impl Material {
    /// Whether the algorithmic tangent is symmetric. If not, Abaqus needs `UNSYMM`.
    #[inline]
    pub fn has_symmetric_tangent(&self) -> bool {
        self.plasticity.as_ref().is_none_or(|plasticity| plasticity.associative)
    }

    /// The host's axis 3, in the material axes.
    pub(crate) fn sheet_normal(&self) -> [f64; 3] {
        self.axes.map_or([0.0, 0.0, 1.0], |axes| axes[2])
    }

    /// Whether the reflection through the host's 1-2 plane leaves every law as it is.
    pub(crate) fn is_mirror_symmetric(&self) -> bool {
        let mirror = Mirror::new(self.sheet_normal());
        mirror.keeps_map(&self.elasticity.stiffness.matrix)
            && self.expansion.as_ref().is_none_or(|expansion| mirror.keeps(&expansion.coefficients))
            && self.plasticity.as_ref().is_none_or(|plasticity| plasticity.surface.is_kept_by(&mirror))
    }
}

/// The reflection through a plane.
pub struct Mirror {
    pub normal: [f64; 3],
    map: Mat6<f64>,
}

impl Mirror {
    /// How far a law may be from symmetry, relative to its size.
    pub const TOLERANCE: f64 = 1e-9;

    fn new(normal: [f64; 3]) -> Self {
        let reflection = Sym::dyad(normal).matrix().scaled(-2.0).shifted(1.0);
        Self { normal, map: Mat6::transformation(&reflection) }
    }

    pub fn keeps(&self, tensor: &Sym<f64>) -> bool {
        let change = self.map.apply(tensor) - *tensor;
        change.dot(&change).sqrt() <= Self::TOLERANCE * tensor.dot(tensor).sqrt()
    }

    pub fn keeps_map(&self, map: &Mat6<f64>) -> bool {
        let change = (self.map * *map).plus(-1.0, &(*map * self.map));
        change.largest_entry() <= Self::TOLERANCE * map.largest_entry()
    }
}
