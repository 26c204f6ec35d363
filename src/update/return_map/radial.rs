//! The return for isotropic elasticity and von Mises, in principal strains. The five modes that flow
//! are then alike, and ρ = φtr/(k + 3μ Δγ).

use super::common::{Return, Start, unless_softened};
use super::feedback::Heat;
use super::guess;
use super::search::{Consistency, MultiplierSolver};
use crate::material::{Conditions, Material, Plasticity};
use crate::tensor::{Dual, Map, Mask, Real, Sym, array, dot, map, rarely};

/// D = K I ⊗ I + `shear` ℙ + `along` e ⊗ e, for the deviator e of the trial strain.
pub struct Moduli<R> {
    bulk: f64,
    shear: R,
    along: R,
    deviator: [R; 3],
}

#[inline(always)]
pub fn solve<R: Real>(
    material: &Material,
    plasticity: &Plasticity,
    trial: [R; 3],
    start: &Start<R>,
) -> (Return<R>, Moduli<R>) {
    let (two_mu, bulk) = material.elasticity.isotropic_moduli();
    let three_mu = R::splat(1.5 * two_mu);
    let volumetric = trial[0] + trial[1] + trial[2];
    let deviator = array![i < 3 => volumetric.fma(R::splat(-1.0 / 3.0), trial[i])];
    let mises = (dot(deviator, deviator) * (1.5 * two_mu * two_mu)).sqrt();

    // `relaxed` is the share of the trial deviator that flows.
    let (mut relaxed, mut along) = (R::zero(), R::zero());
    let inverse_mises = mises.recip();
    let heat = Heat::new(material, plasticity, start.cold);
    let (solver, give) = multiplier(plasticity, heat.as_ref(), start, mises, three_mu);
    if solver.yielded.any() {
        let share = (solver.multiplier + solver.last_step) * (inverse_mises * three_mu);
        let turning = (-three_mu).fma(give, share) * (inverse_mises * inverse_mises * (1.5 * two_mu.powi(3)));
        relaxed = R::select(solver.yielded, share, relaxed);
        along = R::select(solver.yielded, turning, along);
    }

    let shear = (R::one() - relaxed) * two_mu;
    let stress = Sym::diagonal(array![i < 3 => deviator[i].fma(shear, volumetric * bulk)]);
    let flow = Sym::diagonal(array![i < 3 => deviator[i] * relaxed]);
    (solver.result(stress, flow), Moduli { bulk, shear, along, deviator })
}

/// Solves φtr = k + 3μ Δγ. Also returns dΔγ/dφtr.
#[inline(always)]
pub fn multiplier<R: Real>(
    plasticity: &Plasticity,
    heat: Option<&Heat<R>>,
    start: &Start<R>,
    mises: R,
    three_mu: R,
) -> (MultiplierSolver<R>, R) {
    let mut solver = MultiplierSolver::new(plasticity, start, start.ratio(mises));
    if !solver.yielded.any() {
        return (solver, R::zero());
    }
    solver.begin(guess::radial(mises, three_mu, &start.flow_stress));
    loop {
        let (multiplier, conditions) = (solver.multiplier, start.conditions);
        let ((k, k_slope), by_mises) = match heat {
            Some(heat) => rarely!(R, heat.flow_stress(plasticity, conditions, multiplier, mises, three_mu)),
            None => (start.resistance(plasticity, multiplier), R::zero()),
        };
        let (resistance, give) = (solver.multiplier.fma(three_mu, k), (k_slope + three_mu).recip());
        let ratio = unless_softened(k, mises / resistance);
        let step = (mises - resistance) * give;
        if solver.is_done(&Consistency { ratio, step }) {
            solver.finish(step);
            return (solver, (-by_mises).fma(give, give));
        }
    }
}

impl<R: Real> Heat<R> {
    /// k with its slope in Δγ, and its slope in φtr. The stress is φtr − 3μ Δγ, so the work is known without a search.
    #[inline(always)]
    fn flow_stress(
        &self,
        laws: &Plasticity,
        conditions: Conditions<'_, R>,
        multiplier: R,
        mises: R,
        three_mu: R,
    ) -> ((R, R), R) {
        let conditions = Conditions { softening: R::one(), ..conditions }.held();
        let at_rest = laws.at_rest(conditions.gamma + Dual::of(multiplier));
        let (k, slope) = laws.in_motion(at_rest, conditions, Dual::of(multiplier)).pair();
        let stress = (-three_mu).fma(multiplier, mises);
        let (factor, by_temperature) =
            self.law.factor(Dual::of((stress * multiplier).fma(R::splat(self.warming), self.cold))).pair();
        let by_work = k * by_temperature * self.warming;
        ((k * factor, slope.fma(factor, by_work * (-three_mu).fma(multiplier, stress))), by_work * multiplier)
    }
}

impl<R: Real> Moduli<R> {
    #[inline(always)]
    pub fn components(&self) -> Map<R> {
        let Self { bulk, shear, along, deviator } = *self;
        let cross = shear.fma(R::splat(-1.0 / 3.0), R::splat(bulk));
        map![a, b < 6 => match (a < 3 && b < 3, a == b) {
            (true, same) => (deviator[a % 3] * deviator[b % 3]).fma(along, if same { cross + shear } else { cross }),
            (false, true) => shear * 0.5,
            (false, false) => R::zero(),
        }]
    }
}
