//! Closed forms, and published results of Abaqus/Explicit.

use logplast::calibration::yld89_from_r_values;
use logplast::{Increment, Material};
use logplast_support::abi::{Point, Umat, place_of};
use logplast_support::assert_close;
use logplast_support::driver::Uniaxial;
use logplast_support::explicit::Vumat;
use logplast_support::materials::*;
use logplast_support::tensors::*;

fn mises(stress: &Tensor) -> f64 {
    deviator(stress).norm() * 1.5f64.sqrt()
}

fn material(blocks: &[&[f64]]) -> Material {
    Material::new(&blocks.concat()).unwrap()
}

/// The output that Pantalé published with DynELA.
#[test]
fn adiabatic_shear_at_1000_per_second_gives_abaquss_stress() {
    let props = [&[101.0, 206_000.0, 0.3], JOHNSON_COOK, &[702.0, 0.0]].concat();
    let (mut umat, mut vumat, rise) =
        (Umat::new(&props), Vumat::new(&props), place_of(&props, "TEMPERATURE_RISE"));
    let mut done = 0;
    for (amount, q, temperature) in
        [(1, 1300.3, 204.7), (2, 1199.5, 385.7), (5, 820.9, 822.7), (10, 373.8, 1236.9)]
    {
        let mut stresses = [Tensor::zeros(); 2];
        for step in std::mem::replace(&mut done, amount * 5000)..done {
            let f = shear(f64::from(step + 1) / 5000.0);
            stresses = [symmetric(umat.step(&f, 2e-7)), vumat.step(&stretch(&f), 2e-7)];
        }
        for (stress, state) in stresses.iter().zip([&umat.statev, &vumat.state]) {
            assert!(
                (mises(stress) - q).abs() < 0.15 && (state[rise] + 20.0 - temperature).abs() < 0.15,
                "{amount}: {} {}",
                mises(stress),
                state[rise]
            );
        }
    }
}

/// Abaqus's curve, which Arcidiacono published as a picture, has 0.217, 1350, 490 and 145. These are the formulas'.
#[test]
fn a_titanium_cube_fails_as_in_abaqus() {
    #[rustfmt::skip]
    let props = [
        101.0, 114_500.0, 0.342, 304.0, 1098.0, 1092.0, 0.93, 502.0, 0.014, 1.0,
        652.0, -0.09, 0.25, -0.5, 0.0, 0.0, 0.0, 0.0, 0.0, 661.0, 0.05,
    ];
    let (mut test, mut vumat) =
        (Uniaxial::new(Umat { dtime: 5e-5, ..Umat::new(&props) }, 0), Vumat::new(&props));
    let mut curve = vec![0.0];
    for step in 1..=13_500 {
        curve.push(test.pull_to(f64::from(step) * 2e-5, 1));
        let (u, is_alive) = (test.point.dfgrd1, test.point.statev[13] == 1.0);
        let explicit = vumat.step(&u, 5e-5)[(0, 0)] * u.determinant();
        assert!((explicit - if is_alive { curve[step as usize] } else { 0.0 }).abs() < 1e-6, "{step}");
    }
    let (top, peak) = curve.iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1)).unwrap();
    assert!((top as f64 * 2e-5 - 0.2171).abs() < 1e-4 && (peak - 1348.5).abs() < 0.1, "{top} {peak}");
    assert!(
        (curve[12_500] - 483.1).abs() < 0.7 && (curve[13_100] - 155.4).abs() < 0.7,
        "{} {}",
        curve[12_500],
        curve[13_100]
    );
    assert_eq!([test.point.named("DAMAGE"), test.point.named("STATUS"), vumat.state[13]], [0.99, 0.0, 0.0]);
}

#[test]
fn creep_under_a_held_stress_is_its_closed_form() {
    for (m, hardening, expected) in
        [(0.0, &[][..], 3.2e-3), (0.0, &[301.0, 100.0, 0.0], 1e-4), (-0.5, &[], 6.4e-4 * 10f64.sqrt())]
    {
        let mut point = Umat {
            dtime: 0.0,
            ..Umat::new(&[&[101.0, 2e5, 0.0, 503.0, 1e-15, 5.0, m, 802.0], hardening].concat())
        };
        let strained =
            |axial: f64| diagonal([1.0 + axial, 1.0 - 0.5 * (axial - 1e-3), 1.0 - 0.5 * (axial - 1e-3)]);
        for step in 1..=100 {
            let aged = (0.1 * f64::from(step)).powf(m + 1.0) / (m + 1.0);
            let axial = 1e-3 + 1e-15 * aged * (200.0 - hardening.get(1).unwrap_or(&0.0)).powi(5);
            assert_close!(point.step(&strained(axial), 0.1), [200.0, 0.0, 0.0, 0.0, 0.0, 0.0], 1e-8);
        }
        assert_close!([point.statev[0]], [expected], 1e-9);
    }
}

#[test]
fn a_held_strain_relaxes_as_the_closed_form() {
    let mut test =
        Uniaxial::new(Umat { dtime: 0.0, ..Umat::new(&[101.0, 2e5, 0.3, 503.0, 1e-15, 5.0, 0.0]) }, 0);
    assert_close!([test.pull_to(1e-3, 1)], [200.0], 1e-10);
    test.point.dtime = 2e-3;
    assert_close!(
        [test.pull_to(1e-3, 5000)],
        [(200f64.powi(-4) + 4.0 * 2e5 * 1e-15 * 10.0).powf(-0.25)],
        1e-4
    );
}

#[test]
fn failure_strains_in_five_tests() {
    let stresses = [[-1.0, 0.0], [1.0, -1.0], [1.0, 0.0], [1.0, 0.5], [1.0, 1.0]];
    for (criterion, expected) in [
        (&[653.0, 1.47, 0.7, 0.008, 0.1][..], [0.8215, 0.4980, 0.7, 0.4560, 0.7]),
        (&[654.0, 500.0], [f64::INFINITY, 1.1266, 0.6994, 0.6164, 0.6994]),
        (&[651.0, 2.0, 0.9, 0.0, 0.3, 0.6], [0.9, 0.9, 0.9 - 1.0 / 3.0, 0.9 - 3f64.sqrt() / 3.0, 0.3]),
    ] {
        let props = [STEEL_ELASTIC, &[304.0, 490.0, 383.0, 0.45], criterion].concat();
        for ([x, y], expected) in stresses.into_iter().zip(expected) {
            let told =
                material(&[&props]).failure_strain([x, y, 0.0, 0.0, 0.0, 0.0]).unwrap_or(f64::INFINITY);
            assert!(told == expected || (told - expected).abs() < 1e-4, "{criterion:?}: {told}");
            // A sheet that is strained along this stress's flow direction.
            let (mut sheet, flow) =
                (Umat::plane_stress(&props), deviator(&diagonal([x, y, 0.0])).normalize());
            let steps = (1..=3000).map(|step| in_plane(&(flow * 6e-4 * f64::from(step)).exp()));
            let start = steps
                .map(|f| (sheet.step(&f, 1.0), sheet.statev[0], sheet.statev[11]))
                .find(|it| it.2 >= 1.0);
            assert!(
                start.map_or(expected.is_infinite(), |it| (it.1 - expected).abs() < 2e-3),
                "{criterion:?}: {start:?}"
            );
        }
    }
}

#[test]
fn hockett_sherby_and_the_falling_modulus() {
    let steel = material(&[STEEL_ELASTIC, HOCKETT_SHERBY]);
    assert_close!(
        [0.01, 0.1, 1.0].map(|gamma| steel.flow_stress(gamma).unwrap()),
        [211.041, 320.859, 427.540],
        2e-6
    );
    for (gamma, modulus) in [(0.01, 191_685.0), (0.05, 163_577.0), (0.1, 154_482.0)] {
        let mut test =
            Uniaxial::new(Umat::new(&[&[101.0, 206_000.0, 0.3, 301.0, 200.0, 0.0], FALLING].concat()), 0);
        let loaded = test.pull_to(gamma + 200.0 / modulus, 3);
        assert_close!([loaded, test.pull_to(gamma + 200.0 / modulus, 1)], [200.0; 2], 1e-10);
        assert_close!([(loaded - test.pull_to(gamma + 200.0 / modulus - 1e-3, 1)) / 1e-3], [modulus], 4e-6);
    }
}

#[test]
fn cpb06_has_the_papers_yield_stresses() {
    for ([kappa, c @ ..], expected) in [
        (
            [0.3539, 0.4802, 0.2592, 0.9517, 0.2071, 0.4654],
            [0.5148, 0.9020, 0.5286, 0.8011, 0.4598, 1.9153, 2.7681],
        ),
        (
            [-0.1868, 0.0431, 0.3369, 0.9562, 0.3139, 1.0861],
            [1.0567, 1.0115, 1.0292, 1.6104, 1.2020, 2.8771, 2.7143],
        ),
    ] {
        let metal = material(&[STEEL_ELASTIC, &[301.0, 1.0, 0.0, 207.0, 2.0, kappa, 1.0], &c, &[1.0; 3]]);
        let at = |[x, y]: [f64; 2]| metal.yield_point([x, y, 0.0, 0.0, 0.0, 0.0]).unwrap();
        let stresses =
            [[-1.0, 0.0], [0.0, 1.0], [0.0, -1.0], [1.0, 1.0], [-1.0, -1.0]].map(|stress| at(stress).factor);
        let (along, across) = (at([1.0, 0.0]), at([0.0, 1.0]).flow);
        assert_close!(
            [&stresses[..], &[along.flow[1] / along.flow[2], across[0] / across[2]]].concat(),
            expected,
            2e-5
        );
        assert_close!([along.factor], [1.0], 1e-14);
    }
}

#[test]
fn yld89_of_aa2090() {
    let [_, first, _, third, _, v, _, _, last] = yld89_from_r_values(8.0, 0.2115, 1.5769, 0.6923).unwrap();
    assert_close!([v.powi(8), third / v, last / v], [1.465519, 0.653258, 1.167621], 1e-6);
    assert_close!([first], [(2.0 - 1.465519f64).powf(0.125) * (2.0 - 0.653258)], 1e-6);
    assert!(yld89_from_r_values(1.0, 1.0, 1.0, 1.0).is_err());
}

#[test]
fn between_temperatures_the_flow_stress_is_linear_and_beyond_them_nothing_changes() {
    #[rustfmt::skip]
    let props = [
        301.0, 10.0, 0.0, 901.0, 100.0, 101.0, 2e5, 0.3, 302.0, 300.0, 200.0, 10.0, 0.0,
        901.0, 500.0, 302.0, 100.0, 50.0, 40.0, 0.0, 101.0, 1e5, 0.4, 702.0, 0.0,
    ];
    for (temp, share) in [(-50.0, 0.0), (200.0, 0.25), (500.0, 1.0), (900.0, 1.0)] {
        let mut test = Uniaxial::new(Umat { temp, ..Umat::new(&props) }, 0);
        assert_close!(
            [test.pull_to(1e-4, 1) / 1e-4, -test.strain[(1, 1)] / 1e-4 * 1e5],
            [2e5 - 1e5 * share, 3e4 + 1e4 * share],
            1e-9
        );
        let (stress, gamma) = (test.pull_to(0.05, 2), test.point.statev[0]);
        let [cold, hot] = [500.0 - 200.0 * (-10.0 * gamma).exp(), 150.0 - 50.0 * (-40.0 * gamma).exp()];
        assert_close!([stress], [10.0 + cold + share * (hot - cold)], 1e-10);
    }
    let error =
        Material::new(&props).unwrap().update(&Increment::to(rows(&shear(0.1))), &mut [0.0; 10]).unwrap_err();
    assert!(error.to_string().contains("need the temperature"));
}

#[test]
fn further_output_in_tension_and_compression() {
    for sign in [1.0, -1.0] {
        let mut test = Uniaxial::new(Umat::new(&[STEEL_ELASTIC, &[301.0, 400.0, 0.0, 711.0]].concat()), 1);
        test.pull_to(0.3 * sign, 7);
        let gamma = 0.3 - 400.0 / 206_900.0;
        let names = ["EP_11", "EP_22", "EP_12", "FLOW_STRESS", "PLASTIC_WORK", "TRIAXIALITY", "LODE"];
        let expected = [-0.5 * sign * gamma, sign * gamma, 0.0, 400.0, 400.0 * gamma, sign / 3.0, sign];
        assert!(
            names.iter().zip(expected).all(|(name, value)| (test.point.named(name) - value).abs() < 1e-6),
            "{:?}",
            test.point.statev
        );
    }
}
