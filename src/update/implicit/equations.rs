//! The equations of an increment, for any material, and for any number of slopes.

use super::problem::Problem;
use super::system::{HEAT, STRESS, System};
use super::unknowns::*;
use crate::material::creep::Creep;
use crate::material::flow::Flow;
use crate::material::rate::Clock;
use crate::material::surface::Potential;
use crate::material::{Material, Measure, Plasticity};
use crate::tensor::elementary::{exp, ln};
use crate::tensor::{Dual, Real, Sym, array, compiled, splat};
use crate::update::Outcome;
use crate::update::return_map::elastic_thickness;

/// One pass through the equations at x. It fills the rows of `system` with their values, and with their slopes in the
/// first N unknowns or in the next.
pub struct Pass<'a, R: Real, const N: usize> {
    pub problem: &'a Problem<'a, R>,
    pub material: &'a Material,
    pub x: &'a Unknowns<R>,
    pub is_second: bool,
    pub system: &'a mut System<R>,
}

impl<R: Real, const N: usize> Pass<'_, R, N> {
    #[inline(always)]
    fn first(&self) -> usize {
        if self.is_second { N } else { 0 }
    }

    #[inline(always)]
    fn unknown(&self, place: usize) -> Dual<R, N> {
        let column = self.problem.active.column(place);
        Dual::variable(self.x[place], column.map_or(N, |at| at.wrapping_sub(self.first())))
    }

    /// The residual of an unknown, if the material has that, or one of the further rows.
    #[inline(always)]
    fn put(&mut self, place: usize, number: Dual<R, N>) {
        if let Some(row) = if place < COUNT { self.problem.active.column(place) } else { Some(place) } {
            self.system.put(row, self.first(), number);
        }
    }

    /// Gives k, and may say in `outcome` what goes with these values. Its Ψ then lacks the stress's factor.
    #[inline(always)]
    pub fn run(mut self, outcome: Option<&mut Outcome<R>>) -> R {
        let (problem, material, laws) =
            (self.problem, self.material, self.problem.settings.plasticity(self.material));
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
                backstress.add_to(&mut back, laws, problem.records, &flow, problem.settings.clock.duration);
            }
            if problem.active.column(VOIDS).is_some() {
                compiled!(R, self.voids(laws, &flow));
            }
            if problem.active.column(CREEP).is_some() {
                compiled!(R, self.creep(laws, &back, &mut flow));
            }
        }

        // A pressure that does no work would only add its rounding.
        let deviator = flow.deviator + back;
        let working = deviator.shifted(mean * f64::from(problem.feels_pressure || material.dilates()));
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

    /// φ and ∇ψ of ξ. Its coordinates are unknowns, so the coordinates of a gradient are slopes.
    #[inline(always)]
    fn on_surface(&self, laws: &Plasticity) -> (Dual<R, N>, Sym<Dual<R, N>>) {
        let (felt, (mean, deviator)) =
            (f64::from(self.problem.material.feels_pressure()), parts(array![a < 6 => self.x[a]]));
        if const { N == 0 } {
            let (phi, gradient) = laws.surface.without_hessian(&deviator.shifted(mean * felt));
            return (Dual::constant(phi), Sym::constant(&gradient));
        }
        let Potential { equivalent, gradient, hessian } =
            laws.surface.potential(&deviator.shifted(mean * felt));
        let equivalent = equivalent + 1e-140;
        let phi = self.of_stress(equivalent, gradient * equivalent.recip(), felt);
        (phi, Sym(array![a < 6 => self.of_stress(gradient[a], Sym(hessian[a]), felt)]))
    }

    #[inline(always)]
    fn of_stress(&self, value: R, gradient: Sym<R>, felt: f64) -> Dual<R, N> {
        let (mut number, slopes) = (Dual::constant(value), coordinates(&gradient));
        let _ = array![a < 6 => if let Some(slope) = number.slopes.get_mut(a) {
            *slope = slopes[a] * if self.is_second { 0.0 } else if a == 0 { felt } else { 1.0 };
        }];
        number
    }

    #[inline(always)]
    fn temperature(&self) -> Dual<R, N> {
        self.unknown(RISE) + Dual::constant(self.problem.cold)
    }

    /// The stress that plastic flow needs for an increment Δγ from this γ, or else creep that is apart. These laws see nothing but Δγ
    /// and the temperature, and so are worked out with two slopes.
    #[inline(always)]
    fn needed(
        &self,
        laws: &Plasticity,
        multiplier: Dual<R, N>,
        gamma: R,
        creep: Option<&Creep>,
    ) -> Dual<R, N> {
        let (clock, temperature) = (&self.problem.settings.clock, self.temperature());
        let Dual { value, slopes } = needed(laws, creep, clock, [gamma, multiplier.value, temperature.value]);
        multiplier.chain((value, slopes[0])).along(slopes[1], temperature)
    }

    /// The flow rule and the yield condition. Gives k.
    #[inline(always)]
    fn flow(&mut self, laws: &Plasticity, flow: &mut Flow<Dual<R, N>>) -> R {
        // With a linear term, Δγ is no smooth function of the stress. It is then the unknown itself.
        let (unknown, is_multiplier) = (self.unknown(FLUIDITY), laws.surface.linear_term().is_some());
        (flow.voids, flow.mean_is_felt) = (self.unknown(VOIDS), self.problem.material.feels_pressure());
        flow.fluidity = match is_multiplier {
            true => {
                unknown
                    / self.needed(laws, unknown, self.problem.gamma, None).no_less_than(Dual::splat(1e-100))
            }
            false => unknown * self.material.elasticity.shear().recip(),
        };
        laws.flow(flow);
        if is_multiplier {
            flow.multiplier = unknown;
        }
        // Outside the surface this is k/φ − 1, which is linear in the fluidity for von Mises without hardening. A k that
        // has softened to nothing says that the flow is too large.
        let (k, phi) = (self.needed(laws, flow.multiplier, self.problem.gamma, None), flow.equivalent);
        self.put(FLUIDITY, Dual::select(k.above(0.0), (k - phi) / k.no_less_than(phi), Dual::one()));
        k.value
    }

    /// Voids nucleate unless the trial stress is a pressure.
    #[inline(always)]
    fn voids(&mut self, laws: &Plasticity, flow: &Flow<Dual<R, N>>) {
        let (problem, material, Some(law)) = (self.problem, self.material, laws.rule.porous()) else {
            return;
        };
        let mut trial = problem.plain_trial(material, self.temperature().value);
        if problem.settings.plane_stress {
            trial = trial.plus(elastic_thickness(material, &trial, &problem.normal), &problem.normal);
        }
        let is_pressed = material.elasticity.stiffness.apply(&trial).trace().below(-3e-6 * laws.initial);
        self.put(VOIDS, law.residual(flow, problem.history.voids(material), problem.gamma, !is_pressed));
    }

    /// Creep that is apart flows along ∂φ/∂T, at the stress that its law needs. Its ΔE is added to the flow's.
    #[inline(always)]
    fn creep(&mut self, laws: &Plasticity, back: &Sym<Dual<R, N>>, flow: &mut Flow<Dual<R, N>>) {
        let Some((law, place)) = laws.creep.zip(laws.creep_strain) else { return };
        let ([gamma], multiplier) = (self.problem.records.get(place), self.unknown(CREEP));
        let needed = self.needed(laws, multiplier, gamma, Some(&law)) + 1e-290;
        // The floor leaves the root where it is, and keeps the rounding of a deviator out of the logarithm.
        let ((phi, direction), floor) =
            (flow.on(&laws.surface, &(flow.deviator + *back)), 1e-3 * laws.initial);
        self.put(CREEP, ln(needed + floor) - ln(phi + floor));
        flow.strain = flow.strain + direction * (multiplier / needed);
    }

    /// Ee = Etr − ΔE, with Ee from T = g ℂ:Ee. Gives Ψ.
    #[inline(always)]
    fn balance(&mut self, stress: &Sym<Dual<R, N>>, flow: &Flow<Dual<R, N>>) -> R {
        let (problem, material, compliance) =
            (self.problem, self.material, self.material.elasticity.compliance());
        let linear = compliance.splat().apply(&stress.value());
        let mut elastic = Sym(array![a < 6 => stress.chain(linear[a], splat(compliance[a]))]);
        if let Some(law) = &material.falling_modulus {
            elastic = elastic * law.factor(flow.multiplier + Dual::constant(problem.gamma)).0.recip();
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
            (rise, heat) = (rise - work * law.warming(), work * law.for_host());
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

/// With its slopes in Δγ and in the temperature. Hardening enters by its own slope.
#[inline(always)]
fn needed<R: Real>(
    laws: &Plasticity,
    creep: Option<&Creep>,
    clock: &Clock,
    [gamma, multiplier, temperature]: [R; 3],
) -> Dual<R, 2> {
    compiled!(R, {
        let (multiplier, temperature) = (Dual::variable(multiplier, 0), Dual::variable(temperature, 1));
        let conditions = laws.conditions(Dual::constant(gamma), Some(temperature), clock);
        if let Some(law) = creep {
            return law.stress(&conditions, multiplier).0;
        }
        let at_rest = multiplier.chain(laws.at_rest(gamma + multiplier.value, R::one()));
        laws.in_motion((at_rest * conditions.softening, Dual::zero()), &conditions, multiplier).0
    })
}
