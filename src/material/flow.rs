//! The flow rule, as the general return needs it: all of an increment's flow, from a stress and one number.
//!
//! That number is the fluidity μ = Δγ/k. Then ΔE = μ ∇ψ(ξ) and Δγ = μ φ(ξ), also off the surface, so at a given μ the
//! stress is the minimum of a convex function.

use super::Plasticity;
use crate::tensor::{Real, Sym};

#[derive(Clone, Copy)]
pub struct Flow<R> {
    /// ξ, and what yield compares with k.
    pub relative: Sym<R>,
    pub equivalent: R,
    /// ΔE and Δγ.
    pub strain: Sym<R>,
    pub multiplier: R,
}

impl<R: Real> Flow<R> {
    /// As much as the closed forms tell.
    #[inline(always)]
    pub fn new(strain: Sym<R>, multiplier: R) -> Self {
        Self { relative: Sym::zero(), equivalent: R::zero(), strain, multiplier }
    }

    #[inline(always)]
    pub fn value(&self) -> Flow<R::Plain> {
        Flow {
            relative: self.relative.value(),
            equivalent: self.equivalent.value(),
            strain: self.strain.value(),
            multiplier: self.multiplier.value(),
        }
    }
}

impl Plasticity {
    #[inline(always)]
    pub fn flow<R: Real>(&self, relative: &Sym<R>, fluidity: R) -> Flow<R> {
        let (mut equivalent, mut direction) = self.surface.at(relative);
        if let Some(term) = self.surface.linear_term() {
            let square = equivalent.fma(equivalent, term.tensor.splat().dot(relative));
            equivalent = square.no_less_than(R::splat(1e-280)).sqrt();
            direction = direction + (term.tensor * term.beta).splat();
        }
        Flow {
            relative: *relative,
            equivalent,
            strain: direction * fluidity,
            multiplier: equivalent * fluidity,
        }
    }
}
