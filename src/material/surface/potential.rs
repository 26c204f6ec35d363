//! What every yield surface gives.

use crate::tensor::{Map, Sym, jacobi};

/// A surface at one stress, without its linear term.
#[derive(Clone)]
pub struct Potential<R> {
    /// φ.
    pub equivalent: R,
    /// ∇ψ = φ ∇φ.
    pub gradient: Sym<R>,
    /// ∇∇ψ.
    pub hessian: Map<R>,
}

/// A stress in no special direction.
pub const ANY_STRESS: Sym<f64> = Sym([0.9, -0.5, 0.2, 0.7, -0.3, 0.4]);

impl Potential<f64> {
    /// The number of independent stresses that a surface of the exponent 2 feels.
    pub fn rank(&self) -> usize {
        jacobi(&self.hessian).0.iter().filter(|&&value| value > 1e-10 * self.hessian.largest_entry()).count()
    }
}
