//! A linear term in quadratic yield: f = ξ:ℕ:ξ + L:ξ − k², with the flow direction n = (ℕ:ξ + βL)/k.

use super::Surface;
use crate::material::block::blocks;
use crate::tensor::{Real, Sym, Tabulated, tabulated};

blocks! {
    210 linear_term "linear term" [L11 L22 L33 L12 L13 L23: ANY, beta: SHARE]
        "ξ:ℕ:ξ + L:ξ = k² and n = (ℕ:ξ + βL)/k, with L in tensor components and units of stress"
    role: LinearTerm, nature: |v| ANISOTROPIC | when(v[6] != 0.5, UNSYMMETRIC),
    install: |material, v, _| match &mut material.plastic().surface {
        Surface::Quadratic(surface) => set(&mut surface.linear, LinearTerm { tensor: Sym::from_components(v.part(0)), beta: v.part::<_, 1>(6)[0] }),
        _ => Err("it goes with blocks 201 to 203 only".to_owned()),
    };
}

#[derive(Clone, Copy, Debug)]
pub struct LinearTerm {
    pub tensor: Sym<Tabulated>,
    /// ½ is normal to the surface; 1 is the paper's.
    pub beta: Tabulated,
}

impl LinearTerm {
    #[inline(always)]
    pub fn lifted<R: Real>(&self) -> (Sym<R>, R) {
        (Sym(tabulated(&self.tensor.0)), R::tabulated(self.beta))
    }
}

/// The ratio ρ of a stress to the one on the surface in its direction, for q = ξ:ℕ:ξ/k² and
/// p = L:ξ/k²: the positive root of ρ² = q + p ρ.
#[inline(always)]
pub fn gauge<R: Real>(q: R, p: R) -> R {
    let root = p.fma(p, q * 4.0).sqrt();
    R::select(p.below(0.0), q * 2.0 / (root - p), (root + p) * 0.5)
}
