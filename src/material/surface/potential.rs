//! What every yield surface gives.

use crate::tensor::{Map, Real, Sym, array, jacobi, map};

/// A surface at one stress, without its linear term.
#[derive(Clone)]
pub struct Potential<R, const N: usize = 6> {
    /// φ.
    pub equivalent: R,
    /// ∇ψ = φ ∇φ.
    pub gradient: Sym<R, N>,
    /// ∇∇ψ.
    pub hessian: Map<R, N>,
}

/// A stress in no special direction.
pub const ANY_STRESS: Sym<f64> = Sym([0.9, -0.5, 0.2, 0.7, -0.3, 0.4]);

impl Potential<f64> {
    /// The number of independent stresses that a surface of the exponent 2 feels.
    pub fn rank(&self) -> usize {
        jacobi(&self.hessian).0.iter().filter(|&&value| value > 1e-10 * self.hessian.largest_entry()).count()
    }
}

impl<R: Real> Potential<R> {
    /// A φ that can be divided by, even at no stress.
    #[inline(always)]
    pub fn divisor(&self) -> R {
        self.equivalent + 1e-140
    }

    /// In the coordinates of an orthonormal `basis` of a subspace.
    #[inline(always)]
    pub fn restricted(&self, basis: &[Sym<R>; 3]) -> Potential<R, 3> {
        let images = array![a < 3 => self.hessian.apply(&basis[a])];
        Potential {
            equivalent: self.equivalent,
            gradient: Sym(array![a < 3 => self.gradient.dot(&basis[a])]),
            hessian: map![a, b < 3 => basis[a].dot(&images[b])].mirrored(),
        }
    }
}
