//! Builds and runs Fortran programs against the release library.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use logplast_support::{repository, run};
use tempfile::TempDir;

/// Abaqus's argument lists have entries that nobody reads.
pub const WARNINGS: [&str; 4] = ["-Wall", "-Wextra", "-Werror", "-Wno-unused-dummy-argument"];

/// The unpacked zip, when `scripts/windows` runs these tests with its library and shims under Wine.
pub fn windows_package() -> Option<PathBuf> {
    std::env::var_os("LOGPLAST_WINDOWS").map(PathBuf::from)
}

pub struct Program(TempDir);

impl Program {
    /// From sources in the repository and `files` of its own. It traps floating-point exceptions.
    pub fn build(sources: &[&str], files: &[(&str, &str)], flags: &[&str]) -> Self {
        let (folder, package) = (tempfile::tempdir().unwrap(), windows_package());
        files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        let mut command =
            Command::new(if package.is_some() { "x86_64-w64-mingw32-gfortran" } else { "gfortran" });
        command.current_dir(&folder).args(WARNINGS);
        command.args([
            "-ffpe-trap=invalid,zero,overflow",
            "-fcheck=bounds",
            "-ffixed-line-length-132",
            "-I.",
        ]);
        command.args(sources.iter().map(|source| match &package {
            Some(package) if source.starts_with("fortran_shim") => package.join(source).with_extension("for"),
            _ => repository(source),
        }));
        command.args(files.iter().map(|file| file.0).filter(|name| !name.ends_with(".inc")));
        if let Some(package) = package {
            command.args(flags.iter().map(|flag| flag.replace("-rdynamic", "-Wl,--export-all-symbols")));
            command.args(["-static", "-fno-underscoring"]).arg(package.join("logplast.lib"));
            fs::copy(package.join("logplast.dll"), folder.path().join("logplast.dll")).unwrap();
        } else {
            let libraries = repository("target/release");
            command.args(flags).arg("-L").arg(&libraries);
            command.arg(format!("-Wl,-rpath,{}", libraries.display())).arg("-llogplast");
        }
        run(&mut command);
        Self(folder)
    }

    pub fn run(&self, input: &str) -> Output {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, input).unwrap();
        let mut command = Command::new(self.0.path().join("a.out"));
        if windows_package().is_some() {
            command = Command::new("wine");
            command.arg(self.0.path().join("a.exe"));
        }
        command.env_remove("LD_LIBRARY_PATH").stdin(file.reopen().unwrap()).output().unwrap()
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
    String::from_utf8_lossy(bytes).replace("\r\n", "\n")
}

/// For a list-directed read.
pub fn list(values: &[f64]) -> String {
    values.iter().map(|value| format!("{value:e} ")).collect()
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn the_shims_compile_in_each_form_under_the_like_of_abaquss_flags() {
    let folder = tempfile::tempdir().unwrap();
    run(Command::new(repository("scripts/shims")).arg(folder.path()));
    let include = "      implicit real (a-h, o-z)\n      parameter (j_sys_Dimension = 1, maxblk = 512)\n";
    fs::write(folder.path().join("vaba_param.inc"), include).unwrap();
    // For -fpp -auto -fPIC -fp-model precise, and /Qinit=snan /iface:cref /align:array64byte.
    let abaqus =
        "-cpp -frecursive -fPIC -ffp-contract=off -finit-real=snan -fno-underscoring -falign-commons";
    for shim in ["umat.f", "vumat.f", "umat_user.f", "umat.for", "vumat.for"] {
        let forms =
            [("", "-ffixed-line-length-72"), ("", "-ffixed-line-length-132"), ("free_form/", "-ffree-form")];
        for ((place, form), flags) in forms.into_iter().flat_map(|form| [(form, "-O0"), (form, abaqus)]) {
            let mut command = Command::new("gfortran");
            command.current_dir(&folder).args(WARNINGS).args([
                form,
                "-std=f2008",
                "-Wno-unused-parameter",
                "-I.",
                "-c",
            ]);
            run(command.args(flags.split(' ')).arg(format!("{place}{shim}")));
        }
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
