//! The flow rule and the yield condition, with their linearisation.

use super::space::Space;
use crate::material::Plasticity;
use crate::material::kinematic::{self, BackstressSum};
use crate::material::surface::{Potential, gauge};
use crate::tensor::{Factorised, Map, Mask, Real, Sym, compiled};
use crate::update::return_map::common::{Return, Start, unless_softened};
use crate::update::return_map::search::{Consistency, MultiplierSearch};

/// A Newton step of ξ this small, relative to k, is added linearly and leaves an error of its square.
pub const LAST_STEP: f64 = 1e-8;

pub struct Problem<'a, R, S, const N: usize> {
    pub space: S,
    pub plasticity: &'a Plasticity,
    pub start: &'a Start<'a, R>,
    pub trial: Sym<R, N>,
    /// ℂ:Etr.
    pub trial_stress: Sym<R, N>,
}

/// All that depends on Δγ alone. Slopes are in Δγ.
pub struct Load<R, const N: usize> {
    pub multiplier: R,
    pub k: R,
    inverse_k: R,
    k_slope: R,
    back: BackstressSum<R, N>,
    /// η.
    pub drive: Sym<R, N>,
    /// A⁻¹.
    pub compliance: Map<R, N>,
}

/// The equations, linearised at one ξ and Δγ.
pub struct Linearisation<R, const N: usize> {
    /// A⁻¹ + μ ∇∇ψ.
    jacobian: Factorised<R, N>,
    /// Newton's step of ξ at this Δγ, and the energy that it releases.
    step: Sym<R, N>,
    decrement: R,
    /// dξ/dΔγ.
    stress_slope: Sym<R, N>,
    /// ∂ρ/∂ξ.
    normal: Sym<R, N>,
    /// The yield condition after `step`, and dρ/dΔγ.
    pub consistency: Consistency<R>,
    ratio_slope: R,
    /// The square of what both equations miss by, as a stress over k.
    pub residual: R,
}

impl<'a, R: Real, S: Space<N>, const N: usize> Problem<'a, R, S, N> {
    #[inline(always)]
    pub fn new(space: S, plasticity: &'a Plasticity, trial: &Sym<R, N>, start: &'a Start<'a, R>) -> Self {
        Self { space, plasticity, start, trial: *trial, trial_stress: space.stress(trial) }
    }

    #[inline(always)]
    pub fn potential(&self, stress: &Sym<R, N>) -> Potential<R, N> {
        self.space.potential(&self.plasticity.surface, stress)
    }

    /// At Δγ = 0.
    #[inline(always)]
    pub fn first_load(&self) -> Load<R, N> {
        let [k, k_slope, ..] = self.start.flow_stress;
        let k = unless_softened(k, k);
        let mut load = Load {
            multiplier: R::zero(),
            k,
            inverse_k: k.recip(),
            k_slope,
            back: BackstressSum::empty(),
            drive: self.trial_stress,
            compliance: self.space.compliance(None),
        };
        self.recall_backstresses(&mut load);
        load
    }

    #[inline(always)]
    pub fn move_load(&self, load: &mut Load<R, N>, multiplier: R) {
        let (k, k_slope) = self.start.resistance(self.plasticity, multiplier);
        (load.multiplier, load.k, load.k_slope) = (multiplier, unless_softened(k, k), k_slope);
        load.inverse_k = load.k.recip();
        self.recall_backstresses(load);
    }

    #[inline(always)]
    fn recall_backstresses(&self, load: &mut Load<R, N>) {
        if !self.start.backstresses.is_empty() {
            let (space, records, laws, multiplier) =
                (self.space, self.start.records, self.start.backstresses, load.multiplier);
            (load.compliance, load.back) = compiled!(R, {
                let back = space.backstress(kinematic::sum(laws, records, multiplier));
                (space.compliance(Some(back.modulus)), back)
            });
            load.drive = self.trial_stress - load.back.recalled;
        }
    }

    /// ρ, ∂ρ/∂ξ and ∂ρ/∂k.
    #[inline(always)]
    pub fn ratio(
        &self,
        load: &Load<R, N>,
        stress: &Sym<R, N>,
        potential: &Potential<R, N>,
    ) -> (R, Sym<R, N>, R) {
        let scale = load.inverse_k;
        let plain = potential.equivalent * scale;
        let Some((linear, _)) = S::linear_term(&self.plasticity.surface) else {
            return (plain, potential.gradient * (scale / potential.equivalent), -plain * scale);
        };
        let linear = linear.splat::<R>();
        let p = linear.dot(stress) * scale * scale;
        let ratio = gauge(plain * plain, p);
        let factor = scale / (ratio - p * 0.5);
        (ratio, potential.gradient.plus(ratio * 0.5, &linear) * (scale * factor), -ratio * ratio * factor)
    }

    /// k n.
    #[inline(always)]
    fn direction(&self, potential: &Potential<R, N>) -> Sym<R, N> {
        match S::linear_term(&self.plasticity.surface) {
            Some((linear, beta)) => potential.gradient.plus(R::splat(beta), &linear.splat()),
            None => potential.gradient,
        }
    }

    #[inline(always)]
    pub fn linearise(
        &self,
        load: &Load<R, N>,
        stress: &Sym<R, N>,
        potential: &Potential<R, N>,
    ) -> Linearisation<R, N> {
        let mu = load.multiplier * load.inverse_k;
        let mu_slope = (R::one() - mu * load.k_slope) * load.inverse_k;
        let jacobian = Factorised::new(&load.compliance.plus(mu, &potential.hessian));
        // The flow that ξ implies, less the one that the flow rule gives.
        let direction = self.direction(potential);
        let (imbalance, mut imbalance_slope) =
            (load.flow(stress).plus(-mu, &direction), direction * -mu_slope);
        if !self.start.backstresses.is_empty() {
            imbalance_slope = imbalance_slope + load.flow_slope(stress, &Sym::zero());
        }
        let (step, stress_slope) = (jacobian.solve(&imbalance), jacobian.solve(&imbalance_slope));

        let (ratio, normal, by_k) = self.ratio(load, stress, potential);
        let ratio_slope = by_k.fma(load.k_slope, normal.dot(&stress_slope));
        let scale = load.inverse_k / load.compliance[N - 1][N - 1];
        let residual = (imbalance.dot(&imbalance) * scale).fma(scale, (ratio - 1.0) * (ratio - 1.0));
        let ratio = ratio + normal.dot(&step);
        let consistency = Consistency::new(ratio, ratio / ratio_slope);
        Linearisation {
            jacobian,
            step,
            decrement: step.dot(&imbalance),
            stress_slope,
            normal,
            consistency,
            ratio_slope,
            residual,
        }
    }

    /// The size of Newton's step of ξ over k, by its energy, less what rounding explains: that of η, and that of
    /// ξ, whose pressure may be a million times k.
    #[inline(always)]
    pub fn stress_error(&self, load: &Load<R, N>, stress: &Sym<R, N>, at: &Linearisation<R, N>) -> R {
        let mu = load.multiplier * load.inverse_k;
        let noise = stress.dot(stress).fma(mu, self.trial_stress.dot(&self.trial).abs()) * 1e-28;
        let scale = load.inverse_k * load.inverse_k / load.compliance[N - 1][N - 1];
        ((at.decrement - noise) * scale).no_less_than(R::zero()).sqrt()
    }

    /// Takes the last step. The lanes that have not `yielded` stay elastic.
    #[inline(always)]
    pub fn finish(
        &self,
        load: &Load<R, N>,
        stress: &Sym<R, N>,
        at: &Linearisation<R, N>,
        yielded: R::Mask,
        moduli: Option<&mut Map<R, N>>,
    ) -> Return<R, N> {
        let (stress, last_step) =
            (*stress + at.step, MultiplierSearch::last_step(load.multiplier, at.consistency.step));
        let flow_slope = load.flow_slope(&stress, &at.stress_slope);
        let flow = Sym::select(yielded, &load.flow(&stress).plus(last_step, &flow_slope), &Sym::zero());

        // T = B:(ξ + recalled + h Etr) with B = 𝕀 − h A⁻¹, and at fixed Δγ, dξ = J⁻¹:B:dEtr.
        if let Some(moduli) = moduli {
            let mut tangent = at.jacobian.inverse();
            let mut sensitivity = tangent.apply(&at.normal);
            if !self.start.backstresses.is_empty() {
                let h = load.back.modulus;
                let b = Map::diagonal([R::one(); N]).plus(-h, &load.compliance);
                (tangent, sensitivity) =
                    compiled!(R, (tangent.sandwiched(&b).mirrored().plus(h, &b), b.apply(&sensitivity)));
            }
            tangent =
                tangent.plus_dyad(&self.space.stress(&flow_slope), &(sensitivity * at.ratio_slope.recip()));
            *moduli = if self.start.material.has_symmetric_tangent() { tangent.mirrored() } else { tangent };
            if !yielded.all() {
                *moduli = Map::select(yielded, moduli, &self.space.stiffness());
            }
        }
        let multiplier = R::select(yielded, load.multiplier + last_step, R::zero());
        Return { flow, multiplier, ..Return::without_flow(self.space.stress(&(self.trial - flow))) }
    }
}

impl<R: Real, const N: usize> Load<R, N> {
    /// ΔE = A⁻¹:(η − ξ).
    #[inline(always)]
    fn flow(&self, stress: &Sym<R, N>) -> Sym<R, N> {
        self.compliance.apply(&(self.drive - *stress))
    }

    #[inline(always)]
    fn flow_slope(&self, stress: &Sym<R, N>, stress_slope: &Sym<R, N>) -> Sym<R, N> {
        let change =
            (self.back.recalled_slope + *stress_slope).plus(self.back.modulus_slope, &self.flow(stress));
        self.compliance.apply(&change) * -R::one()
    }
}

impl<R: Real, const N: usize> Linearisation<R, N> {
    /// ξ after Newton's step and a `change` of Δγ. The slope holds only as far as Newton's own step of Δγ reaches.
    #[inline(always)]
    pub fn predict(&self, stress: &Sym<R, N>, change: R) -> Sym<R, N> {
        let reach = self.consistency.step.abs();
        let change = R::usually(change.abs().at_most(reach), change, reach.copysign(change));
        (*stress + self.step).plus(change, &self.stress_slope)
    }
}
