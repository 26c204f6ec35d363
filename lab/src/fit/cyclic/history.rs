//! A cyclic test: its first loading, and the rows that a fit follows.

use crate::fit::curve::peak::{Peak, loading_rows};
use crate::fit::curve::straight::Line;
use crate::fit::curve::{Curve, Point, largest_stress};

/// The plastic strain at which a first loading is said to yield.
pub const FIRST_YIELD: f64 = 2e-4;

pub struct FirstLoading {
    pub line: Line,
    /// The stresses of the rows before and after it yields.
    pub yields_between: Option<[f64; 2]>,
}

pub struct History {
    /// In true measures, from the zero of the first loading's line.
    pub points: Vec<Point>,
    pub first: Option<FirstLoading>,
    /// Each reversal and a sample of the other points, with whether it is one of the sample.
    pub path: Vec<(Point, bool)>,
    pub reversals: Vec<usize>,
}

impl History {
    /// Takes a neck and a fracture from the curve's end.
    pub fn new(curve: &mut Curve) -> Self {
        let turns = reversals(&curve.points);
        let end = sound_rows(&curve.points, turns.last().map_or(0, |&row| row));
        if end < curve.points.len() {
            curve
                .understood
                .push(format!("cut at line {}, where the specimen necks or breaks", curve.lines[end - 1]));
            curve.points.truncate(end);
            curve.lines.truncate(end);
        }
        let mut points = curve.true_points();
        let first = first_loading(&points);
        let zero = first.as_ref().map_or(0.0, |first| first.line.offset);
        points.iter_mut().for_each(|point| point.0 -= zero);

        // The golden ratio picks rows evenly over the phases of a cycle. The first cycles change most, and get more.
        let share = |row: usize| 700.0 / points.len() as f64 + 100.0 / (row + 1) as f64;
        let is_sampled = |row: usize| (row as f64 * 0.618_033_988_749_895).fract() < share(row);
        let kept = (0..points.len()).filter(|row| is_sampled(*row) || turns.binary_search(row).is_ok());
        let path = kept.map(|row| (points[row], is_sampled(row))).collect();
        Self { points, first, path, reversals: turns }
    }
}

/// The rows of the extreme strains, after each of which the stress goes back by a fifth of its largest.
fn reversals(points: &[Point]) -> Vec<usize> {
    let (back, mut found) = (0.2 * largest_stress(points), vec![]);
    let Some(mut extreme) = points.iter().position(|point| point.1.abs() > back) else { return found };
    let (mut sign, rows) = (points[extreme].1.signum(), extreme..points.len());
    for row in rows {
        if sign * (points[row].0 - points[extreme].0) >= 0.0 {
            extreme = row;
        } else if sign * (points[extreme].1 - points[row].1) > back {
            found.push(extreme);
            (extreme, sign) = (row, -sign);
        }
    }
    found
}

/// The number of rows up to the peak load of a last pull, or up to its fracture.
fn sound_rows(points: &[Point], last_reversal: usize) -> usize {
    // The unloading after a neck passes for one more branch.
    let top = (0..points.len()).max_by(|&a, &b| points[a].0.total_cmp(&points[b].0)).unwrap_or(0);
    let start = points[..top].iter().rposition(|point| point.1 <= 0.0).unwrap_or(0);
    let (pull, mut end) = (&points[start..], points.len());
    if top >= last_reversal && top > start {
        let rows = loading_rows(pull);
        let peak = Peak::find(&rows.iter().map(|&row| pull[row]).collect::<Vec<_>>());
        // An upper yield point, or a plateau, is no neck.
        let neck = peak.map(|peak| rows[peak.index]).filter(|&row| pull[row].0 - pull[0].0 > 0.03);
        let broken = rows.last().copied().filter(|&row| row + start < top);
        end = neck.or(broken).map_or(end, |row| start + row + 1);
    }
    end
}

/// The first one that passes a third of the largest stress, in either direction.
fn first_loading(points: &[Point]) -> Option<FirstLoading> {
    let third = largest_stress(points) / 3.0;
    let loaded = points.iter().position(|point| point.1.abs() >= third)?;
    let sign = points[loaded].1.signum();
    let start = points[..loaded].iter().rposition(|point| point.1 * sign <= 0.0).unwrap_or(0);
    let end = points[loaded..]
        .iter()
        .position(|point| point.1 * sign < 0.5 * third)
        .map_or(points.len(), |at| loaded + at);
    let turned: Vec<_> = points[start..end].iter().map(|point| (point.0 * sign, point.1 * sign)).collect();
    let loading: Vec<_> = loading_rows(&turned).into_iter().map(|row| turned[row]).collect();
    let mut line = Line::find(&loading)?;
    let yields_between =
        line.crossing(&loading, FIRST_YIELD).map(|pair| [pair[0].1.min(pair[1].1), pair[0].1.max(pair[1].1)]);
    line.offset *= sign;
    // Such tests are sampled sparsely, so E may take all that came before, in either direction.
    let mut before = points[..start + line.rows.end].to_vec();
    before.sort_by(|a, b| a.1.total_cmp(&b.1));
    if let Some(whole) =
        Line::through(&before, 0..before.len(), 0.0).filter(|_| start > 0 && line.weakness().is_some())
    {
        line = whole;
    }
    Some(FirstLoading { line, yields_between })
}
