//! CPB06 of Cazacu, Plunkett and Barlat (2006): φᵃ ∝ Σᵢ (|Σᵢ| − κ Σᵢ)ᵃ, where Σᵢ are the principal values of a
//! linear map of the stress deviator. κ tells tension from compression.

use super::potential::{ANY_STRESS, Potential};
use super::power_sum::{Exponent, Power, in_eigenbasis};
use super::{OPEN, Surface, surfaces};
use crate::material::mirror::Mirror;
use crate::tensor::{Eigensystem, Map, Mat3, Operator, PAIRS, Real, Sym, Tabulated, array};

surfaces! {
    207 cpb06 "Cazacu CPB06" [a: EXPONENT, kappa: BELOW_ONE_IN_SIZE, C11 C12 C13 C22 C23 C33 shear12 shear13 shear23: ANY]
        "φᵃ ∝ Σ (abs(Σi) − κ Σi)ᵃ with Σ = C dev ξ; tension along axis 1 yields at k"
    nature: ANISOTROPIC, potential: cpb06_potential "CPB06",
    new: |v| Surface::Cpb06(Cpb06::new(v.part(0), v.part(2)).ok_or(OPEN)?.into());
}

#[derive(Clone, Debug)]
pub struct Cpb06 {
    exponent: Exponent,
    kappa: Tabulated,
    map: Operator,
}

impl Cpb06 {
    /// Fails if some deviator never yields.
    fn new(
        [a, kappa]: [Tabulated; 2],
        [c11, c12, c13, c22, c23, c33, shear @ ..]: [Tabulated; 9],
    ) -> Option<Self> {
        let normal = Mat3([[c11, c12, c13], [c12, c22, c23], [c13, c23, c33]]) * Mat3::deviatoric();
        let (map, one) = (Map::orthotropic(&normal, shear), Tabulated::one());
        let with = |a, kappa, scale| Self {
            exponent: Exponent::new(a),
            kappa,
            map: Operator::tabulated(&map.scaled(scale)),
        };
        let tension =
            with(a, kappa, one).potential(&Sym::diagonal([one, Real::zero(), Real::zero()])).equivalent;
        (with(one + one, Real::zero(), one).potential(&ANY_STRESS).rank() == 5)
            .then(|| with(a, kappa, tension.recip()))
    }

    #[inline(always)]
    pub fn potential<R: Real>(&self, stress: &Sym<R>) -> Potential<R> {
        let mapped = self.map.apply(&stress.deviator());
        let (values, basis) = in_eigenbasis(&mapped, &Eigensystem::new(&mapped.value().matrix()));
        let factors = array![i < 3 => R::one() - R::one().copysign(values[i]) * R::tabulated(self.kappa)];
        let (powers, scale) = self.exponent.powers(array![i < 3 => values[i] * factors[i]]);
        // The same as functions of Σᵢ.
        let powers = array![i < 3 => {
            let (Power { x, value, slope, curvature }, factor) = (powers[i], factors[i]);
            Power { x: x / factor, value, slope: slope * factor, curvature: curvature * factor * factor }
        }];
        let gradients = array![a < 6 => self.map.apply_transposed(&basis[a])];
        let partners = array![a < 6 => {
            let (i, j) = PAIRS[a];
            (gradients[a] * if a < 3 { powers[i].curvature } else { self.exponent.divided_difference([powers[i]], [powers[j]]) }).0
        }];
        let mut slope = Sym(array![i < 3 => powers[i].slope]).combination(&array![i < 3 => gradients[i]]);
        let _ = array![n < 3 => slope = slope.along(&Sym(partners[n + 3]).value(), values[n + 3] / scale)];
        let curvature = Map(R::dyads(&array![a < 6 => gradients[a].0], &partners));
        self.exponent.potential(scale, 1.0, Power::total(powers).value, &slope, &curvature)
    }
}

pub fn is_kept_by(_: &Cpb06, mirror: &Mirror) -> bool {
    (0..3).any(|axis| mirror.is_normal_to(axis))
}
