//! exp, ln and powers on lanes, to a few units in the last place. libm has none for SIMD vectors.

use std::f64::consts::{LN_2, LOG2_E, SQRT_2};

use super::real::TWO_TO_THE_52;
use super::{Mask, Real, polynomial, splat};

/// 1/0!, 1/1!, …
pub const fn inverse_factorials<const N: usize>() -> [f64; N] {
    let (mut series, mut k) = ([1.0; N], 1);
    while k < N {
        series[k] = series[k - 1] / k as f64;
        k += 1;
    }
    series
}

/// (atanh(x)/x − 1)/x² = 1/3 + x²/5 + x⁴/7 + …, by N terms.
#[inline(always)]
pub fn atanh_remainder<R: Real, const N: usize>(x_squared: R) -> R {
    let series = const {
        let (mut series, mut k) = ([0.0; N], 0);
        while k < N {
            series[k] = 1.0 / (2 * k + 3) as f64;
            k += 1;
        }
        series
    };
    polynomial(x_squared, splat(series))
}

/// eˣ. Beyond ±708 it saturates.
#[inline(always)]
pub fn exp<R: Real>(x: R) -> R {
    let (scale, tail) = exp_parts(x.bare());
    x.through((scale.fma(tail, scale), scale.fma(tail, scale)))
}

/// eˣ − 1.
#[inline(always)]
pub fn exp_m1<R: Real>(x: R) -> R {
    let (scale, tail) = exp_parts(x.bare());
    x.through((scale.fma(tail, scale - 1.0), scale.fma(tail, scale)))
}

/// 2ⁿ and eʳ − 1, where x = n ln 2 + r and |r| ≤ ½ ln 2.
#[inline(always)]
fn exp_parts<R: Real>(x: R) -> (R, R) {
    // ln 2 in two parts, of which the first times n is exact.
    const LN_2_HEAD: f64 = 2_977_044_472.0 / 4_294_967_296.0;
    const LN_2_TAIL: f64 = -4.200_915_072_681_084_6e-11;
    // Adding this rounds to a whole number, and leaves n + 1023 in the lowest bits.
    const ROUNDER: f64 = 1.5 * TWO_TO_THE_52 + 1023.0;

    let x = x.no_less_than(R::splat(-708.0)).no_more_than(R::splat(708.0));
    let rounded = x.fma(R::splat(LOG2_E), R::splat(ROUNDER));
    let n = rounded - ROUNDER;
    let r = n.fma(R::splat(-LN_2_TAIL), n.fma(R::splat(-LN_2_HEAD), x));
    let [_, _, series @ ..] = const { inverse_factorials::<14>() };
    (rounded.shift_into_exponent(), (r * r).fma(polynomial(r, splat(series)), r))
}

/// For positive normal numbers.
#[inline(always)]
pub fn ln<R: Real>(x: R) -> R {
    x.through((plain_ln(x.bare()), x.bare().recip()))
}

/// ln(m 2ᵉ) = 2 atanh((m − 1)/(m + 1)) + e ln 2, with m near 1.
#[inline(always)]
fn plain_ln<R: Real>(value: R) -> R {
    let (m, e) = value.split();
    let halve = m.above(SQRT_2);
    let m = R::select(halve, m * 0.5, m);
    let e = R::select(halve, e + 1.0, e) - (TWO_TO_THE_52 + 1023.0);
    let x = (m - 1.0) / (m + 1.0);
    let atanh = (x * x * x).fma(atanh_remainder::<R, 10>(x * x), x);
    e.fma(R::splat(LN_2), atanh * 2.0)
}

/// ln(1 + x), for x above −1. The quotient makes up for the rounding of 1 + x.
#[inline(always)]
pub fn ln_1p<R: Real>(x: R) -> R {
    let (small, sum) = (x.bare(), x.bare() + 1.0);
    let value = Real::select((sum - 1.0).abs().above(0.0), plain_ln(sum) * (small / (sum - 1.0)), small);
    x.through((value, sum.recip()))
}

/// For |x| ≤ 1: eight times the arctangent of tan(asin(x)/8), which three halvings of the angle give.
#[inline(always)]
pub fn asin<R: Real>(x: R) -> R {
    let mut t = x / (((R::one() - x) * (x + 1.0)).sqrt() + 1.0);
    for _ in 0..2 {
        t = t / (t.fma(t, R::one()).sqrt() + 1.0);
    }
    (-t * t * t).fma(atanh_remainder::<R, 11>(-t * t), t) * 8.0
}

/// The root of a rising convex function, which gives its value and slope, by Newton's steps from a positive x above it.
#[inline(always)]
pub fn root_from_above<R: Real>(mut x: R, function: impl Fn(R) -> (R, R)) -> R {
    let mut searching = R::Mask::splat(true);
    for _ in 0..100 {
        let (value, slope) = function(x);
        x = R::select(searching, x - value / slope, x);
        searching = searching & (x * slope * 1e-9).less(value);
        if !searching.any() {
            break;
        }
    }
    x
}

/// xⁿ, for x ≥ 0. At zero, where the slope may be infinite, that is given as zero.
#[inline(always)]
pub fn power<R: Real>(x: R, n: R) -> R {
    R::select(x.above(0.0), exp(ln(x.no_less_than(R::splat(1e-300))) * n), R::zero())
}

/// For x ≥ 0. Beyond 1e150 it saturates.
#[inline(always)]
pub fn asinh<R: Real>(x: R) -> R {
    let sinh = x.bare().no_more_than(Real::splat(1e150));
    let cosh = sinh.fma(sinh, Real::one()).sqrt();
    x.through((ln_1p(sinh + sinh * sinh / (cosh + 1.0)), cosh.recip()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_agree_with_libm() {
        for step in -7000..7000 {
            let x = f64::from(step) * 0.100_013;
            assert!((exp(x) / x.exp() - 1.0).abs() < 1e-15, "exp({x})");
            assert!((exp_m1(x * 1e-3) - (x * 1e-3).exp_m1()).abs() <= 2e-18 * x.abs(), "exp_m1({x})");
            let sine = f64::from(step) / 7000.0;
            assert!((asin(sine) - sine.asin()).abs() <= 1e-15 * sine.asin().abs(), "asin({sine})");
            assert!((asinh((0.4 * x).exp()) / (0.4 * x).exp().asinh() - 1.0).abs() < 1e-15, "asinh");
            for y in [x.exp(), 1.0 + x * 1e-3] {
                assert!((ln(y) - y.ln()).abs() <= 1e-15 * y.ln().abs(), "ln({y})");
            }
        }
    }
}
