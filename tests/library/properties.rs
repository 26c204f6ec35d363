//! Seeded properties that hold for any history.

use logplast::Material;
use logplast_support::abi::{Point, Umat, both_symbols};
use logplast_support::assert_close;
use logplast_support::driver::{follow, history};
use logplast_support::materials::*;
use logplast_support::tensors::*;

fn finite_strain_laws() -> impl Iterator<Item = Specimen> {
    every_law().into_iter().filter(|specimen| !specimen.has(802))
}

#[test]
fn a_superposed_rotation_turns_the_stress_and_nothing_else() {
    let mut rng = fastrand::Rng::with_seed(1);
    for specimen in finite_strain_laws().map(|specimen| specimen.with(TURNED)) {
        let (mut still, mut turning) = (Umat::new(&specimen.props), Umat::new(&specimen.props));
        for f in history(rng.u64(..), &specimen, 6, false) {
            let turn = rotation([(); 3].map(|()| 3.0 * rng.f64()));
            let expected = turn * symmetric(still.step(&f, 1.0)) * turn.transpose();
            assert_close!(turning.step(&(turn * f), 1.0), components(&expected), 1e-10, "{}", specimen.name);
            assert_close!(
                turning.statev[..10].to_vec(),
                still.statev[..10].to_vec(),
                1e-10,
                "{}",
                specimen.name
            );
        }
    }
}

#[test]
fn turning_the_axes_and_the_history_together_turns_the_stress() {
    let turn = rotation([0.4, 1.0, -0.7]);
    for specimen in every_law() {
        let path = history(2, &specimen, 5, false);
        let turned: Vec<_> = path.iter().map(|f| turn * f * turn.transpose()).collect();
        let props = [&specimen.props[..], &[701.0], &turn.as_slice()[..6]].concat();
        let expected = turn * symmetric(follow(Umat::new(&specimen.props), &path).stress) * turn.transpose();
        assert_close!(
            follow(Umat::new(&props), &turned).stress,
            components(&expected),
            1e-10,
            "{}",
            specimen.name
        );
    }
}

#[test]
fn deviatoric_flow_keeps_volume_and_dissipation_is_never_negative() {
    for (seed, specimen) in (0..5).flat_map(|seed| finite_strain_laws().map(move |specimen| (seed, specimen)))
    {
        let (mut point, mut dissipated) = (Umat::new(&specimen.props), 0.0);
        let path = history(seed, &specimen, 6, false);
        for f in path.iter().chain(path.iter().rev()) {
            point.step(f, 1.0);
            if ![203, 210, 801].iter().any(|&tag| specimen.has(tag)) {
                assert_close!(
                    [inverse_plastic(&point.statev).determinant()],
                    [1.0],
                    1e-12,
                    "{}",
                    specimen.name
                );
            }
            // Backstresses give some of the plastic work back.
            let total = point.spd * f.determinant();
            assert!(specimen.has(401) || total >= dissipated * (1.0 - 1e-14), "{}", specimen.name);
            assert!(point.sse >= 0.0 && total >= 0.0);
            dissipated = total;
        }
    }
}

/// From the new state alone: its elastic strain gives T, which must lie on the hardened surface.
#[test]
fn the_new_state_meets_the_yield_condition() {
    let mu = symmetric(SOFT_ELASTIC[1..7].try_into().unwrap());
    let ratios = symmetric([1.0, 2.0, 3.0, 1.5 / 0.81, 1.5 / 0.64, 1.5 / 1.21]);
    let laws: [&[f64]; 6] = [
        &[301.0, 2.0, 1.0],
        &[302.0, 2.0, 1.0, 10.0, 0.0, 601.0, 0.1],
        &[303.0, 3.0, 0.01, 0.2],
        &[304.0, 1.0, 2.0, 0.1],
        &[305.0, 5.0, 2.0, 0.0, 2.0, 0.1, 3.0, 0.1001, 2.5, 0.3, 4.0, 0.6],
        &[301.0, 2.0, -0.1, 302.0, 0.0, 1.0, 3.0, 0.0],
    ];
    for (seed, law) in (0..120).zip(laws.iter().cycle()) {
        let specimen = Specimen { name: "soft", props: [SOFT_ELASTIC, SOFT_HILL, law].concat(), step: 0.2 };
        let (mut point, material) = (Umat::new(&specimen.props), Material::new(&specimen.props).unwrap());
        for f in history(seed, &specimen, 6, false) {
            let before = point.statev[0];
            point.step(&f, 1.0);
            let strain = function(&stretch(&(f * inverse_plastic(&point.statev))), f64::ln);
            let stress = deviator(&(mu.component_mul(&deviator(&strain)) * 2.0));
            let ratio = ratios.component_mul(&stress).dot(&stress).sqrt()
                / material.flow_stress(point.statev[0]).unwrap();
            assert!(
                ratio < 1.0 + 1e-11 && (point.statev[0] == before || ratio > 1.0 - 1e-11),
                "{law:?}: {ratio}"
            );
        }
        assert!(point.statev[0] > 0.0);
    }
}

/// Simo's (1992) return in principal stretches, on the elastic left Cauchy-Green tensor.
fn simo(young: f64, poisson: f64, k: impl Fn(f64) -> f64, path: &[Tensor]) -> (Tensor, f64) {
    let (mu, bulk) = (young / (2.0 + 2.0 * poisson), young / (3.0 - 6.0 * poisson));
    let (mut left, mut before, mut gamma, mut stress) =
        (Tensor::identity(), Tensor::identity(), 0.0, Tensor::zeros());
    for f in path {
        let relative = f * inverse(&before);
        let trial = function(&(relative * left * relative.transpose()), |b| 0.5 * b.ln());
        let mises = 2.0 * mu * 1.5f64.sqrt() * deviator(&trial).norm();
        let (mut low, mut high) = (0.0, mises / (3.0 * mu));
        for _ in 0..100 {
            let middle = 0.5 * (low + high);
            *(if mises - 3.0 * mu * middle > k(gamma + middle) { &mut low } else { &mut high }) = middle;
        }
        let elastic = trial - deviator(&trial) * (3.0 * mu * low / mises);
        stress =
            (deviator(&elastic) * 2.0 * mu + Tensor::identity() * bulk * elastic.trace()) / f.determinant();
        (left, before, gamma) = ((elastic * 2.0).exp(), *f, gamma + low);
    }
    (stress, gamma)
}

#[test]
fn isotropic_blocks_equal_simos_return() {
    for (young, step) in [(206_900.0, 0.02), (2000.0, 0.25)] {
        // With Hill's ratios of 1 the same material takes the anisotropic path.
        for (seed, surface) in
            (0..20).zip([&[201.0][..], &[202.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0]].iter().cycle())
        {
            let specimen = Specimen {
                name: "isotropic",
                props: [&[101.0, young, 0.29], VOCE, surface, TURNED].concat(),
                step,
            };
            let path = history(seed, &specimen, 6, false);
            let (stress, gamma) =
                simo(young, 0.29, |g| 450.0 + 265.0 * (1.0 - (-16.93 * g).exp()) + 129.24 * g, &path);
            for (symbol, mut point) in both_symbols(&specimen.props) {
                let last = path.iter().map(|f| point.step(f, 1.0)).fold([0.0; 6], |_, stress| stress);
                assert_close!(last, components(&stress), 1e-10, "{symbol}");
                assert_close!([point.state()[0]], [gamma], 1e-10, "{symbol}");
            }
        }
    }
}

#[test]
fn stored_and_dissipated_energy_add_up_to_the_work_done() {
    for specimen in finite_strain_laws().filter(|specimen| !specimen.has(120)) {
        let velocity =
            Tensor::new(1.5, 1.2, -0.6, -0.3, -0.8, 1.05, 0.75, -0.45, -0.6) * specimen.step / 2000.0;
        let (mut point, mut f, mut tau, mut work) =
            (Umat::new(&specimen.props), Tensor::identity(), Tensor::zeros(), 0.0);
        // A modulus that falls takes its share of the stored energy with it.
        let falling = logplast::props::read(&specimen.props).unwrap().into_iter().find(|it| it.0.tag == 111);
        let modulus = |gamma: f64| falling.map_or(1.0, |(_, v)| v[0] + (1.0 - v[0]) * (-v[1] * gamma).exp());
        for _ in 0..2000 {
            f = velocity.exp() * f;
            let before = modulus(point.statev[0]);
            let next = symmetric(point.step(&f, 1e-3)) * f.determinant();
            work -= point.sse * f.determinant() * (before / modulus(point.statev[0]) - 1.0);
            (work, tau) = (work + 0.5 * (tau + next).dot(&velocity), next);
        }
        assert_close!([(point.sse + point.spd) * f.determinant()], [work], 1e-3, "{}", specimen.name);
    }
}
