//! The short routes of von Mises and Hill, and the guesses that make them fast.

use logplast::{Batch, Increment, Material, Status};
use logplast_support::abi::{Ccx, Umat};
use logplast_support::assert_close;
use logplast_support::driver::{follow, history};
use logplast_support::materials::*;
use logplast_support::tensors::*;

fn short_routes() -> Vec<Vec<f64>> {
    let softening = [302.0, 450.0, -100.0, 300.0, 0.0];
    let viscous = [VOCE, &[501.0, 40.0, 5.0]].concat();
    let hardenings = [VOCE, SWIFT, LUDWIK, TABLE, &[SWIFT, VOCE].concat(), &softening, &viscous];
    let kinds =
        [STEEL_ELASTIC, &[ORTHOTROPIC, HILL, TURNED].concat(), &[STEEL_ELASTIC, CHABOCHE, TURNED].concat()];
    hardenings.into_iter().flat_map(|law| kinds.map(|kind| [kind, law].concat())).collect()
}

/// `NO_EXPANSION` leaves the short routes, and a backstress that stays zero takes a return with no guess and no series of k.
#[test]
fn they_equal_the_general_route_for_every_size_of_increment() {
    for (props, n) in short_routes().iter().flat_map(|props| (0..40).map(move |n| (props, n))) {
        let general = [props, &[401.0, 0.0, 0.0][..], NO_EXPANSION].concat();
        let specimen = Specimen { name: "", props: props.clone(), step: 0.3 * 0.85f64.powi(n) };
        let path = history(n as u64, &specimen, 6, false);
        let [short, long] = [props, &general].map(|props| follow(Umat::new(props), &path));
        assert_close!(short.stress, long.stress, 1e-11, "{props:?}, {n}");
        assert_close!(short.statev[..10].to_vec(), long.statev[..10].to_vec(), 1e-11, "{props:?}, {n}");
        assert_close!([short.sse, short.spd], [long.sse, long.spd], 1e-11, "{props:?}, {n}");
        // Each tangent is that of the last iterate, which lies within 1e-8 of the root.
        assert_close!(short.ddsdde, long.ddsdde, 2e-8, "{props:?}, {n}");
        // One step from one state: at large stretches the Green strain magnifies the state's rounding.
        let xstate = follow(Umat::new(props), &path[..5]).statev;
        let [short, long] = [props, &general]
            .map(|props| follow(Ccx { xstate, xstateini: xstate, ..Ccx::new(props) }, &path[5..]));
        assert_close!(short.stre, long.stre, 1e-11, "{props:?}, {n}");
        assert_close!(short.stiff, long.stiff, 2e-8, "{props:?}, {n}");
    }
}

#[test]
fn the_first_guess_is_nearly_always_the_root_for_a_metals_usual_increment() {
    for props in [steel(), [ORTHOTROPIC, HILL, VOCE].concat()] {
        let (material, mut counts) = (Material::new(&props).unwrap(), Vec::new());
        let specimen = Specimen { name: "", props, step: 0.003 };
        for seed in 0..50 {
            let mut state = [0.0; 10];
            for f in history(seed, &specimen, 10, false) {
                counts.push(material.update(&Increment::to(rows(&f)), &mut state).unwrap().iterations);
            }
        }
        let with = |iterations| counts.iter().filter(|&&count| count == iterations).count();
        assert!(with(1) > 300 && with(0) + with(1) > counts.len() * 95 / 100, "{counts:?}");
    }
}

/// Series, guesses and iterations are chosen lane by lane.
#[test]
fn a_points_bits_do_not_depend_on_its_neighbours() {
    let mut rng = fastrand::Rng::with_seed(1);
    let gradients: Vec<_> = (0..64).map(|n| random_step(&mut rng, 0.5 * 0.55f64.powi(n % 15))).collect();
    let sheets = every_sheet().into_iter().map(|specimen| (specimen.props, true));
    let solids = short_routes().into_iter().chain([
        [ALUMINIUM_ELASTIC, YLD2004, SWIFT].concat(),
        [STEEL_ELASTIC, VOCE, &[204.0, 100.0]].concat(),
    ]);
    for (props, plane_stress) in solids.map(|props| (props, false)).chain(sheets) {
        let material = Material::new(&props).unwrap();
        let answers = |gradients: &[Tensor]| {
            let (n, flat) = (gradients.len(), gradients.iter().flatten().copied().collect::<Vec<_>>());
            let (mut states, mut stresses, mut tangents) =
                (vec![0.0; 40 * n], vec![0.0; 6 * n], vec![0.0; 36 * n]);
            let mut statuses = vec![Status::Success; n];
            let batch = Batch::new(&flat, &mut states, &mut stresses, &mut statuses).tangents(&mut tangents);
            assert!(
                material.update_batch(batch.plane_stress(plane_stress)) == Ok(Status::Success)
                    || plane_stress
            );
            let answer = |at: usize| {
                [&states[40 * at..][..40], &stresses[6 * at..][..6], &tangents[36 * at..][..36]].concat()
            };
            (0..n).map(answer).collect::<Vec<_>>()
        };
        for (f, among_others) in gradients.iter().zip(answers(&gradients)) {
            assert_eq!(answers(&[*f; 8])[0], among_others, "{props:?}");
        }
    }
}

#[test]
fn any_units_give_the_same_answer() {
    let path = history(3, &Specimen { name: "", props: vec![], step: 0.01 }, 4, false);
    for yield_law in [&[][..], HILL] {
        let stress_in = |unit: f64| {
            let laws =
                [101.0, 206_900.0 * unit, 0.29, 302.0, 450.0 * unit, 265.0 * unit, 16.93, 129.24 * unit];
            follow(Umat::new(&[&laws, yield_law].concat()), &path).stress.map(|stress| stress / unit)
        };
        // The first guess multiplies five stresses, and so underflows before the return does.
        for power in (-90..=40).step_by(5) {
            assert_close!(stress_in(10f64.powi(power)), stress_in(1.0), 1e-12, "1e{power}");
        }
    }
}

/// `IDLE_BACKSTRESS` takes the general return, which has the thickness among its unknowns.
#[test]
fn plane_stress_in_three_components_equals_the_general_route() {
    let (turned, upright) = ([701.0, 2.0, 1.0, 0.0, -1.0, 2.0, 0.0], [701.0, 0.0, 0.0, 1.0, 1.0, 2.0, 0.0]);
    let surfaces = [
        &[][..],
        &[HILL, &upright].concat(),
        &[YLD2000, &turned].concat(),
        &[YLD2004, &upright].concat(),
        &[204.0, 6.5],
    ];
    let hardenings = [SWIFT, TABLE, &[LUDWIK, &[501.0, 40.0, 5.0]].concat(), &[VOCE, CHABOCHE].concat()];
    for (surface, hardening) in surfaces.iter().flat_map(|surface| hardenings.map(|law| (surface, law))) {
        let props = [ORTHOTROPIC, surface, hardening].concat();
        for n in 0..20 {
            let path =
                history(n as u64, &Specimen { name: "", props: vec![], step: 0.3 * 0.7f64.powi(n) }, 5, true);
            let [short, long] = [&[][..], IDLE_BACKSTRESS]
                .map(|more| follow(Umat::plane_stress(&[&props, more].concat()), &path));
            assert_close!(short.stress, long.stress, 1e-10, "{props:?}, {n}");
            assert_close!(short.statev, long.statev, 1e-10, "{props:?}, {n}");
            assert_close!([short.sse, short.spd], [long.sse, long.spd], 1e-10, "{props:?}, {n}");
            assert_close!(short.ddsdde[..9].to_vec(), long.ddsdde[..9].to_vec(), 2e-7, "{props:?}, {n}");
        }
    }
}

/// A full cache retunes a material in place. The Rust interface prepares each one afresh.
#[test]
fn constants_that_change_at_every_call_give_the_bits_of_a_new_material() {
    let mut rng = fastrand::Rng::with_seed(5);
    for specimen in every_law() {
        let f = history(2, &specimen, 1, false)[0];
        for call in 0..60 {
            let mut props = Vec::new();
            for (block, values) in logplast::props::read(&specimen.props).unwrap() {
                let scale = if rng.bool() { 1.0 - 1e-3 * rng.f64() } else { 1.0 };
                props.push(f64::from(block.tag));
                props.extend(values.iter().enumerate().map(|(at, it)| {
                    if (block.is_table() || block.tag == 207) && at == 0 { *it } else { it * scale }
                }));
            }
            // Refused constants in between must leave no trace.
            let mut refused = Umat::new(&props);
            refused.props[1] *= -1e3;
            assert!(call % 20 != 19 || refused.call() == 2, "{}", specimen.name);
            let (point, mut state) = (Umat::new(&props).after(&f), [0.0; 40]);
            let expected = Material::new(&props)
                .unwrap()
                .update(&Increment::to(rows(&f)).temperature(20.0), &mut state)
                .unwrap();
            assert_eq!((point.stress, point.statev), (expected.stress, state), "{}", specimen.name);
        }
    }
}
