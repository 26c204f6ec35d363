//! Johnson and Cook's rate dependence: above the rate γ̇₀, k is multiplied by 1 + C ln(γ̇/γ̇₀).

use super::{Motion, Rate};
use crate::material::block::blocks;
use crate::tensor::elementary::ln;
use crate::tensor::{Real, Tabulated, tabulated};

blocks! {
    502 johnson_cook_rate "Johnson-Cook rate dependence" [C: NOT_NEGATIVE, rate0: POSITIVE]
        "above rate0, k is multiplied by 1 + C ln(rate of γ/rate0); an increment of zero duration is elastic"
    role: Rate, nature: |_| PLAIN,
    install: |material, v, _| set(&mut material.plastic().rate, Rate::JohnsonCook(v.part(0)));
}

#[inline(always)]
pub fn flow_stress<R: Real>(constants: &[Tabulated; 2], motion: &Motion<R>) -> R {
    let [c, reference] = tabulated::<R, _>(constants);
    let ratio = motion.rate * reference.recip();
    motion.at_rest * R::select(ratio.above(1.0), ln(ratio) * c + 1.0, R::one())
}
