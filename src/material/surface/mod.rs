//! Yield surfaces.
//!
//! Each gives an equivalent stress φ(ξ), homogeneous of degree one, through the convex potential
//! ψ = ½ φ². Unlike φ it has a bounded Hessian down to ξ = 0, and on the surface n = ∇ψ/k.

mod cpb06;
mod hosford;
pub mod linear_term;
mod potential;
mod power_sum;
mod quadratic;
mod yld2000;
mod yld2004;

pub use linear_term::{LinearTerm, gauge};
pub use potential::Potential;
pub use quadratic::{Quadratic, hill};
pub use yld2000::Yld2000;

use super::Material;
use super::block::{Checked, set};
use super::list::family;
use super::mirror::Mirror;
use crate::tensor::{Real, Sym, array, compiled};

family! {
    /// Each has the method `potential`, and says whether it `is_kept_by` a mirror.
    Surface, with_law {
        Quadratic(Box<Quadratic>) in quadratic,
        Hosford(hosford::Hosford) in hosford,
        Yld2004(Box<yld2004::Yld2004>) in yld2004,
        Yld2000(Box<Yld2000>) in yld2000,
        Cpb06(Box<cpb06::Cpb06>) in cpb06,
    }
}

const OPEN: &str = "these coefficients leave a stress deviator that never yields";

/// As `blocks!`, but each also gets a block as a flow potential, with a tag 50 higher.
macro_rules! surfaces {
    ($($tag:literal $name:ident $title:literal $constants:tt $meaning:literal
       nature: $nature:expr, potential: $potential:ident $kind:literal, new: |$v:pat_param| $new:expr;
    )*) => {
        $crate::material::block::blocks! {$(
            $tag $name $title $constants $meaning
            role: Surface, nature: |_| $nature, install: |material, $v, _| Surface::put($new, material);

            ($tag + 50) $potential (concat!($kind, " flow potential")) $constants
                "the flow is along this surface's normal; its values are those of the block with a tag 50 lower"
            role: FlowRule, nature: |_| $nature | UNSYMMETRIC,
            install: |material, $v, _| $crate::material::flow::potential::put($new, material);
        )*}
    };
}
use surfaces;

impl Surface {
    /// As the yield surface, which keeps its linear term.
    fn put(mut self, material: &mut Material) -> Checked {
        let own = &mut material.plastic().surface;
        if let Self::Quadratic(surface) = &mut self {
            surface.linear = own.linear_term();
        }
        set(own, self)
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
        with_law!(self, |law, surface| compiled!(R, surface.potential(stress)))
    }

    pub fn as_quadratic(&self) -> Option<&Quadratic> {
        if let Self::Quadratic(surface) = self { Some(surface) } else { None }
    }

    #[inline(always)]
    pub fn linear_term(&self) -> Option<LinearTerm> {
        self.as_quadratic().and_then(|surface| surface.linear)
    }

    /// A surface that is not named here is given the pressure, and pays a little for that.
    pub fn feels_pressure(&self) -> bool {
        let Self::Quadratic(surface) = self else {
            return !matches!(self, Self::Hosford(_) | Self::Yld2004(_) | Self::Yld2000(_) | Self::Cpb06(_));
        };
        let felt = surface.root.apply(&Sym::diagonal([1.0; 3]));
        surface.linear.is_some() || felt.dot(&felt) > 1e-28 * surface.tensor.largest_entry()
    }

    pub fn is_kept_by(&self, mirror: &Mirror) -> bool {
        with_law!(self, |law, surface| law::is_kept_by(surface, mirror))
    }
}
