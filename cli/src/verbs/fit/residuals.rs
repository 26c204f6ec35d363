//! How far a fit is from measured curves: as a CSV file, a line for each curve, and a chart.

use anyhow::Result;

use super::curve::{Curve, Point, largest_stress};
use crate::input::{rounded, shortest};
use crate::output::csv_text;
use crate::plot::{Chart, Series};

pub struct Residuals {
    csv: csv::Writer<Vec<u8>>,
    series: Vec<Series>,
    pub summary: Vec<String>,
    /// The largest rms of a curve, as a share of its largest stress.
    pub worst: f64,
}

impl Residuals {
    pub fn new() -> Result<Self> {
        let mut csv = csv::Writer::from_writer(vec![]);
        csv.write_record([
            "file",
            "line",
            "true strain",
            "measured true stress",
            "fitted true stress",
            "residual",
        ])?;
        Ok(Self { csv, series: vec![], summary: vec![], worst: 0.0 })
    }

    /// The curve's points in true measures, and the fitted stress at each.
    pub fn add(&mut self, curve: &Curve, points: &[Point], fitted: &[f64]) -> Result<()> {
        let residuals: Vec<_> =
            points.iter().zip(fitted).map(|(point, fitted)| (point.0, fitted - point.1)).collect();
        let name = csv_text(&curve.name);
        for (row, point) in points.iter().enumerate() {
            self.csv.serialize((&name, curve.lines[row], point.0, point.1, fitted[row], residuals[row].1))?;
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
        Ok(())
    }

    pub fn chart(&mut self, first: &Curve) -> Chart {
        Chart::new(
            "Residuals",
            "true strain",
            &first.stress_label("fit − data"),
            std::mem::take(&mut self.series),
        )
    }

    pub fn into_csv(self) -> Result<Vec<u8>> {
        Ok(self.csv.into_inner()?)
    }
}
