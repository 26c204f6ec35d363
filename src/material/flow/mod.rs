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

/// A rule works on it in place, since with its slopes it is too large to be copied.
#[derive(Clone, Copy)]
pub struct Flow<R> {
    /// What a rule is given: ξ, whether the surfaces need its mean, μ and f.
    pub mean: R,
    pub deviator: Sym<R>,
    pub mean_is_felt: bool,
    pub fluidity: R,
    pub voids: R,
    /// What yield compares with k, and ΔE. A rule finds φ and ∇ψ of the yield surface here.
    pub equivalent: R,
    pub strain: Sym<R>,
    /// Δγ.
    pub multiplier: R,
    /// tr ΔE without the rounding of its deviator, where the volume's change counts.
    pub dilatation: R,
}

impl<R: Real> Flow<R> {
    /// Before any rule, from the mean and the deviator of ξ, and φ and ∇ψ there.
    #[inline(always)]
    pub fn new(mean: R, deviator: Sym<R>, (equivalent, strain): (R, Sym<R>)) -> Self {
        let (fluidity, voids, multiplier, dilatation) = (R::zero(), R::zero(), R::zero(), R::zero());
        Self {
            mean,
            deviator,
            mean_is_felt: false,
            fluidity,
            voids,
            equivalent,
            strain,
            multiplier,
            dilatation,
        }
    }

    #[inline(always)]
    pub fn none() -> Self {
        Self::new(R::zero(), Sym::zero(), (R::one(), Sym::zero()))
    }

    /// φ and ∇ψ of a stress with this mean and that deviator.
    #[inline(always)]
    pub fn on(&self, surface: &Surface, deviator: &Sym<R>) -> (R, Sym<R>) {
        surface.at(&deviator.shifted(self.mean * f64::from(self.mean_is_felt)))
    }

    /// Δγ z, with z = dev ξ/φ(ξ).
    #[inline(always)]
    pub fn drift(&self) -> Sym<R> {
        self.deviator * (self.multiplier / self.equivalent)
    }

    /// With what the laws' state variables need.
    #[inline(always)]
    pub fn value(&self) -> Flow<R::Plain> {
        let plain = Flow::new(
            self.mean.value(),
            self.deviator.value(),
            (self.equivalent.value(), self.strain.value()),
        );
        Flow { voids: self.voids.value(), multiplier: self.multiplier.value(), ..plain }
    }
}

impl FlowRule {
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
    pub fn flow<R: Real>(&self, flow: &mut Flow<R>) {
        match &self.rule {
            FlowRule::Normal => {}
            FlowRule::Potential(law) => return compiled!(R, law.apply(flow)),
            FlowRule::Cone(law) => return compiled!(R, law.apply(flow)),
            FlowRule::Porous(law) => return compiled!(R, law.apply(flow)),
        }
        if let Some(term) = self.surface.linear_term() {
            let (stress, phi) = (flow.deviator.shifted(flow.mean), flow.equivalent);
            let linear = stress.chain(stress.value().dot(&term.tensor.splat()), term.tensor.splat().0);
            flow.equivalent = phi.fma(phi, linear).no_less_than(R::splat(1e-280)).sqrt();
            flow.strain = Sym(array![a < 6 => flow.strain[a] + term.tensor[a] * term.beta]);
        }
        (flow.strain, flow.multiplier) = (flow.strain * flow.fluidity, flow.equivalent * flow.fluidity);
    }
}
