//! Yld2000-2d of Barlat and others (2003): 2 φᵃ = |X′₁ − X′₂|ᵃ + |2X″₂ + X″₁|ᵃ + |2X″₁ + X″₂|ᵃ, where X′
//! and X″ are the principal values of two linear maps of the stress in the sheet's plane.
//!
//! The maps act on ξ₁₁ − ξ₃₃ and ξ₂₂ − ξ₃₃, so that the flow keeps volume and backstresses may have a
//! thickness component.

use std::f64::consts::FRAC_1_SQRT_2;

use super::potential::{ANY_STRESS, Potential};
use super::power_sum::Exponent;
use super::{OPEN, Surface, surfaces};
use crate::material::mirror::Mirror;
use crate::tensor::{Map, Real, Sym, Tabulated, array, dot, splat, tabulated};

surfaces! {
    206 yld2000 "Barlat Yld2000-2d" [a: EXPONENT, alpha1 alpha2 alpha3 alpha4 alpha5 alpha6 alpha7 alpha8: ANY]
        "the exponent and Barlat's α; plane stress only"
    nature: ANISOTROPIC | SHEET_ONLY, potential: yld2000_potential "Yld2000-2d",
    new: |v| Surface::Yld2000(Yld2000::new(v.part(0), v.part(1)).ok_or(OPEN)?.into());
}

#[derive(Clone, Debug)]
pub struct Yld2000<const N: usize = 6> {
    exponent: Exponent,
    /// X′₁₁ − X′₂₂ and 2X′₁₂ as linear forms in ξ: X′₁ − X′₂ is their length.
    first: [Sym<Tabulated, N>; 2],
    /// ½(X″₁₁ − X″₂₂) and X″₁₂, whose length is the radius r of Mohr's circle.
    second: [Sym<Tabulated, N>; 2],
    /// Three times its centre: 2X″₁ + X″₂ and 2X″₂ + X″₁ are this ± r.
    centre: Sym<Tabulated, N>,
}

impl Yld2000 {
    /// Fails if some plane stress never yields.
    pub fn new([a]: [Tabulated; 1], alpha: [Tabulated; 8]) -> Option<Self> {
        let sum = |factors: [f64; 6]| dot(splat(factors), array![n < 6 => alpha[n]]);
        let normal =
            |c11, c22| Sym::diagonal([sum(c11), sum(c22), -sum(c11) - sum(c22)]) * Real::splat(1.0 / 3.0);
        let shear = |c12: Tabulated| Sym([0.0, 0.0, 0.0, FRAC_1_SQRT_2, 0.0, 0.0]).splat() * c12;
        let x11 = normal([0.0, 0.0, -2.0, 2.0, 8.0, -2.0], [0.0, 0.0, 1.0, -4.0, -4.0, 4.0]);
        let x22 = normal([0.0, 0.0, 4.0, -4.0, -4.0, 1.0], [0.0, 0.0, -2.0, 8.0, 2.0, -2.0]);
        let quadratic = Self {
            exponent: Exponent::new(Real::splat(2.0)),
            first: [
                normal([2.0, 1.0, 0.0, 0.0, 0.0, 0.0], [-1.0, -2.0, 0.0, 0.0, 0.0, 0.0]),
                shear(alpha[6] * 2.0),
            ],
            second: [(x11 - x22) * Real::splat(1.0 / 6.0), shear(alpha[7])],
            centre: (x11 + x22) * Real::splat(0.5),
        };
        // Where φ vanishes does not depend on the exponent.
        let closed = quadratic.potential(&ANY_STRESS).rank() == 3;
        closed.then_some(Self { exponent: Exponent::new(a), ..quadratic })
    }

    /// In the coordinates of an orthonormal `basis` of the sheet's deviators.
    pub fn restricted(&self, basis: &[Sym<f64>; 3]) -> Yld2000<3> {
        let form = |form: Sym<Tabulated>| Sym(basis.map(|unit| unit.splat().dot(&form)));
        Yld2000 {
            exponent: self.exponent,
            first: self.first.map(form),
            second: self.second.map(form),
            centre: form(self.centre),
        }
    }
}

impl<const N: usize> Yld2000<N> {
    #[inline(always)]
    pub fn potential<R: Real>(&self, stress: &Sym<R, N>) -> Potential<R, N> {
        let (first, second) = (Length::new(&self.first, stress), Length::new(&self.second, stress));
        let centre = Sym(tabulated::<R, N>(&self.centre.0));
        let middle = centre.dot(stress);
        let (powers, scale) =
            self.exponent.powers([first.value, middle + second.value, middle - second.value]);
        let gradients = [first.gradient, centre + second.gradient, centre - second.gradient];

        let (mut sum, mut slope, mut curvature) = (R::zero(), Sym::zero(), Map::zero());
        for n in 0..3 {
            sum = sum + powers[n].value;
            slope = slope.plus(powers[n].slope, &gradients[n]);
            curvature = curvature.plus_dyad(&(gradients[n] * powers[n].curvature), &gradients[n]);
        }
        // A length r curves by 1/r across its direction.
        let turning_1 = self.exponent.divided_difference([powers[0]], [powers[0].reversed()]);
        let turning_2 = self.exponent.divided_difference([powers[1]], [powers[2]]) * 2.0;
        let _ = array![n < 2 => {
            let (length, turning) = [(&first, turning_1), (&second, turning_2)][n];
            curvature = curvature.plus_dyad(&(length.across * turning), &length.across);
            slope = slope.along(&(length.across * turning).value(), length.sideways / scale);
        }];
        self.exponent.potential(scale, 2.0, sum, &slope, &curvature)
    }
}

/// The length of a pair of linear forms, with the gradients along and across their direction.
struct Length<R, const N: usize> {
    value: R,
    gradient: Sym<R, N>,
    across: Sym<R, N>,
    /// Zero, with the slopes across the direction, which is held.
    sideways: R,
}

impl<R: Real, const N: usize> Length<R, N> {
    #[inline(always)]
    fn new(forms: &[Sym<Tabulated, N>; 2], stress: &Sym<R, N>) -> Self {
        let [p, q] = array![n < 2 => Sym(tabulated::<R, N>(&forms[n].0))];
        let pair = Sym([p.dot(stress), q.dot(stress)]);
        let Sym([x, y]) = pair.value();
        let square = x.fma(x, y * y);
        let (length, inverse) = (square.sqrt(), square.inverse_sqrt());
        // At zero length every direction gives the same derivatives.
        let cos = Real::select(length.above(1e-150), x * inverse, R::Plain::one());
        let sin = Real::select(length.above(1e-150), y * inverse, R::Plain::zero());
        let (value, sideways) = (pair.chain(length, [cos, sin]), pair.chain(Real::zero(), [-sin, cos]));
        let (cos, sin) = (R::constant(cos), R::constant(sin));
        Self { value, gradient: (p * cos).plus(sin, &q), across: (q * cos).plus(-sin, &p), sideways }
    }
}

pub fn is_kept_by(_: &Yld2000, mirror: &Mirror) -> bool {
    mirror.is_normal_to(2)
}
