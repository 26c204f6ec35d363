//! The local axes, which CalculiX leaves to its materials.

use std::cell::Cell;

use crate::tensor::{Mat3, array, cross, dot};
use crate::{Error, Material};

thread_local! {
    /// A system's bits and its axes. Neighbouring points nearly always share them.
    static LAST_RECTANGULAR: Cell<([u64; 7], Mat3<f64>)> = const {
        let one = 1f64.to_bits();
        Cell::new(([one, 0, 0, 0, one, 0, one], Mat3([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]])))
    };
}

/// Turns `axes`, which are those of block 701, with the point's orientation, if it has one that matters.
#[inline(always)]
pub fn material_axes(
    material: &Material,
    system: Option<&[f64; 7]>,
    position: Option<&[f64; 3]>,
    axes: &mut Option<Mat3<f64>>,
) -> Result<(), Error> {
    let Some(system) = system.filter(|_| !material.is_isotropic() || material.spin().is_some()) else {
        return Ok(());
    };
    let position = position.ok_or_else(|| Error::invalid("the argument position is a null pointer"))?;
    let Some(local) = orientation(system, position) else { return Err(no_axes(system)) };
    *axes = Some(if let Some(axes) = &material.axes { local * *axes } else { local });
    Ok(())
}

/// The axes of an `*ORIENTATION` at a point, as columns: two points a and b, and a flag that is
/// positive for a rectangular system and else means a cylindrical one about a → b.
#[inline(always)]
fn orientation(system: &[f64; 7], point: &[f64; 3]) -> Option<Mat3<f64>> {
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
fn no_axes(system: &[f64; 7]) -> Error {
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
