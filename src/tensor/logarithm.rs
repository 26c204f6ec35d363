//! E = ½ ln C with its first two derivatives by the Green strain A = ½(C − I), in C's eigenbasis.

use super::elementary::{atanh_remainder, ln};
use super::{Map, Mask, Mat3, PAIRS, Real, Sym, array, rarely};

/// The logarithm at two numbers c and d, through x = (c − d)/(c + d).
#[derive(Clone, Copy)]
struct Pair<R> {
    /// 2/(c + d).
    inverse_mean: R,
    x: R,
    /// (atanh(x)/x − 1)/x².
    remainder: R,
}

impl<R: Real> Pair<R> {
    /// Up to this |x| the series is exact to rounding; from here on the closed form is.
    const NEAR: f64 = 1.0 / 20.0;

    /// For c = 1 + 2a and d = 1 + 2b, by the series.
    #[inline(always)]
    fn new(a: R, b: R) -> Self {
        let inverse_mean = (a + 1.0 + b).recip();
        let x = (a - b) * inverse_mean;
        Self { inverse_mean, x, remainder: atanh_remainder::<R, 6>(x * x) }
    }

    /// The remainder for any a and b.
    #[inline(always)]
    fn remainder(a: R, b: R) -> R {
        let (Self { x, remainder, .. }, atanh) = (Self::new(a, b), ln((a + 0.5) / (b + 0.5)) * 0.5);
        R::select(x.abs().below(Self::NEAR), remainder, (atanh - x) / (x * x * x))
    }

    /// ln[c, d] = 2 atanh(x)/(x (c + d)).
    #[inline(always)]
    fn first_difference(&self) -> R {
        (self.x * self.x * self.inverse_mean).fma(self.remainder, self.inverse_mean)
    }

    /// 2 ln[c, c, d] and 2 ln[c, d, d], from 1/c and 1/d.
    #[inline(always)]
    fn doubled_second_differences(&self, inverse_c: R, inverse_d: R) -> (R, R) {
        let odd = self.x * self.remainder * self.inverse_mean;
        (-self.inverse_mean * (inverse_c + odd), -self.inverse_mean * (inverse_d - odd))
    }
}

pub struct Logarithm<R> {
    /// The eigenvalues of E.
    pub values: [R; 3],
    /// dE/dA, which is diagonal: ln[cᵢ, cⱼ] for each component ij.
    pub derivative: [R; 6],
    green: [R; 3],
    /// For the components 12, 13 and 23.
    pairs: [Pair<R>; 3],
}

impl<R: Real> Logarithm<R> {
    /// From the eigenvalues aᵢ > −½ of A, with the most isolated first.
    #[inline(always)]
    pub fn new(a: [R; 3]) -> Self {
        let mut pairs = array![n < 3 => Pair::new(a[PAIRS[n + 3].0], a[PAIRS[n + 3].1])];
        let mut with_one = Pair::new(a[0], R::zero());
        let widest = pairs[0].x.abs().no_less_than(pairs[1].x.abs()).no_less_than(with_one.x.abs());
        if !widest.no_less_than(pairs[2].x.abs()).below(Pair::<R>::NEAR).all() {
            let copy = array![i < 3 => a[i]];
            [pairs[0].remainder, pairs[1].remainder, pairs[2].remainder, with_one.remainder] =
                rarely!(R, Self::far_remainders(copy));
        }
        let derivative = array![n < 6 => {
            if n < 3 { (a[n % 3] + a[n % 3] + 1.0).recip() } else { pairs[n % 3].first_difference() }
        }];
        // ½ ln c − ½ ln d = (a − b) ln[c, d], starting from d = 1.
        let first = a[0] * with_one.first_difference();
        let values =
            [first, (a[1] - a[0]).fma(derivative[3], first), (a[2] - a[0]).fma(derivative[4], first)];
        Self { values, derivative, green: a, pairs }
    }

    #[inline(always)]
    fn far_remainders([a, b, c]: [R; 3]) -> [R; 4] {
        [Pair::remainder(a, b), Pair::remainder(a, c), Pair::remainder(b, c), Pair::remainder(a, R::zero())]
    }

    /// Adds the components of T : d²E/dA² to `sum`: the form 2 Σ Tᵢⱼ ln[cᵢ, cₖ, cⱼ] (Hᵢₖ Kₖⱼ + Kᵢₖ Hₖⱼ).
    #[inline(always)]
    pub fn add_curvature(&self, t: &Mat3<R>, is_diagonal: bool, sum: &mut Map<R>) {
        let (inverse, a) = (&self.derivative, &self.green);
        let second = array![n < 3 => {
            let (i, j) = PAIRS[n + 3];
            self.pairs[n].doubled_second_differences(inverse[i], inverse[j])
        }];
        // ln[c₁, c₂, c₃] is a mean of ln[c₁, c₂, c₂] and ln[c₂, c₂, c₃], whose weight is below 2
        // because c₁ is isolated. Where rounding breaks that bound, the two are equal.
        let weight = ((a[0] - a[1]).abs() / ((a[0] - a[2]).abs() + 1e-300)).no_more_than(R::splat(2.0));
        let mixed = (second[0].1 - second[2].0).fma(weight, second[2].0) * 0.5;

        let _ = array![n < 3 => {
            let (shear, (i, j), (iij, ijj)) = (n + 3, PAIRS[n + 3], second[n]);
            // The two other shear components.
            let (p, q) = (3 + (n + 1) % 3, 3 + (n + 2) % 3);
            sum.0[n][n] = (inverse[n] * inverse[n] * -2.0).fma(t[n][n], sum[n][n]);
            sum.0[shear][shear] = t[i][i].fma(iij, t[j][j] * ijj).fma(R::splat(0.5), sum[shear][shear]);
            let _ = array![m < 3 => if !is_diagonal {
                let (row, column, factor) = [(i, shear, iij), (j, shear, ijj), (p, q, mixed)][m];
                sum.0[row][column] = t[i][j].fma(factor, sum[row][column]);
                sum.0[column][row] = t[i][j].fma(factor, sum[column][row]);
            }];
        }];
    }
}

/// The same in a plane, for the components 11, 22 and 12.
pub struct PlaneLogarithm<R> {
    pub values: [R; 2],
    pub derivative: [R; 3],
    pair: Pair<R>,
}

impl<R: Real> PlaneLogarithm<R> {
    #[inline(always)]
    pub fn new([a, b]: [R; 2]) -> Self {
        let (mut pair, mut with_one) = (Pair::new(a, b), Pair::new(a, R::zero()));
        if !pair.x.abs().no_less_than(with_one.x.abs()).below(Pair::<R>::NEAR).all() {
            (pair.remainder, with_one.remainder) =
                rarely!(R, (Pair::remainder(a, b), Pair::remainder(a, R::zero())));
        }
        let derivative = [(a + a + 1.0).recip(), (b + b + 1.0).recip(), pair.first_difference()];
        let first = a * with_one.first_difference();
        Self { values: [first, (b - a).fma(derivative[2], first)], derivative, pair }
    }

    /// The components of T : d²E/dA².
    #[inline(always)]
    pub fn curvature(&self, t: &Sym<R, 3>) -> Map<R, 3> {
        let [first, second, _] = self.derivative;
        let (ccd, cdd) = self.pair.doubled_second_differences(first, second);
        Map([
            [first * first * -2.0 * t[0], R::zero(), t[2] * ccd],
            [R::zero(), second * second * -2.0 * t[1], t[2] * cdd],
            [t[2] * ccd, t[2] * cdd, t[0].fma(ccd, t[1] * cdd) * 0.5],
        ])
    }
}
