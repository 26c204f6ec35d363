//! Backstresses with Voce's hardening, or Yoshida and Uemori's law, from cyclic uniaxial curves.

mod chaboche;
mod history;
pub mod tables;
mod yoshida_uemori;

use anyhow::{Context, Result, ensure};
use logplast::props::{Block, Role};

use super::Fit;
use super::curve::options::{CurveOptions, Data};
use super::curve::{largest_stress, rms};
use super::known::{Known, is_in_a_slow_test};
use super::least_squares::{Parameter, solve, values};
use super::residuals::Residuals;
use super::uniaxial::Uniaxial;
use crate::definition::{Definition, is_hardening};
use crate::input::{rounded, shortest};
use crate::messages::say;
use crate::plot::{Chart, Series};
use crate::point::experiment::uniaxial_stresses;
use crate::tag;
use chaboche::{Chaboche, MOST_BACKSTRESSES};
use history::{FIRST_YIELD, History};

#[derive(clap::Args, Default)]
pub struct Options {
    #[command(flatten)]
    pub curves: CurveOptions,
    /// The law [default: chaboche]
    #[arg(long, value_enum)]
    pub law: Option<Law>,
    /// The number of Armstrong-Frederick backstresses, up to 8 [default: 2, or 1 if that fits as well]
    #[arg(long)]
    pub backstresses: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Law {
    /// Voce's hardening, and Armstrong and Frederick's backstresses
    Chaboche,
    /// For a sheet's few large reversals, after which hardening stagnates
    YoshidaUemori,
}

/// The first loading may fall by this share of E, as a steel with a plateau does. At −1 a material would snap.
const STEEPEST_FALL: f64 = 0.005;

/// The tests, and what their first loadings show.
struct Problem {
    law: Law,
    histories: Vec<History>,
    uniaxial: Uniaxial,
    /// The largest stress.
    stress: f64,
    young: f64,
    /// The shares of `young` between which E lies.
    young_between: [f64; 2],
    yields_between: Option<[f64; 2]>,
}

impl Problem {
    fn new(law: Law, histories: Vec<History>, known: &Known, name: &str) -> Result<Self> {
        let stress = histories.iter().map(|it| largest_stress(&it.points)).fold(0.0, f64::max);
        let first: Vec<_> = histories.iter().filter_map(|it| it.first.as_ref()).collect();
        let mean = (!first.is_empty())
            .then(|| first.iter().map(|it| it.line.modulus).sum::<f64>() / first.len() as f64);
        let young = known
            .young
            .or(mean)
            .with_context(|| format!("{name} has no straight part in its first loading; give --young"))?;
        // Two rows may end beyond yield, and then give too little.
        let young_between =
            if first.iter().any(|it| it.line.rows.len() > 2) { [0.97, 1.03] } else { [0.97, 5.0] };
        let yields_between =
            first.iter().filter_map(|it| it.yields_between).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        Ok(Self {
            law,
            uniaxial: Uniaxial::new(&known.base, 0.5 * stress)?,
            histories,
            stress,
            young,
            young_between,
            yields_between,
        })
    }

    /// At each strain of a history. None if the constants make no material.
    fn stresses(&self, constants: &[f64], strains: Vec<f64>) -> Option<Vec<f64>> {
        match self.law {
            Law::Chaboche => {
                Some(Chaboche::new(constants, &self.uniaxial)?.stresses(strains.into_iter()).collect())
            }
            Law::YoshidaUemori => yoshida_uemori::stresses(constants, self.uniaxial.factor, &strains),
        }
    }

    /// Of the first loading, over E.
    fn least_slope(&self, constants: &[f64]) -> f64 {
        let law = (self.law == Law::Chaboche).then(|| Chaboche::new(constants, &self.uniaxial)).flatten();
        law.map_or(0.0, |law| law.least_slope())
    }

    fn misfits(&self, constants: &[f64]) -> Option<Vec<f64>> {
        let mut all = vec![];
        for History { path, .. } in &self.histories {
            let stresses =
                self.stresses(constants, path.iter().map(|row| row.0.0).collect())?.into_iter().zip(path);
            all.extend(stresses.filter(|it| it.1.1).map(|(fitted, row)| (fitted - row.0.1) / self.stress));
        }
        Some(all)
    }

    /// Loops alone would trade the first loading's E and yield stress for a faster backstress, unless they are `held`.
    fn residuals(&self, constants: &[f64], held: bool) -> Option<Vec<f64>> {
        let mut all = self.misfits(constants)?;
        let weight = 3.0 * (all.len() as f64).sqrt();
        let outside = |value: f64, [low, high]: [f64; 2]| weight * (value / value.clamp(low, high) - 1.0);
        all.push(match self.law {
            Law::Chaboche => weight * 3.0 * (self.least_slope(constants) + STEEPEST_FALL).min(0.0),
            Law::YoshidaUemori => 0.01 * outside(constants[8] + 1.0, [1.0, 2.0]),
        });
        if held {
            all.push(outside(constants[0] / self.young, self.young_between));
            all.extend(self.yields_between.map(|[low, high]| {
                outside(constants[1] * self.uniaxial.factor, [0.9 * low.max(1e-3 * high), 1.05 * high])
            }));
        }
        Some(all)
    }

    fn starts(&self, count: usize) -> Result<Vec<Vec<Parameter>>> {
        let (stress, paths) = (self.stress, self.histories.iter().map(|it| &it.path));
        let amplitude = paths.clone().flatten().map(|row| row.0.0.abs()).fold(0.0, f64::max);
        let travel = paths
            .map(|path| path.windows(2).map(|pair| (pair[1].0.0 - pair[0].0.0).abs()).sum())
            .fold(0.0, f64::max);
        ensure!(amplitude > 0.0 && travel > 0.0, "the strain never changes");
        let k0 = self.yields_between.map_or(0.5 * stress, |[low, high]| 0.475 * (low + high));
        if self.law == Law::YoshidaUemori {
            ensure!(
                travel < 5.0,
                "the strain travels by {travel:.1}, and Yoshida and Uemori's law is for a few reversals; cut the test"
            );
            let size = k0.min(0.8 * stress);
            return Ok([3.0, 10.0]
                .map(|speed| yoshida_uemori::start(self.young, size, stress, amplitude, speed))
                .into());
        }
        // The last start loses its first yield stress quickly, as a steel with a plateau does.
        let starts = [
            (1.0, 0.05, 2.0 / travel),
            (4.0, 0.1, 2.0 / (travel * amplitude).sqrt()),
            (4.0, -0.2, 2.0 / amplitude),
        ];
        let start = |(speed, growth, rate): (f64, f64, f64)| {
            let mut start = vec![
                Parameter::positive("E", self.young),
                Parameter::positive("k0", k0),
                Parameter::signed("Q", growth * k0, 0.1 * stress),
                Parameter::positive("b", rate),
            ];
            // From the fastest to the slowest, each with an equal share of the stress.
            for n in 0..count {
                let recovery = speed / amplitude * 6f64.powf(0.5 * (count - 1) as f64 - n as f64);
                let named = |(name, value)| Parameter::positive(&format!("{name}{}", n + 1), value);
                start.extend([("C", recovery * 0.45 * stress / count as f64), ("b", recovery)].map(named));
            }
            start
        };
        Ok(starts.map(start).into())
    }

    fn solve(&self, count: usize, fixed: &[(String, f64)]) -> Result<Vec<Parameter>> {
        let held = solve(self.starts(count)?, fixed, &|constants| self.residuals(constants, true))?;
        let free = solve(vec![held.clone()], fixed, &|constants| self.residuals(constants, false))?;
        // Where the law is right for the metal, the loops know better than a few first rows.
        Ok(if self.misfit(&free) < f64::max(0.012, 0.5 * self.misfit(&held)) { free } else { held })
    }

    fn misfit(&self, parameters: &[Parameter]) -> f64 {
        self.misfits(&values(parameters)).map_or(f64::NAN, rms)
    }
}

pub(super) fn fit(data: &[Data], options: &Options, known: &Known) -> Result<Fit> {
    let (law, count) = (options.law.unwrap_or(Law::Chaboche), options.backstresses.unwrap_or(2));
    ensure!(
        law == Law::Chaboche || options.backstresses.is_none(),
        "--backstresses goes with Chaboche's law only"
    );
    ensure!((1..=MOST_BACKSTRESSES).contains(&count), "--backstresses is {count}, but must be from 1 to 8");
    ensure!(options.curves.compression.is_none(), "a cyclic test has its signs, and needs no --compression");
    let mut curves = options.curves.read(data, known.young, false)?;
    let histories = curves.iter_mut().map(History::new).collect();
    curves.iter().for_each(|curve| say!("{}", curve.heading()));
    let problem = Problem::new(law, histories, known, &curves[0].name)?;
    let fixed: Vec<_> =
        known.young.map(|young| ("E".to_owned(), young)).into_iter().chain(known.fixed.clone()).collect();
    let mut parameters = problem.solve(count, &fixed)?;
    if law == Law::Chaboche && options.backstresses.is_none() && parameters.iter().any(Parameter::is_loose) {
        let fits =
            |simpler: &Vec<Parameter>| problem.misfit(simpler) < 1.01 * problem.misfit(&parameters) + 5e-5;
        parameters = problem.solve(1, &fixed).ok().filter(fits).unwrap_or(parameters);
    }

    let constants = values(&parameters);
    let is_replaced = |block: &Block| is_hardening(block) || block.role == Role::Backstress;
    known.warn_of_base(is_replaced);
    let backstresses = constants[4..].chunks(2).map(|pair| (tag::BACKSTRESS, pair.to_vec()));
    let blocks = match law {
        Law::Chaboche => {
            [(tag::VOCE, [&constants[1..4], &[0.0]].concat())].into_iter().chain(backstresses).collect()
        }
        Law::YoshidaUemori => yoshida_uemori::blocks(&constants),
    };
    parameters.iter_mut().filter(|it| it.name == "h").for_each(|it| it.value = it.value.clamp(0.0, 1.0));
    let definition = known.material(constants[0], is_replaced, &blocks);

    let (mut residuals, mut series) = (Residuals::new(), vec![]);
    for (curve, History { points, .. }) in curves.iter().zip(&problem.histories) {
        let fitted = problem.stresses(&constants, points.iter().map(|point| point.0).collect());
        let fitted = fitted.context("the fit ended at constants that are no material")?;
        residuals.add(curve, points, &fitted);
        series.push(Series::dots(&curve.name, points.iter().copied()));
        series.push(Series::line("fit", points.iter().map(|point| point.0).zip(fitted)));
    }
    let short = |value: f64| shortest(rounded(value, 4));
    let yields = problem
        .yields_between
        .map_or("never".to_owned(), |[low, high]| format!("between {} and {}", short(low), short(high)));
    let mut summary = vec![format!(
        "the first loading has E = {}, and passes a plastic strain of {FIRST_YIELD} {yields}",
        short(problem.young)
    )];
    summary.append(&mut residuals.summary);
    let reverses = |it: &History| {
        [-1.0, 1.0].iter().all(|sign| it.points.iter().any(|point| point.1 * sign > 0.2 * problem.stress))
    };
    if !problem.histories.iter().any(reverses) {
        summary.push("warning: the stress never reverses, so the data cannot fix how hardening divides into isotropic and kinematic".to_owned());
    }
    if curves.iter().any(|curve| curve.from_crosshead) {
        summary.push(
            "warning: the strain is the crosshead's, so the machine's compliance is part of these constants"
                .to_owned(),
        );
    }
    let misfit = residuals.worst.max(replay(&definition, &problem)?);
    let off = format!("the fit is off by {:.1} % rms", 100.0 * misfit);
    summary.extend(
        (misfit > 0.025)
            .then(|| format!("warning: {off}; the data may be noisy, or the law too simple for this metal")),
    );
    let failure = if problem.least_slope(&constants) < -10.0 * STEEPEST_FALL {
        Some("with these constants the stress snaps after yield; check the values of --fix".to_owned())
    } else {
        (misfit > 0.12)
            .then(|| format!("{off}: a test may not start from the virgin state, or a column may be wrong"))
    };
    let charts = vec![
        Chart::new("Fit and data", "true strain", &curves[0].stress_label("true stress"), series),
        residuals.chart(&curves[0]),
    ];
    Ok(Fit { definition, parameters, summary, residuals: residuals.columns, charts, failure })
}

/// The relative misfit of the point driver, which knows nothing of the closed form, over each test's first cycles.
fn replay(definition: &Definition, problem: &Problem) -> Result<f64> {
    let mut tested = definition.clone();
    tested.remove(|block| !is_in_a_slow_test(block) && block.role != Role::Backstress);
    let mut misfits = vec![];
    for History { points, reversals, .. } in &problem.histories {
        let end = reversals.get(5).map_or(points.len(), |row| row + 1);
        let is_kept = |row: &usize| row.is_multiple_of(end.div_ceil(200)) || reversals.contains(row);
        let (strains, measured): (Vec<_>, Vec<_>) = (0..end).filter(is_kept).map(|row| points[row]).unzip();
        let stresses = uniaxial_stresses(&tested, &strains)?;
        misfits.extend(
            stresses.iter().zip(measured).map(|(fitted, measured)| (fitted - measured) / problem.stress),
        );
    }
    Ok(rms(misfits))
}
