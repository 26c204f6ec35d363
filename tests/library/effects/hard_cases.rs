//! The kink of the rate law, the melting point, steep creep, and points that are spent.

use logplast::{Increment, Material};
use logplast_support::abi::{Point, Umat, place_of};
use logplast_support::explicit::Vumat;
use logplast_support::materials::*;
use logplast_support::robustness::{HardLaw, sample_hard_law};
use logplast_support::tensors::*;

#[test]
fn hard_returns_end_on_their_surface() {
    for law in HardLaw::ALL {
        let (failures, miss) = sample_hard_law(law, 20_000);
        assert!(failures == 0 && miss < 1e-8, "{law:?}: {failures}, {miss}");
    }
}

#[test]
fn a_melt_carries_pressure_only_forgets_its_hardening_and_freezes_again() {
    let props = [ORTHOTROPIC, HILL, VOCE, CHABOCHE, &[511.0, 1.0, 1500.0, 20.0, 702.0, 0.0]].concat();
    let (mut point, f) = (Umat::new(&props).after(&shear(0.2)), shear(0.3) * 0.999);
    point.dtemp = 1480.0;
    let stress = symmetric(point.step(&f, 1.0));
    assert!(stress.trace() < -1000.0 && deviator(&stress).norm() < 0.02, "{stress}");
    assert!(point.statev[0] == 0.0 && point.statev[10..22] == [0.0; 12]);
    point.dtemp = -1480.0;
    assert!(deviator(&symmetric(point.step(&f, 1.0))).norm() < 0.02 && point.statev[0] == 0.0);
}

#[test]
fn heating_takes_a_point_through_its_melting_point() {
    for laws in [STEEL_ELASTIC.to_vec(), [ORTHOTROPIC, YLD2004, CHABOCHE, &[601.0, 0.1]].concat()] {
        let material = Material::new(
            &[&laws, &[304.0, 800.0, 600.0, 0.2, 511.0, 0.7, 300.0, 20.0, 521.0, 1.0, 0.05][..]].concat(),
        )
        .unwrap();
        let mut state = [0.0; 40];
        for step in 1..=600 {
            let heated = 20.0 + 0.01 * f64::from(step);
            material
                .update(&Increment::to(rows(&shear(f64::from(step) * 2e-3))).temperature(heated), &mut state)
                .unwrap();
        }
        assert_eq!(state[0], 0.0);
    }
}

#[test]
fn a_failed_or_molten_point_never_stops_an_explicit_job() {
    let props = [STEEL_ELASTIC, JOHNSON_COOK, &[651.0, 1.0, 0.01, 0.0, 661.0, 0.05]].concat();
    let (status, pulled) =
        (place_of(&props, "STATUS"), |strain: f64| diagonal([strain, -0.5 * strain, -0.5 * strain]).exp());
    let spoilt = [
        diagonal([-1.0, 1.0, 1.0]),
        Tensor::zeros(),
        Tensor::repeat(f64::NAN),
        Tensor::identity(),
        pulled(0.01),
    ];
    for steps in [30, 100] {
        let mut point = Vumat::new(&props);
        assert_eq!(point.state[status], 1.0);
        (1..=steps).for_each(|step| _ = point.step(&pulled(1e-3 * f64::from(step)), 1e-6));
        assert_eq!(point.state[status], f64::from(steps == 30));
        for stretch in spoilt.iter().chain(&spoilt) {
            assert_eq!((point.step(stretch, 1e-6), point.state[status]), (Tensor::zeros(), 0.0));
            point.anneals = !point.anneals;
        }
    }
    let mut molten = Vumat::new(&props);
    molten.temperature = 1540.0;
    assert!(
        spoilt.iter().all(|stretch| molten.step(stretch, 1e-6).norm() < 0.01 && molten.state[status] == 1.0)
    );
}
