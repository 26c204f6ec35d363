//! Dual numbers: a value with its slopes in N directions, so that a formula gives its own derivatives.

use super::real::{only_arithmetic, refused};
use super::{Real, compiled, inlined, operators};

#[derive(Clone, Copy, Debug)]
pub struct Dual<R, const N: usize, const IN_TEMPERATURE: bool = false> {
    pub value: R,
    pub slopes: [R; N],
}

/// A constant that tables may give over the temperature, with its slope in that. A formula that is worked out in this
/// type gives what the tables add to its own slope; any other type takes only the value.
pub type Tabulated = Dual<f64, 1, true>;

/// The dual number with this value, and this slope in each direction `n`.
macro_rules! dual {
    ($value:expr, $n:ident => $slope:expr) => {{
        let mut slopes = [R::zero(); N];
        compiled!(
            R,
            for $n in 0..N {
                slopes[$n] = $slope
            }
        );
        Dual { value: $value, slopes }
    }};
}

impl<R: Real, const N: usize, const WARM: bool> Dual<R, N, WARM> {
    /// With the slope 1 in one direction, or constant if there is no such direction.
    #[inline(always)]
    pub fn variable(value: R, direction: usize) -> Self {
        dual!(value, n => R::splat(f64::from(n == direction)))
    }
}

impl Default for Tabulated {
    fn default() -> Self {
        Self::zero()
    }
}

impl Tabulated {
    /// Over the whole range of numbers, which `power` does not cover.
    #[inline(always)]
    pub fn powf(self, n: Self) -> Self {
        let value = self.value.powf(n.value);
        self.chain((value, value * n.value / self.value)).along(value * self.value.ln(), n)
    }
}

impl<R: Real> Dual<R, 1> {
    /// The only variable, so that `f(Dual::of(x)).pair()` is f(x) and f′(x).
    #[inline(always)]
    pub fn of(value: R) -> Self {
        Self::variable(value, 0)
    }

    #[inline(always)]
    pub fn pair(self) -> (R, R) {
        (self.value, self.slopes[0])
    }
}

operators!([R: Real, const N: usize, const WARM: bool] Dual<R, N, WARM> {
    Neg neg(a) => dual!(-a.value, n => -a.slopes[n]);
    Add add(a, b: Self) => dual!(a.value + b.value, n => a.slopes[n] + b.slopes[n]);
    Sub sub(a, b: Self) => dual!(a.value - b.value, n => a.slopes[n] - b.slopes[n]);
    Mul mul(a, b: Self) => dual!(a.value * b.value, n => a.slopes[n].fma(b.value, a.value * b.slopes[n]));
    Div div(a, b: Self) => {
        let quotient = a.value / b.value;
        a.along(-quotient, b).chain((quotient, b.value.recip()))
    };
    Add add(a, b: f64) => Self { value: a.value + b, ..a };
    Sub sub(a, b: f64) => Self { value: a.value - b, ..a };
    Mul mul(a, b: f64) => dual!(a.value * b, n => a.slopes[n] * b);
});

impl<R: Real, const N: usize, const WARM: bool> Real for Dual<R, N, WARM> {
    type Mask = R::Mask;
    type Plain = R;
    only_arithmetic!();

    inlined! {
        fn value(self) -> R { self.value }
        /// The compiler may leave out a sum with −0, and not one with 0.
        fn constant(value: R) -> Self { dual!(value, n => R::splat(-0.0)) }
        fn splat(value: f64) -> Self { Self::constant(R::splat(value)) }
        fn less(self, other: Self) -> R::Mask { self.value.less(other.value) }
        fn at_most(self, other: Self) -> R::Mask { self.value.at_most(other.value) }
        fn abs(self) -> Self { self.copysign(Self::one()) }
        /// At zero its slope is large, but finite.
        fn sqrt(self) -> Self { self.chain((self.value.sqrt(), (self.value.sqrt() + 1e-150).recip() * 0.5)) }
        fn tabulated(constant: Tabulated) -> Self {
            dual!(R::tabulated(constant), n => R::splat(if WARM { constant.slopes[0] } else { -0.0 }))
        }
        fn load<const M: usize>(records: &[f64], stride: usize) -> [Self; M] {
            R::load(records, stride).map(Self::constant)
        }
        fn along(self, slope: R, x: Self) -> Self {
            dual!(self.value, n => slope.fma(x.slopes[n], self.slopes[n]))
        }
        fn fma(self, a: Self, b: Self) -> Self {
            Self { value: self.value.fma(a.value, b.value), ..b }.along(a.value, self).along(self.value, a)
        }
        fn copysign(self, sign: Self) -> Self {
            let flip = R::one().copysign(self.value) * R::one().copysign(sign.value);
            self.chain((self.value * flip, flip))
        }
        fn select(mask: R::Mask, yes: Self, no: Self) -> Self {
            dual!(R::select(mask, yes.value, no.value), n => R::select(mask, yes.slopes[n], no.slopes[n]))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tensor::elementary::{exp, exp_m1, ln, power};

    #[test]
    fn a_formula_gives_its_own_slopes() {
        let (x, y) = (Dual::<f64, 2>::variable(0.7, 0), Dual::variable(-1.3, 1));
        let f = exp(x * y) + ln(x) / y.abs() + power(x, Dual::splat(2.5)).fma(exp_m1(y), (x - y).sqrt());
        let (x, y) = (0.7f64, -1.3f64);
        let by_x = y * (x * y).exp() - 1.0 / (x * y) + 2.5 * x.powf(1.5) * y.exp_m1() + 0.5 / (x - y).sqrt();
        let by_y = x * (x * y).exp() + x.ln() / (y * y) + x.powf(2.5) * y.exp() - 0.5 / (x - y).sqrt();
        assert!((f.slopes[0] - by_x).abs() + (f.slopes[1] - by_y).abs() < 1e-14);
    }
}
