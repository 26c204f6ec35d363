//! The VUMAT shim, in a host that follows Abaqus/Explicit's documented conventions.

use std::sync::LazyLock;

use logplast_support::abi::{Point, Umat};
use logplast_support::assert_close;
use logplast_support::driver::history;
use logplast_support::materials::*;
use logplast_support::tensors::*;

use crate::fortran::{Program, list, text};

fn host(kind: &str) -> Program {
    let include = format!("      implicit {kind} (a-h, o-z)\n");
    Program::build(
        &["tests/fortran/explicit_host.f90", "fortran_shim/vumat.f"],
        &[("vaba_param.inc", &include)],
        &["-rdynamic"],
    )
}

pub static DOUBLE: LazyLock<Program> = LazyLock::new(|| host("double precision"));
const DENSITY: f64 = 7.8e-9;

/// One call's inputs for each point of the block.
#[derive(Clone)]
pub struct Call {
    anneal: bool,
    time: f64,
    density: Vec<f64>,
    strain: Vec<Tensor>,
    stretch: Vec<Tensor>,
}

impl Call {
    pub fn single(time: f64, strain: Tensor, stretch: Tensor) -> Self {
        Self { anneal: false, time, density: vec![DENSITY], strain: vec![strain], stretch: vec![stretch] }
    }
}

fn in_vumat_order(tensor: &Tensor, n: usize) -> Vec<f64> {
    [(0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (0, 2)][..n].iter().map(|&pair| tensor[pair]).collect()
}

pub fn input(props: &[f64], n: usize, stress: &Tensor, calls: &[Call]) -> String {
    let block = |tensors: &[Tensor]| -> String {
        (0..n)
            .map(|a| list(&tensors.iter().map(|tensor| in_vumat_order(tensor, n)[a]).collect::<Vec<_>>()))
            .collect()
    };
    let points = calls[0].density.len();
    let mut input = format!(
        "{points} {} {}\n{} {} {}\n",
        n - 3,
        props.len(),
        list(props),
        block(&vec![*stress; points]),
        calls.len()
    );
    for call in calls {
        input += &format!(
            "{} {} {} {} {}\n",
            u8::from(call.anneal),
            call.time,
            list(&call.density),
            block(&call.strain),
            block(&call.stretch)
        );
    }
    input
}

/// 43 points whose histories turn by about a radian in each increment, against the UMAT with the whole F.
fn compare(host: &Program, specimen: &Specimen, n: usize, shell: bool, tolerance: f64) {
    let props = [&specimen.props[..], &[703.0, f64::from(shell)]].concat();
    let mut points = vec![if shell { Umat::plane_stress(&props) } else { Umat::new(&props) }; 43];
    let paths: Vec<_> = (0..43).map(|seed| history(seed, specimen, 4, n == 4)).collect();
    let thickness = |point: &Umat| if shell { point.thickness_strain() } else { 0.0 };
    let volume = |point: &Umat| point.dfgrd0.determinant() * thickness(point).exp();
    let (mut calls, mut expected) = (vec![], vec![]);
    for step in 0..4 {
        let mut call =
            Call { anneal: false, time: 1.0 + step as f64, density: vec![], strain: vec![], stretch: vec![] };
        for (point, path) in points.iter_mut().zip(&paths) {
            let f = rotation([f64::from(n == 6), 0.0, 1.0].map(|angle| angle * step as f64)) * path[step];
            let (before, turn) = (point.clone(), f * inverse(&stretch(&f)));
            let [a, b, c, ..] = point.step(&f, 1.0);
            let stress = symmetric(if shell { [a, b, 0.0, c, 0.0, 0.0] } else { point.stress });
            let energies = [point.sse + point.spd, point.spd].map(|energy| energy * volume(point) / DENSITY);
            let thinning = thickness(point) - thickness(&before);
            expected.push((
                in_vumat_order(&(turn.transpose() * stress * turn), n),
                point.statev[..10].to_vec(),
                energies,
                thinning,
            ));
            call.density.push(2.0 * DENSITY / (volume(&before) + volume(point)));
            call.strain.push(Tensor::zeros());
            call.stretch.push(stretch(&f));
        }
        calls.push(call);
    }
    let (output, warnings) = host.numbers(&input(&props, n, &Tensor::zeros(), &calls));
    assert!(warnings.is_empty() && output.len() == expected.len() * (n + 43), "{warnings}");
    for (record, (stress, state, energies, thinning)) in output.chunks(n + 43).zip(expected) {
        assert_close!(record[..n].to_vec(), stress, tolerance, "{}", specimen.name);
        // Relative to the strain, since a point may have barely yielded.
        assert_close!(
            [&record[n..n + 10], &[specimen.step]].concat(),
            [state, vec![specimen.step]].concat(),
            tolerance,
            "{}",
            specimen.name
        );
        assert_close!(record[n + 40..n + 42].to_vec(), energies, tolerance, "{}", specimen.name);
        assert!((record[n + 42] - thinning).abs() <= tolerance * specimen.step, "{}", specimen.name);
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn it_equals_the_umat_for_solids_plane_strain_and_shells_under_large_rotations() {
    for specimen in every_sheet().into_iter().filter(|specimen| !specimen.has(802)) {
        compare(&DOUBLE, &specimen, 4, true, 1e-9);
        if !specimen.has(206) {
            compare(&DOUBLE, &specimen, 4, false, 1e-9);
            compare(&DOUBLE, &specimen.with(TURNED), 6, false, 1e-9);
        }
    }
}

/// A strain resolved to 1e-7 is a stress resolved to 1e-7 E, about 1e-4 of the yield stress.
#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn single_precision_is_right_to_its_resolution_of_strain() {
    let (host, specimen) = (host("real"), Specimen { name: "Hill", props: hill_steel(), step: 0.02 });
    compare(&host, &specimen, 6, false, 5e-4);
    compare(&host, &specimen, 4, true, 5e-4);
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn the_start_up_call_is_elastic_and_keeps_the_state() {
    // λ = μ = 80 GPa.
    let props = [101.0, 200e3, 0.25, 301.0, 100.0, 0.0, 703.0, 1.0];
    let strain = symmetric([0.01, 0.0, 0.02, 0.001, 0.002, 0.003]);
    let run = |n| {
        DOUBLE
            .numbers(&input(&props, n, &Tensor::zeros(), &[Call::single(0.0, strain, Tensor::identity())]))
            .0
    };
    assert_close!(
        run(6)[..46].to_vec(),
        [&[4000.0, 2400.0, 5600.0, 160.0, 480.0, 320.0][..], &[0.0; 40]].concat(),
        1e-14
    );
    assert_close!(run(4)[..4].to_vec(), [6400.0 / 3.0, 1600.0 / 3.0, 0.0, 160.0], 1e-14);
    assert_close!([run(4)[46]], [-0.01 / 3.0], 1e-14);
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn annealing_resets_the_state_and_an_initial_stress_is_kept() {
    let (zero, identity, stress) =
        (Tensor::zeros(), Tensor::identity(), symmetric([100.0, 0.0, -50.0, 10.0, 20.0, 30.0]));
    let calls = [
        Call::single(1.0, zero, identity),
        Call::single(2.0, zero, stretch(&shear(0.1))),
        Call { anneal: true, ..Call::single(3.0, zero, identity) },
    ];
    let (output, _) = DOUBLE.numbers(&input(&hill_steel(), 6, &stress, &calls));
    assert_close!(output[..6].to_vec(), in_vumat_order(&stress, 6), 1e-11);
    assert!(output[49 + 6] > 0.0 && output[98..98 + 46] == [0.0; 46]);
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn four_undeclared_components_warn_and_a_failure_stops_the_job() {
    let calls = [1.0, 2.0].map(|time| Call::single(time, Tensor::zeros(), Tensor::identity()));
    assert_eq!(DOUBLE.numbers(&input(&steel(), 4, &Tensor::zeros(), &calls)).1.matches("703, 1").count(), 1);

    let output = DOUBLE.run(&input(
        &steel(),
        6,
        &Tensor::zeros(),
        &[Call::single(1.0, Tensor::zeros(), -Tensor::identity())],
    ));
    assert!(output.status.code() == Some(3) && text(&output.stdout).contains("XPLB_EXIT"));
    assert!(
        text(&output.stderr).contains("material SHEET: point 1 of a block: the increment cannot be done")
    );
}

/// The host's elements have the length 1, so the status falls where γ passes 0.01 + uf.
#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn the_status_is_one_from_the_start_and_zero_for_good_after_failure() {
    let props = [101.0, 2e5, 0.3, 301.0, 400.0, 0.0, 651.0, 1.0, 0.0101, 0.0, 661.0, 0.05];
    let pull = |step: i32| {
        let strain = 1e-3 * f64::from(step.min(200 - step));
        Call::single(step.into(), Tensor::zeros(), diagonal([strain, -0.5 * strain, -0.5 * strain]).exp())
    };
    let (output, _) =
        DOUBLE.numbers(&input(&props, 6, &Tensor::zeros(), &(0..200).map(pull).collect::<Vec<_>>()));
    let records: Vec<_> = output.chunks(49).collect();
    let (living, dead) = records.split_at(records.iter().position(|record| record[6 + 13] != 1.0).unwrap());
    assert!(living.len() > 1 && (0.0601..0.062).contains(&dead[0][6]), "{:?}", dead[0]);
    assert!(dead.iter().all(|record| record[..6] == [0.0; 6] && record[6 + 13] == 0.0));
}
