//! Jobs that give a plausible wrong number if CalculiX and its material misunderstand each other.
//! The decks are in `tests/data/calculix`.

use std::fs;

use logplast_support::calculix::{Build, Results, test_deck};
use logplast_support::{assert_close, repository};

use crate::Folder;

pub const OURS: [Build; 2] = [Build::OURS, Build::OURS_2_20];
const ALL: [Build; 4] = [Build::OURS, Build::OURS_2_20, Build::UNEDITED, Build::UNEDITED_2_20];
const CARD: &str = "*USER MATERIAL,CONSTANTS=6\n101,200000,0.3,301,250,1000,0\n*DEPVAR\n10\n";

pub fn deck(name: &str) -> String {
    fs::read_to_string(repository("tests/data/calculix").join(format!("{name}.inp"))).unwrap()
}

fn converted(deck: &str) -> String {
    let outcome = Folder::new().write("in.inp", deck).run("convert in.inp --host calculix");
    assert!(outcome.out.contains("@LOGPLAST_CCX@"), "{}", outcome.messages);
    outcome.out
}

/// As a user would type it: with none of what `convert` adds for other builds.
fn typed(deck: &str) -> String {
    let (before, rest) = deck.split_once("*MATERIAL,NAME=STEEL\n").unwrap();
    let card = converted(&format!("*MATERIAL,NAME=STEEL\n{}", rest.split_once("*SOLID").unwrap().0));
    let after = &rest[rest.find("*SOLID").unwrap()..];
    format!("{before}{card}{}", after.replace("MATERIAL=STEEL", "MATERIAL=@LOGPLAST_CCX@STEEL"))
}

fn elastic(deck: &str) -> String {
    assert!(deck.contains(CARD));
    deck.replace(CARD, "*ELASTIC\n200000,0.3\n").replace("@LOGPLAST_CCX@", "")
}

/// The deck converted in every build, and typed in ours.
fn in_every_build(name: &str) -> Vec<(Build, Results)> {
    let (converted, typed) = (converted(&deck(name)), typed(&deck(name)));
    let jobs = ALL.map(|build| (build, &converted)).into_iter().chain(OURS.map(|build| (build, &typed)));
    jobs.map(|(build, deck)| (build, build.job(deck).run())).collect()
}

fn s11(results: &Results) -> Vec<f64> {
    results.last("stresses").values(6).into_iter().step_by(6).collect()
}

#[track_caller]
pub fn assert_stops(build: Build, deck: &str, reason: &str) {
    let results = build.job(deck).watch(|_| {});
    assert!(!results.succeeded && results.log.contains(reason), "{build:?}: {}", results.log);
}

#[test]
fn check_finds_the_traps_of_other_builds() {
    for (deck, trap) in [
        (typed(&deck("contact-hard")), "first material's first constant"),
        (typed(&deck("contact-stick")), "first material's first constant"),
        (typed(&deck("rubber-first")), "turns off the NLGEOM"),
        (typed(&deck("model-change")), "add block 802"),
        (typed(&deck("initial-plastic-strain")), "add block 802"),
        (typed(&deck("peeq")), "PEEQ is not printed"),
        (typed(&deck("heating")), "state variables 2 to 7"),
        (deck("expansion-turn"), "use block 120"),
        (deck("initial-solution"), "only the first point"),
        (deck("modal-dynamic"), "crashes with any user material"),
    ] {
        let report = Folder::new().write("in.inp", deck).run("check in.inp --no-plot").out;
        assert!(report.contains(trap), "{trap}: {report}");
    }
    for name in ["contact-hard", "contact-stick", "rubber-first", "model-change", "peeq"] {
        let report = Folder::new().write("in.inp", converted(&deck(name))).run("check in.inp --no-plot").out;
        assert!(!report.contains("warning"), "{name}: {report}");
    }
}

#[test]
fn convert_says_what_changes_beyond_the_deck() {
    for (name, note) in
        [("library", "must now say MATERIAL=@LOGPLAST_CCX@STEEL"), ("orthotropic-table", "2.20 extends")]
    {
        let messages =
            Folder::new().write("in.inp", deck(name)).run("convert in.inp --host calculix").messages;
        assert!(messages.contains(note), "{messages}");
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn forces_of_contact_and_beside_rubber_are_the_built_in_models() {
    for name in ["contact-hard", "contact-stick", "rubber-first"] {
        let force = |results: &Results| results.last("total force").values(3);
        for (build, results) in in_every_build(name) {
            let original = Build { is_unedited: true, ..build }.job(&deck(name)).run();
            assert_close!(force(&results), force(&original), 1e-3, "{name} {build:?}");
        }
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn uniaxial_stresses_have_their_closed_forms() {
    let small_strain = (250.0 + 100.0) / 1.005;
    for (name, expected) in [
        ("model-change", small_strain),
        ("initial-plastic-strain", small_strain),
        ("orthotropic-table", 400.0),
    ] {
        for (build, results) in in_every_build(name) {
            assert_close!(s11(&results), [expected; 8], 1e-5, "{name} {build:?}");
        }
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_rigid_turn_changes_no_stress() {
    for build in ALL {
        for table in build.job(&deck("quarter-turn")).run().all("stresses") {
            assert_close!(table.values(6).into_iter().step_by(6).collect::<Vec<_>>(), [363.85; 8], 2e-5);
        }
    }
    for build in [Build::OURS, Build::OURS_2_20, Build::UNEDITED] {
        let stresses = build.job(&deck("expansion-turn")).run().last("stresses").values(6);
        assert!(stresses.iter().all(|stress| stress.abs() < 1e-3), "{build:?}: {stresses:?}");
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn every_point_gets_its_initial_state() {
    for build in OURS {
        assert_close!(s11(&build.job(&deck("initial-solution")).run()), [400.0; 8], 1e-6);
    }
}

/// The work of k = 300 + 1000 γ, over ρc. The built-in model gives 3.84, since its source multiplies a stress and
/// a plastic strain that are not conjugate.
#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn plastic_work_heats_an_insulated_brick() {
    let gamma = (1.05f64.ln() - 300.0 / 2e5) / 1.005;
    let rise = (300.0 * gamma + 500.0 * gamma * gamma) / (7.8e-9 * 4.6e8);
    for build in OURS {
        let results = build.job(&typed(&deck("heating"))).run();
        assert_close!(results.last("temperatures").values(1), [rise; 4], 5e-3, "{build:?}");
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn peeq_and_the_energy_are_printed() {
    let gamma = (1.1f64.ln() - 250.0 / 2e5) / 1.005;
    let deck = deck("peeq")
        .replace("PEEQ\n*EL FILE", "PEEQ,ENER\n*EL FILE")
        .replace("1,1,1e-5,1", "0.01,1,1e-5,0.01");
    let energy = |results: &Results| results.last("internal energy").values(1);
    let jobs =
        ALL.map(|build| (build, converted(&deck))).into_iter().chain(OURS.map(|build| (build, typed(&deck))));
    for (build, text) in jobs {
        let mut job = build.job(&text);
        let results = job.run();
        assert_close!(results.last("equivalent plastic strain").values(1), [gamma; 8], 1e-4, "{build:?}");
        let work = 250.0 * gamma + 500.0 * gamma * gamma + (250.0 + 1000.0 * gamma).powi(2) / 4e5;
        assert_close!(energy(&results), [work; 8], 2e-3, "{build:?}");
        let frd = fs::read_to_string(job.file("job.frd")).unwrap();
        let first_node = frd.rsplit_once(" -4  PE ").unwrap().1.lines().find(|line| line.starts_with(" -1"));
        assert_close!([first_node.unwrap()[13..].trim().parse().unwrap()], [gamma], 1e-4, "{build:?}");
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_modes_stress_is_linear_in_its_shape() {
    for (build, results) in in_every_build("mode-stress") {
        let largest = |results: &Results| s11(results).into_iter().fold(0.0, f64::max);
        let original = Build { is_unedited: true, ..build }.job(&deck("mode-stress")).run();
        assert_close!([largest(&results)], [largest(&original)], 2e-3, "{build:?}");
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn linear_procedures_give_the_elastic_materials_results() {
    let modal = deck("modal-dynamic");
    let dynamic = "*STEP,INC=1000\n*MODAL DYNAMIC\n1e-4,1.5e-3\n";
    let with = |procedure: &str| modal.replace(dynamic, procedure).replace(",FREQUENCY=15", "");
    for (deck, title) in [
        (deck("buckle"), "BUCKLING"),
        (modal.clone(), "displacements"),
        (modal.clone(), "stresses"),
        (with("*STEP\n*STEADY STATE DYNAMICS\n100,200,2\n"), "stresses"),
        (with("*STEP,PERTURBATION\n*STATIC\n"), "stresses"),
    ] {
        for build in OURS {
            let [ours, theirs] = [&deck, &elastic(&deck)].map(|deck| build.job(deck).run());
            let count = match title {
                "stresses" => 6,
                "displacements" => 3,
                _ => 1,
            };
            assert_close!(
                ours.last(title).values(count),
                theirs.last(title).values(count),
                1e-4,
                "{title} {build:?}"
            );
        }
    }
}

/// Why those decks have C3D20: one C3D20R across a section has modes without stiffness, and rounding decides.
#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn with_reduced_integration_even_the_elastic_buckling_factor_is_noise() {
    let factor = |young: &str| {
        let deck = elastic(&deck("buckle")).replace("C3D20", "C3D20R").replace("200000", young);
        Build::UNEDITED.job(&deck).run().last("BUCKLING").values(1)[0]
    };
    let factors = ["200000", "200000.001", "200000.1", "199999.7"].map(factor);
    assert!(factors.iter().any(|factor| (factor / factors[0] - 1.0).abs() > 0.005), "{factors:?}");
}

/// CalculiX forgets the plasticity there, and would solve the last step as a linear one.
#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_general_step_after_a_linear_one_goes_on_yielding() {
    let deck = typed(&deck("peeq").replace("*SOLID", "*DENSITY\n7.8e-9\n*SOLID"));
    let last = "*STEP\n*STATIC\n*BOUNDARY\nX1,1,1,0.2\n*EL PRINT,ELSET=EALL\nPEEQ\n*END STEP\n";
    for build in OURS {
        let results = build.job(&format!("{deck}*STEP,PERTURBATION\n*FREQUENCY\n1\n*END STEP\n{last}")).run();
        let gamma = (1.2f64.ln() - 250.0 / 2e5) / 1.005;
        assert_close!(results.last("equivalent plastic strain").values(1), [gamma; 8], 1e-4, "{build:?}");
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn hourglass_control_works_in_an_explicit_step() {
    let original = deck("explicit-hourglass");
    let built_in = (Build::OURS_2_20, Build::OURS_2_20.job(&original).run());
    for (build, results) in in_every_build("explicit-hourglass").into_iter().chain([built_in]) {
        let tip = results.last("displacements").values(1);
        let unedited = Build { is_unedited: true, ..build }.job(&original).run();
        assert_close!(tip, unedited.last("displacements").values(1), 1e-4, "{build:?}");
        assert!(!build.is_old || (tip[0] - 0.043).abs() < 5e-4, "{tip:?}");
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn what_cannot_be_right_stops_the_job() {
    for build in ALL {
        assert_stops(build, &deck("explicit-failure"), "cannot cut back");
    }
    for build in OURS {
        assert_stops(build, &deck("block-per-line"), "needs 8 numbers");
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn the_built_in_single_crystal_is_unharmed() {
    let [ours, theirs] =
        [Build::OURS_2_20, Build::UNEDITED_2_20].map(|build| build.job(&test_deck("sc123")).run());
    assert!(ours.dat == theirs.dat && !ours.tables.is_empty());
}

/// Its second step puts a moment on a beam that has already turned, and no material converges well there.
#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn rot3_stops_with_the_built_in_model_too_and_ends_if_newton_may_wander() {
    let deck = test_deck("rot3").replace("*DENSITY", "*PLASTIC\n1e20,0\n*DENSITY");
    assert_stops(
        Build::UNEDITED,
        &deck.replace("*STATIC\n", "*STATIC\n0.25,1,1e-5,0.25\n"),
        "too many cutbacks",
    );
    let patient = deck.replace("*STATIC", "*CONTROLS,PARAMETERS=TIME INCREMENTATION\n50,50,50,100\n*STATIC");
    let [ours, theirs] = [converted(&patient), patient].map(|deck| Build::OURS.job(&deck).run());
    let deflection = |results: &Results| [results.last("displacements").rows[4][2]];
    assert_close!(deflection(&ours), deflection(&theirs), 0.01);
}

/// As shipped, their elastic strains are 10 %, where each stored energy gives another vibration.
#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn contact8_and_contact9_agree_at_a_small_thermal_strain() {
    for name in ["contact8", "contact9"] {
        let deck = test_deck(name)
            .replace("60.E-6", "6.E-8")
            .replace("*END STEP", "*NODE PRINT,NSET=NALL\nU\n*END STEP");
        let ours = Build::OURS.job(&converted(&deck.replace("*DENSITY", "*PLASTIC\n1e20,0\n*DENSITY"))).run();
        let theirs = Build::UNEDITED.job(&deck).run();
        assert_close!(ours.last("displacements").values(3), theirs.last("displacements").values(3), 0.01);
    }
}
