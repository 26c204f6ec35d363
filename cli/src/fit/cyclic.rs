//! Backstresses and Voce's hardening from cyclic uniaxial curves.

use anyhow::{Context, Result, ensure};
use logplast::{Increment, Material};

use super::curve::{Curve, CurveOptions, report};
use super::least_squares::{Parameter, solve, values};
use super::{Fit, Known};

/// Fit backstresses, and Voce's isotropic hardening, to cyclic curves that start from the virgin state
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  logplast fit cyclic loops.csv --backstresses 2 --fix Q=0 --fix b=0 -o steel.toml"
)]
pub struct Arguments {
    #[command(flatten)]
    pub curves: CurveOptions,
    /// The number of Armstrong-Frederick backstresses
    #[arg(long, default_value = "2", value_parser = clap::value_parser!(u8).range(1..=8))]
    backstresses: u8,
}

/// A longer curve is fitted by some of its points.
const MOST_POINTS: usize = 1500;

pub fn fit(arguments: &Arguments, known: &Known) -> Result<Fit> {
    let curves = arguments.curves.read(known)?;
    let stress = curves.iter().map(Curve::largest_stress).fold(0.0, f64::max);
    let young = known
        .young
        .or(curves[0].initial_modulus())
        .with_context(|| format!("{} has no stress of the sign of its strain", curves[0].name))?;
    let samples: Vec<_> = curves.iter().map(|curve| thinned(&curve.points)).collect();
    let amplitude = samples.iter().flatten().map(|point| point.0.abs()).fold(0.0, f64::max);
    let travel = samples
        .iter()
        .map(|points| points.windows(2).map(|pair| (pair[1].0 - pair[0].0).abs()).sum())
        .fold(0.0, f64::max);
    ensure!(amplitude > 0.0 && travel > 0.0, "the strain never changes");
    let step = (amplitude / 100.0).max(travel / 20_000.0);

    let count = usize::from(arguments.backstresses);
    let starts = [1.0, 4.0].map(|speed: f64| {
        let mut start = vec![
            Parameter::positive("E", young),
            Parameter::positive("k0", 0.5 * stress),
            Parameter::signed("Q", 0.05 * stress, 0.1 * stress),
            Parameter::positive("b", 2.0 / travel),
        ];
        // From the fastest to the slowest, each with an equal share of the stress.
        for n in 0..count {
            let recovery = speed / amplitude * 6f64.powf(0.5 * (count - 1) as f64 - n as f64);
            let modulus = recovery * 0.45 * stress / count as f64;
            start.extend(
                [("C", modulus), ("b", recovery)]
                    .map(|(name, value)| Parameter::positive(&format!("{name}{}", n + 1), value)),
            );
        }
        start
    });
    let fixed: Vec<_> =
        known.young.map(|young| ("E".to_owned(), young)).into_iter().chain(known.fixed.clone()).collect();
    let residuals = |constants: &[f64]| {
        let mut all = vec![];
        for points in &samples {
            all.extend(
                predict(constants, points, step)?
                    .iter()
                    .zip(points)
                    .map(|(fitted, point)| (fitted - point.1) / stress),
            );
        }
        Some(all)
    };
    let parameters = solve(starts.into(), &fixed, &residuals)?;

    let (constants, is_replaced) = (values(&parameters), |tag| (301..=401).contains(&tag));
    known.warn_of_base(is_replaced);
    let voce = [constants[1], constants[2], constants[3], 0.0];
    let blocks: Vec<_> =
        [(302, &voce[..])].into_iter().chain(constants[4..].chunks(2).map(|pair| (401, pair))).collect();
    let mut fit =
        report(&curves, known.material(constants[0], is_replaced, &blocks), parameters, |points| {
            predict(&constants, points, step)
        })?;
    if !samples
        .iter()
        .any(|points| [-1.0, 1.0].iter().all(|sign| points.iter().any(|point| point.1 * sign > 0.2 * stress)))
    {
        fit.summary.push("warning: the stress never reverses, so the data cannot fix how hardening divides into isotropic and kinematic".to_owned());
    }
    Ok(fit)
}

/// From each stretch of points the last, and its extreme strains if they are reversals.
fn thinned(points: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let mut kept = vec![];
    for part in points.chunks(points.len().div_ceil(MOST_POINTS)) {
        let by_strain = |a: &usize, b: &usize| part[*a].0.total_cmp(&part[*b].0);
        let extremes = [(0..part.len()).min_by(by_strain), (0..part.len()).max_by(by_strain)];
        kept.extend(
            (0..part.len())
                .filter(|&at| at + 1 == part.len() || (at > 0 && extremes.contains(&Some(at))))
                .map(|at| part[at]),
        );
    }
    kept
}

/// The stress at each strain of a history. `constants` are E, k0, Q, b, then each backstress's C and b.
///
/// A uniaxial test of von Mises is a test at constant volume of the material with 3μ = E, which needs no
/// iteration for the lateral strain. Steps of two sizes extrapolate the integration's error away.
fn predict(constants: &[f64], points: &[(f64, f64)], step: f64) -> Option<Vec<f64>> {
    let mut props = vec![
        101.0,
        constants[0] * 2.0 / 3.0,
        0.0,
        802.0,
        302.0,
        constants[1],
        constants[2],
        constants[3],
        0.0,
    ];
    props.extend(constants[4..].chunks(2).flat_map(|pair| [401.0, pair[0], pair[1]]));
    let material = Material::new(&props).ok()?;
    let (mut states, mut reached) = ([(); 2].map(|()| vec![0.0; material.state_len(false)]), 0.0);
    let stress = |&(strain, _): &(f64, f64)| {
        let (from, mut stresses) = (std::mem::replace(&mut reached, strain), [0.0; 2]);
        for (level, state) in states.iter_mut().enumerate() {
            let steps = (((strain - from).abs() / step).ceil() as usize).max(1) << level;
            for done in 1..=steps {
                let e = from + (strain - from) * done as f64 / steps as f64;
                let f = [[1.0 + e, 0.0, 0.0], [0.0, 1.0 - 0.5 * e, 0.0], [0.0, 0.0, 1.0 - 0.5 * e]];
                stresses[level] = 1.5 * material.update(&Increment::to(f), state).ok()?.stress[0];
            }
        }
        Some(2.0 * stresses[1] - stresses[0])
    };
    points.iter().map(stress).collect()
}
