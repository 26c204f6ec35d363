//! Creep that is no part of the flow stress, but flows along ∂φ/∂T with a strain of its own.

use crate::material::block::blocks;

blocks! {
    509 creep_apart "creep apart from plasticity" []
        "creep has a strain of its own, is driven by the whole φ(T), and does not harden"
    role: Modifier, nature: |_| UNSYMMETRIC, state: &["CREEP_STRAIN"],
    install: |material, _, slot| set(&mut material.plastic().creep_strain, slot.place);
}
