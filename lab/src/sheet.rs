//! What a yield surface predicts for the usual tests of a sheet in the x-y plane.

use anyhow::{Context, Result};
use logplast::Material;

use crate::input::{parse_number, shortest, suggestion};

#[derive(Clone, Copy, PartialEq)]
pub enum SheetTest {
    /// At this angle to x, in degrees.
    Tension(f64),
    Biaxial,
}

impl std::str::FromStr for SheetTest {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(match &*text.to_lowercase() {
            "biaxial" | "equibiaxial" | "b" => Self::Biaxial,
            angle => Self::Tension(
                parse_number(angle.trim_end_matches('°'))
                    .with_context(|| format!("\"{text}\" is no angle; {}", suggestion(text, ["biaxial"])))?,
            ),
        })
    }
}

impl std::fmt::Display for SheetTest {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Tension(angle) => f.write_str(&shortest(*angle)),
            Self::Biaxial => f.write_str("biaxial"),
        }
    }
}

impl SheetTest {
    /// The yield stress, and the r-value: width over thickness strain, or in the biaxial test y over x.
    pub fn predict(self, material: &Material) -> Option<(f64, f64)> {
        let Self::Tension(degrees) = self else {
            return material
                .yield_point([1.0, 1.0, 0.0, 0.0, 0.0, 0.0])
                .map(|point| (point.factor, point.flow[1] / point.flow[0]));
        };
        let (sin, cos) = degrees.to_radians().sin_cos();
        let point = material.yield_point([cos * cos, sin * sin, 0.0, sin * cos, 0.0, 0.0])?;
        let [xx, yy, zz, xy, ..] = point.flow;
        Some((point.factor, (xx * sin * sin + yy * cos * cos - 2.0 * xy * sin * cos) / zz))
    }
}

/// Yield stress and r-value against the angle, from 0° to 90°.
pub fn directionality(material: &Material) -> [Vec<(f64, f64)>; 2] {
    let predictions = (0..=90)
        .map(f64::from)
        .filter_map(|angle| Some((angle, SheetTest::Tension(angle).predict(material)?)));
    predictions
        .map(|(angle, (stress, r))| ((angle, stress), (angle, r)))
        .unzip::<_, _, Vec<_>, Vec<_>>()
        .into()
}

/// The locus in the plane of σxx and σyy, up to ten times the yield stress where it is open.
pub fn locus(material: &Material) -> Vec<(f64, f64)> {
    let point = |degrees: i32| {
        let (y, x) = f64::from(degrees).to_radians().sin_cos();
        let factor = material.yield_point([x, y, 0.0, 0.0, 0.0, 0.0])?.factor;
        (factor < 10.0 * material.flow_stress(0.0)?).then_some((x * factor, y * factor))
    };
    (0..=360).filter_map(point).collect()
}
