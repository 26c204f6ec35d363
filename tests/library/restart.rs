//! Stored constants and states must keep giving the same next increment, in every later release.
//!
//! `data/restart.json` has one record for each layout of the state. Add to it; never change a record.

use logplast_support::abi::{Point, Umat};
use logplast_support::assert_close;
use logplast_support::tensors::Tensor;
use serde_json::{Value, from_value};

#[test]
fn every_stored_state_goes_on_as_it_did() {
    let records: Vec<Value> = serde_json::from_str(include_str!("../data/restart.json")).unwrap();
    assert!(records.len() >= 7);
    for record in records {
        let numbers = |key: &str| from_value::<Vec<f64>>(record[key].clone()).unwrap();
        let (state, stress) = (numbers("statev"), numbers("next_stress"));
        let mut point = if stress.len() == 3 {
            Umat::plane_stress(&numbers("props"))
        } else {
            Umat::new(&numbers("props"))
        };
        point.statev[..state.len()].copy_from_slice(&state);
        (point.nstatv, point.dfgrd0) = (state.len() as i32, Tensor::from_column_slice(&numbers("dfgrd0")));
        point.step(&Tensor::from_column_slice(&numbers("dfgrd1")), 1.0);
        assert_close!(point.stress[..stress.len()].to_vec(), stress, 1e-10, "{}", record["layout"]);
        for (part, expected) in point.statev[..state.len()].chunks(10).zip(numbers("next_statev").chunks(10))
        {
            assert_close!(part.to_vec(), expected.to_vec(), 1e-10, "{}", record["layout"]);
        }
    }
}
