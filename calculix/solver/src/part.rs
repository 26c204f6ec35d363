//! Some of a matrix's equations, in the order of their elimination and analysed for faer.

use std::ops::Range;

use faer::Side;
use faer::perm::PermRef;
use faer::sparse::linalg::cholesky::supernodal::SymbolicSupernodalCholesky;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering,
    factorize_symbolic_cholesky,
};
use faer::sparse::linalg::{SupernodalThreshold, SymbolicSupernodalParams};
use faer::sparse::{SymbolicSparseColMat, SymbolicSparseColMatRef};
use faer::traits::RealField;
use faer::traits::math_utils::from_f64;

use crate::matrix::Matrix;

/// Supernodes up to each width are merged if this share of them is then zeros. Wide ones multiply faster.
const MERGING: [(usize, f64); 4] = [(12, 1.0), (64, 0.45), (256, 0.2), (usize::MAX, 0.06)];
/// Those of a factorisation that take as long as it takes a substitution to read one value.
pub const OPERATIONS_IN_A_READ: f64 = 100.0;

pub struct Part {
    /// First so many of its own, and then those that it shares with the other part.
    pub equations: Vec<u32>,
    pub own: usize,
    /// The lower triangle, with each column's diagonal first.
    pattern: SymbolicSparseColMat<u32>,
    /// For each other entry, its place in the matrix.
    sources: Vec<u32>,
    analysis: SymbolicCholesky<u32>,
}

impl Part {
    /// None if memory is short.
    pub fn new(matrix: &Matrix, equations: Vec<u32>, own: usize) -> Option<Self> {
        let (size, mut places) = (equations.len(), vec![u32::MAX; matrix.size()]);
        equations.iter().zip(0..).for_each(|(&equation, place)| places[equation as usize] = place);
        let places = &places;
        let entries = || {
            let in_column = |column: usize| {
                let here = places[column];
                matrix.below(column).map(move |(at, row)| (at, here.max(places[row]), here.min(places[row])))
            };
            (0..matrix.size()).flat_map(in_column).filter(|&(_, row, _)| row != u32::MAX)
        };

        // A counting sort by column, which fills each from its end.
        let mut starts = vec![0; size + 1];
        entries().for_each(|(_, _, column)| starts[column as usize] += 1);
        (0..=size)
            .for_each(|at| starts[at] += u32::from(at < size) + if at > 0 { starts[at - 1] } else { 0 });
        let (mut rows, mut sources) = (vec![0; starts[size] as usize], vec![0; starts[size] as usize]);
        entries().chain((0..size as u32).map(|at| (0, at, at))).for_each(|(source, row, column)| {
            starts[column as usize] -= 1;
            let to = starts[column as usize] as usize;
            (rows[to], sources[to]) = (row, source as u32);
        });
        let pattern = SymbolicSparseColMat::new_unsorted_checked(size, size, starts, None, rows);
        Some(Self { analysis: analyse(pattern.as_ref())?, equations, own, pattern, sources })
    }

    pub fn shared(&self) -> &[u32] {
        &self.equations[self.own..]
    }

    pub fn pattern(&self) -> SymbolicSparseColMatRef<'_, u32> {
        self.pattern.as_ref()
    }

    /// Those of the matrix's symmetric part that go with the pattern, scaled.
    pub fn values<T: RealField>(&self, matrix: &Matrix) -> Vec<T> {
        let scale: Vec<_> = self.equations.iter().map(|&it| matrix.scale[it as usize]).collect();
        let ([lower, upper], mut values) = (matrix.triangles(), Vec::with_capacity(self.sources.len()));
        for (column, &equation) in self.equations.iter().enumerate() {
            let places = self.pattern.col_range(column);
            let below = self.pattern.row_idx()[places.clone()].iter().zip(&self.sources[places]).skip(1);
            values.push(from_f64(matrix.diagonal[equation as usize] * scale[column] * scale[column]));
            values.extend(below.map(|(&row, &at)| {
                from_f64(
                    (lower[at as usize] + upper[at as usize]) * (0.5 * scale[column] * scale[row as usize]),
                )
            }));
        }
        values
    }

    /// Of its factors.
    pub fn structure(&self) -> &SymbolicSupernodalCholesky<u32> {
        let SymbolicCholeskyRaw::Supernodal(structure) = self.analysis.raw() else {
            unreachable!("it is forced")
        };
        structure
    }

    /// A supernode's columns, and the rows below them.
    pub fn supernode(&self, at: usize) -> (Range<usize>, &[u32]) {
        let (structure, node) = (self.structure(), self.structure().supernode(at));
        (node.start()..structure.supernode_end()[at] as usize, node.pattern())
    }

    pub fn supernodes(&self) -> impl Iterator<Item = (Range<usize>, &[u32])> {
        (0..self.structure().n_supernodes()).map(|at| self.supernode(at))
    }

    /// So many substitutions take about as long as a factorisation.
    pub fn substitutions_in_a_factorisation(&self) -> usize {
        let all: f64 = self.supernodes().map(|(columns, below)| operations(columns.len(), below.len())).sum();
        (all / (OPERATIONS_IN_A_READ * self.structure().len_val() as f64)) as usize
    }
}

/// What it takes to eliminate so many dense columns, with so many rows below them.
pub fn operations(columns: usize, rows: usize) -> f64 {
    columns as f64 * ((rows + columns / 2) as f64).powi(2)
}

fn analyse(pattern: SymbolicSparseColMatRef<'_, u32>) -> Option<SymbolicCholesky<u32>> {
    // faer's own identity would take the pattern for an upper triangle.
    let same: Vec<_> = (0..pattern.ncols() as u32).collect();
    let ordering = SymmetricOrdering::Custom(PermRef::new_checked(&same, &same, same.len()));
    let supernodal = CholeskySymbolicParams {
        supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
        supernodal_params: SymbolicSupernodalParams { relax: Some(&MERGING) },
        ..Default::default()
    };
    factorize_symbolic_cholesky(pattern, Side::Lower, ordering, supernodal).ok()
}
