//! Softening after failure has started: the stress is multiplied by 1 − D, with D = u/uf and u = Σ L Δγ.
//!
//! The element's length L makes the work of softening the same for any mesh.

use crate::material::block::blocks;
use crate::tensor::Real;

const STATE: [&str; 4] = ["DAMAGE", "STATUS", "DISPLACEMENT", "FINAL_DISPLACEMENT"];

blocks! {
    661 softening_by_displacement "softening by displacement" [uf: NOT_NEGATIVE]
        "once failure starts, the stress falls to nothing over the displacement uf = Σ L Δγ; 0 fails at once"
    role: Damage, nature: |v| UNSYMMETRIC | when(v[0] > 0.0, READS_LENGTH), state: &STATE,
    install: |material, v, slot| set(&mut material.damage, (Damage::Displacement(v[0]), slot.place));

    662 softening_by_energy "softening by energy" [Gf: NOT_NEGATIVE]
        "the same with uf = 2 Gf/k, for the flow stress k at the start of failure"
    role: Damage, nature: |v| UNSYMMETRIC | when(v[0] > 0.0, READS_LENGTH), state: &STATE,
    install: |material, v, slot| set(&mut material.damage, (Damage::Energy(v[0]), slot.place));
}

#[derive(Clone, Copy, Debug)]
pub enum Damage {
    Displacement(f64),
    Energy(f64),
}

impl Damage {
    /// A point that its host does not delete has to keep some stiffness.
    pub const LARGEST: f64 = 0.99;

    pub fn needs_flow_stress(&self) -> bool {
        matches!(self, Self::Energy(_))
    }

    /// uf, from the flow stress at the start of failure.
    #[inline(always)]
    pub fn final_displacement<R: Real>(&self, flow_stress: R) -> R {
        match *self {
            Self::Displacement(displacement) => R::splat(displacement),
            Self::Energy(energy) => flow_stress.recip() * (2.0 * energy),
        }
    }
}
