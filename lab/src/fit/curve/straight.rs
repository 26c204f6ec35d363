//! The straight part of a first loading, and the proof stress that is measured from it.

use super::{Point, in_true_measures, largest_stress, mean};

/// Strain = `offset` + stress/`modulus`.
#[derive(Clone, Copy)]
pub struct Line {
    pub modulus: f64,
    /// Of the modulus.
    pub error: f64,
    pub offset: f64,
    /// The stresses that it was fitted between.
    pub range: (f64, f64),
}

impl Line {
    /// By least squares in the strain, which has the scatter. Only the first rise through the range counts.
    pub fn between(points: &[Point], range: (f64, f64)) -> Option<Self> {
        let rise = points.iter().take_while(|point| point.1 <= range.1);
        let used: Vec<_> = rise.filter(|point| point.1 >= range.0).copied().collect();
        let middle = mean(&used);
        let moment = |other: fn(Point) -> f64| {
            used.iter().map(|it| (it.1 - middle.1) * other((it.0 - middle.0, it.1 - middle.1))).sum::<f64>()
        };
        let (spread, compliance) = (moment(|it| it.1), moment(|it| it.0) / moment(|it| it.1));
        let offset = middle.0 - compliance * middle.1;
        let misfit: f64 = used.iter().map(|it| (it.0 - offset - compliance * it.1).powi(2)).sum();
        let error =
            (misfit / spread / used.len().saturating_sub(2).max(1) as f64).sqrt() / compliance.powi(2);
        // The points must span a good part of the range.
        let is_sound = compliance > 0.0 && (spread / used.len() as f64).sqrt() > 0.1 * (range.1 - range.0);
        let line = Self { modulus: compliance.recip(), error, offset, range };
        // A toe lies to the left of the line. To its right lies the straight part of a range that is beyond yield.
        let below =
            points.iter().take_while(|point| point.1 <= range.1).filter(|point| point.1 < range.0).last();
        (is_sound && below.is_none_or(|point| line.excess(point) < 0.3 * range.1 * compliance))
            .then_some(line)
    }

    /// From 10 to 40 % of the strength, but well below the yield stress, and higher up if a toe reaches into that.
    pub fn find(points: &[Point]) -> Option<Self> {
        let strength = largest_stress(points);
        let doubled = [0.05, 0.1, 0.15, 0.2, 0.3, 0.4]
            .map(|low| Self::between(points, (low * strength, 2.0 * low * strength)));
        let clear = doubled.into_iter().flatten().filter(|line| line.error < 0.1 * line.modulus);
        let steepest = clear.max_by(|a, b| a.modulus.total_cmp(&b.modulus));
        let proof = steepest.and_then(|line| line.proof_stress(points, 0.002)).unwrap_or(strength);
        let top = (0.4 * strength).min(0.65 * proof);
        let ranges = [(0.25 * top, top), (0.3 * proof, 0.7 * proof), (0.5 * proof, 0.85 * proof)];
        let clearly_steeper = |low: Self, high: Self| {
            if high.modulus - 2.0 * high.error > 1.12 * low.modulus { high } else { low }
        };
        let found =
            ranges.into_iter().filter_map(|range| Self::between(points, range)).reduce(clearly_steeper);
        // A curve of a few points has them at zero and near yield.
        let sparse = |top: f64| Self::between(points, (0.0, top * strength));
        found.or_else(|| [0.5, 0.6, 0.7, 0.8, 0.9, 1.0].into_iter().find_map(sparse))
    }

    /// The same line through the points' true measures, once the offset is taken from their strains.
    pub fn in_true_measures(&self, points: &[Point]) -> Self {
        let moved: Vec<_> = points
            .iter()
            .take_while(|it| it.1 <= self.range.1)
            .filter(|it| it.1 >= self.range.0)
            .map(|it| in_true_measures(&(it.0 - self.offset, it.1)))
            .collect();
        let range = (moved.iter().map(|it| it.1).fold(f64::INFINITY, f64::min), largest_stress(&moved));
        Self::between(&moved, range).unwrap_or(Self { offset: 0.0, ..*self })
    }

    pub fn excess(&self, point: &Point) -> f64 {
        point.0 - self.offset - point.1 / self.modulus
    }

    /// Where the curve crosses the line that is moved by this plastic strain.
    pub fn proof_stress(&self, points: &[Point], plastic: f64) -> Option<f64> {
        let start = points.iter().position(|point| point.1 >= self.range.1)?.saturating_sub(1);
        let crossing = points[start..].windows(2).find(|pair| self.excess(&pair[1]) >= plastic)?;
        let [before, after] = [0, 1].map(|at| self.excess(&crossing[at]));
        let share = ((plastic - before) / (after - before)).clamp(0.0, 1.0);
        Some(crossing[0].1 + share * (crossing[1].1 - crossing[0].1))
    }
}
