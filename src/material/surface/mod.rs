//! Yield surfaces.
//!
//! Each gives an equivalent stress φ(ξ), homogeneous of degree one, through the convex potential
//! ψ = ½ φ². Unlike φ it has a bounded Hessian down to ξ = 0, and on the surface n = ∇ψ/k.

mod cpb06;
mod hosford;
mod potential;
mod power_sum;
mod quadratic;
mod yld2000;
mod yld2004;

pub use cpb06::Cpb06;
pub use hosford::Hosford;
pub use potential::Potential;
pub use quadratic::{LINEAR_TERM, LinearTerm, Quadratic, VON_MISES, gauge, hill};
pub use yld2000::Yld2000;
pub use yld2004::Yld2004;

use super::block::{Law, part};
use super::mirror::Mirror;
use crate::tensor::{Map, Real, Sym, compiled};

pub const LAWS: [Law<Surface>; 7] = [
    Law { block: VON_MISES, build: |_| Surface::quadratic(quadratic::von_mises()) },
    Law {
        block: quadratic::HILL,
        build: |v| Surface::quadratic(hill(part(v, 0), part(v, 3)).map_err(|_| NOT_CONVEX)?),
    },
    Law { block: quadratic::GENERAL, build: |v| Surface::quadratic(Map::from_upper_components(&part(v, 0))) },
    Law { block: hosford::BLOCK, build: |v| Ok(Surface::Hosford(Hosford::new(v[0]))) },
    Law {
        block: yld2004::BLOCK,
        build: |v| Ok(Surface::Yld2004(Yld2004::new(v[0], [part(v, 1), part(v, 10)]).ok_or(OPEN)?.into())),
    },
    Law {
        block: yld2000::BLOCK,
        build: |v| Ok(Surface::Yld2000(Yld2000::new(v[0], part(v, 1)).ok_or(OPEN)?.into())),
    },
    Law {
        block: cpb06::BLOCK,
        build: |v| Ok(Surface::Cpb06(Cpb06::new(v[0], v[1], part(v, 2)).ok_or(OPEN)?.into())),
    },
];

const NOT_CONVEX: &str = "the ratios give no convex surface: each of 1/R11, 1/R22 and 1/R33 must be less than the sum of the other two";
const OPEN: &str = "these coefficients leave a stress deviator that never yields";

#[derive(Clone, Debug)]
pub enum Surface {
    Quadratic(Box<Quadratic>),
    Hosford(Hosford),
    Yld2004(Box<Yld2004>),
    Yld2000(Box<Yld2000>),
    Cpb06(Box<Cpb06>),
}

impl Surface {
    fn quadratic(tensor: Map<f64>) -> Result<Self, String> {
        let demand = "a convex surface needs a tensor that is positive semidefinite and not zero";
        let surface = Quadratic::new(tensor, None)
            .map_err(|smallest| format!("{demand}, but its smallest eigenvalue is {smallest:.3e}"))?;
        Ok(Self::Quadratic(Box::new(surface)))
    }

    pub fn needs_plane_stress(&self) -> bool {
        matches!(self, Self::Yld2000(_))
    }

    #[inline(always)]
    pub fn potential<R: Real>(&self, stress: &Sym<R>) -> Potential<R> {
        match self {
            Self::Quadratic(surface) => compiled!(R, surface.potential(stress)),
            Self::Hosford(surface) => compiled!(R, surface.potential(stress)),
            Self::Yld2004(surface) => compiled!(R, surface.potential(stress)),
            Self::Cpb06(surface) => compiled!(R, surface.potential(stress)),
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

    pub fn feels_pressure(&self) -> bool {
        self.as_quadratic().is_some_and(|surface| {
            let felt = surface.root.apply(&Sym::diagonal([1.0; 3]));
            surface.linear.is_some() || felt.dot(&felt) > 1e-28 * surface.tensor.largest_entry()
        })
    }

    pub fn is_kept_by(&self, mirror: &Mirror) -> bool {
        let along = |axis: usize| (0..3).all(|i| i == axis || mirror.normal[i].abs() <= Mirror::TOLERANCE);
        match self {
            Self::Quadratic(surface) => {
                mirror.keeps_map(&surface.tensor)
                    && surface.linear.is_none_or(|term| mirror.keeps(&term.tensor))
            }
            Self::Hosford(_) => true,
            Self::Yld2004(_) | Self::Cpb06(_) => (0..3).any(along),
            Self::Yld2000(_) => along(2),
        }
    }
}
