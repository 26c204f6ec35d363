//! Ziegler's backstress, as Abaqus has it: Ẋ = γ̇ (C z − b X), along z = dev ξ/φ(ξ) and not along the normal.

use super::{Kinematic, STATE, tensor, with_state};
use crate::material::Plasticity;
use crate::material::block::blocks;
use crate::material::flow::Flow;
use crate::tensor::{Real, Sym, Tabulated, tabulated};

blocks! {
    402 ziegler_backstress "Ziegler backstress" [C b: NOT_NEGATIVE]
        "dX = (C dev ξ/φ − b X) dγ, which is Abaqus's rule, and Armstrong and Frederick's only for von Mises"
    role: Backstress, nature: |_| UNSYMMETRIC, state: &STATE,
    install: |material, v, slot| Kinematic::Ziegler(v.part(0)).put(material, slot);
}

#[inline(always)]
pub fn after<R: Real>(
    constants: &[Tabulated; 2],
    old: [R::Plain; 6],
    flow: &Flow<R>,
    _: (&Plasticity, f64),
) -> (Sym<R>, [R::Plain; 6]) {
    let [c, b] = tabulated::<R, _>(constants);
    let drift = flow.multiplier / flow.equivalent * c;
    with_state(tensor(old).plus(drift, &flow.deviator) * (flow.multiplier * b + 1.0).recip())
}
