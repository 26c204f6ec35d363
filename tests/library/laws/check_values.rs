//! Results of other codes, and closed forms. All are at small strain unless they say otherwise.

use logplast::{Increment, Material};
use logplast_support::abi::{Point, Umat};
use logplast_support::assert_close;
use logplast_support::explicit::Vumat;
use logplast_support::materials::*;
use logplast_support::tensors::*;
use nalgebra::{Matrix6, Vector6};

const STEEL: &[f64] = &[101.0, 200_000.0, 0.3];

/// A test in which some strains are prescribed, and each other stress is a multiple of the first.
struct Test {
    point: Umat,
    strain: Tensor,
    ratios: [f64; 6],
    is_small: bool,
}

impl Test {
    fn finite(blocks: &[&[f64]]) -> Self {
        let point = Umat::new(&[&blocks.concat(), &[702.0, 0.0][..]].concat());
        Self { point, strain: Tensor::zeros(), ratios: [0.0; 6], is_small: false }
    }

    fn new(blocks: &[&[f64]]) -> Self {
        Self { is_small: true, ..Self::finite(&[&blocks.concat(), &[802.0]]) }
    }

    /// Takes these tensor components of the strain to their targets in equal increments, and gives the stress.
    fn go(&mut self, targets: &[(usize, f64)], duration: f64, steps: u32) -> [f64; 6] {
        let start = components(&self.strain);
        self.point.dtime = duration / f64::from(steps);
        for step in 1..=steps {
            let mut strain = components(&self.strain);
            targets.iter().for_each(|&(a, end)| {
                strain[a] = start[a] + (end - start[a]) * f64::from(step) / f64::from(steps)
            });
            self.strain = symmetric(strain);
            self.balance(&|a| targets.iter().all(|target| target.0 != a));
        }
        self.point.stress
    }

    fn balance(&mut self, is_free: &dyn Fn(usize) -> bool) {
        for _ in 0..200 {
            let next = self.point.after(&if self.is_small {
                self.strain + Tensor::identity()
            } else {
                self.strain.exp()
            });
            let row = |a: usize, of: &[f64]| of[a] - self.ratios[a] * of[0];
            let miss = Vector6::from_fn(|a, _| if is_free(a) { row(a, &next.stress) } else { 0.0 });
            if miss.norm() < 1e-8 {
                self.point = next;
                return;
            }
            let slopes =
                Matrix6::from_fn(
                    |a, b| if is_free(a) { row(a, &next.ddsdde[6 * b..]) } else { f64::from(a == b) },
                );
            let step = slopes.lu().solve(&miss).unwrap();
            (0..6).for_each(|a| self.strain -= unit_strain(a) * step[a] * (1e-3 / step.norm()).min(1.0));
        }
        panic!("no balance: {:?}", self.point);
    }

    fn pull(&mut self, strain: f64, duration: f64, steps: u32) -> f64 {
        self.go(&[(0, strain)], duration, steps)[0]
    }
}

#[track_caller]
fn assert_near<const N: usize>(actual: [f64; N], expected: [f64; N], tolerance: f64) {
    assert!(
        actual.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance),
        "{actual:?} is not {expected:?}"
    );
}

#[test]
fn tables_at_three_rates() {
    let stresses =
        [&[][..], &[505.0]].map(|more| Test::new(&[STEEL, RATE_TABLES, more]).pull(0.1, 0.01, 100));
    assert_near(stresses, [450.168, 505.108], 1e-3);
}

/// As Pantalé published it from Abaqus/Explicit, for the law that this table follows.
#[test]
fn a_logarithmic_table_of_ratios_is_johnson_and_cooks_law() {
    let ratios = [504.0, 2.0, 1.0, 1.0, 1.122_958, 1e6, 505.0, 702.0, 0.0];
    let mut point =
        Umat::new(&[&[101.0, 206_000.0, 0.3], &JOHNSON_COOK[..4], &JOHNSON_COOK[7..], &ratios].concat());
    (1..=5000).for_each(|step| _ = point.step(&shear(f64::from(step) / 5000.0), 2e-7));
    let mises = deviator(&symmetric(point.stress)).norm() * 1.5f64.sqrt();
    assert_near([mises, point.named("TEMPERATURE_RISE") + 20.0], [1300.3, 204.7], 0.15);
}

/// TFEL's published test, MFront 5.1, and the formulas with Hill's matrix.
#[test]
fn gursons_law_under_proportional_stresses() {
    let swift = [303.0, 600.0, 0.002, 0.1];
    let tfel = [301.0, 200.0, 0.0, 221.0, 2.0, 1.0, 4.0, 0.001, 223.0, 0.1, 0.01];
    #[rustfmt::skip]
    let cases = [
        (tfel.to_vec(), 0.001, [0.4, 0.4], 1e-3, [(0.1, 330.42, 0.001873), (0.3, 323.34, 0.006554), (0.5, 92.13, 0.06133)]),
        ([&swift, GURSON].concat(), 0.0, [0.5, 0.5], 1e-3, [(0.2, 970.19, 0.009601), (0.4, 756.64, 0.08576), (0.6, 171.9, 0.2119)]),
        ([&swift, GURSON, HILL].concat(), 0.0, [0.6, 0.4], 5e-4, [(0.1, 969.95, 0.001253), (0.2, 980.24, 0.01229), (0.3, 865.75, 0.048485)]),
    ];
    for (laws, initial, [second, third], step, expected) in cases {
        let mut test = Test { ratios: [0.0, second, third, 0.0, 0.0, 0.0], ..Test::new(&[STEEL, &laws]) };
        for (strain, stress, voids) in expected {
            assert_near(
                [test.pull(strain, 1.0, ((strain - test.strain[0]) / step).round() as u32)],
                [stress],
                0.5,
            );
            assert_close!([test.point.named("VOID_GROWTH") + initial], [voids], 5e-3);
        }
    }
    let mut test = Test { ratios: [0.0, 0.5, 0.5, 0.0, 0.0, 0.0], ..Test::finite(&[STEEL, &swift, GURSON]) };
    assert_near([0.2, 0.4, 0.6].map(|strain| test.pull(strain, 1.0, 200)), [966.43, 754.35, 171.8], 0.5);
}

#[test]
fn without_nucleation_the_matrix_keeps_its_volume() {
    let mut point = Umat::new(
        &[ORTHOTROPIC, YLD2004, SWIFT, TURNED, &[221.0, 1.5, 1.0, 2.25, 0.01, 702.0, 0.0]].concat(),
    );
    for step in 1..=40 {
        point.step(
            &(Tensor::new(0.02, 0.01, 0.0, 0.0, -0.006, 0.01, 0.003, 0.0, -0.008) * f64::from(step)).exp(),
            1.0,
        );
        let voids = 0.01 + point.named("VOID_GROWTH");
        assert_close!([(1.0 - voids) / inverse_plastic(&point.statev).determinant()], [0.99], 1e-13);
    }
    assert!(point.named("VOID_GROWTH") > 0.1);
}

#[test]
fn a_point_that_voids_have_emptied_is_released_in_an_explicit_job() {
    let props = [STEEL, VOCE, &[221.0, 1.5, 1.0, 2.25, 0.01, 223.0, 0.1, 0.05]].concat();
    let mut point = Vumat::new(&props);
    let mut stress = |step: i32| point.step(&diagonal([1.001f64.powi(step); 3]), 1.0)[0];
    let stresses: Vec<_> = (1..50).map(&mut stress).collect();
    assert!(stresses[20] > 100.0 && stresses[35..].iter().all(|&it| it == 0.0), "{stresses:?}");
    assert_eq!(point.state[12], 0.0);
}

/// NEML 1.5.4, MFront, and NEML again.
#[test]
fn relaxation_under_each_law_of_creep() {
    let relax = |mut test: Test, strain: f64, times: &[f64], steps| {
        times.iter().map(|time| test.pull(strain, time - test.point.time[1], steps)).collect::<Vec<_>>()
    };
    let hardening = Test::new(&[STEEL, &[506.0, 1.5625e-14, 5.0, -0.5]]);
    assert_close!(relax(hardening, 0.001, &[1.0, 10.0, 100.0], 1000), [121.22, 74.76, 58.26], 1e-3);
    let mut solder =
        Test::new(&[&[101.0, 40_000.0, 0.35, 507.0, 277_984.0, 0.02447, 6.41, 508.0, 6500.0, -273.15]]);
    solder.point.temp = 25.0;
    assert_close!(relax(solder, 0.01, &[100.0, 200.0, 1100.0], 100), [36.269, 18.679, 12.614], 3e-5);
    let apart = Test::new(&[STEEL, &[301.0, 200.0, 2000.0, 503.0, 1e-17, 5.0, 0.0, 509.0]]);
    assert_close!(relax(apart, 0.01, &[100.0, 1100.0], 200), [217.102, 104.524], 5e-6);
    let recovery = Test::new(&[&[
        101.0, 150e3, 0.3, 301.0, 50.0, 0.0, 503.0, 1e-12, 5.0, 0.0, 403.0, 60e3, 400.0, 1e-7, 3.0,
    ]]);
    assert_close!(
        relax(recovery, 0.01, &[10.0, 110.0, 1110.0, 11_110.0], 200),
        [256.706, 188.849, 126.416, 80.208],
        5e-6
    );

    let mut once = Test::new(&[STEEL, &[506.0, 1.5625e-14, 5.0, -0.5]]);
    assert_close!([once.pull(0.101, 100.0, 1), once.point.statev[0] * 2000.0], [200.0, 200.0], 1e-9);
}

/// OpenRadioss's LAW78, extrapolated to small steps.
#[test]
fn yoshida_and_uemoris_mild_steel_stagnates_after_a_reversal() {
    let mut test = Test::new(&[&[101.0, 206_000.0, 0.3], YOSHIDA_UEMORI]);
    for (strain, expected) in [
        (0.05, [250.9, 84.2]),
        (0.045, [-177.6, 84.2]),
        (0.02, [-251.7, 84.2]),
        (-0.05, [-313.0, 142.5]),
        (0.05, [319.3, 148.7]),
    ] {
        assert_near([test.pull(strain, 1.0, 500), test.point.named("BOUND_GROWTH")], expected, 0.25);
    }
}

/// UMMDp.
#[test]
fn zieglers_rule_in_tension_and_shear() {
    let mut test =
        Test::new(&[STEEL, HILL, &[302.0, 200.0, 100.0, 10.0, 0.0, 402.0, 30e3, 200.0, 402.0, 2000.0, 0.0]]);
    for ([axial, shear], expected) in
        [([0.01, 0.0], [345.377, 0.0]), ([0.01, 0.01], [61.876, 162.8]), ([-0.01, 0.01], [-389.825, 11.326])]
    {
        let stress = test.go(&[(0, axial), (3, shear)], 1.0, 100);
        assert_near([stress[0], stress[3]], expected, 1e-3);
    }
}

#[test]
fn backstresses_that_follow_their_modulus_close_a_thermal_loop() {
    let laws = [
        101.0, 2e5, 0.3, 901.0, 20.0, 301.0, 200.0, 0.0, 401.0, 20e3, 0.0, 901.0, 600.0, 301.0, 100.0, 0.0,
        401.0, 2000.0, 0.0,
    ];
    let (mut test, mut peaks) = (Test::new(&[&[409.0], &laws]), vec![]);
    for half in 0..12 {
        let (strain, temperature) = [(0.006, 20.0), (-0.006, 600.0)][half % 2];
        let (from, warming) = (test.strain[0], (temperature - test.point.temp) / 20.0);
        for step in 1..=20 {
            test.point.dtemp = warming;
            test.pull(from + (strain - from) * f64::from(step) / 20.0, 1.0, 1);
        }
        peaks.push(test.point.stress[0]);
    }
    // X = C εp at any temperature, so σ = (k + C ε)/(1 + C/E).
    assert_close!(peaks[10..].to_vec(), [320.0 / 1.1, -112.0 / 1.01], 1e-9);
}

/// OpenRadioss's LAW84, for AA2090-T3.
#[test]
fn a_flow_potential_gives_both_the_yield_stresses_and_the_r_values() {
    let laws = [
        &[101.0, 70_500.0, 0.33, 303.0, 646.0, 0.025, 0.227, 202.0, 1.0, 0.91, 1.035, 0.7634, 1.0, 1.0],
        HILL_POTENTIAL,
    ]
    .concat();
    for (angle, stress, r) in [(0.0f64, 1.0, 0.21), (45.0, 0.811, 1.58), (90.0, 0.91, 0.69)] {
        let (sin, cos) = angle.to_radians().sin_cos();
        let material = Material::new(&[&laws, &[701.0, cos, -sin, 0.0, sin, cos, 0.0][..]].concat()).unwrap();
        let at = material.yield_point([1.0, 0.0, 0.0, 0.0, 0.0, 0.0]).unwrap();
        assert_near(
            [at.factor / material.flow_stress(0.0).unwrap(), at.flow[1] / at.flow[2]],
            [stress, r],
            1e-3,
        );
    }
    let mut test = Test::new(&[&laws, &[701.0, 1.0, -1.0, 0.0, 1.0, 1.0, 0.0]]);
    assert_near([test.pull(0.1, 1.0, 100)], [312.398], 1e-3);
    assert_near(
        [test.point.statev[0], test.strain[4], test.strain[8]],
        [0.077_509, -0.059_99, -0.038_503],
        1e-6,
    );
}

/// TFEL's test law, and the formulas.
#[test]
fn drucker_and_pragers_cone_and_its_apex() {
    let cone = |dilatancy: f64| Test::new(&[STEEL, &[301.0, 300.0, 1000.0, 211.0, 0.6, dilatancy]]);
    for (dilatancy, expected) in [(0.6, [262.976, -451.383]), (0.15, [264.822, -445.194])] {
        let mut test = cone(dilatancy);
        assert_near([0.02, -0.02].map(|strain| test.pull(strain, 1.0, 100)), expected, 1e-3);
    }
    for (dilatancy, shear, mean) in [(0.6, 0.0, 532.787), (0.15, 0.001, 625.0), (0.0, 0.001, 501.925)] {
        let stress =
            cone(dilatancy).go(&[(0, 0.005), (1, 0.005), (2, 0.005), (3, shear), (4, 0.0), (5, 0.0)], 1.0, 1);
        assert_near([stress[0], stress[3] * 1e9], [mean, 0.0], 1e-3);
    }
}

#[test]
fn a_sheet_meets_its_forming_limit_curve() {
    let material =
        Material::new(&[STEEL, VOCE, &[655.0, 3.0, 0.5, -0.25, 0.25, 0.0, 0.4, 0.4]].concat()).unwrap();
    // The last lies beyond the curve's end.
    for (major, ratio) in [(1.0 / 3.0, -0.25), (0.25 / 0.8125, 0.5), (0.625, -0.6)] {
        let mut state = [0.0; 12];
        for share in [0.5, 1.0, 0.9] {
            let f = rotation([0.0, 0.0, 0.7]) * diagonal([major * ratio * share, major * share, 0.0]).exp();
            material.update(&Increment::to(rows(&f)).plane_stress(true), &mut state).unwrap();
        }
        assert_close!([state[11]], [1.0], 1e-12);
    }
    let solid = material.update(&Increment::to(rows(&shear(0.1))), &mut [0.0; 12]);
    assert!(solid.unwrap_err().to_string().contains("plane stress only"));
}

#[test]
fn a_combination_that_means_nothing_is_refused_with_the_reason() {
    let (voids, cone) = (&GURSON[..5], &[211.0, 0.3, 0.1][..]);
    let cases: &[(&[&[f64]], &str)] = &[
        (&[VOCE, voids, cone], "has one flow rule"),
        (&[VOCE, voids, CHABOCHE], "a backstress is a deviator"),
        (&[VOCE, cone, &[503.0, 1e-15, 5.0, 0.0]], "for a dense metal"),
        (&[VOCE, &GURSON[5..]], "needs a porous metal"),
        (&[VOCE, &[221.0, 1.5, 1.0, 2.3, 0.0]], "q3 must be at most"),
        (&[VOCE, &[221.0, 1.5, 1.0, 2.25, 0.67]], "f0 leaves no strength"),
        (&[VOCE, voids, &[223.0, 0.1, 0.15]], "f_c must be below"),
        (&[VOCE, &[211.0, 0.1, 0.3]], "mu_psi at most mu"),
        (&[YOSHIDA_UEMORI, CHABOCHE], "has all of the hardening"),
        (&[&[301.0, 124.0, 10.0], &YOSHIDA_UEMORI[3..]], "H = 0"),
        (&[&RATE_TABLES[7..], &RATE_TABLES[..7]], "each rate must rise"),
        (&[RATE_TABLES, &[501.0, 40.0, 5.0]], "has one rate law"),
        (&[VOCE, &[504.0, 2.0, 1.0, 1.0, 1.1, 0.5]], "the rate of point 2 is 0.5, but must rise"),
        (&[VOCE, &[508.0, 6500.0, -273.0]], "needs a creep law"),
        (&[&[503.0, 1e-15, 5.0, 0.0, 509.0]], "needs a yield stress"),
        (&[VOCE, CHABOCHE, &[409.0]], "add block 901"),
    ];
    for (blocks, reason) in cases {
        let error = Material::new(&[STEEL, &blocks.concat()].concat()).unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    }
}
