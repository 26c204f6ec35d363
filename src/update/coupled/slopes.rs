//! The linearisation of step 2 with its effects.
//!
//! It starts from the return's own D at fixed g, thickness and temperature. Each of those is then an unknown with one
//! equation, which is eliminated in turn.

use super::isothermal::{Problem, Solution};
use crate::material::Material;
use crate::tensor::{Map, Sym, map};
use crate::update::return_map::{Start, return_map};

/// What a unit change of something does.
#[derive(Clone, Copy)]
pub struct Change {
    pub stress: Sym<f64>,
    multiplier: f64,
    pub work: f64,
    pub thickness: f64,
}

impl Change {
    pub const NONE: Self = Self { stress: Sym([0.0; 6]), multiplier: 0.0, work: 0.0, thickness: 0.0 };

    fn plus(&self, size: f64, other: &Self) -> Self {
        Self {
            stress: self.stress.plus(size, &other.stress),
            multiplier: self.multiplier + size * other.multiplier,
            work: self.work + size * other.work,
            thickness: self.thickness + size * other.thickness,
        }
    }
}

/// For each component of Etr.
pub struct Slopes(pub [Change; 6]);

/// For the temperature, with the changes of the point's own rise and of the host's heat.
pub struct Thermal {
    pub change: Change,
    pub rise: f64,
    pub heat: f64,
}

impl Slopes {
    pub fn linear(moduli: &Map<f64>) -> Self {
        Self(std::array::from_fn(|b| Change { stress: Sym(moduli.column(b)), ..Change::NONE }))
    }

    pub fn moduli(&self) -> Map<f64> {
        map![a, b < 6 => self.0[b].stress[a]]
    }

    pub fn row(&self, of: impl Fn(&Change) -> f64) -> Sym<f64> {
        Sym(self.0.each_ref().map(of))
    }

    fn along(&self, strain: &Sym<f64>) -> Change {
        self.0.iter().zip(strain.0).fold(Change::NONE, |sum, (change, size)| sum.plus(size, change))
    }

    /// Adds to each as much of `by` as `amount` asks for.
    pub fn add(&mut self, by: &Change, amount: impl Fn(&Change) -> f64) {
        self.0 = self.0.map(|change| change.plus(amount(&change), by));
    }

    /// At the solution's temperature, which `material` has.
    pub fn isothermal(problem: &Problem<'_>, material: &Material, at: &Solution) -> Self {
        let point = problem.point_of(material);
        let (start, mut moduli) = (point.start(point.settings.plasticity(material)), Map::zero());
        return_map(material, at.g, &at.trial, &start, Some(&mut moduli));
        let (stress, flow, elastic) = (at.result.stress, at.result.flow, at.trial - at.result.flow);

        // T = G ℂ:Ee, with G = g exp(w/c) if the energy stiffens, and w = g Ee:ℂ:Ee.
        let w = at.g * material.elasticity.stiffness.apply(&elastic).dot(&elastic);
        let (log, rate) = material.stiffening.map_or((0.0, 0.0), |law| law.log_factor(w));
        let elastic_change = |change: &Sym<f64>| {
            let linear = material.elasticity.compliance().apply(change) * at.g.recip();
            linear.plus(-2.0 * rate * elastic.dot(change) / (1.0 + 2.0 * log), &elastic) * (-log).exp()
        };
        let mut slopes = Self::linear(&moduli);
        if at.result.multiplier > 0.0 {
            let [by_flow, by_stress] = multiplier_slopes(&start, at);
            for (b, change) in slopes.0.iter_mut().enumerate() {
                let flow_change =
                    Sym(std::array::from_fn(|a| f64::from(a == b))) - elastic_change(&change.stress);
                change.multiplier = by_flow.dot(&flow_change) + by_stress.dot(&change.stress);
                change.work = change.stress.dot(&flow) + stress.dot(&flow_change);
            }
        }

        if let Some(law) = &material.effects.falling_modulus {
            // A change of ln g acts as one of Etr along Ee.
            let by = slopes.along(&(elastic * ((1.0 + log) / (1.0 + 2.0 * log))));
            let fall = law.factor(start.gamma + at.result.multiplier).1 / at.g;
            slopes.add(&by, |change| fall * change.multiplier / (1.0 - fall * by.multiplier));
        }
        if let Some(normal) = &problem.normal {
            let by = Change { thickness: 1.0, ..slopes.along(normal) };
            slopes.add(&by, |change| -change.stress.dot(normal) / by.stress.dot(normal));
        }
        let (damage, growth) = at.damage;
        for change in &mut slopes.0 {
            change.stress = (change.stress * (1.0 - damage)).plus(-growth * change.multiplier, &stress);
            change.work = change.work * (1.0 - damage) - growth * change.multiplier * stress.dot(&flow);
        }
        slopes
    }
}

/// dΔγ = a:dΔE + b:dT, from the flow rule and the yield condition. Without a linear term, a = ξ/k and b = 0.
fn multiplier_slopes(start: &Start<f64>, at: &Solution) -> [Sym<f64>; 2] {
    let Some(plasticity) = start.plasticity else { return [Sym::zero(); 2] };
    let (flow, multiplier) = (&at.result.flow, at.result.multiplier);
    let back = start.records.backstress_sum(&plasticity.backstresses, multiplier);
    let relative = (at.result.stress - back.recalled).plus(-back.modulus, flow);
    let (k, k_slope) = plasticity.flow_stress(start.gamma, multiplier, start.clock);
    let Some(term) = plasticity.surface.linear_term() else { return [relative * k.recip(), Sym::zero()] };
    let (mu, half) = (multiplier / k, term.tensor * (0.5 * multiplier / k));
    let scale = k - (1.0 - term.beta) * term.tensor.dot(&relative) * (1.0 - mu * k_slope) / k
        + half.dot(&back.recalled_slope.plus(back.modulus_slope, flow));
    [relative.plus(-back.modulus, &half) * scale.recip(), half * scale.recip()]
}

impl Thermal {
    pub const NONE: Self = Self { change: Change::NONE, rise: 0.0, heat: 0.0 };

    /// Any constant may depend on temperature, so this one slope is a central difference, right to about 1e-9.
    pub fn of(problem: &Problem<'_>, temperature: f64) -> Option<Self> {
        let material = problem.point.material;
        let step = match &material.temperatures {
            Some(all) => 2e-6 * all.scale(temperature),
            None if material.expansion.is_some() => 1e-3,
            None => return Some(Self::NONE),
        };
        let (above, below) = (problem.at(temperature + step)?, problem.at(temperature - step)?);
        let scale = (above.temperature - below.temperature).recip();
        let slope = |of: fn(&Solution) -> f64| (of(&above) - of(&below)) * scale;
        let [hot, cold] = [&above, &below].map(|it| it.result.stress * (1.0 - it.damage.0));
        let change = Change {
            stress: (hot - cold) * scale,
            multiplier: 0.0,
            work: slope(|it| it.work),
            thickness: slope(|it| it.thickness),
        };
        Some(Self { change, rise: slope(|it| it.rise), heat: slope(|it| it.heat) })
    }
}
