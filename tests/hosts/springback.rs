//! A forming step, `*IMPORT, UPDATE=YES` and an unloading, against the same history without the import.
//!
//! The import takes the formed volume for the initial one. So the two differ by the order of the elastic strain.

use logplast_support::abi::Umat;
use logplast_support::driver::follow;
use logplast_support::materials::*;
use logplast_support::meshes::ramp;
use logplast_support::tensors::*;
use logplast_support::{assert_close, difference};

use crate::umat::{HOST, RECORD_LEN, global_stress, input, start};
use crate::vumat::{self, Call, DOUBLE};

const TOLERANCE: f64 = 3e-3;

fn kinematic_hill(blocks: &[f64]) -> Vec<f64> {
    [ORTHOTROPIC, HILL, VOCE, CHABOCHE, &[702.0, 1.0], blocks].concat()
}

/// A stretch, a shear, and a turn by 40°, in the 1-2 plane.
fn forming() -> Vec<Tensor> {
    let stretched = diagonal([1.25, 0.8, 1.0]);
    let (mut path, sheared) = (ramp(&Tensor::identity(), &stretched, 100), shear(0.3) * stretched);
    path.extend(ramp(&stretched, &sheared, 200));
    path.extend((1..=100).map(|step| rotation([0.0, 0.0, 0.007 * f64::from(step)]) * sheared));
    path
}

/// Relative to the formed shape: at rest, elastically back, and on into reverse flow.
fn unloading() -> Vec<Tensor> {
    let end = diagonal([0.99, 1.0 / 0.99, 1.0]) * shear(0.004);
    [vec![Tensor::identity()], ramp(&Tensor::identity(), &end, 20)].concat()
}

/// The global stress after some increments of the unloading, with and without the import.
fn through_the_umat(
    header: &str,
    props: &[f64],
    increments: std::ops::Range<usize>,
) -> ([[f64; 6]; 2], String) {
    let (path, back) = (forming(), &unloading()[increments]);
    let formed = HOST
        .numbers(&input(
            header,
            props,
            &start(&rotation([0.0, 0.0, 0.3 * f64::from(header.ends_with('T'))])),
            &path,
        ))
        .0;
    let onward: Vec<_> = back.iter().map(|f| f * path[path.len() - 1]).collect();
    let unbroken = HOST.numbers(&input(header, props, &formed, &onward)).0;
    let mut imported = formed;
    imported[9..18].copy_from_slice(Tensor::identity().as_slice());
    let (imported, warnings) = HOST.numbers(&input(header, props, &imported, back));
    ([global_stress(&imported), global_stress(&unbroken)], warnings)
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn from_standard_to_standard() {
    for (header, props, assumes_axes) in [
        ("A 3 3 F", [&steel()[..], &[702.0, 1.0]].concat(), false),
        ("A 2 1 F", [&steel()[..], &[702.0, 1.0]].concat(), false),
        ("A 3 3 T", kinematic_hill(&[]), true),
        ("A 3 1 T", kinematic_hill(&[]), true),
        ("A 2 1 T", kinematic_hill(&[]), true),
        ("A 3 3 F", kinematic_hill(&[601.0, 0.0]), false),
        ("A 3 3 T", kinematic_hill(&[601.0, -2.0]), false),
    ] {
        for increments in [0..1, 1..3, 0..21, 1..21] {
            let ([imported, unbroken], warnings) = through_the_umat(header, &props, increments.clone());
            assert_close!(imported, unbroken, TOLERANCE, "{header} {props:?} {increments:?}");
            assert_eq!(warnings.contains("601, 0"), assumes_axes, "{header} {increments:?}: {warnings}");
        }
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn other_callers_keep_their_answer_and_are_warned_unless_they_say_702_0() {
    let ([undeclared, unbroken], warnings) = through_the_umat("A 3 3 F", &steel(), 0..3);
    assert!(difference(&undeclared, &unbroken) > 0.5 && warnings.contains("after *IMPORT"), "{warnings}");
    let ([fixed, _], warnings) = through_the_umat("A 3 3 F", &[&steel()[..], &[702.0, 0.0]].concat(), 0..3);
    assert_eq!((fixed, &*warnings), (undeclared, ""));
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn from_explicit_to_standard() {
    let path = forming();
    let formed = path[path.len() - 1];
    let calls: Vec<_> = path.iter().map(|f| Call::single(1.0, Tensor::zeros(), stretch(f))).collect();
    for (header, n, props) in [
        ("A 3 3 T", 6, kinematic_hill(&[])),
        ("A 3 3 T", 6, kinematic_hill(&[703.0, 0.0])),
        ("A 2 1 T", 4, kinematic_hill(&[703.0, 1.0])),
    ] {
        let output = DOUBLE.numbers(&vumat::input(&props, n, &Tensor::zeros(), &calls)).0;
        let (s, state) = output[output.len() - n - 43..].split_at(n);
        // The local axes have turned with R, and the stress is in them.
        let mut record = start(&(formed * inverse(&stretch(&formed))));
        let stress =
            if n == 6 { [s[0], s[1], s[2], s[3], s[5], s[4]] } else { [s[0], s[1], s[3], 0.0, 0.0, 0.0] };
        record[18..RECORD_LEN - 1].copy_from_slice(&[&stress[..], &state[..40]].concat());
        let imported = global_stress(&HOST.numbers(&input(header, &props, &record, &unloading())).0);

        let whole: Vec<_> = path.iter().copied().chain(unloading().iter().map(|f| f * formed)).collect();
        let mut point = if n == 6 { Umat::new(&props) } else { Umat::plane_stress(&props) };
        point.drot.fill(0.0);
        let s = follow(point, &whole).stress;
        assert_close!(
            imported,
            if n == 6 { s } else { [s[0], s[1], 0.0, s[2], 0.0, 0.0] },
            TOLERANCE,
            "{props:?}"
        );
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_loop_that_closes_at_the_identity_is_no_import() {
    let path = [ramp(&Tensor::identity(), &shear(0.2), 20), ramp(&shear(0.2), &shear(-0.1), 30)].concat();
    assert!(path.iter().any(|f| (f - Tensor::identity()).norm() < 1e-15));
    let path: Vec<_> = path.iter().map(|f| f.map(|entry| (entry * 1e6).round() / 1e6)).collect();
    let run = |basis: f64| {
        let props = [ORTHOTROPIC, HILL, VOCE, CHABOCHE, &[702.0, basis]].concat();
        HOST.numbers(&input("A 3 3 F", &props, &start(&Tensor::identity()), &path))
    };
    assert_eq!(run(1.0), run(0.0));
}
