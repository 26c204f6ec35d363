//! Backstresses that follow their modulus: before the return, each X is multiplied by C(θ)/C(θ_old).
//!
//! That is Chaboche's term X Ċ/C. Without it a loop of Prager's law drifts for ever under thermal cycles.

use crate::material::block::blocks;
use crate::tensor::{Real, Tabulated};

blocks! {
    409 rescaled_backstresses "backstresses that follow their modulus" []
        "as the temperature changes, each backstress changes in proportion to its C"
    role: Modifier, nature: |_| PLAIN, state: &["LAST_TEMPERATURE"],
    install: |material, _, slot| set(&mut material.last_temperature, slot.place);
}

pub fn factor(modulus: Tabulated, old_modulus: f64) -> Tabulated {
    if old_modulus > 0.0 { modulus / Real::splat(old_modulus) } else { Real::one() }
}
