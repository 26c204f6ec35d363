//! The rows in which a test flows, and where its uniform part ends: at its peak load.

use super::{Point, largest_stress, mean, noise};

/// No neck makes the load fall by more than so many strengths per unit of strain.
const STEEPEST_FALL: f64 = 40.0;

/// All rows but those of unloadings, pauses and the fracture, in which the load falls while the strain all but stands.
pub fn loading_rows(points: &[Point]) -> Vec<usize> {
    let strength = largest_stress(points);
    let tolerance =
        0.002 * strength + f64::min(7.0 * noise(points.iter().map(|point| point.1)), 0.1 * strength);
    let (mut furthest, mut level, mut rows) = (f64::MIN, f64::MIN, vec![]);
    for (row, &(strain, stress)) in points.iter().enumerate() {
        // After a fracture the strain may leap, so one row counts for no more than a sixth of the strength.
        level -= (STEEPEST_FALL * (strain - furthest).max(0.0)).min(0.15) * strength;
        (furthest, level) = (furthest.max(strain), level.max(stress));
        rows.extend((stress >= level - tolerance).then_some(row));
    }
    let top = rows.iter().position(|&row| points[row].1 >= 0.99 * strength).unwrap_or(0);
    let unloaded =
        (rows.get(top).map_or(0, |&row| row)..points.len()).rfind(|&row| points[row].1 > 0.3 * strength);
    rows.retain(|&row| unloaded.is_none_or(|last| row <= last));
    rows
}

pub struct Peak {
    pub strength: f64,
    /// In the middle of a flat peak, as ISO 6892-1 has it.
    pub index: usize,
    /// The strains between which the load cannot be told from its largest.
    pub flat: (f64, f64),
    /// Or else the test ends on it.
    falls: bool,
}

impl Peak {
    /// Of the loading rows, if the load levels off. An upper yield point is no peak.
    pub fn find(points: &[Point]) -> Option<Self> {
        let (start, strength) = (points.first()?.0, largest_stress(points));
        // Means of so many neighbours that their noise is small.
        let quiet = (noise(points.iter().map(|point| point.1)) / (3e-4 * strength)).powi(2) as usize;
        let size = points.len().div_ceil(400).max(quiet.min(points.len() / 40));
        let means: Vec<_> = points.chunks_exact(size).map(mean).collect();
        let highest = |from: usize| (from..means.len()).max_by(|&a, &b| means[a].1.total_cmp(&means[b].1));
        let mut top = highest(0)?;
        let scatter = noise(means[top / 2..].iter().map(|it| it.1));
        let reach = |at: usize| means[at].0 - start;
        if reach(top) < 0.1 * reach(means.len() - 1) {
            let later = highest((top..means.len()).rfind(|&at| reach(at) < 3.0 * reach(top)).unwrap_or(top))?;
            let dip = means[top..=later].iter().map(|it| it.1).fold(f64::INFINITY, f64::min);
            top = if means[later].1 > 1.01 * dip + 4.0 * scatter { later } else { top };
        }
        // Serrations interrupt a flat peak.
        let level = means[top].1 - 3.0 * scatter;
        let is_near = |at: &usize| means[*at].1 >= level && reach(*at) >= 0.4 * reach(top);
        let (first, last) =
            ((0..top).find(is_near).unwrap_or(top), (top..means.len()).rfind(is_near).unwrap_or(top));
        let middle = 0.5 * (means[first].0 + means[last].0);
        let index = (first * size..points.len()).find(|&at| points[at].0 >= middle).unwrap_or(top * size);
        let flat = mean(&means[first..=last]).1;

        let lower = |it: &&Point| it.1 < flat - 3.0 * scatter - 1e-4 * flat && it.0 > middle;
        let falls = means[last + 1..].iter().filter(lower).count() >= 2;
        let strength = 0.5 * (flat + means[top].1);
        let end = reach(means.len() - 1);
        let before_end = (0..means.len()).rfind(|&at| reach(at) < 0.9 * end);
        let ends_level =
            end > 0.04 && before_end.is_some_and(|at| means[at].1 > 0.9985 * flat + 3.0 * scatter);
        ((falls || ends_level) && !still_rises(&means[..=top], scatter)).then_some(Self {
            strength,
            index,
            falls,
            flat: (means[first].0, means[last].0),
        })
    }
}

/// Whether the true stress rises thrice as fast as at a neck, over the last tenth of the strain.
fn still_rises(points: &[Point], scatter: f64) -> bool {
    let (first, last) = (points[0], points[points.len() - 1]);
    let before = points.iter().rfind(|point| point.0 < 0.9 * last.0 + 0.1 * first.0);
    // A cold-worked metal necks right after its knee.
    last.0 - first.0 > 0.02
        && before.is_some_and(|it| last.1 - it.1 - 4.0 * scatter > 2.0 * last.1 * (last.0 - it.0))
}

/// Whether the stress falls from its peak while the strain goes on, which no true stress does.
pub fn peaks_and_falls(points: &[Point]) -> bool {
    Peak::find(&loading_rows(points).into_iter().map(|row| points[row]).collect::<Vec<_>>())
        .is_some_and(|peak| peak.falls)
}
