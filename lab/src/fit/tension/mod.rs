//! A hardening law from tests in tension or compression.

mod charts;
pub(super) mod clean;
pub mod johnson_cook;
pub(super) mod laws;
mod properties;
pub mod rates;
mod table;
pub(super) mod target;
mod verdict;

use anyhow::Result;

use super::curve::Curve;
use super::curve::options::{CurveOptions, Data};
use super::known::Known;
use super::least_squares::Parameter;
use super::residuals::Residuals;
use super::{Fit, neck};
use crate::definition::is_hardening;
use crate::input::rounded;
use crate::messages::say;
use clean::Test;
use laws::{Fitted, Law};
use properties::{Properties, stress_at};
use target::Target;
use verdict::Doubt;

#[derive(clap::Args, Default)]
pub struct Options {
    #[command(flatten)]
    pub curves: CurveOptions,
    /// The hardening law up to the peak load [default: the simplest that fits]
    #[arg(long, value_enum)]
    pub law: Option<Law>,
    /// The test was stopped or broke before it necked, so its largest load is no peak
    #[arg(long)]
    pub interrupted: bool,
    #[command(flatten)]
    pub neck: neck::Options,
}

/// The tests, with E if it is known, and the other constants that are held.
struct Cleaned {
    tests: Vec<Test>,
    given: Option<f64>,
    fixed: Vec<(String, f64)>,
}

fn read(
    data: &[Data],
    curves: &CurveOptions,
    is_interrupted: bool,
    neck: &neck::Options,
    known: &Known,
) -> Result<Cleaned> {
    let (held_young, fixed): (Vec<_>, Vec<_>) = known.fixed.iter().cloned().partition(|held| held.0 == "E");
    let given = held_young.last().map(|held| held.1).or(known.young);
    anyhow::ensure!(given.is_none_or(|young| young > 0.0), "E must be above 0");
    let clean = |mut curve: Curve| {
        neck.narrow(&mut curve)?;
        let heading = curve.heading();
        let test = Test::new(curve, given, is_interrupted);
        say!("{}", test.as_ref().map_or(heading, |test| test.curve.heading()));
        test
    };
    let tests = curves.read(data, given, true)?.into_iter().map(clean).collect::<Result<_>>()?;
    Ok(Cleaned { tests, given, fixed })
}

pub(super) fn fit(data: &[Data], options: &Options, known: &Known) -> Result<Fit> {
    let Cleaned { tests, given, fixed } =
        read(data, &options.curves, options.interrupted, &options.neck, known)?;
    let target = Target::new(&tests, &known.base)?;
    let (Fitted { law, blocks, mut parameters, material: uniform }, reason) = match options.law {
        Some(law) => (law.fit(&target, &fixed)?, "as asked".to_owned()),
        None => laws::simplest(&target, &fixed)?,
    };
    say!("law: {}, {reason}", law.name());

    let young = rounded(target.properties.young, 7);
    let straight = tests.iter().map(|test| &test.line).filter(|line| line.rows.len() > 2);
    let error = straight.map(|line| line.error.hypot(line.modulus - young)).fold(f64::NAN, f64::max);
    parameters.insert(0, Parameter::measured("E", young, given.is_none().then_some(error)));
    known.warn_of_base(is_hardening);
    let mut definition = known.material(young, is_hardening, &blocks);

    let (flow, mut residuals) = (target.flow(&uniform), Residuals::new());
    let ratio = |sense| target.uniaxial.ratio(sense);
    for Test { curve, .. } in &tests {
        let (points, ratio) = (curve.true_points(), ratio(curve.sense));
        let own = |plastic: f64| ratio * flow(ratio * plastic);
        residuals.add(
            curve,
            &points,
            &points.iter().map(|point| stress_at(&own, young, point.0)).collect::<Vec<_>>(),
        );
    }
    let mut summary = vec![Properties::header()];
    summary.extend(tests.iter().map(|test| test.properties.row(&test.curve.name)));
    summary.push(Properties::of_law(&flow, young).row("the law"));
    summary.append(&mut residuals.summary);
    let mut doubts = tests
        .iter()
        .filter_map(|test| verdict::replay(&definition, test).transpose())
        .collect::<Result<Vec<_>>>()?;
    doubts.extend(
        target.miss(&uniform, 1.5).map(|miss| Doubt::Warning(format!("the law misses the test's {miss}"))),
    );
    let failure = verdict::report(&tests, doubts, &mut summary);

    let neck = if failure.is_none() {
        neck::fit(&tests, &target, &blocks, known, &options.neck)?
    } else {
        Err(String::new())
    };
    let mut charts = match neck {
        Ok(mut neck) => {
            definition = known.material(young, is_hardening, &neck.blocks);
            summary.append(&mut neck.summary);
            let whole = laws::material(&neck.blocks)?;
            charts::charts(&tests, &target.flow(&whole), ratio, young, &neck.models, neck.last_strain)
        }
        Err(remedy) => {
            let last = target.last_strain();
            summary.extend(
                failure
                    .is_none()
                    .then(|| format!("beyond a true strain of {last:.3} the law is a guess; {remedy}")),
            );
            charts::charts(&tests, &flow, ratio, young, &[], last)
        }
    };
    charts.push(residuals.chart(&tests[0].curve));
    Ok(Fit { definition, failure, parameters, summary, residuals: residuals.columns, charts })
}
