//! Step 2 at a known temperature.

use super::fixed_point;
use crate::material::Material;
use crate::material::effects::softening::ThermalSoftening;
use crate::tensor::{Map, Sym};
use crate::update::history::History;
use crate::update::plane_stress;
use crate::update::point::Point;
use crate::update::return_map::{Return, Start, return_map, sheet};
use crate::update::state::State;

pub struct Problem<'a> {
    pub point: &'a Point<'a, f64>,
    pub trial: Sym<f64>,
    /// e₃ ⊗ e₃, in plane stress.
    pub normal: Option<Sym<f64>>,
    pub history: History<f64>,
    pub length: f64,
}

pub struct Solution {
    pub temperature: f64,
    /// The mechanical trial strain, with the `thickness` that plane stress has added.
    pub trial: Sym<f64>,
    pub thickness: f64,
    /// The factor on ℂ.
    pub g: f64,
    /// Without damage.
    pub result: Return<f64>,
    /// D, and its slope in Δγ.
    pub damage: (f64, f64),
    /// With damage, and the parts of it that warm the point and that the host gets.
    pub work: f64,
    pub rise: f64,
    pub heat: f64,
}

impl Problem<'_> {
    /// The point as one of `material`, which is its own at some temperature.
    pub fn point_of<'a>(&'a self, material: &'a Material) -> Point<'a, f64> {
        Point { material, old: State { ..self.point.old }, ..*self.point }
    }

    fn mechanical(&self, material: &Material, temperature: f64) -> Sym<f64> {
        let expansion = material.expansion.as_ref().filter(|_| self.point.temperature.is_some());
        expansion.map_or(self.trial, |law| self.trial - law.strain(temperature))
    }

    pub fn at(&self, temperature: f64) -> Option<Solution> {
        self.point.material.with_temperature(temperature, |material| {
            let (point, trial) = (self.point_of(material), self.mechanical(material, temperature));
            let start = point.start(point.settings.plasticity(material));
            let factor = |multiplier: f64| {
                material.effects.falling_modulus.map_or(1.0, |law| law.factor(start.gamma + multiplier).0)
            };
            let (g, (result, thickness)) = fixed_point::solve(factor(0.0), 1e-14, |g| {
                let found = self.with_stiffness(material, g, &trial, &start);
                found.0.converged.then(|| (factor(found.0.multiplier), (g, found)))
            })?;

            let damage = self.history.damage(result.multiplier, self.length);
            let work = (1.0 - damage.0) * result.stress.dot(&result.flow);
            let (rise, heat) = material
                .effects
                .heating
                .map_or((0.0, 0.0), |law| (law.warming() * work, law.for_host() * work));
            let trial = self.normal.map_or(trial, |normal| trial.plus(thickness, &normal));
            Some(Solution { temperature, trial, thickness, g, result, damage, work, rise, heat })
        })?
    }

    /// The return for g ℂ, and the strain that plane stress adds.
    fn with_stiffness(
        &self,
        material: &Material,
        g: f64,
        trial: &Sym<f64>,
        start: &Start<f64>,
    ) -> (Return<f64>, f64) {
        let Some(normal) = &self.normal else { return (return_map(material, g, trial, start, None), 0.0) };
        let Some((plasticity, laws)) =
            start.plasticity.filter(|_| material.stiffening.is_none()).zip(material.sheet())
        else {
            return plane_stress::solve(material, g, trial, normal, start, &mut Map::zero());
        };
        let stresses = laws.deviators.map(|deviator| deviator.shifted(-deviator.dot(normal)));
        let Return { stress, flow, multiplier, converged, iterations } =
            sheet::solve(laws, plasticity, g, &Sym(stresses.map(|unit| unit.dot(trial))), start, None);
        let thickness =
            stress.dot(&laws.elastic_thickness) / g + flow.dot(&laws.plastic_thickness) - trial.dot(normal);
        (
            Return {
                stress: stress.combination(&stresses),
                flow: flow.combination(&laws.deviators),
                multiplier,
                converged,
                iterations,
            },
            thickness,
        )
    }

    /// A melt keeps its volume's stiffness, and a trace of ℂ so that its tangent is regular. That is returned too.
    pub fn molten(&self, material: &Material, solid: Solution) -> (Solution, Map<f64>) {
        let (identity, compliance) = (Sym::diagonal([1.0; 3]), material.elasticity.compliance());
        let bulk = (1.0 - ThermalSoftening::FLOOR) / compliance.apply(&identity).dot(&identity);
        let mut moduli = material
            .elasticity
            .stiffness
            .matrix
            .scaled(ThermalSoftening::FLOOR)
            .plus_dyad(&identity, &(identity * bulk));
        let (mut trial, mut thickness) = (self.mechanical(material, solid.temperature), 0.0);
        let mut stress = moduli.apply(&trial);
        if let Some(normal) = &self.normal {
            let column = moduli.apply(normal);
            thickness = -stress.dot(normal) / column.dot(normal);
            (trial, stress) = (trial.plus(thickness, normal), stress.plus(thickness, &column));
            moduli = moduli.plus_dyad(&column, &(column * -column.dot(normal).recip()));
        }
        let flow = trial - compliance.apply(&stress);
        let result = Return { flow, multiplier: flow.dot(&flow).sqrt(), ..Return::without_flow(stress) };
        (
            Solution { trial, thickness, g: 1.0, result, damage: self.history.damage(0.0, 0.0), ..solid },
            moduli,
        )
    }
}

impl Solution {
    /// Nothing has happened.
    pub fn idle(temperature: f64) -> Self {
        let (trial, result) = (Sym::zero(), Return::without_flow(Sym::zero()));
        Self {
            temperature,
            trial,
            thickness: 0.0,
            g: 1.0,
            result,
            damage: (0.0, 0.0),
            work: 0.0,
            rise: 0.0,
            heat: 0.0,
        }
    }
}
