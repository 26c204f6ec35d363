//! What a test report states, for a test or for a law.

use crate::fit::curve::{Point, Sense};
use crate::input::{rounded, shortest};

/// In engineering measures. A test may not show them all.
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

/// The true stress in tension, at a plastic strain.
pub trait FlowCurve: Fn(f64) -> f64 {}
impl<F: Fn(f64) -> f64> FlowCurve for F {}

/// The engineering strain and stress of a tension test at a plastic strain.
pub fn point_at(flow: &impl FlowCurve, young: f64, plastic: f64) -> Point {
    let stress = flow(plastic);
    Sense::Tension.in_engineering_measures(&(plastic + stress / young, stress))
}

/// At a true strain: from ε = σ/E + γ and σ = k(γ), by bisection.
pub fn stress_at(flow: &impl FlowCurve, young: f64, strain: f64) -> f64 {
    let (mut low, mut high) = (0.0, (strain - flow(0.0) / young).max(0.0));
    while high - low > 1e-12 {
        let middle = 0.5 * (low + high);
        *(if young * (strain - middle) > flow(middle) { &mut low } else { &mut high }) = middle;
    }
    young * (strain - high)
}

impl Properties {
    pub fn of_law(flow: &impl FlowCurve, young: f64) -> Self {
        const STEPS: i32 = 3000;
        let at = |step: i32| {
            (step, point_at(flow, young, FURTHEST * (f64::from(step) / f64::from(STEPS)).powi(2)))
        };
        let peak = (0..=STEPS)
            .map(at)
            .max_by(|a, b| a.1.1.total_cmp(&b.1.1))
            .filter(|it| it.0 < STEPS)
            .map(|it| it.1);
        let proof = Some(point_at(flow, young, 0.002).1);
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

    pub fn header() -> String {
        ["E", "0.2 % proof stress", "tensile strength", "uniform strain"]
            .map(|name| format!("{name:>20}"))
            .concat()
    }

    pub fn row(&self, name: &str) -> String {
        let cell = |value: Option<f64>| {
            format!("{:>20}", value.map_or("none".to_owned(), |it| shortest(rounded(it, 4))))
        };
        format!("{}  {name}", [Some(self.young), self.proof, self.strength, self.uniform].map(cell).concat())
    }
}
