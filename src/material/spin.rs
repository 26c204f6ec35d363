//! Dafalias' plastic spin: wp = γ̇ (η/k)(T n − n T).

use super::block::blocks;
use crate::tensor::{Mat3, Real};

blocks! {
    601 plastic_spin "Dafalias plastic spin" [eta: ANY]
        "wp dt = (η/k)(T n − n T) dγ; also writes the current material axes to the state"
    role: Spin, nature: |_| PLAIN, state:
        &["AXIS1_1", "AXIS1_2", "AXIS1_3", "AXIS2_1", "AXIS2_2", "AXIS2_3", "AXIS3_1", "AXIS3_2", "AXIS3_3"],
    install: |material, v, slot| set(&mut material.plastic().spin, PlasticSpin { eta: v[0], place: slot.place });
}

#[derive(Clone, Copy, Debug)]
pub struct PlasticSpin {
    pub eta: f64,
    pub place: usize,
}

impl PlasticSpin {
    /// The spin is integrated explicitly, so an increment may turn by no more than this, in radians.
    pub const LARGEST_TURN: f64 = 0.05;

    /// wp Δt, for the plastic strain increment ΔE = Δγ n and the `factor` η/k.
    #[inline(always)]
    pub fn increment<R: Real>(stress: &Mat3<R>, flow: &Mat3<R>, factor: R) -> Mat3<R> {
        let product = *stress * *flow;
        (product - product.transpose()).scaled(factor)
    }
}
