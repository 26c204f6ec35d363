//! Arrhenius' factor on the rate of creep: exp(−Q/(θ − θZ)).

use crate::material::block::blocks;
use crate::tensor::Real;
use crate::tensor::elementary::exp;

blocks! {
    508 arrhenius "Arrhenius factor on creep" [Q: NOT_NEGATIVE, theta_z: ANY]
        "A is multiplied by exp(−Q/(θ − θZ)), where Q is the activation energy over the gas constant, and θZ the absolute zero"
    role: Modifier, nature: |_| PLAIN,
    install: |material, v, _| set(&mut material.plastic().arrhenius, Arrhenius { activation: v[0], zero: v[1] });
}

#[derive(Clone, Copy, Debug)]
pub struct Arrhenius {
    activation: f64,
    zero: f64,
}

impl Arrhenius {
    /// The factor on the stress that a law with the exponent n needs. At the absolute zero nothing creeps.
    #[inline(always)]
    pub fn hindrance<R: Real>(&self, temperature: R, n: R) -> R {
        let absolute = (temperature - self.zero).no_less_than(R::splat(1e-100));
        exp(((absolute * n).recip() * self.activation).no_more_than(R::splat(200.0)))
    }
}
