//! Installing logplast, and using it from outside the checkout.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use logplast_support::calculix::{Job, card};
use logplast_support::meshes::grid;
use logplast_support::{assert_close, repository, run};
use tempfile::TempDir;

/// Runs a shell script in a folder, without the test runner's own library path. `$CACHE` keeps cargo's
/// builds from one run to the next.
#[track_caller]
fn shell(folder: &Path, script: &str) -> String {
    let mut command = Command::new("bash");
    command
        .args(["-euo", "pipefail", "-c", script])
        .current_dir(folder)
        .env_remove("LD_LIBRARY_PATH")
        .env_remove("CARGO_TARGET_DIR");
    // What is tested here is the packaging, so the kernel is left unoptimised, which builds ten times as fast.
    command.env("CARGO_PROFILE_DEV_OPT_LEVEL", "0").env("CARGO_PROFILE_DEV_DEBUG", "false");
    command.env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0").env("CARGO_PROFILE_RELEASE_DEBUG_ASSERTIONS", "true");
    command.env("REPOSITORY", repository("")).env("CACHE", repository("target/consumers"));
    run(command.env("CFLAGS", "-Wall -Wextra -Werror").env("FFLAGS", crate::fortran::WARNINGS.join(" ")))
}

/// A folder whose `origin` is a git repository of the working tree.
fn with_origin() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    shell(
        folder.path(),
        r#"mkdir origin; tar -C "$REPOSITORY" --exclude=target --exclude=.git --exclude=build --exclude=fuzz -c . | tar -C origin -x
           cd origin; git init -q -b main; git add -A; git -c user.name=test -c user.email=test@example.org commit -qm test"#,
    );
    folder
}

#[track_caller]
fn build_and_run_consumers(folder: &Path, examples: &str, options: &str) {
    shell(folder, &format!("cmake -S {examples}/consumer -B consumer {options}; cmake --build consumer"));
    assert!(shell(folder, "consumer/shear").contains("ok: a batch"));
    assert_eq!(shell(folder, "consumer/cyclic").lines().count(), 451);
}

#[track_caller]
fn assert_lean(library: PathBuf) {
    let symbols = run(Command::new("nm")
        .args(["-D", "--defined-only", "--format=just-symbols"])
        .arg(&library)
        .env("LC_ALL", "C"));
    assert_eq!(symbols, include_str!("../data/symbols.txt"));
    let dynamic = run(Command::new("readelf").arg("-d").arg(&library));
    let needed: Vec<_> = dynamic.lines().filter(|line| line.contains("NEEDED")).collect();
    let runtime = ["[libc.so", "[libm.so", "[libgcc_s.so", "[ld-linux", "[libdl.so", "[libpthread.so"];
    assert!(
        !needed.is_empty() && needed.iter().all(|line| runtime.iter().any(|name| line.contains(name))),
        "{needed:?}"
    );
}

#[test]
#[ignore = "SKIPPED: run scripts/release"]
fn the_shared_library_exports_only_its_documented_symbols_and_needs_only_the_c_runtime() {
    assert_lean(repository("target/release/liblogplast.so"));
    let (header, manual) = (include_str!("../../include/logplast.h"), include_str!("../../docs/library.md"));
    for symbol in include_str!("../data/symbols.txt").lines() {
        assert!(
            header.contains(&format!("{symbol}(")) && manual.contains(&format!("`{symbol}`")),
            "{symbol}"
        );
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/release"]
fn an_installed_tree_serves_cmake_pkg_config_calculix_and_cpack() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    shell(
        here,
        r#"cmake -S "$REPOSITORY" -B build -DLOGPLAST_CARGO_DIR="$CACHE/install" -DCMAKE_INSTALL_LIBDIR=lib -DLOGPLAST_CALCULIX=ON
           cmake --build build
           cmake --build build >again.log 2>&1; if grep Compiling again.log; then exit 1; fi
           cmake --install build --prefix "$PWD/staged"; (cd build; cpack; mv *.deb *.tar.gz ..); rm -r build; mv staged prefix"#,
    );
    assert_lean(here.join("prefix/lib/libLOGPLAST.so"));
    assert!(shell(here, "readelf -d prefix/lib/liblogplast.so").contains("soname: [liblogplast.so.0]"));
    assert!(shell(here, "nm -D prefix/lib/liblogplast_umat.so").contains(" T umat_\n"));
    assert!(shell(here, "prefix/bin/logplast --version").contains(env!("CARGO_PKG_VERSION")));
    shell(
        here,
        "ls $(prefix/bin/logplast paths library)/libLOGPLAST.so $(prefix/bin/logplast paths shims)/vumat.for",
    );
    shell(here, "prefix/bin/logplast behaviour prefix/share/logplast/examples/steel.toml -o libsteel.so");
    for listing in [shell(here, "dpkg-deb -c logplast_*.deb"), shell(here, "tar -tf logplast-[0-9]*.tar.gz")]
    {
        let files = [
            "lib/libLOGPLAST.so",
            "lib/liblogplast.a",
            "logplast.h",
            "fortran_shim/vumat.f",
            "bin/logplast",
            "logplast.pc",
        ];
        assert!(files.iter().all(|file| listing.contains(file)) && !listing.contains("ccx-"), "{listing}");
    }
    for listing in
        [shell(here, "dpkg-deb -c logplast-calculix*.deb"), shell(here, "tar -tf logplast-calculix*.tar.gz")]
    {
        let files = ["bin/ccx-logplast", "NOTICE", "COPYING", "source.tar.gz"];
        assert!(files.iter().all(|file| listing.contains(file)) && !listing.contains(".so"), "{listing}");
    }
    let source = shell(here, "tar -tf prefix/share/doc/logplast-calculix/source.tar.gz");
    assert!(source.contains("src/resultsmech.f") && source.contains("calculix/edits.sh"));

    build_and_run_consumers(here, "prefix/share/logplast/examples", "-DCMAKE_PREFIX_PATH=$PWD/prefix");
    shell(
        here,
        "cc prefix/share/logplast/examples/c/shear.c $(PKG_CONFIG_PATH=prefix/lib/pkgconfig pkg-config --cflags --libs logplast) -lm
         LD_LIBRARY_PATH=prefix/lib ./a.out",
    );

    // A unit cube that flows at a Kirchhoff stress of 400 carries 400 over its stretch.
    let deck = format!(
        "{}*MATERIAL,NAME=@LOGPLAST_CCX@STEEL\n{}*SOLID SECTION,ELSET=EALL,MATERIAL=@LOGPLAST_CCX@STEEL\n\
         *BOUNDARY\nX0,1\nY0,2\nZ0,3\n*STEP,NLGEOM\n*STATIC\n0.25,1\n*BOUNDARY\nX1,1,1,0.1\n\
         *NODE PRINT,NSET=X1,TOTALS=ONLY\nRF\n*END STEP\n",
        grid("C3D8", &[1, 1, 1]),
        card(&[101.0, 2e5, 0.3, 301.0, 400.0, 0.0])
    );
    let results = Job::with_program(&deck, &here.join("prefix/bin/ccx-logplast")).run();
    assert_close!([results.last("total force").rows[0][0]], [400.0 / 1.1], 1e-4);
}

#[test]
#[ignore = "SKIPPED: run scripts/release"]
fn fetch_content_from_a_git_url() {
    let folder = with_origin();
    build_and_run_consumers(
        folder.path(),
        "origin/examples",
        "-DLOGPLAST_GIT_URL=file://$PWD/origin -DLOGPLAST_CARGO_DIR=$CACHE/fetched",
    );
}

/// In a debug build and on a thread with Rust's default stack, where unoptimised lanes need the most.
#[test]
#[ignore = "SKIPPED: run scripts/release"]
fn a_cargo_git_dependency_and_cargo_package() {
    let folder = with_origin();
    let main = r#"fn main() {
        let work = || {
            let material = logplast::Material::new(&[101.0, 2e5, 0.3, 204.0, 4.0, 110.0, 1e9, 301.0, 3f64.sqrt() * 200.0, 0.0]).unwrap();
            let gradients = [1.0, 0.0, 0.0, 0.01, 1.0, 0.0, 0.0, 0.0, 1.0].repeat(9);
            let (mut states, mut stresses, mut tangents, mut statuses) = ([0.0; 99], [0.0; 54], [0.0; 324], [Default::default(); 9]);
            let batch = logplast::Batch::new(&gradients, &mut states, &mut stresses, &mut statuses);
            material.update_batch(batch.tangents(&mut tangents).plane_stress(true)).unwrap();
            println!("{:.1}", stresses[3]);
        };
        std::thread::spawn(work).join().unwrap();
    }"#;
    shell(
        folder.path(),
        r#"cargo new -q --vcs none user; echo "logplast = { git = 'file://$PWD/origin' }" >> user/Cargo.toml"#,
    );
    fs::write(folder.path().join("user/src/main.rs"), main).unwrap();
    assert_eq!(shell(folder.path(), r#"cd user; cargo run -q --target-dir "$CACHE/cargo""#), "200.0\n");
    shell(folder.path(), r#"cd origin; cargo package -q --package logplast --target-dir "$CACHE/cargo""#);
}
