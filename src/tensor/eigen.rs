//! The eigensystem of a symmetric 3×3 matrix, in closed form and without branches.
//!
//! The cubic gives only the eigenvalue that lies farthest from the others, which it fixes to full
//! accuracy. The other two come from a plane rotation, which is exact however close they are.

use super::simd::Both;
use super::{Mat3, Real, array, cross, dot, mat3, polynomial};

/// A = Σ aᵢ vᵢ ⊗ vᵢ.
#[derive(Clone, Copy)]
pub struct Eigensystem<R> {
    /// The first is the farthest from the others, which have no order.
    pub values: [R; 3],
    /// Orthonormal columns.
    pub vectors: Mat3<R>,
}

/// Keeps 0/0 out of a matrix that is already diagonal. Its square is still a normal number.
const TINY: f64 = 1e-140;

impl<R: Real> Eigensystem<R> {
    #[inline(always)]
    pub fn new(a: &Mat3<R>) -> Self {
        // The deviator, from differences, so that it has no trace even beside a large mean.
        let mean = a.trace() * (1.0 / 3.0);
        let steps = array![i < 3 => a[i][i] - a[(i + 1) % 3][(i + 1) % 3]];
        let deviator = mat3![i, j => {
            if i == j { (steps[i] - steps[(i + 2) % 3]) * (1.0 / 3.0) } else { a[i.min(j)][i.max(j)] }
        }];
        let square = deviator.norm_squared() * (1.0 / 6.0);
        let scale = (square + TINY).inverse_sqrt();
        let (radius, unit) = (square * scale, deviator.scaled(scale));

        let outer = outer_root(deviator.determinant() * scale * (square + TINY).recip() * 0.5);
        let first = null_vector(&mat3![i, j => if i == j { unit[i][i] - outer } else { unit[i][j] }]);

        // In the plane normal to it the deviator is [[p, q], [q, −p]] − ½ outer I.
        let (u, v) = normal_plane(first);
        let image = array![i < 3 => dot(unit[i], u)];
        let (p, q) = (outer.fma(R::splat(0.5), dot(u, image)), dot(v, image));
        let half_gap = p.fma(p, q * q).sqrt().copysign(p);
        let adjacent = p + half_gap + R::splat(TINY).copysign(p);
        let length = adjacent.fma(adjacent, q * q).inverse_sqrt();
        let (cos, sin) = (adjacent * length, q * length);
        let second = array![i < 3 => cos.fma(u[i], sin * v[i])];

        let centre = outer * -0.5;
        let roots = [outer, centre + half_gap, centre - half_gap];
        Self {
            values: array![i < 3 => roots[i].fma(radius, mean)],
            vectors: Mat3([first, second, cross(first, second)]).transpose(),
        }
    }

    /// Two eigensystems in about the time of one.
    #[inline(always)]
    pub fn of_both(a: &Mat3<R>, b: &Mat3<R>) -> (Self, Self) {
        let Eigensystem { values, vectors } = Eigensystem::new(&mat3![i, j => Both(a[i][j], b[i][j])]);
        (
            Self { values: array![i < 3 => values[i].0], vectors: mat3![i, j => vectors[i][j].0] },
            Self { values: array![i < 3 => values[i].1], vectors: mat3![i, j => vectors[i][j].1] },
        )
    }
}

/// The root of y³ − 3y = 2r that is largest in size, for |r| ≤ 1.
#[inline(always)]
fn outer_root<R: Real>(r: R) -> R {
    // 2 cos(⅓ acos r) interpolated at Chebyshev's points, to 2e-6. One Halley step cubes that error.
    const GUESS: [f64; 6] =
        [1.732_052_12, 0.333_237_71, -0.095_050_03, 0.043_799_25, -0.017_932_9, 0.003_894_6];
    let y = polynomial(r.abs(), GUESS);
    let residual = y.fma(y.fma(y, R::splat(-3.0)), r.abs() * -2.0);
    let slope = y.fma(y, -R::one());
    (y - residual * slope / (slope * 3.0).fma(slope, -(residual * y))).copysign(r)
}

/// The unit null vector of a matrix of rank two: the largest row of its cofactors.
#[inline(always)]
fn null_vector<R: Real>(matrix: &Mat3<R>) -> [R; 3] {
    let cofactors = matrix.cofactors().mirrored();
    let (mut row, mut pivot) = (cofactors[0], cofactors[0][0]);
    for k in 1..3 {
        let larger = pivot.less(cofactors[k][k]);
        row = array![i < 3 => R::select(larger, cofactors[k][i], row[i])];
        pivot = R::select(larger, cofactors[k][k], pivot);
    }
    let scale = dot(row, row).inverse_sqrt();
    array![i < 3 => row[i] * scale]
}

/// Two unit vectors normal to n and to each other: columns of the reflection that maps n to ∓e₃.
#[inline(always)]
fn normal_plane<R: Real>(n: [R; 3]) -> ([R; 3], [R; 3]) {
    let scale = -(n[2].abs() + 1.0).recip();
    let (shear, sign) = (n[0] * n[1] * scale, -R::one().copysign(n[2]));
    (
        [(n[0] * n[0]).fma(scale, R::one()), shear, sign * n[0]],
        [shear, (n[1] * n[1]).fma(scale, R::one()), sign * n[1]],
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rebuilds_the_matrix_to_rounding_however_close_the_eigenvalues_are() {
        let gaps = (0..20).map(|digits| 0.1f64.powi(digits)).chain([0.0]);
        for (gap, turn) in gaps.flat_map(|gap| (0..50).map(move |turn| (gap, f64::from(turn)))) {
            let frame = Mat3::frame([turn.cos(), turn.sin(), turn * 0.02], [0.0, 0.0, 1.0]).unwrap();
            for values in
                [[1.0, 1.0 + gap, -2.0], [3.0, 3.0 + gap, 3.0 - gap], [gap, 0.0, 1.0], [gap, 0.0, 0.0]]
            {
                let matrix = frame.dyads(values);
                let Eigensystem { values, vectors } = Eigensystem::new(&matrix);
                let error = (vectors.dyads(values) - matrix).norm_squared().sqrt();
                assert!(error <= 3e-15 * matrix.norm_squared().sqrt(), "{matrix:?}: {error}");
                assert!((vectors.transpose() * vectors).shifted(-1.0).norm_squared().sqrt() < 3e-15);
            }
        }
    }
}
