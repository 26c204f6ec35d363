//! Single increments from far outside the surface, where the general return has its corners.

use fastrand::Rng;
use logplast::{Increment, Material};
use logplast_support::materials::*;
use logplast_support::tensors::*;

const YIELD_STRAIN: f64 = 300.0 / 200_000.0;

/// `LOGPLAST_CASES` asks for more.
fn count() -> usize {
    std::env::var("LOGPLAST_CASES").ok().and_then(|count| count.parse().ok()).unwrap_or(1500)
}

/// A strain of up to a hundred times yield, whose volumetric share is anything from none to all.
fn hard_strain(rng: &mut Rng) -> Tensor {
    let deviator = deviator(&random(rng, 1.0).symmetric_part()).normalize();
    let (volume, shape) =
        [(0.0, 1.0), (1.0, 0.0), (1.0, 1e-6 * rng.f64()), (rng.f64(), rng.f64())][rng.usize(..6).min(3)];
    (deviator * shape + Tensor::identity() * volume * if rng.bool() { 0.3 } else { -0.3 })
        * YIELD_STRAIN
        * 100f64.powf(rng.f64())
}

/// Takes points of each surface through two such increments, of which the second often goes back. `miss` is told the
/// matrix's equivalent stress, the mean stress, the old and new state and the duration.
#[track_caller]
fn assert_no_failure(
    laws: impl Fn(&mut Rng) -> Vec<f64>,
    miss: impl Fn(&Material, [f64; 2], [&[f64]; 2], f64) -> f64,
) {
    let (mut rng, mut failures) = (Rng::with_seed(1977), vec![]);
    for index in 0..count() {
        let surface = [&[201.0][..], HILL, &[204.0, 8.0], YLD2004, CPB06, YLD2000][index % 6];
        let props = [&[101.0, 200_000.0, 0.3, 802.0], surface, &laws(&mut rng)].concat();
        let plane_stress = surface == YLD2000 || index / 6 % 4 == 3;
        let matrix = Material::new(&[&[101.0, 200_000.0, 0.3, 301.0, 1.0, 0.0], surface].concat()).unwrap();
        let (material, mut state, first) = (Material::new(&props).unwrap(), [0.0; 40], hard_strain(&mut rng));
        for strain in [first, first * (2.0 * rng.f64() - 1.0) + hard_strain(&mut rng) * f64::from(rng.bool())]
        {
            let (old, duration) = (state, 10f64.powf(8.0 * rng.f64() - 6.0));
            let increment = Increment::to(rows(&(strain + Tensor::identity())))
                .plane_stress(plane_stress)
                .duration(duration)
                .temperature(20.0);
            let result = material.update(&increment, &mut state).map(|it| {
                let equivalent = matrix.yield_point(it.stress).map_or(0.0, |at| at.factor.recip());
                miss(&material, [equivalent, symmetric(it.stress).trace() / 3.0], [&old, &state], duration)
            });
            if !result.as_ref().is_ok_and(|&miss| miss < 1e-8) {
                failures.push(format!(
                    "{:?} {props:?} {plane_stress} {:?} {duration}",
                    result.ok(),
                    components(&strain)
                ));
                break;
            }
        }
    }
    assert!(failures.is_empty(), "{} failures: {:#?}", failures.len(), &failures[..failures.len().min(3)]);
}

/// On the surface after flow, and not outside without.
fn distance(excess: f64, [old, new]: [&[f64]; 2]) -> f64 {
    if new[0] > old[0] { excess.abs() } else { excess }
}

#[test]
fn from_no_voids_and_under_pure_pressure() {
    for initial in [0.0, 1e-6, 1e-3, 0.05] {
        let laws = |rng: &mut Rng| {
            [
                &[303.0, 600.0, 0.002, 0.1, 221.0, 1.5, 1.0, 2.25, initial],
                &GURSON[if rng.bool() { 5 } else { 9 }..],
            ]
            .concat()
        };
        assert_no_failure(laws, |material, [equivalent, mean], states, _| {
            let (k, f) = (material.flow_stress(states[1][0]).unwrap(), initial + states[1][11]);
            let f = if f > 0.15 { (0.15 + (f - 0.15) * (2.0 / 3.0 - 0.15) / 0.1).min(0.66) } else { f };
            let cosh = (1.5 * mean / k).cosh().min(1e300);
            // The state holds f − f0, whose rounding a large cosh magnifies.
            let excess = (equivalent / k).powi(2) + 3.0 * f * cosh - 1.0 - 2.25 * f * f;
            distance(excess, states) - 1e-15 * initial * cosh
        });
    }
}

#[test]
fn at_the_apex() {
    let laws =
        |rng: &mut Rng| vec![303.0, 600.0, 0.002, 0.1, 211.0, 0.6, [0.0, 1e-3, 0.15, 0.6][rng.usize(..4)]];
    assert_no_failure(laws, |material, [equivalent, mean], states, _| {
        distance((equivalent + 0.6 * mean) / material.flow_stress(states[1][0]).unwrap() - 1.0, states)
    });
}

#[test]
fn at_the_kinks_of_rate_tables() {
    let laws = |rng: &mut Rng| {
        let ratios = [301.0, 300.0, 0.0, 504.0, 4.0, 1.0, 1e-3, 1.3, 2e-3, 1.3, 10.0, 2.0, 1e3];
        [
            [RATE_TABLES, &ratios][rng.usize(..2)],
            [&[][..], &[505.0], &[505.0, 111.0, 0.8, 30.0]][rng.usize(..3)],
        ]
        .concat()
    };
    assert_no_failure(laws, |material, [equivalent, _], states @ [old, new], duration| {
        distance(
            equivalent / material.flow_stress_at_rate(new[0], (new[0] - old[0]) / duration).unwrap() - 1.0,
            states,
        )
    });
}

#[test]
fn with_a_potential_and_with_creep_apart() {
    let laws = |rng: &mut Rng| {
        let creep = [506.0, 1e-17, 5.0, -0.5, 509.0];
        let sinh = [507.0, 1e-3, 0.02, 4.0, 509.0];
        [LUDWIK, [HILL_POTENTIAL, &[254.0, 6.0], &creep, &sinh][rng.usize(..4)]].concat()
    };
    assert_no_failure(laws, |material, [equivalent, _], states, _| {
        distance(equivalent / material.flow_stress(states[1][0]).unwrap() - 1.0, states)
    });
}

#[test]
fn where_stagnation_ends() {
    let laws = |rng: &mut Rng| [&YOSHIDA_UEMORI[..10], &[[0.0, 0.5, 1.0][rng.usize(..3)]]].concat();
    // β never leaves its sphere.
    assert_no_failure(laws, |_, _, [_, new], _| {
        let tensor = |at: usize| symmetric(std::array::from_fn(|a| new[at + a]));
        1.5f64.sqrt() * (tensor(17) - tensor(23)).norm() - new[29]
    });
}

/// A potential that keeps the volume cannot relieve a pressure that the surface feels, so there may be no root.
#[test]
fn a_return_without_a_root_is_refused() {
    let quadratic = [203.0, 1.1, -0.4, 1.1, -0.4, -0.4, 1.1, 0.0, 0.0, 0.0, 0.75, 0.0, 0.0, 0.0, 0.0, 0.75];
    let laws = [0.0, 0.0, 0.0, 0.0, 0.0, 0.75, 251.0, 301.0, 300.0, 2000.0, 506.0, 1e-15, 4.5, -0.4, 711.0];
    let material = Material::new(&[&[101.0, 200_000.0, 0.0, 802.0], &quadratic[..], &laws].concat()).unwrap();
    let (mut rng, mut roots) = (Rng::with_seed(251), 0);
    for _ in 0..count() {
        let (strain, mut state) = (hard_strain(&mut rng), [0.0; 21]);
        if let Ok(response) =
            material.update(&Increment::to(rows(&(strain + Tensor::identity()))), &mut state)
        {
            let elastic = strain - symmetric(state[11..17].try_into().unwrap());
            let miss = (symmetric(response.stress) / 200_000.0 - elastic).norm() / strain.norm();
            assert!(miss < 2e-7, "{miss:e}: {:?}", components(&strain));
            roots += 1;
        }
    }
    assert!(roots > count() / 4 && roots < count(), "{roots}");
}

/// At the apex the thickness has no stiffness, and its search may run away.
#[test]
fn a_cone_in_plane_stress_keeps_a_thickness_or_cuts_back() {
    let mut rng = Rng::with_seed(211);
    let material =
        Material::new(&[101.0, 200_000.0, 0.3, 301.0, 300.0, 0.0, 211.0, 0.6, 0.15, 802.0]).unwrap();
    for _ in 0..count() {
        let (strain, mut state) = (random(&mut rng, 0.2).symmetric_part(), [0.0; 11]);
        let increment = Increment::to(rows(&(strain + Tensor::identity()))).plane_stress(true);
        if material.update(&increment, &mut state).is_ok() {
            assert!(state[10].abs() < 10.0 * strain.norm(), "{:e}: {:?}", state[10], components(&strain));
        }
    }
}
