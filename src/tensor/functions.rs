//! Functions of 3×3 matrices. Those near the identity return their difference from it, so that small
//! strains keep their digits.

use super::elementary::{exp_m1, inverse_factorials};
use super::{Eigensystem, Logarithm, Mask, Mat3, Real, array, dot, mat3, polynomial, rarely, splat};

/// Up to this norm the series below are exact to rounding.
const SERIES_RADIUS: f64 = 0.0625;

/// Σ cₖ Xᵏ from k = 1, as p₀ I + p₁ X + p₂ X². Cayley and Hamilton's X³ = I₁X² − I₂X + I₃I turns
/// Horner's scheme into three multiplications a term.
#[inline(always)]
fn series<R: Real, const N: usize>(trace: R, trace_of_square: R, determinant: R, c: [f64; N]) -> [R; 3] {
    let minus_second = trace.fma(-trace, trace_of_square) * 0.5;
    let mut p = array![k < 3 => R::splat(c[N - 3 + k])];
    for k in (0..N - 3).rev() {
        let constant = if k == 0 { determinant * p[2] } else { determinant.fma(p[2], R::splat(c[k])) };
        p = [constant, minus_second.fma(p[2], p[0]), trace.fma(p[2], p[1])];
    }
    p
}

/// exp(X) − I, for symmetric X.
#[inline(always)]
pub fn exp_minus_one<R: Real>(x: &Mat3<R>) -> Mat3<R> {
    let square = (*x * *x).mirrored();
    let p = series(x.trace(), square.trace(), x.determinant(), const { inverse_factorials::<10>() });
    let near =
        mat3![i, j => p[2].fma(square[i][j], if i == j { p[1].fma(x[i][j], p[0]) } else { p[1] * x[i][j] })];
    let small = square.trace().below(SERIES_RADIUS * SERIES_RADIUS);
    if small.all() {
        return near;
    }
    let x = *x;
    let far = rarely!(R, {
        let Eigensystem { values, vectors } = far_eigensystem(x);
        vectors.dyads(array![i < 3 => exp_m1(values[i])])
    });
    Mat3::select(small, &near, &far).mirrored()
}

/// The same for a diagonal X.
#[inline(always)]
pub fn diagonal_exp_minus_one<R: Real>(x: [R; 3]) -> [R; 3] {
    let [_, _, rest @ ..] = const { inverse_factorials::<10>() };
    let near = array![i < 3 => (x[i] * x[i]).fma(polynomial(x[i], splat(rest)), x[i])];
    let small = dot(x, x).below(SERIES_RADIUS * SERIES_RADIUS);
    if small.all() {
        return near;
    }
    let far = rarely!(R, array![i < 3 => exp_m1(x[i])]);
    array![i < 3 => R::select(small, near[i], far[i])]
}

/// √(I + X) − I, for symmetric X; NaN unless I + X is positive.
#[inline(always)]
pub fn sqrt_minus_one<R: Real>(x: &Mat3<R>) -> Mat3<R> {
    let Eigensystem { values, vectors } = far_eigensystem(*x);
    vectors.dyads(array![i < 3 => values[i] / ((values[i] + 1.0).sqrt() + 1.0)])
}

/// C⁻¹ √(C B) − I, from the diagonal C − I and the symmetric B − I: the geometric mean of C⁻¹ and B.
#[inline(always)]
pub fn mean_with_inverse<R: Real>(c_minus_one: [R; 3], b_minus_one: &Mat3<R>) -> Mat3<R> {
    const BINOMIAL: [f64; 13] = {
        let (mut series, mut k) = ([1.0; 13], 1);
        while k < 13 {
            series[k] = series[k - 1] * (1.5 - k as f64) / k as f64;
            k += 1;
        }
        series
    };
    let c = array![i < 3 => c_minus_one[i] + 1.0];
    let inverse = array![i < 3 => c[i].recip()];

    // C B = I + X with X = C Y, so that C⁻¹ (p₀ I + p₁ X + p₂ X²) = p₀ C⁻¹ + p₁ Y + p₂ Y X.
    let y = mat3![i, j => if i == j { c_minus_one[i].fma(inverse[i], b_minus_one[i][i]) } else { b_minus_one[i][j] }];
    let x = mat3![i, j => c[i] * y[i][j]];
    let product = (y * x).mirrored();
    let trace_of_square = dot(c, array![i < 3 => product[i][i]]);
    let p = series(x.trace(), trace_of_square, x.determinant(), BINOMIAL);
    let near = mat3![i, j => {
        let linear = if i == j { p[1].fma(y[i][i], (p[0] - c_minus_one[i]) * inverse[i]) } else { p[1] * y[i][j] };
        p[2].fma(product[i][j], linear)
    }];
    let small = trace_of_square.below(SERIES_RADIUS * SERIES_RADIUS);
    if small.all() {
        return near.mirrored();
    }
    // With U = √C it is U⁻¹ √(I + U Y U) U⁻¹.
    let far = rarely!(R, {
        let u = array![i < 3 => c[i].sqrt()];
        let root = sqrt_minus_one(&mat3![i, j => u[i] * u[j] * y[i][j]]);
        mat3![i, j => if i == j { (root[i][i] - c_minus_one[i]) / c[i] } else { root[i][j] / (u[i] * u[j]) }]
    });
    Mat3::select(small, &near, &far).mirrored()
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
    rarely!(R, Eigensystem::new(&x))
}

/// exp(W) − I for a skew W that turns by θ ≤ 0.1, by Rodrigues' formula.
#[inline(always)]
pub fn rotation_minus_one<R: Real>(w: &Mat3<R>) -> Mat3<R> {
    const C: [f64; 13] = inverse_factorials();
    let minus_angle_squared = w.norm_squared() * -0.5;
    // sin θ/θ and (1 − cos θ)/θ².
    let odd = polynomial(minus_angle_squared, array![k < 6 => R::splat(C[2 * k + 1])]);
    let even = polynomial(minus_angle_squared, array![k < 6 => R::splat(C[2 * k + 2])]);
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
