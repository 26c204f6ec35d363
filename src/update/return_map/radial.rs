//! The return for isotropic elasticity and von Mises, in principal strains. The five modes that flow
//! are then alike, and ρ = φtr/(k + 3μ Δγ).

use super::search::{Consistency, MultiplierSolver};
use super::{Return, Start};
use crate::material::{Material, Plasticity};
use crate::tensor::{Mat6, Real, Sym, array, dot, mat6};

#[inline(always)]
pub fn solve<R: Real>(
    material: &Material,
    plasticity: &Plasticity,
    trial: [R; 3],
    start: &Start<R>,
    moduli: Option<&mut Mat6<R>>,
) -> Return<R> {
    let stiffness = &material.elasticity.stiffness.matrix;
    let (two_mu, bulk) = (stiffness[3][3], stiffness[0][1] + stiffness[3][3] / 3.0);
    let volumetric = trial[0] + trial[1] + trial[2];
    let deviator = array![i < 3 => volumetric.fma(R::splat(-1.0 / 3.0), trial[i])];
    let mises = (dot(deviator, deviator) * (1.5 * two_mu * two_mu)).sqrt();
    let inverse_mises = mises.recip();

    let (mut solver, mut flow_stress) = (MultiplierSolver::new(plasticity, start), start.flow_stress);
    let hardening = loop {
        let (k, k_slope) = flow_stress;
        let (resistance, hardening) =
            (solver.multiplier.fma(R::splat(1.5 * two_mu), k), k_slope + 1.5 * two_mu);
        let ratio = R::select(k.above(0.0), mises / resistance, R::splat(f64::NAN));
        let step = (mises - resistance) / hardening;
        if solver.is_done(&Consistency { ratio, step }) {
            break hardening;
        }
        flow_stress = plasticity.flow_stress(start.gamma, solver.multiplier, start.duration);
    };

    // The share of the trial deviator that flows.
    let multiplier = solver.multiplier + solver.last_step;
    let relaxed = R::select(solver.yielded, multiplier * inverse_mises * (1.5 * two_mu), R::zero());
    let shear = (R::one() - relaxed) * two_mu;
    if let Some(moduli) = moduli {
        // D = K I ⊗ I + 2μ (1 − relaxed) ℙ − 2μ (3μ/(3μ + k′) − relaxed) N ⊗ N, for the unit deviator N.
        let along = (relaxed - R::splat(1.5 * two_mu) / hardening) * inverse_mises * inverse_mises;
        let along = R::select(solver.yielded, along * (1.5 * two_mu.powi(3)), R::zero());
        let cross = shear.fma(R::splat(-1.0 / 3.0), R::splat(bulk));
        *moduli = mat6![a, b => match (a < 3 && b < 3, a == b) {
            (true, same) => (deviator[a % 3] * deviator[b % 3]).fma(along, if same { cross + shear } else { cross }),
            (false, true) => shear,
            (false, false) => R::zero(),
        }];
    }
    Return {
        stress: Sym::diagonal(array![i < 3 => deviator[i].fma(shear, volumetric * bulk)]),
        flow: Sym::diagonal(array![i < 3 => deviator[i] * relaxed]),
        multiplier,
        converged: solver.converged(),
        iterations: solver.iterations,
    }
}
