//! Each law against a closed form, or against another that must agree with it.

use logplast_support::abi::{Point, Umat};
use logplast_support::assert_close;
use logplast_support::driver::{Uniaxial, follow, history};
use logplast_support::materials::*;
use logplast_support::tensors::*;

fn uniaxial(blocks: &[&[f64]]) -> Uniaxial {
    Uniaxial::new(Umat::new(&blocks.concat()), 0)
}

#[track_caller]
fn assert_same_material(first: &[&[f64]], second: &[&[f64]], step: f64, tolerance: f64) {
    let specimen = Specimen { name: "pair", props: first.concat(), step };
    let path = history(5, &specimen, 8, false);
    let [first, second] = [first, second].map(|blocks| follow(Umat::new(&blocks.concat()), &path));
    assert!(first.statev[0] > 0.0);
    assert_close!(first.stress, second.stress, tolerance);
    assert_close!(first.ddsdde, second.ddsdde, tolerance.max(1e-8));
    assert_close!([first.statev[0]], [second.statev[0]], tolerance);
}

#[test]
fn hardening_blocks_add_up_and_a_table_is_constant_after_its_end() {
    let mut test = uniaxial(&[TABLE, STEEL_ELASTIC, LUDWIK, &[301.0, 10.0, 20.0]]);
    for (target, table) in [(0.3, (420.0, 80.0 / 0.49)), (0.8, (500.0, 0.0))] {
        let (stress, gamma) = (test.pull_to(target, 30), test.point.statev[0]);
        assert_close!([gamma], [target - stress / 206_900.0], 1e-11);
        assert_close!(
            [stress],
            [table.0 + table.1 * (gamma - 0.01) + 310.0 + 500.0 * gamma.powf(0.2) + 20.0 * gamma],
            1e-10
        );
    }
}

/// A short table is scanned, and a long one bisected.
#[test]
fn a_table_of_any_length_is_linear_between_its_points() {
    let curve = |gamma: f64| 300.0 + 400.0 * gamma.sqrt();
    for count in [2, 20, 47, 48, 200] {
        let width = 0.5 / f64::from(count - 1);
        let points = (0..count).map(|point| width * f64::from(point)).flat_map(|gamma| [curve(gamma), gamma]);
        let mut test = uniaxial(&[STEEL_ELASTIC, &[305.0, count.into()], &points.collect::<Vec<_>>()]);
        for step in 1..=60 {
            let (stress, gamma) = (test.pull_to(0.01 * f64::from(step), 2), test.point.statev[0].min(0.5));
            let (start, share) = (width * (gamma / width).floor(), (gamma / width).fract());
            assert_close!([stress], [curve(start) * (1.0 - share) + curve(start + width) * share], 1e-10);
        }
    }
}

#[test]
fn backstresses_saturate_at_c_over_b_and_prager_is_linear() {
    for elasticity in [STEEL_ELASTIC, ORTHOTROPIC] {
        let mut test = uniaxial(&[elasticity, &[301.0, 200.0, 0.0], CHABOCHE]);
        let saturated = 200.0 + 60_000.0 / 600.0 + 4000.0 / 30.0;
        assert_close!([test.pull_to(0.9, 300), -test.pull_to(0.0, 300)], [saturated; 2], 1e-9);

        let mut test = uniaxial(&[elasticity, &[301.0, 200.0, 0.0, 401.0, 5000.0, 0.0]]);
        let (stress, gamma) = (test.pull_to(0.02, 10), test.point.statev[0]);
        assert_close!(
            [stress, test.point.statev[10]],
            [200.0 + 5000.0 * gamma, 5000.0 * gamma * 2.0 / 3.0],
            1e-9
        );
    }
}

#[test]
fn any_number_of_backstresses_act_as_their_sum() {
    let material = |count: usize| {
        let props = [steel(), [401.0, 6000.0 / count as f64, 30.0].repeat(count)].concat();
        logplast::Material::new(&props).unwrap()
    };
    let [one, many] = [material(1), material(300)].map(|material| {
        let mut state = vec![0.0; material.state_len(false)];
        [0.02, -0.01].map(|amount| {
            material.update(&logplast::Increment::to(rows(&shear(amount))), &mut state).unwrap().stress
        })[1]
    });
    assert_close!(many, one, 1e-12);
}

#[test]
fn cowper_symonds_gives_its_flow_stress_and_no_flow_in_no_time() {
    let props = [STEEL_ELASTIC, &[301.0, 300.0, 0.0, 501.0, 40.0, 5.0]].concat();
    for rate in [1e-6, 1.0, 1000.0] {
        let mut test = Uniaxial::new(Umat { dtime: 0.002 / rate, ..Umat::new(&props) }, 0);
        assert_close!([test.pull_to(0.1, 50)], [300.0 * (1.0 + (rate / 40.0f64).powf(0.2))], 1e-9);
    }
    assert_close!(
        Umat::new(&props).step(&shear(0.1), 0.0),
        Umat::new(STEEL_ELASTIC).step(&shear(0.1), 0.0),
        1e-15
    );
}

#[test]
fn hosford_2_and_4_and_an_isotropic_yld2004_are_von_mises() {
    for surface in [&[204.0, 2.0][..], &[204.0, 4.0], &[&[205.0, 4.0][..], &[1.0; 18]].concat()] {
        assert_same_material(&[ORTHOTROPIC, VOCE, surface], &[ORTHOTROPIC, VOCE], 0.02, 1e-11);
        assert_same_material(&[&steel(), CHABOCHE, surface], &[&steel(), CHABOCHE], 0.02, 1e-11);
    }
}

#[test]
fn tensor_components_describe_the_same_materials_as_the_named_blocks() {
    let isotropic = |tag: f64, normal: f64, cross: f64| {
        let shear = (normal - cross) / 2.0;
        let mut block = [0.0; 22];
        block[..7].copy_from_slice(&[tag, normal, cross, normal, cross, cross, normal]);
        (block[10], block[15], block[21]) = (shear, shear, shear);
        block
    };
    // E = 200 GPa and ν = 0.25 are λ = μ = 80 GPa.
    let named: &[&[f64]] = &[&[101.0, 200e3, 0.25], VOCE];
    assert_same_material(
        &[&isotropic(103.0, 240e3, 80e3), &isotropic(203.0, 1.0, -0.5), VOCE],
        named,
        0.02,
        1e-11,
    );
    assert_same_material(
        &[&[102.0, 200e3, 200e3, 200e3, 0.25, 0.25, 0.25, 80e3, 80e3, 80e3], VOCE],
        named,
        0.02,
        1e-11,
    );
    assert_same_material(&[&[104.0], &[80e3; 6], &[400e3 / 3.0], VOCE], named, 0.02, 1e-11);
}

#[test]
fn the_three_strain_measures_agree_at_small_strain() {
    let weak: &[f64] = &[ORTHOTROPIC, HILL, TURNED, &[301.0, 0.003, 2000.0, 401.0, 9000.0, 1e6]].concat();
    assert_same_material(&[weak], &[weak, &[801.0]], 1e-7, 1e-4);
    assert_same_material(&[weak], &[weak, &[802.0]], 1e-7, 1e-4);
}

#[test]
fn spin_changes_no_stress_in_an_isotropic_material() {
    for surface in [&[201.0][..], &[202.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0]] {
        let plain: &[f64] = &[&[101.0, 10.0, 0.3, 301.0, 2.0, 1.0], surface].concat();
        assert_same_material(&[plain, &[601.0, 50.0]], &[plain], 0.3, 1e-11);
    }
}

/// In tension at θ to axis 1, dθ/dγ = (η/2) d ln σy/dθ. So a negative η turns the nearest *weak* direction
/// toward the load, which is a material axis only in a sheet that is strong at 45°.
#[test]
fn spin_turns_the_axes_at_its_rate_and_the_state_shows_them() {
    for (eta, r12) in [(-30.0, 0.8), (30.0, 0.8), (-30.0, 1.2)] {
        let axes = [601.0, eta, 701.0, 3f64.sqrt(), 1.0, 0.0, 0.0, 1.0, 0.0];
        let mut test =
            uniaxial(&[&[101.0, 1e7, 0.3, 301.0, 1.0, 0.0, 202.0, 1.0, 1.0, 1.0, r12, 1.0, 1.0], &axes]);
        test.pull_to(1e-4, 100);
        let axes = Tensor::from_column_slice(&test.point.statev[10..19]);
        let (elastic, start) = (test.strain.exp() * inverse_plastic(&test.point.statev), 30f64.to_radians());
        assert_close!(axes, elastic * inverse(&stretch(&elastic)) * rotation([0.0, 0.0, start]), 1e-12);

        // (k/σy)² = 1 + a sin² 2θ.
        let a = 0.75 * (1.0 / (r12 * r12) - 1.0);
        let log_slope = -a * (4.0 * start).sin() / (1.0 + a * (2.0 * start).sin().powi(2));
        assert_close!(
            [(axes[(1, 0)].atan2(axes[(0, 0)]) - start) / test.point.statev[0]],
            [0.5 * eta * log_slope],
            2e-3
        );
    }
}

#[test]
fn the_linear_term_yields_earlier_in_tension_and_dissipates_by_its_formula() {
    let (l, k) = (100.0f64, 300.0f64);
    for (beta, sign) in [(1.0, 1.0), (0.5, -1.0), (0.2, 1.0)] {
        let mut test = uniaxial(&[STEEL_ELASTIC, &[301.0, k, 0.0, 210.0, l, l, l, 0.0, 0.0, 0.0, beta]]);
        let (stress, gamma) = (test.pull_to(0.02 * sign, 20), test.point.statev[0]);
        assert_close!([stress], [-l / 2.0 + sign * (l * l / 4.0 + k * k).sqrt()], 1e-10);
        assert_close!(
            [test.point.spd * test.strain.trace().exp()],
            [gamma * stress * (stress + beta * l) / k],
            1e-9
        );
        assert_close!(
            [-inverse_plastic(&test.point.statev).determinant().ln()],
            [gamma * 3.0 * beta * l / k],
            1e-9
        );
    }
}

#[test]
fn the_stiffening_energy_gives_its_stress_and_survives_a_huge_trial_stress() {
    let strain = diagonal([0.6, -0.2, -0.4]);
    let point = Umat::new(&[101.0, 13.0, 0.3, 110.0, 4.0]).after(&strain.exp());
    let w = 10.0 * strain.norm_squared();
    assert_close!(point.stress, components(&(strain * 10.0 * (w / 4.0).exp())), 1e-12);
    assert_close!([point.sse], [2.0 * (w / 4.0).exp_m1()], 1e-12);

    // The trial stress is e¹⁴⁰ times yield.
    let point = Umat::new(&[101.0, 13.0, 0.3, 110.0, 1.0, 301.0, 5.0, 0.0]).after(&(strain * 5.0).exp());
    assert_close!([deviator(&symmetric(point.stress)).norm() * 1.5f64.sqrt()], [5.0], 1e-9);
}

#[test]
fn free_expansion_has_no_stress_and_a_held_point_is_compressed() {
    let expansion = [120.0, 1e-5, 2e-5, 3e-5, 20.0];
    let turn = rotation([0.3, -0.5, 0.8]);
    let heated = Umat {
        dtemp: 100.0,
        ..Umat::new(&[&hill_steel()[..], &expansion, &[701.0], &turn.as_slice()[..6]].concat())
    };
    let free = heated.after(&(turn * diagonal([1e-3, 2e-3, 3e-3]) * turn.transpose()).exp());
    assert!(free.stress.iter().all(|stress| stress.abs() < 1e-9));

    // In several increments, whose stress at F = I must not be taken for an initial one.
    let mut held = Umat::new(&[&steel()[..], &[120.0, 1e-5, 1e-5, 1e-5, 20.0]].concat());
    for _ in 0..4 {
        held.dtemp = 25.0;
        held.step(&Tensor::identity(), 1.0);
    }
    assert_close!(held.stress, components(&(Tensor::identity() * -206.9 / 0.42)), 1e-12);
}
