//! A matrix with a symmetric pattern. It acts as if scaled to a diagonal of ±1.

use std::ops::Range;

use faer::Col;
use rayon::prelude::*;

/// As CalculiX holds it: for each column the count of its entries below the diagonal, and their rows from 1.
pub struct Given<'a> {
    pub counts: &'a [i32],
    pub rows: &'a [i32],
    pub diagonal: &'a [f64],
    pub lower: &'a [f64],
    /// The entries that mirror those, unless they are the same.
    pub upper: Option<&'a [f64]>,
}

/// A copy, since CalculiX may free its own before it solves.
#[derive(Default)]
pub struct Matrix {
    pub counts: Vec<i32>,
    pub rows: Vec<i32>,
    starts: Vec<usize>,
    pub diagonal: Vec<f64>,
    /// The lower triangle, and then the upper unless that is the same.
    pub values: Vec<f64>,
    /// It acts as S A S for this diagonal S.
    pub scale: Vec<f64>,
}

impl Matrix {
    /// In the place of the last one. Says whether the pattern has changed.
    pub fn take(&mut self, given: &Given<'_>) -> bool {
        let has_changed = self.counts != given.counts || self.rows != given.rows;
        if has_changed {
            (self.counts, self.rows, self.starts) = (given.counts.to_vec(), given.rows.to_vec(), vec![0]);
            given
                .counts
                .iter()
                .for_each(|&count| self.starts.push(self.starts[self.starts.len() - 1] + count as usize));
        }
        given.diagonal.clone_into(&mut self.diagonal);
        given.lower.clone_into(&mut self.values);
        self.values.extend(given.upper.unwrap_or_default());
        self.scale =
            self.diagonal.iter().map(|&it| if it == 0.0 { 1.0 } else { it.abs().sqrt().recip() }).collect();
        has_changed
    }

    pub fn size(&self) -> usize {
        self.diagonal.len()
    }

    /// The places of a column's entries below the diagonal, each with its row from 0.
    pub fn below(&self, column: usize) -> impl Iterator<Item = (usize, usize)> {
        let places = self.starts[column]..self.starts[column + 1];
        places.clone().zip(self.rows[places].iter().map(|&row| row as usize - 1))
    }

    /// The lower and the upper.
    pub fn triangles(&self) -> [&[f64]; 2] {
        [&self.values[..self.rows.len()], &self.values[self.values.len() - self.rows.len()..]]
    }

    pub fn times(&self, x: &Col<f64>) -> Col<f64> {
        self.product(x, |lower, upper| [lower, upper])
    }

    pub fn symmetric_part_times(&self, x: &Col<f64>) -> Col<f64> {
        self.product(x, |lower, upper| [0.5 * (lower + upper); 2])
    }

    /// With each pair of mirrored entries read as `pair` says. Two halves are summed on any number of threads.
    fn product(&self, x: &Col<f64>, pair: impl Fn(f64, f64) -> [f64; 2] + Sync) -> Col<f64> {
        let x: Vec<_> = x.iter().zip(&self.scale).map(|(value, scale)| value * scale).collect();
        let (middle, [lower, upper]) =
            (self.starts.partition_point(|&at| 2 * at < self.rows.len()), self.triangles());
        let share = |columns: Range<usize>| {
            let mut product = vec![0.0; x.len()];
            for column in columns {
                let mut sum = self.diagonal[column] * x[column];
                for (at, row) in self.below(column) {
                    let [lower, upper] = pair(lower[at], upper[at]);
                    product[row] += lower * x[column];
                    sum += upper * x[row];
                }
                product[column] += sum;
            }
            product
        };
        let shares: Vec<_> = [0..middle, middle..x.len()].into_par_iter().map(share).collect();
        Col::from_fn(x.len(), |at| (shares[0][at] + shares[1][at]) * self.scale[at])
    }
}
