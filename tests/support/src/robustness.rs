//! Single-step returns from far outside the surface, after Scherzinger (2017).

use logplast::{Batch, Increment, Material, Status};

use crate::materials::{CPB06, HOCKETT_SHERBY, YLD2000, YLD2004};
use crate::tensors::{Tensor, components, deviator, diagonal, in_plane, random, rows, symmetric};

const YOUNG: f64 = 70_000.0;
const POISSON: f64 = 0.33;
pub const YIELD_STRESS: f64 = 200.0;
pub const LARGEST_TRIAL: f64 = 100.0;

const SURFACES: [(&str, &[f64]); 4] = [
    ("Hill", &[202.0, 1.0, 0.6, 1.4, 0.5, 1.6, 0.8]),
    ("Hosford 8", &[204.0, 8.0]),
    ("Hosford 100", &[204.0, 100.0]),
    ("Yld2004", YLD2004),
];

/// Perfectly plastic materials in the small strain variant, whose stress is the return's own.
pub fn materials() -> [(&'static str, Material); 4] {
    let common = [101.0, YOUNG, POISSON, 301.0, YIELD_STRESS, 0.0, 802.0];
    SURFACES
        .map(|(name, surface)| (name, Material::new(&[&common, surface].concat()).expect("valid constants")))
}

/// The iterations and the distance from the surface, or None if the return fails.
pub fn single_step(material: &Material, direction: &Tensor, times_yield: f64) -> Option<(u32, f64)> {
    let trial = direction * material.yield_point(components(direction))?.factor * times_yield;
    let strain = (trial * (1.0 + POISSON) - Tensor::identity() * POISSON * trial.trace()) / YOUNG;
    let response =
        material.update(&Increment::to(rows(&(strain + Tensor::identity()))), &mut [0.0; 10]).ok()?;
    Some((response.iterations, (material.yield_point(response.stress)?.factor - 1.0).abs()))
}

#[derive(Debug, Default)]
pub struct Summary {
    pub failures: usize,
    pub largest_miss: f64,
    pub mean_iterations: f64,
    pub most_iterations: u32,
}

/// Random trial stresses with all six components, from 1 to 100 times yield.
pub fn sample(material: &Material, count: usize) -> Summary {
    let (mut rng, mut summary) = (fastrand::Rng::with_seed(2017), Summary::default());
    for _ in 0..count {
        let stress = symmetric(components(&random(&mut rng, 1.0)));
        let direction = deviator(&stress).normalize() + Tensor::identity() * stress.trace() / 3.0;
        match single_step(material, &direction, 1.0 + (LARGEST_TRIAL - 1.0) * rng.f64()) {
            Some((iterations, miss)) => {
                summary.largest_miss = summary.largest_miss.max(miss);
                summary.mean_iterations += f64::from(iterations) / count as f64;
                summary.most_iterations = summary.most_iterations.max(iterations);
            }
            None => summary.failures += 1,
        }
    }
    summary
}

/// The same surfaces and Yld2000-2d at finite strain. E = 3500 k keeps a trial strain of 100 times yield small.
pub fn finite_materials() -> Vec<(&'static str, Material)> {
    let build = |surface: &[f64]| {
        Material::new(&[&[101.0, 10.0 * YOUNG, POISSON, 301.0, YIELD_STRESS, 0.0], surface].concat())
    };
    SURFACES
        .into_iter()
        .chain([("Yld2000", YLD2000)])
        .map(|(name, surface)| (name, build(surface).expect("valid constants")))
        .collect()
}

/// As `sample`, but in one batch: the failures, and the farthest that a Kirchhoff stress lies from the surface,
/// once it is taken back to T.
pub fn sample_on_lanes(material: &Material, plane_stress: bool, count: usize) -> (usize, f64) {
    let mut rng = fastrand::Rng::with_seed(2017);
    let trial_strain = |_| {
        let mut stress = symmetric(components(&random(&mut rng, 1.0)));
        if plane_stress {
            stress = in_plane(&stress) - diagonal([0.0, 0.0, 1.0]);
        }
        let factor = material.yield_point(components(&stress)).expect("a deviator yields").factor;
        let trial = stress * factor * (1.0 + (LARGEST_TRIAL - 1.0) * rng.f64());
        (trial * (1.0 + POISSON) - Tensor::identity() * POISSON * trial.trace()) / (10.0 * YOUNG)
    };
    let strains: Vec<_> = (0..count).map(trial_strain).collect();
    let gradients: Vec<_> = strains.iter().flat_map(|strain| strain.exp().as_slice().to_vec()).collect();
    let (mut states, mut stresses, mut statuses) =
        (vec![0.0; 11 * count], vec![0.0; 6 * count], vec![Status::Success; count]);
    material
        .update_batch(
            Batch::new(&gradients, &mut states, &mut stresses, &mut statuses).plane_stress(plane_stress),
        )
        .expect("a batch");

    let miss = |at: usize| {
        let strain = &strains[at];
        let dilatation = if plane_stress {
            strain[(0, 0)] + strain[(1, 1)] + states[11 * at + 10]
        } else {
            strain.trace()
        };
        let tau = symmetric(std::array::from_fn(|a| stresses[6 * at + a])) * dilatation.exp();
        // In the eigenbasis of the trial strain, τᵢⱼ = Tᵢⱼ x/sinh x with x = Eᵢ − Eⱼ.
        let eigen = strain.symmetric_eigen();
        let principal =
            (eigen.eigenvectors.transpose() * tau * eigen.eigenvectors).map_with_location(|i, j, entry| {
                let x = eigen.eigenvalues[i] - eigen.eigenvalues[j];
                if x == 0.0 { entry } else { entry * x.sinh() / x }
            });
        let stress = eigen.eigenvectors * principal * eigen.eigenvectors.transpose();
        material.yield_point(components(&stress)).map_or(f64::INFINITY, |point| (point.factor - 1.0).abs())
    };
    (
        statuses.iter().filter(|&&status| status != Status::Success).count(),
        (0..count).map(miss).fold(0.0, f64::max),
    )
}

#[derive(Clone, Copy, Debug)]
pub enum HardLaw {
    /// The root lies within a factor of two of Johnson and Cook's reference rate, and often very near it.
    RateKink,
    /// From 100 K to 1e-9 K below the melting point.
    Melting,
    /// Exponents from 1 to 20, with increments from 1e-9 to 1e9 of the time in which the yield stress relaxes.
    Creep,
    Cpb06,
}

impl HardLaw {
    pub const ALL: [Self; 4] = [Self::RateKink, Self::Melting, Self::Creep, Self::Cpb06];
}

/// The failures, and the farthest that a stress lies from its flow stress, over the trial stress. The surfaces and
/// plane stress take turns.
pub fn sample_hard_law(law: HardLaw, count: usize) -> (usize, f64) {
    let (mut rng, mut failures, mut largest_miss) = (fastrand::Rng::with_seed(1983), 0, 0.0f64);
    let surfaces = [&[][..], SURFACES[0].1, SURFACES[1].1, YLD2004, CPB06];
    for index in 0..count {
        let (plane_stress, exponent, spread) =
            (index % 2 == 1, 1.0 + f64::from(rng.u8(..20)), 2.0 * rng.f64() - 1.0);
        let blocks = match law {
            HardLaw::RateKink => vec![301.0, YIELD_STRESS, 0.0, 502.0, 0.05, 1.0],
            HardLaw::Melting => vec![304.0, YIELD_STRESS, 300.0, 0.3, 511.0, 0.8, 600.0, 20.0],
            HardLaw::Creep => vec![503.0, YIELD_STRESS.powf(1.0 - exponent) / YOUNG, exponent, 0.0],
            HardLaw::Cpb06 => {
                [HOCKETT_SHERBY, &[207.0, exponent.max(2.0), 0.9 * spread], &CPB06[3..]].concat()
            }
        };
        let surface = if matches!(law, HardLaw::Cpb06) { &[] } else { surfaces[index % 5] };
        let material = Material::new(&[&[101.0, YOUNG, POISSON, 802.0], surface, &blocks].concat())
            .expect("valid constants");
        let times_yield = LARGEST_TRIAL.powf(rng.f64());
        let f = Tensor::identity() * (1.0 - 1e-3 * rng.f64())
            + deviator(&random(&mut rng, 1.0).symmetric_part()).normalize()
                * (times_yield * YIELD_STRESS / YOUNG);
        let temperature = 600.0 - 10f64.powf(5.5 * spread - 3.5);
        let update = |duration: f64| {
            let mut state = [0.0; 11];
            let increment = Increment::to(rows(&f))
                .duration(duration)
                .temperature(temperature)
                .plane_stress(plane_stress);
            material.update(&increment, &mut state).ok().map(|response| (response.stress, state[0]))
        };
        let duration = match law {
            HardLaw::RateKink => update(1e9).map_or(1.0, |slow| slow.1 * 2f64.powf(spread.powi(9))),
            _ => 1e9f64.powf(spread),
        };
        let Some((stress, gamma)) = update(duration) else {
            failures += 1;
            continue;
        };
        let here = material.at_temperature(temperature).expect("a temperature");
        let k = |gamma: f64| here.flow_stress_at_rate(gamma, gamma / duration).expect("it is plastic");
        let equivalent = here.yield_point(stress).map_or(0.0, |point| k(0.0) / point.factor);
        // A root below the smallest number is given as that.
        let excess = if gamma > 1e-190 { (equivalent - k(gamma)).abs() } else { equivalent - k(1e-190) };
        largest_miss = largest_miss.max(excess / (times_yield * YIELD_STRESS));
    }
    (failures, largest_miss)
}
