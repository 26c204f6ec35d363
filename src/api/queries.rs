//! What a material's laws say without an increment: for plots, checks and fits.

use crate::Error;
use crate::material::failure::{Criterion, Loading};
use crate::material::flow::{Before, Flow};
use crate::material::rate::Clock;
use crate::material::surface::gauge;
use crate::material::{Conditions, Material};
use crate::tensor::{Mat3, Sym};

/// A point of the initial yield surface. Tensor components 11 22 33 12 13 23, in the host's basis.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct YieldPoint {
    /// The factor that puts the given stress on the surface.
    pub factor: f64,
    /// The flow direction n there.
    pub flow: [f64; 6],
}

impl Material {
    /// The flow stress k(γ) at rest, unless the material is hyperelastic.
    pub fn flow_stress(&self, gamma: f64) -> Option<f64> {
        self.plasticity
            .as_ref()
            .map(|laws| laws.at_rest(gamma.max(0.0)) * laws.pinned.map_or(1.0, |it| it[0]))
    }

    /// The same at a rate of γ, with creep as at the time 1.
    pub fn flow_stress_at_rate(&self, gamma: f64, rate: f64) -> Option<f64> {
        const INSTANT: f64 = f64::EPSILON;
        let (laws, clock) = (self.plasticity.as_ref()?, Clock { total: 1.0, ..Clock::lasting(INSTANT) });
        let conditions = laws.conditions(gamma.max(0.0), None, &clock);
        Some(laws.in_motion(self.flow_stress(gamma)?, conditions, rate * INSTANT))
    }

    /// The material as it is at one temperature, for these queries. They otherwise answer for the coldest, and
    /// leave out the factor of Arrhenius.
    ///
    /// # Errors
    ///
    /// If the temperature is not finite.
    pub fn at_temperature(&self, temperature: f64) -> Result<Self, Error> {
        let there = self.at(temperature).filter(|it| temperature.is_finite() || !it.softens());
        let refusal = || Error::invalid(format!("there is no material at the temperature {temperature}"));
        let mut material = there.ok_or_else(refusal)?.clone();
        if let Some(laws) = &mut material.plasticity {
            let clock = Clock::lasting(1.0);
            let Conditions { softening, hindrance, .. } = laws.conditions(0.0, Some(temperature), &clock);
            (laws.pinned, laws.softening, laws.arrhenius) = (Some([softening, hindrance]), None, None);
        }
        material.derive();
        Ok(material)
    }

    /// The γ at which failure starts under a stress of this direction: slowly, cold, and without backstress. None if
    /// it does not start before γ = 100.
    pub fn failure_strain(&self, stress: [f64; 6]) -> Option<f64> {
        let on_surface =
            Sym::from_components(stress) * (self.yield_point(stress)?.factor / self.flow_stress(0.0)?);
        let strain = |criterion: &Criterion| {
            let (mut gamma, mut omega) = (0.0, 0.0);
            while gamma < 100.0 {
                let step = 1e-4 + 1e-3 * gamma;
                let growth = growth(criterion, on_surface * self.flow_stress(gamma + 0.5 * step)?, 0.0);
                if omega + growth * step >= 1.0 {
                    return Some(gamma + (1.0 - omega) / growth);
                }
                (gamma, omega) = (gamma + step, omega + growth * step);
            }
            None
        };
        self.criteria.iter().filter_map(|it| strain(&it.0)).reduce(f64::min)
    }

    /// The growth of each criterion's ω with γ, under the stress T and at this rate of γ, in the order of the state.
    /// The criteria are those of the cold material.
    pub fn failure_growth(&self, stress: [f64; 6], rate: f64) -> impl Iterator<Item = f64> {
        let stress = Sym::from_components(stress);
        self.criteria.iter().map(move |(criterion, _)| growth(criterion, stress, rate))
    }

    /// Where the ray through a stress T first yields, if it ever does.
    pub fn yield_point(&self, stress: [f64; 6]) -> Option<YieldPoint> {
        let (laws, k) = (self.plasticity.as_ref()?, self.flow_stress(0.0)?);
        let axes = self.axes.unwrap_or(Mat3::identity());
        let stress = Sym::from_components(stress).transformed(&axes.transpose());
        // A trace of flow has the direction of the first.
        let flow_at = |stress: Sym<f64>| {
            let (mean, deviator) = (stress.trace() / 3.0, stress.deviator());
            let own = laws.own.map_or(0.0, |it| it.initial.value);
            let mut flow = Flow::new(mean, deviator, laws.surface.at(&self.felt(mean, &deviator)));
            (flow.fluidity, flow.own) = (1e-30 / k, own);
            laws.flow(&mut flow, &Before { material: self, gamma: 0.0, own, is_pressed: true });
            flow
        };
        let ratio = match laws.surface.linear_term() {
            Some(term) => {
                gauge((laws.surface.at(&stress).0 / k).powi(2), term.lifted::<f64>().0.dot(&stress) / (k * k))
            }
            None => flow_at(stress).equivalent / k,
        };
        let flow = flow_at(stress * ratio.recip());
        let direction = (flow.strain * flow.multiplier.recip()).transformed(&axes).components();
        (ratio * k > 1e-12 * stress.dot(&stress).sqrt() + 1e-130)
            .then(|| YieldPoint { factor: ratio.recip(), flow: direction })
    }
}

/// dω/dγ in the cold.
fn growth(criterion: &Criterion, stress: Sym<f64>, rate: f64) -> f64 {
    let (temperature, sheet_strains) = (f64::NEG_INFINITY, [0.0; 2]);
    criterion.after(0.0, &Loading { stress, multiplier: 1.0, rate, temperature, sheet_strains })
}
