//! Thermal expansion: the stored energy is taken at Ee − diag(α)(θ − θ₀).

use crate::material::block::blocks;
use crate::tensor::{Real, Sym, Tabulated, array};

blocks! {
    120 thermal_expansion "thermal expansion" [alpha1 alpha2 alpha3 theta0: ANY]
        "Ψ is taken at Ee − diag(α)(θ − θ0), with θ at the end of the increment"
    role: Expansion, nature: |v| when(v[0] != v[1] || v[0] != v[2], ANISOTROPIC),
    install: |material, v, _| set(&mut material.expansion, ThermalExpansion(v.part(0)));
}

#[derive(Clone, Debug)]
pub struct ThermalExpansion([Tabulated; 4]);

impl ThermalExpansion {
    /// diag(α).
    #[inline(always)]
    pub fn coefficients<R: Real>(&self) -> Sym<R> {
        Sym::diagonal(array![i < 3 => R::tabulated(self.0[i])])
    }

    #[inline(always)]
    pub fn strain<R: Real>(&self, temperature: R) -> Sym<R> {
        let rise = temperature - R::tabulated(self.0[3]);
        Sym::diagonal(array![i < 3 => rise * R::tabulated(self.0[i])])
    }
}
