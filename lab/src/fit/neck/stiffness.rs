//! A mesh's sparse stiffness, with its factors.

use std::collections::BTreeSet;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::cholesky::{LdltRef, SymbolicCholesky, factorize_symbolic_cholesky};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMat};
use faer::{Conj, MatMut, Par, Side};
use nalgebra::{DMatrix, SMatrixView};

use super::mesh::Mesh;

pub struct Stiffness {
    /// Of the upper triangle.
    pattern: SymbolicSparseColMat<usize>,
    /// For each element, pairs of an entry of its own matrix and the place that it is added to.
    entries: Vec<Vec<(usize, usize)>>,
    analysis: SymbolicCholesky<usize>,
    factors: Vec<f64>,
    scratch: MemBuffer,
}

impl Stiffness {
    pub fn new(mesh: &Mesh) -> Option<Self> {
        let size = mesh.unknowns;
        // Each entry of an element's matrix, with its column and its row in the mesh's.
        let upper = |places: &[usize]| -> Vec<(usize, (usize, usize))> {
            let all = places.iter().flat_map(|&column| places.iter().map(move |&row| (column, row)));
            all.enumerate().filter(|&(_, (column, row))| row <= column && column < size).collect()
        };
        let own: Vec<_> = mesh.elements.iter().map(|element| upper(&element.places)).collect();
        let sorted = Vec::from_iter(own.iter().flatten().map(|entry| entry.1).collect::<BTreeSet<_>>());
        let place = |&(entry, at): &(usize, (usize, usize))| (entry, sorted.partition_point(|&it| it < at));
        let starts = (0..=size).map(|column| sorted.partition_point(|it| it.0 < column)).collect();
        let pattern = SymbolicSparseColMat::new_checked(
            size,
            size,
            starts,
            None,
            sorted.iter().map(|it| it.1).collect(),
        );
        let analysis = factorize_symbolic_cholesky(
            pattern.as_ref(),
            Side::Upper,
            Default::default(),
            Default::default(),
        )
        .ok()?;
        let needs = analysis.factorize_numeric_ldlt_scratch::<f64>(Par::Seq, Default::default());
        Some(Self {
            pattern,
            entries: own.iter().map(|entries| entries.iter().map(place).collect()).collect(),
            factors: vec![0.0; analysis.len_val()],
            scratch: MemBuffer::new(needs.or(analysis.solve_in_place_scratch::<f64>(1, Par::Seq))),
            analysis,
        })
    }

    /// K = Σ w Bᵀ (dP/dF) B, made symmetric.
    pub fn factorise(&mut self, mesh: &Mesh, tangents: &[f64]) -> Option<()> {
        let (mut values, mut tangents) = (vec![0.0; self.pattern.row_idx().len()], tangents.chunks_exact(81));
        for (element, entries) in mesh.elements.iter().zip(&self.entries) {
            let gradient = &element.gradient;
            let mut stressed = DMatrix::zeros(gradient.nrows(), gradient.ncols());
            for (point, (weight, tangent)) in element.weights.iter().zip(&mut tangents).enumerate() {
                let tangent = SMatrixView::<f64, 9, 9>::from_slice(tangent);
                let symmetric = (tangent + tangent.transpose()) * (0.5 * weight);
                gradient.fixed_rows::<9>(9 * point).column_iter().enumerate().for_each(|(column, own)| {
                    stressed.fixed_view_mut::<9, 1>(9 * point, column).copy_from(&(symmetric * own))
                });
            }
            let own = gradient.transpose() * stressed;
            entries.iter().for_each(|&(entry, place)| values[place] += own[entry]);
        }
        let (matrix, stack) =
            (SparseColMatRef::new(self.pattern.as_ref(), &values), MemStack::new(&mut self.scratch));
        let (regularisation, parameters) = Default::default();
        let factors = self.analysis.factorize_numeric_ldlt(
            &mut self.factors,
            matrix,
            Side::Upper,
            regularisation,
            Par::Seq,
            stack,
            parameters,
        );
        factors.ok().map(drop)
    }

    /// Turns the forces on the free displacements into those displacements.
    pub fn solve(&mut self, forces: &mut [f64]) {
        let size = self.pattern.ncols();
        let column = MatMut::from_column_major_slice_mut(&mut forces[..size], size, 1);
        let stack = MemStack::new(&mut self.scratch);
        LdltRef::new(&self.analysis, &self.factors).solve_in_place_with_conj(
            Conj::No,
            column,
            Par::Seq,
            stack,
        );
        forces[size..].fill(0.0);
    }
}
