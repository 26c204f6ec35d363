//! A measured curve: linear between its points, and constant after the last.

use crate::material::block::{Block, block};
use crate::tensor::{Mask, Real, array, splat};

pub const BLOCK: Block = block! {
    305 hardening_table "hardening table" [count: COUNT]
        "then that many pairs (stress, γ) from γ = 0; linear between them, constant after the last"
    role: Hardening, has_direction: never, is_symmetric: always, state: [],
};

/// A table of up to this many points, its closing one included, is scanned, which lets the processor run ahead.
/// Each lane bisects a longer one.
const SHORT: usize = 48;

#[derive(Clone, Debug)]
pub struct Table {
    /// Pairs (k, γ), with γ rising from zero, and one more that keeps the last k for ever.
    points: Vec<[f64; 2]>,
}

impl Table {
    pub fn new(points: &[[f64; 2]]) -> Self {
        let mut table = Self { points: Vec::with_capacity(points.len() + 1) };
        table.set(points);
        table
    }

    pub fn set(&mut self, points: &[[f64; 2]]) {
        self.points.clear();
        self.points.extend_from_slice(points);
        self.points.extend(points.last().map(|&[k, _]| [k, f64::INFINITY]));
    }

    #[inline(always)]
    pub fn evaluate<R: Real>(&self, gamma: R) -> (R, R) {
        let mut segment = splat::<R, 4>(self.segment(0));
        if self.points.len() <= SHORT {
            for pair in self.points[1..].windows(2) {
                let beyond = R::splat(pair[0][1]).at_most(gamma);
                if !beyond.any() {
                    break;
                }
                segment = array![n < 4 => R::select(beyond, R::splat(pair[n / 2][n % 2]), segment[n])];
            }
        } else {
            let inner = &self.points[1..self.points.len() - 1];
            for lane in 0..R::LANES {
                let gamma = gamma.lane(lane);
                let own = self.segment(inner.partition_point(|point| point[1] <= gamma));
                let _ = array![n < 4 => segment[n].set_lane(lane, own[n])];
            }
        }
        let [k, start, k_next, end] = segment;
        let slope = (k_next - k) / (end - start);
        (slope.fma(gamma - start, k), slope)
    }

    #[inline(always)]
    fn segment(&self, index: usize) -> [f64; 4] {
        array![n < 4 => self.points[index + n / 2][n % 2]]
    }
}
