//! Plane stress and plane strain against the 3D update.

use logplast_support::abi::{Point, Umat};
use logplast_support::assert_close;
use logplast_support::driver::{follow, history};
use logplast_support::materials::*;
use logplast_support::tensors::*;

use crate::tangents::differenced_ddsdde;

const TURNED_IN_PLANE: &[f64] = &[701.0, 2.0, 1.0, 0.0, -1.0, 2.0, 0.0];
const IN_PLANE: [usize; 3] = [0, 1, 3];

/// The 3D point after an increment whose F33 makes σ33 vanish, by bisection.
fn with_free_thickness(solid: &Umat, f: &Tensor, step: f64) -> Umat {
    let at = |thickness: f64| solid.after(&(f * diagonal([1.0, 1.0, thickness])));
    let (mut low, mut high) =
        (solid.dfgrd0[(2, 2)] * (-4.0 * step).exp(), solid.dfgrd0[(2, 2)] * (4.0 * step).exp());
    for _ in 0..60 {
        let middle = 0.5 * (low + high);
        let mut trial = Umat { dfgrd1: f * diagonal([1.0, 1.0, middle]), ..solid.clone() };
        assert_eq!(trial.call(), 0);
        *(if trial.stress[2] > 0.0 { &mut high } else { &mut low }) = middle;
    }
    at(low)
}

#[test]
fn plane_stress_equals_3d_with_no_thickness_stress() {
    // An orthotropic material may also stand on its side.
    let upright = Specimen { name: "upright", props: [ORTHOTROPIC, YLD2004, VOCE].concat(), step: 0.01 };
    let specimens = every_law().into_iter().map(|specimen| specimen.with(TURNED_IN_PLANE));
    for specimen in specimens.chain([upright.with(&[701.0, 0.0, 0.0, 1.0, 1.0, 2.0, 0.0])]) {
        let name = specimen.name;
        let (mut solid, mut sheet) = (Umat::new(&specimen.props), Umat::plane_stress(&specimen.props));
        for f in history(6, &specimen, 5, true) {
            (solid.dtemp, sheet.dtemp) = (10.0, 10.0);
            solid = with_free_thickness(&solid, &f, specimen.step);
            sheet.step(&f, 1.0);
            assert_close!(sheet.stress[..3].to_vec(), IN_PLANE.map(|a| solid.stress[a]), 1e-9, "{name}");
            let c = |a: usize, b: usize| solid.ddsdde[a + 6 * b];
            let condensed = IN_PLANE.map(|b| IN_PLANE.map(|a| c(a, b) - c(a, 2) * c(2, b) / c(2, 2)));
            assert_close!(sheet.ddsdde[..9].to_vec(), condensed.concat(), 1e-6, "{name}");
            assert_close!(sheet.statev[..10].to_vec(), solid.statev[..10].to_vec(), 1e-9, "{name}");
            assert_close!([sheet.sse, sheet.spd], [solid.sse, solid.spd], 1e-9, "{name}");
            let thickness = if specimen.has(802) {
                1.0 + sheet.thickness_strain()
            } else {
                sheet.thickness_strain().exp()
            };
            assert_close!([thickness], [solid.dfgrd1[(2, 2)]], 1e-11, "{name}");
        }
        assert!(sheet.statev[0] > 0.0 || name == "hyperelastic", "{name}");
    }
}

#[test]
fn its_tangent_matches_differences_for_every_law() {
    for specimen in every_sheet().into_iter().map(|specimen| specimen.with(TURNED_IN_PLANE)) {
        let path = history(6, &specimen, 5, true);
        let before = follow(Umat::plane_stress(&specimen.props), &path[..4]);
        let expected = differenced_ddsdde(&before, &path[4], &specimen);
        assert_close!(before.after(&path[4]).ddsdde[..9].to_vec(), expected, 1e-6, "{}", specimen.name);
    }
}

#[test]
fn it_does_not_use_the_3d_moduli() {
    let point = Umat::plane_stress(&[101.0, 100_000.0, 0.3]).after(&diagonal([-0.0003, 0.001, 0.0]).exp());
    assert_close!(
        point.stress.map(|stress| stress * 0.0004f64.exp()),
        [0.0, 100.0, 0.0, 0.0, 0.0, 0.0],
        1e-12
    );
}

#[test]
fn it_ignores_the_hosts_f33() {
    let results = [1.0, 1.0 / (1.2 * 0.9), 0.0, f64::NAN].map(|f33| {
        let f = Tensor::new(1.2, 0.1, 0.0, 0.0, 0.9, 0.0, 0.0, 0.0, f33);
        let point = follow(Umat::plane_stress(&hill_steel()), &[f, f]);
        (point.stress, point.statev, point.spd)
    });
    assert!(results.iter().all(|result| *result == results[0]));
}

#[test]
fn four_components_are_the_first_four_of_3d_with_the_given_f33() {
    let f = Tensor::new(1.02, 0.03, 0.0, -0.01, 0.97, 0.0, 0.0, 0.0, 1.011);
    let solid = Umat::new(&hill_steel()).after(&f);
    let ring = Umat { shape: [3, 1, 4], ..Umat::new(&hill_steel()) }.after(&f);
    assert_eq!((&ring.stress[..4], ring.statev), (&solid.stress[..4], solid.statev));
    assert!((0..16).all(|at| ring.ddsdde[at] == solid.ddsdde[at % 4 + 6 * (at / 4)]));
    assert!(ring.ddsdde[16..].iter().chain(&ring.ddsddt[4..]).all(|guard| guard.is_nan()));
}
