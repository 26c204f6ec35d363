//! Yoshida and Uemori's law in a uniaxial test.

use crate::fit::isochoric::Isochoric;
use crate::fit::least_squares::Parameter;
use crate::tag;

/// Of the increments. Two runs take out the first order of their error.
const LARGEST_STEP: f64 = 1e-3;

/// E, Y and the block's constants. `amplitude` is the largest strain, and `speed` says how soon α saturates.
pub fn start(young: f64, size: f64, stress: f64, amplitude: f64, speed: f64) -> Vec<Parameter> {
    let (rest, rate) = (stress - size, speed / amplitude.min(0.02));
    let positive = [
        ("E", young),
        ("Y", size),
        ("B", size + 0.5 * rest),
        ("C1", rate),
        ("C2", rate),
        ("Rsat", 0.5 * rest),
        ("b", 0.2 * rest),
        ("m", 15.0),
    ];
    positive
        .into_iter()
        .map(|(name, value)| Parameter::positive(name, value))
        .chain([Parameter::signed("h", 0.5, 1.0)])
        .collect()
}

pub fn blocks(constants: &[f64]) -> Vec<(u16, Vec<f64>)> {
    let own = [&constants[2..8], &[constants[8].clamp(0.0, 1.0)]].concat();
    vec![(tag::LINEAR_HARDENING, vec![constants[1], 0.0]), (tag::YOSHIDA_UEMORI, own)]
}

/// At each strain of a history, for a surface that yields at `factor` times Y.
pub fn stresses(constants: &[f64], factor: f64, strains: &[f64]) -> Option<Vec<f64>> {
    let run = |split: u32| {
        let (mut point, mut from) = (Isochoric::new(constants[0] / factor.powi(2), &blocks(constants))?, 0.0);
        let reach = |&end: &f64| {
            let start = std::mem::replace(&mut from, end);
            let steps = split * ((end - start).abs() / LARGEST_STEP).ceil().max(1.0) as u32;
            let strain = |step: u32| factor * (start + (end - start) * f64::from(step) / f64::from(steps));
            (1..=steps).try_fold(0.0, |_, step| Some(factor * point.step(strain(step), [0.0, 1.0])?))
        };
        strains.iter().map(reach).collect::<Option<Vec<_>>>()
    };
    Some(run(1)?.iter().zip(run(2)?).map(|(coarse, fine)| 2.0 * fine - coarse).collect())
}
