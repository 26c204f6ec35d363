//! The latest matrix, and when it is factorised.

use faer::{Col, Par};

use crate::factors::Factors;
use crate::gmres::Gmres;
use crate::matrix::{Given, Matrix, Pattern};

pub struct System {
    pub matrix: Matrix,
    factors: Factors,
    /// Whether the factors are those of an earlier matrix.
    is_stale: bool,
}

/// Of the residual over the load. Newton's method mends what the second leaves.
const EXACT: f64 = 1e-11;
const FOR_NEWTON: f64 = 1e-6;
/// In plastic flow old factors need about 13, so they are tried only where new ones cost more than this.
const FEWEST_STEPS: usize = 20;

impl System {
    /// In Newton's method a matrix is like the last, whose factors are tried first where new ones cost much.
    pub fn new(
        given: &Given<'_>,
        is_newton: bool,
        previous: Option<Self>,
        order: impl FnOnce(&Pattern) -> Vec<u32>,
        threads: Par,
    ) -> Option<Self> {
        let (mut matrix, mut kept) = (Matrix::default(), None);
        if let Some(old) = previous {
            (matrix, kept) = (old.matrix, Some(old.factors));
        }
        let has_changed = !matrix.has_pattern_of(given);
        let is_stale =
            is_newton && !has_changed && kept.as_ref()?.substitutions_in_a_factorisation() >= FEWEST_STEPS;
        matrix.take(given);
        let kept = kept
            .and_then(|factors| if has_changed { factors.adapted(&matrix.pattern) } else { Some(factors) });
        let factors = kept.or_else(|| Factors::new(&matrix.pattern, &order(&matrix.pattern), threads))?;
        let mut system = Self { matrix, factors, is_stale };
        if !is_stale {
            system.factorise()?;
        }
        Some(system)
    }

    fn factorise(&mut self) -> Option<()> {
        self.is_stale = false;
        self.matrix.scale_to_unit_diagonal();
        self.factors.factorise(&self.matrix)
    }

    /// Turns the load into the solution, or leaves it and returns None.
    pub fn solve(&mut self, load: &mut [f64]) -> Option<()> {
        let gmres = Gmres {
            matrix: &|x| self.matrix.times(x),
            nearly_inverse: &|x| self.factors.substitute(x),
            tolerance: if self.is_stale { FOR_NEWTON } else { EXACT },
            most_steps: if self.is_stale {
                self.factors.substitutions_in_a_factorisation().max(FEWEST_STEPS)
            } else {
                60
            },
            is_impatient: self.is_stale,
        };
        let scale = &self.matrix.scale;
        let Some(solution) = gmres.solve(&Col::from_fn(load.len(), |at| load[at] * scale[at])) else {
            self.is_stale.then(|| self.factorise())??;
            return self.solve(load);
        };
        load.iter_mut().zip(solution.iter().zip(scale)).for_each(|(to, (value, scale))| *to = value * scale);
        Some(())
    }

    /// A slender body has pivots as small as a free one. Only the free one has solutions without a right digit.
    pub fn is_singular(&self) -> bool {
        if self.is_stale || self.factors.smallest_pivot() > 1e-8 {
            return false;
        }
        let load = Col::from_fn(self.matrix.scale.len(), |at| ((at * at) as f64).cos());
        let solution = self.factors.substitute(&load);
        let error = self.factors.substitute(&(&load - self.matrix.symmetric_part_times(&solution)));
        error.norm_l2() > 0.01 * solution.norm_l2()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIZE: usize = 200;

    /// A chain, whose three diagonals are functions of the row.
    struct Chain([Vec<f64>; 3], Vec<i32>, Vec<i32>);

    impl Chain {
        fn new(diagonal: impl Fn(usize) -> f64, lower: f64, upper: f64) -> Self {
            let values = [(0..SIZE).map(diagonal).collect(), vec![lower; SIZE - 1], vec![upper; SIZE - 1]];
            Self(values, (1..=SIZE).map(|it| i32::from(it < SIZE)).collect(), (2..=SIZE as i32).collect())
        }

        fn given(&self) -> Given<'_> {
            let Self([diagonal, lower, upper], counts, rows) = self;
            Given { counts, rows, diagonal, lower, upper: Some(upper) }
        }

        fn system(&self) -> Option<System> {
            System::new(&self.given(), false, None, |_| (0..SIZE as u32).rev().collect(), Par::Seq)
        }

        /// Of the solution for the load that xᵢ = cos i needs.
        fn error(&self, system: &mut System) -> Option<f64> {
            let ([diagonal, lower, upper], x) = (&self.0, |at: usize| (at as f64).cos());
            let mut load: Vec<_> = (0..SIZE).map(|at| diagonal[at] * x(at)).collect();
            for at in 1..SIZE {
                load[at] += lower[at - 1] * x(at - 1);
                load[at - 1] += upper[at - 1] * x(at);
            }
            system.solve(&mut load)?;
            Some((0..SIZE).map(|at| (load[at] - x(at)).abs()).fold(0.0, f64::max))
        }
    }

    #[test]
    fn indefinite_and_unsymmetric_matrices_are_solved_and_given_back() {
        for chain in [Chain::new(|at| [3.0, -4e3][at % 2], 1.0, 1.0), Chain::new(|_| 3.0, -1.2, -0.8)] {
            let mut system = chain.system().unwrap();
            assert!(chain.error(&mut system).unwrap() < 1e-9 && !system.is_singular());
            let (mut counts, mut rows, mut values) = ([0; SIZE], [0; SIZE - 1], [0.0; 2 * SIZE - 2]);
            system.matrix.give_back(&mut counts, &mut rows, &mut values);
            let expected = chain.0[1..].concat();
            assert!(counts[..] == chain.1 && rows[..] == chain.2);
            assert!(values.iter().zip(expected).all(|(value, expected)| (value - expected).abs() < 1e-14));
        }
    }

    #[test]
    fn it_gives_up_on_a_zero_pivot_and_on_a_skew_matrix() {
        assert!(Chain::new(|_| 0.0, 1.0, 1.0).system().is_none());
        let skew = Chain::new(|_| 1e-3, 1.0, -1.0);
        assert!(skew.error(&mut skew.system().unwrap()).is_none());
    }

    #[test]
    fn old_factors_serve_a_like_matrix_and_are_renewed_for_another() {
        for (change, is_like) in [(0.1, true), (1e4, false)] {
            let mut system = Chain::new(|_| 3.0, -1.0, -1.0).system().unwrap();
            let next = Chain::new(|at| 3.0 + change * (at as f64).sin().powi(2), -1.0, -1.0);
            system.matrix.take(&next.given());
            system.is_stale = true;
            assert!(next.error(&mut system).unwrap() < 1e-5 && system.is_stale == is_like);
        }
    }
}
