//! The C harness and the command from the Windows zip, under Wine, against the Linux build. `scripts/windows` runs these.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use logplast_support::{repository, run};

use crate::fortran::{text, windows_package};

fn package() -> PathBuf {
    windows_package().expect("run scripts/windows")
}

/// The words agree, and the numbers to the digits that a fit repeats.
#[track_caller]
fn assert_same(windows: &str, linux: &str) {
    let words = |text: &str| {
        text.split([' ', ',', '\n', '\r']).filter(|word| !word.is_empty()).map(str::to_owned).collect()
    };
    let (windows, linux): (Vec<_>, Vec<_>) = (words(windows), words(linux));
    assert!(windows.len() == linux.len() && !linux.is_empty(), "{windows:?}\n{linux:?}");
    for (windows, linux) in windows.iter().zip(&linux) {
        let close = |(a, b): (f64, f64)| (a - b).abs() <= 1e-6 * b.abs().max(1.0);
        assert!(
            windows == linux || windows.parse().ok().zip(linux.parse().ok()).is_some_and(close),
            "{windows} for {linux}"
        );
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/windows"]
fn the_c_harness() {
    let folder = tempfile::tempdir().unwrap();
    fs::copy(package().join("logplast.dll"), folder.path().join("logplast.dll")).unwrap();
    let mut compiler = Command::new("x86_64-w64-mingw32-gcc");
    compiler.current_dir(&folder).args(["-Wall", "-Wextra", "-Werror", "-I"]).arg(package());
    run(compiler.args(["examples/c/shear.c", "logplast.lib"].map(|file| package().join(file))));
    let output = run(Command::new("wine").arg(folder.path().join("a.exe")));
    assert_eq!(output.matches("ok: ").count(), 8, "{output}");
}

/// Whether it succeeded, and what it printed.
fn command(on_windows: bool, folder: &Path, arguments: &str) -> (bool, String) {
    let mut command =
        Command::new(if on_windows { "wine".into() } else { repository("target/release/logplast") });
    command.args(on_windows.then(|| package().join("logplast.exe"))).args(arguments.split(' '));
    let output = command.current_dir(folder).output().unwrap();
    (output.status.success(), text(&output.stdout) + &text(&output.stderr))
}

fn folder_with_examples() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for file in ["steel.toml", "aa2090.toml", "tension.csv", "aa2090-directions.csv"] {
        fs::copy(package().join("examples").join(file), folder.path().join(file)).unwrap();
    }
    let deck =
        fs::read_to_string(repository("tests/data/abaqus/hourglass.inp")).unwrap().replace('\n', "\r\n");
    fs::create_dir(folder.path().join("Modèle")).unwrap();
    fs::write(folder.path().join("Modèle/bar.inp"), deck).unwrap();
    fs::write(folder.path().join("job.inp"), "*INCLUDE,INPUT=Modèle\\bar.inp\r\n").unwrap();
    folder
}

#[test]
#[ignore = "SKIPPED: run scripts/windows"]
fn each_verb_gives_what_it_gives_on_linux() {
    let folder = folder_with_examples();
    for arguments in [
        "run aa2090.toml --test uniaxial --angle 30 --no-plot",
        "card steel.toml --host explicit --plane-stress",
        "check aa2090.toml",
        "convert job.inp --host abaqus",
        "fit tension tension.csv",
        "fit yield aa2090-directions.csv --surface hill --base aa2090.toml",
    ] {
        let [windows, linux] = [true, false].map(|on_windows| command(on_windows, folder.path(), arguments));
        assert!(windows.0 && linux.0, "{arguments}: {}", windows.1);
        // The size of a rounding error is itself rounding.
        let lines = |text: &str| {
            text.lines().filter(|line| !line.contains("differences")).collect::<Vec<_>>().join("\n")
        };
        assert_same(&lines(&windows.1).replace('\\', "/"), &lines(&linux.1));
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/windows"]
fn a_behaviour_describes_its_material_when_it_is_loaded() {
    let folder = folder_with_examples();
    assert!(command(true, folder.path(), "behaviour steel.toml -o steel.dll").0);
    let mut compiler = Command::new("x86_64-w64-mingw32-gcc");
    compiler.current_dir(&folder).args(["-Wall", "-Wextra", "-Werror"]);
    run(compiler.arg(repository("tests/windows/behaviour.c")));
    assert_eq!(run(Command::new("wine").arg("a.exe").current_dir(&folder)).trim(), "10 GAMMA");
}

#[test]
#[ignore = "SKIPPED: run scripts/windows"]
fn files_are_replaced_and_inputs_are_not_in_any_spelling() {
    let folder = folder_with_examples();
    let here = folder.path();
    for host in ["abaqus", "calculix"] {
        assert!(command(true, here, &format!("card steel.toml --host {host} -o Modèle\\card.inp")).0);
    }
    assert!(fs::read_to_string(here.join("Modèle/card.inp")).unwrap().contains("@LOGPLAST_CCX@"));
    for target in ["STEEL.TOML", ".\\steel.toml", "Modèle\\..\\steel.toml"] {
        let (succeeded, message) = command(true, here, &format!("card steel.toml --host abaqus -o {target}"));
        assert!(!succeeded && message.contains("is not overwritten"), "{message}");
    }
    assert!(command(true, here, "fit tension tens*.csv -o NUL").0 && !here.join("NUL").exists());
}
