//! Measured uniaxial curves, as Kirchhoff stress against logarithmic strain.
//!
//! A laboratory's true stress, force over initial area times stretch, is exactly the Kirchhoff stress.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use clap::ValueEnum;

use super::least_squares::Parameter;
use super::{Fit, Known};
use crate::definition::Definition;
use crate::input::table::{Column, Table};
use crate::input::{rounded, shortest};
use crate::output::csv_text;
use crate::plot::{Chart, Series};

#[derive(clap::Args)]
pub struct CurveOptions {
    /// CSV files with a column of strain and a column of stress
    #[arg(required = true)]
    pub files: Vec<PathBuf>,
    /// What the columns hold, where their names do not say
    #[arg(long, value_enum)]
    measure: Option<Measure>,
    /// The name of the strain column, if there are several
    #[arg(long, value_name = "NAME")]
    strain_column: Option<String>,
    /// The name of the stress column, if there are several
    #[arg(long, value_name = "NAME")]
    stress_column: Option<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Measure {
    Engineering,
    True,
}

fn stated_measure(column: &Column) -> Option<Measure> {
    if column.says(&["engineering", "eng", "nominal"]) {
        return Some(Measure::Engineering);
    }
    column
        .says(&["true", "log", "logarithmic", "cauchy", "kirchhoff", "plastic", "e11", "s11"])
        .then_some(Measure::True)
}

pub struct Curve {
    pub name: String,
    /// Pairs (strain, stress).
    pub points: Vec<(f64, f64)>,
    /// Each point's line in the file.
    lines: Vec<usize>,
    unit: Option<&'static str>,
}

impl CurveOptions {
    pub fn read(&self, known: &Known) -> Result<Vec<Curve>> {
        let curves = self.files.iter().map(|file| self.read_one(file, known)).collect::<Result<Vec<_>>>()?;
        let mut units = curves.iter().filter_map(|curve| Some((&curve.name, curve.unit?)));
        if let Some((first, other)) =
            units.next().and_then(|first| Some((first, units.find(|other| other.1 != first.1)?)))
        {
            bail!(
                "{} is in {} and {} in {}; give all stresses in one unit",
                first.0,
                first.1,
                other.0,
                other.1
            );
        }
        Ok(curves)
    }

    fn column<'a>(&self, table: &'a Table, words: [&str; 3], chosen: Option<&str>) -> Result<&'a Column> {
        let named = |column: &Column| column.says(&words) && !column.says(&["rate"]);
        let several = table.columns.iter().filter(|column| named(column)).count() > 1;
        let fits = |column: &Column| match chosen {
            Some(name) if table.columns.iter().any(|column| column.name.eq_ignore_ascii_case(name)) => {
                column.name.eq_ignore_ascii_case(name)
            }
            Some(name) => column.name.to_lowercase().starts_with(&name.to_lowercase()),
            None => {
                named(column)
                    && !(several
                        && self.measure.is_some()
                        && stated_measure(column).is_some_and(|own| Some(own) != self.measure))
            }
        };
        table
            .find(fits, &format!("choose with --{}-column or --measure", words[0]))?
            .ok_or_else(|| table.missing(chosen.unwrap_or(words[0])))
    }

    fn read_one(&self, path: &Path, known: &Known) -> Result<Curve> {
        let table = Table::read(path)?;
        let strain = self.column(&table, ["strain", "e11", "ε"], self.strain_column.as_deref())?;
        let stress = self.column(&table, ["stress", "s11", "σ"], self.stress_column.as_deref())?;
        let place = table.header_place();
        ensure!(
            !std::ptr::eq(strain, stress),
            "{place}: \"{}\" cannot be both the strain and the stress",
            strain.name
        );
        let measure = |own: &Column, other: &Column| {
            match (stated_measure(own), self.measure) {
            (Some(stated), Some(given)) if stated != given => bail!("{place}: the name \"{}\" contradicts --measure", own.name),
            (stated, given) => stated.or(given).or(stated_measure(other)).ok_or_else(|| {
                anyhow::anyhow!("{place}: the names do not say whether these are engineering or true values; add --measure engineering or --measure true")
            }),
        }
        };
        let engineering = [measure(strain, stress)?, measure(stress, strain)?]
            .map(|measure| measure == Measure::Engineering);
        let compliance = match (strain.says(&["plastic"]), known.young) {
            (false, _) => 0.0,
            (true, Some(young)) if engineering == [false; 2] => young.recip(),
            _ => bail!(
                "{place}: a plastic strain needs true measures, and Young's modulus from --young or --base"
            ),
        };

        let mut points = vec![];
        for (row, (value, load)) in table.numbers(strain)?.into_iter().zip(table.numbers(stress)?).enumerate()
        {
            let logarithmic = if engineering[0] { value.ln_1p() } else { value + compliance * load };
            ensure!(
                logarithmic.abs() < 1.5,
                "{}: a strain of {value} is out of range; if it is in percent, put % in the header",
                table.place(row)
            );
            ensure!(load.abs() < 1e30, "{}: a stress of {load:e} is out of range", table.place(row));
            points.push((logarithmic, if engineering[1] { load * logarithmic.exp() } else { load }));
        }
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Curve { name, points, unit: stress.stress_unit(), lines: table.lines.clone() })
    }
}

impl Curve {
    /// Drops what follows the largest force, where the specimen necks.
    pub fn cut_at_peak_load(&mut self) -> Option<usize> {
        let force = |index: &usize| self.points[*index].1 * (-self.points[*index].0).exp();
        let peak = (0..self.points.len()).max_by(|a, b| force(a).total_cmp(&force(b)))?;
        let was_cut = peak + 1 < self.points.len();
        self.points.truncate(peak + 1);
        was_cut.then(|| self.lines[peak])
    }

    pub fn largest_stress(&self) -> f64 {
        self.points.iter().map(|point| point.1.abs()).fold(0.0, f64::max)
    }

    /// The secant modulus where the stress first reaches a third of its largest value.
    pub fn initial_modulus(&self) -> Option<f64> {
        let threshold = self.largest_stress() / 3.0;
        self.points
            .iter()
            .find(|point| point.1.abs() >= threshold && point.0 * point.1 > 0.0)
            .map(|point| point.1 / point.0)
    }
}

/// The report of a fit to curves, where `predict` gives the fitted stresses at a curve's strains.
pub fn report(
    curves: &[Curve],
    definition: Definition,
    parameters: Vec<Parameter>,
    predict: impl Fn(&[(f64, f64)]) -> Option<Vec<f64>>,
) -> Result<Fit> {
    let mut csv = csv::Writer::from_writer(vec![]);
    csv.write_record([
        "file",
        "line",
        "true strain",
        "measured true stress",
        "fitted true stress",
        "residual",
    ])?;
    let (mut summary, mut data, mut fits, mut errors) = (vec![], vec![], vec![], vec![]);
    for curve in curves {
        let Some(fitted) = predict(&curve.points) else {
            bail!("the fitted material cannot follow {}", curve.name)
        };
        let residuals: Vec<_> =
            curve.points.iter().zip(&fitted).map(|(point, fitted)| (point.0, fitted - point.1)).collect();
        let name = csv_text(&curve.name);
        for (row, point) in curve.points.iter().enumerate() {
            csv.serialize((&name, curve.lines[row], point.0, point.1, fitted[row], residuals[row].1))?;
        }
        let rms =
            (residuals.iter().map(|point| point.1 * point.1).sum::<f64>() / residuals.len() as f64).sqrt();
        let largest = residuals.iter().map(|point| point.1.abs()).fold(0.0, f64::max);
        summary.push(format!(
            "{}: {} points, residual {} rms ({:.2} % of the largest stress), {} at most",
            curve.name,
            residuals.len(),
            shortest(rounded(rms, 3)),
            100.0 * rms / curve.largest_stress(),
            shortest(rounded(largest, 3))
        ));
        data.push(Series::dots(&curve.name, curve.points.iter().copied()));
        fits.push(Series::line("fit", curve.points.iter().map(|point| point.0).zip(fitted)));
        errors.push(Series::dots(&curve.name, residuals));
    }
    // Monotonic curves share one fitted curve, of which the longest shows all.
    let lowest = |curve: &Curve| curve.points.iter().map(|point| point.1).fold(0.0, f64::min);
    if curves.iter().all(|curve| lowest(curve) > -0.1 * curve.largest_stress()) {
        fits.sort_by(|a, b| {
            b.points.last().map_or(0.0, |it| it.0).total_cmp(&a.points.last().map_or(0.0, |it| it.0))
        });
        fits.truncate(1);
    }
    data.extend(fits);
    let unit = curves.iter().find_map(|curve| curve.unit).map_or(String::new(), |unit| format!(" ({unit})"));
    let charts = vec![
        Chart::new("Fit and data", "true strain", &format!("true stress{unit}"), data),
        Chart::new("Residuals", "true strain", &format!("fit − data{unit}"), errors),
    ];
    Ok(Fit { definition, parameters, summary, residuals: csv.into_inner()?, charts })
}
