//! Hosford (1972): 2 φᵃ = |ξ₁ − ξ₂|ᵃ + |ξ₁ − ξ₃|ᵃ + |ξ₂ − ξ₃|ᵃ, in principal stresses.

use super::potential::Potential;
use super::power_sum::{Exponent, in_eigenbasis};
use super::{Surface, surfaces};
use crate::material::mirror::Mirror;
use crate::tensor::{Eigensystem, Map, PAIRS, Real, Sym, array};

surfaces! {
    204 hosford "Hosford" [a: EXPONENT]
        "the exponent: 2 and 4 are von Mises, 6 suits bcc and 8 fcc metals"
    nature: PLAIN, potential: hosford_potential "Hosford",
    new: |v| Surface::Hosford(Hosford(Exponent::new(v.part::<_, 1>(0)[0])));
}

#[derive(Clone, Debug)]
pub struct Hosford(Exponent);

impl Hosford {
    #[inline(always)]
    pub fn potential<R: Real>(&self, stress: &Sym<R>) -> Potential<R> {
        let deviator = stress.deviator();
        let (values, basis) = in_eigenbasis(&deviator, &Eigensystem::new(&deviator.value().matrix()));
        let (powers, scale) = self.0.powers(array![n < 3 => values[PAIRS[n + 3].0] - values[PAIRS[n + 3].1]]);
        let [p12, p13, p23] = powers;

        // The shear ij has the curvature (∂ᵢ − ∂ⱼ)/(ξᵢ − ξⱼ): the pair's own term, and the third stress's.
        let thirds = [(p13, p23), (p12, p23.reversed()), (p12.reversed(), p13.reversed())];
        let (mut sum, mut slope, mut curvature) = (R::zero(), Sym::zero(), Map::zero());
        for n in 0..3 {
            let (power, (i, j), shear) = (powers[n], PAIRS[n + 3], basis[n + 3]);
            let difference = basis[i] - basis[j];
            let turning = self.0.divided_difference([power], [power.reversed()]) * 2.0
                + self.0.divided_difference([thirds[n].0], [thirds[n].1]);
            sum = sum + power.value;
            slope =
                slope.plus(power.slope, &difference).along(&(shear * turning).value(), values[n + 3] / scale);
            curvature = curvature.plus_dyad(&(difference * power.curvature), &difference);
            curvature = curvature.plus_dyad(&(shear * turning), &shear);
        }
        self.0.potential(scale, 2.0, sum, &slope, &curvature)
    }
}

pub fn is_kept_by(_: &Hosford, _: &Mirror) -> bool {
    true
}
