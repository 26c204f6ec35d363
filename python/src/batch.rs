//! A batch in NumPy's order. The library's is Fortran's, so a few points at a time are transposed in the cache.

use logplast::{Batch, Error, Material, Status, StressMeasure};
use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;

const CHUNK: usize = 32;

/// Flat and contiguous. Without `old`, `state` is advanced in place.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Arrays<'py> {
    gradient: PyReadonlyArray1<'py, f64>,
    temperature: Option<PyReadonlyArray1<'py, f64>>,
    length: Option<PyReadonlyArray1<'py, f64>>,
    axes: Option<PyReadonlyArray1<'py, f64>>,
    old: Option<PyReadonlyArray1<'py, f64>>,
    state: PyReadwriteArray1<'py, f64>,
    stress: PyReadwriteArray1<'py, f64>,
    tangent: Option<PyReadwriteArray1<'py, f64>>,
    status: PyReadwriteArray1<'py, u8>,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Options {
    first_piola: bool,
    plane_stress: bool,
    duration: f64,
    time: f64,
}

/// The same arrays, free of the interpreter.
pub struct Points<'a> {
    gradient: &'a [f64],
    temperature: Option<&'a [f64]>,
    length: Option<&'a [f64]>,
    axes: Option<&'a [f64]>,
    old: Option<&'a [f64]>,
    state: &'a mut [f64],
    stress: &'a mut [f64],
    tangent: Option<&'a mut [f64]>,
    status: &'a mut [u8],
}

impl Arrays<'_> {
    pub fn points(&mut self) -> PyResult<Points<'_>> {
        Ok(Points {
            gradient: self.gradient.as_slice()?,
            temperature: self.temperature.as_ref().map(|it| it.as_slice()).transpose()?,
            length: self.length.as_ref().map(|it| it.as_slice()).transpose()?,
            axes: self.axes.as_ref().map(|it| it.as_slice()).transpose()?,
            old: self.old.as_ref().map(|it| it.as_slice()).transpose()?,
            state: self.state.as_slice_mut()?,
            stress: self.stress.as_slice_mut()?,
            tangent: self.tangent.as_mut().map(|it| it.as_slice_mut()).transpose()?,
            status: self.status.as_slice_mut()?,
        })
    }
}

impl Points<'_> {
    /// Returns the number of points that failed, whose stress is NaN.
    pub fn update(mut self, material: &Material, options: &Options) -> Result<usize, Error> {
        let (measure, width) =
            if options.first_piola { (StressMeasure::FirstPiola, 9) } else { (StressMeasure::Cauchy, 6) };
        let (state_len, count) = (material.state_len(options.plane_stress), self.status.len());
        let (mut columns, mut axes, mut failures) = ([0.0; 9 * CHUNK], [0.0; 9 * CHUNK], 0);
        for first in (0..count).step_by(CHUNK) {
            let (len, mut statuses) = (CHUNK.min(count - first), [Status::Success; CHUNK]);
            let part = |each: usize| first * each..(first + len) * each;
            let gradients = &mut columns[..9 * len];
            gradients.copy_from_slice(&self.gradient[part(9)]);
            transpose::<3>(gradients);

            let stresses = &mut self.stress[part(width)];
            let mut tangents = self.tangent.as_mut().map(|all| &mut all[part(width * width)]);
            let mut batch =
                Batch::new(gradients, &mut self.state[part(state_len)], stresses, &mut statuses[..len])
                    .measure(measure)
                    .plane_stress(options.plane_stress)
                    .duration(options.duration)
                    .time(options.time);
            if let Some(old) = self.old {
                batch = batch.old_states(&old[part(state_len)]);
            }
            if let Some(temperatures) = self.temperature {
                batch = batch.temperatures(&temperatures[part(1)]);
            }
            if let Some(rows) = self.axes {
                axes[..9 * len].copy_from_slice(&rows[part(9)]);
                transpose::<3>(&mut axes);
                batch = batch.axes(&axes[..9 * len]);
            }
            if let Some(lengths) = self.length {
                batch = batch.lengths(&lengths[part(1)]);
            }
            if let Some(tangents) = &mut tangents {
                batch = batch.tangents(tangents);
            }
            material.update_batch(batch)?;

            if options.first_piola {
                transpose::<3>(stresses);
                reverse_indices(tangents.unwrap_or_default());
            } else if !material.has_symmetric_tangent() {
                transpose::<6>(tangents.unwrap_or_default());
            }
            for (at, &status) in statuses[..len].iter().enumerate().filter(|it| *it.1 != Status::Success) {
                stresses[at * width..][..width].fill(f64::NAN);
                (self.status[first + at], failures) = (status as u8, failures + 1);
            }
        }
        Ok(failures)
    }
}

/// Reads the two indices of each N × N matrix backward.
fn transpose<const N: usize>(values: &mut [f64]) {
    for matrix in values.as_chunks_mut::<N>().0.as_chunks_mut::<N>().0 {
        for i in 0..N {
            for j in 0..i {
                (matrix[i][j], matrix[j][i]) = (matrix[j][i], matrix[i][j]);
            }
        }
    }
}

/// Reads the four indices of each dP/dF backward.
fn reverse_indices(values: &mut [f64]) {
    let swapped = |pair: usize| 3 * (pair % 3) + pair / 3;
    for tangent in values.as_chunks_mut::<81>().0 {
        for row in 0..9 {
            for column in 0..row {
                tangent.swap(9 * row + swapped(column), 9 * column + swapped(row));
            }
        }
    }
}
