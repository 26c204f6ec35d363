//! Cowper and Symonds' rate dependence: k is multiplied by 1 + (γ̇/D)^(1/p).

use super::{Motion, Rate};
use crate::material::block::blocks;
use crate::tensor::elementary::power;
use crate::tensor::{Real, Tabulated, tabulated};

blocks! {
    501 cowper_symonds "Cowper-Symonds rate dependence" [D p: POSITIVE]
        "k is multiplied by 1 + (rate of γ/D)^(1/p); an increment of zero duration is elastic"
    role: Rate, nature: |_| PLAIN,
    install: |material, v, _| set(&mut material.plastic().rate, Rate::CowperSymonds(v.part(0)));
}

#[inline(always)]
pub fn flow_stress<R: Real>(constants: &[Tabulated; 2], motion: &Motion<R>) -> R {
    let [d, p] = tabulated::<R, _>(constants);
    motion.at_rest * (power(motion.rate * d.recip(), p.recip()) + 1.0)
}
