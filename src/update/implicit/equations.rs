//! The equations of an increment, for any material, and for any number of slopes.

use super::problem::Problem;
use super::system::{HEAT, STRESS, System};
use super::unknowns::*;
use crate::material::flow::{Drive, Flow};
use crate::material::{Conditions, Material, Measure, Plasticity};
use crate::tensor::elementary::{exp, ln};
use crate::tensor::{Dual, Real, Sym, array, compiled, rarely, splat};
use crate::update::return_map::elastic_thickness;

/// What goes with some values of the unknowns.
#[derive(Clone, Copy)]
pub struct Solution<R> {
    /// T, and the factor that the host gets it with.
    pub stress: Sym<R>,
    pub scale: R,
    /// The plastic flow, and ΔE with creep that is apart.
    pub flow: Flow<R>,
    pub strain: Sym<R>,
    pub flow_stress: R,
    /// Ψ without that factor, and with it the work and the host's share of that.
    pub stored: R,
    pub work: R,
    pub heat: R,
}

/// One pass through the equations at x. It fills the rows of `system` with their values, and with their slopes in N
/// unknowns from the `first` on.
pub struct Pass<'a, R: Real, const N: usize> {
    pub problem: &'a Problem<'a, R>,
    pub material: &'a Material,
    pub x: &'a Unknowns<R>,
    pub first: usize,
    pub system: &'a mut System<R>,
}

impl<R: Real, const N: usize> Pass<'_, R, N> {
    #[inline(always)]
    fn unknown(&self, place: usize) -> Dual<R, N> {
        Dual::variable(
            self.x[place],
            self.problem.active.columns[place].map_or(N, |at| at.wrapping_sub(self.first)),
        )
    }

    #[inline(always)]
    fn put(&mut self, row: usize, number: Dual<R, N>) {
        self.system.put(row, self.first, number);
    }

    #[inline(always)]
    pub fn run(mut self) -> Solution<R> {
        let (problem, material) = (self.problem, self.material);
        let (mean, mut deviator) = parts(array![a < 6 => self.unknown(a)]);
        let temperature = self.unknown(RISE) + Dual::constant(problem.cold);
        let mut trial = problem.mechanical(material, temperature);

        // The flow rule and the yield condition, and T = ξ + ΣX.
        let (mut flow, mut k) = (Flow { deviator, ..Flow::new(Sym::zero(), Dual::zero()) }, R::zero());
        let (mut stress, mut strain) = (deviator.shifted(mean), Sym::zero());
        if let Some(laws) = problem.settings.plasticity(material) {
            let (fluidity, clock) =
                (self.unknown(FLUIDITY) * material.elasticity.shear().recip(), &problem.settings.clock);
            let mut drive = Drive {
                mean,
                deviator,
                mean_is_felt: problem.material.feels_pressure(),
                fluidity,
                voids: self.unknown(VOIDS),
            };
            let conditions = laws.conditions(Dual::constant(problem.gamma), Some(temperature), clock);
            (flow, k) = self.flow(laws, &conditions, drive);
            (drive.deviator, strain) = (flow.deviator, flow.strain);
            for backstress in &laws.backstresses {
                drive.deviator =
                    drive.deviator + backstress.after(laws, problem.records, &flow, clock.duration);
            }
            (stress, deviator) = (drive.deviator.shifted(mean), drive.deviator);
            if problem.active.columns[VOIDS].is_some() {
                let (pass, trial) = (&mut self, trial.value());
                rarely!(R, pass.voids(laws, &flow, trial));
            }
            if problem.active.columns[CREEP].is_some() {
                let pass = &mut self;
                strain = strain + rarely!(R, pass.creep(laws, conditions, &drive));
            }
        }

        // Ee = Etr − ΔE.
        let (elastic, stored) = self.elasticity(&stress, flow.multiplier);
        if problem.settings.plane_stress {
            let thickness = self.unknown(THICKNESS);
            trial = Sym(
                array![a < 6 => thickness.chain((thickness.value * problem.normal[a], problem.normal[a])) + trial[a]],
            );
            self.put(THICKNESS, stress.chain(stress.value().dot(&problem.normal), problem.normal.0));
        }
        let imbalance = coordinates(&(elastic + strain - trial));
        let _ = array![a < 6 => self.put(a, imbalance[a])];

        // A pressure that does no work would only add its rounding.
        let working = if problem.feels_pressure || material.dilates() { &stress } else { &deviator };
        let scale = self.for_the_host(&stress, &flow);
        let heat = self.heat(working, &strain, scale);
        let (scale, strain) = (scale.value, strain.value());
        let work = working.value().dot(&strain) * scale;
        Solution {
            stress: stress.value(),
            scale,
            flow: flow.value(),
            strain,
            flow_stress: k,
            stored,
            work,
            heat,
        }
    }

    /// The flow rule and the yield condition. Also gives k.
    #[inline(always)]
    fn flow(
        &mut self,
        laws: &Plasticity,
        conditions: &Conditions<'_, Dual<R, N>>,
        mut drive: Drive<Dual<R, N>>,
    ) -> (Flow<Dual<R, N>>, R) {
        // With a linear term, Δγ is no smooth function of the stress. It is then the unknown itself.
        let mut known = None;
        if laws.surface.linear_term().is_some() {
            let multiplier = self.unknown(FLUIDITY);
            let k = flow_stress(laws, conditions, multiplier);
            (drive.fluidity, known) =
                (multiplier / k.no_less_than(Dual::splat(1e-100)), Some((multiplier, k)));
        }
        let mut flow = laws.flow(&drive);
        let k;
        (flow.multiplier, k) = if let Some(known) = known {
            known
        } else {
            (flow.multiplier, flow_stress(laws, conditions, flow.multiplier))
        };
        // Outside the surface this is k/φ − 1, which is linear in the fluidity for von Mises without hardening. A k that
        // has softened to nothing says that the flow is too large.
        self.put(
            FLUIDITY,
            Dual::select(k.above(0.0), (k - flow.equivalent) / k.no_less_than(flow.equivalent), Dual::one()),
        );
        (flow, k.value)
    }

    /// Voids nucleate unless the trial stress is a pressure.
    #[inline(always)]
    fn voids(&mut self, laws: &Plasticity, flow: &Flow<Dual<R, N>>, mut trial: Sym<R>) {
        let (problem, Some(law)) = (self.problem, laws.rule.porous()) else { return };
        if problem.settings.plane_stress {
            trial = trial.plus(elastic_thickness(self.material, &trial, &problem.normal), &problem.normal);
        }
        let nucleates =
            !self.material.elasticity.stiffness.apply(&trial).trace().below(-3e-6 * laws.at_rest(0.0, 1.0).0);
        let old = problem.history.voids(self.material);
        self.put(VOIDS, law.residual(self.unknown(VOIDS), old, problem.gamma, flow, nucleates));
    }

    /// Creep that is apart flows along ∂φ/∂T, at the stress that its law needs. Gives its ΔE.
    #[inline(always)]
    fn creep(
        &mut self,
        laws: &Plasticity,
        conditions: Conditions<'_, Dual<R, N>>,
        drive: &Drive<Dual<R, N>>,
    ) -> Sym<Dual<R, N>> {
        let Some((law, place)) = laws.creep.zip(laws.creep_strain) else { return Sym::zero() };
        let ([gamma], multiplier) = (self.problem.records.get(place), self.unknown(CREEP));
        let needed = law.stress(&Conditions { gamma, ..conditions }, multiplier).0 + 1e-290;
        // The floor leaves the root where it is, and keeps the rounding of a deviator out of the logarithm.
        let ((phi, direction), floor) = (drive.on(&laws.surface), 1e-3 * laws.at_rest(0.0, 1.0).0);
        self.put(CREEP, ln(needed + floor) - ln(phi + floor));
        direction * (multiplier / needed)
    }

    /// Ee from T = g ℂ:Ee, and Ψ.
    #[inline(always)]
    fn elasticity(&mut self, stress: &Sym<Dual<R, N>>, multiplier: Dual<R, N>) -> (Sym<Dual<R, N>>, R) {
        let (material, compliance) = (self.material, self.material.elasticity.compliance());
        let linear = compliance.splat().apply(&stress.value());
        let mut elastic = Sym(array![a < 6 => stress.chain(linear[a], splat(compliance[a]))]);
        if let Some(law) = &material.falling_modulus {
            elastic = elastic * law.factor(multiplier + Dual::constant(self.problem.gamma)).0.recip();
        }
        let Some(law) = &material.stiffening else {
            return (elastic, stress.value().dot(&elastic.value()) * 0.5);
        };
        let (log_factor, stress) = (self.unknown(STIFFNESS), *stress);
        let (elastic, w) = rarely!(R, {
            let give = exp(-log_factor);
            (elastic * give, (stress * give).dot(&(elastic * give)))
        });
        self.put(STIFFNESS, law.residual(log_factor, w));
        (elastic, law.energy(w.value))
    }

    /// Puts T times the factors of damage and of det Fp, and gives their product.
    #[inline(always)]
    fn for_the_host(&mut self, stress: &Sym<Dual<R, N>>, flow: &Flow<Dual<R, N>>) -> Dual<R, N> {
        let (problem, mut scale, mut scaled) = (self.problem, Dual::one(), *stress);
        if self.material.damage.is_some() || problem.volume.is_some() {
            scale =
                scale - flow.multiplier.chain(problem.history.damage(flow.multiplier.value, problem.length));
            if let Some(volume) = problem.volume {
                scale = scale * exp(flow.dilatation) * Dual::constant(volume);
            }
            scaled = *stress * scale;
        }
        let _ = array![a < 6 => self.put(STRESS + a, scaled[a])];
        scale
    }

    /// The point's own rise of temperature. Gives the heat for the host.
    #[inline(always)]
    fn heat(&mut self, stress: &Sym<Dual<R, N>>, strain: &Sym<Dual<R, N>>, scale: Dual<R, N>) -> R {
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
        heat.value
    }
}

/// Hardening enters by its own slope.
#[inline(always)]
fn flow_stress<R: Real>(laws: &Plasticity, conditions: &Conditions<'_, R>, multiplier: R) -> R {
    compiled!(R, {
        let at_rest =
            multiplier.chain(laws.at_rest(conditions.gamma.value() + multiplier.value(), Real::one()));
        laws.in_motion((at_rest * conditions.softening, R::zero()), conditions, multiplier).0
    })
}
