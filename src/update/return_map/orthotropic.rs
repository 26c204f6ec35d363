//! The modal return for orthotropy with one mode that does not flow, no backstress and no linear term.

use super::common::{Return, Start};
use super::diagonal::Problem;
use crate::material::modes::Modes;
use crate::material::{Material, Plasticity};
use crate::tensor::{Map, Mask, Mat3, Real, Sym};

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
    let (Sym([_, eta @ ..]), [_, lambda @ ..]) =
        (modes.stress.matrix.splat().apply_orthotropic(trial), modes.lambda);
    let (problem, mut solver) = Problem::new(plasticity, lambda, eta, start);
    let mut flow = Sym::zero();
    let mut moduli = Moduli { diagonal: [R::one(); 6], scale: R::zero(), relief: Sym::zero() };
    if solver.yielded.any() {
        let found = problem.solve(plasticity, start, &mut solver);
        flow = modes
            .strain
            .matrix
            .splat()
            .transpose()
            .apply_orthotropic(&Sym(with_idle_mode(R::zero(), found.strain)));
        moduli = Moduli {
            diagonal: with_idle_mode(R::one(), found.diagonal),
            scale: found.scale,
            relief: Sym(with_idle_mode(R::zero(), found.relief)),
        };
    }
    (
        solver.result(material.elasticity.stiffness.matrix.splat().apply_orthotropic(&(*trial - flow)), flow),
        moduli,
    )
}

#[inline(always)]
fn with_idle_mode<R>(idle: R, [a, b, c, d, e]: [R; 5]) -> [R; 6] {
    [idle, a, b, c, d, e]
}

impl<R: Real> Moduli<R> {
    #[inline(always)]
    pub fn matrix(&self, modes: &Modes) -> Map<R> {
        let relief = modes.stress.matrix.splat().transpose().apply_orthotropic(&self.relief);
        modes.stress.dyads(self.diagonal).plus_dyad(&relief, &(relief * self.scale)).mirrored()
    }

    /// The components after a `turn` of the material axes.
    #[inline(always)]
    pub fn turned_components(&self, modes: &Modes, turn: &Mat3<R>) -> Map<R> {
        let stress_modes = modes.stress.matrix.splat();
        let relief = Sym(stress_modes
            .transpose()
            .apply_orthotropic(&self.relief)
            .matrix()
            .transformed(turn)
            .components());
        stress_modes.turned_dyads(self.diagonal, turn).plus_dyad(&relief, &(relief * self.scale)).mirrored()
    }
}
