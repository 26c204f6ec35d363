//! Which return a material takes.

use super::common::{Return, Start, elastic};
use super::convex::{self, Solid};
use super::{modal, orthotropic, stiffening};
use crate::material::Material;
use crate::material::stiffening::Stiffening;
use crate::tensor::{Map, Real, Sym, compiled};

/// Returns T for the stiffness g ℂ, and writes D = dT/dEtr to `moduli`.
#[inline(always)]
pub fn return_map<R: Real>(
    material: &Material,
    g: f64,
    trial: &Sym<R>,
    start: &Start<R>,
    mut moduli: Option<&mut Map<R>>,
) -> Return<R> {
    let Some(law) = &material.stiffening else { return linear_return(material, g, trial, start, moduli) };
    // Its iterations differ too much from point to point, so the lanes go in turn.
    compiled!(R, {
        let mut all = Return::without_flow(Sym::zero());
        for lane in 0..R::LANES {
            let mut own_moduli = Map::zero();
            all.set_lane(
                lane,
                &stiffening_return(material, law, g, &trial.lane(lane), &start.lane(lane), &mut own_moduli),
            );
            if let Some(moduli) = &mut moduli {
                moduli.set_lane(lane, &own_moduli);
            }
        }
        all
    })
}

#[inline(never)]
fn stiffening_return(
    material: &Material,
    law: &Stiffening,
    g: f64,
    trial: &Sym<f64>,
    start: &Start<f64>,
    moduli: &mut Map<f64>,
) -> Return<f64> {
    stiffening::solve(law, trial, moduli, |own, moduli| {
        linear_return(material, g * own, trial, start, Some(moduli))
    })
}

/// The same without stiffening.
#[inline(always)]
fn linear_return<R: Real>(
    material: &Material,
    g: f64,
    trial: &Sym<R>,
    start: &Start<R>,
    moduli: Option<&mut Map<R>>,
) -> Return<R> {
    let Some(plasticity) = start.plasticity else { return elastic(material, R::splat(g), trial, moduli) };
    let Some(modes) = material.modes() else {
        return convex::solve(
            Solid { elasticity: &material.elasticity, g },
            plasticity,
            trial,
            start,
            moduli,
        );
    };
    if !material.derived.plain_orthotropic || g != 1.0 {
        return modal::solve(material, plasticity, modes, R::splat(g), trial, start, moduli);
    }
    compiled!(R, {
        let (result, factors) = orthotropic::solve(material, plasticity, modes, trial, start);
        if let Some(moduli) = moduli {
            *moduli = factors.matrix(modes);
        }
        result
    })
}
