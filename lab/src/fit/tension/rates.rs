//! A hardening table for each rate, from tension tests at those rates.

use anyhow::{Result, ensure};
use logplast::props::{Block, Role};

use super::clean::Test;
use super::laws::Law;
use super::properties::stress_at;
use super::target::Target;
use super::{Cleaned, read, verdict};
use crate::definition::is_hardening;
use crate::fit::curve::options::{CurveOptions, Data};
use crate::fit::known::Known;
use crate::fit::least_squares::Parameter;
use crate::fit::residuals::Residuals;
use crate::fit::{Fit, each_file, neck};
use crate::input::{rounded, shortest};
use crate::plot::{Chart, Series};
use crate::tag;

#[derive(clap::Args, Default)]
pub struct Options {
    #[command(flatten)]
    pub curves: CurveOptions,
    /// Each file's strain rate
    #[arg(long, value_delimiter = ',', required = true)]
    pub rates: Vec<f64>,
    /// The tests were stopped or broke before they necked
    #[arg(long)]
    pub interrupted: bool,
}

pub(in crate::fit) fn fit(data: &[Data], options: &Options, known: &Known) -> Result<Fit> {
    let rates = each_file("rates", &options.rates, data.len())?;
    ensure!(rates.iter().all(|&rate| rate > 0.0), "--rates must be above 0");
    let Cleaned { tests, given, fixed } =
        read(data, &options.curves, options.interrupted, &neck::Options::default(), known)?;
    let mut tests: Vec<_> = rates.into_iter().zip(tests).collect();
    tests.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (rates, tests): (Vec<f64>, Vec<Test>) = tests.into_iter().unzip();
    ensure!(rates[0] < rates[rates.len() - 1], "a table over the rate needs tests at two rates or more");
    // The slowest tests have the surest elastic range.
    let young = rounded(tests[0].properties.young, 7);

    let is_replaced = |block: &Block| {
        is_hardening(block) || block.role == Role::Rate || block.tag == tag::LOGARITHMIC_RATES
    };
    known.warn_of_base(is_replaced);
    let (mut blocks, mut residuals, mut series, mut doubts, mut ends) =
        (vec![], Residuals::new(), vec![], vec![], vec![]);
    let mut rest = &tests[..];
    for alike in rates.chunk_by(|a, b| a == b) {
        let own;
        (own, rest) = rest.split_at(alike.len());
        let target = Target::new(own, &known.base)?;
        let table = Law::Table.fit(&target, &fixed)?;
        let flow = target.flow(&table.material);
        for test in own {
            let (points, young) = (test.curve.true_points(), test.properties.young);
            let ratio = target.uniaxial.ratio(test.curve.sense);
            let own = |plastic: f64| ratio * flow(ratio * plastic);
            let fitted: Vec<_> = points.iter().map(|point| stress_at(&own, young, point.0)).collect();
            residuals.add(&test.curve, &points, &fitted);
            series.push(Series::line(&test.curve.name, points.iter().map(|point| point.0).zip(fitted)));
            series.push(Series::dots("", points).faint());
            doubts.extend(verdict::replay(&known.material(young, is_replaced, &table.blocks), test)?);
        }
        ends.push(format!("{:.3} at {}", target.last_strain(), shortest(alike[0])));
        blocks.push((tag::HARDENING_AT_RATE, [&alike[..1], &table.blocks[0].1].concat()));
    }
    blocks.push((tag::LOGARITHMIC_RATES, vec![]));

    let mut summary = std::mem::take(&mut residuals.summary);
    summary.push(format!("the tables rest on data up to true strains of {}", ends.join(", ")));
    summary.push("note: the tables are linear in the logarithm of the rate, and hold any heat that the fast tests kept".to_owned());
    let failure = verdict::report(&tests, doubts, &mut summary);
    let first = &tests[0].curve;
    let charts = vec![
        Chart::new("Fit and data", "true strain", &first.stress_label("true stress"), series),
        residuals.chart(first),
    ];
    let parameters = vec![Parameter::measured("E", young, given.is_none().then_some(tests[0].line.error))];
    Ok(Fit {
        definition: known.material(young, is_replaced, &blocks),
        parameters,
        summary,
        residuals: residuals.columns,
        charts,
        failure,
    })
}
