//! What CalculiX leaves to its materials: the local axes, and whether NLGEOM is on.

use std::cell::Cell;

use crate::Error;
use crate::tensor::{Mat3, PAIRS, array, cross, dot};

thread_local! {
    /// A system's bits and its axes. Neighbouring points nearly always share them.
    static LAST_RECTANGULAR: Cell<([u64; 7], Mat3<f64>)> = const {
        let one = 1f64.to_bits();
        Cell::new(([one, 0, 0, 0, one, 0, one], Mat3([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]])))
    };
}

/// The axes of an `*ORIENTATION` at a point, as columns: two points a and b, and a flag that is
/// positive for a rectangular system and else means a cylindrical one about a → b.
#[inline(always)]
pub fn orientation(system: &[f64; 7], point: &[f64; 3]) -> Option<Mat3<f64>> {
    let (last, axes) = LAST_RECTANGULAR.get();
    if (0..7).all(|n| last[n] == system[n].to_bits()) { Some(axes) } else { new_orientation(system, point) }
}

#[inline(never)]
fn new_orientation(system: &[f64; 7], point: &[f64; 3]) -> Option<Mat3<f64>> {
    let (a, b) = (array![i < 3 => system[i]], array![i < 3 => system[i + 3]]);
    if system[6] > 0.0 {
        Mat3::frame(a, b).inspect(|&axes| LAST_RECTANGULAR.set((system.map(f64::to_bits), axes)))
    } else {
        cylindrical(a, b, point)
    }
}

#[cold]
pub fn no_axes(system: &[f64; 7]) -> Error {
    Error::invalid(format!(
        "the *ORIENTATION with a = {:?} and b = {:?} defines no axes",
        &system[..3],
        &system[3..6]
    ))
}

/// Radial, tangential and axial.
fn cylindrical(a: [f64; 3], b: [f64; 3], point: &[f64; 3]) -> Option<Mat3<f64>> {
    let (axis, offset) = (array![i < 3 => b[i] - a[i]], array![i < 3 => point[i] - a[i]]);
    // On the axis any direction is radial. CalculiX's own choice keeps its output in the same axes.
    let across = cross(axis, offset);
    let radial = if dot(across, across) >= 1e-20 * dot(axis, axis) {
        cross(across, axis)
    } else {
        let i = axis.iter().position(|component| component * component > 1e-20 * dot(axis, axis))?;
        array![j < 3 => if j == i { -axis[(i + 1) % 3] / axis[i] } else { f64::from(j == (i + 1) % 3) }]
    };
    Mat3::frame(radial, cross(axis, radial))
}

/// Whether the mechanical strain is the linear one of F, as it is without NLGEOM. No flag says so.
///
/// With temperatures, CalculiX has taken an unknown thermal strain from the diagonal of F. If the two
/// readings cannot be told apart, as at F = I, this says no: only finite strain knows a turned Fp.
#[inline(always)]
pub fn is_linear_strain(strain: &[f64; 6], gradient: &[f64; 9], has_temperature: bool) -> bool {
    let linear_shears = (3..6).all(|a| {
        let (i, j) = PAIRS[a];
        let (upper, lower) = (gradient[i + 3 * j], gradient[j + 3 * i]);
        (strain[a] - 0.5 * (upper + lower)).abs() <= rounding(upper, lower)
    });
    linear_shears && has_linear_diagonal(strain, &Mat3::from_columns(*gradient), has_temperature)
}

#[inline(always)]
fn rounding(a: f64, b: f64) -> f64 {
    2.0 * f64::EPSILON * (a.abs() + b.abs())
}

#[inline(never)]
fn has_linear_diagonal(strain: &[f64; 6], f: &Mat3<f64>, has_temperature: bool) -> bool {
    let rounding = |i: usize, j: usize| rounding(f[i][j], f[j][i]);
    let mut h = f.shifted(-1.0);
    let thermal_if_linear = array![i < 3 => h[i][i] - strain[i]];
    if !has_temperature {
        let green_would_differ = (0..3).any(|i| dot(h.column(i), h.column(i)) > 8.0 * rounding(i, i));
        return green_would_differ && (0..3).all(|i| thermal_if_linear[i].abs() <= rounding(i, i));
    }

    // The mechanical gradient whose Green strain has this diagonal.
    let mut thermal_if_finite = [0.0; 3];
    for i in 0..3 {
        let off_diagonal = h[(i + 1) % 3][i].powi(2) + h[(i + 2) % 3][i].powi(2);
        let mechanical = (1.0 + 2.0 * strain[i] - off_diagonal).sqrt() - 1.0;
        (thermal_if_finite[i], h.0[i][i]) = (h[i][i] - mechanical, mechanical);
    }
    let square = h.transpose() * h;
    let shears_would_differ =
        PAIRS[3..].iter().any(|&(i, j)| square[i][j].abs() > 16.0 * rounding(i, j) + 1e-300);
    let spread = |[a, b, c]: [f64; 3]| (a - b).abs() + (a - c).abs();
    shears_would_differ || (spread(thermal_if_linear) < 1e-14 && spread(thermal_if_finite) > 1e-13)
}
