//! How far a fit is from measured curves: as a table, a line for each curve, and a chart.

use anyhow::Result;

use super::curve::{Curve, Point, largest_stress};
use crate::input::{rounded, shortest};
use crate::output::csv_text;
use crate::plot::{Chart, Series};

/// A table of residuals: its columns of text, then those of numbers.
#[derive(Default)]
pub struct Columns {
    pub labels: Vec<(&'static str, Vec<String>)>,
    pub numbers: Vec<(&'static str, Vec<f64>)>,
}

impl Columns {
    pub fn new(labels: &[&'static str], numbers: &[&'static str]) -> Self {
        Self {
            labels: labels.iter().map(|&name| (name, vec![])).collect(),
            numbers: numbers.iter().map(|&name| (name, vec![])).collect(),
        }
    }

    pub fn push(&mut self, labels: &[&str], numbers: &[f64]) {
        self.labels.iter_mut().zip(labels).for_each(|(column, &label)| column.1.push(label.to_owned()));
        self.numbers.iter_mut().zip(numbers).for_each(|(column, &number)| column.1.push(number));
    }

    pub fn csv(&self) -> Result<Vec<u8>> {
        let mut csv = csv::Writer::from_writer(vec![]);
        csv.write_record(self.labels.iter().map(|it| it.0).chain(self.numbers.iter().map(|it| it.0)))?;
        for row in 0..self.numbers.first().map_or(0, |column| column.1.len()) {
            let labels = self.labels.iter().map(|column| csv_text(&column.1[row]));
            csv.write_record(labels.chain(self.numbers.iter().map(|column| shortest(column.1[row]))))?;
        }
        Ok(csv.into_inner()?)
    }
}

pub struct Residuals {
    pub columns: Columns,
    series: Vec<Series>,
    pub summary: Vec<String>,
    /// The largest rms of a curve, as a share of its largest stress.
    pub worst: f64,
}

impl Residuals {
    pub fn new() -> Self {
        let numbers = ["line", "true strain", "measured true stress", "fitted true stress", "residual"];
        Self { columns: Columns::new(&["file"], &numbers), series: vec![], summary: vec![], worst: 0.0 }
    }

    /// The curve's points in true measures, and the fitted stress at each.
    pub fn add(&mut self, curve: &Curve, points: &[Point], fitted: &[f64]) {
        let residuals: Vec<_> =
            points.iter().zip(fitted).map(|(point, fitted)| (point.0, fitted - point.1)).collect();
        for (row, point) in points.iter().enumerate() {
            self.columns.push(
                &[&curve.name],
                &[curve.lines[row] as f64, point.0, point.1, fitted[row], residuals[row].1],
            );
        }
        let rms =
            (residuals.iter().map(|point| point.1 * point.1).sum::<f64>() / residuals.len() as f64).sqrt();
        let share = rms / largest_stress(points);
        self.worst = if share <= self.worst { self.worst } else { share };
        self.summary.push(format!(
            "{}: {} points, residual {} rms ({:.2} % of the largest stress), {} at most",
            curve.name,
            residuals.len(),
            shortest(rounded(rms, 3)),
            100.0 * share,
            shortest(rounded(largest_stress(&residuals), 3))
        ));
        self.series.push(Series::dots(&curve.name, residuals));
    }

    pub fn chart(&mut self, first: &Curve) -> Chart {
        Chart::new(
            "Residuals",
            "true strain",
            &first.stress_label("fit − data"),
            std::mem::take(&mut self.series),
        )
    }
}
