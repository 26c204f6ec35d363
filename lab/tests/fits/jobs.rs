//! `fit job`, on tests that CalculiX has computed with known constants.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use logplast_lab::definition::Definition;
use logplast_lab::fit::{Fit, Given, Task, job};
use logplast_lab::material_file;
use logplast_support::assert_close;
use logplast_support::calculix::{Build, Job};
use tempfile::TempDir;

use crate::fitted;
use crate::necks::bar_deck;

const KNOWN: [f64; 10] = [101.0, 2e5, 0.3, 302.0, 400.0, 200.0, 15.0, 300.0, 654.0, 250.0];
const START: [f64; 10] = [101.0, 2e5, 0.3, 302.0, 400.0, 120.0, 15.0, 600.0, 654.0, 900.0];

/// Two bars with their curves. Each breaks where the job itself has summed ω to 1.
fn experiments() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    let mut plan = "material = \"start.toml\"\n[constants]\nvoce.Q = [50, 400]\nvoce.H = [0, 1000]\ncockcroft_latham.Wc = [10, 2000]\n".to_owned();
    let omega = logplast::Material::new(&KNOWN)
        .unwrap()
        .state_names(false)
        .iter()
        .position(|it| it.starts_with("OMEGA"))
        .unwrap();
    for (name, taper) in [("smooth", 0.02), ("waisted", 0.2)] {
        let deck = |props| bar_deck(props, &[3.0], 5.0, taper, [2, 4, 0], 0.45).replace("0.0125", "0.025");
        let results =
            Job::new(&deck(&KNOWN).replace("*END STEP", "*EL PRINT,ELSET=EALL\nSDV\n*END STEP")).run();
        let rows =
            results.all("total force").map(|it| format!("{},{}\n", 4.5 * it.time, 0.18 * it.rows[0][1]));
        write(
            &format!("{name}.csv"),
            &format!("Extension (mm),Force (kN)\n0,0\n{}", rows.collect::<String>()),
        );
        let damage: Vec<_> = results
            .all("internal state")
            .map(|it| (it.time, it.rows.iter().map(|row| row[2 + omega]).fold(0.0, f64::max)))
            .collect();
        let whole = damage.iter().position(|it| it.1 >= 1.0).unwrap();
        let (before, last) = (damage[whole - 2], damage[whole - 1]);
        let fracture = 4.5 * (last.0 + (last.0 - before.0) * (1.0 - last.1) / (last.1 - before.1));

        let (mesh, rest) =
            deck(&START[..8]).split_once("*MATERIAL").map(|it| (it.0.to_owned(), it.1.to_owned())).unwrap();
        write(&format!("{name}.msh"), &mesh);
        write(&format!("{name}.inp"), &format!("*INCLUDE,INPUT={name}.msh\n*MATERIAL{rest}"));
        plan += &format!(
            "[[test]]\ndeck = \"{name}.inp\"\ndata = \"{name}.csv\"\nfracture = {fracture}\n\
            force = {{ set = \"Y1\", direction = 2, factor = 0.18 }}\ndisplacement = {{ set = \"Y1\", direction = 2, factor = 2 }}\n"
        );
    }
    write("start.toml", &material_file::write(&Definition::from_props("m", &START).unwrap()));
    write("plan.toml", &plan);
    folder
}

/// With a program that logs each run, and stops the one that `fails` counts to.
fn fit(folder: &Path, fails: usize) -> (Option<Fit>, String) {
    let (program, log) = (folder.join("ccx"), folder.join("runs.log"));
    let script = format!(
        "#!/bin/sh\necho >>'{0}'\nif [ $(wc -l <'{0}') -ge {fails} ] && mkdir '{0}.{fails}'; then exit 9; fi\nexec '{1}' \"$@\"\n",
        log.display(),
        Build::OURS.program().display()
    );
    fs::write(&program, script).unwrap();
    fs::set_permissions(&program, fs::Permissions::from_mode(0o755)).unwrap();
    let options = job::Options { calculix: Some(program), runs: None };
    match job::Plan::read(&folder.join("plan.toml")) {
        Ok(plan) => fitted(&Task::Job(plan, options), &Given::default()),
        Err(error) => (None, format!("{error:#}")),
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn two_specimens_give_back_hardening_and_failure_despite_a_failed_run_and_none_is_run_twice() {
    let folder = experiments();
    let runs = || fs::read(folder.path().join("runs.log")).unwrap().len();
    // The seventh run belongs to the first step.
    let (found, said) = fit(folder.path(), 7);
    assert!(said.contains("a step is rejected"), "{said}");
    for (found, known) in found.expect(&said).definition.props().into_iter().zip(KNOWN) {
        assert_close!([found], [known], 0.02, "{said}");
    }

    let (again, _) = fit(folder.path(), 9999);
    let count = runs();
    assert_eq!(again.unwrap().material_file(), fit(folder.path(), 9999).0.unwrap().material_file());
    assert_eq!(runs(), count);

    let plan = fs::read_to_string(folder.path().join("plan.toml")).unwrap();
    for (old, new, cause) in [
        ("voce.Q", "voce.q", "did you mean \"voce.Q\"?"),
        ("[50, 400]", "[150, 400]", "outside its bounds"),
        ("[50, 400]", "[400, 50]", "a lower and an upper bound"),
        ("fracture", "fractur", "plan.toml:9: unknown field"),
        ("\"Y1\", direction = 2, factor = 2", "\"NONE\", direction = 2", "check the names of the node sets"),
        ("\"Y1\", direction = 2, factor = 2", "\"Y0\", direction = 2", "displacement is zero"),
        ("factor = 0.18", "factor = 0.09", "No material is written"),
    ] {
        fs::write(folder.path().join("plan.toml"), plan.replace(old, new).replace("voce.H = [0, 1000]", "#"))
            .unwrap();
        let (found, said) = fit(folder.path(), 9999);
        assert!(found.is_none() && said.contains(cause), "{new}: {said}");
    }
}
