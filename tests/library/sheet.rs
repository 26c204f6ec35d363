//! Sheet metal in tension at an angle to the rolling direction.

use logplast::calibration::hill_from_r_values;
use logplast_support::abi::Umat;
use logplast_support::assert_close;
use logplast_support::driver::{Uniaxial, follow, relax};
use logplast_support::materials::*;
use logplast_support::tensors::*;

/// So stiff that the axes hardly turn before the flow is steady.
const PERFECT: &[f64] = &[101.0, 1e6, 0.3, 301.0, 1.0, 0.0];

/// The yield stress and the r-value.
fn tension(surface: &[f64], degrees: f64, plane_stress: bool) -> (f64, f64) {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let props = [PERFECT, surface, &[701.0, cos, -sin, 0.0, sin, cos, 0.0]].concat();
    let mut test =
        Uniaxial::new(if plane_stress { Umat::plane_stress(&props) } else { Umat::new(&props) }, 0);
    let (stress, plastic) = (test.pull_to(4e-6, 40), &test.point.statev);
    (stress, plastic[5] / plastic[9])
}

/// The same under equal stresses along both axes, with the ratio of the plastic strains.
fn biaxial(surface: &[f64]) -> (f64, f64) {
    // Turned by 45°, equal stresses along the material axes are a vanishing shear stress.
    let mut point = Umat::plane_stress(&[PERFECT, surface, &[701.0, 1.0, 1.0, 0.0, -1.0, 1.0, 0.0]].concat());
    let mut strain = Tensor::zeros();
    for _ in 0..40 {
        strain += diagonal([1e-7, 1e-7, 0.0]);
        relax(&mut point, &mut strain, &[2]);
    }
    let point = follow(point, &[strain.exp()]);
    let (mean, half_difference) = (point.statev[1], point.statev[2]);
    (point.stress[0], (mean - half_difference) / (mean + half_difference))
}

#[track_caller]
fn check(surface: &[f64], plane_stress: bool, stresses: [f64; 8], r_values: [f64; 8]) {
    for n in 0..8 {
        let (stress, r) =
            if n < 7 { tension(surface, 15.0 * n as f64, plane_stress) } else { biaxial(surface) };
        assert!(
            (stress - stresses[n]).abs() < 1e-4 && (r - r_values[n]).abs() < 1e-4,
            "column {n}: {stress}, {r}"
        );
    }
}

#[test]
fn aa2090_with_yld2004() {
    let stresses = [1.0007, 0.9540, 0.9045, 0.8176, 0.8201, 0.8915, 0.9064, 1.0274];
    let r_values = [0.2451, 0.2703, 0.7429, 1.5445, 1.0652, 0.5573, 0.6849, 0.6747];
    check(YLD2004, false, stresses, r_values);
    check(YLD2004, true, stresses, r_values);
}

#[test]
fn aa2090_with_yld2000() {
    let stresses = [1.0000, 0.9568, 0.8671, 0.8110, 0.8206, 0.8753, 0.9100, 1.0350];
    check(YLD2000, true, stresses, [0.2110, 0.4060, 1.0649, 1.5797, 1.3496, 0.8876, 0.6919, 0.6699]);
}

#[test]
fn hill_from_r_values_has_those_r_values() {
    let surface = [&[202.0][..], &hill_from_r_values(1.8, 1.3, 2.2).unwrap()].concat();
    assert_close!(
        [0.0, 45.0, 90.0].map(|degrees| tension(&surface, degrees, false).1),
        [1.8, 1.3, 2.2],
        1e-5
    );
    assert_close!([tension(&surface, 0.0, false).0], [1.0], 1e-8);
    assert!(hill_from_r_values(1.0, 0.0, 1.0).is_err());
}
