//! The return to any convex surface, for one point.
//!
//! With η = g ℂ:Etr − recalled backstress, A = g ℂ + h 𝕀 and μ = Δγ/k, the flow rule reads
//! A⁻¹:(ξ − η) + μ ∇ψ(ξ) = 0. At a given Δγ that is the minimum of a strictly convex function of ξ, which
//! Newton's method with a line search always finds. The yield condition is then one equation in Δγ.
//!
//! Both are first solved at once, by plain Newton steps. Only if those stop gaining are they nested.

use super::common::{Return, Start, elastic, unless_softened};
use super::search::{Consistency, MOST_ITERATIONS, MOST_STEPS, MultiplierSearch};
use crate::material::backstress::BackstressSum;
use crate::material::surface::{Potential, gauge};
use crate::material::{Material, Plasticity};
use crate::tensor::{Factorised, Map, Real, Sym, compiled};

/// A Newton step of ξ this small, relative to k, is added linearly and leaves an error of its square.
const LAST_STEP: f64 = 1e-8;

struct Problem<'a, R> {
    material: &'a Material,
    plasticity: &'a Plasticity,
    start: &'a Start<'a, R>,
    g: R,
    /// g ℂ:Etr.
    trial_stress: Sym<R>,
}

/// All that depends on Δγ alone. Slopes are in Δγ.
struct Load<R> {
    multiplier: R,
    k: R,
    k_slope: R,
    back: BackstressSum<R>,
    /// η.
    drive: Sym<R>,
    /// A⁻¹.
    compliance: Map<R>,
}

/// The equations, linearised at one ξ and Δγ.
struct Linearisation<R> {
    /// A⁻¹ + μ ∇∇ψ.
    jacobian: Factorised<R, 6>,
    /// Newton's step of ξ at this Δγ, and the energy that it releases.
    step: Sym<R>,
    decrement: R,
    /// dξ/dΔγ.
    stress_slope: Sym<R>,
    /// ∂ρ/∂ξ.
    normal: Sym<R>,
    /// The yield condition after `step`, and dρ/dΔγ.
    consistency: Consistency<R>,
    ratio_slope: R,
}

#[inline(always)]
pub fn solve<R: Real<Mask = bool>>(
    material: &Material,
    plasticity: &Plasticity,
    g: R,
    trial: &Sym<R>,
    start: &Start<R>,
    moduli: Option<&mut Map<R>>,
) -> Return<R> {
    compiled!(R, {
        let trial_stress = material.elasticity.stiffness.apply(trial) * g;
        let problem = Problem { material, plasticity, start, g, trial_stress };
        let mut load = problem.load(R::zero(), (start.flow_stress[0], start.flow_stress[1]));
        let mut potential = plasticity.surface.potential(&load.drive);
        let trial_ratio = problem.ratio(&load, &load.drive, &potential).0;
        if !trial_ratio.above(1.0 + start.yield_tolerance) || !trial_ratio.below(f64::INFINITY) {
            let converged = trial_ratio.below(f64::INFINITY);
            return Return { converged, ..elastic(material, g, trial, moduli) };
        }

        // Start from the radial return of the deviator, where homogeneity gives the potential for free.
        let excess = load.drive.deviator() * (R::one() - trial_ratio.recip());
        let mut stress = load.drive - excess;
        if plasticity.surface.as_quadratic().is_some() {
            potential = plasticity.surface.potential(&stress);
        } else {
            potential.equivalent = potential.equivalent / trial_ratio;
            potential.gradient = potential.gradient * trial_ratio.recip();
        }
        let guess = stress.deviator().dot(&load.compliance.apply(&excess)) / load.k;
        // The energy of a stress error as large as k, and of one as large as the rounding of η.
        let yield_energy = load.k * load.k * load.compliance[3][3];
        let noise = trial_stress.dot(trial).abs() * 1e-28;
        problem.move_load(&mut load, guess.no_less_than(R::splat(1e-16)));

        let mut search = MultiplierSearch::new(plasticity, trial_ratio);
        let (mut nested, mut previous_error) = (false, f64::INFINITY);
        let mut iterations = 0;
        while iterations < MOST_ITERATIONS && search.bracket.steps < MOST_STEPS {
            iterations += 1;
            let at = problem.linearise(&load, &stress, &potential);
            let stress_error = ((at.decrement - noise) / yield_energy).lane(0).max(0.0).sqrt();
            let yield_error = (at.consistency.ratio - 1.0).abs().lane(0);
            if stress_error <= LAST_STEP && search.is_root(load.multiplier, &at.consistency) {
                return Return { iterations, ..problem.finish(&load, &stress, &at, trial, moduli) };
            }
            let error = stress_error + yield_error;
            nested |= iterations > 12 || error.is_nan() || error > previous_error;
            previous_error = error;

            if nested && stress_error > (0.1 * yield_error).clamp(LAST_STEP, 1e-4) {
                (stress, potential) = problem.line_search(&load, &stress, &at);
                continue;
            }
            if nested {
                search.narrow(load.multiplier, &at.consistency);
            }
            let multiplier = search.next(load.multiplier, &at.consistency);
            // The slope predicts ξ only as far as Newton's own step reaches.
            let reach = at.consistency.step.abs();
            let change = (multiplier - load.multiplier).no_less_than(-reach).no_more_than(reach);
            let predicted = (stress + at.step).plus(change, &at.stress_slope);
            stress = if predicted.dot(&predicted).below(f64::INFINITY) { predicted } else { stress };
            problem.move_load(&mut load, multiplier);
            potential = plasticity.surface.potential(&stress);
        }
        Return { converged: false, iterations, ..elastic(material, g, trial, moduli) }
    })
}

impl<R: Real<Mask = bool>> Problem<'_, R> {
    #[inline(always)]
    fn move_load(&self, load: &mut Load<R>, multiplier: R) {
        compiled!(R, {
            let (k, k_slope) = self.plasticity.flow_stress(self.start.gamma, multiplier, self.start.duration);
            if self.plasticity.backstresses.is_empty() {
                (load.multiplier, load.k, load.k_slope) = (multiplier, unless_softened(k, k), k_slope);
            } else {
                *load = self.load(multiplier, (k, k_slope));
            }
        });
    }

    #[inline(always)]
    fn load(&self, multiplier: R, (k, k_slope): (R, R)) -> Load<R> {
        compiled!(R, {
            let back = self.start.records.backstress_sum(&self.plasticity.backstresses, multiplier);
            let elasticity = &self.material.elasticity;
            let compliance = if self.plasticity.backstresses.is_empty() {
                elasticity.compliance.splat().scaled(self.g.recip())
            } else {
                elasticity.shifted_compliance(self.g.lane(0), back.modulus.lane(0)).splat()
            };
            let k = unless_softened(k, k);
            Load { multiplier, k, k_slope, drive: self.trial_stress - back.recalled, back, compliance }
        })
    }

    /// ρ, ∂ρ/∂ξ and ∂ρ/∂k.
    #[inline(always)]
    fn ratio(&self, load: &Load<R>, stress: &Sym<R>, potential: &Potential<R>) -> (R, Sym<R>, R) {
        let scale = load.k.recip();
        let plain = potential.equivalent * scale;
        let Some(term) = self.plasticity.surface.linear_term() else {
            return (plain, potential.gradient * (scale / potential.equivalent), -plain * scale);
        };
        let linear = term.tensor.splat::<R>();
        let p = linear.dot(stress) * scale * scale;
        let ratio = gauge(plain * plain, p);
        let factor = scale / (ratio - p * 0.5);
        (ratio, potential.gradient.plus(ratio * 0.5, &linear) * (scale * factor), -ratio * ratio * factor)
    }

    /// k n.
    #[inline(always)]
    fn direction(&self, potential: &Potential<R>) -> Sym<R> {
        match self.plasticity.surface.linear_term() {
            Some(term) => potential.gradient.plus(R::splat(term.beta), &term.tensor.splat()),
            None => potential.gradient,
        }
    }

    /// The flow that ξ implies, A⁻¹:(η − ξ), less the one that the flow rule gives.
    #[inline(always)]
    fn imbalance(&self, load: &Load<R>, stress: &Sym<R>, potential: &Potential<R>) -> Sym<R> {
        load.flow(stress).plus(-load.multiplier / load.k, &self.direction(potential))
    }

    #[inline(always)]
    fn linearise(&self, load: &Load<R>, stress: &Sym<R>, potential: &Potential<R>) -> Linearisation<R> {
        let mu = load.multiplier / load.k;
        let mu_slope = (R::one() - mu * load.k_slope) / load.k;
        let jacobian = Factorised::new(&load.compliance.plus(mu, &potential.hessian));
        let imbalance = self.imbalance(load, stress, potential);
        let mut imbalance_slope = self.direction(potential) * -mu_slope;
        if !self.plasticity.backstresses.is_empty() {
            imbalance_slope = imbalance_slope + load.flow_slope(stress, &Sym::zero());
        }
        let (step, stress_slope) = (jacobian.solve(&imbalance), jacobian.solve(&imbalance_slope));

        let (ratio, normal, by_k) = self.ratio(load, stress, potential);
        let ratio_slope = by_k.fma(load.k_slope, normal.dot(&stress_slope));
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
        }
    }

    /// Goes along Newton's step to where the convex function has nearly stopped falling.
    #[inline(always)]
    fn line_search(&self, load: &Load<R>, from: &Sym<R>, at: &Linearisation<R>) -> (Sym<R>, Potential<R>) {
        compiled!(R, {
            let (mut length, mut short, mut long, mut tries) = (1.0, 0.0, 1.0, 0);
            loop {
                let stress = from.plus(R::splat(length), &at.step);
                let potential = self.plasticity.surface.potential(&stress);
                let fall = (self.imbalance(load, &stress, &potential).dot(&at.step) / at.decrement).lane(0);
                tries += 1;
                if (fall >= -0.1 && (fall <= 0.5 || tries == 1)) || tries == 20 {
                    return (stress, potential);
                }
                *(if fall > 0.0 { &mut short } else { &mut long }) = length;
                length = 0.5 * (short + long);
            }
        })
    }

    #[inline(always)]
    fn finish(
        &self,
        load: &Load<R>,
        stress: &Sym<R>,
        at: &Linearisation<R>,
        trial: &Sym<R>,
        moduli: Option<&mut Map<R>>,
    ) -> Return<R> {
        let stiffness = &self.material.elasticity.stiffness;
        let (stress, last_step) =
            (*stress + at.step, MultiplierSearch::last_step(load.multiplier, at.consistency.step));
        let flow_slope = load.flow_slope(&stress, &at.stress_slope);
        let flow = load.flow(&stress).plus(last_step, &flow_slope);

        // T = B:(ξ + recalled + h Etr) with B = 𝕀 − h A⁻¹, and at fixed Δγ, dξ = J⁻¹:B:dEtr.
        if let Some(moduli) = moduli {
            *moduli = at.jacobian.inverse();
            let mut sensitivity = moduli.apply(&at.normal);
            if !self.plasticity.backstresses.is_empty() {
                let h = load.back.modulus;
                let b = Map::diagonal([R::one(); 6]).plus(-h, &load.compliance);
                *moduli = moduli.sandwiched(&b).mirrored();
                (*moduli, sensitivity) = (moduli.plus(h, &b), b.apply(&sensitivity));
            }
            let scale = self.g / at.ratio_slope;
            *moduli = moduli.plus_dyad(&stiffness.apply(&flow_slope), &(sensitivity * scale));
            if self.plasticity.associative {
                *moduli = moduli.mirrored();
            }
        }
        let stress = stiffness.apply(&(*trial - flow)) * self.g;
        Return { stress, flow, multiplier: load.multiplier + last_step, converged: true, iterations: 0 }
    }
}

impl<R: Real> Load<R> {
    /// ΔE = A⁻¹:(η − ξ).
    #[inline(always)]
    fn flow(&self, stress: &Sym<R>) -> Sym<R> {
        self.compliance.apply(&(self.drive - *stress))
    }

    #[inline(always)]
    fn flow_slope(&self, stress: &Sym<R>, stress_slope: &Sym<R>) -> Sym<R> {
        let change =
            (self.back.recalled_slope + *stress_slope).plus(self.back.modulus_slope, &self.flow(stress));
        self.compliance.apply(&change) * -R::one()
    }
}
