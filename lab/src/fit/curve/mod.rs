//! Measured uniaxial curves: reading them, and finding their straight part and their peak.

pub mod columns;
pub mod gauge;
mod measures;
pub mod options;
pub mod peak;
mod read;
pub mod specimen;
pub mod straight;

use specimen::Section;

/// A strain and a stress.
pub type Point = (f64, f64);

/// Of a test without reversals, whose strains and stresses are kept as magnitudes.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Sense {
    #[default]
    Tension,
    Compression,
}

impl Sense {
    pub fn sign(self) -> f64 {
        if self == Self::Tension { 1.0 } else { -1.0 }
    }

    /// The logarithmic strain and the Kirchhoff stress, which is exactly a laboratory's true stress.
    pub fn in_true_measures(self, &(strain, stress): &Point) -> Point {
        let signed = self.sign() * strain;
        (self.sign() * signed.ln_1p(), stress * (1.0 + signed))
    }

    pub fn in_engineering_measures(self, &(strain, stress): &Point) -> Point {
        let signed = self.sign() * strain;
        (self.sign() * signed.exp_m1(), stress * (-signed).exp())
    }
}

#[derive(Clone, Default)]
pub struct Curve {
    pub name: String,
    /// In engineering measures.
    pub points: Vec<Point>,
    /// Each point's line in the file.
    pub lines: Vec<usize>,
    pub sense: Sense,
    /// Nothing says that it is tension, and its law would be another in compression.
    pub sense_is_assumed: bool,
    /// The stress's unit, with its size in MPa.
    pub unit: Option<(&'static str, f64)>,
    pub strain_has_unit: bool,
    /// A force was taken to be in N, or an extension in mm.
    pub has_assumed_unit: bool,
    pub from_crosshead: bool,
    /// The file had the plastic strain.
    pub is_plastic: bool,
    pub section: Option<Section>,
    /// In mm, the length that the strain belongs to.
    pub gauge_length: Option<f64>,
    /// The extensometer was lost, and nothing stands in for it.
    pub lost_gauge: Option<gauge::Loss>,
    /// For the start of the report.
    pub understood: Vec<String>,
}

pub fn largest_stress(points: &[Point]) -> f64 {
    points.iter().map(|point| point.1.abs()).fold(0.0, f64::max)
}

pub fn mean(points: &[Point]) -> Point {
    let sum = points.iter().fold((0.0, 0.0), |sum, point| (sum.0 + point.0, sum.1 + point.1));
    (sum.0 / points.len() as f64, sum.1 / points.len() as f64)
}

pub fn rms(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |all, it| (all.0 + it * it, all.1 + 1.0));
    (sum / f64::max(count, 1.0)).sqrt()
}

/// The ordinate at `x`, of points whose abscissae rise. It is constant beyond the ends.
pub fn interpolate(points: &[Point], x: f64) -> f64 {
    let next = points.partition_point(|point| point.0 < x).min(points.len() - 1);
    let (before, after) = (points[next.saturating_sub(1)], points[next]);
    let share = if after.0 > before.0 { ((x - before.0) / (after.0 - before.0)).min(1.0) } else { 1.0 };
    before.1 + share * (after.1 - before.1)
}

/// The standard deviation of values about a smooth course, from the median of their third differences.
pub fn noise(values: impl IntoIterator<Item = f64>) -> f64 {
    let values: Vec<_> = values.into_iter().collect();
    let mut sizes: Vec<_> =
        values.windows(4).map(|it| (it[0] - 3.0 * it[1] + 3.0 * it[2] - it[3]).abs()).collect();
    sizes.sort_by(f64::total_cmp);
    sizes.get(sizes.len() / 2).map_or(0.0, |median| median / 3.0)
}

impl Curve {
    /// What was understood, under the file's name.
    pub fn heading(&self) -> String {
        format!("{}\n  {}", self.name, self.understood.join("\n  "))
    }

    pub fn stress_label(&self, name: &str) -> String {
        self.unit.map_or(name.to_owned(), |unit| format!("{name} ({})", unit.0))
    }

    pub fn true_points(&self) -> Vec<Point> {
        self.points.iter().map(|point| self.sense.in_true_measures(point)).collect()
    }
}
