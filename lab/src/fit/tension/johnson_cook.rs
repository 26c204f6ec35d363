//! Johnson and Cook's law from tension tests at several rates and temperatures.

use anyhow::{Context, Result, ensure};
use logplast::Material;
use logplast::props::{Block, Role};

use super::clean::Test;
use super::properties::stress_at;
use super::target::Target;
use super::verdict::{self, Doubt};
use super::{Cleaned, laws, read};
use crate::definition::Definition;
use crate::fit::curve::Point;
use crate::fit::curve::options::{CurveOptions, Data};
use crate::fit::known::Known;
use crate::fit::least_squares::{Parameter, solve, values};
use crate::fit::residuals::Residuals;
use crate::fit::{Fit, each_file};
use crate::input::{rounded, shortest};
use crate::plot::{Chart, Series};
use crate::tag;

#[derive(clap::Args, Default)]
pub struct Options {
    #[command(flatten)]
    pub curves: CurveOptions,
    /// Each file's strain rate, or one for all
    #[arg(long, value_delimiter = ',', required = true)]
    pub rates: Vec<f64>,
    /// Each file's temperature, or one for all
    #[arg(long, value_delimiter = ',', required = true, allow_hyphen_values = true)]
    pub temperatures: Vec<f64>,
    /// The melting temperature, which the fit needs as soon as temperatures differ
    #[arg(long, value_name = "THETA")]
    pub melting: Option<f64>,
    /// The heat capacity per volume. With it, 90 % of the work heats the fast tests, and the material
    #[arg(long, value_name = "RHO_C", requires = "melting")]
    pub rho_c: Option<f64>,
    /// The rate from which a test keeps its heat [default: 1]
    #[arg(long, value_name = "RATE", requires = "rho_c")]
    pub adiabatic_from: Option<f64>,
    /// The tests were stopped or broke before they necked
    #[arg(long)]
    pub interrupted: bool,
}

/// The share of the plastic work that becomes heat, after Taylor and Quinney.
const BETA: f64 = 0.9;

/// One test's flow curve under its conditions.
struct Trial {
    rate: f64,
    temperature: f64,
    target: Target,
    /// The rise of temperature at each of its points.
    rises: Vec<f64>,
}

impl Trial {
    fn new(test: &Test, base: &Definition, rate: f64, temperature: f64, warming: f64) -> Result<Self> {
        let target =
            Target::new(std::slice::from_ref(test), base).with_context(|| test.curve.name.clone())?;
        let (mut before, mut work): (Point, f64) = ((0.0, target.points[0].1), 0.0);
        let rise = |&point: &Point| {
            work += 0.5 * (before.1 + point.1) * (point.0 - before.0);
            before = point;
            warming * work
        };
        let rises = target.points.iter().map(rise).collect();
        Ok(Self { rate, temperature, target, rises })
    }

    fn flow_stress(&self, material: &Material, gamma: f64) -> Option<f64> {
        let nearest = self.target.points.partition_point(|point| point.0 < gamma).min(self.rises.len() - 1);
        let hot = material.at_temperature(self.temperature + self.rises[nearest]).ok()?;
        Some(
            self.target
                .uniaxial
                .stress(|gamma| hot.flow_stress_at_rate(gamma, self.rate).unwrap_or(f64::NAN), gamma),
        )
    }

    fn residuals(&self, material: &Material) -> impl Iterator<Item = Option<f64>> {
        let Target { points, stress, .. } = &self.target;
        points.iter().map(move |point| Some((self.flow_stress(material, point.0)? - point.1) / stress))
    }
}

fn trials(options: &Options, tests: &[Test], base: &Definition) -> Result<Vec<Trial>> {
    let rates = each_file("rates", &options.rates, tests.len())?;
    let temperatures = each_file("temperatures", &options.temperatures, tests.len())?;
    ensure!(
        rates.iter().chain(&options.rho_c).all(|&value| value > 0.0),
        "--rates and --rho-c must be above 0"
    );
    ensure!(
        temperatures.iter().all(|&temperature| options.melting.is_none_or(|melting| temperature < melting)),
        "--melting must be above every test's temperature"
    );
    let trial = |at: usize| {
        let capacity = options.rho_c.filter(|_| rates[at] >= options.adiabatic_from.unwrap_or(1.0));
        Trial::new(
            &tests[at],
            base,
            rates[at],
            temperatures[at],
            capacity.map_or(0.0, |capacity| BETA / capacity),
        )
    };
    (0..tests.len()).map(trial).collect()
}

pub(crate) fn fit(data: &[Data], options: &Options, known: &Known) -> Result<Fit> {
    let Cleaned { tests, given, fixed } =
        read(data, &options.curves, options.interrupted, &Default::default(), known)?;
    let trials = trials(options, &tests, &known.base)?;
    let least = |of: fn(&Trial) -> f64| trials.iter().map(of).fold(f64::INFINITY, f64::min);
    let (slowest, coldest) = (least(|it| it.rate), least(|it| it.temperature));
    let has_rates = trials.iter().any(|it| it.rate > slowest);
    let softens = trials.iter().any(|it| it.temperature > coldest) || options.rho_c.is_some();
    let melting = softens
        .then(|| {
            options.melting.context("the tests differ in temperature or heat themselves, so give --melting")
        })
        .transpose()?;

    let blocks = |c: &[f64]| {
        let mut blocks = vec![(tag::LUDWIK, c[..3].to_vec())];
        blocks.extend(has_rates.then(|| (tag::JOHNSON_COOK_RATE, vec![c[3], slowest])));
        blocks.extend(
            melting.map(|melting| (tag::JOHNSON_COOK_SOFTENING, vec![c[c.len() - 1], melting, coldest])),
        );
        blocks
    };
    let reference =
        trials.iter().min_by(|a, b| a.temperature.total_cmp(&b.temperature).then(a.rate.total_cmp(&b.rate)));
    let reference = &reference.context("there is no test")?.target;
    let start = |n: f64| {
        let (stress, positive) = (reference.stress, Parameter::positive);
        let mut all = vec![
            positive("A", 0.6 * stress),
            positive("B", 0.4 * stress / reference.last_strain().powf(n)),
            positive("n", n),
        ];
        all.extend(has_rates.then(|| positive("C", 0.02)));
        all.extend(softens.then(|| positive("m", 1.0)));
        all
    };
    let residuals = |constants: &[f64]| {
        let material = laws::material(&blocks(constants)).ok()?;
        trials
            .iter()
            .flat_map(|trial| trial.residuals(&material))
            .chain([Some(Target::early_yield(&reference.flow(&material)))])
            .collect()
    };
    let mut parameters = solve([0.2, 0.6].map(start).into(), &fixed, &residuals)?;
    let mut blocks = blocks(&values(&parameters));
    let material = laws::material(&blocks)?;
    blocks.extend(options.rho_c.map(|capacity| (tag::HEATING, vec![BETA, capacity])));

    let young = rounded(reference.properties.young, 7);
    parameters.insert(0, Parameter::measured("E", young, given.is_none().then_some(tests[0].line.error)));
    let replaced = |block: &Block| {
        matches!(block.role, Role::Hardening | Role::Rate | Role::ThermalSoftening)
            || (block.role == Role::Heating && options.rho_c.is_some())
    };
    known.warn_of_base(replaced);

    let (mut residuals, chart) = compare(&tests, &trials, &material);
    let mut summary = std::mem::take(&mut residuals.summary);
    summary.extend((!has_rates).then(|| "note: all tests have one rate, so the law has no C".to_owned()));
    summary
        .extend((!softens).then(|| "note: all tests have one temperature, so the law has no m".to_owned()));
    if options.rho_c.is_none() && trials.iter().any(|it| it.rate >= 1.0) {
        summary.push(
            "note: the fast tests are taken to stay cool; give --rho-c if they heated themselves".to_owned(),
        );
    }
    let misfit = format!("the law is off by {:.1} % rms", 100.0 * residuals.worst);
    let doubt = match residuals.worst {
        ..0.025 => None,
        ..0.1 => Some(Doubt::Warning(format!(
            "{misfit} in a test; Johnson and Cook's form may not suit this metal"
        ))),
        _ => Some(Doubt::Failure(format!(
            "{misfit}: check that --rates and --temperatures are in the order of the files"
        ))),
    };
    Ok(Fit {
        definition: known.material(young, replaced, &blocks),
        failure: verdict::report(&tests, doubt, &mut summary),
        parameters,
        summary,
        charts: vec![chart, residuals.chart(&tests[0].curve)],
        residuals: residuals.columns,
    })
}

fn compare(tests: &[Test], trials: &[Trial], material: &Material) -> (Residuals, Chart) {
    let (mut residuals, mut series) = (Residuals::new(), vec![]);
    for (test, trial) in tests.iter().zip(trials) {
        let (young, law) =
            (test.properties.young, |gamma| trial.flow_stress(material, gamma).unwrap_or(f64::NAN));
        let (points, ratio) = (test.curve.true_points(), trial.target.uniaxial.ratio(test.curve.sense));
        let own = |plastic: f64| ratio * law(ratio * plastic);
        let fitted: Vec<_> = points.iter().map(|point| stress_at(&own, young, point.0)).collect();
        residuals.add(&test.curve, &points, &fitted);
        let label = format!("{}/s, θ = {}", shortest(trial.rate), shortest(trial.temperature));
        series.push(Series::dots(&label, trial.target.points.iter().copied()));
        series
            .push(Series::line("", trial.target.points.iter().map(|point| (point.0, law(point.0)))).faint());
    }
    let y = tests[0].curve.stress_label("flow stress");
    (residuals, Chart::new("The tests, and the law in grey", "plastic strain", &y, series))
}
