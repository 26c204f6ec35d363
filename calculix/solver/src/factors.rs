//! faer's factors of each part, and of what the parts leave of the equations that they share.

use std::ops::Range;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::ldlt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::matmul::matmul;
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::linalg::triangular_solve::{
    solve_unit_lower_triangular_in_place, solve_unit_upper_triangular_in_place,
};
use faer::sparse::SparseColMatRef;
use faer::sparse::linalg::cholesky::supernodal::{
    SupernodalLdltRef, factorize_supernodal_numeric_ldlt, factorize_supernodal_numeric_ldlt_scratch,
};
use faer::traits::RealField;
use faer::traits::math_utils::{from_f64, one, zero};
use faer::{Accum, Col, ColMut, ColRef, MatMut, MatRef, Par};
use rayon::prelude::*;

use crate::matrix::Matrix;
use crate::part::Part;

pub trait Factors {
    /// None if a pivot is zero, or memory is short.
    fn factorise(&mut self, parts: &[Part], matrix: &Matrix) -> Option<()>;
    /// For a matrix that may have another scale by now.
    fn substitute(&self, parts: &[Part], matrix: &Matrix, load: &Col<f64>) -> Col<f64>;
    fn smallest_pivot(&self, parts: &[Part]) -> f64;
}

/// Factors in the precision of T. They are plain vectors, since faer's aligned ones leave holes in the heap.
#[derive(Default)]
pub struct In<T> {
    of_parts: Vec<Vec<T>>,
    /// A square, by columns.
    of_shared: Vec<T>,
    scale: Vec<f64>,
}

pub trait Number: RealField + Copy + Into<f64> + 'static {}
impl Number for f32 {}
impl Number for f64 {}

impl<T: Number> Factors for In<T> {
    fn factorise(&mut self, parts: &[Part], matrix: &Matrix) -> Option<()> {
        self.of_parts.resize(parts.len(), Vec::new());
        (self.of_shared, self.scale) = (Vec::new(), matrix.scale.clone());
        // On this thread, whose heap has the room that the ordering has left.
        for (part, factors) in parts.iter().zip(&mut self.of_parts) {
            factors.try_reserve_exact(part.structure().len_val().saturating_sub(factors.len())).ok()?;
        }
        let (size, threads) = (parts[0].shared().len(), threads_for(parts.len()));
        let each = parts.par_iter().zip(&mut self.of_parts).enumerate();
        let left = each.map(|(nth, (part, factors))| {
            let values = part.values(matrix);
            let lower = SparseColMatRef::new(part.pattern(), &values);
            factorise(part, lower, factors, threads)?;
            // Both parts have the entries among the shared equations, which must count once.
            let mut left = left_of_shared(part, factors, threads);
            for column in (part.own..lower.ncols()).filter(|_| nth > 0) {
                for (row, &value) in lower.row_idx_of_col(column).zip(lower.val_of_col(column)) {
                    left[row - part.own + size * (column - part.own)] -= value;
                }
            }
            Some(left)
        });
        let add = |first: Vec<T>, second: Vec<T>| first.into_iter().zip(second).map(|(a, b)| a + b).collect();
        self.of_shared = left.reduce_with(|first, second| Some(add(first?, second?)))??;

        let (threads, (unchanged, defaults)) = (threads_for(1), Default::default());
        let mut scratch = MemBuffer::try_new(cholesky_in_place_scratch::<T>(size, threads, defaults)).ok()?;
        let sum = MatMut::from_column_major_slice_mut(&mut self.of_shared, size, size);
        cholesky_in_place(sum, unchanged, threads, MemStack::new(&mut scratch), defaults).ok().map(drop)
    }

    fn substitute(&self, parts: &[Part], matrix: &Matrix, load: &Col<f64>) -> Col<f64> {
        let (size, change) = (load.norm_max().max(1e-300), |at: usize| self.scale[at] / matrix.scale[at]);
        let given = |&at: &u32| from_f64::<T>(load[at as usize] * change(at as usize) / size);
        let threads = threads_for(parts.len());
        let forward = |(part, factors): (&Part, &Vec<T>)| {
            let mut x: Vec<_> = part.equations[..part.own].iter().map(given).collect();
            x.resize(part.equations.len(), zero());
            go_forward(panels(part, factors, 0..part.own), &mut x, threads);
            x
        };
        let mut of_parts: Vec<_> = parts.par_iter().zip(&self.of_parts).map(forward).collect();

        let mut shared: Vec<_> = parts[0].shared().iter().map(given).collect();
        for (part, x) in parts.iter().zip(&of_parts) {
            shared.iter_mut().zip(&x[part.own..]).for_each(|(sum, &share)| *sum += share);
        }
        go_forward([self.shared(parts)].into_iter(), &mut shared, threads_for(1));
        go_back([self.shared(parts)].into_iter(), &mut shared, threads_for(1));

        parts.par_iter().zip(&self.of_parts).zip(&mut of_parts).for_each(|((part, factors), x)| {
            x[part.own..].copy_from_slice(&shared);
            go_back(panels(part, factors, 0..part.own), x, threads);
        });
        let mut solution = Col::zeros(load.nrows());
        for (&at, &value) in parts.iter().zip(&of_parts).flat_map(|(part, x)| part.equations.iter().zip(x)) {
            solution[at as usize] = value.into() * change(at as usize) * size;
        }
        solution
    }

    fn smallest_pivot(&self, parts: &[Part]) -> f64 {
        let own =
            parts.iter().zip(&self.of_parts).flat_map(|(part, factors)| panels(part, factors, 0..part.own));
        let pivots = own.chain([self.shared(parts)]).map(|panel| panel.top.diagonal());
        pivots
            .flat_map(|it| it.column_vector().iter())
            .fold(f64::INFINITY, |least, &it| least.min(it.into().abs()))
    }
}

impl<T> In<T> {
    fn shared(&self, parts: &[Part]) -> Panel<'_, T> {
        let size = parts[0].shared().len();
        let (top, rest) = MatRef::from_column_major_slice(&self.of_shared, size, size).split_at_row(size);
        Panel { columns: 0..size, top, rest, rows: (0..0, &[]) }
    }
}

/// Those of each of so many tasks that run at once.
fn threads_for(tasks: usize) -> Par {
    match rayon::current_num_threads() / tasks {
        0 | 1 => Par::Seq,
        many => Par::rayon(many),
    }
}

fn factorise<T: Number>(
    part: &Part,
    lower: SparseColMatRef<'_, u32, T>,
    factors: &mut Vec<T>,
    threads: Par,
) -> Option<()> {
    let (structure, (unchanged, defaults)) = (part.structure(), Default::default());
    factors.resize(structure.len_val(), zero());
    let needs = factorize_supernodal_numeric_ldlt_scratch::<u32, T>(structure, threads, defaults);
    let mut scratch = MemBuffer::try_new(needs).ok()?;
    let stack = MemStack::new(&mut scratch);
    factorize_supernodal_numeric_ldlt(factors, lower, unchanged, structure, threads, stack, defaults)
        .ok()
        .map(drop)
}

/// Some columns of one supernode: their triangle of L, with D on its diagonal, and the rest of them.
struct Panel<'a, T> {
    columns: Range<usize>,
    top: MatRef<'a, T>,
    rest: MatRef<'a, T>,
    /// The rows of that: the supernode's further columns, and those below it.
    rows: (Range<usize>, &'a [u32]),
}

impl<T> Panel<'_, T> {
    fn rows(&self) -> impl Iterator<Item = usize> {
        self.rows.0.clone().chain(self.rows.1.iter().map(|&row| row as usize))
    }
}

fn panels<'a, T>(
    part: &'a Part,
    factors: &'a [T],
    wanted: Range<usize>,
) -> impl DoubleEndedIterator<Item = Panel<'a, T>> {
    (0..part.structure().n_supernodes()).filter_map(move |at| {
        let (all, below) = part.supernode(at);
        let columns =
            Some(all.start.max(wanted.start)..all.end.min(wanted.end)).filter(|it| !it.is_empty())?;
        let (values, first) = (
            SupernodalLdltRef::new(part.structure(), factors).supernode(at).val(),
            columns.start - all.start,
        );
        let (top, rest) = values.get(first.., first..first + columns.len()).split_at_row(columns.len());
        Some(Panel { top, rest, rows: (columns.end..all.end, below), columns })
    })
}

/// The lower triangle of the shared equations, once the part's own are eliminated: L D Lᵀ of its last columns.
fn left_of_shared<T: Number>(part: &Part, factors: &[T], threads: Par) -> Vec<T> {
    let size = part.shared().len();
    let [mut both, mut left] = [(); 2].map(|()| vec![zero(); size * size]);
    // L below the diagonal, and D Lᵀ on and above it.
    let mut both = MatMut::from_column_major_slice_mut(&mut both, size, size);
    for panel in panels(part, factors, part.own..part.equations.len()) {
        for (nth, column) in panel.columns.clone().enumerate() {
            let rows = (column..panel.columns.end).chain(panel.rows()).map(|row| row - part.own);
            let values = panel.top.col(nth).get(nth..).iter().chain(panel.rest.col(nth).iter());
            for (row, &value) in rows.zip(values) {
                both[(column - part.own, row)] = value * panel.top[(nth, nth)];
                both[(row, column - part.own)] = value;
            }
        }
    }
    let (product, kind) =
        (MatMut::from_column_major_slice_mut(&mut left, size, size), BlockStructure::TriangularLower);
    let (lower, upper) = (BlockStructure::UnitTriangularLower, BlockStructure::TriangularUpper);
    triangular::matmul(product, kind, Accum::Replace, &both, lower, &both, upper, one(), threads);
    left
}

/// Solves with L for the panels' equations, and takes what they give from the others.
fn go_forward<'a, T: Number>(panels: impl Iterator<Item = Panel<'a, T>>, x: &mut [T], threads: Par) {
    let mut room = vec![zero::<T>(); x.len()];
    for panel in panels {
        let (mut own, change) =
            (ColMut::from_slice_mut(&mut x[panel.columns.clone()]), &mut room[..panel.rest.nrows()]);
        solve_unit_lower_triangular_in_place(panel.top, own.as_mut().as_mat_mut(), Par::Seq);
        matmul(ColMut::from_slice_mut(change), Accum::Replace, panel.rest, &own, one(), threads);
        panel.rows().zip(change).for_each(|(row, change)| x[row] -= *change);
    }
}

/// Solves with D Lᵀ for them, where the others are known.
fn go_back<'a, T: Number>(panels: impl DoubleEndedIterator<Item = Panel<'a, T>>, x: &mut [T], threads: Par) {
    let mut known = Vec::new();
    for panel in panels.rev() {
        known.clear();
        known.extend(panel.rows().map(|row| x[row]));
        let mut own = ColMut::from_slice_mut(&mut x[panel.columns.clone()]);
        (0..own.nrows()).for_each(|at| own[at] /= panel.top[(at, at)]);
        matmul(
            &mut own,
            Accum::Add,
            panel.rest.transpose(),
            ColRef::from_slice(&known),
            -one::<T>(),
            threads,
        );
        solve_unit_upper_triangular_in_place(panel.top.transpose(), own.as_mat_mut(), Par::Seq);
    }
}
