//! The factors of a matrix's symmetric part, with the ordering and the analysis that outlast them.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::perm::PermRef;
use faer::sparse::linalg::cholesky::supernodal::{SupernodalLdltRef, SymbolicSupernodalCholesky};
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, LdltRef, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering,
    factorize_symbolic_cholesky,
};
use faer::sparse::linalg::{SupernodalThreshold, SymbolicSupernodalParams};
use faer::{Col, Conj, Par, Side};

use crate::matrix::{Matrix, Pattern};

/// Contact changes a pattern a little. Its old ordering serves until the factors grow by so much.
const MOST_GROWTH: f64 = 1.15;
/// Supernodes up to each width are merged if this share of them is then zeros. Wide ones multiply faster.
const MERGING: [(usize, f64); 4] = [(12, 1.0), (64, 0.45), (256, 0.2), (usize::MAX, 0.06)];

pub struct Factors {
    analysis: SymbolicCholesky<u32>,
    /// Of the values, when the ordering was new.
    best_len: usize,
    values: Vec<f64>,
    threads: Par,
}

fn analyse(pattern: &Pattern, order: &[u32]) -> Option<SymbolicCholesky<u32>> {
    let mut places = vec![0; order.len()];
    order.iter().zip(0..).for_each(|(&old, new)| places[old as usize] = new);
    let ordering = SymmetricOrdering::Custom(PermRef::new_checked(order, &places, order.len()));
    let supernodal = CholeskySymbolicParams {
        supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
        supernodal_params: SymbolicSupernodalParams { relax: Some(&MERGING) },
        ..Default::default()
    };
    factorize_symbolic_cholesky(pattern.for_faer(), Side::Lower, ordering, supernodal).ok()
}

impl Factors {
    /// With no values yet. `order` has the equations in the order of their elimination.
    pub fn new(pattern: &Pattern, order: &[u32], threads: Par) -> Option<Self> {
        let analysis = analyse(pattern, order)?;
        Some(Self { best_len: analysis.len_val(), analysis, values: Vec::new(), threads })
    }

    /// For another pattern, if the ordering suits it.
    pub fn adapted(self, pattern: &Pattern) -> Option<Self> {
        let order = self.analysis.perm()?.arrays().0;
        let analysis = analyse(pattern, Some(order).filter(|it| it.len() + 1 == pattern.starts.len())?)?;
        (analysis.len_val() as f64 <= MOST_GROWTH * self.best_len as f64).then_some(Self { analysis, ..self })
    }

    /// None if a pivot is zero, or memory is short.
    pub fn factorise(&mut self, matrix: &Matrix) -> Option<()> {
        let Self { analysis, values, threads, .. } = self;
        values.try_reserve_exact(analysis.len_val().saturating_sub(values.len())).ok()?;
        values.resize(analysis.len_val(), 0.0);
        let (unchanged, defaults) = Default::default();
        let needs = analysis.factorize_numeric_ldlt_scratch::<f64>(*threads, defaults);
        let mut scratch = MemBuffer::try_new(needs).ok()?;
        let (part, stack) = (matrix.symmetric_part(), MemStack::new(&mut scratch));
        let result =
            analysis.factorize_numeric_ldlt(values, part, Side::Lower, unchanged, *threads, stack, defaults);
        result.ok().map(drop)
    }

    pub fn substitute(&self, load: &Col<f64>) -> Col<f64> {
        let mut solution = load.clone();
        let mut scratch = MemBuffer::new(self.analysis.solve_in_place_scratch::<f64>(1, self.threads));
        let (factors, stack) = (LdltRef::new(&self.analysis, &self.values), MemStack::new(&mut scratch));
        factors.solve_in_place_with_conj(Conj::No, solution.as_mat_mut(), self.threads, stack);
        solution
    }

    fn structure(&self) -> &SymbolicSupernodalCholesky<u32> {
        let SymbolicCholeskyRaw::Supernodal(structure) = self.analysis.raw() else {
            unreachable!("it is forced")
        };
        structure
    }

    /// So many substitutions take about as long as a factorisation, which does 100 operations while they read a value.
    pub fn substitutions_in_a_factorisation(&self) -> usize {
        let structure = self.structure();
        let operations = |at: usize| {
            let width = (structure.supernode_end()[at] - structure.supernode_begin()[at]) as usize;
            width * (structure.supernode(at).pattern().len() + width / 2).pow(2)
        };
        (0..structure.n_supernodes()).map(operations).sum::<usize>() / (100 * self.analysis.len_val().max(1))
    }

    pub fn smallest_pivot(&self) -> f64 {
        let factors = SupernodalLdltRef::new(self.structure(), &self.values);
        let pivots = |at| factors.supernode(at).val().diagonal().column_vector().iter();
        (0..self.structure().n_supernodes())
            .flat_map(pivots)
            .fold(f64::INFINITY, |least, it| least.min(it.abs()))
    }
}
