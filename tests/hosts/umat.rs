//! The UMAT shim, in a host that follows Abaqus/Standard's documented conventions.

use std::sync::LazyLock;

use logplast_support::abi::Umat;
use logplast_support::driver::{follow, history};
use logplast_support::materials::*;
use logplast_support::meshes::ramp;
use logplast_support::tensors::*;
use logplast_support::{assert_close, difference, repository};

use crate::fortran::{Program, list, text};

const SOURCES: [&str; 2] = ["tests/fortran/standard_host.f90", "fortran_shim/umat.f"];
/// With its symbols exported, as those of Abaqus's libraries are.
pub static HOST: LazyLock<Program> = LazyLock::new(|| Program::build(&SOURCES, &[], &["-rdynamic"]));
pub const RECORD_LEN: usize = 9 + 9 + 6 + 40 + 1;

pub fn start(axes: &Tensor) -> Vec<f64> {
    [axes.as_slice(), Tensor::identity().as_slice(), &[0.0; 47]].concat()
}

/// `header` is the name, NDI, NSHR and whether there is an orientation.
pub fn input(header: &str, props: &[f64], record: &[f64], path: &[Tensor]) -> String {
    let gradients: String = path.iter().map(|f| list(f.as_slice()) + "\n").collect();
    format!(
        "{header} {}\n{} {} {}\n{gradients}",
        props.len(),
        list(props),
        path.len(),
        list(&record[..RECORD_LEN])
    )
}

pub fn global_stress(output: &[f64]) -> [f64; 6] {
    components(&Tensor::from_column_slice(&output[RECORD_LEN..]))
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn block_702_gives_the_global_answer_in_a_turning_basis_and_across_a_restart() {
    let (axes, path) = (rotation([0.3, -0.5, 0.8]), ramp(&Tensor::identity(), &shear(2.0), 400));
    for material in [steel(), [ORTHOTROPIC, HILL, VOCE, CHABOCHE].concat(), soft()] {
        let expected =
            follow(Umat::new(&[&material[..], &[701.0], &axes.as_slice()[..6]].concat()), &path).stress;
        let props = [&material[..], &[702.0, 1.0]].concat();
        let (whole, warnings) = HOST.numbers(&input("STEEL 3 3 T", &props, &start(&axes), &path));
        assert_close!(global_stress(&whole), expected, 1e-5);
        assert_eq!(warnings, "");

        let (saved, _) = HOST.numbers(&input("STEEL 3 3 T", &props, &start(&axes), &path[..170]));
        assert_eq!(HOST.numbers(&input("STEEL 3 3 T", &props, &saved, &path[170..])).0, whole);

        let (wrong, warnings) = HOST.numbers(&input("STEEL 3 3 T", &material, &start(&axes), &path));
        assert!(difference(&global_stress(&wrong), &expected) > 1e-2, "the trap is real");
        assert_eq!(warnings.matches("add \"702, 1\"").count(), 1, "{warnings}");
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn block_702_also_follows_plane_elements() {
    let (axes, path) = (rotation([0.0, 0.0, 0.8]), ramp(&Tensor::identity(), &shear(2.0), 400));
    let props = [&hill_steel()[..], &[702.0, 1.0]].concat();
    let global = [&hill_steel()[..], &[701.0], &axes.as_slice()[..6]].concat();
    let [s11, s22, s12, ..] = follow(Umat::plane_stress(&global), &path).stress;
    for (header, expected) in
        [("A 3 1 T", follow(Umat::new(&global), &path).stress), ("A 2 1 T", [s11, s22, 0.0, s12, 0.0, 0.0])]
    {
        assert_close!(
            global_stress(&HOST.numbers(&input(header, &props, &start(&axes), &path)).0),
            expected,
            1e-5
        );
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn every_law_runs_from_the_identity_with_traps_on_and_block_702_does_no_harm_without_an_orientation() {
    for specimen in every_sheet().into_iter().filter(|specimen| !specimen.has(802)) {
        let (plane, identity) = (specimen.has(206), Tensor::identity());
        let stretched = diagonal([1.0 + specimen.step, 1.0, 1.0]);
        let path = [vec![identity, stretched, stretched], history(1, &specimen, 4, plane)].concat();
        let point = follow(
            if plane { Umat::plane_stress(&specimen.props) } else { Umat::new(&specimen.props) },
            &path,
        );
        let props = [&specimen.props[..], &[702.0, 1.0]].concat();
        let (output, warnings) =
            HOST.numbers(&input(if plane { "A 2 1 F" } else { "A 3 3 F" }, &props, &start(&identity), &path));
        assert_close!(
            output[18..64].to_vec(),
            [&point.stress[..], &point.statev].concat(),
            1e-12,
            "{}",
            specimen.name
        );
        assert_eq!(warnings, "");
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn an_inverted_increment_is_a_silent_cutback_even_with_traps_on() {
    let output = HOST.run(&input(
        "A 3 3 F",
        &steel(),
        &start(&Tensor::identity()),
        &[diagonal([1.0, 0.0, 1.0]), diagonal([-0.5, 1.0, 1.0])],
    ));
    assert!(
        output.status.success()
            && output.stderr.is_empty()
            && text(&output.stdout).starts_with("cutback\ncutback\n")
    );
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_bad_card_stops_the_job_through_xit_or_without_it() {
    let bad = input("SOFT 3 3 F", &[101.0, 1.0, 0.7], &start(&Tensor::identity()), &[shear(0.1)]);
    for (output, code) in [(HOST.run(&bad), 3), (Program::build(&SOURCES, &[], &[]).run(&bad), 201)] {
        assert_eq!(output.status.code(), Some(code));
        assert!(
            text(&output.stderr)
                .contains("material SOFT, element 7, point 3: block 101 (isotropic elasticity): nu is 0.7")
        );
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn logplast_runs_beside_a_umat_of_the_users_own() {
    let renamed = std::fs::read_to_string(repository(SOURCES[1]))
        .unwrap()
        .replace("subroutine umat", "subroutine logp");
    let sources = [SOURCES[0], "examples/fortran/two_materials.f", "tests/fortran/own_umat.f"];
    let program = Program::build(&sources, &[("logp.f", &renamed)], &[]);
    let stress = |header| {
        global_stress(
            &program.numbers(&input(header, &steel(), &start(&Tensor::identity()), &[shear(0.1)])).0,
        )
    };
    assert_close!(stress("LOGPLAST-STEEL 3 3 F"), Umat::new(&steel()).after(&shear(0.1)).stress, 1e-14);
    assert_eq!(stress("RUBBER 3 3 F"), [42.0; 6]);
}
