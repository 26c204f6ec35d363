//! The return to a quadratic surface, in the basis that makes ℂ and ℕ diagonal.
//!
//! With η = ℂ:Etr − recalled backstress and A = ℂ + h 𝕀, the relative stress is ξ = η − Δγ A:n. Mode
//! by mode, ζ = ξ/k = (η − Δγ A βL/k)/(k + Δγ A λ), so the yield condition is one equation in Δγ.

use super::common::{Return, Start, elastic, unless_softened};
use super::search::{Consistency, MultiplierSolver};
use crate::material::modes::Modes;
use crate::material::surface::gauge;
use crate::material::{Material, Plasticity, kinematic};
use crate::tensor::{Map, Mask, Real, Sym, array, compiled};

/// The modes at one Δγ. Slopes are in Δγ.
struct Iterate<R> {
    consistency: Consistency<R>,
    /// 1/(k + Δγ A λ).
    weight: [R; 6],
    /// n.
    direction: Sym<R>,
    direction_slope: Sym<R>,
    /// The surface's normal, and the slope of ρ, on a common scale.
    normal: Sym<R>,
    descent: R,
}

#[inline(always)]
pub fn solve<R: Real>(
    material: &Material,
    plasticity: &Plasticity,
    modes: &Modes,
    trial: &Sym<R>,
    start: &Start<R>,
    moduli: Option<&mut Map<R>>,
) -> Return<R> {
    compiled!(R, {
        let strain = modes.stress.apply(trial);
        let [k, k_slope, ..] = start.flow_stress;
        let mut at = evaluate(modes, &strain, start, R::zero(), (k, k_slope));
        let mut solver = MultiplierSolver::new(plasticity, start, at.consistency.ratio);
        if !solver.yielded.any() {
            return solver.result(elastic(material, trial, moduli).stress, Sym::zero());
        }
        solver.begin(at.consistency.step);
        loop {
            let flow_stress = start.resistance(plasticity, solver.multiplier);
            at = evaluate(modes, &strain, start, solver.multiplier, flow_stress);
            if solver.is_done(&at.consistency) {
                break;
            }
        }
        solver.finish(at.consistency.step);
        let MultiplierSolver { multiplier, last_step, yielded, .. } = solver;

        let flow_slope = at.direction.plus(multiplier, &at.direction_slope);
        let flow = modes.strain.apply_transposed(&(at.direction * multiplier).plus(last_step, &flow_slope));

        // D = Σ dₐ sₐ ⊗ sₐ − ℂ:∂ΔE/∂Δγ ⊗ dΔγ/dEtr.
        if let Some(moduli) = moduli {
            let diagonal = array![a < 6 => (-multiplier * modes.lambda[a]).fma(at.weight[a], R::one())];
            let scale = R::select(yielded, at.descent.recip(), R::zero());
            let left = modes.stress.apply_transposed(&flow_slope);
            let right =
                modes.stress.apply_transposed(&Sym(array![a < 6 => at.normal[a] * at.weight[a]])) * scale;
            let tangent = modes.stress.dyads(diagonal).plus_dyad(&left, &right);
            *moduli = if material.has_symmetric_tangent() { tangent.mirrored() } else { tangent };
            if !yielded.all() {
                *moduli = Map::select(yielded, moduli, &material.elasticity.stiffness.matrix.splat());
            }
        }
        solver.result(material.elasticity.stiffness.apply(&(*trial - flow)), flow)
    })
}

#[inline(always)]
fn evaluate<R: Real>(
    modes: &Modes,
    strain: &Sym<R>,
    start: &Start<R>,
    multiplier: R,
    (k, k_slope): (R, R),
) -> Iterate<R> {
    let lambda = array![a < 6 => R::splat(modes.lambda[a])];

    // ζ = drive/(k + reach λ).
    let (mut drive, mut drive_slope) = (*strain, Sym::zero());
    let (mut reach, mut reach_slope) = (Sym([multiplier; 6]), Sym([R::one(); 6]));
    if !start.backstresses.is_empty() {
        let (back, metric) =
            (kinematic::sum(start.backstresses, start.records, multiplier), Sym(modes.metric).splat());
        drive = drive - modes.strain.apply(&back.recalled);
        drive_slope = drive_slope - modes.strain.apply(&back.recalled_slope);
        reach = reach.plus(multiplier * back.modulus, &metric);
        reach_slope = reach_slope.plus(multiplier.fma(back.modulus_slope, back.modulus), &metric);
    }
    // L/k, β and the slope of ln k.
    let mut linear = None;
    if let Some(term) = &modes.linear {
        linear = Some((term.lifted::<R>().0 * k.recip(), R::tabulated(term.beta), k_slope / k));
    }
    if let Some((l, beta, growth)) = linear {
        drive = drive.plus(-beta, &Sym(array![a < 6 => reach[a] * l[a]]));
        drive_slope =
            drive_slope.plus(-beta, &Sym(array![a < 6 => (reach_slope[a] - reach[a] * growth) * l[a]]));
    }

    let weight = array![a < 6 => reach[a].fma(lambda[a], k).recip()];
    let zeta = Sym(array![a < 6 => drive[a] * weight[a]]);
    let zeta_slope = Sym(array![a < 6 => {
        let widening = -reach_slope[a].fma(lambda[a], k_slope);
        weight[a] * zeta[a].fma(widening, drive_slope[a])
    }]);
    let mut direction = Sym(array![a < 6 => zeta[a] * lambda[a]]);
    let mut direction_slope = Sym(array![a < 6 => zeta_slope[a] * lambda[a]]);

    // ρ² = q + p ρ, with q = ζ:ℕ:ζ and p = L:ζ/k.
    let q = direction.dot(&zeta);
    let (mut normal, mut descent) = (direction, direction.dot(&zeta_slope));
    let (ratio, run) = if let Some((l, beta, growth)) = linear {
        let p = l.dot(&zeta);
        let ratio = gauge(q, p);
        normal = normal.plus(ratio * 0.5, &l);
        descent = normal.dot(&zeta_slope) - ratio * p * growth * 0.5;
        direction = direction.plus(beta, &l);
        direction_slope = direction_slope.plus(-beta * growth, &l);
        (ratio, ratio * (ratio - p * 0.5) / descent)
    } else {
        (q.sqrt(), q / descent)
    };
    let ratio = unless_softened(k, ratio);
    Iterate { consistency: Consistency::new(ratio, run), weight, direction, direction_slope, normal, descent }
}
