//! The return for isotropic elasticity and von Mises, in principal strains. The five modes that flow
//! are then alike, and ρ = φtr/(k + 3μ Δγ).

use super::common::{Return, Start, unless_softened};
use super::guess;
use super::search::{Consistency, MultiplierSolver};
use crate::material::{Material, Plasticity};
use crate::tensor::{Map, Mask, Real, Sym, array, dot, map};

/// What changes k during the return. The stress at a given Δγ is φtr − 3μ Δγ, so its heat is known too.
pub trait Softening<R> {
    fn apply(&self, flow_stress: (R, R), multiplier: R, mises: R, three_mu: R) -> (R, R);
}

/// Nothing does.
impl<R> Softening<R> for () {
    #[inline(always)]
    fn apply(&self, flow_stress: (R, R), _: R, _: R, _: R) -> (R, R) {
        flow_stress
    }
}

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
    softening: &impl Softening<R>,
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
    let (solver, give) = multiplier(plasticity, softening, start, mises, three_mu);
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

/// Solves φtr = k + 3μ Δγ. Also returns 1/(k′ + 3μ).
#[inline(always)]
pub fn multiplier<R: Real>(
    plasticity: &Plasticity,
    softening: &impl Softening<R>,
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
        let unsoftened = plasticity.flow_stress(start.gamma, solver.multiplier, start.clock);
        let (k, k_slope) = softening.apply(unsoftened, solver.multiplier, mises, three_mu);
        let (resistance, give) = (solver.multiplier.fma(three_mu, k), (k_slope + three_mu).recip());
        let ratio = unless_softened(k, mises / resistance);
        let step = (mises - resistance) * give;
        if solver.is_done(&Consistency { ratio, step }) {
            solver.finish(step);
            return (solver, give);
        }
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
