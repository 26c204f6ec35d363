//! The return in N modes that all flow, with no backstress and no linear term.
//!
//! With the modes η of ℂ:Etr, each mode of ζ = T/k is η/(k + Δγ λ), and ρ² = Σ λ ζ².

use super::common::{Start, unless_softened};
use super::guess;
use super::over_modes::{dot, reciprocals, sum};
use super::search::{Consistency, MultiplierSolver};
use crate::material::Plasticity;
use crate::tensor::{Real, array, polynomial};

/// ΔE, and D = Σ dₐ sₐ ⊗ sₐ + `scale` r ⊗ r, in the modes.
pub struct Flow<R, const N: usize> {
    pub strain: [R; N],
    pub diagonal: [R; N],
    pub scale: R,
    /// r.
    pub relief: [R; N],
}

pub struct Problem<R, const N: usize> {
    lambda: [f64; N],
    eta: [R; N],
    /// Of k²ρ² at Δγ = 0.
    shares: [R; N],
}

impl<R: Real, const N: usize> Problem<R, N> {
    #[inline(always)]
    pub fn new(
        plasticity: &Plasticity,
        lambda: [f64; N],
        eta: [R; N],
        start: &Start<R>,
    ) -> (Self, MultiplierSolver<R>) {
        let shares = array![a < N => eta[a] * lambda[a] * eta[a]];
        (
            Self { lambda, eta, shares },
            MultiplierSolver::new(plasticity, start, start.ratio(sum(shares).sqrt())),
        )
    }

    /// For a `solver` in which some lane yields.
    #[inline(always)]
    pub fn solve(
        &self,
        plasticity: &Plasticity,
        start: &Start<R>,
        solver: &mut MultiplierSolver<R>,
    ) -> Flow<R, N> {
        let Self { lambda, eta, shares } = *self;
        solver.begin(guess::diagonal(shares, lambda, &start.flow_stress));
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
        Flow {
            strain: array![a < N => at.relief[a].fma(rest, at.direction[a] * multiplier)],
            diagonal: array![a < N => (-multiplier * lambda[a]).fma(at.weights[a], R::one())],
            scale: R::select(solver.yielded, -lead * at.run, R::zero()),
            relief: at.relief,
        }
    }
}

/// The flowing modes at one Δγ.
struct Iterate<R, const N: usize> {
    k: R,
    k_slope: R,
    /// The part of k that the three arrays below leave out.
    rest_of_k: R,
    /// 1/(k + Δγ λ).
    weights: [R; N],
    /// n = λ ζ, and r = −∂n/∂k.
    direction: [R; N],
    relief: [R; N],
    /// ρ², and −2 over its slope in Δγ.
    square: R,
    run: R,
}

impl<R: Real, const N: usize> Iterate<R, N> {
    #[inline(always)]
    fn new(plasticity: &Plasticity, lambda: [f64; N], eta: &[R; N], start: &Start<R>, multiplier: R) -> Self {
        // The series gives k long before the laws do. If it proves right to 1e-9, the rest enters linearly.
        let (k, k_slope) = start.resistance(plasticity, multiplier);
        let predicted = polynomial(multiplier, start.flow_stress);
        let base = R::usually((k - predicted).abs().less(k * 1e-9), predicted, k);
        let rest_of_k = k - base;

        let weights = reciprocals(array![a < N => multiplier.fma(R::splat(lambda[a]), base)]);
        let zeta = array![a < N => eta[a] * weights[a]];
        let direction = array![a < N => eta[a] * lambda[a] * weights[a]];
        let relief = array![a < N => direction[a] * weights[a]];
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
