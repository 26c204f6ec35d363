//! Constant fourth-order tensors.

use super::{Dual, Map, Real, Sym, Tabulated, array, dot, map};

/// A constant linear map that skips the zeros of orthotropy, if it has them.
#[derive(Clone, Debug)]
pub struct Operator {
    /// With its slope in temperature.
    pub matrix: Map<f64>,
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
        self.apply_as::<R, false>(x)
    }

    #[inline(always)]
    pub fn apply_transposed<R: Real>(&self, x: &Sym<R>) -> Sym<R> {
        self.apply_as::<R, true>(x)
    }

    #[inline(always)]
    fn apply_as<R: Real, const TRANSPOSED: bool>(&self, x: &Sym<R>) -> Sym<R> {
        let entry = |a: usize, b: usize| Dual { value: self.matrix[a][b], slopes: [self.slope[a][b]] };
        let map = map![a, b < 6 => R::tabulated(if TRANSPOSED { entry(b, a) } else { entry(a, b) })];
        if self.is_orthotropic { map.apply_orthotropic(x) } else { map.apply(x) }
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
