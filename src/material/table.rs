//! A curve that is linear between its points, and constant after the last.

use crate::tensor::{Mask, Real, array, splat};

/// A table of up to this many points, its closing one included, is scanned, which lets the processor run ahead.
/// Each lane bisects a longer one.
const SHORT: usize = 48;

#[derive(Clone, Debug)]
pub struct Table {
    /// Pairs (y, x), with x rising, and one more that keeps the last y for ever.
    points: Vec<[f64; 2]>,
}

impl Table {
    /// From a block's values: a count, and that many pairs.
    pub fn new(values: &[f64]) -> Self {
        let mut table = Self { points: Vec::with_capacity(values.len() / 2 + 1) };
        table.set(values);
        table
    }

    pub fn set(&mut self, values: &[f64]) {
        let points = values[1..].as_chunks().0;
        self.points.clear();
        self.points.extend_from_slice(points);
        self.points.extend(points.last().map(|&[y, _]| [y, f64::INFINITY]));
    }

    /// As `evaluate`, but constant before the first point too.
    #[inline(always)]
    pub fn held<R: Real>(&self, x: R) -> R {
        self.evaluate(x.no_less_than(R::splat(self.points[0][1])))
    }

    #[inline(always)]
    pub fn evaluate<R: Real>(&self, x: R) -> R {
        x.through(self.look_up(x.bare()))
    }

    /// y, and its slope.
    #[inline(always)]
    fn look_up<R: Real>(&self, x: R) -> (R, R) {
        let mut segment = splat::<R, 4>(self.segment(0));
        if self.points.len() <= SHORT {
            for pair in self.points[1..].windows(2) {
                let beyond = R::splat(pair[0][1]).at_most(x);
                if !beyond.any() {
                    break;
                }
                segment = array![n < 4 => R::select(beyond, R::splat(pair[n / 2][n % 2]), segment[n])];
            }
        } else {
            let inner = &self.points[1..self.points.len() - 1];
            for lane in 0..R::LANES {
                let x = x.lane(lane);
                let own = self.segment(inner.partition_point(|point| point[1] <= x));
                let _ = array![n < 4 => segment[n].set_lane(lane, own[n])];
            }
        }
        let [y, start, y_next, end] = segment;
        let slope = (y_next - y) / (end - start);
        (slope.fma(x - start, y), slope)
    }

    #[inline(always)]
    fn segment(&self, index: usize) -> [f64; 4] {
        array![n < 4 => self.points[index + n / 2][n % 2]]
    }
}
