//! Builds and runs Fortran programs against the release library.

use std::fs;
use std::process::{Command, Output};

use logplast_support::{repository, run};
use tempfile::TempDir;

/// Abaqus's argument lists have entries that nobody reads.
pub const WARNINGS: [&str; 4] = ["-Wall", "-Wextra", "-Werror", "-Wno-unused-dummy-argument"];

pub struct Program(TempDir);

impl Program {
    /// From sources in the repository and `files` of its own. It traps floating-point exceptions.
    pub fn build(sources: &[&str], files: &[(&str, &str)], flags: &[&str]) -> Self {
        let (folder, libraries) = (tempfile::tempdir().unwrap(), repository("target/release"));
        files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        let mut command = Command::new("gfortran");
        command.current_dir(&folder).args(WARNINGS).args(flags).args([
            "-ffpe-trap=invalid,zero,overflow",
            "-fcheck=bounds",
            "-I.",
        ]);
        command.args(sources.iter().map(|source| repository(source)));
        command.args(files.iter().map(|file| file.0).filter(|name| !name.ends_with(".inc")));
        run(command
            .arg("-L")
            .arg(&libraries)
            .arg(format!("-Wl,-rpath,{}", libraries.display()))
            .arg("-llogplast"));
        Self(folder)
    }

    pub fn run(&self, input: &str) -> Output {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, input).unwrap();
        let input = file.reopen().unwrap();
        Command::new(self.0.path().join("a.out")).env_remove("LD_LIBRARY_PATH").stdin(input).output().unwrap()
    }

    /// The numbers that a successful run prints, and its standard error.
    #[track_caller]
    pub fn numbers(&self, input: &str) -> (Vec<f64>, String) {
        let output = self.run(input);
        assert!(output.status.success(), "{}", text(&output.stderr));
        (
            text(&output.stdout).split_whitespace().map(|word| word.parse().expect(word)).collect(),
            text(&output.stderr),
        )
    }
}

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// For a list-directed read.
pub fn list(values: &[f64]) -> String {
    values.iter().map(|value| format!("{value:e} ")).collect()
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn the_shims_compile_as_fixed_and_as_free_form() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("vaba_param.inc"), "      implicit real (a-h, o-z)\n").unwrap();
    for (shim, form) in ["umat", "vumat", "umat_user"]
        .into_iter()
        .flat_map(|shim| [(shim, "-ffixed-form"), (shim, "-ffree-form")])
    {
        let mut command = Command::new("gfortran");
        command.current_dir(&folder).args(WARNINGS).args([form, "-std=f2008", "-I.", "-c"]);
        run(command.arg(repository(&format!("fortran_shim/{shim}.f"))));
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn the_example_driver_reproduces_the_papers_loops() {
    let output = Program::build(
        &["fortran_shim/umat.f", "fortran_shim/logplast.f90", "examples/fortran/cyclic.f90"],
        &[],
        &[],
    )
    .run("");
    assert!(output.status.success() && output.stderr.is_empty(), "{}", text(&output.stderr));
    assert_eq!(text(&output.stdout).lines().count(), 1 + 3 * 150);
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn the_module_calls_each_function_and_a_bad_card_is_reported_once_for_all_threads() {
    let program =
        Program::build(&["fortran_shim/logplast.f90", "tests/fortran/module_user.f90"], &[], &["-fopenmp"]);
    let output = program.run("");
    let (printed, messages) = (text(&output.stdout), text(&output.stderr));
    assert!(
        output.status.success()
            && printed.contains(env!("CARGO_PKG_VERSION"))
            && printed.contains("nu is 0.7"),
        "{printed}{messages}"
    );
    assert_eq!(messages.matches("nu is 0.7").count(), 1, "{messages}");
}
