//! The sparse solver of our build, against SPOOLES.

use logplast_support::assert_close;
use logplast_support::calculix::{Job, Results, card};
use logplast_support::materials::*;
use logplast_support::meshes::{grid, notched_bar};

const FAER: &str = "using the faer solver";
const CLAMPED: &str = "*BOUNDARY\nX0,1,3\n";

fn deck(mesh: &str, steps: &str) -> String {
    let (name, constants) = ("@LOGPLAST_CCX@A", card(&[&hill_steel(), TURNED].concat()));
    format!(
        "{mesh}*MATERIAL,NAME={name}\n{constants}*DENSITY\n8e-9\n*SOLID SECTION,ELSET=EALL,MATERIAL={name}\n{steps}"
    )
}

fn bend(procedure: &str) -> String {
    format!(
        "{CLAMPED}*STEP,NLGEOM\n{procedure}\n0.25,1\n*BOUNDARY\nX1,2,2,0.5\n*NODE PRINT,NSET=X1\nU,RF\n*END STEP\n"
    )
}

fn with(deck: &str, variables: &[(&str, &str)]) -> Results {
    let mut job = Job::new(deck);
    job.command.envs(variables.iter().copied());
    job.watch(|_| {})
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn plastic_bending_and_its_frequencies_are_those_of_spooles_on_one_thread_and_two() {
    let steps = bend("*STATIC") + "*STEP,PERTURBATION\n*FREQUENCY\n4\n*END STEP\n";
    for mesh in [grid("C3D8I", &[8, 3, 2]), notched_bar([6, 2, 1])] {
        let spooles = with(&deck(&mesh, &steps), &[("LOGPLAST_SOLVER", "spooles")]).expect_success();
        assert!(!spooles.log.contains(FAER));
        for threads in ["1", "2"] {
            let ours = with(&deck(&mesh, &steps), &[("OMP_NUM_THREADS", threads)]).expect_success();
            assert!(
                ours.log.contains(&format!("{FAER}, on {threads} thread"))
                    && !ours.log.contains("spooles solver")
            );
            assert_eq!(ours.iterations(), spooles.iterations());
            let forces = |it: &Results| it.all("forces").nth(3).unwrap().values(3);
            assert_close!(forces(&ours), forces(&spooles), 1e-6);
            let frequencies = |it: &Results| it.last("EIGENVALUEOUTPUT").values(4);
            assert_close!(frequencies(&ours), frequencies(&spooles), 1e-6);
        }
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn the_deck_and_the_environment_choose() {
    let mesh = grid("C3D8", &[2, 1, 1]);
    let built_in = |steps: &str| {
        format!("{mesh}*MATERIAL,NAME=A\n*ELASTIC\n2e5,0.3\n*SOLID SECTION,ELSET=EALL,MATERIAL=A\n{steps}")
    };
    for (deck, forced, takes_faer) in [
        (deck(&mesh, &bend("*STATIC,SOLVER=SPOOLES")), "", false),
        (deck(&mesh, &bend("*STATIC,SOLVER=SPOOLES")), "faer", true),
        (deck(&mesh, &bend("*STATIC,SOLVER=PASTIX")), "", true),
        (built_in(&bend("*STATIC")), "", false),
        (built_in(&bend("*STATIC")), "faer", true),
        (built_in(&bend("*STATIC, SOLVER=Pardiso")), "", true),
    ] {
        let log = with(&deck, &[("LOGPLAST_SOLVER", forced)]).expect_success().log;
        assert_eq!(log.contains(FAER), takes_faer);
        assert_eq!(log.contains("faer in place of"), deck.contains("SOLVER=P"));
    }
    assert!(
        with(&built_in(&bend("*STATIC")), &[("LOGPLAST_SOLVER", "mumps")])
            .log
            .contains("must be faer or spooles")
    );
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_free_body_is_named_and_a_slender_one_is_solved() {
    let pull = |supports: &str, step: &str, load: &str| {
        format!(
            "*BOUNDARY\n{supports}\n{step}\n*STATIC\n*CLOAD\nX1,{load}\n*NODE PRINT,NSET=X1\nU\n*END STEP\n"
        )
    };
    for counts in [[1, 1, 1], [7, 5, 4], [20, 9, 9]] {
        for (step, cause) in [("*STEP", "nothing holds the load"), ("*STEP,NLGEOM", "A part can move freely")]
        {
            let free = with(&deck(&grid("C3D8", &counts), &pull("X0,1,1\nX0,3,3", step, "2,1")), &[]);
            assert!(!free.succeeded && free.log.contains(cause), "{counts:?} {}", free.log);
        }
        let balanced = with(&deck(&grid("C3D8", &counts), &pull("X0,1,1\nX0,3,3", "*STEP", "1,1")), &[]);
        assert!(balanced.log.contains("A part can move freely") && !balanced.log.contains("nothing holds"));
    }
    let beam = Job::new(&deck(&grid("C3D8I", &[1000, 1, 1]), &pull("X0,1,3", "*STEP", "2,1e-6"))).run();
    assert!(!beam.log.contains("singular"));
}

/// It sags by (L/2) ∛(P/EA). Its first stiffness is only rounding, which may be 1e-30 of the diagonal.
#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_slack_cable_is_not_thrown_far_beyond_its_sag() {
    let nodes: String = (0..13).map(|at| format!("{},{at},0,0\n", at + 1)).collect();
    let elements: String =
        (1..=6).map(|at| format!("{at},{},{},{}\n", 2 * at - 1, 2 * at, 2 * at + 1)).collect();
    for modulus in (18..26).map(|tens| f64::from(tens) * 1e4) {
        let (name, constants) = ("@LOGPLAST_CCX@A", card(&[101.0, modulus, 0.3]));
        let deck = format!(
            "*NODE,NSET=NALL\n{nodes}*ELEMENT,TYPE=T3D3,ELSET=EALL\n{elements}*MATERIAL,NAME={name}\n{constants}\
             *SOLID SECTION,ELSET=EALL,MATERIAL={name}\n0.0625\n*BOUNDARY\n1,1,3\n13,1,3\nNALL,2,2\n\
             *STEP,NLGEOM\n*STATIC,DIRECT\n*CLOAD\n7,3,1e-12\n*END STEP\n"
        );
        let log = with(&deck, &[]).log;
        let first = log.split("correction to disp=").nth(1).and_then(|rest| rest.split_whitespace().next());
        let sag = 6.0 * (1e-12 / (modulus * 0.0625)).cbrt();
        assert!(first.unwrap().parse::<f64>().unwrap() < 40.0 * sag, "{log}");
    }
}
