//! Convergence to solutions of the rate equations, integrated with an adaptive ODE solver.
//!
//! In `data/continuum.json`, F starts at I and each velocity gradient acts for one unit of time. A row is
//! the time, the Cauchy stress and γ.

use logplast_support::abi::{Point, Umat, both_symbols};
use logplast_support::tensors::{Tensor, shear};
use logplast_support::{assert_close, difference};
use serde_json::{Value, from_value};

/// The stresses and the γ at every quarter of a unit of time.
fn integrate(point: &mut dyn Point, velocities: &[[[f64; 3]; 3]], steps: usize) -> [Vec<f64>; 2] {
    let (mut f, mut stresses, mut gammas) = (Tensor::identity(), vec![], vec![]);
    for velocity in velocities {
        let (start, velocity) = (f, Tensor::from(*velocity).transpose());
        for step in 1..=steps {
            f = (velocity * (step as f64 / steps as f64)).exp() * start;
            let stress = point.step(&f, 1.0 / steps as f64);
            if step % (steps / 4) == 0 {
                stresses.extend(stress);
                gammas.push(point.state()[0]);
            }
        }
    }
    [stresses, gammas]
}

#[test]
fn all_cases_converge_at_first_order_through_both_symbols() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../data/continuum.json")).unwrap();
    assert_eq!(cases.len(), 13);
    for case in cases {
        let props: Vec<f64> = from_value(case["props"].clone()).unwrap();
        let velocities: Vec<_> = from_value(case["velocity_gradients"].clone()).unwrap();
        let rows: Vec<[f64; 8]> = from_value(case["rows"].clone()).unwrap();
        let exact: [Vec<f64>; 2] = [
            rows.iter().flat_map(|row| row[1..7].to_vec()).collect(),
            rows.iter().map(|row| row[7]).collect(),
        ];

        for ((symbol, mut coarse), (_, mut fine)) in
            both_symbols(&props).into_iter().zip(both_symbols(&props))
        {
            let (coarse, fine) =
                (integrate(&mut *coarse, &velocities, 400), integrate(&mut *fine, &velocities, 800));
            let errors = [&coarse, &fine].map(|result| difference(&result[0], &exact[0]));
            let name = &case["name"];
            assert!(
                errors[0] < 1e-2 && (1.8..2.2).contains(&(errors[0] / errors[1])),
                "{name}, {symbol}: {errors:?}"
            );
            for quantity in 0..2 {
                let extrapolated: Vec<_> =
                    fine[quantity].iter().zip(&coarse[quantity]).map(|(f, c)| 2.0 * f - c).collect();
                assert_close!(extrapolated, exact[quantity], 1e-4, "{name}, {symbol}");
            }
        }
    }
}

/// Meyer and Menzel's model has F = Fe Fp, a neo-Hookean energy and Hill's surface in Mandel's stress. These are the
/// stresses of its UMAT in simple shear, with the anisotropy frozen.
#[test]
fn an_outside_multiplicative_model_turns_the_axes_alike() {
    #[rustfmt::skip]
    let mut point = Umat::new(&[
        101.0, 206_900.0, 0.3, 302.0, 450.0, 265.0, 16.93, 0.0, 202.0, 1.0, 1.0400879, 1.2486351, 1.0783277, 0.9534626, 1.0540926,
        701.0, 0.7827556, 0.5487989, -0.2934511, -0.4819544, 0.8328889, 0.2720589, 702.0, 0.0,
    ]);
    let expected = [
        [-31.25, 39.14, -7.89, 428.98, 11.13, 13.34],
        [8.25, 21.04, -29.29, 442.48, 10.41, 9.76],
        [51.85, -7.67, -44.18, 437.18, 6.27, 5.93],
        [67.55, -17.53, -50.03, 418.70, -0.75, 3.91],
    ];
    for step in 1..=4000 {
        let stress = point.step(&shear(step as f64 / 2000.0), 1.0);
        assert!(
            step % 1000 > 0 || (0..6).all(|a| (stress[a] - expected[step / 1000 - 1][a]).abs() < 0.02),
            "{step}: {stress:?}"
        );
    }
}
