//! Von Mises with softening, heating and failure, and no tangent: Johnson and Cook's case in an explicit code.

use crate::material::effects::softening::ThermalSoftening;
use crate::material::{Kind, Material, Measure};
use crate::tensor::{Mask, Real, Sym, array};
use crate::update::history::{Flow, History};
use crate::update::plastic_flow::coaxial_increment;
use crate::update::point::{Outcome, Point};
use crate::update::return_map::radial::{self, Softening};
use crate::update::trial::Trial;

pub fn suits(material: &Material) -> bool {
    let effects = &material.effects;
    material.derived.kind == Kind::VonMises
        && material.temperatures.as_ref().is_none_or(|all| all.segments[0].ends[0] == all.segments[0].ends[1])
        && material.plasticity.as_ref().is_some_and(|laws| laws.viscosity.is_none_or(|it| it.creep.is_none()))
        && effects.falling_modulus.is_none()
        && effects.output.is_none()
}

struct Heat<R: Real> {
    law: Option<ThermalSoftening>,
    /// At the start.
    temperature: R,
    warming: f64,
    history: History<R>,
    length: R,
}

impl<R: Real> Softening<R> for Heat<R> {
    #[inline(always)]
    fn apply(&self, (k, slope): (R, R), multiplier: R, mises: R, three_mu: R) -> (R, R) {
        let Some(law) = &self.law else { return (k, slope) };
        let (damage, damage_slope) = self.history.damage(multiplier, self.length);
        let (stress, intact) = ((-three_mu).fma(multiplier, mises), R::one() - damage);
        let work_slope = (-three_mu).fma(multiplier, stress).fma(intact, -stress * multiplier * damage_slope);
        let (factor, by_temperature) =
            law.factor((stress * multiplier * intact).fma(R::splat(self.warming), self.temperature));
        (k * factor, slope.fma(factor, k * by_temperature * work_slope * self.warming))
    }
}

/// Also returns the new history, and the lanes that are molten, whose Δγ is given as zero.
#[inline(always)]
pub fn advance<R: Real>(point: &Point<'_, R>, length: R) -> (Outcome<R>, History<R>, R::Mask) {
    let Point { material, settings, ref old, .. } = *point;
    let plasticity = material.plasticity.as_ref().expect("this route is for plastic materials");
    let (effects, history) = (&material.effects, History::<R>::load(old.records));
    let cold = history.rise + point.temperature.unwrap_or(R::zero());
    let heat =
        Heat { law: effects.softening, temperature: cold, warming: effects.warming(), history, length };

    let trial = Trial::new(
        &point.deformation,
        settings.form.has_gradient(),
        &old.plastic,
        Measure::Logarithmic,
        false,
    );
    let mut start = point.start(Some(plasticity));
    if let Some(law) = &heat.law {
        let factor = law.factor(cold).0;
        start.flow_stress = array![n < 6 => start.flow_stress[n] * factor];
    }
    let (mut local, _) = radial::solve(material, plasticity, &heat, trial.strain, &start);

    let melting = heat.law.map_or(f64::INFINITY, |law| law.scale.melting);
    let undamaged = local.stress.dot(&local.flow);
    let work = R::select(
        cold.below(melting),
        undamaged * (R::one() - history.damage(local.multiplier, length).0),
        R::zero(),
    );
    let temperature = work.fma(R::splat(heat.warming), cold);
    let molten = R::splat(melting).at_most(temperature);
    let (multiplier, flow_stress) =
        (R::select(molten, R::zero(), local.multiplier), undamaged / local.multiplier);
    let history = history.after(
        material,
        &settings.clock,
        &Flow { stress: local.stress, multiplier, flow_stress, work, temperature, length },
    );
    let strain = Sym::diagonal(trial.strain);
    if molten.any() {
        local.flow =
            Sym::select(molten, &(strain.deviator() * R::splat(1.0 - ThermalSoftening::FLOOR)), &local.flow);
        local.stress =
            Sym::select(molten, &material.elasticity.stiffness.apply(&(strain - local.flow)), &local.stress);
    }

    let intact = R::one() - history.damage(R::zero(), length).0;
    let energy = [local.stress.dot(&(strain - local.flow)) * intact * 0.5, work];
    let (flowed, mut plastic) = (multiplier.above(0.0) | molten, old.plastic);
    if flowed.any() {
        plastic =
            point.plastic_after(&trial.vectors.orthonormal_dyads(coaxial_increment(&local.flow)), flowed);
    }
    let stress = trial.coaxial_host_stress(array![i < 3 => local.stress[i] * intact]);
    let mut outcome = Outcome { multiplier, ..Outcome::new(&trial, local, stress, energy, plastic) };
    outcome.possible = outcome.possible & temperature.abs().below(f64::INFINITY);
    (outcome, history, molten)
}
