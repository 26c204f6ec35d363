//! The latest matrix, and when and how it is factorised.

use faer::Col;

use crate::factors::{Factors, In};
use crate::gmres::Gmres;
use crate::halves::halves;
use crate::matrix::{Given, Matrix};
use crate::part::Part;

pub struct System {
    pub matrix: Matrix,
    /// The equations in the order of their elimination, and the length of the factors when that was new.
    order: Vec<u32>,
    best_len: usize,
    parts: Vec<Part>,
    substitutions_in_a_factorisation: usize,
    factors: Box<dyn Factors>,
    has_new_pattern: bool,
    /// Whether the factors are those of an earlier matrix.
    is_stale: bool,
    /// Whether they are in single precision, and whether such have failed in this job.
    is_single: bool,
    needs_double: bool,
}

/// Of the residual over the load. Newton's method mends what the second leaves.
const EXACT: f64 = 1e-11;
const FOR_NEWTON: f64 = 1e-6;
/// In plastic flow old factors need about 13, so they are tried only where new ones cost more than this.
const FEWEST_STEPS: usize = 20;
/// With less than this, the two or three that single precision needs cost more than it saves.
const FEWEST_FOR_SINGLE: usize = 10;
/// Contact changes a pattern a little. Its old order serves until the factors grow by so much.
const MOST_GROWTH: f64 = 1.15;

impl Default for System {
    fn default() -> Self {
        Self {
            matrix: Matrix::default(),
            order: Vec::new(),
            best_len: 0,
            parts: Vec::new(),
            substitutions_in_a_factorisation: 0,
            factors: Box::new(In::<f64>::default()),
            has_new_pattern: true,
            is_stale: false,
            is_single: false,
            needs_double: false,
        }
    }
}

impl System {
    /// In Newton's method a matrix is solved once, and is like the last. Where factors cost much, the old ones are then
    /// tried first, and new ones are in single precision. After None the system is of no more use.
    pub fn take(
        &mut self,
        given: &Given<'_>,
        is_newton: bool,
        order: impl FnOnce(&Matrix) -> Vec<u32>,
    ) -> Option<()> {
        self.has_new_pattern = self.matrix.take(given);
        if self.has_new_pattern {
            self.analyse(order)?;
        }
        let worth = if is_newton { self.substitutions_in_a_factorisation } else { 0 };
        self.is_stale = !self.has_new_pattern && worth >= FEWEST_STEPS;
        if self.is_stale { Some(()) } else { self.factorise(worth >= FEWEST_FOR_SINGLE) }
    }

    fn analyse(&mut self, order: impl FnOnce(&Matrix) -> Vec<u32>) -> Option<()> {
        self.parts.clear();
        let (matrix, size) = (&self.matrix, self.matrix.size());
        let kept = (self.order.len() == size).then(|| Part::new(matrix, self.order.clone(), size)).flatten();
        let whole =
            match kept.filter(|it| it.structure().len_val() as f64 <= MOST_GROWTH * self.best_len as f64) {
                Some(whole) => whole,
                None => {
                    self.order = order(matrix);
                    let whole = Part::new(matrix, self.order.clone(), size)?;
                    self.best_len = whole.structure().len_val();
                    whole
                }
            };
        self.substitutions_in_a_factorisation = whole.substitutions_in_a_factorisation();
        self.parts = if rayon::current_num_threads() > 1 { halves(matrix, whole)? } else { vec![whole] };
        Some(())
    }

    fn factorise(&mut self, may_be_single: bool) -> Option<()> {
        let is_single = may_be_single && !self.needs_double;
        if is_single != self.is_single {
            self.factors =
                if is_single { Box::new(In::<f32>::default()) } else { Box::new(In::<f64>::default()) };
        }
        (self.is_stale, self.is_single) = (false, is_single);
        self.factors.factorise(&self.parts, &self.matrix).or_else(|| self.improve())
    }

    /// New factors for old ones, or double precision for single. None if they are the best already.
    fn improve(&mut self) -> Option<()> {
        self.needs_double |= self.is_single && !self.is_stale;
        (self.is_stale || self.is_single).then(|| self.factorise(true))?
    }

    fn substitute(&self, load: &Col<f64>) -> Col<f64> {
        self.factors.substitute(&self.parts, &self.matrix, load)
    }

    /// Turns the load into the solution, or leaves it and returns None.
    pub fn solve(&mut self, load: &mut [f64]) -> Option<()> {
        let (tolerance, most_steps) = match self.is_stale || self.is_single {
            true => (FOR_NEWTON, self.substitutions_in_a_factorisation.max(FEWEST_STEPS)),
            false => (EXACT, 60),
        };
        let (matrix, nearly_inverse) = (&|x: &_| self.matrix.times(x), &|x: &_| self.substitute(x));
        let gmres = Gmres { matrix, nearly_inverse, tolerance, most_steps, is_impatient: self.is_stale };
        let scale = &self.matrix.scale;
        let Some(solution) = gmres.solve(&Col::from_fn(load.len(), |at| load[at] * scale[at])) else {
            self.improve()?;
            return self.solve(load);
        };
        load.iter_mut().zip(solution.iter().zip(scale)).for_each(|(to, (value, scale))| *to = value * scale);
        Some(())
    }

    /// A slender body has pivots as small as a free one. Only the free one has solutions without a right digit, in
    /// double precision. The pivots in single tell nothing, so each new pattern is tried.
    pub fn is_singular(&mut self) -> bool {
        let is_doubtful = match self.is_single {
            true => self.has_new_pattern,
            false => !self.is_stale && self.factors.smallest_pivot(&self.parts) <= 1e-8,
        };
        if !is_doubtful {
            return false;
        }
        let load = Col::from_fn(self.matrix.size(), |at| ((at * at) as f64).cos());
        let solution = self.substitute(&load);
        let error = self.substitute(&(&load - self.matrix.symmetric_part_times(&solution)));
        let has_digits = error.norm_l2() <= 0.01 * solution.norm_l2();
        !has_digits && (self.improve().is_none() || self.is_singular())
    }
}

#[cfg(test)]
mod tests;
