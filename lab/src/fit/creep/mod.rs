//! A law of creep from tests of creep or relaxation, at several stresses and temperatures.

mod data;

use anyhow::{Context, Result, ensure};
use logplast::props::{Block, Role};

use super::curve::rms;
use super::isochoric::Isochoric;
use super::known::Known;
use super::least_squares::{Parameter, solve, values};
use super::{Columns, Fit, each_file};
use crate::definition::Definition;
use crate::input::{rounded, shortest};
use crate::messages::say;
use crate::plot::{Chart, Series};
use crate::point::driver::{Control, Driver, Loading, Target};
use crate::tag;
pub use data::Source;
use data::Test;

#[derive(clap::Args, Default)]
pub struct Options {
    /// The law [default: strain-hardening]
    #[arg(long, value_enum)]
    pub law: Option<Law>,
    /// Each file's held or first stress, or one for all [default: from the files]
    #[arg(long, value_delimiter = ',', allow_hyphen_values = true)]
    pub stresses: Vec<f64>,
    /// Each file's temperature, or one for all [default: from the files]
    #[arg(long, value_delimiter = ',', allow_hyphen_values = true)]
    pub temperatures: Vec<f64>,
    /// The absolute zero in their scale [default: -273.15]
    #[arg(long, value_name = "THETA", allow_negative_numbers = true)]
    pub absolute_zero: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Law {
    /// The rate falls with the strain of creep
    StrainHardening,
    /// The rate falls with the time
    TimeHardening,
    /// A steady rate, as a power of the stress
    Norton,
    /// A steady rate, as a power of sinh(B σ)
    Sinh,
}

/// A spans many decades as the other constants change. So the unknown is the strain of creep in the middle of the tests.
struct Problem {
    law: Law,
    tests: Vec<Test>,
    young: f64,
    /// A stress, a time and an inverse absolute temperature.
    middle: [f64; 3],
    /// If the temperatures differ.
    absolute_zero: Option<f64>,
}

struct Constants {
    strain: f64,
    n: f64,
    m: f64,
    b: f64,
    q: f64,
}

impl Problem {
    fn start(&self, n: f64) -> Vec<Parameter> {
        let strains =
            self.tests.iter().map(|test| test.change() / if test.relaxes { self.young } else { 1.0 });
        let mut start =
            vec![Parameter::positive("strain", geometric_mean(strains)), Parameter::positive("n", n)];
        start.extend(match self.law {
            Law::Norton => None,
            Law::Sinh => Some(Parameter::positive("B", self.middle[0].recip())),
            _ => Some(Parameter::signed("m", -0.3, 0.3)),
        });
        start.extend(self.absolute_zero.map(|_| Parameter::positive("Q", 20.0 / self.middle[2])));
        start
    }

    fn constants(&self, v: &[f64]) -> Constants {
        let m = match self.law {
            Law::StrainHardening => v[2].min(0.0),
            Law::TimeHardening => v[2],
            _ => 0.0,
        };
        let (b, q) = (
            if self.law == Law::Sinh { v[2] } else { 0.0 },
            self.absolute_zero.map_or(0.0, |_| v[v.len() - 1]),
        );
        Constants { strain: v[0], n: v[1], m, b, q }
    }

    /// Under a held stress.
    fn strain(&self, c: &Constants, stress: f64, time: f64, inverse_temperature: f64) -> f64 {
        let (drive, [middle, duration, inverse]) =
            (|stress: f64| if c.b > 0.0 { (c.b * stress).sinh() } else { stress }, self.middle);
        c.strain
            * (drive(stress) / drive(middle)).powf(c.n)
            * (time / duration).powf(c.m + 1.0)
            * (c.q * (inverse - inverse_temperature)).exp()
    }

    fn blocks(&self, c: &Constants) -> Vec<(u16, Vec<f64>)> {
        let a = (c.m + 1.0) * self.strain(c, if c.b > 0.0 { 1f64.asinh() / c.b } else { 1.0 }, 1.0, 0.0);
        let law = match self.law {
            Law::StrainHardening => (tag::STRAIN_HARDENING_CREEP, vec![a, c.n, c.m]),
            Law::Sinh => (tag::SINH_CREEP, vec![a, c.b, c.n]),
            _ => (tag::NORTON_CREEP, vec![a, c.n, c.m]),
        };
        [law].into_iter().chain(self.absolute_zero.map(|zero| (tag::ARRHENIUS, vec![c.q, zero]))).collect()
    }

    /// At each of a test's times.
    fn curve(&self, c: &Constants, test: &Test) -> Option<Vec<f64>> {
        if !test.relaxes {
            let inverse =
                self.absolute_zero.zip(test.temperature).map_or(0.0, |(zero, own)| (own - zero).recip());
            let strain = |time| self.strain(c, test.stress, time, inverse);
            return (c.m > -1.0)
                .then(|| test.points.iter().map(|point| strain(point.0) - strain(test.since)).collect());
        }
        // Backward Euler's error is of first order, so two runs take it out.
        let [coarse, fine] = [1, 2].map(|split| self.relaxation(c, test, split));
        Some(coarse?.iter().zip(fine?).map(|(coarse, fine)| 2.0 * fine - coarse).collect())
    }

    /// In increments that grow with the time.
    fn relaxation(&self, c: &Constants, test: &Test, split: u32) -> Option<Vec<f64>> {
        let (mut point, strain) = (Isochoric::new(self.young, &self.blocks(c))?, test.stress / self.young);
        point.temperature = test.temperature.unwrap_or(0.0);
        let mut time = 1e-6 * test.points[0].0;
        let mut stress = point.step(strain, [0.0, time])?;
        let reach = |&(end, _): &(f64, f64)| {
            let steps = split * (5.0 * (end / time).ln()).ceil() as u32;
            let growth = (end / time).powf(f64::from(steps).recip());
            for _ in 0..steps {
                stress = point.step(strain, [time, time * growth])?;
                time *= growth;
            }
            Some(stress)
        };
        test.points.iter().map(reach).collect()
    }

    /// Over each test's whole change. A strain that is many times too large counts by its logarithm.
    fn residuals(&self, values: &[f64]) -> Option<Vec<f64>> {
        let (c, mut all) = (self.constants(values), vec![]);
        for test in &self.tests {
            let (size, weight) = (test.change(), (test.points.len() as f64).sqrt().recip());
            let misses = self.curve(&c, test)?.into_iter().zip(&test.points);
            all.extend(
                misses.map(|(fitted, point)| weight * ((fitted / size).asinh() - (point.1 / size).asinh())),
            );
        }
        all.extend((self.law == Law::StrainHardening).then(|| 1e-3 * values[2].max(0.0)));
        Some(all)
    }
}

fn geometric_mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(f64::ln).sum::<f64>() / count).exp()
}

fn problem(sources: &[Source], options: &Options, known: &Known) -> Result<Problem> {
    let young = known
        .young
        .context("a material needs elasticity too: give --base with a material file, or --young")?;
    let given = |name, values: &[f64]| {
        (!values.is_empty()).then(|| each_file(name, values, sources.len())).transpose()
    };
    let (stresses, temperatures) =
        (given("stresses", &options.stresses)?, given("temperatures", &options.temperatures)?);
    let read = |(at, source): (usize, &Source)| {
        Test::read(source, stresses.as_ref().map(|it| it[at]), temperatures.as_ref().map(|it| it[at]))
    };
    let tests = sources.iter().enumerate().map(read).collect::<Result<Vec<_>>>()?;
    tests.iter().for_each(|test| say!("{}", test.heading()));

    let temperatures: Vec<_> = tests.iter().filter_map(|test| test.temperature).collect();
    ensure!(
        temperatures.is_empty() || temperatures.len() == tests.len(),
        "only some tests have a temperature; give --temperatures"
    );
    let zero = options.absolute_zero.unwrap_or(-273.15);
    // A furnace's readings differ by a degree or two.
    let absolute_zero =
        temperatures.iter().any(|it| (it - temperatures[0]).abs() > 5e-3 * (it - zero)).then_some(zero);
    ensure!(
        absolute_zero.is_none() || temperatures.iter().all(|&it| it > zero),
        "--absolute-zero must lie below every temperature"
    );
    if absolute_zero.is_some() && options.absolute_zero.is_none() {
        say!("note: the temperatures are taken to be in °C (--absolute-zero)");
    }
    let middle = [
        geometric_mean(tests.iter().map(|test| test.stress)),
        geometric_mean(tests.iter().map(|test| test.points[test.points.len() - 1].0)),
        absolute_zero.map_or(0.0, |zero| geometric_mean(temperatures.iter().map(|it| (it - zero).recip()))),
    ];
    Ok(Problem { law: options.law.unwrap_or(Law::StrainHardening), tests, young, middle, absolute_zero })
}

pub(super) fn fit(sources: &[Source], options: &Options, known: &Known) -> Result<Fit> {
    let problem = problem(sources, options, known)?;
    let mut parameters = solve([4.0, 8.0, 1.5].map(|n| problem.start(n)).into(), &known.fixed, &|values| {
        problem.residuals(values)
    })?;
    let constants = problem.constants(&values(&parameters));
    parameters.iter_mut().filter(|it| it.name == "m").for_each(|it| it.value = constants.m);
    let mut blocks = problem.blocks(&constants);
    blocks[0].1[0] = rounded(blocks[0].1[0], 7);
    let [stress, time] = [0, 1].map(|at| shortest(rounded(problem.middle[at], 4)));
    let mut summary = vec![format!(
        "the strain is that of creep under {stress} after the time {time}, which makes A = {}; times keep the files' unit",
        shortest(blocks[0].1[0])
    )];
    let is_replaced =
        |block: &Block| block.role == Role::Creep || [tag::ARRHENIUS, tag::CREEP_APART].contains(&block.tag);
    let mut alone = Definition::default();
    alone.push(tag::ISOTROPIC_ELASTICITY, &[problem.young, known.poisson]);
    blocks.iter().chain(&[(tag::SMALL_STRAIN, vec![])]).for_each(|(tag, values)| alone.push(*tag, values));
    if known.base.has_hardening() {
        blocks.push((tag::CREEP_APART, vec![]));
        summary.push("note: the creep is apart from the base's plasticity, and the fit takes the tests to stay below its yield stress".to_owned());
    }
    let definition = known.material(problem.young, is_replaced, &blocks);
    let along_x =
        definition.material()?.yield_point([1.0, 0.0, 0.0, 0.0, 0.0, 0.0]).map_or(0.0, |at| at.flow[0]);
    ensure!(
        (along_x - 1.0).abs() < 1e-3,
        "the surface of --base must yield at k in tension along x, as the tests are taken to"
    );

    let (mut residuals, mut worst) =
        (Columns::new(&["file"], &["time", "measured", "fitted", "residual"]), 0.0f64);
    let mut series = [vec![], vec![]];
    for test in &problem.tests {
        let fitted = replay(&alone, test)?;
        let pairs = || test.points.iter().zip(&fitted);
        pairs().for_each(|(point, &fitted)| {
            residuals.push(&[&test.name], &[point.0, point.1, fitted, fitted - point.1])
        });
        let miss = rms(pairs().map(|(point, fitted)| (fitted - point.1) / test.change()).collect::<Vec<_>>());
        summary.push(format!("{}: off by {:.1} % rms of its whole change", test.name, 100.0 * miss));
        worst = worst.max(miss);
        series[usize::from(test.relaxes)].push(Series::dots(&test.name, test.points.iter().copied()));
        series[usize::from(test.relaxes)]
            .push(Series::line("fit", pairs().map(|(point, &fitted)| (point.0, fitted))));
    }
    let cause = "no law here has tertiary creep, so cut that off; check the stresses and temperatures, or try another --law";
    summary.extend(
        (worst > 0.1 && worst <= 0.5)
            .then(|| format!("warning: a test is off by {:.0} %: {cause}", 100.0 * worst)),
    );
    let failure = (worst > 0.5).then(|| format!("a test is off by {:.0} %: {cause}", 100.0 * worst));
    let charts =
        series.into_iter().zip([("Creep", "strain"), ("Relaxation", "stress")]).filter(|it| !it.0.is_empty());
    let charts =
        charts.map(|(series, (title, quantity))| Chart::new(title, "time", quantity, series)).collect();
    Ok(Fit { definition, parameters, summary, residuals, charts, failure })
}

/// By the point driver, which knows nothing of the fit.
fn replay(definition: &Definition, test: &Test) -> Result<Vec<f64>> {
    let (mut controls, mut held) = ([Control::Stress; 6], test.stress);
    if test.relaxes {
        (controls[0], held) = (Control::Strain, test.stress / definition.blocks[0].1[0]);
    }
    let target = |time, value| Target {
        time,
        temperature: test.temperature,
        loading: Loading::Mixed(controls, [value, 0.0, 0.0, 0.0, 0.0, 0.0]),
    };
    let mut driver = Driver::new(definition, &target(0.0, 0.0), 1.0, true)?;
    let mut at = |time| {
        driver
            .advance(&target(time, held))
            .map(|row| if test.relaxes { row.stress[0] } else { row.strain[0] })
    };
    let loaded = at(0.0)?;
    let origin = if test.relaxes {
        0.0
    } else if test.since > 0.0 {
        at(test.since)?
    } else {
        loaded
    };
    test.points.iter().map(|point| Ok(at(point.0)? - origin)).collect()
}
