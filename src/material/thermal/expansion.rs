//! Thermal expansion: the stored energy is taken at Ee − diag(α)(θ − θ₀).

use crate::material::block::blocks;
use crate::tensor::{Real, Sym, array};

blocks! {
    120 thermal_expansion "thermal expansion" [alpha1 alpha2 alpha3 theta0: ANY]
        "Ψ is taken at Ee − diag(α)(θ − θ0), with θ at the end of the increment"
    role: Expansion, nature: |v| when(v[0] != v[1] || v[0] != v[2], ANISOTROPIC),
    install: |material, v, _| {
        set(&mut material.expansion, ThermalExpansion { coefficients: Sym::diagonal(part(v, 0)), reference_temperature: v[3] })
    };
}

#[derive(Clone, Debug)]
pub struct ThermalExpansion {
    /// diag(α).
    pub coefficients: Sym<f64>,
    pub reference_temperature: f64,
}

impl ThermalExpansion {
    #[inline(always)]
    pub fn strain<R: Real>(&self, temperature: R) -> Sym<R> {
        let rise = temperature - self.reference_temperature;
        Sym::diagonal(array![i < 3 => rise * self.coefficients[i]])
    }
}
