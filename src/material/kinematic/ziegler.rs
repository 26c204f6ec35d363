//! Ziegler's backstress, as Abaqus has it: Ẋ = γ̇ (C z − b X), along z = dev ξ/φ(ξ) and not along the normal.

use super::{ArmstrongFrederick, Kinematic, STATE};
use crate::material::block::{Block, block};
use crate::material::flow::Flow;
use crate::tensor::{Real, Sym};

pub const BLOCK: Block = block! {
    402 ziegler_backstress "Ziegler backstress" [C b: NOT_NEGATIVE]
        "dX = (C dev ξ/φ − b X) dγ, which is Abaqus's rule, and Armstrong and Frederick's only for von Mises"
    role: Backstress, nature: |_| UNSYMMETRIC, state: STATE,
    install: |material, v, slot| Kinematic::Ziegler.put(ArmstrongFrederick { c: v[0], b: v[1] }, material, slot),
};

#[inline(always)]
pub fn advance<R: Real>(
    &ArmstrongFrederick { c, b }: &ArmstrongFrederick,
    old: &Sym<R>,
    flow: &Flow<R>,
) -> Sym<R> {
    old.plus(R::splat(c), &flow.drift()) * (flow.multiplier * b + 1.0).recip()
}
