//! Abaqus/Standard's conventions at `logplast_umat`. The Fortran host of `tests/hosts` adds the basis
//! that turns.

use logplast_support::abi::{Point, Umat, last_error};
use logplast_support::assert_close;
use logplast_support::driver::{follow, history};
use logplast_support::materials::*;
use logplast_support::tensors::*;

/// Small strain von Mises in shear with linear hardening: τ = (k0/√3 + H g/3)/(1 + H/(3μ)).
#[test]
fn without_nlgeom_the_small_strain_variant_answers() {
    let props = [101.0, 260_000.0, 0.3, 301.0, 300.0, 3000.0];
    for gradient in [Tensor::identity(), Tensor::zeros()] {
        let mut point = Umat { dfgrd0: gradient, dfgrd1: gradient, ..Umat::new(&props) };
        point.strain_by([0.0, 0.0, 0.0, 0.0, 1e-12, 0.0]);
        assert_close!(point.stress, [0.0, 0.0, 0.0, 0.0, 1e-7, 0.0], 1e-13);
        point.strain_by([0.0, 0.0, 0.0, 0.0, 0.5 - 1e-12, 0.0]);
        let expected = [0.0, 0.0, 0.0, 0.0, (300.0 / 3f64.sqrt() + 500.0) / 1.01, 0.0];
        assert_close!(point.stress, expected, 1e-12);
        point.strain_by([0.0; 6]);
        assert_close!(point.stress, expected, 1e-12);
    }
}

#[test]
fn without_nlgeom_every_law_equals_block_802() {
    for specimen in
        every_sheet().into_iter().filter(|specimen| [601, 801, 802].iter().all(|&tag| !specimen.has(tag)))
    {
        let small = [&specimen.props[..], &[802.0]].concat();
        let (mut automatic, mut declared) = (Umat::plane_stress(&specimen.props), Umat::plane_stress(&small));
        for f in history(7, &specimen, 4, true) {
            let step = f - declared.dfgrd0;
            automatic.strain_by([step[(0, 0)], step[(1, 1)], step[(0, 1)] + step[(1, 0)], 0.0, 0.0, 0.0]);
            assert_close!(automatic.stress, declared.step(&f, 1.0), 1e-11, "{}", specimen.name);
        }
    }
}

#[test]
fn a_closed_finite_strain_loop_at_rest_is_not_taken_for_small_strain() {
    let path = [
        shear(0.3),
        shear(0.3) * diagonal([1.2, 1.0 / 1.2, 1.0]),
        diagonal([1.2, 1.0 / 1.2, 1.0]),
        Tensor::identity(),
    ];
    let closed = follow(Umat::new(&hill_steel()), &path).after(&Tensor::identity());
    let resting =
        Umat { stran: [0.01, -0.01, 0.0, 0.05, 0.0, 0.0], ..closed.clone() }.after(&Tensor::identity());
    assert_eq!((resting.stress, resting.statev), (closed.stress, closed.statev));
}

#[test]
fn a_call_with_no_increment_gets_the_elastic_tangent() {
    let path: Vec<_> = (1..=200).map(|step| shear(0.1 * f64::from(step))).collect();
    let loaded = follow(Umat::new(&hill_steel()), &path);
    let unloading = loaded.after(&shear(20.0 - 1e-7));
    assert!(loaded.ddsdde[21] < 0.1 * unloading.ddsdde[21]);
    assert_close!(loaded.after(&path[199]).ddsdde, unloading.ddsdde, 1e-6);
}

#[test]
fn constants_may_change_from_call_to_call() {
    let at = |young: f64, k: f64| [101.0, young, 0.25, 301.0, k, 0.0];
    let mut point = Umat::new(&at(200e3, 400.0)).after(&(unit_strain(3) * 0.01).exp());
    for (props, stress) in [(at(100e3, 400.0), 200.0), (at(100e3, 150.0), 150.0), (at(200e3, 400.0), 300.0)] {
        point.props[..6].copy_from_slice(&props);
        assert_close!([point.step(&point.dfgrd0.clone(), 1.0)[3] * 3f64.sqrt()], [stress], 1e-10);
    }
}

#[test]
fn an_initial_stress_is_carried_and_kept_in_the_state() {
    for (specimen, plane) in every_sheet()
        .into_iter()
        .flat_map(|specimen| [(specimen, true)])
        .chain(every_law().into_iter().map(|specimen| (specimen.with(TURNED), false)))
    {
        let k = logplast::Material::new(&specimen.props).unwrap().flow_stress(0.0).unwrap_or(8.0);
        let stress = if plane { [0.4, -0.1, 0.2, 0.0, 0.0, 0.0] } else { [0.4, -0.1, 0.1, 0.2, -0.1, 0.15] }
            .map(|share| share * k);
        let fresh = if plane { Umat::plane_stress(&specimen.props) } else { Umat::new(&specimen.props) };
        let first = Umat { stress, temp: 70.0, ..fresh }.after(&Tensor::identity());
        assert_close!(first.stress, stress, 1e-11, "{}", specimen.name);
        assert_close!(
            Umat { stress: [0.0; 6], ..first.clone() }.after(&Tensor::identity()).stress,
            stress,
            1e-11
        );

        // A step without NLGEOM goes on from there, with no geometry in the stress.
        if specimen.step < 0.1 {
            let mut small = first;
            small.strain_by([1e-15, 0.0, 0.0, 0.0, 0.0, 0.0]);
            assert_close!(small.stress, stress, 1e-6, "{}", specimen.name);
        }
    }
}

#[test]
fn an_initial_stress_outside_the_surface_returns_to_it() {
    let props = [STEEL_ELASTIC, &[301.0, 300.0, 0.0]].concat();
    let point =
        Umat { stress: [900.0, 0.0, 0.0, 0.0, 0.0, 0.0], ..Umat::new(&props) }.after(&Tensor::identity());
    assert_close!(point.stress, [500.0, 200.0, 200.0, 0.0, 0.0, 0.0], 1e-12);
}

#[test]
fn a_failed_first_increment_leaves_a_virgin_state_and_an_impossible_stress_is_refused() {
    let mut point = Umat { stress: [90.0; 6], dfgrd1: shear(f64::NAN), ..Umat::new(&steel()) };
    assert_eq!((point.call(), point.statev), (1, [0.0; 40]));
    // The Green strain variant has a largest compressive stress.
    let mut point =
        Umat { stress: [-10.0, -10.0, -10.0, 0.0, 0.0, 0.0], ..Umat::new(&[101.0, 1.0, 0.3, 801.0]) };
    assert!(point.call() == 2 && last_error().contains("initial stress"), "{}", last_error());
}

#[test]
fn a_shells_corotated_stretch_gives_the_corotated_stress_with_or_without_block_702() {
    let specimen = Specimen { name: "soft", props: soft(), step: 0.3 };
    let path = history(8, &specimen, 5, true);
    let global = follow(Umat::plane_stress(&soft()), &path).stress;
    let turn = path[4] * inverse(&stretch(&path[4]));
    let corotated = turn.transpose() * symmetric([global[0], global[1], 0.0, global[2], 0.0, 0.0]) * turn;
    for basis in [&[][..], &[702.0, 1.0]] {
        let shell = follow(
            Umat::plane_stress(&[&soft(), basis].concat()),
            &path.iter().map(stretch).collect::<Vec<_>>(),
        );
        assert_close!(
            shell.stress[..3].to_vec(),
            [corotated[(0, 0)], corotated[(1, 1)], corotated[(0, 1)]],
            1e-11
        );
    }
}
