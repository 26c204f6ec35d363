//! Plane stress, as a wrapper around the return: T₃₃ = 0 fixes the trial thickness strain.

use super::return_map::search::{Bracket, MOST_STEPS};
use super::return_map::{Return, Start, return_map};
use crate::material::Material;
use crate::tensor::{Map, Mask, Real, Sym, compiled};

/// The return with no stress along `normal` = e₃ ⊗ e₃, its condensed moduli, and the strain to add to
/// `trial` along it.
#[inline(always)]
pub fn solve<R: Real>(
    material: &Material,
    g: f64,
    trial: &Sym<R>,
    normal: &Sym<R>,
    start: &Start<R>,
    moduli: &mut Map<R>,
) -> (Return<R>, R) {
    compiled!(R, {
        let response = material.elasticity.stiffness.apply(normal);
        let mut thickness = -response.dot(trial) / response.dot(normal);
        let tolerance = (trial.dot(trial).sqrt() + thickness.abs()) * 1e-13;
        let mut bracket = Bracket::<R>::above(f64::NEG_INFINITY);
        let (mut searching, mut iterations, mut steps) = (R::Mask::splat(true), 0, 0);
        loop {
            let full = return_map(material, g, &trial.plus(thickness, normal), start, Some(moduli));
            let column = moduli.apply(normal);
            let (residual, compliance) = (full.stress.dot(normal), column.dot(normal).recip());
            let step = -residual * compliance;
            let settled = step.abs().at_most(tolerance) | bracket.width().at_most(tolerance);
            searching = searching & !settled & full.converged & step.abs().below(f64::INFINITY);
            (iterations, steps) = (iterations + full.iterations, steps + 1);

            if !searching.any() || steps == MOST_STEPS {
                let row = moduli.transpose().apply(normal);
                *moduli = moduli.plus_dyad(&column, &(row * -compliance));
                let stress = full.stress.plus(step, &column);
                return (
                    Return { stress, converged: full.converged & settled, iterations, ..full },
                    thickness,
                );
            }
            bracket.narrow(thickness, residual.below(0.0));
            thickness = R::select(searching, bracket.guard(thickness + step), thickness);
        }
    })
}
