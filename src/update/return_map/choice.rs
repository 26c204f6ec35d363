//! Which closed form a material takes.

use super::common::{Return, Start, elastic};
use super::{convex, modal, orthotropic, sheet};
use crate::material::sheet::Sheet;
use crate::material::{Material, Plasticity};
use crate::tensor::{Map, Real, Sym, array, compiled};

/// Writes D = dT/dEtr to `moduli`. In plane stress, with `normal` = e₃ ⊗ e₃, also gives the strain to add along that.
/// It is only the elastic one, and so a guess, unless the material is plastic and has a `Sheet`.
#[inline(always)]
pub fn return_map<R: Real>(
    material: &Material,
    trial: &Sym<R>,
    normal: Option<&Sym<R>>,
    start: &Start<R>,
    moduli: Option<&mut Map<R>>,
) -> (Return<R>, R) {
    let (mut trial, mut thickness) = (*trial, R::zero());
    if let Some(normal) = normal {
        if let Some((laws, sheet)) = start.plasticity.zip(material.sheet()) {
            return compiled!(R, in_plane(laws, sheet, &trial, normal, start, moduli));
        }
        thickness = elastic_thickness(material, &trial, normal);
        trial = trial.plus(thickness, normal);
    }
    (in_space(material, &trial, start, moduli), thickness)
}

/// The strain along `normal` that leaves no stress there.
#[inline(always)]
pub fn elastic_thickness<R: Real>(material: &Material, trial: &Sym<R>, normal: &Sym<R>) -> R {
    let response = material.elasticity.stiffness.apply(normal);
    -response.dot(trial) / response.dot(normal)
}

#[inline(always)]
fn in_space<R: Real>(
    material: &Material,
    trial: &Sym<R>,
    start: &Start<R>,
    moduli: Option<&mut Map<R>>,
) -> Return<R> {
    let Some(plasticity) = start.plasticity else { return elastic(material, trial, moduli) };
    let is_fixed = start.backstresses.is_empty();
    let Some(modes) = material.modes().filter(|modes| is_fixed || modes.are_orthogonal()) else {
        return convex::solve(&material.elasticity, plasticity, trial, start, moduli);
    };
    if !(is_fixed && material.derived.plain_orthotropic) {
        return modal::solve(material, plasticity, modes, trial, start, moduli);
    }
    compiled!(R, {
        let (result, factors) = orthotropic::solve(material, plasticity, modes, trial, start);
        if let Some(moduli) = moduli {
            *moduli = factors.matrix(modes);
        }
        result
    })
}

#[inline(always)]
fn in_plane<R: Real>(
    plasticity: &Plasticity,
    laws: &Sheet,
    trial: &Sym<R>,
    normal: &Sym<R>,
    start: &Start<R>,
    moduli: Option<&mut Map<R>>,
) -> (Return<R>, R) {
    let (deviators, mut own) = (laws.basis::<R>(), Map::zero());
    let stresses = array![a < 3 => deviators[a].shifted(-deviators[a].dot(normal))];
    let coordinates = Sym(array![a < 3 => stresses[a].dot(trial)]);
    let Return { stress, flow, multiplier, converged, iterations } =
        sheet::solve(laws, plasticity, &coordinates, start, moduli.is_some().then_some(&mut own));
    if let Some(moduli) = moduli {
        let rows = array![a < 3 => Sym(own[a]).combination(&stresses).0];
        *moduli = Map(R::dyads(&array![a < 3 => stresses[a].0], &rows));
    }
    let thickness = stress.dot(&laws.elastic_thickness.splat()) + flow.dot(&laws.plastic_thickness.splat());
    let (stress, flow) = (stress.combination(&stresses), flow.combination(&deviators));
    (Return { stress, flow, multiplier, converged, iterations }, thickness - trial.dot(normal))
}
