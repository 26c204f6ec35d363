//! The factors of the latest matrix. The ordering and the analysis outlast it.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::perm::PermRef;
use faer::sparse::linalg::SupernodalThreshold;
use faer::sparse::linalg::cholesky::supernodal::SupernodalLdltRef;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, LdltRef, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering,
    factorize_symbolic_cholesky,
};
use faer::{Col, Conj, Par, Side};

use crate::gmres;
use crate::matrix::{Matrix, Pattern};

/// Contact changes a pattern a little. Its old ordering serves until the factors grow by so much.
const MOST_GROWTH: f64 = 1.15;

pub struct Factors {
    matrix: Matrix,
    analysis: SymbolicCholesky<u32>,
    /// Of the factors, when the ordering was new.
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
        ..Default::default()
    };
    factorize_symbolic_cholesky(pattern.for_faer(), Side::Lower, ordering, supernodal).ok()
}

impl Factors {
    /// `order` gives the equations in the order of their elimination. None if a pivot is zero.
    pub fn new(
        matrix: Matrix,
        previous: Option<Self>,
        order: impl FnOnce(&Pattern) -> Vec<u32>,
        threads: Par,
    ) -> Option<Self> {
        let kept = previous.filter(|old| old.matrix.scale.len() == matrix.scale.len()).and_then(|old| {
            let analysis = match old.matrix.pattern == matrix.pattern {
                true => old.analysis,
                false => analyse(&matrix.pattern, old.analysis.perm()?.arrays().0)?,
            };
            (analysis.len_val() as f64 <= MOST_GROWTH * old.best_len as f64).then_some((
                analysis,
                old.best_len,
                old.values,
            ))
        });
        let (analysis, best_len, mut values) = kept.or_else(|| {
            let analysis = analyse(&matrix.pattern, &order(&matrix.pattern))?;
            let len = analysis.len_val();
            Some((analysis, len, Vec::new()))
        })?;
        values.try_reserve_exact(analysis.len_val().saturating_sub(values.len())).ok()?;
        values.resize(analysis.len_val(), 0.0);
        let (unchanged, defaults) = Default::default();
        let mut scratch =
            MemBuffer::try_new(analysis.factorize_numeric_ldlt_scratch::<f64>(threads, defaults)).ok()?;
        let (part, stack) = (matrix.symmetric_part(), MemStack::new(&mut scratch));
        analysis
            .factorize_numeric_ldlt(&mut values, part, Side::Lower, unchanged, threads, stack, defaults)
            .ok()?;
        Some(Self { matrix, analysis, best_len, values, threads })
    }

    fn substitute(&self, load: &Col<f64>) -> Col<f64> {
        let mut solution = load.clone();
        let mut scratch = MemBuffer::new(self.analysis.solve_in_place_scratch::<f64>(1, self.threads));
        LdltRef::new(&self.analysis, &self.values).solve_in_place_with_conj(
            Conj::No,
            solution.as_mat_mut(),
            self.threads,
            MemStack::new(&mut scratch),
        );
        solution
    }

    /// Turns the load into the solution, or leaves it and returns None.
    pub fn solve(&self, load: &mut [f64]) -> Option<()> {
        let scale = &self.matrix.scale;
        let scaled = Col::from_fn(load.len(), |at| load[at] * scale[at]);
        let solution = gmres::solve(|x| self.matrix.times(x), |x| self.substitute(x), &scaled)?;
        load.iter_mut().zip(solution.iter().zip(scale)).for_each(|(to, (value, scale))| *to = value * scale);
        Some(())
    }

    /// A slender body has pivots as small as a free one. Only the free one has solutions without a right digit.
    pub fn is_singular(&self) -> bool {
        let SymbolicCholeskyRaw::Supernodal(structure) = self.analysis.raw() else { return false };
        let factors = SupernodalLdltRef::new(structure, &self.values);
        let has_small_pivot =
            |at| factors.supernode(at).val().diagonal().column_vector().iter().any(|it| it.abs() < 1e-8);
        if !(0..structure.n_supernodes()).any(has_small_pivot) {
            return false;
        }
        let load = Col::from_fn(self.matrix.scale.len(), |at| ((at * at) as f64).cos());
        let solution = self.substitute(&load);
        let error = self.substitute(&(&load - self.matrix.symmetric_part_times(&solution)));
        error.norm_l2() > 0.01 * solution.norm_l2()
    }
}
