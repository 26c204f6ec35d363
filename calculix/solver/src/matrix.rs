//! A matrix with a symmetric pattern, scaled to a diagonal near ±1.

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
#[derive(Default)]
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
    pub fn has_pattern_of(&self, given: &Given<'_>) -> bool {
        let Pattern { starts, rows } = &self.pattern;
        let below = starts.windows(2).flat_map(|ends| &rows[ends[0] as usize + 1..ends[1] as usize]);
        starts.windows(2).map(|ends| (ends[1] - ends[0] - 1) as i32).eq(given.counts.iter().copied())
            && below.map(|&row| row as i32 + 1).eq(given.rows.iter().copied())
    }

    /// In the place of the last one, and with its scale.
    pub fn take(&mut self, given: &Given<'_>) {
        let Self { pattern: Pattern { starts, rows }, symmetric, skew, scale } = self;
        let len = given.rows.len() + given.counts.len();
        starts.clear();
        rows.clear();
        symmetric.clear();
        skew.clear();
        rows.reserve_exact(len);
        symmetric.reserve_exact(len);
        scale.resize(given.counts.len(), 1.0);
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
    }

    /// As it was given, without its diagonal. `values` takes the lower triangle and then, if it has room, the upper.
    pub fn give_back(&self, counts: &mut [i32], rows: &mut [i32], values: &mut [f64]) {
        for (column, ends) in self.pattern.starts.windows(2).enumerate() {
            counts[column] = (ends[1] - ends[0] - 1) as i32;
            for at in ends[0] as usize + 1..ends[1] as usize {
                let (row, to) = (self.pattern.rows[at] as usize, at - column - 1);
                let (skew, scale) = (self.skew.get(at).unwrap_or(&0.0), self.scale[row] * self.scale[column]);
                (rows[to], values[to]) = (row as i32 + 1, (self.symmetric[at] + skew) / scale);
                if let Some(upper) = values.get_mut(rows.len() + to) {
                    *upper = (self.symmetric[at] - skew) / scale;
                }
            }
        }
    }

    pub fn scale_to_unit_diagonal(&mut self) {
        let Self { pattern: Pattern { starts, rows }, symmetric, skew, scale } = self;
        let diagonal = starts[..scale.len()].iter().map(|&at| symmetric[at as usize].abs());
        let change: Vec<_> = diagonal.map(|it| if it == 0.0 { 1.0 } else { it.sqrt().recip() }).collect();
        for (column, ends) in starts.windows(2).enumerate() {
            scale[column] *= change[column];
            for at in ends[0] as usize..ends[1] as usize {
                let factor = change[column] * change[rows[at] as usize];
                [symmetric.get_mut(at), skew.get_mut(at)].into_iter().flatten().for_each(|it| *it *= factor);
            }
        }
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
