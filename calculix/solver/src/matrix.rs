//! A matrix with a symmetric pattern, scaled to a diagonal of ±1.

use faer::Col;
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};

/// As CalculiX holds it: for each column the count of its entries below the diagonal, and their rows from 1.
pub struct Given<'a> {
    pub counts: &'a [i32],
    pub rows: &'a [i32],
    pub diagonal: &'a [f64],
    pub lower: &'a [f64],
    /// The entries that mirror those, unless they are the same.
    pub upper: Option<&'a [f64]>,
}

/// The lower triangle by columns, with the diagonal.
#[derive(Default, PartialEq)]
pub struct Pattern {
    pub starts: Vec<u32>,
    pub rows: Vec<u32>,
}

#[derive(Default)]
pub struct Matrix {
    pub pattern: Pattern,
    symmetric: Vec<f64>,
    /// Empty if there is none.
    skew: Vec<f64>,
    /// It is S A S for this diagonal S.
    pub scale: Vec<f64>,
}

impl Pattern {
    pub fn for_faer(&self) -> SymbolicSparseColMatRef<'_, u32> {
        let size = self.starts.len() - 1;
        SymbolicSparseColMatRef::new_unsorted_checked(size, size, &self.starts, None, &self.rows)
    }
}

impl Matrix {
    pub fn new(given: &Given<'_>) -> Self {
        let scale: Vec<_> =
            given.diagonal.iter().map(|&it| if it == 0.0 { 1.0 } else { it.abs().sqrt().recip() }).collect();
        let (mut matrix, len) = (Self::default(), given.rows.len() + scale.len());
        let Self { pattern: Pattern { starts, rows }, symmetric, skew, .. } = &mut matrix;
        rows.reserve(len);
        symmetric.reserve(len);
        let mut first = 0;
        for (column, &count) in given.counts.iter().enumerate() {
            starts.push(rows.len() as u32);
            let mut push = |row: usize, lower: f64, upper: f64| {
                let half = 0.5 * scale[row] * scale[column];
                rows.push(row as u32);
                symmetric.push((lower + upper) * half);
                skew.extend(given.upper.map(|_| (lower - upper) * half));
            };
            push(column, given.diagonal[column], given.diagonal[column]);
            for at in first..first + count as usize {
                push(given.rows[at] as usize - 1, given.lower[at], given.upper.unwrap_or(given.lower)[at]);
            }
            first += count as usize;
        }
        starts.push(rows.len() as u32);
        Self { scale, ..matrix }
    }

    pub fn symmetric_part(&self) -> SparseColMatRef<'_, u32, f64> {
        SparseColMatRef::new(self.pattern.for_faer(), &self.symmetric)
    }

    pub fn times(&self, x: &Col<f64>) -> Col<f64> {
        let mut product = self.symmetric_part_times(x);
        if !self.skew.is_empty() {
            self.add_product(&self.skew, -1.0, x, &mut product);
        }
        product
    }

    pub fn symmetric_part_times(&self, x: &Col<f64>) -> Col<f64> {
        let mut product = Col::zeros(x.nrows());
        self.add_product(&self.symmetric, 1.0, x, &mut product);
        product
    }

    /// Of the matrix with this lower triangle, and `sign` times its mirror image.
    fn add_product(&self, values: &[f64], sign: f64, x: &Col<f64>, product: &mut Col<f64>) {
        for (column, ends) in self.pattern.starts.windows(2).enumerate() {
            let (first, end, mut mirrored) = (ends[0] as usize, ends[1] as usize, 0.0);
            for (&row, value) in self.pattern.rows[first + 1..end].iter().zip(&values[first + 1..end]) {
                product[row as usize] += value * x[column];
                mirrored += value * x[row as usize];
            }
            product[column] += values[first] * x[column] + sign * mirrored;
        }
    }
}
