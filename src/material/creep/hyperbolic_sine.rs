//! Garofalo's creep: γ̇ = A sinh(B y)ⁿ. Solved for y, it cannot overflow.

use super::{Creep, Norton};
use crate::material::block::{Block, block};
use crate::tensor::Real;
use crate::tensor::elementary::ln_1p;

pub const BLOCK: Block = block! {
    507 sinh_creep "hyperbolic sine creep" [A B n: POSITIVE]
        "rate of γ = A sinh(B y)ⁿ, with y = φ − k"
    role: Creep, nature: |_| PLAIN, state: [],
    install: |material, v, _| {
        set(&mut material.plastic().creep, Creep::HyperbolicSine(HyperbolicSine { power: Norton { a: v[0], n: v[2], m: 0.0 }, b: v[1] }))
    },
};

#[derive(Clone, Copy, Debug)]
pub struct HyperbolicSine {
    /// It gives sinh(B y).
    pub power: Norton,
    pub b: f64,
}

impl HyperbolicSine {
    /// y and its slope, from those of sinh(B y).
    #[inline(always)]
    pub fn stress<R: Real>(&self, (sinh, slope): (R, R)) -> (R, R) {
        let bounded = sinh.value().no_more_than(Real::splat(1e150));
        let cosh = bounded.fma(bounded, Real::one()).sqrt();
        let (y, rise) =
            (ln_1p(bounded + bounded * bounded / (cosh + 1.0)) * self.b.recip(), (cosh * self.b).recip());
        (sinh.chain((y, rise)), slope * R::constant(rise))
    }
}
