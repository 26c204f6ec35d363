//! Abaqus decks, from `tests/data/abaqus`. Abaqus has not run them: the expected values are its manuals' defaults.

use std::fs;

use logplast_support::{assert_close, repository};

use crate::{Folder, Outcome, card_numbers};

const STEEL: &str = "*MATERIAL,NAME=STEEL\n*DENSITY\n8e-9\n*ELASTIC\n200000,0.3\n*PLASTIC\n300,0\n";

pub fn deck(name: &str) -> String {
    fs::read_to_string(repository("tests/data/abaqus").join(format!("{name}.inp"))).unwrap()
}

/// Converts a deck, whose result must pass `check` and need no second conversion.
#[track_caller]
pub fn converted(deck: &str) -> Outcome {
    let folder = Folder::new();
    let outcome = folder.write("in.inp", deck).run("convert in.inp --host abaqus");
    assert!(outcome.out.contains("*USER MATERIAL"), "{}", outcome.messages);
    folder.write("out.inp", &outcome.out).run("check out.inp --no-plot");
    assert_eq!(folder.run("convert out.inp --host abaqus").out, outcome.out);
    outcome
}

#[track_caller]
pub fn assert_left(deck: &str, reasons: &[&str]) {
    let outcome = Folder::new().write("in.inp", deck).run("convert in.inp --host abaqus");
    assert!(
        outcome.out == deck && reasons.iter().all(|reason| outcome.messages.contains(reason)),
        "{}",
        outcome.messages
    );
}

/// The line after a keyword, with blanks as zeros.
#[track_caller]
fn data(deck: &str, keyword: &str) -> Vec<f64> {
    assert_eq!(deck.matches(keyword).count(), 1, "{deck}");
    let line = deck.lines().skip_while(|line| !line.starts_with(keyword)).nth(1).unwrap();
    line.split(',').map(|number| number.parse().unwrap_or(0.0)).collect()
}

fn shell(element: &str, section: &str) -> String {
    format!("*ELEMENT,TYPE={element},ELSET=E\n1,1,2,3,4\n*SHELL SECTION,ELSET=E,{section}\n{STEEL}")
}

#[test]
fn sections_get_the_stiffnesses_that_abaqus_takes_from_elasticity() {
    let g = 200_000.0 / 2.6;
    assert_close!(data(&converted(&deck("hourglass")).out, "*HOURGLASS STIFFNESS"), [0.005 * g], 1e-6);
    let output = converted(&deck("shell")).out;
    assert_close!(data(&output, "*TRANSVERSE SHEAR"), [96_153.85, 96_153.85, 0.0], 1e-6);
    assert!(!output.contains("HOURGLASS"));
    let output = converted(&shell("SC8R", "MATERIAL=STEEL\n2,5")).out;
    assert_close!(data(&output, "*HOURGLASS STIFFNESS"), [0.005 * g, 0.0, 0.00375 * g], 1e-6);
    assert!(output.contains("MATERIAL=STEEL,THICKNESS MODULUS=153846.2\n"), "{output}");
    for (element, needs) in
        [("C3D8", false), ("C3D20R", false), ("CPE8R", false), ("C3D10MH", true), ("CAX4RT", true)]
    {
        assert_eq!(
            converted(&deck("hourglass").replace("C3D8R", element)).out.contains("HOURGLASS"),
            needs,
            "{element}"
        );
    }
    assert_left(&shell("S4", "MATERIAL=STEEL,NODAL THICKNESS\n1"), &["thickness of the section"]);
}

#[test]
fn composite_sections_get_them_once() {
    let other = STEEL.replace("STEEL", "OTHER");
    let output = converted(&(shell("S4R", "COMPOSITE\n0.5,3,STEEL,30\n1,3,OTHER,O") + &other)).out;
    assert_close!(data(&output, "*TRANSVERSE SHEAR"), [96_153.85, 96_153.85, 0.0], 1e-6);

    // A sandwich with thin faces has the shear stiffness G c of its core, and their bending stiffness.
    let core = "*MATERIAL,NAME=CORE\n*ELASTIC,TYPE=LAMINA\n1e-3,1e-3,0,1e-3,2,3\n";
    let sandwich = |angle: &str| {
        converted(
            &(shell("S4R", &format!("COMPOSITE\n0.001,3,STEEL\n10,3,CORE,{angle}\n0.001,3,STEEL")) + core),
        )
        .out
    };
    assert_close!(data(&sandwich("0"), "*TRANSVERSE SHEAR"), [20.0, 30.0, 0.0], 1e-3);
    assert_close!(data(&sandwich("45"), "*TRANSVERSE SHEAR"), [25.0, 25.0, -5.0], 1e-3);
    let g = 200_000.0 / 2.6 * 2e-4;
    assert_close!(data(&sandwich("0"), "*HOURGLASS"), [0.005 * g, 0.0, 0.00375 * 3.0 * g], 1e-3);
}

#[test]
fn check_demands_them_in_any_spelling() {
    let (folder, brick) = (Folder::new(), converted(&deck("hourglass")).out);
    let without = brick.replace("*HOURGLASS STIFFNESS\n384.6154\n", "");
    folder.write("job.inp", &without).assert_fails("check job.inp", "need *HOURGLASS STIFFNESS");
    let enhanced = without.replace("MATERIAL=STEEL", "MATERIAL=STEEL,control=ec-1")
        + "*Section Controls, name=EC-1, hourglass=ENHANCED\n";
    let explicit = without.replace("*STATIC", "*DYNAMIC,EXPLICIT").replace("*DEPVAR", "*DENSITY\n1\n*DEPVAR");
    for deck in [deck("cae-shell"), brick.replace("*HOURGLASS STIFFNESS", "* hour glass"), enhanced, explicit]
    {
        folder.write("job.inp", deck).run("check job.inp --no-plot");
    }
}

#[test]
fn elements_are_found_through_parts_instances_and_sets() {
    let sheet = deck("cae-explicit-sheet");
    let is_shell = |deck: &str| card_numbers(&converted(deck).out).ends_with(&[702.0, 1.0, 703.0, 1.0]);
    assert!(is_shell(&sheet));
    let two_kinds =
        sheet.replace("*Elset, elset=Set-1\n1,\n", "*Element, type=CPE8\n2,1,2,3,4,\n1,6,7,8\nSET");
    for (set, expected) in [
        ("*Elset, elset=Set-1, generate\n1,1,1\n", true),
        ("*Elset, elset=Set-1\n2\n", false),
        ("*Elset, elset=\"a b\"\n1\n*Elset, elset=ab\n2\n*Elset, elset=Set-1\n\"A B\"\n", true),
        ("*Elgen\n1,3,1,10\n*Elset, elset=Set-1\n21\n", true),
    ] {
        assert_eq!(is_shell(&two_kinds.replace("SET", set)), expected, "{set}");
    }
    let section = "*Solid Section, elset=Set-1, material=Steel\n1.,\n";
    let instance =
        format!("*Assembly\n*Instance, name=I, part=Sheet\n{section}*End Instance\n*End Assembly\n*Material");
    assert!(is_shell(&sheet.replace(section, "").replace("*Material", &instance)));

    assert_left(&two_kinds.replace("SET", "*Elset, elset=Set-1\n1,2\n"), &["a material of its own"]);
    for unknown in [
        sheet.replace("Set-1\n1,", "Set-1\n7,"),
        sheet.replace("CPS4R", "XY4"),
        sheet.replace("elset=Set-1,", "elset=B,"),
    ] {
        assert_left(&unknown, &["what kind of elements"]);
    }
}

#[test]
fn two_names_stay_two() {
    let materials = [("\"A B\"", "S4", "*SHELL"), ("AB", "C3D8", "*SOLID")].map(|(name, element, kind)| {
        format!(
            "*ELEMENT,TYPE={element},ELSET={element}\n{kind} SECTION,ELSET={element},MATERIAL={name}\n1\n{}",
            STEEL.replace("STEEL", name)
        )
    });
    let output = converted(&materials.concat()).out;
    assert!(output.contains("*DEPVAR\n11\n") && output.contains("*DEPVAR\n10\n"), "{output}");
    let output = Folder::new()
        .write("in.inp", materials.concat().replace("\"A B\"", "A-B").replace("=AB", "=A_B"))
        .run("convert in.inp --host calculix")
        .out;
    assert!(output.matches("@A_B\n").count() == 2 && output.matches("@A_B_2\n").count() == 2, "{output}");
}

#[test]
fn plain_parameters_are_resolved_and_others_leave_only_their_material() {
    assert_eq!(card_numbers(&converted(&deck("parameter")).out)[1], 200_000.0);
    for formula in ["young = 2*1e5", "young = 1.\nyoung *= 2e5", "young = 200.-3", "Young = 1."] {
        let deck = deck("parameter").replace("young = 200000.", formula);
        assert_left(&deck, &["<young>", "not a plain number"]);
        assert!(converted(&(STEEL.replace("STEEL", "B") + &deck)).messages.contains("1 of 2 materials"));
    }
}

#[test]
fn a_state_of_zeros_is_the_virgin_one() {
    converted(&deck("zero-state"));
    for state in ["EALL,0.1", "EALL,0,0,0,0,0,0,0\n1.,0"] {
        assert_left(&deck("zero-state").replace("EALL,0.", state), &["unless they are zero"]);
    }
}

#[test]
fn every_obstacle_is_named() {
    let more = "*ANNEAL TEMPERATURE\n900\n*DAMAGE INITIATION,CRITERION=SHEAR\n1\n*SOLID";
    assert_left(
        &deck("johnson-cook").replace("*SOLID", more).replace("TYPE=JOHNSON COOK", "TYPE=CHABOCHE"),
        &["ANNEALTEMPERATURE", "CRITERION=SHEAR", "TYPE=CHABOCHE"],
    );
}

#[test]
fn what_abaqus_does_only_for_its_own_materials_is_reported() {
    let (brick, sheet) = (deck("hourglass"), deck("cae-explicit-sheet"));
    let damped =
        |deck: &str| deck.replace("*SOLID", "*DAMPING,BETA=1e-6\n*SOLID").replace("*STATIC", "*DYNAMIC");
    let without_nlgeom = |deck: &str| deck.replace("nlgeom=YES", "nlgeom=NO");
    let adaptive = |deck: &str| deck.replace("*End Step", "*Adaptive Mesh, elset=Set-1\n*End Step");
    type Change<'a> = &'a dyn Fn(&str) -> String;
    let cases: [(_, Change, _); 3] = [
        (&brick, &damped, "damping"),
        (&sheet, &without_nlgeom, "NLGEOM=NO"),
        (&sheet, &adaptive, "through the mesh"),
    ];
    for (deck, change, reason) in cases {
        assert_left(&change(deck), &[reason]);
        Folder::new().write("job.inp", change(&converted(deck).out)).assert_fails("check job.inp", reason);
    }
    assert!(converted(&brick.replace("C3D8R", "C3D8H")).messages.contains("hybrid"));
}

#[test]
fn requests_for_peeq_get_the_state() {
    let with = |requests: &str| {
        converted(&deck("hourglass").replace("*END STEP", &format!("{requests}*END STEP"))).out
    };
    assert!(with("").ends_with("PRESELECT\n*ELEMENT OUTPUT\nSDV\n*END STEP\n"));
    assert!(
        with("*Element Output\nS, peeq\n").ends_with("PRESELECT\n*Element Output\nS, peeq\nSDV\n*END STEP\n")
    );
    assert!(
        with("*Element Output\nPEEQ,SDV\n*EL PRINT\nPEEQ\n")
            .ends_with("PEEQ,SDV\n*EL PRINT\nPEEQ\nSDV1\n*END STEP\n")
    );
}
