//! Norton's creep: γ̇ = A tᵐ ⟨φ − k⟩ⁿ, which adds (γ̇/(A tᵐ))^(1/n) to the flow stress.

use super::Creep;
use crate::material::Conditions;
use crate::material::block::blocks;
use crate::material::rate::Clock;
use crate::tensor::elementary::{exp_m1, power};
use crate::tensor::{Real, Tabulated, tabulated};

blocks! {
    503 norton_creep "Norton creep" [A n: POSITIVE, m: ANY]
        "rate of γ = A tᵐ (φ − k)ⁿ, with the mean of tᵐ over the increment, in total time; k = 0 without hardening"
    role: Creep, nature: |v| when(v[2] != 0.0, READS_TOTAL_TIME),
    install: |material, v, _| Creep::Norton(v.part(0)).put(v.part(1), material);
}

#[inline(always)]
pub fn stress<R: Real>(&[a, n, m]: &[Tabulated; 3], conditions: &Conditions<'_, R>, multiplier: R) -> R {
    // Taken apart, so that a tiny A does not overflow.
    let [scale, root] =
        tabulated::<R, _>(&[(a * aged_duration(m, conditions.clock)).powf(-n.recip()), n.recip()]);
    power(multiplier, root) * scale * conditions.hindrance
}

/// The integral of tᵐ over the increment. For m ≤ −1 it has none from t = 0, and tᵐ is taken at the end.
#[inline(always)]
fn aged_duration(m: Tabulated, &Clock { duration, total, .. }: &Clock) -> Tabulated {
    let (end, power) = (Tabulated::splat(total), m + 1.0);
    match m.value {
        0.0 if m.slopes == [0.0] => Real::splat(duration),
        ..=-1.0 => end.powf(m) * duration,
        _ => {
            -end.powf(power) / power
                * exp_m1(power * (-(duration / total).min(1.0)).ln_1p().max(-700.0 / power.value))
        }
    }
}
