//! Which return a material takes.

use super::common::{Return, Start, elastic};
use super::{convex, modal, orthotropic, stiffening};
use crate::material::Material;
use crate::tensor::{Map, Mask, Real, Sym, array, compiled};

/// Returns T, and writes D = dT/dEtr to `moduli`.
#[inline(always)]
pub fn return_map<R: Real>(
    material: &Material,
    trial: &Sym<R>,
    start: &Start<R>,
    moduli: Option<&mut Map<R>>,
) -> Return<R> {
    let has_closed_form = start.plasticity.is_none_or(|plasticity| plasticity.modes.is_some());
    if has_closed_form && material.stiffening.is_none() {
        linear_return(material, R::one(), trial, start, moduli)
    } else {
        point_by_point(material, trial, start, moduli)
    }
}

/// The return for the stiffness g ℂ, where the stress has a closed form.
#[inline(always)]
fn linear_return<R: Real>(
    material: &Material,
    g: R,
    trial: &Sym<R>,
    start: &Start<R>,
    moduli: Option<&mut Map<R>>,
) -> Return<R> {
    let Some((plasticity, Some(modes))) = start.plasticity.map(|it| (it, &it.modes)) else {
        return elastic(material, g, trial, moduli);
    };
    if !plasticity.plain_orthotropic || material.stiffening.is_some() {
        return modal::solve(material, plasticity, modes, g, trial, start, moduli);
    }
    compiled!(R, {
        let (result, factors) = orthotropic::solve(material, plasticity, modes, trial, start);
        if let Some(moduli) = moduli {
            *moduli = factors.matrix(modes);
        }
        result
    })
}

/// The return of one point for the stiffness g ℂ.
#[inline(always)]
fn single_return<R: Real<Mask = bool>>(
    material: &Material,
    g: R,
    trial: &Sym<R>,
    start: &Start<R>,
    moduli: Option<&mut Map<R>>,
) -> Return<R> {
    match start.plasticity {
        Some(plasticity) if plasticity.modes.is_none() => {
            convex::solve(material, plasticity, g, trial, start, moduli)
        }
        _ => linear_return(material, g, trial, start, moduli),
    }
}

/// Laws whose iterations differ too much from point to point take the lanes in turn.
#[inline(always)]
fn point_by_point<R: Real>(
    material: &Material,
    trial: &Sym<R>,
    start: &Start<R>,
    mut moduli: Option<&mut Map<R>>,
) -> Return<R> {
    compiled!(R, {
        let (stress, flow, converged) = (Sym::zero(), Sym::zero(), Mask::splat(false));
        let mut all = Return { stress, flow, multiplier: R::zero(), converged, iterations: 0 };
        for lane in 0..R::LANES {
            let (trial, mut own_moduli) = (trial.lane(lane).splat::<R::Single>(), Map::zero());
            let start = Start {
                plasticity: start.plasticity,
                gamma: R::Single::splat(start.gamma.lane(lane)),
                flow_stress: array![n < 6 => Real::splat(start.flow_stress[n].lane(lane))],
                records: start.records.lane(lane),
                duration: start.duration,
                yield_tolerance: start.yield_tolerance,
            };
            let one = match &material.stiffening {
                Some(law) => stiffening::solve(
                    law,
                    &trial,
                    &mut own_moduli,
                    #[inline(always)]
                    |g, moduli| single_return(material, g, &trial, &start, Some(moduli)),
                ),
                None => single_return(
                    material,
                    Real::one(),
                    &trial,
                    &start,
                    moduli.is_some().then_some(&mut own_moduli),
                ),
            };
            all.stress.set_lane(lane, &one.stress.lane(0));
            all.flow.set_lane(lane, &one.flow.lane(0));
            all.multiplier.set_lane(lane, one.multiplier.lane(0));
            Mask::set_lane(&mut all.converged, lane, one.converged);
            all.iterations = all.iterations.max(one.iterations);
            if let Some(moduli) = &mut moduli {
                moduli.set_lane(lane, &own_moduli);
            }
        }
        all
    })
}
