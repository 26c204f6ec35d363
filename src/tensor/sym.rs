//! Symmetric second-order tensors, in Mandel's notation.

use std::ops::Index;

use super::{INDEX, Mat3, PAIRS, Real, WEIGHTS, array, dot, mat3, operators};

/// Components in an orthonormal basis of the symmetric tensors, so that A:B is a dot product. N is less
/// than 6 in a subspace, such as that of plane stress.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sym<R, const N: usize = 6>(pub [R; N]);

impl<R: Real, const N: usize> Sym<R, N> {
    #[inline(always)]
    pub fn zero() -> Self {
        Self([R::zero(); N])
    }

    /// A:B.
    #[inline(always)]
    pub fn dot(&self, other: &Self) -> R {
        if N < 6 {
            return dot(self.0, other.0);
        }
        dot([self[0], self[1], self[2]], [other[0], other[1], other[2]])
            + dot([self[3], self[4], self[5]], [other[3], other[4], other[5]])
    }

    /// The same for a B without slopes.
    #[inline(always)]
    pub fn dot_constant(&self, other: &Sym<R::Plain, N>) -> R {
        self.chain(self.value().dot(other), other.0)
    }

    /// A + s B.
    #[inline(always)]
    pub fn plus(&self, s: R, other: &Self) -> Self {
        Self(array![a < N => other[a].fma(s, self[a])])
    }

    /// Σ xₐ `basis`ₐ.
    #[inline(always)]
    pub fn combination<const M: usize>(&self, basis: &[Sym<R, M>; N]) -> Sym<R, M> {
        Sym(array![b < M => dot(self.0, array![a < N => basis[a][b]])])
    }

    #[inline(always)]
    pub fn select(mask: R::Mask, yes: &Self, no: &Self) -> Self {
        Self(array![a < N => R::select(mask, yes[a], no[a])])
    }

    #[inline(always)]
    pub fn value(&self) -> Sym<R::Plain, N> {
        Sym(array![a < N => self[a].value()])
    }

    #[inline(always)]
    pub fn constant(value: &Sym<R::Plain, N>) -> Self {
        Self(array![a < N => R::constant(value[a])])
    }

    /// f(A), from f and its gradient at the value of A.
    #[inline(always)]
    pub fn chain(&self, value: R::Plain, gradient: [R::Plain; N]) -> R {
        let mut result = R::constant(value);
        for a in 0..N {
            result = result.along(gradient[a], self[a]);
        }
        result
    }

    /// Adds `slope` times the slopes of x to its own.
    #[inline(always)]
    pub fn along(&self, slope: &Sym<R::Plain, N>, x: R) -> Self {
        Self(array![a < N => self[a].along(slope[a], x)])
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Sym<f64, N> {
        Sym(array![a < N => self[a].lane(lane)])
    }
}

impl<R: Real> Sym<R> {
    #[inline(always)]
    pub fn diagonal(d: [R; 3]) -> Self {
        Self(array![a < 6 => if a < 3 { d[a % 3] } else { R::zero() }])
    }

    /// From tensor components.
    #[inline(always)]
    pub fn from_components(components: [R; 6]) -> Self {
        Self(array![a < 6 => components[a] * WEIGHTS[a]])
    }

    #[inline(always)]
    pub fn components(&self) -> [R; 6] {
        array![a < 6 => self[a] * (1.0 / WEIGHTS[a])]
    }

    /// From the upper triangle.
    #[inline(always)]
    pub fn from_matrix(matrix: &Mat3<R>) -> Self {
        Self::from_components(matrix.components())
    }

    #[inline(always)]
    pub fn matrix(&self) -> Mat3<R> {
        Mat3::from_components(self.components())
    }

    /// v ⊗ v.
    #[inline(always)]
    pub fn dyad(v: [R; 3]) -> Self {
        Self::from_components(array![a < 6 => v[PAIRS[a].0] * v[PAIRS[a].1]])
    }

    /// A + s I.
    #[inline(always)]
    pub fn shifted(&self, s: R) -> Self {
        Self(array![a < 6 => if a < 3 { self[a] + s } else { self[a] }])
    }

    #[inline(always)]
    pub fn trace(&self) -> R {
        self[0] + self[1] + self[2]
    }

    #[inline(always)]
    pub fn deviator(&self) -> Self {
        self.shifted(self.trace() * (-1.0 / 3.0))
    }

    /// B A Bᵀ.
    #[inline(always)]
    pub fn transformed(&self, b: &Mat3<R>) -> Self {
        Self::from_matrix(&self.matrix().transformed(b))
    }
}

impl<R: Real> Mat3<R> {
    /// The symmetric matrix with the tensor components 11 22 33 12 13 23.
    #[inline(always)]
    pub fn from_components(components: [R; 6]) -> Self {
        mat3![i, j => components[INDEX[i][j]]]
    }

    #[inline(always)]
    pub fn components(&self) -> [R; 6] {
        array![a < 6 => self[PAIRS[a].0][PAIRS[a].1]]
    }
}

impl<const N: usize> Sym<f64, N> {
    #[inline(always)]
    pub fn splat<R: Real>(&self) -> Sym<R, N> {
        Sym(array![a < N => R::splat(self[a])])
    }
}

impl<R, const N: usize> Index<usize> for Sym<R, N> {
    type Output = R;
    #[inline(always)]
    fn index(&self, a: usize) -> &R {
        &self.0[a]
    }
}

operators!([R: Real, const N: usize] Sym<R, N> {
    Add add(x, y: Self) => Self(array![a < N => x[a] + y[a]]);
    Sub sub(x, y: Self) => Self(array![a < N => x[a] - y[a]]);
    Mul mul(x, s: R) => Self(array![a < N => x[a] * s]);
});
