//! Johnson and Cook's thermal softening: k is multiplied by 1 − θ̂ᵐ, with θ̂ = (θ − θt)/(θm − θt) held in [0, 1].

use crate::material::block::blocks;
use crate::tensor::elementary::power;
use crate::tensor::{Real, Tabulated, tabulated};

blocks! {
    511 johnson_cook_softening "Johnson-Cook softening" [m: POSITIVE, melting transition: ANY]
        "k is multiplied by 1 − θ̂ᵐ, where θ̂ goes from 0 at the transition temperature to 1 at melting"
    role: ThermalSoftening, nature: |_| PLAIN,
    install: |material, v, _| {
        check_scale(v.part(1))?;
        set(&mut material.plastic().softening, ThermalSoftening(v.part(0)))
    };
}

#[derive(Clone, Copy, Debug)]
pub struct ThermalSoftening([Tabulated; 3]);

impl ThermalSoftening {
    /// The share of k that is always left, and of its shear stiffness that a melt keeps.
    pub const FLOOR: f64 = 1e-6;

    pub fn melting_point(&self) -> f64 {
        self.0[1].value
    }

    #[inline(always)]
    pub fn factor<R: Real>(&self, temperature: R) -> R {
        let [m, scale @ ..] = tabulated::<R, _>(&self.0);
        let loss = power(homologous(scale, temperature), m);
        R::select(loss.below(1.0 - Self::FLOOR), R::one() - loss, R::splat(Self::FLOOR))
    }
}

pub fn check_scale([melting, transition]: [f64; 2]) -> Result<(), &'static str> {
    (melting - transition > 1e-50).then_some(()).ok_or("melting must lie above the transition temperature")
}

/// θ̂.
#[inline(always)]
pub fn homologous<R: Real>([melting, transition]: [R; 2], temperature: R) -> R {
    ((temperature - transition) * (melting - transition).recip())
        .no_less_than(R::zero())
        .no_more_than(R::one())
}
