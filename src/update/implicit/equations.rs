//! The equations of an increment, for any material, and for any number of slopes.

use super::pass::Pass;
use super::problem::Problem;
use super::system::{HEAT, STRESS};
use super::unknowns::*;
use crate::material::flow::{Before, Flow};
use crate::material::nature::DILATES;
use crate::material::{Measure, Plasticity};
use crate::tensor::elementary::{exp, ln};
use crate::tensor::{Dual, Mask, Real, Sym, array, compiled, splat};
use crate::update::Outcome;
use crate::update::return_map::elastic_thickness;

impl<'a, R: Real, const N: usize> Pass<'a, R, N> {
    /// Gives k, and may say in `outcome` what goes with these values. Its Ψ then lacks the stress's factor.
    #[inline(always)]
    pub fn run(mut self, outcome: Option<&mut Outcome<R>>) -> R {
        let Self { problem, material, .. } = self;
        let laws = problem.settings.plasticity(material);
        let (mean, deviator) = parts(array![a < 6 => self.unknown(a)]);

        // The flow rule and the yield condition, and the deviator of T = ξ + ΣX.
        let (mut flow, k);
        if let Some(laws) = laws {
            flow = Flow::new(mean, deviator, self.on_surface(laws));
            k = self.flow(laws, &mut flow);
        } else {
            (flow, k) = (Flow { deviator, ..Flow::none() }, R::zero());
        }
        let (mut back, plastic) = (Sym::zero(), flow.value());
        if let Some(laws) = laws {
            for backstress in &laws.backstresses {
                backstress.add_to(&mut back, problem.records, &flow, (laws, problem.settings.clock.duration));
            }
            if problem.active.column(CREEP).is_some() {
                compiled!(R, self.creep(laws, &back, &mut flow));
            }
        }

        let deviator = flow.deviator + back;
        // A pressure that does no work would only add its rounding.
        let working = deviator.shifted(mean * f64::from(problem.feels_pressure || material.is(DILATES)));
        let (stress, scale) = (deviator.shifted(mean), self.scale(&flow));
        let _ = array![a < 6 => self.put(STRESS + a, stress[a] * scale)];
        self.heat(&working, &flow.strain, scale);
        let stored = self.balance(&stress, &flow);
        if let Some(outcome) = outcome {
            (outcome.conjugate, outcome.scale) = (stress.value(), scale.value);
            (outcome.flow, outcome.strain) = (plastic, flow.strain.value());
            outcome.energy = [stored, working.value().dot(&outcome.strain) * scale.value];
        }
        k
    }

    /// The flow rule and the yield condition. Gives k.
    #[inline(always)]
    fn flow(&mut self, laws: &Plasticity, flow: &mut Flow<Dual<R, N>>) -> R {
        // With a linear term, Δγ is no smooth function of the stress. It is then the unknown itself.
        let (unknown, is_multiplier) = (self.unknown(FLUIDITY), laws.surface.linear_term().is_some());
        let (gamma, before) = (self.problem.gamma, self.before(laws));
        flow.own = self.unknown(OWN);
        flow.fluidity = match is_multiplier {
            true => unknown / self.needed(laws, unknown, gamma, None).no_less_than(Dual::splat(1e-100)),
            false => unknown * self.problem.material.elasticity.shear().recip(),
        };
        laws.flow(flow, &before);
        self.put(OWN, flow.residual);
        if is_multiplier {
            flow.multiplier = unknown;
        }
        // Outside the surface this is k/φ − 1, which is linear in the fluidity for von Mises without hardening. A k that
        // has softened to nothing says that the flow is too large.
        let (k, phi) = (self.needed(laws, flow.multiplier, gamma, None), flow.equivalent);
        self.put(FLUIDITY, Dual::select(k.above(0.0), (k - phi) / k.no_less_than(phi), Dual::one()));
        k.value
    }

    #[inline(always)]
    fn before(&self, laws: &Plasticity) -> Before<'a, R> {
        let (problem, material, mut is_pressed) = (self.problem, self.material, Mask::splat(false));
        if laws.own.is_some() {
            let mut trial = problem.plain_trial(material, self.temperature().value);
            if problem.settings.plane_stress {
                trial = trial.plus(elastic_thickness(material, &trial, &problem.normal), &problem.normal);
            }
            is_pressed = material.elasticity.stiffness.apply(&trial).trace().below(-3e-6 * laws.initial);
        }
        Before {
            material: problem.material,
            gamma: problem.gamma,
            own: problem.history.own(material),
            is_pressed,
        }
    }

    /// Creep that is apart flows along ∂φ/∂T, at the stress that its law needs. Its ΔE is added to the flow's.
    #[inline(always)]
    fn creep(&mut self, laws: &Plasticity, back: &Sym<Dual<R, N>>, flow: &mut Flow<Dual<R, N>>) {
        let Some((law, place)) = laws.creep.as_ref().zip(laws.creep_strain) else { return };
        let ([gamma], multiplier) = (self.problem.records.get(place), self.unknown(CREEP));
        let needed = self.needed(laws, multiplier, gamma, Some(law)) + 1e-290;
        // The floor leaves the root where it is, and keeps the rounding of a deviator out of the logarithm.
        let ((phi, direction), floor) = (
            laws.surface.at(&self.problem.material.felt(flow.mean, &(flow.deviator + *back))),
            1e-3 * laws.initial,
        );
        self.put(CREEP, ln(needed + floor) - ln(phi + floor));
        flow.strain = flow.strain + direction * (multiplier / needed);
    }

    /// Ee = Etr − ΔE, with Ee from T = g ℂ:Ee. Gives Ψ.
    #[inline(always)]
    fn balance(&mut self, stress: &Sym<Dual<R, N>>, flow: &Flow<Dual<R, N>>) -> R {
        let (problem, material, compliance) =
            (self.problem, self.material, self.material.elasticity.compliance());
        let linear = material.elasticity.strain(&stress.value());
        let mut elastic = Sym(array![a < 6 => stress.chain(linear[a], splat(compliance[a]))]);
        if let Some(law) = &material.falling_modulus {
            elastic = elastic * law.factor(flow.multiplier + Dual::constant(problem.gamma)).recip();
        }
        let mut stored = stress.value().dot(&elastic.value()) * 0.5;
        if let Some(law) = &material.stiffening {
            let give = exp(-self.unknown(STIFFNESS));
            elastic = elastic * give;
            let w = (*stress * give).dot(&elastic);
            self.put(STIFFNESS, law.residual(self.unknown(STIFFNESS), w));
            stored = law.energy(w.value);
        }
        let mut trial = problem.mechanical(material, self.temperature());
        if problem.settings.plane_stress {
            let (thickness, normal) = (self.unknown(THICKNESS), problem.normal);
            trial = trial + Sym(array![a < 6 => thickness.chain((thickness.value * normal[a], normal[a]))]);
            self.put(THICKNESS, stress.chain(stress.value().dot(&normal), normal.0));
        }
        let imbalance = coordinates(&(elastic + flow.strain - trial));
        let _ = array![a < 6 => self.put(a, imbalance[a])];
        stored
    }

    /// The factors of damage and of det Fp, which the host gets T with.
    #[inline(always)]
    fn scale(&self, flow: &Flow<Dual<R, N>>) -> Dual<R, N> {
        let Problem { history, length, volume, .. } = self.problem;
        let intact = Dual::one() - flow.multiplier.chain(history.damage(flow.multiplier.value, *length));
        if let Some(volume) = *volume {
            intact * exp(flow.dilatation) * Dual::constant(volume)
        } else {
            intact
        }
    }

    /// The point's own rise of temperature, and the heat for the host.
    #[inline(always)]
    fn heat(&mut self, stress: &Sym<Dual<R, N>>, strain: &Sym<Dual<R, N>>, scale: Dual<R, N>) {
        let (mut rise, mut heat) = (self.unknown(RISE), Dual::zero());
        if let Some(law) = &self.material.heating {
            let (work, thickness) = (stress.dot(strain) * scale, self.unknown(THICKNESS));
            (rise, heat) = (rise - work * Dual::tabulated(law.warming), work * Dual::tabulated(law.for_host));
            // The host's heat is per current volume, and its F lacks the thickness.
            let thinning = match self.problem.settings.measure(self.material) {
                Measure::Logarithmic => R::one(),
                Measure::Green => (thickness.value * 2.0 + 1.0).recip(),
                Measure::Small => R::zero(),
            };
            heat = heat.along(-heat.value * thinning, thickness);
        }
        self.put(RISE, rise);
        self.put(HEAT, heat);
    }
}
