//! Bad input gets status 2 and a message that names the cause, and loses nothing.

use logplast::props::{MAX_PROPS, MAX_TABLE_POINTS};
use logplast_support::abi::{Umat, call_umat, last_error, logplast_nstatv, logplast_umat};
use logplast_support::materials::*;
use logplast_support::tensors::{Tensor, shear};

#[track_caller]
fn assert_refused(point: Umat, cause: &str) {
    let before = Umat { dfgrd1: shear(0.1), stress: [5.0; 6], dfgrd0: shear(0.05), ..point };
    let mut point = before.clone();
    assert_eq!((point.call(), point.pnewdt, point.stress), (2, 0.25, before.stress), "{cause}");
    assert_eq!(point.statev.map(f64::to_bits), before.statev.map(f64::to_bits));
    let (message, n) = (last_error(), point.shape[2].max(0) as usize);
    assert!(
        message.starts_with("logplast: material STEEL, element 7, point 3: ") && message.contains(cause),
        "{message}"
    );
    assert!(point.ddsdde[..n * n].iter().all(|entry| entry.is_finite()));
}

#[test]
fn bad_constants() {
    let (elastic, plastic) = (STEEL_ELASTIC, &steel()[..]);
    let cases: &[(&[&[f64]], &str)] = &[
        (&[], "no elasticity"),
        (&[&[206_900.0, 0.29]], "PROPS(1) is 206900, an unknown tag"),
        (&[elastic, &[301.5, 1.0, 1.0]], "PROPS(4) is 301.5, an unknown tag, after the values of block 101"),
        (&[elastic, &[0.0], VOCE], "PROPS(4) is 0, an unknown tag"),
        (&[elastic, &[f64::NAN]], "PROPS(4) is NaN"),
        (&[&[101.0, f64::NAN, 0.3]], "block 101 (isotropic elasticity): E is NaN, but must be finite"),
        (&[&[101.0, 1.0, 0.5]], "nu is 0.5, but must be above -1 and below 0.5"),
        (&[&[101.0, -1.0, 0.3]], "E is -1, but must be above 0"),
        (&[&[102.0, 1.0, 1.0, 1.0, 0.6, 0.6, 0.6, 1.0, 1.0, 1.0]], "must be positive definite"),
        (&[&[102.0, 1.0, 1.0, 1.0, 0.5, 0.5, 0.5, 1.0, 1.0, 1.0]], "must be positive definite"),
        (&[&[103.0], &[1.0; 21]], "must be positive definite"),
        (&[&[104.0, 1.0, 1.0, -0.6, 1.0, 1.0, 1.0, 1.0]], "mu3 = -0.6"),
        (&[elastic, elastic], "given twice"),
        (&[elastic, ORTHOTROPIC], "has one elasticity"),
        (&[plastic, &[202.0, 1.0, 1.0, 0.4, 1.0, 1.0, 1.0]], "no convex surface"),
        (&[plastic, &[203.0, -1.0], &[0.0; 20]], "positive semidefinite"),
        (&[plastic, &[203.0], &[0.0; 21]], "not zero"),
        (&[plastic, &[204.0, 1.0]], "a is 1, but must be at least 2"),
        (&[plastic, &[205.0, 8.0], &[0.0; 18]], "never yields"),
        (&[plastic, &[206.0, 8.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 0.0, 0.0]], "never yields"),
        (&[plastic, YLD2000], "plane stress only"),
        (&[plastic, HILL, YLD2004], "has one yield surface"),
        (
            &[plastic, YLD2004, &[210.0, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0, 1.0]],
            "goes with blocks 201 to 203 only",
        ),
        (
            &[plastic, &[210.0, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0, 0.0]],
            "beta is 0, but must be above 0 and at most 1",
        ),
        (&[elastic, HILL], "block 202 (Hill 1948) needs a yield stress"),
        (&[elastic, CHABOCHE], "needs a yield stress"),
        (&[elastic, &[301.0, 0.0, 100.0]], "k(0) is 0, but must be above 0"),
        (&[elastic, &[305.0, 2.0, 300.0, 0.0, 400.0, 0.0]], "the strain of point 2 is 0, but must rise"),
        (&[elastic, &[305.0, 2.0, 0.0, 300.0, 0.1, 400.0]], "the strain of point 1 is 300, but must be 0"),
        (&[elastic, &[305.0, 2.0, 300.0, 0.0, f64::INFINITY, 1.0]], "the stress of point 2 is inf"),
        (&[elastic, &[305.0, 3.0, 300.0, 0.0, 400.0, 0.1]], "NPROPS must be at least 11"),
        (
            &[elastic, &[305.0, 1e9, 300.0, 0.0]],
            "count is 1e9, but must be a whole number, at least 1 and at most 30000",
        ),
        (&[plastic, &[701.0, 1.0, 2.0, 3.0, -2.0, -4.0, -6.0]], "neither parallel nor zero"),
        (&[plastic, &[702.0, 2.0]], "turning is 2"),
        (&[plastic, &[801.0, 802.0]], "has one strain measure"),
        (&[plastic, &[601.0, 1.0, 802.0]], "no axes that could spin"),
    ];
    for (blocks, cause) in cases {
        assert_refused(Umat::new(&blocks.concat()), cause);
    }
}

#[test]
fn bad_calls() {
    let good = || Umat::new(&steel());
    assert_refused(Umat { shape: [1, 0, 1], ..good() }, "NDI, NSHR, NTENS = 1, 0, 1 is not supported");
    assert_refused(Umat { shape: [3, 3, 4], ..good() }, "not supported");
    assert_refused(Umat { shape: [3, 3, -6], ..good() }, "not supported");
    assert_refused(Umat { nprops: -1, ..good() }, "NPROPS is -1");
    assert_refused(Umat { nprops: i32::MAX, ..good() }, &format!("at most {MAX_PROPS}"));
    assert_refused(Umat { nstatv: -10, ..good() }, "NSTATV is -10");
    assert_refused(Umat { spd: f64::NAN, ..good() }, "SPD arrives as NaN");
    assert_refused(
        Umat { dtime: -1.0, ..Umat::new(&[&steel()[..], &[501.0, 40.0, 5.0]].concat()) },
        "the time increment is -1",
    );
    assert_refused(Umat::plane_stress(&[&hill_steel(), TURNED].concat()), "plane of symmetry");
    assert_refused(
        Umat::plane_stress(&[&steel(), YLD2000, &[701.0, 0.0, 0.0, 1.0, 1.0, 0.0, 0.0]].concat()),
        "plane of symmetry",
    );
}

#[test]
fn corrupt_states() {
    for (entry, value) in [(0, -0.1), (0, f64::NAN), (1, -2.0), (5, f64::INFINITY), (21, f64::NAN)] {
        let mut point = Umat::new(&[&steel(), CHABOCHE, &[702.0, 1.0]].concat());
        point.statev[entry] = value;
        assert_refused(point, "the state is corrupt");
    }
}

#[test]
fn each_null_pointer_that_matters() {
    // RPL, DRPLDE, DRPLDT, TIME, CMNAME, CELENT, NOEL and NPT.
    let optional = [6, 8, 9, 12, 18, 28, 31, 32];
    for place in 0..37 {
        let mut point = Umat::new(&steel());
        let mut arguments = point.arguments();
        let needed = !arguments[place].is_null() && !optional.contains(&place);
        arguments[place] = std::ptr::null_mut();
        // SAFETY: the others are valid.
        let status = unsafe { call_umat(logplast_umat, arguments) };
        assert_eq!(status, if needed { 2 } else { 0 }, "argument {place}");
        assert!(!needed || last_error().contains("is a null pointer"));
    }
    // SAFETY: null is allowed.
    assert_eq!(unsafe { logplast_nstatv(std::ptr::null(), 3, 0) }, -1);
}

#[test]
fn the_longest_table_is_accepted() {
    let points = (0..MAX_TABLE_POINTS).flat_map(|point| [300.0 + point as f64 * 0.01, point as f64 * 1e-5]);
    let props = [STEEL_ELASTIC, &[305.0, MAX_TABLE_POINTS as f64], &points.collect::<Vec<_>>()].concat();
    let line = Umat::new(&[STEEL_ELASTIC, &[301.0, 300.0, 1000.0]].concat());
    logplast_support::assert_close!(
        Umat::new(&props).after(&shear(0.2)).stress,
        line.after(&shear(0.2)).stress,
        1e-12
    );
}

#[test]
fn a_gradient_that_contradicts_the_element() {
    let dfgrd1 = Tensor::new(1.0, 0.0, 1e-3, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0);
    assert_eq!(Umat { shape: [3, 1, 4], dfgrd1, ..Umat::new(&steel()) }.call(), 2);
    assert!(last_error().contains("shears across that plane"));
}

/// As code_aster calls.
#[test]
fn axes_in_drot_are_never_ignored() {
    let (turned, none) = (Tensor::new(0.6, -0.8, 0.0, 0.8, 0.6, 0.0, 0.0, 0.0, 1.0), Tensor::zeros());
    for (laws, drot, status) in [(HILL, turned, 2), (HILL, Tensor::identity(), 0), (CHABOCHE, turned, 0)] {
        let (point, dstran) = (Umat::new(&[&steel(), laws].concat()), [0.01, 0.0, 0.0, 0.0, 0.0, 0.0]);
        assert_eq!(Umat { drot, dfgrd0: none, dfgrd1: none, dstran, ..point }.call(), status);
    }
    assert!(last_error().contains("MASSIF"));
}
