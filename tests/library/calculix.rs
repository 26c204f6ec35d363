//! CalculiX's conventions at `CCX`. `tests/hosts` runs the real program.

use logplast_support::abi::{CCX, Ccx, Point, Umat, call_ccx, last_error};
use logplast_support::assert_close;
use logplast_support::driver::{follow, history};
use logplast_support::materials::*;
use logplast_support::stated::NO_CUTBACK;
use logplast_support::tensors::*;

#[test]
fn a_strain_of_1e_10_keeps_its_digits() {
    let (mu, lambda) = (206_900.0 / 2.58, 206_900.0 * 0.29 / (1.29 * 0.42));
    let strain = symmetric([1.0, -0.3, 0.2, 0.5, -0.7, 0.4]) * 1e-10;
    let expected = components(&(strain * 2.0 * mu + Tensor::identity() * lambda * strain.trace()));
    for props in [steel(), [&hill_steel(), TURNED].concat()] {
        for xkl in [rotation([0.3, 0.2, 0.1]), Tensor::identity() + strain] {
            let mut point = Ccx { emec: components(&strain), xkl, ..Ccx::new(&props) };
            point.call();
            assert_close!(point.stre, expected, 1e-9);
        }
    }
}

#[test]
fn every_law_agrees_with_the_umat() {
    for specimen in
        every_law().into_iter().filter(|specimen| !specimen.has(802)).map(|specimen| specimen.with(TURNED))
    {
        let mut umat = Umat { temp: 90.0, ..Umat::new(&specimen.props) };
        let mut ccx = Ccx { ithermal: 1, t1l: 90.0, ..Ccx::new(&specimen.props) };
        for f in history(9, &specimen, 5, false) {
            assert_close!(ccx.step(&f, 0.1), umat.step(&f, 0.1), 1e-10, "{}", specimen.name);
            assert_close!(ccx.xstate, umat.statev, 1e-10, "{}", specimen.name);
        }
    }
}

#[test]
fn orientations_compose_with_block_701() {
    let (outer, inner) = (rotation([0.4, 1.0, -0.7]), rotation([-0.2, 0.5, 0.9]));
    let with_axes = |axes: &Tensor| [&hill_steel()[..], &[701.0], &axes.as_slice()[..6]].concat();
    let expected = Umat::new(&with_axes(&(outer * inner))).after(&shear(0.1)).stress;
    let [x, y, z] = [0, 1, 2].map(|axis| outer.column(axis).into_owned());
    let origin = nalgebra::Vector3::new(3.0, -1.0, 2.0);
    for (a, b, flag) in [(x * 2.0, x + y, 1.0), (origin, origin + z * 4.0, -1.0)] {
        let (orab, pgauss) = ([a.x, a.y, a.z, b.x, b.y, b.z, flag], (origin + x * 0.3 + z).into());
        assert_close!(
            Ccx { iorien: 1, orab, pgauss, ..Ccx::new(&with_axes(&inner)) }.step(&shear(0.1), 1.0),
            expected,
            1e-12
        );
    }
    // On the axis of a cylinder about z, CalculiX takes x as radial.
    let mut on_axis =
        Ccx { iorien: 1, orab: [0.0, 0.0, 0.0, 0.0, 0.0, 1.0, -1.0], ..Ccx::new(&hill_steel()) };
    assert_close!(on_axis.step(&shear(0.1), 1.0), Umat::new(&hill_steel()).step(&shear(0.1), 1.0), 1e-12);
}

#[test]
fn each_point_gets_its_own_orientation_whatever_came_before() {
    let first = [2.0, 1.0, 0.5, -1.0, 2.0, 0.3, 1.0];
    let changed = |at: usize| std::array::from_fn(|n| first[n] + if n == at { 0.5 } else { 0.0 });
    for orab in (0..6).flat_map(|at| [first, changed(at)]) {
        let expected = Umat::new(&[&hill_steel()[..], &[701.0], &orab[..6]].concat()).step(&shear(0.1), 1.0);
        assert_close!(
            Ccx { iorien: 1, orab, ..Ccx::new(&hill_steel()) }.step(&shear(0.1), 1.0),
            expected,
            1e-12
        );
    }
    // The same two points now give a cylinder's axis, and the axes depend on the place.
    let with_flag = |flag, pgauss| {
        let orab = [0.0, 0.0, 1.0, 0.0, 1.0, 0.0, flag];
        Ccx { iorien: 1, orab, pgauss, ..Ccx::new(&hill_steel()) }.step(&shear(0.1), 1.0)
    };
    with_flag(1.0, [0.0; 3]);
    for (pgauss, axes) in [
        ([1.0, 0.0, 1.0], [1.0, 0.0, 0.0, 0.0, -1.0, -1.0]),
        ([0.0, 1.0, 1.0], [0.0, 1.0, 1.0, 1.0, 0.0, 0.0]),
    ] {
        let expected = Umat::new(&[&hill_steel()[..], &[701.0], &axes].concat()).step(&shear(0.1), 1.0);
        assert_close!(with_flag(-1.0, pgauss), expected, 1e-12);
    }
}

#[test]
fn ielas_is_elastic_even_with_an_inverted_predictor_and_icmd_3_still_gets_the_tangent() {
    let mut point = Ccx { ielas: 1, icmd: 3, xstate: [9.0; 40], ..Ccx::new(&steel()) };
    point.deform(&shear(0.1));
    point.xkl = -point.xkl;
    point.call();
    assert_eq!((point.stre, point.pnewdt), (follow(Ccx::new(STEEL_ELASTIC), &[shear(0.1)]).stre, -1.0));
    assert!(
        point.xstate[..10] == [0.0; 10]
            && point.xstate[10] == 9.0
            && point.stiff.iter().all(|entry| entry.is_finite())
    );
}

#[test]
fn the_state_lies_at_its_place_in_the_whole_models_arrays() {
    let mut point = Ccx { nstate: 13, ..Ccx::new(&steel()) };
    point.deform(&shear(0.1));
    let (mut element, mut index, mut per_element) = (3i32, 2i32, 4i32);
    let (mut old, mut new) = ([f64::NAN; 13 * 12], [7.0; 13 * 12]);
    old[13 * 9..][..10].fill(0.0);
    let mut arguments = point.arguments();
    [arguments[1], arguments[2], arguments[19], arguments[21], arguments[22]] =
        logplast_support::pointers![element, index, per_element, old, new];
    // SAFETY: the arrays hold three elements of four points.
    unsafe { call_ccx(CCX, arguments) };
    let mut expected = [7.0; 13 * 12];
    expected[13 * 9..][..10].copy_from_slice(&follow(Ccx::new(&steel()), &[shear(0.1)]).xstate[..10]);
    assert_eq!(new, expected);
}

#[test]
fn a_linear_strain_is_told_from_a_green_strain_with_and_without_thermal_expansion() {
    let general = Tensor::new(0.03, 0.02, -0.01, 0.005, -0.02, 0.01, 0.0, 0.015, 0.01);
    let isotropic = [0.004; 3];
    for (h, thermal) in [
        (general, None),
        (diagonal([0.03, -0.01, -0.01]), None),
        (shear(0.05) - Tensor::identity(), None),
        (general, Some([0.004, 0.001, 0.002])),
        (diagonal([0.03, -0.01, -0.01]), Some(isotropic)),
    ] {
        let mechanical = h - diagonal(thermal.unwrap_or_default());
        let stress = |props: &[f64], strain: Tensor, xkl: Tensor| {
            let mut point =
                Ccx { emec: components(&strain), xkl, ithermal: thermal.is_some().into(), ..Ccx::new(props) };
            point.call();
            point.stre
        };
        let (f, turned) = (h + Tensor::identity(), rotation([0.3, 0.2, 0.1]));
        let (linear, finite) = (mechanical.symmetric_part(), green(&(mechanical + Tensor::identity())));
        assert_eq!(stress(&steel(), linear, f), stress(&[&steel()[..], &[802.0]].concat(), linear, f));
        assert_eq!(stress(&steel(), finite, f), stress(&steel(), finite, turned));
    }
}

#[test]
fn beta_is_minus_the_initial_stress_and_counts_once() {
    let stress = [100.0, -50.0, 20.0, 30.0, -10.0, 40.0];
    let mut ccx = Ccx { beta: stress.map(|value| -value), ..Ccx::new(&hill_steel()) };
    let mut umat = Umat { stress, ..Umat::new(&hill_steel()) };
    for amount in [0.0, 1e-4, 0.1] {
        assert_close!(ccx.step(&shear(amount), 1.0), umat.step(&shear(amount), 1.0), 1e-10);
    }
}

#[test]
fn a_loop_that_closes_at_the_identity_is_still_finite_strain() {
    let stretched = diagonal([1.2, 1.0 / 1.2, 1.0]);
    let path = [shear(0.3), shear(0.3) * stretched, stretched, Tensor::identity()];
    let (ccx, umat) = (follow(Ccx::new(&hill_steel()), &path), follow(Umat::new(&hill_steel()), &path));
    assert_close!(ccx.stre, umat.stress, 1e-10);
}

/// The linear and the Green strain have the same shears at a quarter turn about a principal axis.
#[test]
fn the_guess_at_nlgeom_does_not_turn_on_rounding_noise() {
    let (mut rng, stretch) = (fastrand::Rng::with_seed(1), diagonal([1.15, 0.93, 0.93]));
    let expected = follow(Ccx::new(&steel()), &[stretch]).stre;
    for quarters in (0..400).map(|count| f64::from(count % 4)) {
        let f = rotation([quarters * std::f64::consts::FRAC_PI_2, 0.0, 0.0]) * stretch;
        let mut point = Ccx { ithermal: 1, ..Ccx::new(&steel()) };
        point.deform(&f);
        point.xkl += random(&mut rng, 1.0) * 10f64.powi(rng.i32(-16..-10));
        point.call();
        assert_close!(point.stre, expected, 1e-10);
    }
}

#[test]
fn a_host_that_states_its_step_gets_what_ccx_has_to_guess() {
    for specimen in every_law().into_iter().filter(|specimen| !specimen.has(802)) {
        let mut guessed = Ccx::new(&specimen.props);
        guessed.deform(&shear(4.0 * specimen.step));
        let mut stated = guessed.clone();
        guessed.call();
        assert_eq!(stated.call_stated(|_| {}), 0);
        assert_eq!((stated.stre, stated.stiff, stated.xstate), (guessed.stre, guessed.stiff, guessed.xstate));
    }
}

#[test]
fn a_perturbation_of_any_size_is_answered_by_hookes_law() {
    let (mu, lambda) = (206_900.0 / 2.58, 206_900.0 * 0.29 / (1.29 * 0.42));
    let strain = symmetric([1.0, -3.0, 0.2, 0.5, -0.7, 0.4]);
    let (mut point, mode) = (Ccx { xstate: [9.0; 40], ..Ccx::new(&steel()) }, components(&strain));
    assert_eq!(point.call_stated(|stated| stated.perturbation = mode.as_ptr()), 0);
    let expected = components(&(strain * 2.0 * mu + Tensor::identity() * lambda * strain.trace()));
    assert_close!(point.stre, expected, 1e-13);
    assert_eq!(point.xstate, [9.0; 40]);
}

#[test]
fn a_stated_point_is_refused_if_its_size_is_unknown_or_it_cannot_cut_back() {
    let mut point = Ccx::new(&steel());
    assert!(point.call_stated(|stated| stated.size += 8) == 2 && last_error().contains("does not know"));
    point.emec[0] = f64::NAN;
    assert_eq!(point.call_stated(|_| {}), 1);
    assert!(
        point.call_stated(|stated| stated.options |= NO_CUTBACK) == 2 && last_error().contains("cut back")
    );
}
