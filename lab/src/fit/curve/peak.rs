//! Where a tension test's uniform part ends: at its peak load, or where its strain stops meaning anything.

use super::{Point, largest_stress, mean};

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(0.0)
}

/// The scatter of the stress from one point to the next, from its third differences.
fn noise(points: &[Point]) -> f64 {
    median(points.windows(4).map(|it| (it[0].1 - 3.0 * it[1].1 + 3.0 * it[2].1 - it[3].1).abs()).collect())
        / 3.0
}

pub struct Peak {
    pub strength: f64,
    /// In the middle of a flat peak, as ISO 6892-1 has it.
    pub index: usize,
    /// The strains between which the load cannot be told from its largest.
    pub flat: (f64, f64),
    /// Whether the load falls afterwards.
    pub is_passed: bool,
}

impl Peak {
    /// Of a curve with at least one point. An upper yield point does not count if the load rises again.
    pub fn find(points: &[Point]) -> Self {
        // Means of neighbours, at most some hundreds.
        let size = points.len().div_ceil(400);
        let means: Vec<_> = points.chunks(size).map(mean).collect();
        let highest = |from: usize| {
            (from..means.len()).max_by(|&a, &b| means[a].1.total_cmp(&means[b].1)).unwrap_or(from)
        };
        let mut top = highest(0);
        let scatter = noise(&means[top / 2..(top + top / 2 + 4).min(means.len())]);
        if means[top].0 - means[0].0 < 0.1 * (means[means.len() - 1].0 - means[0].0) {
            let later = highest(
                means
                    .iter()
                    .rposition(|it| it.0 < 3.0 * means[top].0 - 2.0 * means[0].0)
                    .unwrap_or(top)
                    .max(top),
            );
            let dip = means[top..=later].iter().map(|it| it.1).fold(f64::INFINITY, f64::min);
            top = if means[later].1 > 1.01 * dip + 4.0 * scatter { later } else { top };
        }
        let level = means[top].1 - 3.0 * scatter;
        // Serrations interrupt a flat peak, and an upper yield point is no part of it.
        let near: Vec<_> = (0..means.len())
            .filter(|&at| {
                means[at].1 >= level && (means[at].0 - means[0].0) >= 0.4 * (means[top].0 - means[0].0)
            })
            .collect();
        let (first, last) = (near.first().map_or(top, |&at| at), near.last().map_or(top, |&at| at));
        let is_passed = points[((last + 1) * size).min(points.len())..]
            .iter()
            .any(|it| it.1 < level - 3.0 * scatter - 1e-4 * level);
        let middle = 0.5 * (means[first].0 + means[last].0);
        let index = match is_passed {
            true => (first * size..points.len()).find(|&at| points[at].0 >= middle).unwrap_or(top * size),
            false => points.len() - 1,
        };
        let strength = if size > 1 && !is_passed {
            means[top].1
        } else {
            means[top].1.max(mean(&means[first..=last]).1)
        };
        Self { strength, index, flat: (means[first].0, means[last].0), is_passed }
    }
}

/// Whether the stress falls from its peak while the strain goes on, which no true stress does.
pub fn peaks_and_falls(points: &[Point]) -> bool {
    if points.len() < 5 {
        return false;
    }
    let peak = Peak::find(points);
    let (strain, stress) = points[peak.index];
    peak.is_passed
        && points[peak.index..]
            .iter()
            .filter(|it| it.0 > strain && it.1 < stress && it.1 > 0.5 * stress)
            .count()
            >= 2
}

/// The first point whose strain has jumped or frozen under load, as an extensometer's does when it slips or comes off.
pub fn gauge_failure(points: &[Point]) -> Option<usize> {
    let strength = largest_stress(points);
    let loaded = points.iter().position(|point| point.1 >= 0.5 * strength)?;
    let step = |at: usize| points[at].0 - points[at - 1].0;
    let is_jump = |&at: &usize| {
        let large = step(at).abs() > 0.003 && (points[at].1 - points[at - 1].1).abs() < 0.1 * strength;
        let usual = |from: usize, to: usize| {
            (from.max(1)..to.min(points.len()))
                .filter(|&other| other != at)
                .map(|other| step(other).abs())
                .fold(0.0, f64::max)
        };
        // A Lüders band also makes the strain leap, but only forwards and early.
        let leaps = || {
            points[at - 1].0 - points[loaded].0 > 0.03
                && step(at) > 0.01
                && step(at) > 20.0 * usual(at.saturating_sub(10), at + 10)
        };
        large && (step(at) < 0.0 || leaps())
    };
    let furthest = points.iter().map(|point| point.0).fold(f64::MIN, f64::max);
    let frozen = points.iter().position(|point| furthest - point.0 <= 0.003 * (furthest - points[loaded].0));
    let rises = |&at: &usize| {
        let lasts = points.len() - at > 3 + points.len() / 30;
        at > loaded && lasts && largest_stress(&points[at..]) > 1.001 * largest_stress(&points[..=at])
    };
    (loaded + 1..points.len()).find(is_jump).or(frozen.filter(rises))
}
