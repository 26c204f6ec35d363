//! The eigensystem of a symmetric 3×3 matrix, in closed form and without branches.
//!
//! The cubic gives only the eigenvalue that lies farthest from the others, which it fixes to full
//! accuracy. The other two come from a plane rotation, which is exact however close they are.

use super::simd::Both;
use super::{Mat3, Real, array, cross, dot, mat3, polynomial, splat};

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
        let square = deviator.symmetric_norm_squared() * (1.0 / 6.0);
        let scale = (square + TINY).inverse_sqrt();
        let (radius, unit) = (square * scale, deviator.scaled(scale));
        let outer = outer_root(deviator.determinant() * (square + TINY).recip() * 0.5 * scale);

        // Its eigenvector n, and u and v normal to that. Their lengths are divided out on the side.
        let (n, u) =
            null_vector_and_row(&mat3![i, j => if i == j { unit[i][i] - outer } else { unit[i][j] }]);
        let (v, n_squared, u_squared) = (cross(n, u), dot(n, n), dot(u, u));

        // In their plane the deviator is [[p, q], [q, −p]] − ½ outer I.
        let image = array![i < 3 => dot(unit[i], u)];
        let p = dot(u, image).fma(u_squared.recip(), outer * 0.5);
        let q_times_n = dot(v, image) * u_squared.recip();
        let q_by_n = q_times_n * n_squared.recip();
        let half_gap = p.fma(p, q_times_n * q_by_n).sqrt().copysign(p);

        // The turn whose tangent is q/adjacent makes that diagonal.
        let adjacent = p + R::splat(TINY).copysign(p) + half_gap;
        let by_n = n_squared.inverse_sqrt();
        let by_length = (adjacent.fma(adjacent, q_times_n * q_by_n) * u_squared).inverse_sqrt();
        let first = array![i < 3 => n[i] * by_n];
        let second = array![i < 3 => adjacent.fma(u[i], q_by_n * v[i]) * by_length];
        let third = array![i < 3 => adjacent.fma(v[i], -q_times_n * u[i]) * (by_n * by_length)];

        let centre = outer * -0.5;
        let roots = [outer, centre + half_gap, centre - half_gap];
        Self {
            values: array![i < 3 => roots[i].fma(radius, mean)],
            vectors: Mat3([first, second, third]).transpose(),
        }
    }

    /// Two eigensystems in about the time of one.
    #[inline(always)]
    pub fn of_both(a: &Mat3<R>, b: &Mat3<R>) -> [Self; 2] {
        let Eigensystem { values, vectors } = Eigensystem::new(&mat3![i, j => Both(a[i][j], b[i][j])]);
        [
            Self { values: array![i < 3 => values[i].0], vectors: mat3![i, j => vectors[i][j].0] },
            Self { values: array![i < 3 => values[i].1], vectors: mat3![i, j => vectors[i][j].1] },
        ]
    }
}

/// The root of y³ − 3y = 2r that is largest in size, for |r| ≤ 1.
#[inline(always)]
fn outer_root<R: Real>(r: R) -> R {
    // 2 cos(⅓ acos r) in powers of r − ½, interpolated at 19 Chebyshev points of [0, 1]: right to 3e-17.
    #[rustfmt::skip]
    const SERIES: [f64; 19] = [
        1.8793852415718169, 0.2632872290897997, -0.05145131190131312, 0.017706479293240485,
        -0.007476648941144737, 0.0035145228032869066, -0.0017652836283530596, 0.0009275617818018313,
        -0.0005035709585580241, 0.0002802509987310158, -0.00015902447057631843, 9.159376370706412e-5,
        -5.347551044437131e-5, 3.196534573154442e-5, -1.9047972156836253e-5, 9.955217950876795e-6,
        -5.998643903108722e-6, 6.606708100127924e-6, -4.055712713269442e-6,
    ];
    let ([constant, rest @ ..], x) = (SERIES, r.abs() - 0.5);
    polynomial(x, splat(rest)).fma(x, R::splat(constant)).copysign(r)
}

/// For a symmetric matrix of rank two: the largest cross product of two rows, and the first of those.
#[inline(always)]
fn null_vector_and_row<R: Real>(matrix: &Mat3<R>) -> ([R; 3], [R; 3]) {
    let cofactors = matrix.cofactors().mirrored();
    let (mut null, mut row, mut pivot) = (cofactors[0], matrix[1], cofactors[0][0]);
    for k in 1..3 {
        let larger = pivot.less(cofactors[k][k]);
        null = array![i < 3 => R::select(larger, cofactors[k][i], null[i])];
        row = array![i < 3 => R::select(larger, matrix[(k + 1) % 3][i], row[i])];
        pivot = R::select(larger, cofactors[k][k], pivot);
    }
    (null, row)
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
