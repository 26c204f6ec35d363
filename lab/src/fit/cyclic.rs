//! Backstresses and Voce's hardening from cyclic uniaxial curves.

use anyhow::{Context, Result, ensure};
use logplast::{Increment, Material};

use super::curve::read::{CurveOptions, Data};
use super::curve::straight::Line;
use super::curve::{Point, in_true_measures, largest_stress};
use super::known::Known;
use super::least_squares::{Parameter, solve, values};
use super::residuals::Residuals;
use crate::fit::Fit;
use crate::input::{rounded, shortest};
use crate::messages::say;
use crate::plot::{Chart, Series};
use crate::tag;
use logplast::props::{Block, Role};

#[derive(clap::Args, Default)]
pub struct Options {
    #[command(flatten)]
    pub curves: CurveOptions,
    /// The number of Armstrong-Frederick backstresses, up to 8 [default: 2]
    #[arg(long)]
    pub backstresses: Option<usize>,
}

/// A longer curve is fitted by some of its points.
const MOST_POINTS: usize = 1500;

pub(super) fn fit(data: &[Data], options: &Options, known: &Known) -> Result<Fit> {
    let curves = options.curves.read(data, known.young, false)?;
    curves.iter().for_each(|curve| say!("{}", curve.heading()));
    let histories: Vec<Vec<_>> =
        curves.iter().map(|curve| curve.points.iter().map(in_true_measures).collect()).collect();
    let stress = histories.iter().map(|points| largest_stress(points)).fold(0.0, f64::max);
    let first: Vec<_> = histories.iter().filter_map(|points| first_loading(points)).collect();
    let mean =
        |values: Vec<f64>| (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64);
    let young = known.young.or(mean(first.iter().map(|it| it.0).collect())).with_context(|| {
        format!("{} has no straight part in its first loading; give --young", curves[0].name)
    })?;
    let first_yield = mean(first.iter().filter_map(|it| it.1).collect());
    let samples: Vec<_> = histories.iter().map(|points| thinned(points)).collect();
    let amplitude = samples.iter().flatten().map(|point| point.0.abs()).fold(0.0, f64::max);
    let travel = samples
        .iter()
        .map(|points| points.windows(2).map(|pair| (pair[1].0 - pair[0].0).abs()).sum())
        .fold(0.0, f64::max);
    ensure!(amplitude > 0.0 && travel > 0.0, "the strain never changes");
    let step = (amplitude / 100.0).max(travel / 20_000.0);

    let count = options.backstresses.unwrap_or(2);
    ensure!((1..=8).contains(&count), "--backstresses is {count}, but must be from 1 to 8");
    // The last start loses its first yield stress quickly, as a steel with a plateau does.
    let starts = [(1.0, false), (4.0, false), (4.0, true)].map(|(speed, softens): (f64, bool)| {
        let mut start = vec![
            Parameter::positive("E", young),
            Parameter::positive("k0", first_yield.map_or(0.5 * stress, |first| 0.95 * first)),
            Parameter::signed("Q", if softens { -0.2 } else { 0.05 } * stress, 0.1 * stress),
            Parameter::positive("b", if softens { 10.0 / amplitude } else { 2.0 / travel }),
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
        // Loops alone would trade both for a faster backstress.
        let outside = |ratio: f64, low: f64, high: f64| {
            (ratio - ratio.clamp(low, high)) * 3.0 * (all.len() as f64).sqrt()
        };
        let limits = [
            outside(constants[0] / young, 0.97, 1.03),
            first_yield.map_or(0.0, |first| outside(constants[1] / first, 0.9, 1.05)),
        ];
        all.extend(limits);
        Some(all)
    };
    let parameters = solve(starts.into(), &fixed, &residuals)?;

    let (constants, is_replaced) =
        (values(&parameters), |block: &Block| matches!(block.role, Role::Hardening | Role::Backstress));
    known.warn_of_base(is_replaced);
    let voce = [constants[1], constants[2], constants[3], 0.0];
    let blocks: Vec<_> = [(tag::VOCE, &voce[..])]
        .into_iter()
        .chain(constants[4..].chunks(2).map(|pair| (tag::BACKSTRESS, pair)))
        .collect();
    let (mut residuals, mut series) = (Residuals::new(), vec![]);
    for (curve, points) in curves.iter().zip(&histories) {
        let fitted = predict(&constants, points, step)
            .with_context(|| format!("the fitted material cannot follow {}", curve.name))?;
        residuals.add(curve, points, &fitted);
        series.push(Series::dots(&curve.name, points.iter().copied()));
        series.push(Series::line("fit", points.iter().map(|point| point.0).zip(fitted)));
    }
    let short = |value: f64| shortest(rounded(value, 4));
    let mut summary = vec![format!(
        "the first loading has E = {}, and yields at {}",
        short(young),
        first_yield.map_or("no stress".to_owned(), short)
    )];
    summary.append(&mut residuals.summary);
    let charts = vec![
        Chart::new("Fit and data", "true strain", &curves[0].stress_label("true stress"), series),
        residuals.chart(&curves[0]),
    ];
    let failure = (residuals.worst > 0.2).then(|| {
        format!("the fit is off by {:.0} % rms: a test may not start from the virgin state, or a column may be wrong", 100.0 * residuals.worst)
    });
    let definition = known.material(constants[0], is_replaced, &blocks);
    let mut fit = Fit { definition, parameters, summary, residuals: residuals.columns, charts, failure };
    if !samples
        .iter()
        .any(|points| [-1.0, 1.0].iter().all(|sign| points.iter().any(|point| point.1 * sign > 0.2 * stress)))
    {
        fit.summary.push("warning: the stress never reverses, so the data cannot fix how hardening divides into isotropic and kinematic".to_owned());
    }
    Ok(fit)
}

/// E, and the stress at a plastic strain of 0.02 %, in the first loading that passes half the largest stress.
fn first_loading(points: &[Point]) -> Option<(f64, Option<f64>)> {
    let half = 0.5 * largest_stress(points);
    let loaded = points.iter().position(|point| point.1.abs() >= half)?;
    let sign = points[loaded].1.signum();
    let start = points[..loaded].iter().rposition(|point| point.1 * sign <= 0.0).unwrap_or(0);
    let end = points[loaded..]
        .iter()
        .position(|point| point.1 * sign < 0.5 * half)
        .map_or(points.len(), |at| loaded + at);
    let loading: Vec<_> = points[start..end].iter().map(|point| (point.0 * sign, point.1 * sign)).collect();
    let line = Line::find(&loading)?;
    let first_yield = line.proof_stress(&loading, 2e-4);
    // Such tests are sampled sparsely, so E takes all that came before, in either direction.
    let top = 0.9 * first_yield.unwrap_or(half);
    let elastic: Vec<_> = points[..end]
        .iter()
        .filter(|point| point.1.abs() > 0.02 * top)
        .map(|point| (point.0 * sign, point.1 * sign))
        .collect();
    Some((Line::between(&elastic, (-top, top)).unwrap_or(line).modulus, first_yield))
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
        f64::from(tag::ISOTROPIC_ELASTICITY),
        constants[0] * 2.0 / 3.0,
        0.0,
        f64::from(tag::SMALL_STRAIN),
        f64::from(tag::VOCE),
        constants[1],
        constants[2],
        constants[3],
        0.0,
    ];
    props.extend(constants[4..].chunks(2).flat_map(|pair| [f64::from(tag::BACKSTRESS), pair[0], pair[1]]));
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
