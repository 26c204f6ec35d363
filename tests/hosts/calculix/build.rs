//! Our edits of CalculiX's source, and the restart files of the released build.

use std::fs;
use std::process::Command;

use logplast_support::abi::Umat;
use logplast_support::calculix::Build;
use logplast_support::driver::follow;
use logplast_support::materials::*;
use logplast_support::meshes::{homogeneous_step, ramp};
use logplast_support::tensors::{Tensor, shear};
use logplast_support::{assert_close, repository};

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn an_edit_that_misses_or_hits_too_much_fails_and_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (file, source) = (folder.path().join("a.f"), "      real*8 x(21)\n!     x(21)\n      y=x(21)\n");
    fs::write(&file, source).unwrap();
    let edit = |pattern: &str, text: &str| {
        let mut perl = Command::new("perl");
        perl.arg(repository("calculix/edit.pl")).arg("replace").arg(&file).args(["1", pattern, text]);
        (perl.output().unwrap().status.success(), fs::read_to_string(&file).unwrap())
    };
    for (pattern, text) in [(r"x\(21\)", "z"), (r"x\(22\)", "z"), ("y=", &*"y".repeat(70))] {
        assert_eq!(edit(pattern, text), (false, source.to_owned()));
    }
    assert_eq!(edit("y=", "z="), (true, source.replace("y=", "z=")));
}

/// The released build wrote the file, after shearing a cube of Hill's steel with backstresses by 0.05.
#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_restart_file_of_version_1_goes_on_in_2_20_and_is_refused_by_later_ones() {
    let job = |build: Build| {
        let mut job = build.job(&format!("*RESTART,READ\n{}", homogeneous_step(&shear(-0.02), 10)));
        fs::copy(repository("tests/data/calculix/version-1.rin"), job.file("job.rin")).unwrap();
        job.watch(|_| {})
    };
    let path = [ramp(&Tensor::identity(), &shear(0.05), 10), ramp(&shear(0.05), &shear(-0.02), 10)].concat();
    let point = follow(Umat::new(&[&hill_steel(), CHABOCHE].concat()), &path);
    let stresses = job(Build::OURS_2_20).expect_success().last("stresses").values(6);
    assert_close!(stresses, point.stress.repeat(8), 2e-6);
    if Build::OURS.program() != Build::OURS_2_20.program() {
        let refused = job(Build::OURS);
        assert!(!refused.succeeded && refused.log.contains("--version 2.20"), "{}", refused.log);
    }
}
