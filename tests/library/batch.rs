//! Batches against the single call.

use std::ptr::{null, null_mut};

use logplast::{Batch, Material, Status, StressMeasure};
use logplast_support::abi::{Umat, last_error, logplast_batch};
use logplast_support::assert_close;
use logplast_support::driver::{follow, history};
use logplast_support::materials::*;
use logplast_support::tensors::*;

/// Plastic, elastic, far-strained, inverted, non-finite and corrupt points, in a random order.
fn mixed_points(specimen: &Specimen, count: usize, plane: bool) -> Vec<Umat> {
    let mut rng = fastrand::Rng::with_seed(count as u64);
    let mut point = || {
        let path = history(rng.u64(..), specimen, 3, plane);
        let fresh = if plane { Umat::plane_stress(&specimen.props) } else { Umat::new(&specimen.props) };
        let mut point =
            Umat { stress: [7.0; 6], temp: 100.0 * rng.f64(), dtime: 0.1, ..follow(fresh, &path[..2]) };
        point.dfgrd1 = match rng.u8(..10) {
            0 => path[1] * 0.9 + path[0] * 0.1,
            1 => shear(0.4) * path[2],
            2 if !specimen.has(802) => diagonal([-1.0, 1.0, 1.0]),
            3 => shear(f64::NAN),
            _ => path[2],
        };
        point.statev[0] -= if rng.u8(..20) == 0 { 9.0 } else { 0.0 };
        point
    };
    (0..count).map(|_| point()).collect()
}

#[test]
fn any_count_and_mix_of_points_equals_the_single_call() {
    let cases = every_law().into_iter().map(|specimen| (specimen.with(TURNED), false));
    for (specimen, plane) in cases.chain(every_sheet().into_iter().map(|specimen| (specimen, true))) {
        let material = Material::new(&specimen.props).unwrap();
        for count in [0, 1, 3, 8, 13, 70] {
            let mut points = mixed_points(&specimen, count, plane);
            let gather = |part: &dyn Fn(&Umat) -> Vec<f64>| points.iter().flat_map(part).collect::<Vec<_>>();
            let (gradients, old) =
                (gather(&|point| point.dfgrd1.as_slice().to_vec()), gather(&|point| point.statev.to_vec()));
            let (temperatures, mut new) = (gather(&|point| vec![point.temp]), vec![0.0; old.len()]);
            let (mut stresses, mut tangents, mut statuses) =
                (vec![7.0; 6 * count], vec![f64::NAN; 36 * count], vec![Status::Success; count]);
            let mut run = |new: &mut [f64], stresses: &mut [f64], with_tangent: bool| {
                let batch = Batch::new(&gradients, new, stresses, &mut statuses).temperatures(&temperatures);
                let batch = if with_tangent { batch.tangents(&mut tangents).old_states(&old) } else { batch };
                material.update_batch(batch.duration(0.1).plane_stress(plane)).unwrap()
            };
            let (mut in_place, mut stresses_only) = (old.clone(), stresses.clone());
            let worst = [run(&mut in_place, &mut stresses_only, false), run(&mut new, &mut stresses, true)];
            assert!(in_place == new && stresses_only == stresses, "{}", specimen.name);

            let single: Vec<_> = points.iter_mut().map(Umat::call).collect();
            assert_eq!(
                statuses.iter().map(|&status| status as i32).collect::<Vec<_>>(),
                single,
                "{}",
                specimen.name
            );
            assert_eq!(worst.map(|status| status as i32), [single.iter().copied().max().unwrap_or(0); 2]);
            let used: &[usize] = if plane { &[0, 1, 3] } else { &[0, 1, 2, 3, 4, 5] };
            for (n, point) in points.iter().enumerate() {
                let stress: Vec<_> = used.iter().map(|a| stresses[6 * n + a]).collect();
                let tangent: Vec<_> = used
                    .iter()
                    .flat_map(|b| used.iter().map(move |a| 36 * n + a + 6 * b))
                    .map(|at| tangents[at])
                    .collect();
                assert_close!(stress, point.stress[..used.len()].to_vec(), 1e-12, "{}", specimen.name);
                assert_close!(
                    tangent,
                    point.ddsdde[..used.len().pow(2)].to_vec(),
                    1e-12,
                    "{}",
                    specimen.name
                );
                assert_close!(new[40 * n..][..40].to_vec(), point.statev, 1e-12, "{}", specimen.name);
            }
        }
    }
}

#[test]
fn first_piola_stress_and_its_tangent() {
    let cases = every_law().into_iter().map(|specimen| (specimen.with(TURNED), false));
    for (specimen, plane) in cases.chain(every_sheet().into_iter().map(|specimen| (specimen, true))) {
        let path = history(6, &specimen, 4, plane);
        let fresh = if plane { Umat::plane_stress(&specimen.props) } else { Umat::new(&specimen.props) };
        let (before, f, h) = (follow(fresh, &path[..3]), path[3], 2e-5 * specimen.step);
        // The point itself, then each entry of F moved up and down.
        let moved = |n: usize| {
            f + Tensor::from_fn(|i, j| if n > 0 && i + 3 * j == (n - 1) / 2 { [-h, h][n % 2] } else { 0.0 })
        };
        let gradients: Vec<f64> = (0..19).flat_map(|n| moved(n).as_slice().to_vec()).collect();
        let (mut states, mut p, mut tangents) = (before.statev.repeat(19), [0.0; 9 * 19], vec![0.0; 81 * 19]);
        let (mut statuses, mut energies) = ([Status::Success; 19], [0.0; 38]);
        let batch = Batch::new(&gradients, &mut states, &mut p, &mut statuses)
            .tangents(&mut tangents)
            .energies(&mut energies);
        let material = Material::new(&specimen.props).unwrap();
        assert_eq!(
            material.update_batch(batch.measure(StressMeasure::FirstPiola).plane_stress(plane)),
            Ok(Status::Success)
        );

        let differences = (0..81)
            .map(|at| (p[9 * (1 + 2 * (at / 9)) + at % 9] - p[9 * (2 + 2 * (at / 9)) + at % 9]) / (2.0 * h));
        assert_close!(tangents[..81].to_vec(), differences.collect::<Vec<_>>(), 1e-6, "{}", specimen.name);
        if !plane && !specimen.has(802) {
            let after = before.after(&f);
            assert_close!(
                p[..9].to_vec(),
                symmetric(after.stress) * inverse(&f).transpose() * f.determinant(),
                1e-12
            );
            assert_close!([energies[0]], [after.sse * f.determinant()], 1e-12);
        }
    }
}

#[test]
fn a_wrong_call_writes_only_statuses() {
    let (props, f) = (steel(), shear(0.1));
    let (mut state, mut stress, mut status) = ([0.0; 10], [0.0; 6], [0]);
    let mut call = |nprops, options, n, nstatv, gradient: *const f64| {
        let (state, no) = (state.as_mut_ptr(), null_mut());
        // SAFETY: the arrays hold one point, and larger counts are refused.
        unsafe {
            logplast_batch(
                props.as_ptr(),
                nprops,
                options,
                n,
                nstatv,
                1.0,
                gradient,
                null(),
                state,
                state,
                stress.as_mut_ptr(),
                no,
                no,
                status.as_mut_ptr(),
            )
        }
    };
    for (nprops, options, n, nstatv, gradient, cause) in [
        (7, 0, 1, 10, f.as_ptr(), "is short"),
        (8, 4, 1, 10, f.as_ptr(), "options is 4"),
        (8, 0, usize::MAX, 10, f.as_ptr(), "n is -1"),
        (8, 2, 1, 10, f.as_ptr(), "at least 11"),
        (8, 0, 1, 10, null(), "gradient is a null pointer"),
    ] {
        assert!(
            call(nprops, options, n, nstatv, gradient) == 2 && last_error().contains(cause),
            "{}",
            last_error()
        );
    }
    assert_eq!((state, stress, status), ([0.0; 10], [0.0; 6], [2]));

    let error = Material::new(&props).unwrap().update_batch(Batch::new(
        &[0.0; 8],
        &mut state,
        &mut stress,
        &mut [Status::Success],
    ));
    assert!(error.unwrap_err().to_string().contains("the gradients hold 8 numbers"));
}
