//! Functions of 3×3 matrices. Those near the identity return their difference from it, so that small
//! strains keep their digits.

use super::elementary::{exp_m1, inverse_factorials};
use super::{Eigensystem, Logarithm, Mask, Mat3, Real, array, dot, mat3, polynomial, rarely, splat};

/// Up to this norm the series below are exact to rounding.
const SERIES_RADIUS: f64 = 0.125;

/// What Cayley and Hamilton's X³ = I₁X² − I₂X + I₃I needs.
struct Invariants<R> {
    trace: R,
    /// tr X², which is the squared norm if X is symmetric or similar to such a matrix.
    square: R,
    determinant: R,
}

impl<R: Real> Invariants<R> {
    /// Σ cₖ Xᵏ from k = 1, as p₀ I + p₁ X + p₂ X², by Horner's scheme at three multiplications a term.
    /// Up to the norm `short_radius`, the first `SHORT` coefficients are enough.
    #[inline(always)]
    fn series<const SHORT: usize, const N: usize>(&self, c: [f64; N], short_radius: f64) -> [R; 3] {
        let mut p = array![k < 3 => R::splat(c[SHORT - 3 + k])];
        let short = self.square.below(short_radius * short_radius);
        if !short.all() {
            let mut long = array![k < 3 => R::splat(c[N - 3 + k])];
            for k in (SHORT - 3..N - 3).rev() {
                long = self.times_x_plus(long, c[k]);
            }
            p = array![k < 3 => R::select(short, p[k], long[k])];
        }
        for k in (1..SHORT - 3).rev() {
            p = self.times_x_plus(p, c[k]);
        }
        self.times_x_plus(p, 0.0)
    }

    #[inline(always)]
    fn times_x_plus(&self, p: [R; 3], constant: f64) -> [R; 3] {
        let minus_second = self.trace.fma(-self.trace, self.square) * 0.5;
        [
            self.determinant.fma(p[2], R::splat(constant)),
            minus_second.fma(p[2], p[0]),
            self.trace.fma(p[2], p[1]),
        ]
    }
}

/// exp(X) − I, for symmetric X.
#[inline(always)]
pub fn exp_minus_one<R: Real>(x: &Mat3<R>) -> Mat3<R> {
    let square = (*x * *x).mirrored();
    let invariants = Invariants { trace: x.trace(), square: square.trace(), determinant: x.determinant() };
    let p = invariants.series::<8, 11>(const { inverse_factorials() }, 1.0 / 64.0);
    let near =
        mat3![i, j => p[2].fma(square[i][j], if i == j { p[1].fma(x[i][j], p[0]) } else { p[1] * x[i][j] })];
    let small = invariants.square.below(SERIES_RADIUS * SERIES_RADIUS);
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
    let [_, _, rest @ ..] = const { inverse_factorials::<11>() };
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
    const BINOMIAL: [f64; 17] = {
        let (mut series, mut k) = ([1.0; 17], 1);
        while k < 17 {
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
    let square = dot(c, array![i < 3 => product[i][i]]);
    let p = Invariants { trace: x.trace(), square, determinant: x.determinant() }
        .series::<11, 17>(BINOMIAL, 1.0 / 28.0);
    let near = mat3![i, j => {
        let linear = if i == j { p[1].fma(y[i][i], (p[0] - c_minus_one[i]) * inverse[i]) } else { p[1] * y[i][j] };
        p[2].fma(product[i][j], linear)
    }];
    let small = square.below(SERIES_RADIUS * SERIES_RADIUS);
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

#[cfg(test)]
mod tests {
    use super::*;

    /// Norms from 1e-9 to 0.7, close enough to come within a tenth of each series' radius.
    fn sizes() -> impl Iterator<Item = f64> {
        (0..215).map(|n| 0.7 * 1.1f64.powi(-n))
    }

    /// Principal values of unit norm. A series is at its worst where one of them is all.
    const SHAPES: [[f64; 3]; 4] = [[1.0, 0.0, 0.0], [0.0, -1.0, 0.0], [0.6, 0.0, -0.8], [-0.48, 0.64, 0.6]];

    fn distance(a: Mat3<f64>, b: Mat3<f64>) -> f64 {
        (a - b).norm_squared().sqrt()
    }

    #[test]
    fn the_exponential_is_libms_on_both_sides_of_each_radius() {
        let frame = Mat3::frame([2.0, 1.0, 0.5], [-1.0, 2.0, 0.3]).unwrap();
        for (size, shape) in sizes().flat_map(|size| SHAPES.map(|shape| (size, shape))) {
            let values = shape.map(|value| value * size);
            let expected = values.map(f64::exp_m1);
            assert!(
                distance(exp_minus_one(&frame.dyads(values)), frame.dyads(expected)) < 3e-15 * size,
                "{values:?}"
            );
            let diagonal = diagonal_exp_minus_one(values);
            assert!(
                distance(Mat3::diagonal(diagonal), Mat3::diagonal(expected)) < 1e-15 * size,
                "{values:?}"
            );
        }
    }

    #[test]
    fn the_mean_takes_c_to_b_on_both_sides_of_each_radius() {
        let frame = Mat3::frame([2.0, 1.0, 0.5], [-1.0, 2.0, 0.3]).unwrap();
        for (size, shape) in sizes().flat_map(|size| SHAPES.map(|shape| (size, shape))) {
            for c in [[0.0; 3], [0.3 * size, -0.2 * size, 0.1 * size]] {
                let b = frame.dyads(shape.map(|value| value * size));
                let (m, c) = (mean_with_inverse(c, &b), Mat3::diagonal(c));
                // M C M − I, without ever adding the identity.
                let half = m + c + m * c;
                assert!(distance(half + m + half * m, b) < 3e-15 * size, "{c:?}, {b:?}");
            }
        }
    }
}
