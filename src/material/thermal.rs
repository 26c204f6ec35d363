//! Thermal expansion: the stored energy is taken at Ee − diag(α)(θ − θ₀).

use crate::tensor::{Real, Sym};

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
