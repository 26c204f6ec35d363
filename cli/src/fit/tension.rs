//! A hardening law from tension curves.

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use logplast::Material;

use super::curve::{Curve, CurveOptions, report};
use super::least_squares::{Parameter, solve, values};
use super::{Fit, Known};
use crate::definition::block;

/// Fit a hardening law to tension curves, each cut at its peak load
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  logplast fit tension a.csv b.csv --law swift --measure engineering -o steel.toml"
)]
pub struct Arguments {
    #[command(flatten)]
    pub curves: CurveOptions,
    /// The hardening law
    #[arg(long, value_enum, default_value = "voce")]
    law: Law,
}

#[derive(Clone, Copy, ValueEnum)]
enum Law {
    Linear = 301,
    Voce = 302,
    Swift = 303,
    Ludwik = 304,
}

/// A longer curve is fitted by the means of its neighbouring points.
const MOST_POINTS: usize = 4000;

pub fn fit(arguments: &Arguments, known: &Known) -> Result<Fit> {
    let mut curves = arguments.curves.read(known)?;
    let mut cuts = vec![];
    for curve in &mut curves {
        cuts.extend(
            curve
                .cut_at_peak_load()
                .map(|line| format!("{}: cut at the peak load, on line {line}", curve.name)),
        );
        ensure!(
            curve.points.len() >= 3,
            "{} has fewer than 3 points up to its peak load; tension must be positive",
            curve.name
        );
    }
    let mean = |part: &[(f64, f64)]| {
        part.iter().fold((0.0, 0.0), |sum, point| {
            (sum.0 + point.0 / part.len() as f64, sum.1 + point.1 / part.len() as f64)
        })
    };
    let points: Vec<_> = curves
        .iter()
        .flat_map(|curve| curve.points.chunks(curve.points.len().div_ceil(MOST_POINTS)).map(mean))
        .collect();

    let (tag, stress) = (arguments.law as u16, curves.iter().map(Curve::largest_stress).fold(0.0, f64::max));
    let young = known
        .young
        .or(curves[0].initial_modulus())
        .with_context(|| format!("{} has no positive stress at a positive strain", curves[0].name))?;
    let strain = points.iter().map(|point| point.0).fold(1e-6, f64::max);
    let starts = [0.1, 0.4, 0.02].map(|shape| {
        let mut start = vec![Parameter::positive("E", young)];
        start.extend(first_guess(arguments.law, stress, strain, shape));
        start
    });
    let fixed: Vec<_> =
        known.young.map(|young| ("E".to_owned(), young)).into_iter().chain(known.fixed.clone()).collect();
    let residuals = |constants: &[f64]| {
        let fitted = predict(tag, constants, &points)?;
        Some(fitted.iter().zip(&points).map(|(fitted, point)| (fitted - point.1) / stress).collect())
    };
    let parameters = solve(starts.into(), &fixed, &residuals)?;

    let (constants, is_hardening) = (values(&parameters), |tag| (301..=305).contains(&tag));
    known.warn_of_base(is_hardening);
    let definition = known.material(constants[0], is_hardening, &[(tag, &constants[1..])]);
    let mut fit = report(&curves, definition, parameters, |points| predict(tag, &constants, points))?;
    fit.summary.splice(..0, cuts);
    if known.young.is_none() && constants[0] < 20.0 * stress {
        fit.summary.push(
            "warning: E is low for a metal; if the strain is in percent, put % in the header".to_owned(),
        );
    }
    Ok(fit)
}

/// Constants that reach `stress` at `strain`, with a bend that `shape` sets.
fn first_guess(law: Law, stress: f64, strain: f64, shape: f64) -> Vec<Parameter> {
    // Slopes may have either sign.
    let slope = |value: f64| (value, Some(0.1 * stress / strain));
    let guesses = match law {
        Law::Linear => vec![((0.9 - shape) * stress, None), slope(shape * stress / strain)],
        Law::Voce => vec![
            (0.7 * stress, None),
            (0.25 * stress, None),
            ((shape * strain).recip(), None),
            slope(0.05 * stress / strain),
        ],
        Law::Swift => vec![(stress / strain.powf(shape), None), (0.05 * strain, None), (shape, None)],
        Law::Ludwik => {
            vec![(0.6 * stress, None), (0.4 * stress / strain.powf(2.0 * shape), None), (2.0 * shape, None)]
        }
    };
    let parameter = |(constant, (value, scale)): (&logplast::props::Constant, (f64, Option<f64>))| {
        scale.map_or(Parameter::positive(constant.name, value), |scale| {
            Parameter::signed(constant.name, value, scale)
        })
    };
    block(law as u16).constants.iter().zip(guesses).map(parameter).collect()
}

/// The stress at each total strain, from ε = σ/E + γ and σ = k(γ). `constants` are E and the law's.
fn predict(tag: u16, constants: &[f64], points: &[(f64, f64)]) -> Option<Vec<f64>> {
    let young = constants[0];
    let material = Material::new(&[&[101.0, young, 0.3, f64::from(tag)], &constants[1..]].concat()).ok()?;
    let stress = |&(strain, _): &(f64, f64)| {
        let excess = |gamma: f64| Some(young * (strain - gamma) - material.flow_stress(gamma)?);
        let (mut far, mut near) = ((0.0, excess(0.0)?), (strain, excess(strain)?));
        if far.1 <= 0.0 {
            return Some(young * strain);
        }
        // False position, in the Illinois form that does not stall at a steep end.
        for _ in 0..100 {
            let gamma = near.0 - near.1 * (near.0 - far.0) / (near.1 - far.1);
            let next = (gamma, excess(gamma)?);
            far = if next.1 * near.1 < 0.0 { near } else { (far.0, 0.5 * far.1) };
            near = next;
            if near.1.abs() <= 1e-14 * young * strain {
                break;
            }
        }
        Some(young * (strain - near.0)).filter(|stress| stress.is_finite())
    };
    points.iter().map(stress).collect()
}
