//! Measured uniaxial curves: reading them, and finding their straight part and their peak.

mod columns;
pub mod peak;
pub mod read;
mod specimen;
pub mod straight;

/// A strain and a stress.
pub type Point = (f64, f64);

#[derive(Clone, Default)]
pub struct Curve {
    pub name: String,
    /// In engineering measures.
    pub points: Vec<Point>,
    /// Each point's line in the file.
    pub lines: Vec<usize>,
    /// The stress's unit, with its size in MPa.
    pub unit: Option<(&'static str, f64)>,
    pub strain_has_unit: bool,
    /// A force was taken to be in N, or an extension in mm.
    pub has_assumed_unit: bool,
    pub from_crosshead: bool,
    /// The file had the plastic strain.
    pub is_plastic: bool,
    /// For the start of the report.
    pub understood: Vec<String>,
}

/// The logarithmic strain and the Kirchhoff stress, which is exactly a laboratory's true stress.
pub fn in_true_measures(&(strain, stress): &Point) -> Point {
    (strain.ln_1p(), stress * (1.0 + strain))
}

pub fn in_engineering_measures(&(strain, stress): &Point) -> Point {
    (strain.exp_m1(), stress * (-strain).exp())
}

pub fn largest_stress(points: &[Point]) -> f64 {
    points.iter().map(|point| point.1.abs()).fold(0.0, f64::max)
}

pub fn mean(points: &[Point]) -> Point {
    let sum = points.iter().fold((0.0, 0.0), |sum, point| (sum.0 + point.0, sum.1 + point.1));
    (sum.0 / points.len() as f64, sum.1 / points.len() as f64)
}

impl Curve {
    /// What was understood, under the file's name.
    pub fn heading(&self) -> String {
        format!("{}\n  {}", self.name, self.understood.join("\n  "))
    }

    pub fn stress_label(&self, name: &str) -> String {
        self.unit.map_or(name.to_owned(), |unit| format!("{name} ({})", unit.0))
    }
}
