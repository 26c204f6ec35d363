//! Functions of 3×3 matrices. Those near the identity return their difference from it, so that small
//! strains keep their digits.

use super::elementary::{exp, inverse_factorials};
use super::{Eigensystem, Logarithm, Mask, Mat3, Real, array, compiled, mat3};

/// Up to this norm the two series below are exact to rounding.
const SERIES_RADIUS: f64 = 0.125;

/// Σ cₖ Xᵏ from k = 1, for symmetric X. Cayley and Hamilton's X³ = I₁X² − I₂X + I₃I turns Horner's
/// scheme into three multiplications a term.
#[inline(always)]
fn series<R: Real, const N: usize>(x: &Mat3<R>, c: [f64; N]) -> Mat3<R> {
    let square = (*x * *x).mirrored();
    let first = x.trace();
    let (minus_second, third) = (first.fma(-first, square.trace()) * 0.5, x.determinant());
    let mut p = array![k < 3 => R::splat(c[N - 3 + k])];
    for k in (0..N - 3).rev() {
        let constant = if k == 0 { third * p[2] } else { third.fma(p[2], R::splat(c[k])) };
        p = [constant, minus_second.fma(p[2], p[0]), first.fma(p[2], p[1])];
    }
    mat3![i, j => p[2].fma(square[i][j], if i == j { p[1].fma(x[i][j], p[0]) } else { p[1] * x[i][j] })]
}

/// exp(X) − I, for symmetric X.
#[inline(always)]
pub fn exp_minus_one<R: Real>(x: &Mat3<R>) -> Mat3<R> {
    let small = x.norm_squared().below(SERIES_RADIUS * SERIES_RADIUS);
    let near = series(x, const { inverse_factorials::<11>() });
    if small.all() {
        return near;
    }
    let Eigensystem { values, vectors } = far_eigensystem(*x);
    Mat3::select(small, &near, &vectors.dyads(array![i < 3 => exp(values[i]) - 1.0]))
}

/// √(I + X) − I, for symmetric X; NaN unless I + X is positive.
#[inline(always)]
pub fn sqrt_minus_one<R: Real>(x: &Mat3<R>) -> Mat3<R> {
    const BINOMIAL: [f64; 17] = {
        let (mut series, mut k) = ([1.0; 17], 1);
        while k < 17 {
            series[k] = series[k - 1] * (1.5 - k as f64) / k as f64;
            k += 1;
        }
        series
    };
    let small = x.norm_squared().below(SERIES_RADIUS * SERIES_RADIUS);
    let near = series(x, BINOMIAL);
    if small.all() {
        return near;
    }
    let Eigensystem { values, vectors } = far_eigensystem(*x);
    Mat3::select(small, &near, &vectors.dyads(array![i < 3 => (values[i] + 1.0).sqrt() - 1.0]))
}

/// ln(I + X), for symmetric X; NaN unless I + X is positive.
#[inline(always)]
pub fn ln_of_one_plus<R: Real>(x: &Mat3<R>) -> Mat3<R> {
    let Eigensystem { values, vectors } = far_eigensystem(*x);
    let halves = Logarithm::new(array![i < 3 => values[i] * 0.5]).values;
    vectors.dyads(array![i < 3 => R::select(values[i].above(-1.0), halves[i] * 2.0, R::splat(f64::NAN))])
}

/// One copy of the eigensolver for the rarer paths.
#[inline(always)]
fn far_eigensystem<R: Real>(x: Mat3<R>) -> Eigensystem<R> {
    compiled!(R, Eigensystem::new(&x))
}

/// exp(W) − I for a skew W that turns by θ ≤ 0.1, by Rodrigues' formula.
#[inline(always)]
pub fn rotation_minus_one<R: Real>(w: &Mat3<R>) -> Mat3<R> {
    const C: [f64; 13] = inverse_factorials();
    let minus_angle_squared = w.norm_squared() * -0.5;
    // sin θ/θ and (1 − cos θ)/θ².
    let odd = super::polynomial(minus_angle_squared, array![k < 6 => C[2 * k + 1]]);
    let even = super::polynomial(minus_angle_squared, array![k < 6 => C[2 * k + 2]]);
    w.scaled(odd) + (*w * *w).scaled(even)
}

/// R of the polar decomposition F = R U, for det F > 0.
///
/// Higham's scaled iteration R ← ½(sR + R⁻ᵀ/s) never squares F, so large stretches cost no digits.
pub fn polar_rotation(f: &Mat3<f64>) -> Mat3<f64> {
    let mut rotation = *f;
    for _ in 0..40 {
        let dual = rotation.inverse().transpose();
        let scale = (dual.norm_squared() / rotation.norm_squared()).sqrt().sqrt();
        let (scaled, dual) = (rotation.scaled(scale), dual.scaled(scale.recip()));
        rotation = (scaled + dual).scaled(0.5);
        if (scaled - dual).norm_squared() < 1e-17 {
            break;
        }
    }
    rotation
}
