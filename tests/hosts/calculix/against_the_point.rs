//! One element under a homogeneous deformation must give the material point's answer.

use std::process::Command;

use logplast_support::abi::Umat;
use logplast_support::calculix::{Job, Results};
use logplast_support::driver::follow;
use logplast_support::materials::*;
use logplast_support::meshes::{grid, homogeneous_step, ramp};
use logplast_support::tensors::*;
use logplast_support::{assert_close, repository, run};

use super::{NAME, material};

fn target() -> Tensor {
    Tensor::new(1.05, 0.04, -0.02, -0.01, 0.97, 0.035, 0.025, -0.015, 0.985)
}

/// The model, with more keywords before the section, and options for that.
fn cube(props: &[f64], keywords: &str, options: &str) -> String {
    format!(
        "{}{}{keywords}*SOLID SECTION,ELSET=EALL,MATERIAL={NAME}{options}\n",
        grid("C3D8", &[1, 1, 1]),
        material(props)
    )
}

fn path() -> Vec<Tensor> {
    ramp(&Tensor::identity(), &target(), 10)
}

#[track_caller]
fn assert_stress(results: &Results, point: &Umat) {
    assert_close!(results.last("stresses").values(6), point.stress.repeat(8), 2e-6);
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn hill_under_a_turned_orientation() {
    let props = [ORTHOTROPIC, HILL, VOCE].concat();
    let deck = cube(&props, "*ORIENTATION,NAME=TURNED\n2,1,0.5,-1,2,0.3\n", ",ORIENTATION=TURNED");
    let results = Job::new(&(deck + &homogeneous_step(&target(), 10))).run();
    let point = follow(Umat::new(&[&props, TURNED].concat()), &path());
    assert_stress(&results, &point);
    assert_close!(results.last("state variables").values(10), point.statev[..10].repeat(8), 2e-6);
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn hill_under_a_cylindrical_orientation() {
    let deck = cube(
        &hill_steel(),
        "*ORIENTATION,NAME=RING,SYSTEM=CYLINDRICAL\n-1,-0.5,0,-1,-0.5,1\n",
        ",ORIENTATION=RING",
    );
    let results = Job::new(&(deck + &homogeneous_step(&target(), 10))).run();
    for (index, stress) in results.last("stresses").values(6).chunks(6).enumerate() {
        let [x, y] = [0, 1].map(|axis| 0.5 + (f64::from(index as u8 >> axis & 1) - 0.5) / 3f64.sqrt());
        let axes = [701.0, x + 1.0, y + 0.5, 0.0, -y - 0.5, x + 1.0, 0.0];
        assert_close!(
            stress.to_vec(),
            follow(Umat::new(&[&hill_steel()[..], &axes].concat()), &path()).stress,
            2e-6
        );
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn cycles_with_backstresses_and_with_more_than_21_constants() {
    for props in
        [[&hill_steel(), CHABOCHE].concat(), [ALUMINIUM_ELASTIC, YLD2004, SWIFT, CHABOCHE, TURNED].concat()]
    {
        let corners = [Tensor::identity(), target(), inverse(&target()), shear(0.05)];
        let steps: String = corners[1..].iter().map(|f| homogeneous_step(f, 20)).collect();
        let path: Vec<_> = corners.windows(2).flat_map(|pair| ramp(&pair[0], &pair[1], 20)).collect();
        assert_stress(&Job::new(&(cube(&props, "", "") + &steps)).run(), &follow(Umat::new(&props), &path));
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_table_of_ten_thousand_points() {
    let props =
        [STEEL_ELASTIC, &[305.0, 10_000.0], logplast_support::necking::voce_table(10_000).as_flattened()]
            .concat();
    let results = Job::new(&(cube(&props, "", "") + &homogeneous_step(&target(), 10))).run();
    assert_stress(&results, &follow(Umat::new(&steel()), &path()));
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn an_initial_stress_stays_and_one_outside_the_surface_returns() {
    for size in [1.0, 9.0] {
        let stress = [100.0, -50.0, 20.0, 30.0, -10.0, 40.0].map(|value| value * size);
        let values: String = stress.iter().map(|value| format!(",{value}")).collect();
        let initial: String = (1..=8).map(|point| format!("1,{point}{values}\n")).collect();
        let deck = cube(&hill_steel(), &format!("*INITIAL CONDITIONS,TYPE=STRESS\n{initial}"), "");
        let results = Job::new(
            &(deck + &homogeneous_step(&Tensor::identity(), 1) + &homogeneous_step(&shear(0.004), 2)),
        )
        .run();
        let point = Umat { stress, ..Umat::new(&hill_steel()) }.after(&Tensor::identity());
        assert_close!(
            results.all("stresses").next().unwrap().values(6),
            if size == 1.0 { stress } else { point.stress }.repeat(8),
            2e-6
        );
        assert_stress(&results, &follow(point, &[shear(0.002), shear(0.004)]));
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn block_120_reads_the_temperature() {
    let props = [&hill_steel()[..], &[120.0, 1e-5, 2e-5, 3e-5, 20.0]].concat();
    let step = homogeneous_step(&shear(0.001), 1).replace("*BOUNDARY", "*TEMPERATURE\nNALL,320\n*BOUNDARY");
    let results =
        Job::new(&(cube(&props, "*INITIAL CONDITIONS,TYPE=TEMPERATURE\nNALL,20\n", "") + &step)).run();
    assert_stress(&results, &Umat { dtemp: 300.0, ..Umat::new(&props) }.after(&shear(0.001)));
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_restart_goes_on_from_the_stored_state() {
    let props = [&hill_steel(), CHABOCHE].concat();
    // Two steps, so that reading the file has to skip one.
    let steps = [Tensor::identity(), target()]
        .map(|f| homogeneous_step(&f, 10).replace("*END", "*RESTART,WRITE\n*END"));
    let mut first = Job::new(&(cube(&props, "", "") + &steps.concat()));
    first.run();
    let mut second = Job::new(&format!("*RESTART,READ,STEP=2\n{}", homogeneous_step(&shear(0.05), 10)));
    std::fs::copy(first.file("job.rout"), second.file("job.rin")).unwrap();
    assert_stress(
        &second.run(),
        &follow(Umat::new(&props), &[path(), ramp(&target(), &shear(0.05), 10)].concat()),
    );
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_cutback_is_taken_and_the_job_ends_well() {
    let props = [&hill_steel()[..], &[601.0, 30.0], TURNED].concat();
    let step = homogeneous_step(&target(), 1).replace("*STATIC,DIRECT", "*STATIC");
    let results = Job::new(&(cube(&props, "", "") + &step)).run();
    assert!(results.cutbacks() > 0 && results.log.contains("requested by a material user routine"));
    let times: Vec<_> = results.all("stresses").map(|table| table.time).collect();
    let path: Vec<_> =
        times.iter().map(|&time| Tensor::identity() * (1.0 - time) + target() * time).collect();
    assert_eq!(times.last(), Some(&1.0));
    assert_stress(&results, &follow(Umat::new(&props), &path));
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_bad_card_stops_the_job_with_one_message() {
    let model = |props: &[f64]| cube(props, "", "") + &homogeneous_step(&target(), 10);
    for (deck, cause) in [
        (
            model(&[STEEL_ELASTIC, VOCE, &[202.0, 1.0, 1.0, 0.4, 1.0, 1.0, 1.0]].concat()),
            "the ratios give no convex surface",
        ),
        (model(&steel()).replace("*DEPVAR\n10", "*DEPVAR\n4"), "needs at least 10 state variables"),
        (model(&steel()).replace("*DEPVAR\n10\n", ""), "needs at least 10 state variables"),
        (model(&[&steel(), YLD2000].concat()), "plane stress only"),
    ] {
        let results = Job::new(&deck).watch(|_| {});
        assert!(!results.succeeded && results.log.matches(cause).count() == 1, "{}", results.log);
        assert!(results.log.contains("logplast: material @LOGPLAST_CCX@STEEL, element 1, point 1: "));
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_statically_linked_calculix() {
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join("ccx");
    let paths = [
        ("STAND_IN", repository("fortran_shim/umat_user.f")),
        ("LOGPLAST", repository("target/release/liblogplast.a")),
        ("OUTPUT", program.clone()),
    ];
    let mut make = Command::new("make");
    make.current_dir(repository("target/calculix/src"))
        .arg("-f")
        .arg(repository("cmake/calculix.mk"))
        .arg("ccx-static");
    run(make.args(paths.map(|(name, path)| format!("{name}={}", path.display()))));
    let deck = (cube(&hill_steel(), "", "") + &homogeneous_step(&target(), 10)).replace(NAME, "USER_STEEL");
    assert_stress(&Job::with_program(&deck, &program).run(), &follow(Umat::new(&hill_steel()), &path()));
}

/// With ν = 0 the force is τ/λ and its elastic slope (E − τ)/λ². The end of a bar carries a third of its mass.
#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_bar_that_has_flowed_vibrates_with_its_new_length() {
    let deck = cube(&[101.0, 2e5, 0.0, 301.0, 4000.0, 0.0], "*DENSITY\n8e-9\n", "")
        + "*BOUNDARY\nX0,1\nY0,2\nZ0,3\n*STEP,NLGEOM\n*CONTROLS,PARAMETERS=FIELD\n1e-7,1e-6\n*STATIC\n0.1,1\n*BOUNDARY\nX1,1,1,0.2\n*END STEP\n\
           *STEP,PERTURBATION\n*FREQUENCY\n1\n*BOUNDARY,OP=NEW\nX0,1\nNALL,2,3\n*END STEP\n";
    let square = Job::new(&deck).run().last("EIGENVALUEOUTPUT").rows[0][1];
    assert_close!([square], [3.0 * (2e5 - 4000.0) / (1.2 * 1.2 * 8e-9)], 1e-6);
}
