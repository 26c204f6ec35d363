//! The modal return for orthotropy with one mode that does not flow, no backstress and no linear term.
//!
//! With the modes η of ℂ:Etr, each mode of ζ = T/k is η/(k + Δγ λ), and ρ² = Σ λ ζ².

use super::common::{Return, Start, unless_softened};
use super::guess;
use super::over_modes::{dot, reciprocals, sum};
use super::search::{Consistency, MultiplierSolver};
use crate::material::modes::Modes;
use crate::material::{Material, Plasticity};
use crate::tensor::{Map, Mask, Mat3, Real, Sym, array, polynomial};

/// D = Σ dₐ sₐ ⊗ sₐ + `scale` r ⊗ r, over the stress modes sₐ.
pub struct Moduli<R> {
    diagonal: [R; 6],
    scale: R,
    /// The modes of r.
    relief: Sym<R>,
}

#[inline(always)]
pub fn solve<R: Real>(
    material: &Material,
    plasticity: &Plasticity,
    modes: &Modes,
    trial: &Sym<R>,
    start: &Start<R>,
) -> (Return<R>, Moduli<R>) {
    let (Sym([_, eta @ ..]), [_, lambda @ ..]) = (modes.stress.orthotropic().apply(trial), modes.lambda);
    let shares = array![a < 5 => eta[a] * lambda[a] * eta[a]];
    let mut solver = MultiplierSolver::new(plasticity, start, start.ratio(sum(shares).sqrt()));
    let mut flow = Sym::zero();
    let mut moduli = Moduli { diagonal: [R::one(); 6], scale: R::zero(), relief: Sym::zero() };
    if solver.yielded.any() {
        solver.begin(guess::orthotropic(shares, lambda, &start.flow_stress));
        let at = loop {
            let at = Iterate::new(plasticity, lambda, &eta, start, solver.multiplier);
            if solver.is_done(&at.consistency()) {
                break at;
            }
        };
        // So near the root, Newton's step on ρ² is as good, and need not wait for a square root.
        solver.finish(at.square.fma(R::splat(0.5), R::splat(-0.5)) * at.run);

        // ΔE = Δγ n, whose slopes in Δγ and in k are (k − Δγ k′) r and −Δγ r.
        let multiplier = solver.multiplier;
        let lead = (-multiplier).fma(at.k_slope, at.k);
        let rest = solver.last_step.fma(lead, -multiplier * at.rest_of_k);
        let in_modes = array![a < 5 => at.relief[a].fma(rest, at.direction[a] * multiplier)];
        flow = modes.strain.orthotropic().apply_transposed(&Sym(with_idle_mode(R::zero(), in_modes)));
        moduli = Moduli {
            diagonal: with_idle_mode(
                R::one(),
                array![a < 5 => (-multiplier * lambda[a]).fma(at.weights[a], R::one())],
            ),
            scale: R::select(solver.yielded, -lead * at.run, R::zero()),
            relief: Sym(with_idle_mode(R::zero(), at.relief)),
        };
    }
    (solver.result(material.elasticity.stiffness.orthotropic().apply(&(*trial - flow)), flow), moduli)
}

#[inline(always)]
fn with_idle_mode<R>(idle: R, [a, b, c, d, e]: [R; 5]) -> [R; 6] {
    [idle, a, b, c, d, e]
}

/// The flowing modes at one Δγ.
struct Iterate<R> {
    k: R,
    k_slope: R,
    /// The part of k that the three arrays below leave out.
    rest_of_k: R,
    /// 1/(k + Δγ λ).
    weights: [R; 5],
    /// n = λ ζ, and r = −∂n/∂k.
    direction: [R; 5],
    relief: [R; 5],
    /// ρ², and −2 over its slope in Δγ.
    square: R,
    run: R,
}

impl<R: Real> Iterate<R> {
    #[inline(always)]
    fn new(plasticity: &Plasticity, lambda: [f64; 5], eta: &[R; 5], start: &Start<R>, multiplier: R) -> Self {
        // The series gives k long before the laws do. If it proves right to 1e-9, the rest enters linearly.
        let (k, k_slope) = plasticity.flow_stress(start.gamma, multiplier, start.duration);
        let predicted = polynomial(multiplier, start.flow_stress);
        let base = R::usually((k - predicted).abs().less(k * 1e-9), predicted, k);
        let rest_of_k = k - base;

        let weights = reciprocals(array![a < 5 => multiplier.fma(R::splat(lambda[a]), base)]);
        let zeta = array![a < 5 => eta[a] * weights[a]];
        let direction = array![a < 5 => eta[a] * lambda[a] * weights[a]];
        let relief = array![a < 5 => direction[a] * weights[a]];
        let by_k = dot(relief, zeta);
        let square = (by_k * -2.0).fma(rest_of_k, dot(direction, zeta));
        let run = by_k.fma(k_slope, dot(relief, direction)).recip();
        Self { k, k_slope, rest_of_k, weights, direction, relief, square, run }
    }

    #[inline(always)]
    fn consistency(&self) -> Consistency<R> {
        let ratio = unless_softened(self.k, self.square.sqrt());
        Consistency::new(ratio, -self.square * self.run)
    }
}

impl<R: Real> Moduli<R> {
    #[inline(always)]
    pub fn matrix(&self, modes: &Modes) -> Map<R> {
        let relief = modes.stress.orthotropic().apply_transposed(&self.relief);
        modes.stress.dyads(self.diagonal).plus_dyad(&relief, &(relief * self.scale)).mirrored()
    }

    /// The components after a `turn` of the material axes.
    #[inline(always)]
    pub fn turned_components(&self, modes: &Modes, turn: &Mat3<R>) -> Map<R> {
        let stress_modes = modes.stress.orthotropic();
        let relief = Sym(stress_modes.apply_transposed(&self.relief).matrix().transformed(turn).components());
        stress_modes.turned_dyads(self.diagonal, turn).plus_dyad(&relief, &(relief * self.scale)).mirrored()
    }
}
