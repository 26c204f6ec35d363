//! What a law has to match: one flow curve for all tests, and their mean properties.

use anyhow::{Result, ensure};
use logplast::Material;

use super::clean::Test;
use super::properties::{Properties, flow_stress};
use crate::fit::curve::{Point, largest_stress, mean};

pub struct Target {
    /// Means over equal steps of √γ, so that neither the machine's rate nor the knee rules the fit.
    pub points: Vec<Point>,
    pub properties: Properties,
    /// The largest flow stress.
    pub stress: f64,
    /// The strains between which the peak may lie.
    flat: (f64, f64),
}

const STEPS: f64 = 100.0;
/// Less plastic strain than this cannot be told from the straight part's own error.
const FIRST: f64 = 5e-4;

impl Target {
    pub fn new(tests: &[Test]) -> Result<Self> {
        let properties = Properties::mean(&tests.iter().map(|test| test.properties).collect::<Vec<_>>());
        let mut all: Vec<_> = tests.iter().flat_map(Test::flow_curve).collect();
        let furthest = all.iter().map(|point| point.0).fold(0.0, f64::max);
        let last = properties.neck().map_or(furthest, |neck| 1.001 * neck.0);
        all.retain(|point| (FIRST.min(0.1 * last)..=last).contains(&point.0));
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        let step = |point: &Point| (STEPS * (point.0 / last).sqrt()) as u32;
        let points: Vec<_> = all.chunk_by(|a, b| step(a) == step(b)).map(mean).collect();
        ensure!(
            points.len() >= 2 && last > 1e-4,
            "the data end before the material yields; is the strain's column the right one?"
        );
        let flat = tests
            .iter()
            .fold((f64::INFINITY, 0.0f64), |all, test| (all.0.min(test.flat.0), all.1.max(test.flat.1)));
        Ok(Self { stress: largest_stress(&points), points, properties, flat })
    }

    pub fn last_strain(&self) -> f64 {
        self.points[self.points.len() - 1].0
    }

    /// Relative to the largest stress.
    pub fn residuals(&self, material: &Material) -> impl Iterator<Item = f64> {
        self.points.iter().map(|point| (flow_stress(material, point.0) - point.1) / self.stress)
    }

    pub fn rms(&self, material: &Material) -> f64 {
        (self.residuals(material).map(|residual| residual * residual).sum::<f64>() / self.points.len() as f64)
            .sqrt()
    }

    /// The first property that a law misses: the proof stress by 2 %, the strength by 1 %, or the neck by a tenth,
    /// each times `slack`.
    pub fn miss(&self, material: &Material, slack: f64) -> Option<&'static str> {
        let (test, law) = (self.properties, Properties::of_law(material, self.properties.young));
        let misses = |test: Option<f64>, law: Option<f64>, share: f64| {
            test.is_some_and(|test| law.is_none_or(|law| (law / test - 1.0).abs() > slack * share))
        };
        let is_on_the_flat = test.uniform.zip(law.uniform).is_some_and(|(test, law)| {
            (self.flat.0.max(0.8 * test)..=(1.05 * self.flat.1).min(1.22 * test)).contains(&law)
        });
        let found = [
            (misses(test.uniform, law.uniform, 0.1) && !is_on_the_flat, "uniform strain"),
            (misses(test.strength, law.strength, 0.01), "tensile strength"),
            (misses(test.proof, law.proof, 0.02), "proof stress"),
        ];
        found.into_iter().find(|found| found.0).map(|found| found.1)
    }

    /// A residual for a law that yields within the straight part, which the points cannot show.
    pub fn early_yield(material: &Material) -> f64 {
        (flow_stress(material, 0.0) / flow_stress(material, 0.002) - 0.6).min(0.0)
    }

    /// Residuals that hold a law to the properties. At the neck, Considère's condition is k′ (1 − k/E) = k.
    pub fn conditions(&self, material: &Material) -> Vec<f64> {
        let Properties { young, proof, strength, .. } = self.properties;
        let engineering = |gamma| super::properties::point_at(material, young, gamma).1;
        let mut residuals: Vec<_> =
            proof.map(|proof| 3.0 * (engineering(0.002) / proof - 1.0)).into_iter().collect();
        if let Some((gamma, stress)) = self.properties.neck() {
            let [before, k, after] = [0.999, 1.0, 1.001].map(|share| flow_stress(material, share * gamma));
            let slope = (after - before) / (0.002 * gamma);
            residuals.extend([4.0 * (slope * (1.0 - k / young) / k - 1.0), 15.0 * (k / stress - 1.0)]);
        } else if let Some(strength) = strength {
            let largest =
                (0..=200).map(|step| engineering((f64::from(step) / 200.0).powi(2))).fold(0.0, f64::max);
            residuals.push(15.0 * (largest / strength - 1.0));
        }
        residuals
    }
}
