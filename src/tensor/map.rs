//! Fourth-order tensors with minor symmetries, in Mandel's notation unless a method says components.

use std::f64::consts::SQRT_2;
use std::ops::Index;

use super::{Mat3, PAIRS, Real, Sym, Tabulated, WEIGHTS, array, dot, operators};

/// A linear map of symmetric tensors: an N×N matrix, row by row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Map<R, const N: usize = 6>(pub [[R; N]; N]);

/// `map![a, b < 6 => m_ab]`.
macro_rules! map {
    ($a:ident, $b:ident < $len:tt => $e:expr) => {
        $crate::tensor::Map($crate::tensor::array![$a < $len => $crate::tensor::array![$b < $len => $e]])
    };
}
pub(crate) use map;

/// A Mandel entry is the tensor component times this.
#[inline(always)]
const fn weight(a: usize, b: usize) -> f64 {
    if a >= 3 && b >= 3 { 2.0 } else { WEIGHTS[a] * WEIGHTS[b] }
}

impl<R: Real, const N: usize> Map<R, N> {
    #[inline(always)]
    pub fn zero() -> Self {
        Self([[R::zero(); N]; N])
    }

    #[inline(always)]
    pub fn diagonal(d: [R; N]) -> Self {
        map![a, b < N => if a == b { d[a] } else { R::zero() }]
    }

    #[inline(always)]
    pub fn transpose(&self) -> Self {
        map![a, b < N => self[b][a]]
    }

    /// The upper triangle, mirrored. For a result known to be symmetric, this spares the lower one.
    #[inline(always)]
    pub fn mirrored(&self) -> Self {
        map![a, b < N => self[a.min(b)][a.max(b)]]
    }

    #[inline(always)]
    pub fn column(&self, b: usize) -> [R; N] {
        array![a < N => self[a][b]]
    }

    #[inline(always)]
    pub fn apply(&self, x: &Sym<R, N>) -> Sym<R, N> {
        Sym(array![a < N => dot(self[a], x.0)])
    }

    #[inline(always)]
    pub fn scaled(&self, s: R) -> Self {
        map![a, b < N => self[a][b] * s]
    }

    /// M + s N.
    #[inline(always)]
    pub fn plus(&self, s: R, other: &Self) -> Self {
        map![a, b < N => other[a][b].fma(s, self[a][b])]
    }

    /// M + u ⊗ v.
    #[inline(always)]
    pub fn plus_dyad(&self, u: &Sym<R, N>, v: &Sym<R, N>) -> Self {
        map![a, b < N => u[a].fma(v[b], self[a][b])]
    }

    #[inline(always)]
    pub fn select(mask: R::Mask, yes: &Self, no: &Self) -> Self {
        map![a, b < N => R::select(mask, yes[a][b], no[a][b])]
    }

    /// Z M Zᵀ.
    #[inline(always)]
    pub fn sandwiched(&self, z: &Self) -> Self {
        *z * *self * z.transpose()
    }
}

impl<R: Real> Map<R> {
    /// The map X ↦ B X Bᵀ.
    #[inline(always)]
    pub fn transformation(m: &Mat3<R>) -> Self {
        map![a, b < 6 => {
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
        map![a, b < 6 => self[a][b] * (1.0 / weight(a, b))]
    }

    /// The entries, column by column.
    #[inline(always)]
    pub fn columns(&self) -> [R; 36] {
        let mut entries = [R::zero(); 36];
        let _ = map![a, b < 6 => entries[a + 6 * b] = self[a][b]];
        entries
    }

    /// Bᵢₘ Bⱼₙ Bₖₚ Bₗᵣ Mₘₙₚᵣ, from components to components.
    #[inline(always)]
    pub fn carried(&self, m: &Mat3<R>, symmetric: bool) -> Self {
        Self(R::carried(&self.0, &m.0, symmetric))
    }

    /// Adds the components of the map H ↦ X H + H X, for symmetric X.
    #[inline(always)]
    pub fn plus_anticommutator(&self, x: &Mat3<R>) -> Self {
        map![a, b < 6 => {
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
        let _ = map![a, b < 6 => if a <= b { entries[b * (b + 1) / 2 + a] = self[a][b] }];
        entries
    }

    /// From 21 tensor components in the order 1111, 1122, 2222, 1133, … 2323.
    #[inline(always)]
    pub fn from_upper_components(components: &[R; 21]) -> Self {
        let entry = |a: usize, b: usize| components[b * (b + 1) / 2 + a] * weight(a, b);
        map![a, b < 6 => entry(a.min(b), a.max(b))]
    }

    /// The block on the normal components.
    #[inline(always)]
    pub fn normal_block(&self) -> Map<R, 3> {
        map![a, b < 3 => self[a][b]]
    }

    /// The tensor with this block on the normal components and this diagonal on the shears.
    #[inline(always)]
    pub fn orthotropic(normal: &Mat3<R>, shear: [R; 3]) -> Self {
        let mut matrix = Self::zero();
        for i in 0..3 {
            matrix.0[i][..3].copy_from_slice(&normal[i]);
            matrix.0[i + 3][i + 3] = shear[i];
        }
        matrix
    }
}

impl<const N: usize> Map<f64, N> {
    #[inline(always)]
    pub fn splat<R: Real>(&self) -> Map<R, N> {
        map![a, b < N => R::splat(self[a][b])]
    }

    /// Whether no shear is coupled to another component.
    #[inline(always)]
    pub fn is_orthotropic(&self) -> bool {
        let mut holds = true;
        let _ = map![a, b < N => holds &= a == b || a.max(b) < 3 || self[a][b] == 0.0];
        holds
    }

    pub fn largest_entry(&self) -> f64 {
        self.0.as_flattened().iter().fold(0.0, |largest, entry| entry.abs().max(largest))
    }
}

impl<const N: usize> Map<Tabulated, N> {
    #[inline(always)]
    pub fn value_and_slope(&self) -> (Map<f64, N>, Map<f64, N>) {
        (map![a, b < N => self[a][b].value], map![a, b < N => self[a][b].slopes[0]])
    }
}

impl<R, const N: usize> Index<usize> for Map<R, N> {
    type Output = [R; N];
    #[inline(always)]
    fn index(&self, row: usize) -> &[R; N] {
        &self.0[row]
    }
}

operators!([R: Real, const N: usize] Map<R, N> {
    Mul mul(x, y: Self) => map![a, b < N => dot(x[a], y.column(b))];
});
