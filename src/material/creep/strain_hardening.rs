//! Creep that hardens with its strain: γ̇ = (A yⁿ ((m + 1) γ)ᵐ)ᵖ, with p = 1/(m + 1).
//!
//! That rate is infinite at γ = 0. The rate of γᵖ is not, and an increment of γᵖ is exact at constant stress.

use super::Creep;
use crate::material::Conditions;
use crate::material::block::blocks;
use crate::tensor::elementary::{exp_m1, ln_1p, power};
use crate::tensor::{Real, Tabulated, tabulated};

blocks! {
    506 strain_hardening_creep "strain-hardening creep" [A n: POSITIVE, m: AGEING]
        "rate of γ = (A yⁿ ((m + 1) γ)ᵐ)^(1/(m + 1)), with y = φ − k; Abaqus's default creep"
    role: Creep, nature: |_| PLAIN,
    install: |material, v, _| Creep::StrainHardening(v.part(0)).put(v.part(1), material);
}

/// y from γᵖ − γ_oldᵖ = Δt (A p yⁿ)ᵖ.
#[inline(always)]
pub fn stress<R: Real>(&[a, n, m]: &[Tabulated; 3], conditions: &Conditions<'_, R>, multiplier: R) -> R {
    let (&Conditions { gamma, hindrance, clock, .. }, p) = (conditions, (m + 1.0).recip());
    let scale = (a * p).powf(-n.recip()) * Tabulated::splat(clock.duration).powf(-(p * n).recip());
    let [scale, root, p] = tabulated::<R, _>(&[scale, n.recip(), p]);
    // 1 − (γ_old/γ)ᵖ.
    let share = -exp_m1(ln_1p(multiplier / (gamma + 1e-290)) * -p);
    power(gamma + multiplier, root) * power(share, root / p) * scale * hindrance
}
