//! `examples/c/shear.c`, built against the shared library.

use std::path::PathBuf;
use std::process::Command;

use logplast_support::{repository, run};

/// Compiles the harness as C or as C++, with warnings as errors.
fn build(folder: &tempfile::TempDir, as_cpp: bool) -> PathBuf {
    let version = run(Command::new("rustc").arg("-vV"));
    let host = version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap();
    let mut build = cc::Build::new();
    build.target(host).host(host).opt_level(1).cargo_metadata(false).cpp(as_cpp).out_dir(folder);
    build
        .std(if as_cpp { "c++11" } else { "c99" })
        .flag("-pedantic")
        .extra_warnings(true)
        .warnings_into_errors(true);

    // Cargo leaves the library beside this test's executable.
    let (libraries, program) =
        (std::env::current_exe().unwrap().with_file_name(""), folder.path().join("shear"));
    let mut compiler = build.include(repository("include")).get_compiler().to_command();
    compiler
        .args(["-x", if as_cpp { "c++" } else { "c" }])
        .arg(repository("examples/c/shear.c"))
        .arg("-o")
        .arg(&program);
    run(compiler
        .arg("-L")
        .arg(&libraries)
        .arg(format!("-Wl,-rpath,{}", libraries.display()))
        .args(["-llogplast", "-lm"]));
    program
}

#[track_caller]
fn assert_passes(command: &mut Command) {
    let output = run(command);
    assert!(
        output.starts_with(concat!("logplast ", env!("CARGO_PKG_VERSION")))
            && output.matches("ok: ").count() == 8,
        "{output}"
    );
}

#[test]
fn passes_as_c() {
    assert_passes(&mut Command::new(build(&tempfile::tempdir().unwrap(), false)));
}

#[test]
#[ignore = "SKIPPED: needs a C++ compiler and Valgrind; scripts/test runs it"]
fn passes_as_cpp_and_under_valgrind() {
    let folder = tempfile::tempdir().unwrap();
    assert_passes(&mut Command::new(build(&folder, true)));
    assert_passes(
        Command::new("valgrind").args(["--error-exitcode=9", "--leak-check=full"]).arg(build(&folder, false)),
    );
}
