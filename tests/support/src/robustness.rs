//! Single-step returns from far outside the surface, after Scherzinger (2017).

use logplast::{Increment, Material};

use crate::materials::YLD2004;
use crate::tensors::{Tensor, components, deviator, random, rows, symmetric};

const YOUNG: f64 = 70_000.0;
const POISSON: f64 = 0.33;
pub const YIELD_STRESS: f64 = 200.0;
pub const LARGEST_TRIAL: f64 = 100.0;

/// Perfectly plastic materials in the small strain variant, whose stress is the return's own.
pub fn materials() -> [(&'static str, Material); 4] {
    let surfaces: [(_, &[f64]); 4] = [
        ("Hill", &[202.0, 1.0, 0.6, 1.4, 0.5, 1.6, 0.8]),
        ("Hosford 8", &[204.0, 8.0]),
        ("Hosford 100", &[204.0, 100.0]),
        ("Yld2004", YLD2004),
    ];
    let common = [101.0, YOUNG, POISSON, 301.0, YIELD_STRESS, 0.0, 802.0];
    surfaces
        .map(|(name, surface)| (name, Material::new(&[&common, surface].concat()).expect("valid constants")))
}

/// The iterations and the distance from the surface, or None if the return fails.
pub fn single_step(material: &Material, direction: &Tensor, times_yield: f64) -> Option<(u32, f64)> {
    let trial = direction * material.yield_point(components(direction))?.factor * times_yield;
    let strain = (trial * (1.0 + POISSON) - Tensor::identity() * POISSON * trial.trace()) / YOUNG;
    let response =
        material.update(&Increment::to(rows(&(strain + Tensor::identity()))), &mut [0.0; 10]).ok()?;
    Some((response.iterations, (material.yield_point(response.stress)?.factor - 1.0).abs()))
}

#[derive(Debug, Default)]
pub struct Summary {
    pub failures: usize,
    pub largest_miss: f64,
    pub mean_iterations: f64,
    pub most_iterations: u32,
}

/// Random trial stresses with all six components, from 1 to 100 times yield.
pub fn sample(material: &Material, count: usize) -> Summary {
    let (mut rng, mut summary) = (fastrand::Rng::with_seed(2017), Summary::default());
    for _ in 0..count {
        let stress = symmetric(components(&random(&mut rng, 1.0)));
        let direction = deviator(&stress).normalize() + Tensor::identity() * stress.trace() / 3.0;
        match single_step(material, &direction, 1.0 + (LARGEST_TRIAL - 1.0) * rng.f64()) {
            Some((iterations, miss)) => {
                summary.largest_miss = summary.largest_miss.max(miss);
                summary.mean_iterations += f64::from(iterations) / count as f64;
                summary.most_iterations = summary.most_iterations.max(iterations);
            }
            None => summary.failures += 1,
        }
    }
    summary
}
