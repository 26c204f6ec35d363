//! Fourth-order tensors with minor symmetries, in Mandel's notation unless a method says components.

use std::f64::consts::SQRT_2;
use std::ops::{Index, Mul};

use super::{Mat3, PAIRS, Real, Sym, WEIGHTS, array, dot};

/// A linear map of symmetric tensors: a 6×6 matrix, row by row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mat6<R>(pub [[R; 6]; 6]);

/// `mat6![a, b => m_ab]`.
macro_rules! mat6 {
    ($a:ident, $b:ident => $e:expr) => {
        $crate::tensor::Mat6($crate::tensor::array![$a < 6 => $crate::tensor::array![$b < 6 => $e]])
    };
}
pub(crate) use mat6;

/// A Mandel entry is the tensor component times this.
#[inline(always)]
const fn weight(a: usize, b: usize) -> f64 {
    if a >= 3 && b >= 3 { 2.0 } else { WEIGHTS[a] * WEIGHTS[b] }
}

impl<R: Real> Mat6<R> {
    #[inline(always)]
    pub fn zero() -> Self {
        Self([[R::zero(); 6]; 6])
    }

    #[inline(always)]
    pub fn diagonal(d: [R; 6]) -> Self {
        mat6![a, b => if a == b { d[a] } else { R::zero() }]
    }

    /// The map X ↦ B X Bᵀ.
    #[inline(always)]
    pub fn transformation(m: &Mat3<R>) -> Self {
        mat6![a, b => {
            let ((i, j), (k, l)) = (PAIRS[a], PAIRS[b]);
            match (a < 3, b < 3) {
                (true, true) => m[i][k] * m[i][k],
                (false, false) => m[i][k].fma(m[j][l], m[i][l] * m[j][k]),
                _ => m[i][k] * SQRT_2 * m[j][l],
            }
        }]
    }

    /// Tensor components, which are also the Voigt matrix for engineering shear strains.
    #[inline(always)]
    pub fn components(&self) -> Self {
        mat6![a, b => self[a][b] * (1.0 / weight(a, b))]
    }

    #[inline(always)]
    pub fn transpose(&self) -> Self {
        mat6![a, b => self[b][a]]
    }

    /// The upper triangle, mirrored. For a result known to be symmetric, this spares the lower one.
    #[inline(always)]
    pub fn mirrored(&self) -> Self {
        mat6![a, b => self[a.min(b)][a.max(b)]]
    }

    /// The entries, column by column.
    #[inline(always)]
    pub fn columns(&self) -> [R; 36] {
        let mut entries = [R::zero(); 36];
        let _ = mat6![a, b => entries[a + 6 * b] = self[a][b]];
        entries
    }

    #[inline(always)]
    pub fn column(&self, b: usize) -> [R; 6] {
        array![a < 6 => self[a][b]]
    }

    #[inline(always)]
    pub fn apply(&self, x: &Sym<R>) -> Sym<R> {
        Sym(array![a < 6 => dot(self[a], x.0)])
    }

    #[inline(always)]
    pub fn scaled(&self, s: R) -> Self {
        mat6![a, b => self[a][b] * s]
    }

    /// M + s N.
    #[inline(always)]
    pub fn plus(&self, s: R, other: &Self) -> Self {
        mat6![a, b => other[a][b].fma(s, self[a][b])]
    }

    /// M + u ⊗ v.
    #[inline(always)]
    pub fn plus_dyad(&self, u: &Sym<R>, v: &Sym<R>) -> Self {
        mat6![a, b => u[a].fma(v[b], self[a][b])]
    }

    /// Zᵀ M Z.
    #[inline(always)]
    pub fn sandwiched(&self, z: &Self, symmetric: bool) -> Self {
        let product = Self(R::dyads(&R::dyads(&self.0, &z.0), &z.0));
        if symmetric { product.mirrored() } else { product }
    }

    /// Bᵢₘ Bⱼₙ Bₖₚ Bₗᵣ Mₘₙₚᵣ, from components to components.
    #[inline(always)]
    pub fn carried(&self, m: &Mat3<R>, symmetric: bool) -> Self {
        Self(R::carried(&self.0, &m.0, symmetric))
    }

    /// Adds the components of the map H ↦ X H + H X, for symmetric X.
    #[inline(always)]
    pub fn plus_anticommutator(&self, x: &Mat3<R>) -> Self {
        mat6![a, b => {
            let ((i, j), (k, l)) = (PAIRS[a], PAIRS[b]);
            match (a < 3, b < 3) {
                (true, true) if a == b => x[i][i].fma(R::splat(2.0), self[a][b]),
                (true, false) if i == k || i == l => self[a][b] + x[k][l],
                (false, true) if k == i || k == j => self[a][b] + x[i][j],
                (false, false) if a == b => (x[i][i] + x[j][j]).fma(R::splat(0.5), self[a][b]),
                // Two different shears meet in the third.
                (false, false) => x[PAIRS[12 - a - b].0][PAIRS[12 - a - b].1].fma(R::splat(0.5), self[a][b]),
                _ => self[a][b],
            }
        }]
    }

    /// The upper triangle, column by column.
    #[inline(always)]
    pub fn upper_triangle(&self) -> [R; 21] {
        let mut entries = [R::zero(); 21];
        let _ = mat6![a, b => if a <= b { entries[b * (b + 1) / 2 + a] = self[a][b] }];
        entries
    }

    #[inline(always)]
    pub fn set_lane(&mut self, lane: usize, value: &Mat6<R::Single>) {
        for (entry, &number) in self.0.as_flattened_mut().iter_mut().zip(value.0.as_flattened()) {
            entry.set_lane(lane, number.lane(0));
        }
    }
}

impl Mat6<f64> {
    #[inline(always)]
    pub fn splat<R: Real>(&self) -> Mat6<R> {
        mat6![a, b => R::splat(self[a][b])]
    }

    /// From 21 tensor components in the order 1111, 1122, 2222, 1133, … 2323.
    pub fn from_upper_components(components: &[f64; 21]) -> Self {
        let entry = |a: usize, b: usize| components[b * (b + 1) / 2 + a] * weight(a, b);
        mat6![a, b => entry(a.min(b), a.max(b))]
    }

    /// The tensor with this block on the normal components and this diagonal on the shears.
    pub fn orthotropic(normal: &Mat3<f64>, shear: [f64; 3]) -> Self {
        let mut matrix = Self::zero();
        for i in 0..3 {
            matrix.0[i][..3].copy_from_slice(&normal[i]);
            matrix.0[i + 3][i + 3] = shear[i];
        }
        matrix
    }

    pub fn largest_entry(&self) -> f64 {
        self.0.as_flattened().iter().fold(0.0, |largest, entry| entry.abs().max(largest))
    }
}

impl<R> Index<usize> for Mat6<R> {
    type Output = [R; 6];
    #[inline(always)]
    fn index(&self, row: usize) -> &[R; 6] {
        &self.0[row]
    }
}

impl<R: Real> Mul for Mat6<R> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        mat6![a, b => dot(self[a], other.column(b))]
    }
}
