//! A measured curve: linear between its points, and constant after the last.

use crate::material::block::{Block, block};
use crate::tensor::Real;

pub const BLOCK: Block = block! {
    305 hardening_table "hardening table" [count: COUNT]
        "then that many pairs (stress, γ) from γ = 0; linear between them, constant after the last"
    role: Hardening, has_direction: never, is_symmetric: always, state: [],
};

#[derive(Clone, Debug)]
pub struct Table {
    /// Pairs (k, γ), with γ rising from zero.
    points: Vec<[f64; 2]>,
}

impl Table {
    pub fn new(points: &[[f64; 2]]) -> Self {
        Self { points: points.to_vec() }
    }

    #[inline(always)]
    pub fn evaluate<R: Real>(&self, gamma: R) -> (R, R) {
        let (mut k, mut slope) = (gamma, gamma);
        for lane in 0..R::LANES {
            let found = self.look_up(gamma.lane(lane));
            k.set_lane(lane, found.0);
            slope.set_lane(lane, found.1);
        }
        (k, slope)
    }

    #[inline]
    fn look_up(&self, gamma: f64) -> (f64, f64) {
        let next = self.points.partition_point(|point| point[1] <= gamma).max(1);
        let [k, start] = self.points[next - 1];
        let slope = self.points.get(next).map_or(0.0, |[k_next, end]| (k_next - k) / (end - start));
        (k + slope * (gamma - start), slope)
    }
}
