//! An extensometer that slips, stops or comes off, and the crosshead in its place.

use nalgebra::{DMatrix, DVector};

use super::{Curve, Point, Sense, largest_stress, mean, noise};
use crate::input::brief;

pub struct Crosshead {
    /// At each point, in any unit.
    pub travel: Vec<f64>,
    pub millimetres: Option<f64>,
}

#[derive(Clone, Copy)]
pub struct Loss {
    /// The first line without a strain.
    pub line: usize,
    /// The load still rose after it.
    pub is_before_peak: bool,
    /// The peak that the load passed afterwards.
    pub strength: Option<f64>,
}

/// The first point whose strain has jumped under load.
fn jump(points: &[Point], loaded: usize) -> Option<usize> {
    let strength = largest_stress(points);
    let step = |at: usize| points[at].0 - points[at - 1].0;
    (loaded + 1..points.len()).find(|&at| {
        let large = step(at).abs() > 0.003 && (points[at].1 - points[at - 1].1).abs() < 0.1 * strength;
        let usual = || {
            let others =
                (at.saturating_sub(10).max(1)..(at + 3).min(points.len())).filter(|&other| other != at);
            others.map(|other| step(other).abs()).fold(0.0, f64::max)
        };
        // A Lüders band also makes the strain leap, but only forwards and early.
        let leaps =
            || points[at - 1].0 - points[loaded].0 > 0.03 && step(at) > 0.01 && step(at) > 20.0 * usual();
        large && (step(at) < 0.0 || leaps())
    })
}

/// The first point from which the strain stands still while the load goes on to rise.
fn standstill(points: &[Point], loaded: usize) -> Option<usize> {
    let [strain_noise, stress_noise] =
        [noise(points.iter().map(|it| it.0)), noise(points.iter().map(|it| it.1))];
    let furthest = points.iter().map(|point| point.0).fold(f64::MIN, f64::max);
    let margin = 0.003 * (furthest - points[loaded].0) + f64::min(7.0 * strain_noise, 3e-4);
    let at = points.iter().position(|point| furthest - point.0 <= margin)?;
    let lasts = points.len() - at > 3 + points.len() / 30;
    let rises = largest_stress(&points[at..]) > 1.001 * largest_stress(&points[..=at]) + stress_noise;
    (at > loaded && lasts && rises).then_some(at)
}

/// Ends the curve where its strain stops meaning anything, unless the crosshead can go on from there.
pub fn mend(curve: &mut Curve, crosshead: Option<Crosshead>) {
    let points = &curve.points;
    let mut end = points.iter().position(|point| point.0.is_nan()).unwrap_or(points.len());
    let seen = largest_stress(&points[..end]);
    let start = points.iter().find(|point| point.1 >= 0.02 * seen).map_or(0.0, |point| point.0);
    let is_loaded =
        |point: &Point| point.1 >= 0.2 * seen || (point.1 >= 0.02 * seen && point.0 > start + 0.005);
    if let Some(loaded) = points[..end].iter().position(is_loaded) {
        end = jump(&points[..end], loaded).unwrap_or(end);
        end = standstill(&points[..end], loaded).unwrap_or(end);
    }
    if end == points.len() {
        return;
    }
    // Means of neighbours, since the largest of many noisy rows is too high.
    let later: Vec<_> = points[end..].chunks(1 + (points.len() - end) / 100).map(mean).collect();
    let (highest, scatter) = (largest_stress(&later), noise(later.iter().map(|it| it.1)));
    let is_before_peak = largest_stress(&points[end..]) > 1.001 * largest_stress(&points[..end]);
    let after_top = later.iter().skip_while(|it| it.1 < highest);
    // A fracture, too, makes the load fall, but at once.
    let is_passed =
        after_top.filter(|it| (0.85 * highest..highest - 6.0 * scatter).contains(&it.1)).count() > 2;
    let strength =
        (is_before_peak && is_passed && curve.sense == Sense::Tension).then_some(highest - scatter);
    let loss = Loss { line: curve.lines[end], is_before_peak, strength };
    if crosshead.filter(|_| is_before_peak).and_then(|crosshead| go_on(curve, &crosshead, end)).is_none() {
        curve.points.truncate(end);
        curve.lines.truncate(end);
        curve.lost_gauge = Some(loss);
    }
}

/// Travel = x₀ + L strain + C stress holds while the specimen stretches evenly. The points before `end` give L and C.
fn go_on(curve: &mut Curve, Crosshead { travel, millimetres }: &Crosshead, end: usize) -> Option<()> {
    let strength = largest_stress(&curve.points[..end]);
    let rows: Vec<_> = (0..end).filter(|&row| curve.points[row].1 > 0.4 * strength).collect();
    if rows.len() < 6 || travel[rows[0]..].iter().any(|it| it.is_nan()) {
        return None;
    }
    // The strain is the noisier, so it is the one that is explained.
    let terms = |row: usize| [1.0, travel[row], curve.points[row].1 / strength];
    let matrix = DMatrix::from_fn(rows.len(), 3, |row, column| terms(rows[row])[column]);
    let strains = DVector::from_fn(rows.len(), |row, _| curve.points[rows[row]].0);
    let inverse = matrix.tr_mul(&matrix).try_inverse()?;
    let factors = &inverse * matrix.tr_mul(&strains);
    let misfit = (&matrix * &factors - &strains).norm() / (rows.len() as f64 - 3.0).sqrt();
    let range = strains.max() - strains.min();
    let is_sound = misfit * inverse[(1, 1)].sqrt() < 0.005 * factors[1].abs() && misfit < 0.01 * range;
    if !is_sound || range < 0.005 {
        return None;
    }
    let later: Vec<_> =
        (end..travel.len()).map(|row| factors.dot(&DVector::from_row_slice(&terms(row)))).collect();
    curve.points[end..].iter_mut().zip(later).for_each(|(point, strain)| point.0 = strain);
    // The crosshead sees a neck over its own length.
    curve.gauge_length = millimetres.map(|size| size / factors[1].abs());
    curve.understood.push(format!(
        "the extensometer is lost at line {}; the crosshead goes on, calibrated on the rows before{}",
        curve.lines[end],
        curve.gauge_length.map_or(String::new(), |length| format!(": it stretches {} mm", brief(length)))
    ));
    Some(())
}
