//! Johnson and Cook's thermal softening: k is multiplied by 1 − θ̂ᵐ, with θ̂ = (θ − θt)/(θm − θt) held in [0, 1].

use crate::material::block::{Block, block};
use crate::tensor::Real;
use crate::tensor::elementary::power;

pub const BLOCK: Block = block! {
    511 johnson_cook_softening "Johnson-Cook softening" [m: POSITIVE, melting transition: ANY]
        "k is multiplied by 1 − θ̂ᵐ, where θ̂ goes from 0 at the transition temperature to 1 at melting"
    role: ThermalSoftening, nature: |_| PLAIN, state: [],
    install: |material, v, _| set(&mut material.plastic().softening, ThermalSoftening { m: v[0], scale: Homologous::new(v[1], v[2])? }),
};

/// The scale of θ̂.
#[derive(Clone, Copy, Debug)]
pub struct Homologous {
    pub melting: f64,
    pub transition: f64,
}

impl Homologous {
    pub fn new(melting: f64, transition: f64) -> Result<Self, &'static str> {
        (melting - transition > 1e-50)
            .then_some(Self { melting, transition })
            .ok_or("melting must lie above the transition temperature")
    }

    pub fn width(&self) -> f64 {
        self.melting - self.transition
    }

    #[inline(always)]
    pub fn of<R: Real>(&self, temperature: R) -> R {
        ((temperature - self.transition) * self.width().recip())
            .no_less_than(R::zero())
            .no_more_than(R::one())
    }
}

#[derive(Clone, Copy, Debug)]
pub struct ThermalSoftening {
    pub m: f64,
    pub scale: Homologous,
}

impl ThermalSoftening {
    /// The share of k that is always left, and of its shear stiffness that a melt keeps.
    pub const FLOOR: f64 = 1e-6;

    /// The factor, and its slope in θ.
    #[inline(always)]
    pub fn factor<R: Real>(&self, temperature: R) -> (R, R) {
        let (loss, slope) = power(self.scale.of(temperature), self.m);
        let is_solid = loss.below(1.0 - Self::FLOOR);
        (
            R::select(is_solid, R::one() - loss, R::splat(Self::FLOOR)),
            R::select(is_solid, slope * -self.scale.width().recip(), R::zero()),
        )
    }
}
