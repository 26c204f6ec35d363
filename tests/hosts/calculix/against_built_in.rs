//! CalculiX's procedures and elements, with logplast and with the built-in von Mises plasticity.
//!
//! With NLGEOM the built-in model is another one: its energy is neo-Hookean, and its yield stress is a
//! Cauchy stress. The two differ by the order of the elastic strain, here up to 0.2 %.

use logplast_support::assert_close;
use logplast_support::calculix::{Build, Job, Results, card, card_at};
use logplast_support::meshes::grid;

use super::NAME;

const PROPS: [f64; 6] = [101.0, 200e3, 0.3, 301.0, 200.0, 2000.0];
const BUILT_IN: &str = "*ELASTIC\n200000,0.3\n*PLASTIC\n200,0\n2200,1\n";
const MODEL_DIFFERENCE: f64 = 5e-3;
const PRINT: &str = "*EL PRINT,ELSET=EALL\nS\n*NODE PRINT,NSET=NALL\nU\n*END STEP\n";

/// Runs a deck that says CARD for its material's constants and STEEL for its name, in both ways.
#[track_caller]
fn compare_cards(deck: &str, ours: &str, theirs: &str, tolerance: f64) -> [Results; 2] {
    compare_in(Build::OURS, deck, ours, theirs, tolerance)
}

#[track_caller]
fn compare_in(build: Build, deck: &str, ours: &str, theirs: &str, tolerance: f64) -> [Results; 2] {
    let ours = build.job(&deck.replace("=STEEL", &format!("={NAME}")).replace("CARD\n", ours)).run();
    let theirs = build.job(&deck.replace("CARD\n", theirs)).run();
    let stresses = ours.last("stresses").values(6);
    assert!(stresses.iter().any(|stress| stress.abs() > 150.0), "the job is too mild to yield");
    assert_close!(stresses, theirs.last("stresses").values(6), tolerance);
    assert_close!(ours.last("displacements").values(3), theirs.last("displacements").values(3), tolerance);
    [ours, theirs]
}

#[track_caller]
fn compare(deck: &str, tolerance: f64) -> [Results; 2] {
    compare_cards(deck, &card(&PROPS), BUILT_IN, tolerance)
}

/// A beam clamped at X0.
fn beam(keywords: &str) -> String {
    let material = format!("*MATERIAL,NAME=STEEL\nCARD\n*DENSITY\n7.8e-9\n{keywords}");
    format!(
        "{}{material}*SOLID SECTION,ELSET=EALL,MATERIAL=STEEL\n*BOUNDARY\nX0,1,3\n",
        grid("C3D8", &[6, 2, 1])
    )
}

fn step(options: &str, loads: &str) -> String {
    format!("*STEP{options}\n*STATIC,DIRECT\n0.05,1\n{loads}{PRINT}")
}

const PULL_AND_BEND: &str = "*BOUNDARY\nX1,1,1,0.06\nX1,2,2,0.15\n";

/// Here both are the same model, so they differ only by CalculiX's own convergence tolerance.
#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn steps_without_nlgeom() {
    compare(&(beam("") + &step("", PULL_AND_BEND) + &step("", "*BOUNDARY\nX1,2,2,-0.1\n")), 1e-4);
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn expansion_with_and_without_nlgeom() {
    let model = beam("*EXPANSION,ZERO=20\n1.2e-5\n*INITIAL CONDITIONS,TYPE=TEMPERATURE\nNALL,20\n");
    let heating = "*BOUNDARY\nX1,1,1,0\n*TEMPERATURE\nNALL,320\n";
    compare(&(model.clone() + &step(",NLGEOM", heating)), MODEL_DIFFERENCE);
    compare(&(model + &step("", heating)), 1e-4);
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn constants_that_vary_with_temperature() {
    let ours = card_at(&[(0.0, &PROPS), (500.0, &[101.0, 150e3, 0.3, 301.0, 120.0, 1000.0])]);
    let theirs =
        "*ELASTIC\n200000,0.3,0\n150000,0.3,500\n*PLASTIC\n200,0,0\n2200,1,0\n120,0,500\n1120,1,500\n";
    let loads = format!("{PULL_AND_BEND}*TEMPERATURE\nNALL,200\nX1,400\n");
    compare_cards(
        &(beam("*INITIAL CONDITIONS,TYPE=TEMPERATURE\nNALL,0\n") + &step(",NLGEOM", &loads)),
        &ours,
        theirs,
        MODEL_DIFFERENCE,
    );
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn two_materials_beside_a_built_in_one() {
    let stronger = [101.0, 180e3, 0.28, 301.0, 210.0, 3000.0];
    let deck = |names: [&str; 3], cards: [&str; 3]| {
        let mut deck = grid("C3D8", &[3, 1, 1]);
        for (index, (name, card)) in names.iter().zip(cards).enumerate() {
            deck += &format!(
                "*ELSET,ELSET=E{index}\n{},\n*MATERIAL,NAME={name}\n{card}*SOLID SECTION,ELSET=E{index},MATERIAL={name}\n",
                index + 1
            );
        }
        Job::new(&(deck + "*BOUNDARY\nX0,1,3\n" + &step(",NLGEOM", "*BOUNDARY\nX1,1,1,0.05\n")))
            .run()
            .last("stresses")
            .values(6)
    };
    let mixed =
        deck(["@LOGPLAST_CCX@A", "B", "@LOGPLAST_CCX@C"], [&card(&PROPS), BUILT_IN, &card(&stronger)]);
    let built_in =
        deck(["A", "B", "C"], [BUILT_IN, BUILT_IN, "*ELASTIC\n180000,0.28\n*PLASTIC\n210,0\n3210,1\n"]);
    assert_close!(mixed, built_in, MODEL_DIFFERENCE);
}

/// The built-in law keeps the moduli of the undeformed body, and so does logplast in other builds. Ours has the
/// tangent of the deformed one, which `against_the_point.rs` holds to a closed form.
#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn frequencies_after_a_plastic_preload_in_an_unedited_build() {
    let deck = beam("")
        + &step(",NLGEOM", PULL_AND_BEND)
        + "*STEP,PERTURBATION\n*FREQUENCY\n5\n*EL PRINT,ELSET=EALL,FREQUENCY=0\n*NODE PRINT,NSET=NALL,FREQUENCY=0\n*END STEP\n";
    // Ten times as stiff, since the two models' moduli differ by several times the elastic strain.
    let stiff = [101.0, 2e6, 0.3, 301.0, 200.0, 2000.0];
    let deck = deck.replace("0.06", "0.006").replace("0.15", "0.015");
    let [ours, theirs] =
        compare_in(Build::UNEDITED, &deck, &card(&stiff), &BUILT_IN.replace("200000", "2e6"), 1e-3).map(
            |results| results.last("EIGENVALUEOUTPUT").rows.iter().map(|row| row[3]).collect::<Vec<_>>(),
        );
    assert_eq!(ours.len(), 5);
    ours.iter().zip(theirs).for_each(|(ours, theirs)| assert_close!([*ours], [theirs], 1e-3));
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn implicit_dynamics() {
    let step =
        format!("*STEP,NLGEOM,INC=200\n*DYNAMIC,DIRECT\n5e-8,2.5e-6\n*CLOAD\nX1,1,80\nX1,2,2\n{PRINT}");
    compare(&(beam("") + &step), MODEL_DIFFERENCE);
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn shells() {
    let model = grid("S4", &[6, 2])
        + "*MATERIAL,NAME=STEEL\nCARD\n*SHELL SECTION,ELSET=EALL,MATERIAL=STEEL\n0.3\n*BOUNDARY\nX0,1,6\n";
    compare(&(model + &step(",NLGEOM", "*BOUNDARY\nX1,1,1,0.01\nX1,3,3,0.3\n")), MODEL_DIFFERENCE);
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn plane_stress_and_plane_strain_elements() {
    for element in ["CPS4", "CPE4"] {
        let model = grid(element, &[6, 2])
            + "*MATERIAL,NAME=STEEL\nCARD\n*SOLID SECTION,ELSET=EALL,MATERIAL=STEEL\n0.1\n*BOUNDARY\nX0,1,2\n";
        compare(&(model + &step(",NLGEOM", "*BOUNDARY\nX1,1,1,0.02\nX1,2,2,0.05\n")), MODEL_DIFFERENCE);
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn contact_with_a_tilted_punch() {
    let corners = [(-1, -1), (3, -1), (3, 3), (-1, 3)];
    let node = |(index, (x, y)): (usize, &(i32, i32))| {
        format!("{},{x},{y},{}\n", 101 + index, 1.002 + 0.002 * f64::from(*x) + (index / 4) as f64)
    };
    let nodes: String = corners.iter().cycle().take(8).enumerate().map(node).collect();
    let model = format!(
        "{}*NODE,NSET=PUNCH\n{nodes}*ELEMENT,TYPE=C3D8,ELSET=PUNCH\n101,101,102,103,104,105,106,107,108\n\
         *MATERIAL,NAME=STEEL\nCARD\n*SOLID SECTION,ELSET=EALL,MATERIAL=STEEL\n\
         *MATERIAL,NAME=TOOL\n*ELASTIC\n200000,0.3\n*SOLID SECTION,ELSET=PUNCH,MATERIAL=TOOL\n\
         *SURFACE,NAME=TOP\nEALL,S2\n*SURFACE,NAME=FACE\nPUNCH,S1\n\
         *SURFACE INTERACTION,NAME=TOUCH\n*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR\n1e6\n\
         *CONTACT PAIR,INTERACTION=TOUCH,TYPE=SURFACE TO SURFACE\nTOP,FACE\n*BOUNDARY\nZ0,3,3\nX0,1,1\nY0,2,2\nPUNCH,1,2\n",
        grid("C3D8", &[2, 2, 1])
    );
    compare(&(model + &step(",NLGEOM", "*BOUNDARY\nPUNCH,3,3,-0.04\n")), MODEL_DIFFERENCE);
}
