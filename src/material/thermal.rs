//! Thermal expansion: the stored energy is taken at Ee − diag(α)(θ − θ₀).

use super::block::{Law, block, part};
use crate::tensor::{Real, Sym};

pub const LAW: Law<ThermalExpansion> = Law {
    block: block! {
        120 thermal_expansion "thermal expansion" [alpha1 alpha2 alpha3 theta0: ANY]
            "Ψ is taken at Ee − diag(α)(θ − θ0), with θ at the end of the increment"
        role: Expansion, has_direction: |v| v[0] != v[1] || v[0] != v[2], is_symmetric: always, state: [],
    },
    build: |v| Ok(ThermalExpansion { coefficients: Sym::diagonal(part(v, 0)), reference_temperature: v[3] }),
};

#[derive(Clone, Debug)]
pub struct ThermalExpansion {
    /// diag(α).
    pub coefficients: Sym<f64>,
    pub reference_temperature: f64,
}

impl ThermalExpansion {
    #[inline(always)]
    pub fn strain<R: Real>(&self, temperature: R) -> Sym<R> {
        self.coefficients.splat() * (temperature - self.reference_temperature)
    }
}
