//! A hardening law from tension curves.

mod clean;
pub mod johnson_cook;
mod laws;
mod properties;
mod table;
mod target;

use anyhow::Result;
use logplast::Material;

use super::curve::read::{CurveOptions, Data};
use super::curve::{Curve, Point, in_true_measures};
use super::known::Known;
use super::least_squares::Parameter;
use super::residuals::Residuals;
use crate::fit::Fit;
use crate::input::{rounded, shortest};
use crate::messages::say;
use crate::plot::{Chart, Series};
use clean::Test;
use laws::{Fitted, Law};
use logplast::props::{Block, Role};
use properties::{Properties, flow_stress, point_at};
use target::Target;

#[derive(clap::Args, Default)]
pub struct Options {
    #[command(flatten)]
    pub curves: CurveOptions,
    /// The hardening law [default: the simplest that fits]
    #[arg(long, value_enum)]
    pub law: Option<Law>,
    /// The test was stopped or broke before it necked, so its largest load is no peak
    #[arg(long)]
    pub interrupted: bool,
}

/// The tests, with E if it is known, and the other constants that are held.
struct Cleaned {
    tests: Vec<Test>,
    given: Option<f64>,
    fixed: Vec<(String, f64)>,
}

fn read(data: &[Data], curves: &CurveOptions, is_interrupted: bool, known: &Known) -> Result<Cleaned> {
    let (held_young, fixed): (Vec<_>, Vec<_>) = known.fixed.iter().cloned().partition(|held| held.0 == "E");
    let given = held_young.last().map(|held| held.1).or(known.young);
    anyhow::ensure!(given.is_none_or(|young| young > 0.0), "E must be above 0");
    let clean = |curve: Curve| {
        let heading = curve.heading();
        let test = Test::new(curve, given, is_interrupted);
        say!("{}", test.as_ref().map_or(heading, |test| test.curve.heading()));
        test
    };
    let tests = curves.read(data, given, true)?.into_iter().map(clean).collect::<Result<_>>()?;
    Ok(Cleaned { tests, given, fixed })
}

pub(super) fn fit(data: &[Data], options: &Options, known: &Known) -> Result<Fit> {
    let Cleaned { tests, given, fixed } = read(data, &options.curves, options.interrupted, known)?;
    let target = Target::new(&tests)?;
    let (Fitted { law, blocks, mut parameters, material }, reason) = match options.law {
        Some(law) => (law.fit(&target, &fixed)?, "as asked".to_owned()),
        None => laws::simplest(&target, &fixed)?,
    };
    say!("law: {}, {reason}", law.name());

    let young = rounded(target.properties.young, 7);
    let error =
        tests.iter().map(|test| test.line.error.hypot(test.line.modulus - young)).fold(f64::NAN, f64::max);
    parameters.insert(0, Parameter::measured("E", young, given.is_none().then_some(error)));
    let is_hardening = |block: &Block| block.role == Role::Hardening;
    known.warn_of_base(is_hardening);
    let blocks: Vec<_> = blocks.iter().map(|(tag, values)| (*tag, &values[..])).collect();

    let mut residuals = Residuals::new();
    for Test { curve, .. } in &tests {
        let points: Vec<_> = curve.points.iter().map(in_true_measures).collect();
        let fitted: Vec<_> = points
            .iter()
            .map(|point| stress_at(|gamma| flow_stress(&material, gamma), young, point.0))
            .collect();
        residuals.add(curve, &points, &fitted);
    }
    let mut summary = side_by_side(&tests, &Properties::of_law(&material, young));
    summary.append(&mut residuals.summary);
    summary.extend(tests.iter().flat_map(|test| &test.warnings).map(|warning| format!("warning: {warning}")));
    summary
        .extend(target.miss(&material, 1.5).map(|miss| format!("warning: the law misses the test's {miss}")));
    let doubt = tests.iter().find_map(doubt_about_units);
    summary.extend(doubt.iter().filter(|doubt| !doubt.0).map(|doubt| format!("warning: {}", doubt.1)));
    let misfit = (residuals.worst > 0.1).then(|| {
        format!("the law is off by {:.0} % rms: this may be no single tension test, a column may be wrong, or the law too simple", 100.0 * residuals.worst)
    });
    let mut charts = charts(&tests, &material, young, target.last_strain());
    charts.push(residuals.chart(&tests[0].curve));
    Ok(Fit {
        definition: known.material(young, is_hardening, &blocks),
        failure: doubt.filter(|doubt| doubt.0).map(|doubt| doubt.1).or(misfit),
        parameters,
        summary,
        residuals: residuals.columns,
        charts,
    })
}

/// What a slope says against the columns' units, and whether that is certain.
fn doubt_about_units(test: &Test) -> Option<(bool, String)> {
    let (curve, slope) = (&test.curve, test.line.modulus);
    let (name, yield_strain) = (&curve.name, test.properties.proof.unwrap_or(test.line.range.1) / slope);
    let gigapascals = curve.unit.map(|unit| slope * unit.1 / 1000.0);
    let remedy = "give the columns' units with --strain-unit and --stress-unit";
    match gigapascals {
        _ if curve.is_plastic => None,
        Some(1200.0..) => Some((
            true,
            format!("{name}: no material has E = {slope:.3e}; the stress may be a force, or the size wrong"),
        )),
        _ if yield_strain > 0.04 && !curve.strain_has_unit => Some((
            yield_strain > 0.1,
            format!("{name}: an elastic strain of {yield_strain:.2} is no metal's; {remedy}"),
        )),
        Some(..30.0 | 450.0..) if curve.has_assumed_unit && !curve.from_crosshead => Some((
            true,
            format!("{name}: with the assumed units E = {slope:.3e} MPa, which is no metal's; {remedy}"),
        )),
        Some(..30.0 | 450.0..) if !curve.from_crosshead && slope == test.properties.young => Some((
            false,
            format!(
                "{name}: E is no usual metal's; check the strain's unit and the specimen's size, or give --young"
            ),
        )),
        _ => None,
    }
}

fn side_by_side(tests: &[Test], law: &Properties) -> Vec<String> {
    let row = |name: &str, it: &Properties| {
        let cells = [Some(it.young), it.proof, it.strength, it.uniform];
        let cells = cells.map(|value| {
            format!("{:>20}", value.map_or("not reached".to_owned(), |value| shortest(rounded(value, 4))))
        });
        format!("{}  {name}", cells.concat())
    };
    let header = ["E", "0.2 % proof stress", "tensile strength", "uniform strain"]
        .map(|name| format!("{name:>20}"))
        .concat();
    let rows = tests.iter().map(|test| row(&test.curve.name, &test.properties));
    [header].into_iter().chain(rows).chain([row("the law", law)]).collect()
}

/// From ε = σ/E + γ and σ = k(γ), by bisection.
fn stress_at(law: impl Fn(f64) -> f64, young: f64, strain: f64) -> f64 {
    let (mut low, mut high) = (0.0, (strain - law(0.0) / young).max(0.0));
    while high - low > 1e-12 {
        let middle = 0.5 * (low + high);
        *(if young * (strain - middle) > law(middle) { &mut low } else { &mut high }) = middle;
    }
    young * (strain - high)
}

fn charts(tests: &[Test], material: &Material, young: f64, last: f64) -> Vec<Chart> {
    let gammas = |end: f64| (0..=400).map(move |step| end * (f64::from(step) / 400.0).powi(2));
    let engineering = |title: &str, end: f64| {
        let shown = |points: &[Point]| {
            points.iter().copied().filter(|point| point.0.abs() <= end).collect::<Vec<_>>()
        };
        let law: Vec<_> = [(0.0, 0.0)]
            .into_iter()
            .chain(gammas(end).map(|gamma| point_at(material, young, gamma)))
            .collect();
        let mut series: Vec<_> =
            tests.iter().map(|test| Series::dots(&test.curve.name, shown(&test.curve.points))).collect();
        series.push(Series::line("law", shown(&law)));
        series.push(Series::dots("dropped", tests.iter().flat_map(|test| shown(&test.dropped))).faint());
        Chart::new(title, "engineering strain", &tests[0].curve.stress_label("engineering stress"), series)
    };
    let mut flow: Vec<_> = tests
        .iter()
        .map(|test| Series::dots(&test.curve.name, test.flow_curve().filter(|point| point.0 > 1e-4)))
        .collect();
    flow.push(Series::line(
        "law",
        gammas((4.0 * last).min(1.5)).map(|gamma| (gamma, flow_stress(material, gamma))),
    ));
    let furthest = tests
        .iter()
        .flat_map(|test| test.curve.points.iter().chain(&test.dropped))
        .map(|point| point.0)
        .fold(0.0, f64::max);
    vec![
        engineering("The test", furthest),
        engineering("Its start", 0.004 + 2.0 * flow_stress(material, 0.002) / young),
        Chart::new("Beyond the data", "plastic strain", &tests[0].curve.stress_label("flow stress"), flow),
    ]
}
