//! Finds the temperature, and puts the parts together.

use std::cell::Cell;

use super::fixed_point;
use super::isothermal::{Problem, Solution};
use super::slopes::{Slopes, Thermal};
use crate::material::{Material, Measure};
use crate::tensor::{Map, Sym};
use crate::update::history::{Flow, History};
use crate::update::point::{Outcome, Point};
use crate::update::return_map::Return;
use crate::update::routes::{Corrector, Local};

/// What an increment gives beyond its `Outcome`.
#[derive(Clone, Copy)]
pub struct Consequences {
    pub temperature: f64,
    pub is_molten: bool,
    pub history: History<f64>,
    /// T without damage, and the flow stress.
    pub stress: Sym<f64>,
    pub flow_stress: f64,
    /// For the host, per reference volume, and its slope in the host's temperature.
    pub heat: [f64; 2],
}

struct Coupled {
    length: f64,
    with_thermal_slopes: bool,
    found: Cell<Option<Consequences>>,
}

/// None if the increment cannot be done.
pub fn advance(
    point: &Point<'_, f64>,
    length: f64,
    with_thermal_slopes: bool,
) -> Option<(Outcome<f64>, Option<Map<f64>>, Consequences)> {
    let coupled = Coupled { length, with_thermal_slopes, found: Cell::new(None) };
    let (outcome, tangent) = point.advance_by(&coupled);
    Some((outcome, tangent, coupled.found.get()?))
}

impl Corrector<f64> for Coupled {
    const ANY_AXES: bool = false;

    fn correct(
        &self,
        point: &Point<'_, f64>,
        trial: &Sym<f64>,
        normal: [f64; 3],
        moduli: Option<&mut Map<f64>>,
    ) -> Local<f64> {
        let (normal, history) =
            (point.settings.plane_stress.then(|| Sym::dyad(normal)), History::load(point.old.records));
        self.solve(&Problem { point, trial: *trial, normal, history, length: self.length }, moduli)
            .unwrap_or_else(|| {
                let result = Return { converged: false, ..Return::without_flow(Sym::zero()) };
                Local {
                    result,
                    energy: [0.0; 2],
                    thermal_slope: None,
                    heat_slope: None,
                    thickness: None,
                    spin: None,
                }
            })
    }
}

impl Coupled {
    fn solve(&self, problem: &Problem<'_>, moduli: Option<&mut Map<f64>>) -> Option<Local<f64>> {
        let Point { material: whole, settings, .. } = *problem.point;
        let cold = problem.point.temperature.unwrap_or(0.0) + problem.history.rise;
        let melts = |temperature| {
            !settings.elastic
                && whole.with_temperature(temperature, |it| it.effects.melts_at(temperature)) == Some(true)
        };
        let solid = match melts(cold) {
            true => Solution::idle(cold),
            false => fixed_point::solve(cold, 1e-14 * cold.abs(), |temperature| {
                problem.at(temperature).map(|it| (cold + it.rise, it))
            })?,
        };
        let (temperature, is_molten) = (solid.temperature, melts(solid.temperature));
        let needs_thermal = moduli.is_some() && !is_molten && (self.with_thermal_slopes || solid.rise != 0.0);
        let thermal = if needs_thermal { Thermal::of(problem, temperature)? } else { Thermal::NONE };

        whole.with_temperature(temperature, |material| {
            let (at, slopes) = if is_molten {
                let (at, own) = problem.molten(material, solid);
                let slopes = Slopes::linear(&own.scaled(1.0 - at.damage.0));
                (at, Some(slopes))
            } else {
                let slopes = moduli.is_some().then(|| Slopes::isothermal(problem, material, &solid));
                (solid, slopes)
            };
            let mut consequences = Self::consequences(problem, material, &at, is_molten);
            // Failure may be complete at once.
            let intact = 1.0 - consequences.history.damage(0.0, 0.0).0;
            let mut local = Self::local(problem, material, &at, intact, is_molten);
            if let Some((moduli, mut slopes)) = moduli.zip(slopes) {
                // dθ = dθ of the host + d(rise).
                let (warming, feedback) = (material.effects.warming(), (1.0 - thermal.rise).recip());
                slopes.add(&thermal.change, |change| warming * change.work * feedback);
                let jump = intact / (1.0 - at.damage.0);
                *moduli = slopes.moduli().scaled(jump);
                local.thermal_slope = Some(thermal.change.stress * (feedback * jump));

                // The host's heat is per current volume, and only the thickness is not in its F.
                let share = material.effects.heating.map_or(0.0, |law| law.for_host());
                let thinning = at.heat
                    * match settings.measure(material) {
                        Measure::Logarithmic => 1.0,
                        Measure::Green => (1.0 + 2.0 * at.thickness).recip(),
                        Measure::Small => 0.0,
                    };
                local.heat_slope =
                    Some(slopes.row(|change| share * change.work - thinning * change.thickness));
                consequences.heat[1] = thermal.heat - thinning * thermal.change.thickness;
            }
            self.found.set(Some(consequences));
            local
        })
    }

    fn consequences(
        problem: &Problem<'_>,
        material: &Material,
        at: &Solution,
        is_molten: bool,
    ) -> Consequences {
        let (Point { settings, old, .. }, &Solution { temperature, work, .. }) = (problem.point, at);
        let (stress, multiplier) = (at.result.stress, if is_molten { 0.0 } else { at.result.multiplier });
        let flow_stress = material.plasticity.as_ref().map_or(0.0, |laws| match multiplier > 0.0 {
            true => laws.flow_stress(old.gamma, multiplier, &settings.clock).0,
            false => laws.static_flow_stress(old.gamma).0,
        });
        let flow = Flow { stress, multiplier, flow_stress, work, temperature, length: problem.length };
        let history = problem.history.after(material, &settings.clock, &flow);
        Consequences { temperature, is_molten, history, stress, flow_stress, heat: [at.heat, 0.0] }
    }

    fn local(
        problem: &Problem<'_>,
        material: &Material,
        at: &Solution,
        intact: f64,
        is_molten: bool,
    ) -> Local<f64> {
        let elastic = at.trial - at.result.flow;
        let w = at.g * material.elasticity.stiffness.apply(&elastic).dot(&elastic);
        let stored = material.stiffening.map_or(0.5 * w, |law| law.energy(w));
        // Backstresses do not soften, so near melting the spin takes a hundredth of the cold k.
        let gamma = problem.point.old.gamma + at.result.multiplier;
        let spin = material.plasticity.as_ref().filter(|_| !is_molten).and_then(|laws| {
            let softened = material.effects.softening.map_or(1.0, |law| law.factor(at.temperature).0);
            Some(laws.spin?.eta / (intact * laws.static_flow_stress(gamma).0 * (0.01 / softened).max(1.0)))
        });
        Local {
            result: Return { stress: at.result.stress * intact, ..at.result },
            energy: [intact * stored, at.work],
            thermal_slope: None,
            heat_slope: None,
            thickness: problem.normal.map(|normal| (normal, at.thickness)),
            spin,
        }
    }
}
