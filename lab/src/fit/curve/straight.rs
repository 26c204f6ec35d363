//! The straight part of a first loading, and the proof stress that is measured from it.

use std::ops::Range;

use super::{Point, interpolate, mean, noise};

/// Strain = `offset` + stress/`modulus`.
#[derive(Clone)]
pub struct Line {
    pub modulus: f64,
    /// Of the modulus.
    pub error: f64,
    pub offset: f64,
    /// The points that it was fitted to.
    pub rows: Range<usize>,
}

/// The ranges of stress that are tried start and end at multiples of this share of the knee's stress.
const LEVELS: usize = 20;
/// The least share of the knee's stress that a straight part spans.
const SPAN: f64 = 0.3;

/// The largest relative error at which the rows are said to fix E.
const FIXED: f64 = 0.01;
/// With fewer rows, nothing shows that they lie on a line, and how they scatter.
const ENOUGH_ROWS: usize = 5;

impl Line {
    /// Why its rows do not fix the modulus, if they do not.
    pub fn weakness(&self) -> Option<String> {
        // An error from few rows is uncertain itself.
        let (rows, share) = (self.rows.len(), self.error / self.modulus);
        match rows {
            ..ENOUGH_ROWS => Some(format!("too few rows lie in the elastic range to fix E, at most {rows}")),
            _ if share * (1.0 + 8.0 / rows as f64) > FIXED => Some(format!(
                "the elastic range is too noisy to fix E better than {:.0} %",
                300.0 * share + 0.5
            )),
            _ => None,
        }
    }

    /// `scatter` is the strain's about the line, unless the points show more.
    pub fn through(points: &[Point], rows: Range<usize>, scatter: f64) -> Option<Self> {
        let (used, count) = (&points[rows.clone()], rows.len() as f64);
        let middle = mean(used);
        // Noise in the stress would tilt a plain regression. A point's rank has none, and is its instrument.
        let mut ranked: Vec<_> = used.iter().map(|point| point.1 - middle.1).collect();
        ranked.sort_by(f64::total_cmp);
        let moment =
            |of: fn(&Point) -> f64| used.iter().zip(&ranked).map(|(it, rank)| rank * of(it)).sum::<f64>();
        let (lever, size) = (moment(|it| it.1), ranked.iter().map(|it| it * it).sum::<f64>().sqrt());
        let compliance = moment(|it| it.0) / lever;
        let offset = middle.0 - compliance * middle.1;
        let misses: Vec<_> = used.iter().map(|it| it.0 - offset - compliance * it.1).collect();
        let misfit: f64 = misses.iter().map(|it| it * it).sum();
        // An extensometer that wavers gives fewer independent rows.
        let likeness = misses.windows(2).map(|it| it[0] * it[1]).sum::<f64>() / misfit;
        let likeness = if likeness > 0.0 { likeness.min(0.9) } else { 0.0 };
        let variance = misfit / (count - 2.0).max(1.0) * (1.0 + likeness) / (1.0 - likeness);
        let error = variance.sqrt().max(scatter) * size / lever / compliance.powi(2);
        (compliance > 0.0 && lever > 0.0).then_some(Self { modulus: compliance.recip(), error, offset, rows })
    }

    /// Of a rising curve. A toe and a knee are both softer than the metal, so the straight part is the range that is
    /// surely steepest, widened as far as its slope holds.
    pub fn find(points: &[Point]) -> Option<Self> {
        let calm = in_order(points);
        let (compliance, knee) = rough_slope_and_knee(&calm)?;
        let row = |level: usize| calm.partition_point(|it| it.0 < knee * level as f64 / LEVELS as f64);
        let excess = points[row(2)..row(16)].iter().map(|it| it.0 - compliance * it.1);
        let scatter = if excess.len() >= 6 { noise(excess) } else { 0.0 };

        let lines_from = |lowest: usize| {
            let start = |level| if level == 0 { row(1).saturating_sub(1) } else { row(level) };
            let mut ranges: Vec<_> = (lowest..LEVELS)
                .flat_map(|low| (low + 1..LEVELS).map(move |high| (low, high)))
                .map(|(low, high)| start(low)..row(high))
                .collect();
            ranges.retain(|rows| rows.len() > 1 && calm[rows.end - 1].0 - calm[rows.start].0 >= SPAN * knee);
            ranges.dedup();
            ranges.into_iter().filter_map(|rows| Self::through(points, rows, scatter)).collect::<Vec<_>>()
        };
        // The start counts only where rows are scarce.
        let lines = lines_from(if row(16) - row(2) >= 4 { 2 } else { 0 });
        let surely = |line: &Self| line.modulus - 2.0 * line.error;
        let Some(best) = lines.iter().max_by(|a, b| surely(a).total_cmp(&surely(b))) else {
            // One step leads to the knee, or past it.
            let after = row(LEVELS / 2).max(1);
            return Self::through(points, after - 1..(after + 1).min(points.len()), 0.0);
        };
        let least = best.modulus - 2.0 * best.error;
        let holds = |line: &&Self| line.modulus >= least;
        lines.iter().filter(holds).min_by(|a, b| a.error.total_cmp(&b.error)).cloned()
    }

    pub fn excess(&self, point: &Point) -> f64 {
        point.0 - self.offset - point.1 / self.modulus
    }

    /// The points before and after the curve crosses the line that is moved by this plastic strain.
    pub fn crossing<'a>(&self, points: &'a [Point], plastic: f64) -> Option<&'a [Point]> {
        points[self.rows.end - 1..].windows(2).find(|pair| self.excess(&pair[1]) >= plastic)
    }

    /// The stress at that crossing, unless the rows are too far apart to tell.
    pub fn proof_stress(&self, points: &[Point], plastic: f64) -> Option<f64> {
        let pair: Vec<_> = self.crossing(points, plastic)?.iter().map(|it| (self.excess(it), it.1)).collect();
        let is_near = |it: &&Point| (self.excess(it) / plastic - 1.0).abs() < 0.1;
        let near: Vec<_> = points[self.rows.end..].iter().filter(is_near).copied().collect();
        let is_close = pair[1].0 - pair[0].0 < 1.5 * plastic && pair[0].0 > 0.1 * plastic;
        if near.len() >= 6 { Some(mean(&near).1) } else { is_close.then(|| interpolate(&pair, plastic)) }
    }
}

/// Pairs of a stress and a strain, each sorted by itself, which takes most of the noise from a rising curve.
fn in_order(points: &[Point]) -> Vec<Point> {
    let sorted = |of: fn(&Point) -> f64| {
        let mut values: Vec<_> = points.iter().map(of).collect();
        values.sort_by(f64::total_cmp);
        values
    };
    sorted(|it| it.1).into_iter().zip(sorted(|it| it.0)).collect()
}

/// The least compliance over a tenth of the strength, and the stress at which the curve has clearly left that line.
fn rough_slope_and_knee(calm: &[Point]) -> Option<(f64, f64)> {
    let (lowest, largest) = (calm.first()?.0.max(0.0), calm.last()?.0);
    // In compression the load may grow to twenty times that at yield, so only the start counts.
    let start = interpolate(calm, lowest + 0.02 * largest);
    let strength = calm.iter().find(|it| it.1 > start + 0.08).map_or(largest, |it| largest.min(1.5 * it.0));
    let step = 0.1 * (strength - lowest);
    let secant = |low: f64| (low, (interpolate(calm, low + step) - interpolate(calm, low)) / step);
    let secants = (1..16).map(|start| secant(lowest + 0.5 * step * f64::from(start)));
    let (low, compliance) = secants.filter(|it| it.1 > 0.0).min_by(|a, b| a.1.total_cmp(&b.1))?;
    let zero = interpolate(calm, low) - compliance * low;
    let has_left =
        |it: &&Point| it.0 > low && it.1 - zero - compliance * it.0 > f64::max(0.002, compliance * it.0);
    Some((compliance, calm.iter().find(has_left).map_or(strength, |it| it.0)))
}
