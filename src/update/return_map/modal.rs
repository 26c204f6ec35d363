//! The return to a quadratic surface, in the basis that makes ℂ and ℕ diagonal.
//!
//! With η = g ℂ:Etr − recalled backstress and A = g ℂ + h 𝕀, the relative stress is ξ = η − Δγ A:n. Mode
//! by mode, ζ = ξ/k = (η − Δγ A βL/k)/(k + Δγ A λ), so the yield condition is one equation in Δγ.

use super::search::{Consistency, MultiplierSolver};
use super::{Return, Start, guess};
use crate::material::modes::Modes;
use crate::material::surface::gauge;
use crate::material::{Material, Plasticity};
use crate::tensor::{Mask, Mat3, Mat6, Real, Sym, array, reciprocals, sum};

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
    /// ρ².
    square: R,
}

/// D = Σ dₐ sₐ ⊗ sₐ + `scale` `left` ⊗ `right`, whose last term is −g ℂ:∂ΔE/∂Δγ ⊗ dΔγ/dEtr. All are in modes.
pub struct Moduli<R> {
    diagonal: [R; 6],
    scale: R,
    left: Sym<R>,
    right: Sym<R>,
}

/// `PLAIN` promises g = 1, orthotropy, no backstress and no linear term, and only removes terms that are zero.
#[inline(always)]
pub fn solve<R: Real, const PLAIN: bool>(
    material: &Material,
    plasticity: &Plasticity,
    modes: &Modes,
    g: R,
    trial: &Sym<R>,
    start: &Start<R>,
) -> (Return<R>, Moduli<R>) {
    let g = if PLAIN { R::one() } else { g };
    let (strain, zero) = (modes.stress.apply_as::<R, PLAIN>(trial), R::zero());
    let mut solver;
    if PLAIN {
        let shares = array![a < 6 => strain[a] * modes.lambda[a] * strain[a]];
        solver = MultiplierSolver::new(plasticity, start, start.ratio(sum(shares).sqrt()));
        if solver.yielded.any() {
            solver.begin(guess::modal(shares, modes.lambda, &start.flow_stress));
        }
    } else {
        let [k, k_slope, ..] = start.flow_stress;
        let at = evaluate::<R, PLAIN>(plasticity, modes, g, &strain, start, zero, (k, k_slope));
        solver = MultiplierSolver::new(plasticity, start, at.consistency.ratio);
        solver.begin(at.consistency.step);
    }

    let mut flow = Sym::zero();
    let mut moduli = Moduli { diagonal: [g; 6], scale: zero, left: flow, right: flow };
    if solver.yielded.any() {
        let (at, (k, k_slope)) = loop {
            let flow_stress = plasticity.flow_stress(start.gamma, solver.multiplier, start.duration);
            let at =
                evaluate::<R, PLAIN>(plasticity, modes, g, &strain, start, solver.multiplier, flow_stress);
            if solver.is_done(&at.consistency) {
                break (at, flow_stress);
            }
        };
        if PLAIN {
            // So near the root, Newton's step on ρ² is as good, and need not wait for a square root.
            solver.finish(at.square.fma(R::splat(-0.5), R::splat(0.5)) * at.descent.recip());
        } else {
            solver.finish(at.consistency.step);
        }
        let MultiplierSolver { multiplier, last_step, yielded, .. } = solver;
        let right = Sym(array![a < 6 => at.normal[a] * at.weight[a]]);
        // ∂ΔE/∂Δγ = `lead` `left`.
        let (lead, left) = if PLAIN {
            ((-multiplier).fma(k_slope, k), right)
        } else {
            (R::one(), at.direction.plus(multiplier, &at.direction_slope))
        };
        flow = modes
            .strain
            .apply_transposed_as::<R, PLAIN>(&(at.direction * multiplier).plus(last_step * lead, &left));
        let diagonal = array![a < 6 => g * (-multiplier * g * modes.lambda[a]).fma(at.weight[a], R::one())];
        moduli = Moduli {
            diagonal,
            scale: R::select(yielded, g * g * lead * at.descent.recip(), zero),
            left,
            right,
        };
    }
    let result = Return {
        stress: material.elasticity.stiffness.apply_as::<R, PLAIN>(&(*trial - flow)) * g,
        flow,
        multiplier: solver.multiplier + solver.last_step,
        converged: solver.converged(),
        iterations: solver.iterations,
    };
    (result, moduli)
}

impl<R: Real> Moduli<R> {
    #[inline(always)]
    pub fn matrix(&self, modes: &Modes, symmetric: bool) -> Mat6<R> {
        let (left, right) =
            (modes.stress.apply_transposed(&self.left), modes.stress.apply_transposed(&self.right));
        let matrix = modes.stress.dyads(self.diagonal).plus_dyad(&left, &(right * self.scale));
        if symmetric { matrix.mirrored() } else { matrix }
    }

    /// The components after a `turn` of the material axes, for orthotropic modes and a plain return.
    #[inline(always)]
    pub fn turned_components(&self, modes: &Modes, turn: &Mat3<R>) -> Mat6<R> {
        let normal = Sym(modes
            .stress
            .apply_transposed_as::<R, true>(&self.right)
            .matrix()
            .transformed(turn)
            .components());
        modes.stress.turned_dyads(self.diagonal, turn).plus_dyad(&normal, &(normal * self.scale)).mirrored()
    }
}

#[inline(always)]
fn evaluate<R: Real, const PLAIN: bool>(
    plasticity: &Plasticity,
    modes: &Modes,
    g: R,
    strain: &Sym<R>,
    start: &Start<R>,
    multiplier: R,
    (k, k_slope): (R, R),
) -> Iterate<R> {
    let lambda = array![a < 6 => R::splat(modes.lambda[a])];

    // ζ = drive/(k + reach λ).
    let (mut drive, mut drive_slope) = (*strain * g, Sym::zero());
    let (mut reach, mut reach_slope) = (Sym([multiplier * g; 6]), Sym([g; 6]));
    if !PLAIN && !plasticity.backstresses.is_empty() {
        let (back, metric) =
            (start.records.backstress_sum(&plasticity.backstresses, multiplier), Sym(modes.metric).splat());
        drive = drive - modes.strain.apply(&back.recalled);
        drive_slope = drive_slope - modes.strain.apply(&back.recalled_slope);
        reach = reach.plus(multiplier * back.modulus, &metric);
        reach_slope = reach_slope.plus(multiplier.fma(back.modulus_slope, back.modulus), &metric);
    }
    // L/k, β and the slope of ln k.
    let linear = match &modes.linear {
        Some(term) if !PLAIN => Some((term.tensor.splat() * k.recip(), R::splat(term.beta), k_slope / k)),
        _ => None,
    };
    if let Some((l, beta, growth)) = linear {
        drive = drive.plus(-beta, &Sym(array![a < 6 => reach[a] * l[a]]));
        drive_slope =
            drive_slope.plus(-beta, &Sym(array![a < 6 => (reach_slope[a] - reach[a] * growth) * l[a]]));
    }

    let weight = reciprocals(array![a < 6 => reach[a].fma(lambda[a], k)]);
    let zeta = Sym(array![a < 6 => drive[a] * weight[a]]);
    let zeta_slope = Sym(array![a < 6 => {
        let widening = -reach_slope[a].fma(lambda[a], k_slope);
        weight[a] * if PLAIN { zeta[a] * widening } else { zeta[a].fma(widening, drive_slope[a]) }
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
        let run = q * descent.recip();
        (q.sqrt(), run)
    };
    let step = Consistency::new(ratio, run).step;
    let ratio = R::select(k.above(0.0), ratio, R::splat(f64::NAN));
    Iterate {
        consistency: Consistency { ratio, step },
        weight,
        direction,
        direction_slope,
        normal,
        descent,
        square: q,
    }
}
