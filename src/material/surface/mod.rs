//! Yield surfaces.
//!
//! Each gives an equivalent stress φ(ξ), homogeneous of degree one, through the convex potential
//! ψ = ½ φ². Unlike φ it has a bounded Hessian down to ξ = 0, and on the surface n = ∇ψ/k.

pub mod cpb06;
pub mod hosford;
mod potential;
mod power_sum;
pub mod quadratic;
pub mod yld2000;
pub mod yld2004;

pub use cpb06::Cpb06;
pub use hosford::Hosford;
pub use potential::Potential;
pub use quadratic::{LinearTerm, Quadratic, gauge, hill};
pub use yld2000::Yld2000;
pub use yld2004::Yld2004;

use super::Material;
use super::block::part;
use super::mirror::Mirror;
use crate::tensor::{Map, Real, Sym, array, compiled};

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

impl Default for Surface {
    fn default() -> Self {
        Self::von_mises(&[]).expect("it is convex")
    }
}

/// From the values of each block.
impl Surface {
    pub fn von_mises(_: &[f64]) -> Result<Self, String> {
        Self::quadratic(quadratic::von_mises())
    }

    pub fn hill(v: &[f64]) -> Result<Self, String> {
        Self::quadratic(hill(part(v, 0), part(v, 3)).map_err(|_| NOT_CONVEX)?)
    }

    pub fn general(v: &[f64]) -> Result<Self, String> {
        Self::quadratic(Map::from_upper_components(&part(v, 0)))
    }

    pub fn hosford(v: &[f64]) -> Result<Self, String> {
        Ok(Self::Hosford(Hosford::new(v[0])))
    }

    pub fn yld2004(v: &[f64]) -> Result<Self, String> {
        Ok(Self::Yld2004(Yld2004::new(v[0], [part(v, 1), part(v, 10)]).ok_or(OPEN)?.into()))
    }

    pub fn yld2000(v: &[f64]) -> Result<Self, String> {
        Ok(Self::Yld2000(Yld2000::new(v[0], part(v, 1)).ok_or(OPEN)?.into()))
    }

    pub fn cpb06(v: &[f64]) -> Result<Self, String> {
        Ok(Self::Cpb06(Cpb06::new(v[0], v[1], part(v, 2)).ok_or(OPEN)?.into()))
    }

    fn quadratic(tensor: Map<f64>) -> Result<Self, String> {
        let demand = "a convex surface needs a tensor that is positive semidefinite and not zero";
        let surface = Quadratic::new(tensor, None)
            .map_err(|smallest| format!("{demand}, but its smallest eigenvalue is {smallest:.3e}"))?;
        Ok(Self::Quadratic(Box::new(surface)))
    }
}

impl Surface {
    /// As the yield surface, which keeps its linear term.
    fn put(mut self, material: &mut Material) -> Result<(), String> {
        let own = &mut material.plastic().surface;
        if let Self::Quadratic(surface) = &mut self {
            surface.linear = own.linear_term();
        }
        *own = self;
        Ok(())
    }

    /// φ and ∇ψ. Slopes come from the Hessian, since an eigensystem has none at equal principal stresses.
    #[inline(always)]
    pub fn at<R: Real>(&self, stress: &Sym<R>) -> (R, Sym<R>) {
        let potential = self.potential(&stress.value());
        let (equivalent, Potential { gradient, hessian, .. }) = (potential.divisor(), &potential);
        (
            stress.chain(equivalent, (*gradient * equivalent.recip()).0),
            Sym(array![a < 6 => stress.chain(gradient[a], hessian[a])]),
        )
    }

    /// The same without slopes. A quadratic surface goes apart, so that the compiler can drop its Hessian.
    #[inline(always)]
    pub fn without_hessian<R: Real>(&self, stress: &Sym<R>) -> (R, Sym<R>) {
        let Self::Quadratic(surface) = self else {
            let potential = self.potential(stress);
            return (potential.divisor(), potential.gradient);
        };
        let potential = surface.potential(stress);
        (potential.divisor(), potential.gradient)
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
