//! A seeded sample of the robustness benchmark, and the same for every law.

use logplast::Material;
use logplast_support::abi::{Point, Umat};
use logplast_support::driver::history;
use logplast_support::materials::*;
use logplast_support::robustness::{
    YIELD_STRESS, finite_materials, materials, sample, sample_on_lanes, single_step,
};
use logplast_support::tensors::*;

#[test]
fn returns_from_up_to_a_hundred_times_yield_end_on_the_surface() {
    for (name, material) in materials() {
        let summary = sample(&material, 20_000);
        assert!(summary.failures == 0 && summary.largest_miss < 1e-8, "{name}: {summary:?}");
    }
}

#[test]
fn they_do_on_lanes_and_in_plane_stress_too() {
    for (name, material) in finite_materials() {
        for plane_stress in [true, false].into_iter().filter(|&plane| plane || name != "Yld2000") {
            let (failures, miss) = sample_on_lanes(&material, plane_stress, 20_000);
            assert!(failures == 0 && miss < 1e-8, "{name}, {plane_stress}: {failures}, {miss}");
        }
    }
}

#[test]
fn newton_does_not_cycle_at_the_corners_of_sharp_surfaces() {
    for a in [2.5, 6.0, 8.0, 20.0, 100.0, 200.0] {
        let material =
            Material::new(&[101.0, 70_000.0, 0.33, 301.0, YIELD_STRESS, 0.0, 802.0, 204.0, a]).unwrap();
        for (degrees, times_yield) in
            (0..=120).flat_map(|degrees| [1.001, 2.0, 30.0, 100.0].map(|times| (degrees, times)))
        {
            let direction =
                diagonal([0, 120, 240].map(|phase| f64::from(degrees + phase).to_radians().cos()));
            let result = single_step(&material, &direction, times_yield);
            assert!(
                result.is_some_and(|(_, miss)| miss < 1e-8),
                "a = {a}, {degrees}°, {times_yield}: {result:?}"
            );
        }
    }
}

#[test]
fn every_law_takes_very_large_and_very_small_increments() {
    for mut specimen in every_sheet().into_iter().filter(|specimen| !specimen.has(601) && !specimen.has(801))
    {
        let usual = specimen.step;
        for seed in 0..300 {
            specimen.step = [0.2 * usual, usual, 0.4][seed as usize % 3];
            let plane = specimen.has(206) || seed % 2 == 0;
            let mut point =
                if plane { Umat::plane_stress(&specimen.props) } else { Umat::new(&specimen.props) };
            for f in history(seed, &specimen, 3, plane) {
                let duration = 0.1f64.powi(seed as i32 % 9);
                point.step(&f, duration);
                assert!(point.step(&(shear(1e-9) * f), duration).iter().all(|stress| stress.is_finite()));
            }
        }
    }
}
