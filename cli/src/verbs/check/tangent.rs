//! The tangent against central differences, on a non-coaxial path that goes past yield.

use anyhow::Result;
use logplast::Status;
use nalgebra::Matrix3;

use logplast_lab::definition::{Definition, at_rest};
use logplast_lab::point::driver::{increment_to, symmetric};
use logplast_lab::tag;

/// The largest difference, relative to the largest entry.
pub fn error(definition: &Definition) -> Result<f64> {
    // A little above the coldest, where the laws of temperature have a kink.
    let temperature = definition.coldest().map_or(0.0, |coldest| coldest + 1.0);
    let material = definition.clone().unstrained_at(temperature).material()?;
    let (plane_stress, small) = (definition.needs_plane_stress(), definition.has(tag::SMALL_STRAIN));
    let update = |f: &Matrix3<f64>, state: &mut [f64]| {
        material.update(
            &increment_to(f).time(1.0).length(1.0).temperature(temperature).plane_stress(plane_stress),
            state,
        )
    };
    let virgin = vec![0.0; material.state_len(plane_stress)];
    let probe = at_rest().temperature(temperature).plane_stress(plane_stress);
    let shear_modulus = material.update(&probe, &mut virgin.clone())?.tangent[3][3];
    let velocity = Matrix3::new(0.75, 0.6, -0.3, -0.15, -0.45, 0.525, 0.375, -0.225, -0.3);

    // A step near the yield strain, or a smaller one if the material asks for that.
    let mut step = material.flow_stress(0.0).map_or(0.1, |k| (k / shear_modulus).clamp(1e-4, 0.2));
    let (f, state, response) = loop {
        let (mut state, f) =
            (virgin.clone(), (velocity.transpose() * step).exp() * (velocity * 2.0 * step).exp());
        match update(&(velocity * 2.0 * step).exp(), &mut state).and_then(|_| update(&f, &mut state.clone()))
        {
            Err(error) if error.status() == Status::Cutback && step > 1e-6 => step *= 0.5,
            response => break (f, state, response?),
        }
    };

    let used: &[usize] = if plane_stress { &[0, 1, 3] } else { &[0, 1, 2, 3, 4, 5] };
    let (h, mut largest_error, mut largest_entry) = (1e-4 * step, 0.0f64, 0.0f64);
    for &b in used {
        let d =
            symmetric(std::array::from_fn(|a| if a == b { if a < 3 { h } else { 0.5 * h } } else { 0.0 }));
        let moved = |d: Matrix3<f64>| update(&if small { f + d } else { f + d * f }, &mut state.clone());
        let (above, below) = (moved(d)?, moved(-d)?);
        for &a in used {
            let difference = (above.stress[a] * above.volume - below.stress[a] * below.volume)
                / (2.0 * h * response.volume);
            largest_error = largest_error.max((difference - response.tangent[a][b]).abs());
            largest_entry = largest_entry.max(difference.abs());
        }
    }
    Ok(largest_error / largest_entry)
}
