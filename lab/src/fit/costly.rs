//! Levenberg and Marquardt's method for residuals that take a finite element job each. It keeps to bounds, takes a
//! failed job for a rejected step, and stops before a step that would not repay its job.

use anyhow::Result;
use nalgebra::{DMatrix, DVector};

pub type Vector = DVector<f64>;

/// The unknowns are scaled so that 1 is a large change.
pub trait Costly {
    /// An error is a failed job.
    fn residuals(&mut self, unknowns: &Vector) -> Result<Vector>;
    /// Where the residuals were last asked for.
    fn slopes(&mut self, unknowns: &Vector, residuals: &Vector) -> Result<DMatrix<f64>>;
    /// The least and the largest value of an unknown.
    fn bounds(&self, index: usize) -> [f64; 2];
}

pub struct Minimum {
    pub unknowns: Vector,
    pub residuals: Vector,
    pub slopes: DMatrix<f64>,
    pub has_converged: bool,
}

const MOST_STEPS: usize = 30;
/// A step must promise this share of the sum of squares.
const LEAST_GAIN: f64 = 0.03;

/// `negligible` is a norm of the residuals that nobody would notice.
pub fn minimise(problem: &mut impl Costly, start: Vector, negligible: f64) -> Result<Minimum> {
    let residuals = problem.residuals(&start)?;
    let slopes = problem.slopes(&start, &residuals)?;
    let (mut best, mut reach) = (Minimum { unknowns: start, residuals, slopes, has_converged: false }, 1.0);
    for _ in 0..MOST_STEPS {
        let (squares, step) = (best.residuals.norm_squared(), best.step(problem, reach));
        let promised = squares - (&best.residuals + &best.slopes * &step).norm_squared();
        if promised < LEAST_GAIN * reach * squares + negligible * negligible || reach < 1e-3 {
            best.has_converged = reach >= 1e-3;
            break;
        }
        let trial = &best.unknowns + &step;
        let Some(residuals) = problem.residuals(&trial).ok().filter(|it| it.norm_squared() < squares) else {
            reach = 0.3 * step.amax();
            continue;
        };
        let kept_promise = (squares - residuals.norm_squared()) / promised;
        reach = if kept_promise > 0.5 { f64::min(2.0 * reach, 1.0) } else { 0.7 * step.amax() };
        best.slopes = problem.slopes(&trial, &residuals)?;
        (best.unknowns, best.residuals) = (trial, residuals);
    }
    Ok(best)
}

impl Minimum {
    /// Solves (JᵀJ + λ I) x = −Jᵀr with the least λ that keeps x within `reach`. An unknown that would pass its bound
    /// stays there, and the others are solved for again.
    fn step(&self, problem: &impl Costly, reach: f64) -> Vector {
        let (count, normal) = (self.unknowns.len(), self.slopes.tr_mul(&self.slopes));
        let damped = |damping: f64| {
            let mut matrix = &normal + DMatrix::identity(count, count) * damping;
            let mut right = -self.slopes.tr_mul(&self.residuals);
            let mut free: Vec<_> = (0..count).collect();
            loop {
                let step = matrix.clone().lu().solve(&right)?;
                let allowed = |index: usize| {
                    let [low, high] = problem.bounds(index).map(|bound| bound - self.unknowns[index]);
                    step[index].max(low).min(high)
                };
                let excess = |at: &usize| (allowed(free[*at]) - step[free[*at]]).abs();
                let worst = (0..free.len()).max_by(|a, b| excess(a).total_cmp(&excess(b)));
                let Some(held) = worst.filter(|at| excess(at) > 0.0).map(|at| free.swap_remove(at)) else {
                    return Some(step);
                };
                matrix.row_mut(held).fill(0.0);
                (matrix[(held, held)], right[held]) = (1.0, allowed(held));
            }
        };
        let dampings = (0..100).map(|doublings| 1e-9 * normal.amax() * 2f64.powi(doublings));
        dampings.filter_map(damped).find(|step| step.amax() <= reach).unwrap_or(Vector::zeros(count))
    }

    /// (JᵀJ)⁻¹, in which a direction that changes nothing has a huge variance.
    pub fn covariance(&self) -> DMatrix<f64> {
        let (count, normal) = (self.unknowns.len(), self.slopes.tr_mul(&self.slopes));
        let regular = &normal + DMatrix::identity(count, count) * (1e-12 * normal.amax() + 1e-30);
        regular.try_inverse().unwrap_or(DMatrix::from_element(count, count, f64::INFINITY))
    }
}
