//! Kinds of input that have broken other user materials.

use logplast::Material;
use logplast_support::abi::{Ccx, Umat, both_symbols, last_error};
use logplast_support::assert_close;
use logplast_support::driver::{Uniaxial, follow, history};
use logplast_support::materials::*;
use logplast_support::tensors::*;

const MU: f64 = 206_900.0 / 2.58;

#[test]
fn f_is_not_read_transposed() {
    let factor = MU * 0.5f64.asinh() / 1.25f64.sqrt();
    assert_close!([factor / MU], [0.4304], 1e-4);
    for (_, mut point) in both_symbols(STEEL_ELASTIC) {
        assert_close!(point.step(&shear(1.0), 1.0), [factor, -factor, 0.0, 2.0 * factor, 0.0, 0.0], 1e-13);
    }
}

/// The shear stress at which γ starts to grow, by bisection on the strain.
fn first_yield(props: &[f64], component: usize, symbol: usize) -> f64 {
    let (mut low, mut high, mut stress) = (0.0, 0.01, 0.0);
    for _ in 0..40 {
        let (middle, point) = (0.5 * (low + high), &mut both_symbols(props)[symbol].1);
        stress = point.step(&(unit_strain(component) * middle).exp(), 1.0)[component];
        *(if point.state()[0] > 0.0 { &mut high } else { &mut low }) = middle;
    }
    stress
}

#[test]
fn shear_components_are_not_mixed_up() {
    for symbol in 0..2 {
        let expected = [0.8, 1.2, 0.95].map(|ratio| ratio * 450.0 / 3f64.sqrt());
        assert_close!([3, 4, 5].map(|a| first_yield(&hill_steel(), a, symbol)), expected, 1e-8);
    }
}

#[test]
fn the_yield_tolerance_does_not_scale_with_the_bulk_modulus() {
    for (surface, ratio) in [(&[201.0][..], 1.0), (HILL, 0.8), (&[204.0, 4.0], 1.0)] {
        let props = [&[101.0, 206_900.0, 0.499_999_9], VOCE, surface].concat();
        assert_close!(
            [0, 1].map(|symbol| first_yield(&props, 3, symbol)),
            [ratio * 450.0 / 3f64.sqrt(); 2],
            1e-8
        );
    }
}

#[test]
fn the_axes_follow_a_rotation() {
    let turn = rotation([0.0, 0.0, std::f64::consts::FRAC_PI_2]);
    // Uniaxial along global x at 405 MPa, and a little beyond.
    let pulled = |stress: f64| (diagonal([1.0, -0.29, -0.29]) * (stress / 206_900.0)).exp() * turn;
    for (_, mut point) in both_symbols(&hill_steel()) {
        point.step(&turn, 1.0);
        point.step(&pulled(404.999), 1.0);
        assert_eq!(point.state()[0], 0.0);
        point.step(&pulled(405.001), 1.0);
        assert!(point.state()[0] > 0.0);
    }
}

#[test]
fn stress_does_not_grow_under_rigid_rotation() {
    let unloaded = follow(Umat::new(&hill_steel()), &[shear(0.1), shear(0.2), shear(0.199)]);
    for steps in [3, 3000] {
        let turn =
            |step: i32| rotation([1.0, 2.0, -1.5].map(|angle| angle * f64::from(step) / f64::from(steps)));
        let point =
            follow(unloaded.clone(), &(1..=steps).map(|step| turn(step) * shear(0.199)).collect::<Vec<_>>());
        assert_eq!(point.statev, unloaded.statev);
        assert_close!(
            components(&(turn(steps).transpose() * symmetric(point.stress) * turn(steps))),
            unloaded.stress,
            1e-11
        );
    }
}

#[test]
fn stress_and_tangent_are_smooth_through_equal_eigenvalues() {
    let turn = rotation([0.3, -0.5, 0.8]);
    for props in [STEEL_ELASTIC.to_vec(), steel(), hill_steel(), soft()] {
        let at = |d: f64| {
            let point = Umat::new(&props).after(&(turn * diagonal([1.1, 1.0, 1.0 + d]) * turn.transpose()));
            [point.stress.to_vec(), point.ddsdde.to_vec()]
        };
        let (start, middle, end) = (at(0.0), at(5e-5), at(1e-4));
        for (s, which) in (0..14).flat_map(|digits| [0, 1].map(|which| (0.7 * 0.1f64.powi(digits), which))) {
            let weights = [(1.0 - s) * (1.0 - 2.0 * s), 4.0 * s * (1.0 - s), s * (2.0 * s - 1.0)];
            let parabola = |n: usize| {
                weights[0] * start[which][n] + weights[1] * middle[which][n] + weights[2] * end[which][n]
            };
            assert_close!(
                at(1e-4 * s)[which],
                (0..start[which].len()).map(parabola).collect::<Vec<_>>(),
                1e-11
            );
        }
    }
}

/// Series give way to closed forms as the strain grows. A seam would show in the fourth differences.
#[test]
fn stress_tangent_and_state_have_no_seam_between_small_and_large_strain() {
    let direction = Tensor::new(1.0, 0.6, -0.3, 0.1, -0.4, 0.5, 0.3, -0.2, -0.6);
    let props = [SOFT_ELASTIC, SOFT_HILL, &[301.0, 0.005, 4.0]].concat();
    let results: Vec<Vec<f64>> = (500..12_000)
        .map(|step| {
            let point = Umat::new(&props).after(&(direction * f64::from(step) * 2e-5).exp());
            [&point.stress[..], &point.statev[..10], &point.ddsdde.map(|entry| entry / 200.0)].concat()
        })
        .collect();
    for (window, n) in results.windows(5).flat_map(|window| (0..52).map(move |n| (window, n))) {
        let fourth: f64 =
            [1.0, -4.0, 6.0, -4.0, 1.0].iter().zip(window).map(|(weight, values)| weight * values[n]).sum();
        assert!(fourth.abs() < 3e-12, "entry {n}: {fourth}");
    }
}

#[test]
fn a_zero_increment_on_the_yield_surface_changes_nothing() {
    for specimen in every_law() {
        let path = history(3, &specimen, 5, false);
        for (symbol, mut point) in both_symbols(&specimen.props) {
            path.iter().for_each(|f| _ = point.step(f, 1.0));
            let before = point.state().to_vec();
            assert!(point.step(&path[4], 0.0).iter().all(|stress| stress.is_finite()));
            assert_eq!(point.state(), before, "{}, {symbol}", specimen.name);
        }
    }
}

#[test]
fn threads_that_alternate_materials_under_one_name_give_the_serial_bits() {
    let work = |first: usize| {
        let props = [steel(), hill_steel()];
        let mut points = [0, 1].map(|which| both_symbols(&props[which]));
        let mut stresses = [vec![], vec![]];
        for (step, which) in (1..200).flat_map(|step| [first, 1 - first].map(|which| (step, which))) {
            stresses[which].extend(
                points[which].iter_mut().map(|point| point.1.step(&shear(0.01 * f64::from(step)), 1.0)),
            );
        }
        stresses
    };
    let parallel = std::thread::scope(|scope| {
        [0, 1, 0, 1].map(|first| scope.spawn(move || work(first))).map(|it| it.join().unwrap())
    });
    let serial = work(0);
    assert!(parallel.iter().all(|stresses| *stresses == serial) && serial[0] != serial[1]);
}

#[test]
fn sizes_are_checked_and_nothing_beyond_them_is_touched() {
    let mut roomy = Umat::new(&[&steel()[..], &[0.0; 5]].concat());
    roomy.statev[10..].fill(f64::INFINITY);
    assert_eq!(roomy.after(&shear(0.1)).statev[10..], roomy.statev[10..]);

    let mut short_state = Umat { nstatv: 9, statev: [7.0; 40], ..Umat::new(&steel()) };
    assert_eq!((short_state.call(), short_state.statev), (2, [7.0; 40]));
    assert!(
        last_error().contains("NSTATV (*DEPVAR) is 9, but this material needs at least 10"),
        "{}",
        last_error()
    );
    assert_eq!(Umat { nprops: 7, ..Umat::new(&steel()) }.call(), 2);
    assert!(last_error().contains("NPROPS must be at least 8, but is 7"), "{}", last_error());
}

#[test]
fn swift_is_right_below_its_offset() {
    assert_close!(
        [Material::new(&[STEEL_ELASTIC, SWIFT].concat()).unwrap().flow_stress(0.02).unwrap()],
        [319.53],
        2e-5
    );
    let mut test = Uniaxial::new(Umat::new(&[STEEL_ELASTIC, SWIFT].concat()), 0);
    assert_close!([test.pull_to(0.02 + 319.53 / 206_900.0, 4)], [319.53], 2e-5);
}

#[test]
fn infinite_slopes_converge_however_slightly_the_point_yields() {
    for (digits, n) in (-1..11).flat_map(|digits| [0.02, 0.2, 0.7].map(|n| (digits, n))) {
        for surface in [&[201.0][..], &[204.0, 4.0]] {
            let (ludwik, viscous) = ([304.0, 300.0, 500.0, n], [301.0, 300.0, 0.0, 501.0, 1.0, 1.0 / n]);
            for (law, factor) in [(&ludwik[..], 500.0), (&viscous, 300.0)] {
                let trial = 300.0 * (1.0 + 0.1f64.powi(digits));
                let f = (unit_strain(3) * (trial / 3f64.sqrt() / MU)).exp();
                let point = Umat::new(&[STEEL_ELASTIC, surface, law].concat()).after(&f);
                let (gamma, mises) = (point.statev[0], point.stress[3] * 3f64.sqrt());
                assert_close!([mises], [trial - 3.0 * MU * gamma], 1e-12, "{law:?} {surface:?}");
                // With n = 0.02 the root may be smaller than any number.
                assert!(
                    gamma > 0.0 && (gamma <= 1e-200 || (mises - 300.0 - factor * gamma.powf(n)).abs() < 1e-9),
                    "{law:?}"
                );
            }
        }
    }
}

#[test]
fn pascals_megapascals_and_gigapascals_give_the_same_stress() {
    for surface in [HILL, YLD2004] {
        let stress = |unit: f64| {
            let props = [
                &[101.0, 206_900.0 * unit, 0.29, 302.0, 450.0 * unit, 265.0 * unit, 16.93, 129.24 * unit],
                surface,
            ];
            let specimen = Specimen { name: "steel", props: props.concat(), step: 0.01 };
            follow(Umat::new(&specimen.props), &history(4, &specimen, 10, false))
                .stress
                .map(|stress| stress / unit)
        };
        assert_close!(stress(1e6), stress(1.0), 1e-12);
        assert_close!(stress(1e-3), stress(1.0), 1e-12);
    }
}

#[test]
fn an_impossible_increment_is_a_cutback_that_the_host_sees() {
    let spinning = [&hill_steel()[..], &[601.0, 300.0]].concat();
    let softening = [STEEL_ELASTIC, &[301.0, 450.0, -1e4]].concat();
    for (props, bad) in [
        (steel(), diagonal([1.0, 1.0, -1.0])),
        (steel(), diagonal([1.0, 0.0, 1.0])),
        // Upright, but too flat for its logarithm to have any digits.
        (STEEL_ELASTIC.to_vec(), Tensor::new(1.0, -0.009375, 0.0, 2e-307, 4e-315, 0.0, 0.0, 0.0, 1.0)),
        (STEEL_ELASTIC.to_vec(), diagonal([1.0, 1e-7, 1.0])),
        (hill_steel(), shear(f64::NAN)),
        (hill_steel(), shear(f64::INFINITY)),
        ([STEEL_ELASTIC, YLD2004, VOCE].concat(), shear(1e200)),
        (spinning, shear(0.5) * diagonal([1.2, 0.9, 0.93])),
        (softening, shear(0.5)),
    ] {
        let before = Umat::new(&props).after(&shear(0.004));
        let mut point = Umat { dfgrd1: bad, ddsdde: [f64::NAN; 36], ..before.clone() };
        assert_eq!((point.call(), point.pnewdt, before.pnewdt), (1, 0.25, 1e36), "{props:?} {bad}");
        assert_eq!(
            (point.stress, point.statev, point.sse, point.spd),
            (before.stress, before.statev, before.sse, before.spd)
        );
        assert!(point.ddsdde.iter().all(|entry| entry.is_finite()) && point.ddsdde[0] > 0.0);

        let before = follow(Ccx::new(&props), &[shear(0.004)]);
        let mut point = Ccx { xstate: [0.0; 40], stiff: [f64::NAN; 21], ..before.clone() };
        point.deform(&bad);
        point.call();
        assert_eq!(
            (point.pnewdt, point.stre, point.xstate),
            (0.25, before.stre, before.xstateini),
            "{props:?} {bad}"
        );
        assert!(point.stiff.iter().all(|entry| entry.is_finite()));
    }
}
