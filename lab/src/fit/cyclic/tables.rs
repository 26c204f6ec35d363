//! Backstresses from a table of stress against plastic strain, as Abaqus's combined hardening takes it.

use anyhow::{Result, ensure};

use crate::fit::least_squares::{Parameter, solve, values};

/// Each backstress's C and b, so that k plus their sum meets the points (plastic strain, stress). Those are a first
/// loading, or else the rising half of a stabilized loop, from its start.
pub fn backstresses(
    points: &[(f64, f64)],
    is_stabilized: bool,
    count: usize,
    k: impl Fn(f64) -> f64,
) -> Result<Vec<f64>> {
    ensure!(points.len() > count, "{} points cannot fix {count} backstresses", points.len());
    let (range, stress) = points[points.len() - 1];
    let rise = (stress - k(range)).max(1e-3 * stress);
    let residuals = |constants: &[f64]| {
        let share = |b: f64, strain: f64| {
            1.0 - (1.0 + if is_stabilized { (0.5 * b * range).tanh() } else { 0.0 }) * (-b * strain).exp()
        };
        let backstress =
            |strain: f64| constants.chunks(2).map(|it| it[0] / it[1] * share(it[1], strain)).sum::<f64>();
        Some(points.iter().map(|point| (k(point.0) + backstress(point.0) - point.1) / stress).collect())
    };
    let start = |speed: f64| {
        let pair = |n: usize| {
            let b = speed / range * 6f64.powf(0.5 * (count - 1) as f64 - n as f64);
            [Parameter::positive("C", b * rise / count as f64), Parameter::positive("b", b)]
        };
        (0..count).flat_map(pair).collect()
    };
    Ok(values(&solve([3.0, 10.0, 1.0].map(start).into(), &[], &residuals)?))
}
