//! What a law has to match: one flow curve for all tests, and their mean properties.

use anyhow::{Result, ensure};
use logplast::Material;

use super::clean::Test;
use super::properties::{FlowCurve, Properties, point_at};
use crate::definition::Definition;
use crate::fit::curve::{Point, largest_stress, mean, noise, rms};
use crate::fit::uniaxial::Uniaxial;

pub struct Target {
    /// In tension, as means over equal steps of √γ, so that neither the machine's rate nor the knee rules the fit.
    pub points: Vec<Point>,
    pub properties: Properties,
    /// The largest flow stress.
    pub stress: f64,
    /// The points' relative scatter.
    pub noise: f64,
    pub uniaxial: Uniaxial,
    /// The strains between which the peak may lie.
    flat: (f64, f64),
}

const STEPS: f64 = 100.0;
/// Less plastic strain than this cannot be told from the straight part's own error.
const FIRST: f64 = 5e-4;

impl Target {
    pub fn new(tests: &[Test], base: &Definition) -> Result<Self> {
        let first = &tests[0];
        let uniaxial =
            Uniaxial::new(base, first.properties.proof.unwrap_or(largest_stress(&first.curve.points)))?;
        let (mut all, mut each) = (vec![], vec![]);
        for test in tests {
            let ratio = uniaxial.ratio(test.curve.sense);
            // A machine's compliance is known no better than its slope.
            let doubt = 3.0 * test.line.error / test.line.modulus.powi(2);
            let flow = test.flow_curve().filter(|it| doubt.is_nan() || it.0 > doubt * it.1);
            all.extend(flow.map(|(plastic, stress)| (plastic * ratio, stress / ratio)));
            each.push(Properties { proof: test.properties.proof.map(|it| it / ratio), ..test.properties });
        }
        let properties = Properties::mean(&each);
        let furthest = all.iter().map(|point| point.0).fold(0.0, f64::max);
        let all_neck = each.iter().all(|it| it.uniform.is_some());
        let last = properties.neck().filter(|_| all_neck).map_or(furthest, |neck| 1.001 * neck.0);
        all.retain(|point| (FIRST.min(0.1 * last)..=last).contains(&point.0) && point.1 > 0.0);
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        let step = |point: &Point| (STEPS * (point.0 / last).sqrt()).min(STEPS - 1.0) as u32;
        let points: Vec<_> = all.chunk_by(|a, b| step(a) == step(b)).map(mean).collect();
        ensure!(
            points.len() >= 2 && last > 1e-4,
            "the data end before the material yields; {}",
            first.line.weakness().map_or("is the strain's column the right one?".to_owned(), |it| it
                + "; give it with --young")
        );
        let flat = tests
            .iter()
            .fold((f64::INFINITY, 0.0f64), |all, test| (all.0.min(test.flat.0), all.1.max(test.flat.1)));
        Ok(Self {
            stress: largest_stress(&points),
            noise: scatter(&points),
            points,
            properties,
            uniaxial,
            flat,
        })
    }

    pub fn last_strain(&self) -> f64 {
        self.points[self.points.len() - 1].0
    }

    /// Of a material that has the hardening.
    pub fn flow<'a>(&'a self, material: &'a Material) -> impl FlowCurve + 'a {
        |plastic| self.uniaxial.stress(|gamma| material.flow_stress(gamma).unwrap_or(f64::NAN), plastic)
    }

    /// Relative to each point's stress.
    pub fn residuals<'a>(&'a self, material: &'a Material) -> impl Iterator<Item = f64> + 'a {
        let flow = self.flow(material);
        self.points.iter().map(move |point| flow(point.0) / point.1 - 1.0)
    }

    pub fn rms(&self, material: &Material) -> f64 {
        rms(self.residuals(material))
    }

    /// The first property that a law misses: the proof stress by 2 %, the strength by 1 %, or the neck by a tenth,
    /// each times `slack` and beyond the noise.
    pub fn miss(&self, material: &Material, slack: f64) -> Option<&'static str> {
        let (test, law) = (self.properties, Properties::of_law(&self.flow(material), self.properties.young));
        let misses = |test: Option<f64>, law: Option<f64>, share: f64| {
            test.is_some_and(|test| {
                law.is_none_or(|law| (law / test - 1.0).abs() > slack * share + 2.0 * self.noise)
            })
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

    /// Whether a law is off by more than 1.5 % anywhere, beyond the noise and after the proof stress.
    pub fn strays(&self, material: &Material) -> bool {
        let residuals = self.residuals(material).zip(&self.points).filter(|it| it.1.0 > 0.0015);
        residuals.map(|it| it.0.abs()).any(|size| size > f64::max(0.015, 4.0 * self.noise))
    }

    /// A residual for a law that yields within the straight part, which the points cannot show.
    pub fn early_yield(flow: &impl FlowCurve) -> f64 {
        (flow(0.0) / flow(0.002) - 0.6).min(0.0)
    }

    /// Residuals that hold a law to the properties. At the neck, Considère's condition is k′ (1 − k/E) = k.
    pub fn conditions(&self, material: &Material) -> Vec<f64> {
        let (Properties { young, proof, strength, .. }, flow) = (self.properties, self.flow(material));
        let engineering = |gamma| point_at(&flow, young, gamma).1;
        let mut residuals: Vec<_> =
            proof.map(|proof| 3.0 * (engineering(0.002) / proof - 1.0)).into_iter().collect();
        if let Some((gamma, stress)) = self.properties.neck() {
            let [before, k, after] = [0.999, 1.0, 1.001].map(|share| flow(share * gamma));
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

/// From each point's distance to the chord of its neighbours, since they may be unevenly spaced.
fn scatter(points: &[Point]) -> f64 {
    let off = |it: &[Point]| {
        (it[0].1 + (it[2].1 - it[0].1) * (it[1].0 - it[0].0) / (it[2].0 - it[0].0)) / it[1].1 - 1.0
    };
    // For independent noise, the third differences of these are 1.8 times those of the noise itself.
    noise(points.windows(3).map(off)) / 1.8
}
