//! Armstrong and Frederick's backstresses: Ẋ = γ̇ (⅔ C n − b X).
//!
//! Backward Euler gives each in closed form, X = (X₀ + ⅔ C ΔE)/(1 + b Δγ). So their sum is a recalled
//! part plus h ΔE, and adds no unknown to the return.

use super::{Kinematic, STATE};
use crate::material::block::{Block, block};
use crate::tensor::{Real, Sym};

pub const BLOCK: Block = block! {
    401 backstress "Armstrong-Frederick backstress" [C b: NOT_NEGATIVE]
        "dX = (⅔ C n − b X) dγ; b = 0 is Prager's law, and several are Chaboche's"
    role: Backstress, nature: |v| when(v[1] != 0.0, UNSYMMETRIC), state: STATE,
    install: |material, v, slot| Kinematic::ArmstrongFrederick.put(ArmstrongFrederick { c: v[0], b: v[1] }, material, slot),
};

#[derive(Clone, Copy, Debug)]
pub struct ArmstrongFrederick {
    pub c: f64,
    pub b: f64,
}

impl ArmstrongFrederick {
    #[inline(always)]
    fn retention<R: Real>(&self, multiplier: R) -> R {
        (multiplier * self.b + 1.0).recip()
    }

    #[inline(always)]
    pub fn advance<R: Real>(&self, old: &Sym<R>, flow: &Sym<R>, multiplier: R) -> Sym<R> {
        old.plus(R::splat(2.0 / 3.0 * self.c), flow) * self.retention(multiplier)
    }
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
    pub fn add(&mut self, law: &ArmstrongFrederick, old: &Sym<R, N>, multiplier: R) {
        let retention = law.retention(multiplier);
        let slope = retention * retention * -law.b;
        let modulus = R::splat(2.0 / 3.0 * law.c);
        self.recalled = self.recalled.plus(retention, old);
        self.recalled_slope = self.recalled_slope.plus(slope, old);
        self.modulus = modulus.fma(retention, self.modulus);
        self.modulus_slope = modulus.fma(slope, self.modulus_slope);
    }
}
