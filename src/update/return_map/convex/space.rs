//! The stresses that a convex return works among: all six, or the three of a sheet.

use crate::material::elasticity::Elasticity;
use crate::material::kinematic::BackstressSum;
use crate::material::sheet::Sheet;
use crate::material::surface::{Potential, Surface};
use crate::tensor::{Map, Real, Sym, array};

pub trait Space<const N: usize>: Copy {
    /// ℂ.
    fn stiffness<R: Real>(&self) -> Map<R, N>;
    fn stress<R: Real>(&self, strain: &Sym<R, N>) -> Sym<R, N>;
    /// (ℂ + h 𝕀)⁻¹.
    fn compliance<R: Real>(&self, h: Option<R>) -> Map<R, N>;
    fn potential<R: Real>(&self, surface: &Surface, stress: &Sym<R, N>) -> Potential<R, N>;
    /// L and β.
    fn linear_term(surface: &Surface) -> Option<(Sym<f64, N>, f64)>;
    fn backstress<R: Real>(&self, sum: BackstressSum<R>) -> BackstressSum<R, N>;
    fn deviator<R: Real>(stress: &Sym<R, N>) -> Sym<R, N>;
}

impl Space<6> for &Elasticity {
    #[inline(always)]
    fn stiffness<R: Real>(&self) -> Map<R> {
        self.stiffness.matrix.splat()
    }
    #[inline(always)]
    fn stress<R: Real>(&self, strain: &Sym<R>) -> Sym<R> {
        self.stiffness.apply(strain)
    }
    #[inline(always)]
    fn compliance<R: Real>(&self, h: Option<R>) -> Map<R> {
        match h {
            Some(h) => self.shifted_compliance(h),
            None => Elasticity::compliance(self).splat(),
        }
    }
    #[inline(always)]
    fn potential<R: Real>(&self, surface: &Surface, stress: &Sym<R>) -> Potential<R> {
        surface.potential(stress)
    }
    #[inline(always)]
    fn linear_term(surface: &Surface) -> Option<(Sym<f64>, f64)> {
        surface.linear_term().map(|term| term.lifted())
    }
    #[inline(always)]
    fn backstress<R: Real>(&self, sum: BackstressSum<R>) -> BackstressSum<R> {
        sum
    }
    #[inline(always)]
    fn deviator<R: Real>(stress: &Sym<R>) -> Sym<R> {
        stress.deviator()
    }
}

impl Space<3> for &Sheet {
    #[inline(always)]
    fn stiffness<R: Real>(&self) -> Map<R, 3> {
        Map::diagonal(array![a < 3 => R::splat(self.moduli[a])])
    }
    #[inline(always)]
    fn stress<R: Real>(&self, strain: &Sym<R, 3>) -> Sym<R, 3> {
        Sym(array![a < 3 => strain[a] * self.moduli[a]])
    }
    #[inline(always)]
    fn compliance<R: Real>(&self, h: Option<R>) -> Map<R, 3> {
        Map::diagonal(array![a < 3 => {
            let modulus = self.moduli[a];
            if let Some(h) = h { (h + modulus).recip() } else { R::splat(modulus.recip()) }
        }])
    }
    #[inline(always)]
    fn potential<R: Real>(&self, surface: &Surface, stress: &Sym<R, 3>) -> Potential<R, 3> {
        Sheet::potential(self, surface, stress)
    }
    #[inline(always)]
    fn linear_term(_: &Surface) -> Option<(Sym<f64, 3>, f64)> {
        None
    }
    #[inline(always)]
    fn backstress<R: Real>(&self, sum: BackstressSum<R>) -> BackstressSum<R, 3> {
        let basis = self.basis();
        BackstressSum {
            recalled: Sym(array![a < 3 => basis[a].dot(&sum.recalled)]),
            recalled_slope: Sym(array![a < 3 => basis[a].dot(&sum.recalled_slope)]),
            modulus: sum.modulus,
            modulus_slope: sum.modulus_slope,
        }
    }
    #[inline(always)]
    fn deviator<R: Real>(stress: &Sym<R, 3>) -> Sym<R, 3> {
        *stress
    }
}
