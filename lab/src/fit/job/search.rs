//! The best constants, with slopes from one more set of runs for each.

use anyhow::{Context, Result};
use nalgebra::DMatrix;

use super::constants::{Constant, SPAN, applied};
use crate::definition::Definition;
use crate::fit::costly::{Costly, Minimum, Vector, minimise};

/// The change of an unknown by which slopes are found. It must outweigh the tolerance of a job.
const NUDGE: f64 = 0.015 * SPAN;

/// Residuals for several materials at once.
struct Differenced<'a, F> {
    constants: &'a [Constant],
    material: &'a Definition,
    misfits: F,
}

impl<F: Fn(&[Definition]) -> Vec<Result<Vec<f64>>>> Costly for Differenced<'_, F> {
    fn residuals(&mut self, unknowns: &Vector) -> Result<Vector> {
        Ok((self.misfits)(&[applied(self.constants, unknowns, self.material)]).remove(0)?.into())
    }

    /// Towards the middle of the bounds, and the other way where that fails.
    fn slopes(&mut self, unknowns: &Vector, residuals: &Vector) -> Result<DMatrix<f64>> {
        let inwards = |index: usize| NUDGE.copysign(0.5 * SPAN - unknowns[index]);
        let nudged = |index: usize, by: f64| {
            applied(
                self.constants,
                &unknowns.map_with_location(|own, _, it| if own == index { it + by } else { it }),
                self.material,
            )
        };
        let first =
            (self.misfits)(&Vec::from_iter((0..unknowns.len()).map(|index| nudged(index, inwards(index)))));
        let column = |(index, first): (usize, Result<Vec<f64>>)| {
            let by = if first.is_ok() { inwards(index) } else { -inwards(index) };
            let moved = first.or_else(|_| (self.misfits)(&[nudged(index, by)]).remove(0));
            Ok((Vector::from(
                moved.with_context(|| format!("no change of {} works", self.constants[index].name))?,
            ) - residuals)
                / by)
        };
        Ok(DMatrix::from_columns(&first.into_iter().enumerate().map(column).collect::<Result<Vec<_>>>()?))
    }

    fn bounds(&self, _: usize) -> [f64; 2] {
        [0.0, SPAN]
    }
}

/// Changes the material to the best one.
pub fn improve(
    material: &mut Definition,
    constants: &[Constant],
    negligible: f64,
    misfits: impl Fn(&[Definition]) -> Vec<Result<Vec<f64>>>,
) -> Result<Minimum> {
    let start = Vector::from_iterator(constants.len(), constants.iter().map(|it| it.unknown(material)));
    let minimum = minimise(&mut Differenced { constants, material, misfits }, start, negligible)?;
    *material = applied(constants, &minimum.unknowns, material);
    Ok(minimum)
}
