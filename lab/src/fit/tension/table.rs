//! A short, rising table through a flow curve. Near its end and beyond, it is a power law that necks where the test did.

use super::properties::FURTHEST;
use super::target::Target;
use crate::fit::curve::{Point, interpolate as at};
use crate::input::rounded;

/// The share of the stress by which a straight piece may pass a point.
const TOLERANCE: f64 = 0.002;
/// The share of the data's strain from which the power law takes over.
const JOINT: f64 = 0.7;

/// The values of block 305.
pub fn through(target: &Target) -> Vec<f64> {
    let rising = rising(&target.points);
    let end = target.properties.neck().unwrap_or(rising[rising.len() - 1]);
    let joint = (JOINT * end.0, at(&rising, JOINT * end.0).min(end.1));
    // Back to zero along the first piece.
    let first = (0.0, (2.0 * rising[0].1 - at(&rising, 2.0 * rising[0].0)).clamp(0.8 * rising[0].1, joint.1));
    // Without a neck there is no slope to meet, and the data hold to their end.
    let handover = if target.properties.neck().is_some() { joint } else { end };
    let measured = rising
        .iter()
        .copied()
        .filter(|point| point.0 < handover.0)
        .map(|point| (point.0, point.1.min(handover.1)));
    let mut points = vec![first];
    simplify(
        &[first].into_iter().chain(measured).chain([handover]).collect::<Vec<_>>(),
        TOLERANCE.max(target.noise),
        &mut points,
    );

    let tail = Tail::new(target, joint, end);
    let beyond =
        std::iter::successors(Some(1.3 * end.0), |gamma| Some(1.6 * gamma).filter(|_| *gamma < FURTHEST));
    for gamma in [0.8, 0.9, 1.0, 1.1]
        .map(|share| share * end.0)
        .into_iter()
        .chain(beyond)
        .filter(|&gamma| gamma > handover.0)
    {
        points.push((gamma, tail.at(gamma).max(points[points.len() - 1].1)));
    }
    let pairs = points
        .iter()
        .map(|&point| target.uniaxial.gamma_and_k(point))
        .flat_map(|point| [rounded(point.1, 6), rounded(point.0, 4)]);
    [points.len() as f64].into_iter().chain(pairs).collect()
}

/// The nearest curve that never falls: neighbours that do are pooled.
fn rising(points: &[Point]) -> Vec<Point> {
    let mut pools = Vec::<(f64, usize)>::new();
    for point in points {
        let mut pool = (point.1, 1);
        while let Some(last) = pools.pop_if(|last| last.0 / last.1 as f64 > pool.0 / pool.1 as f64) {
            pool = (pool.0 + last.0, pool.1 + last.1);
        }
        pools.push(pool);
    }
    let levels = pools.iter().flat_map(|&(sum, count)| std::iter::repeat_n(sum / count as f64, count));
    points.iter().map(|point| point.0).zip(levels).collect()
}

/// Douglas and Peucker's method. It keeps the points after the first that a polygon needs.
fn simplify(points: &[Point], tolerance: f64, kept: &mut Vec<Point>) {
    let chord = [points[0], points[points.len() - 1]];
    let distance = |index: usize| (at(&chord, points[index].0) / points[index].1 - 1.0).abs();
    match (1..points.len() - 1)
        .max_by(|&a, &b| distance(a).total_cmp(&distance(b)))
        .filter(|&index| distance(index) > tolerance)
    {
        Some(index) => {
            [&points[..=index], &points[index..]].into_iter().for_each(|part| simplify(part, tolerance, kept))
        }
        None => kept.push(chord[1]),
    }
}

/// Swift's law through `end`, with k′/k = `rate` there.
struct Tail {
    end: Point,
    rate: f64,
    exponent: f64,
}

impl Tail {
    fn at(&self, gamma: f64) -> f64 {
        self.end.1 * (1.0 + self.rate * (gamma - self.end.0) / self.exponent).max(0.0).powf(self.exponent)
    }

    /// Its exponent takes it through the joint if the test necked, or else to the strength if that is known.
    fn new(target: &Target, joint: Point, end: Point) -> Self {
        let young = target.properties.young;
        let hollomon = (end.1 / joint.1).ln() / -JOINT.ln();
        let with = |exponent| match target.properties.neck() {
            Some(_) => Self { end, rate: (1.0 - end.1 / young).recip(), exponent },
            None => Self { end, rate: hollomon / end.0, exponent },
        };
        let is_too_high = |tail: &Self| match (target.properties.neck(), target.properties.strength) {
            (Some(_), _) => tail.at(joint.0) > joint.1,
            (_, Some(strength)) => (0..=200)
                .map(|step| end.0 + f64::from(step) / 200.0)
                .any(|gamma| tail.at(gamma) * (-gamma - tail.at(gamma) / young).exp() > strength),
            _ => tail.exponent > hollomon,
        };
        // A smaller exponent could neck before the joint.
        let (mut low, mut high) = (if target.properties.neck().is_some() { 0.35 * end.0 } else { 1e-3 }, 1.0);
        for _ in 0..40 {
            let middle = 0.5 * (low + high);
            *(if is_too_high(&with(middle)) { &mut high } else { &mut low }) = middle;
        }
        with(low)
    }
}
