//! The hardening in a neck: a free curve that takes over from the law of the uniform part, a little before the peak.
//! Its unknowns are ln k′ at knots, so it never falls.

use anyhow::Result;
use logplast::Material;

use crate::fit::costly::Vector;
use crate::fit::curve::Point;
use crate::fit::tension::laws::{Blocks, material};
use crate::input::rounded;
use crate::tag;

pub const KNOTS: usize = 10;
/// The table's pieces between two knots.
const PIECES: usize = 3;
/// The knots are evenly spaced in ln(γ + `SHIFT`), up to `LAST`.
const SHIFT: f64 = 0.05;
const LAST: f64 = 3.0;

pub struct FreeLaw {
    /// The uniform part's law is a formula,
    formula: Option<(Blocks, Material)>,
    /// or else these pairs of γ and k.
    table: Vec<Point>,
    /// Where the free curve starts.
    joint: Point,
    /// A power law that has the uniform part's slope at the peak.
    pub first_guess: Vector,
}

impl FreeLaw {
    /// `peak` is γ at the largest load.
    pub fn new(blocks: &Blocks, peak: f64) -> Result<Self> {
        let uniform = material(blocks)?;
        let k = |gamma: f64| uniform.flow_stress(gamma).unwrap_or(f64::NAN);
        // A taper lets the middle run ahead, so the law counts from well before the peak.
        let joint = rounded(0.6 * peak, 4);
        let mut law =
            Self { formula: None, table: vec![], joint: (joint, k(joint)), first_guess: Vector::zeros(0) };
        let slope = |gamma: f64| ((k(1.1 * gamma) - k(0.9 * gamma)) / (0.2 * gamma)).max(0.02 * k(gamma));
        let guess =
            |gamma: f64| slope(gamma.min(peak)) * ((peak + SHIFT) / (gamma.max(peak) + SHIFT)).powf(0.5);
        law.first_guess = Vector::from_fn(KNOTS, |knot, _| guess(law.gamma(knot as f64)).ln());
        match &blocks[..] {
            [(tag::HARDENING_TABLE, values)] => {
                law.table =
                    values[1..].chunks(2).map(|it| (it[1], it[0])).filter(|it| it.0 < 0.99 * joint).collect()
            }
            _ => (law.table, law.formula) = (vec![(0.0, k(0.0))], Some((blocks.clone(), uniform))),
        }
        Ok(law)
    }

    /// At a knot, or between two.
    fn gamma(&self, knot: f64) -> f64 {
        let first = self.joint.0 + SHIFT;
        rounded(first * ((LAST + SHIFT) / first).powf(knot / (KNOTS - 1) as f64) - SHIFT, 4)
    }

    /// Pairs of γ and k, from zero on.
    pub fn points(&self, unknowns: &Vector) -> Vec<Point> {
        let (mut points, mut last) = (self.table.clone(), self.joint);
        points.push(last);
        for piece in 0..PIECES * (KNOTS - 1) {
            let (knot, share) = (piece / PIECES, ((piece % PIECES) as f64 + 0.5) / PIECES as f64);
            let slope = (unknowns[knot] + share * (unknowns[knot + 1] - unknowns[knot])).exp();
            let gamma = self.gamma((piece + 1) as f64 / PIECES as f64);
            last = (gamma, last.1 + slope * (gamma - last.0));
            points.push(last);
        }
        points
    }

    /// A formula stays, and a table adds what it lacks.
    fn blocks_through(&self, points: &[Point], stated: fn(f64) -> f64) -> Blocks {
        let own = |gamma| self.formula.as_ref().and_then(|it| it.1.flow_stress(gamma)).unwrap_or(0.0);
        let pairs = points.iter().flat_map(|&(gamma, k)| [stated(k - own(gamma)), gamma]);
        let table = (tag::HARDENING_TABLE, [points.len() as f64].into_iter().chain(pairs).collect());
        self.formula.iter().flat_map(|it| it.0.clone()).chain([table]).collect()
    }

    pub fn blocks(&self, unknowns: &Vector) -> Blocks {
        self.blocks_through(&self.points(unknowns), |stress| rounded(stress, 6))
    }

    /// For the model, which would follow a Lüders band at great cost: a chord bridges any plateau.
    pub fn bridged(&self, unknowns: &Vector) -> Blocks {
        let mut points = Vec::<Point>::new();
        for next in self.points(unknowns) {
            while let [.., a, b] = points[..]
                && next.0 <= self.joint.0
                && (b.1 - a.1) * (next.0 - a.0) < (next.1 - a.1) * (b.0 - a.0)
            {
                points.pop();
            }
            points.push(next);
        }
        self.blocks_through(&points, |stress| stress)
    }

    /// Residuals that draw the law to a power law where the data say little, and keep its slope from growing.
    pub fn roughness(unknowns: &Vector) -> impl Iterator<Item = f64> {
        let bends = unknowns.as_slice().windows(3).map(|it| it[0] - 2.0 * it[1] + it[2]);
        bends.chain(unknowns.as_slice().windows(2).map(|it| 3.0 * (it[1] - it[0]).max(0.0)))
    }
}
