//! The factorisations of symmetric maps.

use super::{Map, Real, Sym, array};

/// The eigenvalues of a symmetric matrix, and its eigenvectors as rows.
///
/// Jacobi's rotations keep exact zeros and the place of each block, which `Operator` relies on, and
/// find small eigenvalues beside a large bulk modulus. A QR solver does neither.
pub fn jacobi<const N: usize>(matrix: &Map<f64, N>) -> ([f64; N], Map<f64, N>) {
    let (mut m, mut vectors) = (matrix.0, Map::diagonal([1.0; N]).0);
    for _sweep in 0..30 {
        let mut rotated = false;
        for q in 1..N {
            for p in 0..q {
                let coupling = m[p][q];
                if coupling == 0.0 || coupling * coupling <= 1e-34 * (m[p][p] * m[q][q]).abs() {
                    continue;
                }
                rotated = true;
                let cot = (m[q][q] - m[p][p]) / (2.0 * coupling);
                let tan = cot.signum() / (cot.abs() + (cot * cot + 1.0).sqrt());
                let cos = (1.0 + tan * tan).sqrt().recip();
                let turn = |x: f64, y: f64| (cos * (x - tan * y), cos * (y + tan * x));
                let diagonal = (m[p][p] - tan * coupling, m[q][q] + tan * coupling);
                for k in 0..N {
                    (m[p][k], m[q][k]) = turn(m[p][k], m[q][k]);
                    (vectors[p][k], vectors[q][k]) = turn(vectors[p][k], vectors[q][k]);
                }
                (m[p][p], m[q][q]) = diagonal;
                (m[p][q], m[q][p]) = (0.0, 0.0);
                for k in 0..N {
                    (m[k][p], m[k][q]) = (m[p][k], m[q][k]);
                }
            }
        }
        if !rotated {
            break;
        }
    }
    (array![a < N => m[a][a]], Map(vectors))
}

/// L D Lᵀ of a symmetric positive definite matrix, without the square roots of a Cholesky factor.
pub struct Factorised<R, const N: usize> {
    lower: [[R; N]; N],
    inverse_pivots: [R; N],
}

impl<R: Real, const N: usize> Factorised<R, N> {
    /// Reads the upper triangle.
    #[inline(always)]
    pub fn new(matrix: &Map<R, N>) -> Self {
        let (mut m, mut lower) = (matrix.0, [[R::zero(); N]; N]);
        let inverse_pivots = array![k < N => {
            let inverse_pivot = m[k][k].recip();
            for a in k + 1..N {
                lower[a][k] = m[k][a] * inverse_pivot;
                for b in a..N {
                    m[a][b] = (-lower[a][k]).fma(m[k][b], m[a][b]);
                }
            }
            inverse_pivot
        }];
        Self { lower, inverse_pivots }
    }

    #[inline(always)]
    pub fn solve(&self, right: &Sym<R, N>) -> Sym<R, N> {
        let mut x = right.0;
        for k in 0..N {
            for a in k + 1..N {
                x[a] = (-self.lower[a][k]).fma(x[k], x[a]);
            }
        }
        x = array![a < N => x[a] * self.inverse_pivots[a]];
        for k in (0..N).rev() {
            for a in 0..k {
                x[a] = (-self.lower[k][a]).fma(x[k], x[a]);
            }
        }
        Sym(x)
    }

    #[inline(always)]
    pub fn inverse(&self) -> Map<R, N> {
        let identity = Map::diagonal([R::one(); N]);
        Map(array![a < N => self.solve(&Sym(identity[a])).0]).mirrored()
    }
}
