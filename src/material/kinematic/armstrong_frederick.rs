//! Armstrong and Frederick's backstresses: Ẋ = γ̇ (⅔ C n − b X).
//!
//! Backward Euler gives each in closed form, X = (X₀ + ⅔ C ΔE)/(1 + b Δγ). So their sum is a recalled
//! part plus h ΔE, and adds no unknown to the return.

use super::{Kinematic, STATE, tensor, with_state};
use crate::material::Plasticity;
use crate::material::block::blocks;
use crate::material::flow::Flow;
use crate::tensor::{Real, Sym, Tabulated, tabulated};

blocks! {
    401 backstress "Armstrong-Frederick backstress" [C b: NOT_NEGATIVE]
        "dX = (⅔ C n − b X) dγ; b = 0 is Prager's law, and several are Chaboche's"
    role: Backstress, nature: |v| when(v[1] != 0.0, UNSYMMETRIC), state: &STATE,
    install: |material, v, slot| Kinematic::ArmstrongFrederick(v.part(0)).put(material, slot);
}

#[inline(always)]
pub fn after<R: Real>(
    constants: &[Tabulated; 2],
    old: [R::Plain; 6],
    flow: &Flow<R>,
    _: (&Plasticity, f64),
) -> (Sym<R>, [R::Plain; 6]) {
    let [c, b] = tabulated::<R, _>(constants);
    with_state(tensor(old).plus(c * (2.0 / 3.0), &flow.strain) * (flow.multiplier * b + 1.0).recip())
}

/// ΣX = `recalled` + `modulus` ΔE at a given Δγ, with the slopes of both in Δγ.
pub struct BackstressSum<R, const N: usize = 6> {
    pub recalled: Sym<R, N>,
    pub recalled_slope: Sym<R, N>,
    pub modulus: R,
    pub modulus_slope: R,
}

impl<R: Real, const N: usize> BackstressSum<R, N> {
    #[inline(always)]
    pub fn empty() -> Self {
        Self {
            recalled: Sym::zero(),
            recalled_slope: Sym::zero(),
            modulus: R::zero(),
            modulus_slope: R::zero(),
        }
    }

    #[inline(always)]
    pub fn add(&mut self, [c, b]: [f64; 2], old: &Sym<R, N>, multiplier: R) {
        let retention = (multiplier * b + 1.0).recip();
        let slope = retention * retention * -b;
        let modulus = R::splat(2.0 / 3.0 * c);
        self.recalled = self.recalled.plus(retention, old);
        self.recalled_slope = self.recalled_slope.plus(slope, old);
        self.modulus = modulus.fma(retention, self.modulus);
        self.modulus_slope = modulus.fma(slope, self.modulus_slope);
    }
}
