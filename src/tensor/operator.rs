//! Constant fourth-order tensors, and the factorisations of 6×6 matrices.

use super::orthotropic::Orthotropic;
use super::{Mat6, Real, Sym, array, dot, mat6};

/// A constant linear map that skips the zeros of orthotropy, if it has them.
#[derive(Clone, Debug)]
pub struct Operator {
    pub matrix: Mat6<f64>,
    orthotropic: bool,
}

impl Operator {
    pub fn new(matrix: Mat6<f64>) -> Self {
        let orthotropic = (3..6).all(|a| (0..a).all(|b| matrix[a][b] == 0.0 && matrix[b][a] == 0.0));
        Self { matrix, orthotropic }
    }

    pub fn is_orthotropic(&self) -> bool {
        self.orthotropic
    }

    /// For a caller that knows the answer of `is_orthotropic`.
    #[inline(always)]
    pub fn orthotropic(&self) -> Orthotropic<'_> {
        debug_assert!(self.orthotropic);
        Orthotropic(&self.matrix)
    }

    #[inline(always)]
    pub fn apply<R: Real>(&self, x: &Sym<R>) -> Sym<R> {
        if self.orthotropic { self.orthotropic().apply(x) } else { self.matrix.splat().apply(x) }
    }

    #[inline(always)]
    pub fn apply_transposed<R: Real>(&self, x: &Sym<R>) -> Sym<R> {
        if self.orthotropic {
            self.orthotropic().apply_transposed(x)
        } else {
            self.matrix.splat().transpose().apply(x)
        }
    }

    /// Σ dₖ mₖ ⊗ mₖ over the rows mₖ.
    #[inline(always)]
    pub fn dyads<R: Real>(&self, d: [R; 6]) -> Mat6<R> {
        let m = self.matrix.splat::<R>();
        if !self.orthotropic {
            return (mat6![a, k => m[k][a] * d[k]] * m).mirrored();
        }
        let entries = mat6![a, b => match (a < 3 && b < 3, a == b) {
            (true, _) => dot(array![k < 3 => m[k][a] * d[k]], array![k < 3 => m[k][b]]),
            (false, true) => m[a][a] * d[a] * m[a][a],
            (false, false) => R::zero(),
        }];
        entries.mirrored()
    }
}

/// The eigenvalues of a symmetric matrix, and its eigenvectors as rows.
///
/// Jacobi's rotations keep exact zeros and the place of each block, which `Operator` relies on, and
/// find small eigenvalues beside a large bulk modulus. A QR solver does neither.
pub fn jacobi(matrix: &Mat6<f64>) -> ([f64; 6], Mat6<f64>) {
    let (mut m, mut vectors) = (matrix.0, Mat6::diagonal([1.0; 6]).0);
    for _sweep in 0..30 {
        let mut rotated = false;
        for q in 1..6 {
            for p in 0..q {
                let coupling = m[p][q];
                if coupling == 0.0 || coupling.abs() <= 1e-17 * (m[p][p] * m[q][q]).abs().sqrt() {
                    continue;
                }
                rotated = true;
                let cot = (m[q][q] - m[p][p]) / (2.0 * coupling);
                let tan = cot.signum() / (cot.abs() + (cot * cot + 1.0).sqrt());
                let cos = (1.0 + tan * tan).sqrt().recip();
                let turn = |x: f64, y: f64| (cos * (x - tan * y), cos * (y + tan * x));
                let diagonal = (m[p][p] - tan * coupling, m[q][q] + tan * coupling);
                for k in 0..6 {
                    (m[p][k], m[q][k]) = turn(m[p][k], m[q][k]);
                    (vectors[p][k], vectors[q][k]) = turn(vectors[p][k], vectors[q][k]);
                }
                (m[p][p], m[q][q]) = diagonal;
                (m[p][q], m[q][p]) = (0.0, 0.0);
                for k in 0..6 {
                    (m[k][p], m[k][q]) = (m[p][k], m[q][k]);
                }
            }
        }
        if !rotated {
            break;
        }
    }
    (array![a < 6 => m[a][a]], Mat6(vectors))
}

/// L D Lᵀ of a symmetric positive definite matrix, without the square roots of a Cholesky factor.
pub struct Factorised<R> {
    lower: [[R; 6]; 6],
    inverse_pivots: [R; 6],
}

impl<R: Real> Factorised<R> {
    /// Reads the upper triangle.
    #[inline(always)]
    pub fn new(matrix: &Mat6<R>) -> Self {
        let (mut m, mut lower) = (matrix.0, [[R::zero(); 6]; 6]);
        let inverse_pivots = array![k < 6 => {
            let inverse_pivot = m[k][k].recip();
            for a in k + 1..6 {
                lower[a][k] = m[k][a] * inverse_pivot;
                for b in a..6 {
                    m[a][b] = (-lower[a][k]).fma(m[k][b], m[a][b]);
                }
            }
            inverse_pivot
        }];
        Self { lower, inverse_pivots }
    }

    #[inline(always)]
    pub fn solve(&self, right: &Sym<R>) -> Sym<R> {
        let mut x = right.0;
        for k in 0..6 {
            for a in k + 1..6 {
                x[a] = (-self.lower[a][k]).fma(x[k], x[a]);
            }
        }
        x = array![a < 6 => x[a] * self.inverse_pivots[a]];
        for k in (0..6).rev() {
            for a in 0..k {
                x[a] = (-self.lower[k][a]).fma(x[k], x[a]);
            }
        }
        Sym(x)
    }

    #[inline(always)]
    pub fn inverse(&self) -> Mat6<R> {
        let identity = Mat6::diagonal([R::one(); 6]);
        Mat6(array![a < 6 => self.solve(&Sym(identity[a])).0]).mirrored()
    }
}
