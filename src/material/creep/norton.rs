//! Norton's creep: γ̇ = A tᵐ ⟨φ − k⟩ⁿ, which adds (γ̇/(A tᵐ))^(1/n) to the flow stress.

use super::Creep;
use crate::material::Conditions;
use crate::material::block::blocks;
use crate::material::rate::Clock;
use crate::tensor::Real;
use crate::tensor::elementary::power;

blocks! {
    503 norton_creep "Norton creep" [A n: POSITIVE, m: ANY]
        "rate of γ = A tᵐ (φ − k)ⁿ, with the mean of tᵐ over the increment, in total time; k = 0 without hardening"
    role: Creep, nature: |v| when(v[2] != 0.0, READS_TOTAL_TIME),
    install: |material, v, _| Creep::Norton(part(v, 0)).put(v[1], material);
}

#[inline(always)]
pub fn stress<R: Real>(&[a, n, m]: &[f64; 3], conditions: &Conditions<'_, R>, multiplier: R) -> R {
    // Taken apart, so that a tiny A does not overflow.
    power(multiplier, n.recip())
        * (a * aged_duration(m, conditions.clock)).powf(-n.recip())
        * conditions.hindrance
}

/// The integral of tᵐ over the increment. For m ≤ −1 it has none from t = 0, and tᵐ is taken at the end.
#[inline(always)]
fn aged_duration(m: f64, &Clock { duration, total, .. }: &Clock) -> f64 {
    let power = m + 1.0;
    match m {
        0.0 => duration,
        ..=-1.0 => duration * total.powf(m),
        _ => -total.powf(power) / power * (power * (-(duration / total).min(1.0)).ln_1p()).exp_m1(),
    }
}
