//! Yield surfaces.
//!
//! Each gives an equivalent stress φ(ξ), homogeneous of degree one, through the convex potential
//! ψ = ½ φ². Unlike φ it has a bounded Hessian down to ξ = 0, and on the surface n = ∇ψ/k.

mod hosford;
mod power_sum;
mod quadratic;
mod yld2000;
mod yld2004;

pub use hosford::Hosford;
pub use quadratic::{LinearTerm, Quadratic, gauge, hill, von_mises};
pub use yld2000::Yld2000;
pub use yld2004::Yld2004;

use super::Mirror;
use crate::tensor::{Mat6, Real, Sym, compiled, jacobi};

#[derive(Clone, Debug)]
pub enum Surface {
    Quadratic(Box<Quadratic>),
    Hosford(Hosford),
    Yld2004(Box<Yld2004>),
    Yld2000(Box<Yld2000>),
}

/// A surface at one stress, without its linear term.
#[derive(Clone)]
pub struct Potential<R> {
    /// φ.
    pub equivalent: R,
    /// ∇ψ = φ ∇φ.
    pub gradient: Sym<R>,
    /// ∇∇ψ.
    pub hessian: Mat6<R>,
}

impl Surface {
    #[inline(always)]
    pub fn potential<R: Real>(&self, stress: &Sym<R>) -> Potential<R> {
        match self {
            Self::Quadratic(surface) => compiled!(R, surface.potential(stress)),
            Self::Hosford(surface) => compiled!(R, surface.potential(stress)),
            Self::Yld2004(surface) => compiled!(R, surface.potential(stress)),
            Self::Yld2000(surface) => compiled!(R, surface.potential(stress)),
        }
    }

    pub fn as_quadratic(&self) -> Option<&Quadratic> {
        if let Self::Quadratic(surface) = self { Some(surface) } else { None }
    }

    #[inline(always)]
    pub fn linear_term(&self) -> Option<LinearTerm> {
        self.as_quadratic().and_then(|surface| surface.linear)
    }

    /// The number of independent stresses that the surface feels. It must not be Hosford's or
    /// Barlat's with an exponent other than 2, whose Hessian depends on the stress.
    fn rank(&self) -> usize {
        let hessian = self.potential(&Sym([0.9, -0.5, 0.2, 0.7, -0.3, 0.4])).hessian;
        jacobi(&hessian).0.iter().filter(|&&value| value > 1e-10 * hessian.largest_entry()).count()
    }

    pub fn is_kept_by(&self, mirror: &Mirror) -> bool {
        let along = |axis: usize| (0..3).all(|i| i == axis || mirror.normal[i].abs() <= Mirror::TOLERANCE);
        match self {
            Self::Quadratic(surface) => {
                mirror.keeps_map(&surface.tensor)
                    && surface.linear.is_none_or(|term| mirror.keeps(&term.tensor))
            }
            Self::Hosford(_) => true,
            Self::Yld2004(_) => (0..3).any(along),
            Self::Yld2000(_) => along(2),
        }
    }
}
