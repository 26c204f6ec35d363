//! What a yield surface predicts for the usual tests of a sheet or a plate in the x-y plane.

use anyhow::{Context, Result};
use logplast::Material;

use crate::input::{parse_number, shortest, suggestion};

#[derive(Clone, Copy, PartialEq)]
pub enum SheetTest {
    /// At this angle to x, in degrees.
    Tension(f64),
    Biaxial,
    /// Along z. No surface sees the pressure, so this is the biaxial test with its sign turned.
    Thickness,
    /// In the plane 12, 13 or 23.
    Shear(usize),
}

const NAMED: [(&str, SheetTest); 8] = [
    ("biaxial", SheetTest::Biaxial),
    ("thickness", SheetTest::Thickness),
    ("shear", SheetTest::Shear(12)),
    ("shear13", SheetTest::Shear(13)),
    ("shear23", SheetTest::Shear(23)),
    ("shear12", SheetTest::Shear(12)),
    ("equibiaxial", SheetTest::Biaxial),
    ("b", SheetTest::Biaxial),
];

impl std::str::FromStr for SheetTest {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let named = NAMED.iter().find(|it| it.0.eq_ignore_ascii_case(&text.replace(' ', ""))).map(|it| it.1);
        let hint = || suggestion(text, NAMED[..5].iter().map(|it| it.0));
        named
            .or(parse_number(text.trim_end_matches('°')).map(Self::Tension))
            .with_context(|| format!("\"{text}\" is no angle; {}", hint()))
    }
}

impl std::fmt::Display for SheetTest {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Tension(angle) => f.write_str(&shortest(*angle)),
            _ => f.write_str(NAMED.iter().find(|it| it.1 == *self).map_or("", |it| it.0)),
        }
    }
}

impl SheetTest {
    /// The yield stress, and the r-value: width over thickness strain, or in the biaxial test y over x.
    pub fn predict(self, material: &Material) -> Option<(f64, f64)> {
        let biaxial = |sign: f64| {
            material
                .yield_point([sign, sign, 0.0, 0.0, 0.0, 0.0])
                .map(|it| (it.factor, it.flow[1] / it.flow[0]))
        };
        let degrees = match self {
            Self::Tension(degrees) => degrees,
            Self::Biaxial => return biaxial(1.0),
            Self::Thickness => return biaxial(-1.0),
            Self::Shear(plane) => {
                let stress = [11, 22, 33, 12, 13, 23].map(|own| f64::from(own == plane));
                return material.yield_point(stress).map(|point| (point.factor, f64::NAN));
            }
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
