//! Nonlinear least squares from several starts, with the standard error of each constant.

use anyhow::{Context, Result, ensure};
use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt};
use nalgebra::{DMatrix, DVector, Dyn, Owned};

use crate::input::{rounded, suggestion};
use crate::output::progress;

#[derive(Clone)]
pub struct Parameter {
    pub name: String,
    pub value: f64,
    /// The size of a change that matters. None for a positive constant, which is fitted by its logarithm.
    scale: Option<f64>,
    /// The standard error; None if the constant was held, and NaN if nothing shows it.
    pub error: Option<f64>,
}

impl Parameter {
    pub fn positive(name: &str, value: f64) -> Self {
        Self { name: name.to_owned(), value, scale: None, error: None }
    }

    pub fn signed(name: &str, value: f64, scale: f64) -> Self {
        Self { scale: Some(scale), ..Self::positive(name, value) }
    }

    /// One that no least squares gave.
    pub fn measured(name: &str, value: f64, error: Option<f64>) -> Self {
        Self { error, ..Self::positive(name, value) }
    }

    /// The value for an unknown that is zero at the start.
    fn at(&self, unknown: f64) -> f64 {
        self.scale.map_or(self.value * unknown.exp(), |scale| self.value + scale * unknown)
    }

    /// Whether the data leave it uncertain by a quarter of its size.
    pub fn is_loose(&self) -> bool {
        self.error.is_some_and(|error| error > 0.25 * self.value.abs().max(self.scale.unwrap_or(0.0)))
    }
}

/// Residuals of the order of 1 for a useless fit, or None for constants that make no material.
pub type Residuals<'a> = dyn Fn(&[f64]) -> Option<Vec<f64>> + 'a;

struct Problem<'a> {
    start: Vec<Parameter>,
    free: Vec<usize>,
    unknowns: DVector<f64>,
    residuals: &'a Residuals<'a>,
    count: usize,
}

/// A pull toward the start, too weak to move a constant that the data fix.
const ANCHOR: f64 = 1e-7;

impl Problem<'_> {
    fn values(&self, unknowns: &DVector<f64>) -> Vec<f64> {
        let mut values: Vec<_> = self.start.iter().map(|parameter| parameter.value).collect();
        self.free
            .iter()
            .zip(unknowns)
            .for_each(|(&index, &unknown)| values[index] = self.start[index].at(unknown));
        values
    }

    /// The data's residuals, then the anchors. No material is very far off, so the solver steps back.
    fn evaluate(&self, unknowns: &DVector<f64>) -> DVector<f64> {
        crate::interrupt::allow();
        let data = (self.residuals)(&self.values(unknowns))
            .filter(|data| data.iter().all(|value| value.abs() < 1e6));
        data.unwrap_or(vec![1e6; self.count])
            .into_iter()
            .chain(unknowns.iter().map(|unknown| ANCHOR * unknown))
            .collect::<Vec<_>>()
            .into()
    }
}

impl LeastSquaresProblem<f64, Dyn, Dyn> for Problem<'_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, Dyn>;
    type ParameterStorage = Owned<f64, Dyn>;

    fn set_params(&mut self, unknowns: &DVector<f64>) {
        self.unknowns.copy_from(unknowns);
    }

    fn params(&self) -> DVector<f64> {
        self.unknowns.clone()
    }

    fn residuals(&self) -> Option<DVector<f64>> {
        Some(self.evaluate(&self.unknowns))
    }

    fn jacobian(&self) -> Option<DMatrix<f64>> {
        const STEP: f64 = 1e-6;
        let here = self.evaluate(&self.unknowns);
        let column = |index: usize| {
            let mut moved = self.unknowns.clone();
            moved[index] += STEP;
            (self.evaluate(&moved) - &here) / STEP
        };
        Some(DMatrix::from_columns(&(0..self.free.len()).map(column).collect::<Vec<_>>()))
    }
}

/// The best fit from any of the starts, which list the same constants.
pub fn solve(
    starts: Vec<Vec<Parameter>>,
    fixed: &[(String, f64)],
    residuals: &Residuals<'_>,
) -> Result<Vec<Parameter>> {
    let (bar, mut best) = (progress("fitting", starts.len()), None::<(f64, Problem<'_>)>);
    for mut start in starts {
        for (name, value) in fixed {
            let hint = suggestion(name, start.iter().map(|parameter| &*parameter.name));
            start
                .iter_mut()
                .find(|parameter| parameter.name == *name)
                .with_context(|| format!("--fix {name}: no such constant; {hint}"))?
                .value = *value;
        }
        let free: Vec<_> =
            (0..start.len()).filter(|&index| fixed.iter().all(|held| held.0 != start[index].name)).collect();
        ensure!(!free.is_empty(), "every constant is held, so there is nothing to fit");
        let Some(first) = residuals(&start.iter().map(|parameter| parameter.value).collect::<Vec<_>>())
        else {
            continue;
        };
        let problem =
            Problem { start, unknowns: DVector::zeros(free.len()), free, residuals, count: first.len() };
        let solver = LevenbergMarquardt::new()
            .with_scale_diag(false)
            .with_stepbound(0.5)
            .with_tol(1e-10)
            .with_patience(25);
        let (problem, report) = solver.minimize(problem);
        // A later start must be clearly better, so that exact fits keep to the first.
        if best.as_ref().is_none_or(|best| report.objective_function < 0.999 * best.0 - 1e-10) {
            best = Some((report.objective_function, problem));
        }
        bar.inc(1);
    }
    let (_, problem) =
        best.context("the constants to start from make no material; check the values of --fix")?;

    // The covariance s² (JᵀJ)⁻¹, in which the anchors give a free direction a huge variance.
    let (count, unknowns) = (problem.count, problem.free.len());
    let misfit = problem.evaluate(&problem.unknowns).rows(0, count).norm();
    let scatter = (misfit / (count.saturating_sub(unknowns).max(1) as f64).sqrt()).max(1e-4);
    let svd = problem
        .jacobian()
        .and_then(|jacobian| jacobian.try_svd(false, true, 1e-15, 1000))
        .context("the fit does not converge")?;
    let directions = svd.v_t.context("the fit does not converge")?;
    let mut parameters = problem.start.clone();
    parameters
        .iter_mut()
        .zip(problem.values(&problem.unknowns))
        .for_each(|(parameter, value)| parameter.value = rounded(value, 7));
    for (column, &index) in problem.free.iter().enumerate() {
        let spread =
            directions.column(column).component_div(&svd.singular_values).norm().min(f64::MAX) * scatter;
        parameters[index].error = Some(spread * parameters[index].scale.unwrap_or(parameters[index].value));
    }
    Ok(parameters)
}

pub fn values(parameters: &[Parameter]) -> Vec<f64> {
    parameters.iter().map(|parameter| parameter.value).collect()
}
