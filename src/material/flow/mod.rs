//! Flow rules, as the general return needs them: all of an increment's flow, from a stress and one number.
//!
//! That number is the fluidity μ = Δγ/k. For normal flow ΔE = μ ∇ψ(ξ) and Δγ = μ φ(ξ), also off the surface, so at a
//! given μ the stress is the minimum of a convex function.

mod drucker_prager;
mod gurson;
pub mod potential;

use super::list::family;
use super::surface::Surface;
use super::{Material, Plasticity};
use crate::tensor::{Real, Sym, Tabulated, compiled};

family! {
    /// Each has `apply`, which finishes a `Flow`.
    FlowRule, with_law {
        Porous(gurson::Gurson) in gurson,
        Cone([Tabulated; 2]) in drucker_prager,
        Potential((Surface, Tabulated)) in potential,
    }
}

/// A rule's own unknown: a share from 0 to 1, such as that of voids. Its two state variables are its growth, and a
/// status that falls to 0 when the point has failed.
#[derive(Clone, Copy, Debug)]
pub struct Unknown {
    pub place: usize,
    /// Its value in the virgin state, and that at which the point has failed.
    pub initial: Tabulated,
    pub last: f64,
}

/// What a rule may know of the start of the increment.
pub struct Before<'a, R: Real> {
    /// With tables, this is the coldest.
    pub material: &'a Material,
    pub gamma: R,
    /// Its own unknown, and for that, whether the trial stress is a pressure.
    pub own: R,
    pub is_pressed: R::Mask,
}

/// A rule works on it in place, since with its slopes it is too large to be copied.
#[derive(Clone, Copy)]
pub struct Flow<R> {
    /// What a rule is given: ξ, μ and its own unknown.
    pub mean: R,
    pub deviator: Sym<R>,
    pub fluidity: R,
    pub own: R,
    /// What yield compares with k, and ΔE. A rule finds φ and ∇ψ of the yield surface here.
    pub equivalent: R,
    pub strain: Sym<R>,
    /// Δγ.
    pub multiplier: R,
    /// tr ΔE without the rounding of its deviator, where the volume's change counts.
    pub dilatation: R,
    /// Of the rule's own unknown: negative below its root, and positive above.
    pub residual: R,
}

impl<R: Real> Flow<R> {
    /// Before any rule, from the mean and the deviator of ξ, and φ and ∇ψ there.
    #[inline(always)]
    pub fn new(mean: R, deviator: Sym<R>, (equivalent, strain): (R, Sym<R>)) -> Self {
        let [fluidity, own, multiplier, dilatation, residual] = [R::zero(); 5];
        Self { mean, deviator, fluidity, own, equivalent, strain, multiplier, dilatation, residual }
    }

    #[inline(always)]
    pub fn none() -> Self {
        Self::new(R::zero(), Sym::zero(), (R::one(), Sym::zero()))
    }

    /// With what the laws' state variables need.
    #[inline(always)]
    pub fn value(&self) -> Flow<R::Plain> {
        let on_surface = (self.equivalent.value(), self.strain.value());
        let plain = Flow::new(self.mean.value(), self.deviator.value(), on_surface);
        Flow { own: self.own.value(), multiplier: self.multiplier.value(), ..plain }
    }
}

impl Plasticity {
    /// The yield surface, and the flow potential if that is another.
    pub fn surfaces(&self) -> impl Iterator<Item = &Surface> {
        let potential = if let Some(FlowRule::Potential(law)) = &self.rule { Some(&law.0) } else { None };
        [&self.surface].into_iter().chain(potential)
    }

    #[inline(always)]
    pub fn flow<R: Real>(&self, flow: &mut Flow<R>, before: &Before<'_, R::Plain>) {
        if let Some(rule) = &self.rule {
            return with_law!(rule, |law, constants| compiled!(R, law::apply(constants, flow, before)));
        }
        if let Some(term) = self.surface.linear_term() {
            let (stress, phi) = (flow.deviator.shifted(flow.mean), flow.equivalent);
            let (linear, beta) = term.lifted::<R::Plain>();
            flow.equivalent =
                phi.fma(phi, stress.dot_constant(&linear)).no_less_than(R::splat(1e-280)).sqrt();
            flow.strain = flow.strain + Sym::constant(&(linear * beta));
        }
        (flow.strain, flow.multiplier) = (flow.strain * flow.fluidity, flow.equivalent * flow.fluidity);
    }
}
