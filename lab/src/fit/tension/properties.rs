//! What a test report states, for a test or for a law.

use logplast::Material;

use crate::fit::curve::{Point, in_engineering_measures};

/// In engineering measures. A test may not reach them all.
#[derive(Clone, Copy)]
pub struct Properties {
    pub young: f64,
    /// At a plastic strain of 0.2 %.
    pub proof: Option<f64>,
    pub strength: Option<f64>,
    /// The total strain at the largest load.
    pub uniform: Option<f64>,
}

/// A law that has not necked by this plastic strain is said not to neck.
pub const FURTHEST: f64 = 2.0;

pub fn flow_stress(material: &Material, gamma: f64) -> f64 {
    material.flow_stress(gamma).unwrap_or(f64::NAN)
}

/// The engineering strain and stress of a tension test at a plastic strain.
pub fn point_at(material: &Material, young: f64, gamma: f64) -> Point {
    let stress = flow_stress(material, gamma);
    in_engineering_measures(&(gamma + stress / young, stress))
}

impl Properties {
    pub fn of_law(material: &Material, young: f64) -> Self {
        const STEPS: i32 = 3000;
        let at =
            |step: i32| point_at(material, young, FURTHEST * (f64::from(step) / f64::from(STEPS)).powi(2));
        let peak =
            (0..=STEPS).max_by(|&a, &b| at(a).1.total_cmp(&at(b).1)).filter(|&step| step < STEPS).map(at);
        let proof = Some(point_at(material, young, 0.002).1);
        Self { young, proof, strength: peak.map(|peak| peak.1), uniform: peak.map(|peak| peak.0) }
    }

    /// Each over the tests that have it.
    pub fn mean(all: &[Self]) -> Self {
        let mean = |of: fn(&Self) -> Option<f64>| {
            let values: Vec<_> = all.iter().filter_map(of).collect();
            (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
        };
        let young = mean(|it| Some(it.young)).unwrap_or(f64::NAN);
        Self {
            young,
            proof: mean(|it| it.proof),
            strength: mean(|it| it.strength),
            uniform: mean(|it| it.uniform),
        }
    }

    /// The plastic strain and the flow stress at the peak load.
    pub fn neck(&self) -> Option<Point> {
        let (strain, strength) = (self.uniform?, self.strength?);
        let stress = strength * (1.0 + strain);
        Some((strain.ln_1p() - stress / self.young, stress))
    }
}
