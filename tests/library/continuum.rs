//! Convergence to solutions of the rate equations, integrated with an adaptive ODE solver.
//!
//! In `data/continuum.json`, F starts at I and each velocity gradient acts for one unit of time. A row is
//! the time, the Cauchy stress and γ.

use logplast_support::abi::{Point, both_symbols};
use logplast_support::tensors::Tensor;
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
