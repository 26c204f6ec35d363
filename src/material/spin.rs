//! Dafalias' plastic spin: wp = γ̇ (η/k)(T n − n T).

use crate::tensor::{Mat3, Real};

#[derive(Clone, Copy, Debug)]
pub struct PlasticSpin {
    pub eta: f64,
}

impl PlasticSpin {
    /// The spin is integrated explicitly, so an increment may turn by no more than this, in radians.
    pub const LARGEST_TURN: f64 = 0.05;

    /// wp Δt, for the plastic strain increment ΔE = Δγ n.
    #[inline(always)]
    pub fn increment<R: Real>(&self, stress: &Mat3<R>, flow: &Mat3<R>, flow_stress: R) -> Mat3<R> {
        let product = *stress * *flow;
        (product - product.transpose()).scaled(R::splat(self.eta) / flow_stress)
    }
}
