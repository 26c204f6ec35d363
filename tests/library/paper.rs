//! What Latorre and Montáns state or compute in their paper.

use logplast::calibration::{hill_from_yield_stresses, split_moduli};
use logplast_support::abi::Umat;
use logplast_support::assert_close;
use logplast_support::driver::{Uniaxial, follow};
use logplast_support::materials::*;
use logplast_support::tensors::*;
use nalgebra::{Matrix6, Vector6};

const MODULI: [f64; 3] = [62.0 / 5.0, 62.0 / 7.0, 31.0 / 4.0];

fn yield_stresses() -> [f64; 3] {
    [10.0, 5.0 * 3f64.sqrt(), 2.0 * 15f64.sqrt()]
}

#[test]
fn the_example_has_its_moduli_and_yield_stresses_in_tension_and_after_reversal() {
    let props = [&[104.0, 5.0, 3.0, 2.0, 1.0, 1.0, 1.0, 1e7], SOFT_HILL, &[301.0, 10.0, 0.0]].concat();
    for axis in 0..3 {
        let mut test = Uniaxial::new(Umat::new(&props), axis);
        let loading = test.pull_to(0.5, 5) / 0.5;
        let tension = test.pull_to(1.5, 10);
        let unloading = tension - test.pull_to(0.5, 10);
        let compression = test.pull_to(-1.5, 20);
        assert_close!([loading, unloading], [MODULI[axis]; 2], 1e-5);
        assert_close!([tension, -compression, -test.point.stress[axis]], [yield_stresses()[axis]; 3], 1e-5);
    }
}

#[test]
fn its_measurements_give_back_its_constants() {
    assert_close!(split_moduli(MODULI).unwrap(), [5.0, 3.0, 2.0], 1e-14);
    let shear = [0.9, 0.8, 1.1].map(|ratio| ratio * 10.0 / 3f64.sqrt());
    assert_close!(
        hill_from_yield_stresses(10.0, yield_stresses(), shear).unwrap(),
        SOFT_HILL[1..].to_vec(),
        1e-14
    );
    assert!(split_moduli([1.0, 1.0, 0.1]).is_err() && split_moduli([1.0, -1.0, 1.0]).is_err());
    assert!(hill_from_yield_stresses(1.0, [1.0, 1.0, 0.4], [1.0; 3]).is_err());
}

fn mandel(tensor: &Tensor) -> Vector6<f64> {
    Vector6::from_fn(|a, _| tensor[PAIRS[a]] * if a < 3 { 1.0 } else { 2f64.sqrt() })
}

fn log_strain(elastic: &Tensor) -> Tensor {
    function(&(elastic.transpose() * elastic), |c| 0.5 * c.ln())
}

/// Table 2 is the same model, seen from the current configuration.
#[test]
fn the_spatial_description_holds_at_large_elastic_strain() {
    let velocity = Tensor::new(0.75, 0.6, -0.3, -0.15, -0.45, 0.525, 0.375, -0.225, -0.3);
    let (f, dt) = (velocity.exp(), 1e-7);
    let path: Vec<_> = (1..=50).map(|step| (velocity * f64::from(step) / 50.0).exp()).collect();
    // At rest, so that the stress is that of the state alone.
    let point = follow(Umat::new(&soft()), &path).after(&f);
    let (elastic, tau) = (f * inverse_plastic(&point.statev), symmetric(point.stress) * f.determinant());
    let strain = log_strain(&elastic);
    assert!(strain.norm() > 0.3);

    let mu = symmetric(SOFT_ELASTIC[1..7].try_into().unwrap());
    let t =
        deviator(&(mu.component_mul(&deviator(&strain)) * 2.0)) + Tensor::identity() * 200.0 * strain.trace();
    // The paper's example: ℕ = P diag(1, 2, 3) P on the normal components.
    let weights = symmetric([1.0, 2.0, 3.0, 1.5 / 0.81, 1.5 / 0.64, 1.5 / 1.21]);
    let basis: [Tensor; 6] = std::array::from_fn(|a| unit_strain(a).normalize());
    let n_t = Matrix6::from_columns(&basis.map(|e| mandel(&deviator(&weights.component_mul(&deviator(&e))))));

    // The mapping dEe/dde by differences, and its inverse, which takes τ to T.
    let moved = |d: Tensor| log_strain(&((Tensor::identity() + d) * elastic));
    let to_rate =
        Matrix6::from_columns(&basis.map(|d| mandel(&((moved(d * 1e-5) - moved(d * -1e-5)) / 2e-5))));
    let to_spatial = to_rate.try_inverse().unwrap();
    assert_close!(to_spatial.transpose() * mandel(&tau), mandel(&t), 1e-8);
    let (n_tau, k) = (to_spatial * n_t * to_spatial.transpose(), 3.0 + point.statev[0]);
    assert_close!(
        [mandel(&tau).dot(&(n_tau * mandel(&tau))), mandel(&t).dot(&(n_t * mandel(&t)))],
        [k * k; 2],
        1e-8
    );

    // The corrector rates of a further, tiny increment: the change of Fe at fixed F.
    let next = point.after(&((velocity * dt).exp() * f));
    let (corrected, flow) = (f * inverse_plastic(&next.statev), next.statev[0] - point.statev[0]);
    let spatial = ((corrected - elastic) * inverse(&elastic)).symmetric_part() / flow;
    let material = (log_strain(&corrected) - strain) / flow;
    assert_close!([-tau.dot(&spatial), -t.dot(&material)], [k; 2], 1e-5);
    assert_close!(-mandel(&spatial), n_tau * mandel(&tau) / k, 1e-5);

    // The Mandel stress Ξ = Ce Se: its skew part is Ee T − T Ee, and it does T's work on coaxial rates.
    let mandel_stress = elastic.transpose() * tau * inverse(&elastic).transpose();
    assert_close!((mandel_stress - mandel_stress.transpose()) / 2.0, strain * t - t * strain, 1e-9);
    let coaxial = [Tensor::identity(), strain, strain * strain];
    assert_close!(coaxial.map(|rate| mandel_stress.dot(&rate)), coaxial.map(|rate| t.dot(&rate)), 1e-9);
    assert!(
        (mandel_stress.symmetric_part() - t).norm() > 1e-4 * t.norm(),
        "only coaxially are they the same"
    );
}
