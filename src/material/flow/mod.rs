//! Flow rules, as the general return needs them: all of an increment's flow, from a stress and one number.
//!
//! That number is the fluidity μ = Δγ/k. For normal flow ΔE = μ ∇ψ(ξ) and Δγ = μ φ(ξ), also off the surface, so at a
//! given μ the stress is the minimum of a convex function.

pub mod drucker_prager;
pub mod gurson;
pub mod potential;

use drucker_prager::DruckerPrager;
use gurson::Gurson;
use potential::FlowPotential;

use super::Plasticity;
use super::surface::Surface;
use crate::tensor::{Real, Sym, array, compiled};

#[derive(Clone, Debug, Default)]
pub enum FlowRule {
    #[default]
    Normal,
    Potential(FlowPotential),
    Cone(DruckerPrager),
    Porous(Gurson),
}

/// What a flow rule is asked at.
#[derive(Clone, Copy)]
pub struct Drive<R> {
    pub mean: R,
    pub deviator: Sym<R>,
    /// Whether the surfaces need the mean too.
    pub mean_is_felt: bool,
    pub fluidity: R,
    /// f.
    pub voids: R,
}

#[derive(Clone, Copy)]
pub struct Flow<R> {
    /// The deviator of ξ, and what yield compares with k.
    pub deviator: Sym<R>,
    pub equivalent: R,
    /// ΔE and Δγ.
    pub strain: Sym<R>,
    pub multiplier: R,
    /// tr ΔE without the rounding of its deviator, where the volume's change counts.
    pub dilatation: R,
}

impl<R: Real> Drive<R> {
    /// φ and ∇ψ.
    #[inline(always)]
    pub fn on(&self, surface: &Surface) -> (R, Sym<R>) {
        surface.at(&if self.mean_is_felt { self.deviator.shifted(self.mean) } else { self.deviator })
    }

    /// With no change of volume that counts.
    #[inline(always)]
    fn flow(&self, equivalent: R, strain: Sym<R>, multiplier: R) -> Flow<R> {
        Flow { deviator: self.deviator, equivalent, ..Flow::new(strain, multiplier) }
    }
}

impl<R: Real> Flow<R> {
    /// As much as the closed forms tell.
    #[inline(always)]
    pub fn new(strain: Sym<R>, multiplier: R) -> Self {
        Self { deviator: Sym::zero(), equivalent: R::one(), strain, multiplier, dilatation: R::zero() }
    }

    /// Δγ z, with z = dev ξ/φ(ξ).
    #[inline(always)]
    pub fn drift(&self) -> Sym<R> {
        self.deviator * (self.multiplier / self.equivalent)
    }

    #[inline(always)]
    pub fn value(&self) -> Flow<R::Plain> {
        Flow {
            deviator: self.deviator.value(),
            equivalent: self.equivalent.value(),
            strain: self.strain.value(),
            multiplier: self.multiplier.value(),
            dilatation: self.dilatation.value(),
        }
    }
}

impl FlowRule {
    /// Whether Ψ is per volume of the intermediate configuration, so that the stress has the factor det Fp.
    #[inline(always)]
    pub fn dilates(&self) -> bool {
        matches!(self, Self::Cone(_) | Self::Porous(_))
    }

    #[inline(always)]
    pub fn porous(&self) -> Option<&Gurson> {
        if let Self::Porous(law) = self { Some(law) } else { None }
    }
}

impl Plasticity {
    /// The yield surface, and the flow potential if that is another.
    pub fn surfaces(&self) -> impl Iterator<Item = &Surface> {
        let potential = if let FlowRule::Potential(law) = &self.rule { Some(&law.surface) } else { None };
        [&self.surface].into_iter().chain(potential)
    }

    #[inline(always)]
    pub fn flow<R: Real>(&self, drive: &Drive<R>) -> Flow<R> {
        let (mut equivalent, mut direction) = drive.on(&self.surface);
        match &self.rule {
            FlowRule::Normal => {}
            FlowRule::Potential(law) => return compiled!(R, law.flow(drive, equivalent)),
            FlowRule::Cone(law) => return compiled!(R, law.flow(drive, equivalent, &direction)),
            FlowRule::Porous(law) => return compiled!(R, law.flow(drive, equivalent, &direction)),
        }
        if let Some(term) = self.surface.linear_term() {
            let stress = drive.deviator.shifted(drive.mean);
            let linear = stress.chain(stress.value().dot(&term.tensor.splat()), term.tensor.splat().0);
            equivalent = equivalent.fma(equivalent, linear).no_less_than(R::splat(1e-280)).sqrt();
            direction = Sym(array![a < 6 => direction[a] + term.tensor[a] * term.beta]);
        }
        drive.flow(equivalent, direction * drive.fluidity, equivalent * drive.fluidity)
    }
}
