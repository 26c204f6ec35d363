//! Constant fourth-order tensors.

use super::{Dual, Map, Real, Sym, Tabulated, array, dot, map};

/// A constant linear map that skips the zeros of orthotropy, if it has them.
#[derive(Clone, Debug)]
pub struct Operator {
    pub matrix: Map<f64>,
    /// In temperature.
    pub slope: Map<f64>,
    pub is_orthotropic: bool,
}

impl Operator {
    #[inline(always)]
    pub fn new(matrix: Map<f64>) -> Self {
        Self { is_orthotropic: matrix.is_orthotropic(), matrix, slope: Map::zero() }
    }

    #[inline(always)]
    pub fn tabulated(map: &Map<Tabulated>) -> Self {
        let (matrix, slope) = map.value_and_slope();
        Self { is_orthotropic: matrix.is_orthotropic() && slope.is_orthotropic(), matrix, slope }
    }

    #[inline(always)]
    pub fn apply<R: Real>(&self, x: &Sym<R>) -> Sym<R> {
        if self.is_orthotropic { self.lifted().apply_orthotropic(x) } else { self.lifted().apply(x) }
    }

    #[inline(always)]
    pub fn apply_transposed<R: Real>(&self, x: &Sym<R>) -> Sym<R> {
        match self.is_orthotropic {
            true => self.lifted().transpose().apply_orthotropic(x),
            false => self.lifted().transpose().apply(x),
        }
    }

    /// Each branch calls this itself, and so loads only the entries that it reads.
    #[inline(always)]
    fn lifted<R: Real>(&self) -> Map<R> {
        map![a, b < 6 => R::tabulated(Dual { value: self.matrix[a][b], slopes: [self.slope[a][b]] })]
    }

    /// Σ dₖ mₖ ⊗ mₖ over the rows mₖ.
    #[inline(always)]
    pub fn dyads<R: Real>(&self, d: [R; 6]) -> Map<R> {
        let m = self.matrix.splat::<R>();
        if !self.is_orthotropic {
            return (map![a, k < 6 => m[k][a] * d[k]] * m).mirrored();
        }
        let entries = map![a, b < 6 => match (a < 3 && b < 3, a == b) {
            (true, _) => dot(array![k < 3 => m[k][a] * d[k]], array![k < 3 => m[k][b]]),
            (false, true) => m[a][a] * d[a] * m[a][a],
            (false, false) => R::zero(),
        }];
        entries.mirrored()
    }
}
